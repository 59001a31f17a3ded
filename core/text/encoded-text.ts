import { copyBetweenViews } from '../bytes/copy-bytes.ts';
import type { Value } from '../value.ts';
import type { Charset } from './collation.ts';

const HIGH_BITS = 0x80808080 | 0;

export function isAsciiRange(view: DataView, start: number, end: number): boolean {
  let bits = 0;
  let at = start;
  for (; at + 8 <= end; at += 8) bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
  for (; at < end; at++) bits |= view.getUint8(at);
  return (bits & HIGH_BITS) === 0;
}

/**
 * A string that is still its bytes, wherever they lie: most are only compared or passed on, and need never become a
 * JavaScript string. It is good only until its source moves on. sql/executor/encoded-columns.ts says where one can be.
 */
export class EncodedText {
  readonly charset: Charset;
  /** Two ways into the same memory. */
  bytes: Buffer;
  view: DataView;
  start: number;
  end: number;

  constructor(charset: Charset, bytes: Buffer, view: DataView, start: number, end: number) {
    this.charset = charset;
    this.bytes = bytes;
    this.view = view;
    this.start = start;
    this.end = end;
  }

  get length(): number {
    return this.end - this.start;
  }

  /** ASCII reads the same in every character set. */
  get isAscii(): boolean {
    return isAsciiRange(this.view, this.start, this.end);
  }

  /** For a slot whose readers all expect it. It is left out of `Value`, so that no others need to. */
  get asValue(): Value {
    return this as unknown as Value;
  }

  decode(): string {
    return this.charset.decode(this.bytes, this.start, this.end);
  }

  /** Returns the offset after the copy. */
  copyTo(target: DataView, at: number): number {
    copyBetweenViews(this.view, this.start, this.end, target, at);
    return at + this.length;
  }
}

export const isEncoded = (value: unknown): value is EncodedText =>
  typeof value === 'object' && value instanceof EncodedText;

export const decoded = (value: Value): Value => (isEncoded(value) ? value.decode() : value);
