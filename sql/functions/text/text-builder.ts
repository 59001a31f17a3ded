const PARTS_PER_CHUNK = 4096;

/** Builds a string from many small parts. A rope or an array of them all would take thirty times the string's memory. */
export class TextBuilder {
  length = 0;
  private chunks = '';
  private readonly parts: string[] = [];

  append(part: string): void {
    this.length += part.length;
    if (this.parts.push(part) < PARTS_PER_CHUNK) return;
    this.chunks += this.parts.join('');
    this.parts.length = 0;
  }

  toString(): string {
    return this.chunks + this.parts.join('');
  }
}

export function mapCharacters(text: string, map: (character: string) => string): string {
  const mapped = new TextBuilder();
  for (const character of text) mapped.append(map(character));
  return mapped.toString();
}
