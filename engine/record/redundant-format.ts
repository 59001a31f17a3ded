/**
 * Records of the REDUNDANT row format. What lies before the origin is read backwards.
 *
 *   where each field ends, in one byte each or two | header | origin: the fields, with zeros for a fixed-size NULL
 */

import { copyBytes } from '../../core/bytes/copy-bytes.ts';
import type { Page } from '../buffer/page.ts';
import { read16, write16 } from '../page/bytes.ts';
import type { Field, RecordFormat } from './field.ts';
import { FIELD_COUNT_SHIFT, REDUNDANT_HEADER_SIZE, REDUNDANT_SHAPE, SHORT_ENDS_BIT } from './record-header.ts';
import { EXTERNAL_FIELD, INLINE_FIELD, NULL_FIELD, Tuple } from './tuple.ts';

const SHORT_NULL = 0x80;
const SHORT_END_MASK = 0x7f;
const LONG_NULL = 0x8000;
const LONG_EXTERNAL = 0x4000;
const LONG_END_MASK = 0x3fff;
const SPACE = 0x20;

export class RedundantFormat implements RecordFormat {
  private readonly fields: readonly Field[];
  private readonly compared = new Tuple();

  constructor(fields: readonly Field[]) {
    this.fields = fields;
  }

  read(bytes: Buffer, record: number, tuple: Tuple, count: number): void {
    const short = (read16(bytes, record - REDUNDANT_SHAPE) & SHORT_ENDS_BIT) !== 0;
    const ends = record - REDUNDANT_HEADER_SIZE;
    let start = record;
    for (let index = 0; index < count; index++) {
      const entry = short ? widen(bytes[ends - index - 1]) : read16(bytes, ends - 2 * index - 2);
      const end = record + (entry & LONG_END_MASK);
      if ((entry & LONG_NULL) !== 0) tuple.setField(index, start, start, NULL_FIELD);
      else tuple.setField(index, start, end, (entry & LONG_EXTERNAL) !== 0 ? EXTERNAL_FIELD : INLINE_FIELD);
      start = end;
    }
  }

  compare(key: Tuple, count: number, bytes: Buffer, record: number): number {
    const stored = this.compared;
    this.read(bytes, record, stored, count);
    for (let index = 0; index < count; index++) {
      const order = this.fields[index].order(
        key,
        index,
        bytes,
        stored.start[index],
        stored.end[index],
        stored.isNull(index),
      );
      if (order !== 0) return order < 0 ? -index - 1 : index + 1;
    }
    return 0;
  }

  extraSize(tuple: Tuple): number {
    return REDUNDANT_HEADER_SIZE + this.fields.length * (this.hasShortEnds(tuple) ? 1 : 2);
  }

  dataSize(tuple: Tuple): number {
    let size = 0;
    for (let index = 0; index < this.fields.length; index++) size += this.storedSize(tuple, index);
    return size;
  }

  write(tuple: Tuple, { bytes }: Page, record: number): void {
    const short = this.hasShortEnds(tuple);
    const ends = record - REDUNDANT_HEADER_SIZE;
    bytes.fill(0, ends, record);
    write16(bytes, record - REDUNDANT_SHAPE, (this.fields.length << FIELD_COUNT_SHIFT) | (short ? SHORT_ENDS_BIT : 0));
    let size = 0;
    for (let index = 0; index < this.fields.length; index++) {
      const isNull = tuple.isNull(index);
      const copied = copyBytes(tuple.bytes, tuple.start[index], tuple.end[index], bytes, record + size);
      size += this.storedSize(tuple, index);
      if (copied < record + size) bytes.fill(isNull ? 0 : SPACE, copied, record + size);
      if (short) bytes[ends - index - 1] = size | (isNull ? SHORT_NULL : 0);
      else
        write16(bytes, ends - 2 * index - 2, size | (isNull ? LONG_NULL : tuple.isExternal(index) ? LONG_EXTERNAL : 0));
    }
  }

  private storedSize(tuple: Tuple, index: number): number {
    return Math.max(tuple.length(index), tuple.isExternal(index) ? 0 : this.fields[index].reservedSize);
  }

  private hasShortEnds(tuple: Tuple): boolean {
    for (let index = 0; index < this.fields.length; index++) if (tuple.isExternal(index)) return false;
    return this.dataSize(tuple) <= SHORT_END_MASK;
  }
}

function widen(shortEntry: number): number {
  return ((shortEntry & SHORT_NULL) << 8) | (shortEntry & SHORT_END_MASK);
}
