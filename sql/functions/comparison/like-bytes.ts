/** LIKE on ASCII text that is still encoded, for patterns of plain ASCII and `%`. */
import type { EncodedText } from '../../../core/text/encoded-text.ts';

const ASCII_CODES = 128;
const LONGEST_SHIFT = 255;
const AS_WRITTEN = Uint8Array.from({ length: ASCII_CODES }, (_, code) => code);
const LOWER_CASE = AS_WRITTEN.map((code) => String.fromCharCode(code).toLowerCase().charCodeAt(0));

/** A run of the pattern between two `%`, found by Horspool's method. */
class Literal {
  readonly length: number;
  private readonly folded: Uint8Array;
  private readonly codes: readonly number[];
  /** By the code under the literal's last place: how far it may move on. */
  private readonly shifts: Uint8Array;

  constructor(text: string, folded: Uint8Array) {
    this.length = text.length;
    this.folded = folded;
    this.codes = Array.from(text, (character) => folded[character.charCodeAt(0)]);
    const before = this.codes.slice(0, -1);
    this.shifts = folded.map((code) => Math.min(before.length - before.lastIndexOf(code), LONGEST_SHIFT));
  }

  isAt(bytes: Buffer, start: number): boolean {
    const { codes, folded } = this;
    for (let at = codes.length - 1; at >= 0; at--) if (folded[bytes[start + at]] !== codes[at]) return false;
    return true;
  }

  /** Where its first occurrence ends, or -1. It is not empty. */
  find(bytes: Buffer, start: number, end: number): number {
    const { length, shifts } = this;
    for (let last = start + length - 1; last < end; last += shifts[bytes[last]]) {
      if (this.isAt(bytes, last - length + 1)) return last + 1;
    }
    return -1;
  }
}

export class BytesMatcher {
  private readonly first: Literal;
  private readonly middle: readonly Literal[];
  /** Null when the pattern has no `%`. */
  private readonly last: Literal | null;

  /** `pieces` are what lies between the `%`. */
  constructor(pieces: readonly string[], foldsCase: boolean) {
    const literals = pieces.map((piece) => new Literal(piece, foldsCase ? LOWER_CASE : AS_WRITTEN));
    this.first = literals[0];
    this.middle = literals.slice(1, -1).filter(({ length }) => length > 0);
    this.last = literals.length > 1 ? literals[literals.length - 1] : null;
  }

  matches({ bytes, start, end }: EncodedText): boolean {
    const { first, middle, last } = this;
    if (last === null) return end - start === first.length && first.isAt(bytes, start);
    const lastStart = end - last.length;
    let from = start + first.length;
    if (from > lastStart || !first.isAt(bytes, start) || !last.isAt(bytes, lastStart)) return false;
    for (let at = 0; at < middle.length && from >= 0; at++) from = middle[at].find(bytes, from, lastStart);
    return from >= 0;
  }
}
