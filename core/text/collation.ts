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
}

export interface Collation {
  readonly id: number;
  readonly name: string;
  readonly charset: Charset;
  /** Whether comparisons ignore trailing spaces. */
  readonly padsSpace: boolean;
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
}
