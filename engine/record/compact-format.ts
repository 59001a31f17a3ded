/**
 * Records of the COMPACT, DYNAMIC and COMPRESSED row formats. What lies before the origin is read backwards.
 *
 *   lengths of the variable fields | null bitmap | header | origin: the fields that are not NULL
 */
import type { Page } from '../buffer/page.ts';
import type { Field, RecordFormat } from './field.ts';
import { COMPACT_HEADER_SIZE, COMPACT_STATUS } from './record-header.ts';
import { EXTERNAL_FIELD, INLINE_FIELD, NULL_FIELD, type Tuple } from './tuple.ts';

const NULL_BITMAP = COMPACT_HEADER_SIZE + 1;
const TWO_BYTE_LENGTH = 0x80;
const EXTERNAL_LENGTH = 0x40;
const HIGH_LENGTH_MASK = 0x3f;

export class CompactFormat implements RecordFormat {
  private readonly fields: readonly Field[];
  private readonly bitmapSize: number;
  private readonly status: number;

  /** A node pointer has a bitmap as large as a leaf record's, so `nullableCount` is the whole index's. */
  constructor(fields: readonly Field[], nullableCount: number, status: number) {
    this.fields = fields;
    this.bitmapSize = (nullableCount + 7) >> 3;
    this.status = status;
  }

  read(bytes: Buffer, record: number, tuple: Tuple, count: number): void {
    const { start, end, kind } = tuple;
    let lengthAt = record - NULL_BITMAP - this.bitmapSize;
    let at = record;
    for (let index = 0; index < count; index++) {
      const field = this.fields[index];
      let fieldKind = INLINE_FIELD;
      start[index] = at;
      if (field.nullMask !== 0 && (bytes[record - NULL_BITMAP - field.nullByte] & field.nullMask) !== 0) {
        fieldKind = NULL_FIELD;
      } else if (field.fixedSize !== 0) {
        at += field.fixedSize;
      } else {
        const first = bytes[lengthAt--];
        if (first < TWO_BYTE_LENGTH || !field.long) at += first;
        else {
          at += ((first & HIGH_LENGTH_MASK) << 8) | bytes[lengthAt--];
          if ((first & EXTERNAL_LENGTH) !== 0) fieldKind = EXTERNAL_FIELD;
        }
      }
      end[index] = at;
      kind[index] = fieldKind;
    }
  }

  compare(key: Tuple, count: number, bytes: Buffer, record: number): number {
    let lengthAt = record - NULL_BITMAP - this.bitmapSize;
    let at = record;
    for (let index = 0; index < count; index++) {
      const field = this.fields[index];
      const isNull = field.nullMask !== 0 && (bytes[record - NULL_BITMAP - field.nullByte] & field.nullMask) !== 0;
      let length = isNull ? 0 : field.fixedSize;
      if (length === 0 && !isNull) {
        length = bytes[lengthAt--];
        if (length >= TWO_BYTE_LENGTH && field.long) length = ((length & HIGH_LENGTH_MASK) << 8) | bytes[lengthAt--];
      }
      const order = field.order(key, index, bytes, at, at + length, isNull);
      if (order !== 0) return order < 0 ? -index - 1 : index + 1;
      at += length;
    }
    return 0;
  }

  extraSize(tuple: Tuple): number {
    let size = COMPACT_HEADER_SIZE + this.bitmapSize;
    for (let index = 0; index < this.fields.length; index++) {
      if (this.fields[index].fixedSize === 0 && !tuple.isNull(index)) size += this.hasLongLength(tuple, index) ? 2 : 1;
    }
    return size;
  }

  dataSize(tuple: Tuple): number {
    return tuple.end[this.fields.length - 1] - tuple.start[0];
  }

  write(tuple: Tuple, page: Page, record: number): void {
    const { bytes } = page;
    let lengthAt = record - NULL_BITMAP - this.bitmapSize;
    for (let at = lengthAt + 1; at < record; at++) bytes[at] = 0;
    bytes[record - COMPACT_STATUS] = this.status;
    for (let index = 0; index < this.fields.length; index++) {
      const field = this.fields[index];
      if (tuple.isNull(index)) bytes[record - NULL_BITMAP - field.nullByte] |= field.nullMask;
      else if (field.fixedSize === 0) {
        const length = tuple.length(index);
        if (this.hasLongLength(tuple, index)) {
          bytes[lengthAt--] = TWO_BYTE_LENGTH | (tuple.isExternal(index) ? EXTERNAL_LENGTH : 0) | (length >> 8);
        }
        bytes[lengthAt--] = length;
      }
    }
    tuple.copyTo(this.fields.length, page, record);
  }

  private hasLongLength(tuple: Tuple, index: number): boolean {
    return this.fields[index].long && (tuple.length(index) >= TWO_BYTE_LENGTH || tuple.isExternal(index));
  }
}
