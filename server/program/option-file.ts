/** Reads `my.cnf`. A general INI parser will not do: here `;` does not start a comment in a value, and files include others. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf, StartupError } from '../startup-error.ts';

/** `value` is null for an option that stands alone. `origin` says where it was given, for messages. */
export interface Option {
  readonly name: string;
  readonly value: string | null;
  readonly origin: string;
}

const SERVER_GROUPS = new Set(['mysqld', 'server', 'mysqld-8.0', 'infimum']);
const DEEPEST_INCLUDE = 10;
const UTF16_BOM = Buffer.of(0xff, 0xfe);

const GROUP = /^\[\s*(.*?)\s*\]\s*(?:[#;].*)?$/;
const INCLUDE = /^!include(dir)?\s+(.+)$/;
/** A quoted value may hold `#`; after it, and in a bare one, `#` starts a comment. */
const OPTION = /^([\w-]+)\s*(?:=\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|([^#]*?)))?\s*(?:#.*)?$/;
const ESCAPES = new Map(Object.entries({ b: '\b', t: '\t', n: '\n', r: '\r', s: ' ', '\\': '\\', '"': '"', "'": "'" }));

/** The server's options in a `my.cnf`, in the order written. Other programs' groups are skipped. */
export function readOptionFile(path: string, depth = 0): Option[] {
  if (depth > DEEPEST_INCLUDE) throw new StartupError(`${path} is included more than ${DEEPEST_INCLUDE} deep`);
  const options: Option[] = [];
  let group: string | null = null;
  const lines = attempt(path, () => decode(readFileSync(path))).split(/\r\n?|\n/);
  for (const [index, untrimmed] of lines.entries()) {
    const line = untrimmed.trim();
    const origin = `${path}, line ${index + 1}`;
    const include = INCLUDE.exec(line);
    if (line === '' || line.startsWith('#') || line.startsWith(';')) continue;
    if (include !== null) {
      const target = resolve(dirname(path), include[2]);
      options.push(...(include[1] ? filesIn(target) : [target]).flatMap((file) => readOptionFile(file, depth + 1)));
    } else if (GROUP.test(line)) {
      group = line.replace(GROUP, '$1').toLowerCase();
    } else if (group === null) {
      throw new StartupError(`${origin}: an option comes before any group: put [mysqld] above it`);
    } else if (SERVER_GROUPS.has(group)) {
      options.push(readOption(line, origin));
    }
  }
  return options;
}

function readOption(line: string, origin: string): Option {
  const match = OPTION.exec(line);
  if (match === null) throw new StartupError(`${origin}: expected "name" or "name = value"`);
  const [, name, doubleQuoted, singleQuoted, bare] = match;
  const text: string | undefined = doubleQuoted ?? singleQuoted ?? bare;
  // An unknown escape keeps its backslash, so most Windows paths need no doubling.
  const value = text?.replace(/\\(.)/g, (whole, letter: string) => ESCAPES.get(letter) ?? whole) ?? null;
  return { name, value, origin };
}

/** The decoder drops a byte order mark. */
function decode(bytes: Buffer): string {
  return new TextDecoder(bytes.subarray(0, UTF16_BOM.length).equals(UTF16_BOM) ? 'utf-16le' : 'utf-8').decode(bytes);
}

function filesIn(directory: string): string[] {
  const names = attempt(directory, () => readdirSync(directory)).filter((name) => name.endsWith('.cnf'));
  return names.sort().map((name) => join(directory, name));
}

function attempt<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new StartupError(`Cannot read the options in ${path}: ${messageOf(error)}`);
  }
}
