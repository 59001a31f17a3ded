import { type BytesComparator, compareBytes } from '../../core/bytes/compare-bytes.ts';
import type { Page } from '../buffer/page.ts';
import type { Tuple } from './tuple.ts';

export type ByteComparison = BytesComparator;

/** What the record layer must know of one field of an index. */
export interface FieldLayout {
  /** 0 when the size varies. */
  readonly fixedSize: number;
  /** The column's, even where the index holds a prefix: it decides how the length is stored. */
  readonly maxSize: number;
  readonly blob: boolean;
  readonly nullable: boolean;
  readonly descending: boolean;
  /** Null for byte order. */
  readonly compare: ByteComparison | null;
  /** The size to which a REDUNDANT record pads a CHAR of a multi-byte character set. */
  readonly paddedSize?: number;
}

const LONGEST_SHORT_FIELD = 255;

/** A field's layout, worked out for the loops that read and compare records. */
export class Field {
  readonly fixedSize: number;
  /** What a REDUNDANT record gives the field even when it is NULL or shorter. */
  readonly reservedSize: number;
  /** Whether its length may take two bytes, and its value may move to overflow pages. */
  readonly long: boolean;
  /** The field's bit in a compact record's null bitmap, or 0 if it has none. */
  readonly nullMask: number;
  readonly nullByte: number;
  readonly descending: boolean;
  readonly comparison: ByteComparison | null;

  constructor(layout: FieldLayout, nullableBefore: number) {
    this.fixedSize = layout.fixedSize;
    this.reservedSize = layout.fixedSize || (layout.paddedSize ?? 0);
    this.long = layout.blob || layout.maxSize > LONGEST_SHORT_FIELD;
    this.nullMask = layout.nullable ? 1 << (nullableBefore & 7) : 0;
    this.nullByte = nullableBefore >> 3;
    this.descending = layout.descending;
    this.comparison = layout.compare === compareBytes ? null : layout.compare;
  }

  /** The order of a key's field against a stored one, in the index's direction. NULL is the lowest value. */
  order(key: Tuple, field: number, bytes: Buffer, start: number, end: number, isNull: boolean): number {
    let order: number;
    if (key.isNull(field)) order = isNull ? 0 : -1;
    else if (isNull) order = 1;
    else if (this.comparison === null)
      order = compareBytes(key.bytes, key.start[field], key.end[field], bytes, start, end);
    else order = this.comparison(key.bytes, key.start[field], key.end[field], bytes, start, end);
    return this.descending ? 0 - order : order;
  }
}

export const fixedField = (size: number): FieldLayout => ({
  fixedSize: size,
  maxSize: size,
  blob: false,
  nullable: false,
  descending: false,
  compare: null,
});

/** How the fields of a record lie around its origin. */
export interface RecordFormat {
  read(bytes: Buffer, record: number, tuple: Tuple, count: number): void;
  /** See `RecordLayout.compare`. */
  compare(key: Tuple, count: number, bytes: Buffer, record: number): number;
  /** The bytes that a record holding the tuple has before its origin. */
  extraSize(tuple: Tuple): number;
  dataSize(tuple: Tuple): number;
  /** Leaves the flags, the heap number and the next pointer zero. */
  write(tuple: Tuple, page: Page, record: number): void;
}
