/**
 * An undo record: how to take one change to a clustered record back.
 *
 *   | length | type | undo number | table id | key | old values | indexed values | length |
 *
 * Each of the three lists holds fields with their positions in the record. The old values include DB_TRX_ID and
 * DB_ROLL_PTR, which lead on to the version before. The indexed values let purge find the secondary entries that the
 * change made obsolete. An insert has only a key.
 */
import { ByteWriter } from '../../core/bytes/byte-writer.ts';
import type { Page } from '../buffer/page.ts';
import type { Tuple } from '../record/tuple.ts';
import { RECORD_LENGTH_SIZE } from './undo-page.ts';

export const UndoType = {
  insert: 1,
  update: 2,
  deleteMark: 3,
  /** An insert that took over a delete-marked record with the same key. */
  reinsert: 4,
  /** Not a change: its only field is the XID of an XA transaction. */
  xa: 5,
} as const;

const TYPE = RECORD_LENGTH_SIZE;
const UNDO_NUMBER = TYPE + 1;
const TABLE_ID = UNDO_NUMBER + 4;
const LISTS = TABLE_ID + 4;

const FIELD_HEADER_SIZE = 4;
const END_OF_LIST = 0xffff;
const NULL_LENGTH = 0x7fff;
const EXTERNAL = 0x8000;

export class UndoRecordWriter {
  readonly bytes = new ByteWriter();

  begin(type: number, undoNumber: number, tableId: number): void {
    const { bytes } = this;
    bytes.length = TYPE;
    bytes.uint8(type);
    bytes.uint32BE(undoNumber);
    bytes.uint32BE(tableId);
  }

  field(tuple: Tuple, position: number, mostBytes = NULL_LENGTH): void {
    const { bytes } = this;
    if (tuple.isNull(position)) {
      bytes.uint32BE((position << 16) | NULL_LENGTH);
      return;
    }
    const start = tuple.start[position];
    const end = Math.min(tuple.end[position], start + mostBytes);
    bytes.uint32BE((position << 16) | (end - start) | (tuple.isExternal(position) ? EXTERNAL : 0));
    bytes.bytes(tuple.bytes, start, end);
  }

  value(position: number, value: Buffer): void {
    this.bytes.uint16BE(position);
    this.bytes.uint16BE(value.length);
    this.bytes.bytes(value);
  }

  endList(): void {
    this.bytes.uint16BE(END_OF_LIST);
  }

  finish(): void {
    const { bytes } = this;
    bytes.uint16BE(bytes.length + RECORD_LENGTH_SIZE);
    bytes.buffer[0] = bytes.length >> 8;
    bytes.buffer[1] = bytes.length;
  }
}

/** Steps through one of a record's lists. */
export class UndoFields {
  position = 0;
  start = 0;
  end: number;
  external = false;
  private readonly page: Page;
  private isNull = false;

  constructor(page: Page, offset: number) {
    this.page = page;
    this.end = offset;
  }

  /** False at the end of the list. Calling it again then starts the next list. */
  next(): boolean {
    this.position = this.page.read16(this.end);
    if (this.position === END_OF_LIST) {
      this.end += 2;
      return false;
    }
    const length = this.page.read16(this.end + 2);
    this.isNull = length === NULL_LENGTH;
    this.external = (length & EXTERNAL) !== 0;
    this.start = this.end + FIELD_HEADER_SIZE;
    this.end = this.isNull ? this.start : this.start + (length & ~EXTERNAL);
    return true;
  }

  skipList(): void {
    while (this.next());
  }

  addTo(tuple: Tuple): void {
    if (this.isNull) tuple.addNull();
    else tuple.add(this.page.bytes, this.start, this.end, this.external);
  }
}

/** A record where it lies. It borrows its page. */
export class UndoRecord {
  readonly page: Page;
  readonly offset: number;
  readonly type: number;
  readonly undoNumber: number;
  readonly tableId: number;

  constructor(page: Page, offset: number) {
    this.page = page;
    this.offset = offset;
    this.type = page.read8(offset + TYPE);
    this.undoNumber = page.read32(offset + UNDO_NUMBER);
    this.tableId = page.read32(offset + TABLE_ID);
  }

  readKey(key: Tuple): void {
    key.clear();
    for (const fields = new UndoFields(this.page, this.offset + LISTS); fields.next(); ) fields.addTo(key);
  }

  oldValues(): UndoFields {
    const fields = new UndoFields(this.page, this.offset + LISTS);
    fields.skipList();
    return fields;
  }

  changesAny(positions: readonly number[]): boolean {
    for (const fields = this.oldValues(); fields.next(); ) if (positions.includes(fields.position)) return true;
    return false;
  }

  get hasIndexedValues(): boolean {
    const fields = this.oldValues();
    fields.skipList();
    return fields.next();
  }

  /** Builds the version that `changed` replaced. */
  readPrevious(changed: Tuple, previous: Tuple): void {
    previous.clear();
    for (const fields = this.oldValues(); fields.next(); ) {
      while (previous.count < fields.position) previous.addFrom(changed, previous.count);
      fields.addTo(previous);
    }
    while (previous.count < changed.count) previous.addFrom(changed, previous.count);
  }

  /** Builds as much of that version as the record holds for purge, with NULL in the other fields. */
  readIndexed(row: Tuple, fieldCount: number): void {
    this.readKey(row);
    const fields = this.oldValues();
    fields.skipList();
    while (fields.next()) {
      while (row.count < fields.position) row.addNull();
      fields.addTo(row);
    }
    while (row.count < fieldCount) row.addNull();
  }
}
