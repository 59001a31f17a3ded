const ESCAPES = new Map([
  ['\\', '\\\\'],
  ["'", "\\'"],
  ['\0', '\\0'],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\x1a', '\\Z'],
]);

export function quoteIdentifier(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** A dotted name, without the parts that are null. */
export function quoteName(...parts: (string | null)[]): string {
  return parts.flatMap((part) => (part === null ? [] : [quoteIdentifier(part)])).join('.');
}

export function quoteString(text: string): string {
  return `'${text.replace(/[\\'\p{Cc}]/gu, (character) => ESCAPES.get(character) ?? character)}'`;
}
