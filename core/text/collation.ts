import type { ByteString } from '../value.ts';

export interface Charset {
  readonly name: string;
  readonly description: string;
  readonly maxBytesPerCharacter: number;
  decode(bytes: Buffer, start: number, end: number): string;
  /** Writes at most `text.length * maxBytesPerCharacter` bytes, and returns the offset after them. */
  encodeInto(text: string, target: Buffer, offset: number): number;
  byteLength(text: string): number;
  fromBytes(bytes: ByteString): string;
  /** A character that the set lacks becomes `?`. */
  toBytes(text: string): ByteString;
  /** Where the first character is that the set lacks, or that came from malformed bytes; -1 if there is none. */
  firstInvalid(text: string): number;
  /** Replaces each such character by `?`. */
  replaceInvalid(text: string): string;
}

export interface Collation {
  readonly id: number;
  readonly name: string;
  readonly charset: Charset;
  /** Whether comparisons ignore trailing spaces. */
  readonly padsSpace: boolean;
  readonly caseSensitive: boolean;
  /** Whether it orders by bytes or code points, as `binary` and the `_bin` collations do. */
  readonly isBinary: boolean;
  compare(left: string, right: string): number;
  /** The same order on encoded text, for keys on a page. */
  compareBytes(
    left: Buffer,
    leftStart: number,
    leftEnd: number,
    right: Buffer,
    rightStart: number,
    rightEnd: number,
  ): number;
  /** Equal exactly for strings that compare equal: the key for grouping and hashing. */
  equalityKey(text: string): string;
  /** What WEIGHT_STRING returns. */
  weightString(text: string): ByteString;
}
