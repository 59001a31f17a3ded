/**
 * One record of the change buffer: its layout, finding it, and applying it to its page.
 *
 *   key: tablespace, page, counter      rest: operation, index, transaction, the entry's size, the entry's fields
 */
import { copyBytes } from '../../core/bytes/copy-bytes.ts';
import { read16, write16 } from '../page/bytes.ts';
import { isUserRecord, recordCount } from '../page/index-page.ts';
import { fixedField } from '../record/field.ts';
import { RecordLayout } from '../record/record-layout.ts';
import { Tuple } from '../record/tuple.ts';
import { setDeleteMark, updateRecord } from './change.ts';
import { BEFORE, type TreeCursor } from './cursor.ts';
import { noteWriter, placeTuple } from './page-change.ts';
import type { BTree } from './tree.ts';

/** An insert also revives an equal entry that is marked deleted. A purge removes an entry only if it is marked. */
export const BufferedChange = { insert: 0, deleteMark: 1, purge: 2 } as const;
export type BufferedChange = (typeof BufferedChange)[keyof typeof BufferedChange];

export const SPACE = 0;
export const PAGE = 1;
export const COUNTER = 2;
export const OPERATION = 3;
export const INDEX = 4;
export const TRANSACTION = 5;
export const SIZE = 6;
const FIELDS = 7;
export const FIXED_SIZES = [4, 4, 2, 1, 6, 6, 2];
export const LONGEST_ENTRY = 4096;
const LENGTH_SIZE = 2;
const NULL_LENGTH = 0xffff;

export function changeLayout(): RecordLayout {
  const fields = [...FIXED_SIZES.map(fixedField), { ...fixedField(0), maxSize: 2 * LONGEST_ENTRY }];
  return new RecordLayout(fields, OPERATION, 'DYNAMIC');
}

export function pageKey(key: Tuple, spaceId: number, pageNumber?: number): void {
  key.clear();
  key.addUnsigned(spaceId, FIXED_SIZES[SPACE]);
  if (pageNumber !== undefined) key.addUnsigned(pageNumber, FIXED_SIZES[PAGE]);
}

/** Moves to the first change that begins with the key, and points `stored` at it. */
export function findFrom(cursor: TreeCursor, key: Tuple, stored: Tuple): boolean {
  cursor.seek(key, BEFORE);
  return findNext(cursor, key, stored);
}

export function findNext(cursor: TreeCursor, key: Tuple, stored: Tuple): boolean {
  const { layout } = cursor.tree;
  if (!cursor.nextUserRecord() || layout.compare(key, key.count, cursor.page.bytes, cursor.record) !== 0) return false;
  layout.read(cursor.page.bytes, cursor.record, stored);
  return true;
}

/** Adds all of the entry's fields as one. */
export function pack(entry: Tuple, target: Tuple): void {
  let at = target.reserve(entry.count * LENGTH_SIZE + entry.end[entry.count - 1] - entry.start[0]);
  for (let field = 0; field < entry.count; field++) {
    write16(target.bytes, at, entry.isNull(field) ? NULL_LENGTH : entry.length(field));
    at = copyBytes(entry.bytes, entry.start[field], entry.end[field], target.bytes, at + LENGTH_SIZE);
  }
  target.finish(at);
}

export function unpack({ bytes, start, end }: Tuple, entry: Tuple): void {
  entry.clear();
  for (let at = start[FIELDS]; at < end[FIELDS]; ) {
    const length = read16(bytes, at);
    at += LENGTH_SIZE;
    if (length === NULL_LENGTH) entry.addNull();
    else {
      entry.add(bytes, at, at + length);
      at += length;
    }
  }
}

/** An entry that was inserted or marked is on the page, until a purge takes it. */
export function trackSurvivors(survivors: Tuple[], stored: Tuple, { layout }: BTree): void {
  const entry = new Tuple();
  unpack(stored, entry);
  const known = survivors.findIndex((survivor) => layout.compareTuples(survivor, entry, entry.count) === 0);
  if (known >= 0) survivors.splice(known, 1);
  if (stored.unsigned(OPERATION) !== BufferedChange.purge) survivors.push(entry);
}

/** The cursor is on the last record at or before the entry. */
export function applyChange(cursor: TreeCursor, change: number, entry: Tuple, transactionId: number): void {
  const { tree, page, record } = cursor;
  const exists = isUserRecord(record) && tree.layout.compare(entry, entry.count, page.bytes, record) === 0;
  if (change === BufferedChange.insert && exists) updateRecord(cursor, entry, transactionId);
  else if (change === BufferedChange.insert) {
    tree.storage.change((mtr) => {
      placeTuple(mtr, tree, page, record, entry);
      noteWriter(mtr, tree, page, transactionId);
    });
  } else if (change === BufferedChange.deleteMark && exists) setDeleteMark(cursor, true, transactionId);
  else if (exists && cursor.deleteMarked && recordCount(page) > 1) {
    tree.storage.change((mtr) => mtr.unlinkRecord(page, record, tree.layout.measure(page.bytes, record)));
  }
}
