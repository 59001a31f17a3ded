import { copyBetweenViews, copyBytes, viewOf } from '../../core/bytes/copy-bytes.ts';
import type { Page } from '../buffer/page.ts';

export const INLINE_FIELD = 0;
export const NULL_FIELD = 1;
/** The field's last 20 bytes refer to overflow pages that hold the rest of its value. */
export const EXTERNAL_FIELD = 2;

const INITIAL_SIZE = 64;
/** A buffer that grew past this for one long value is not kept. */
const RETAINED_SIZE = 1 << 16;

/**
 * Encoded fields, with no record format around them: a search key, a record to be written, or a record that was read.
 * A tuple is used over and over. It either holds bytes of its own, or after `RecordLayout.read` points into a page.
 */
export class Tuple {
  bytes: Buffer;
  count = 0;
  readonly start: number[] = [];
  readonly end: number[] = [];
  readonly kind: number[] = [];

  private own: Buffer = Buffer.allocUnsafe(INITIAL_SIZE);
  private view: DataView | null = null;
  private used = 0;

  constructor(fieldCapacity = 0) {
    this.bytes = this.own;
    for (let field = 0; field < fieldCapacity; field++) this.setField(field, 0, 0, NULL_FIELD);
  }

  /** Of the bytes that it holds itself. */
  get ownView(): DataView {
    this.view ??= viewOf(this.own);
    return this.view;
  }

  isNull(field: number): boolean {
    return this.kind[field] === NULL_FIELD;
  }

  isExternal(field: number): boolean {
    return this.kind[field] === EXTERNAL_FIELD;
  }

  length(field: number): number {
    return this.end[field] - this.start[field];
  }

  unsigned(field: number): number {
    let value = 0;
    for (let at = this.start[field]; at < this.end[field]; at++) value = value * 256 + this.bytes[at];
    return value;
  }

  clear(): void {
    if (this.used > RETAINED_SIZE) {
      this.own = Buffer.allocUnsafe(INITIAL_SIZE);
      this.view = null;
    }
    this.bytes = this.own;
    this.count = 0;
    this.used = 0;
  }

  /** Returns where the next field goes. It may replace `bytes`, so read that afterwards. */
  reserve(maxBytes: number): number {
    if (this.used + maxBytes > this.own.length) {
      const grown = Buffer.allocUnsafe(Math.max(this.used + maxBytes, this.own.length * 2));
      copyBytes(this.own, 0, this.used, grown, 0);
      this.own = grown;
      this.view = null;
      this.bytes = grown;
    }
    return this.used;
  }

  /** Adds the field that was written from the reserved offset up to `end`. */
  finish(end: number, kind = INLINE_FIELD): void {
    this.setField(this.count++, this.used, end, kind);
    this.used = end;
  }

  addNull(): void {
    this.finish(this.used, NULL_FIELD);
  }

  add(source: Uint8Array, start: number, end: number, external = false): void {
    const at = this.reserve(end - start);
    this.finish(copyBytes(source, start, end, this.bytes, at), external ? EXTERNAL_FIELD : INLINE_FIELD);
  }

  addFrom(source: Tuple, field: number): void {
    if (source.isNull(field)) this.addNull();
    else this.add(source.bytes, source.start[field], source.end[field], source.isExternal(field));
  }

  addUnsigned(value: number, size: number): void {
    const start = this.reserve(size);
    let rest = value;
    for (let at = start + size - 1; at >= start; at--) {
      this.bytes[at] = rest;
      rest = Math.floor(rest / 256);
    }
    this.finish(start + size);
  }

  copyFrom(source: Tuple, count = source.count): void {
    this.clear();
    for (let field = 0; field < count; field++) this.addFrom(source, field);
  }

  /** Its first `count` fields lie end to end, just as a compact record's do. */
  copyTo(count: number, { bytes, view }: Pick<Page, 'bytes' | 'view'>, at: number): void {
    const start = this.start[0];
    const end = this.end[count - 1];
    if (this.bytes !== this.own || end - start < INITIAL_SIZE) copyBytes(this.bytes, start, end, bytes, at);
    else copyBetweenViews(this.ownView, start, end, view, at);
  }

  setField(field: number, start: number, end: number, kind: number): void {
    this.start[field] = start;
    this.end[field] = end;
    this.kind[field] = kind;
  }
}
