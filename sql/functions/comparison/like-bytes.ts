/** LIKE on ASCII text that is still encoded, for patterns of plain ASCII and `%`. */
import type { EncodedText } from '../../../core/text/encoded-text.ts';

const ASCII_CODES = 128;
const EACH_BYTE = 0x01010101;
const ALL_BUT_CASE = 0x5f5f5f5f;
/** Taking one from each byte of a word sets a high bit only if some byte was zero. */
const HIGH_BITS = 0x80808080 | 0;
const AS_WRITTEN = Uint8Array.from({ length: ASCII_CODES }, (_, code) => code);
const LOWER_CASE = AS_WRITTEN.map((code) => String.fromCharCode(code).toLowerCase().charCodeAt(0));

/** A run of the pattern between two `%`. */
class Literal {
  readonly length: number;
  private readonly folded: Uint8Array;
  private readonly codes: readonly number[];

  constructor(text: string, folded: Uint8Array) {
    this.length = text.length;
    this.folded = folded;
    this.codes = Array.from(text, (character) => folded[character.charCodeAt(0)]);
  }

  isAt(bytes: Buffer, start: number): boolean {
    const { codes, folded } = this;
    for (let at = 0; at < codes.length; at++) if (folded[bytes[start + at]] !== codes[at]) return false;
    return true;
  }

  /** Where its first occurrence ends, or -1. It rules out four places at once, by its first, middle and last codes. */
  find({ bytes, view }: EncodedText, start: number, end: number): number {
    const { length, codes } = this;
    const half = length >> 1;
    const firsts = codes[0] * EACH_BYTE;
    const middles = codes[half] * EACH_BYTE;
    const lasts = codes[length - 1] * EACH_BYTE;
    for (let at = start; at + length <= end; ) {
      if (at + length + 3 <= end) {
        const ends = (view.getInt32(at, true) ^ firsts) | (view.getInt32(at + length - 1, true) ^ lasts);
        const differences = (ends | (view.getInt32(at + half, true) ^ middles)) & ALL_BUT_CASE;
        if (((differences - EACH_BYTE) & HIGH_BITS) === 0) {
          at += 4;
          continue;
        }
      }
      if (this.isAt(bytes, at++)) return at - 1 + length;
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

  matches(text: EncodedText): boolean {
    const { bytes, start, end } = text;
    const { first, middle, last } = this;
    if (last === null) return end - start === first.length && first.isAt(bytes, start);
    const lastStart = end - last.length;
    let from = start + first.length;
    if (from > lastStart || !first.isAt(bytes, start) || !last.isAt(bytes, lastStart)) return false;
    for (let at = 0; at < middle.length && from >= 0; at++) from = middle[at].find(text, from, lastStart);
    return from >= 0;
  }
}
