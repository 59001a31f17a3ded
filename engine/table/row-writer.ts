/**
 * Inserts, updates and deletes one row in all of a table's indexes.
 *
 * The order is always the undo record, the clustered record, then the secondary entries. So whatever a crash or an error
 * leaves half done, the undo record describes it. Each `try` step either finishes or changes nothing, and returns the
 * lock wait after which it is tried again.
 */

import { assert } from '../../core/assert.ts';
import type { Task } from '../../core/fiber.ts';
import type { Row } from '../../core/value.ts';
import { BufferedChange } from '../btree/buffered-change.ts';
import { insertRecord, setDeleteMark, updateRecord } from '../btree/change.ts';
import { AT_OR_AFTER, TreeCursor } from '../btree/cursor.ts';
import { readExternal } from '../btree/overflow.ts';
import { RECORD_ONLY } from '../lock/lock.ts';
import { LockWait } from '../lock/lock-manager.ts';
import { Tuple } from '../record/tuple.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { ROLL_POINTER_SIZE, TRANSACTION_ID_SIZE } from '../undo/system-fields.ts';
import { UndoRecordWriter, UndoType } from '../undo/undo-record.ts';
import { ColumnDecoder } from './column-decoder.ts';
import { isDeleted, lock, lockForChange, lockForInsert } from './record-locking.ts';
import type { EngineTable } from './table.ts';
import { sameBytes, sameTuple, type TableIndex } from './table-index.ts';

const DONE = 0;
const DUPLICATE = 1;
/** The row has the new values already, or a trigger or a cascade of the same statement has deleted it. */
const NOTHING_TO_DO = 2;
type Attempt = typeof DONE | typeof DUPLICATE | typeof NOTHING_TO_DO | LockWait;

/** The index that has a duplicate, the wait after which to continue, or null once the row is in. */
export type InsertOutcome = TableIndex | LockWait | null;

/** Holds the tuples of one change, which may wait half way. The table keeps idle writers for the next. */
export class RowWriter {
  private readonly table: EngineTable;
  private readonly clustered: TableIndex;
  private readonly cursors: readonly TreeCursor[];
  private readonly undo = new UndoRecordWriter();
  private readonly stamp = new Tuple(2);
  private readonly key: Tuple;
  /** Points into the page. */
  private readonly current: Tuple;
  private readonly oldRow: Tuple;
  private readonly newRow: Tuple;
  private readonly oldEntry: Tuple;
  private readonly newEntry: Tuple;
  /** By clustered field: whether the change gives it other bytes. */
  private readonly changed: Uint8Array;
  private readonly image: Row;
  private readonly imageTexts: ColumnDecoder;
  private indexesDone = 0;
  private insertStrength = 0;

  constructor(table: EngineTable) {
    const { clustered } = table;
    this.table = table;
    this.clustered = clustered;
    this.cursors = table.indexes.map((index) => new TreeCursor(index.tree));
    this.key = clustered.newTuple();
    this.current = clustered.newTuple();
    this.oldRow = clustered.newTuple();
    this.newRow = clustered.newTuple();
    this.oldEntry = table.newEntry();
    this.newEntry = table.newEntry();
    this.changed = new Uint8Array(clustered.fields.length);
    this.image = table.definition.columns.map(() => null);
    const columns = table.definition.columns.flatMap(({ type }, column) => (type.kind === 'string' ? column : []));
    this.imageTexts = new ColumnDecoder(clustered, { columns, row: this.image, firstSlot: 0, leavesTextEncoded: true });
    addSystemFields(this.stamp);
  }

  /** Whether a long value has made its buffers too big to keep. */
  get isSwollen(): boolean {
    return this.newRow.bytes.length > 2 ** 18;
  }

  /** `strength` is that of the lock on a duplicate. */
  beginInsert(transaction: EngineTransaction, row: Row, strength: number): InsertOutcome {
    this.encodeRow(row);
    this.indexesDone = 0;
    this.insertStrength = strength;
    return this.continueInsert(transaction);
  }

  continueInsert(transaction: EngineTransaction): InsertOutcome {
    const { rowIndexes } = this.table;
    for (; this.indexesDone < rowIndexes.length; this.indexesDone++) {
      const index = rowIndexes[this.indexesDone];
      if (!index.clustered) index.buildEntry(this.newRow, this.newEntry);
      const attempt = this.tryInsert(transaction, index, this.insertStrength);
      if (attempt !== DONE) return attempt instanceof LockWait ? attempt : index;
    }
    return null;
  }

  /** The row that was just inserted, with its strings as they were encoded for the record. */
  encodedRow(row: Row): Row {
    const { image, newRow } = this;
    for (let column = 0; column < image.length; column++) image[column] = row[column];
    this.imageTexts.decodeInPlace(newRow, newRow.bytes, newRow.ownView, null);
    return image;
  }

  insertPostings(transaction: EngineTransaction): Task<void> {
    return this.changePostings(transaction, null, this.newRow);
  }

  /** False if the row was gone. */
  *delete(transaction: EngineTransaction, row: Row): Task<boolean> {
    this.encodeKey(row, this.key);
    for (const index of this.table.rowIndexes) {
      if (!index.clustered) index.buildEntry(this.oldRow, this.oldEntry);
      let attempt = this.tryMark(transaction, index);
      for (; attempt instanceof LockWait; attempt = this.tryMark(transaction, index)) yield attempt;
      if (attempt === NOTHING_TO_DO) return false;
    }
    if (this.table.fulltext.length > 0) yield* this.changePostings(transaction, this.oldRow, null);
    return true;
  }

  /** A new clustered key makes it a delete and an insert. Returns the index with a duplicate, or whether it changed. */
  *update(transaction: EngineTransaction, before: Row, after: Row, strength: number): Task<TableIndex | boolean> {
    const { table } = this;
    this.encodeKey(before, this.key);
    const moves = this.changesKey(before, after);
    if (moves) this.encodeRow(after);
    else {
      let attempt = this.tryUpdate(transaction, before, after);
      for (; attempt instanceof LockWait; attempt = this.tryUpdate(transaction, before, after)) yield attempt;
      if (attempt === NOTHING_TO_DO) return false;
    }
    for (const index of table.rowIndexes) {
      if (!moves && !this.affects(index)) continue;
      if (!index.clustered) {
        index.buildEntry(this.oldRow, this.oldEntry);
        index.buildEntry(this.newRow, this.newEntry);
        if (sameTuple(this.oldEntry, this.newEntry)) continue;
      }
      let attempt = this.tryMark(transaction, index);
      for (; attempt instanceof LockWait; attempt = this.tryMark(transaction, index)) yield attempt;
      if (attempt === NOTHING_TO_DO) return false;
      attempt = this.tryInsert(transaction, index, strength);
      for (; attempt instanceof LockWait; attempt = this.tryInsert(transaction, index, strength)) yield attempt;
      if (attempt === DUPLICATE) return index;
    }
    if (table.fulltext.length === 0) return true;
    if (moves) yield* this.changePostings(transaction, this.oldRow, null);
    yield* this.changePostings(transaction, moves ? null : this.oldRow, this.newRow);
    return true;
  }

  private *changePostings(transaction: EngineTransaction, before: Tuple | null, after: Tuple | null): Task<void> {
    for (const postings of this.table.postingWriters) {
      const isAffected =
        before === null || after === null || postings.inverted.textFields.some((field) => this.changed[field] === 1);
      if (isAffected) yield* postings.change(transaction, before, after);
    }
  }

  private tryInsert(transaction: EngineTransaction, index: TableIndex, strength: number): Attempt {
    return index.clustered
      ? this.tryInsertRow(transaction, strength)
      : this.tryInsertEntry(transaction, index, strength);
  }

  private tryInsertRow(transaction: EngineTransaction, strength: number): Attempt {
    const { clustered, newRow, current } = this;
    const [cursor] = this.cursors;
    if (!cursor.seekPlace(newRow)) {
      const wait = lockForInsert(transaction, clustered, cursor);
      if (wait !== null) return wait;
      this.writeUndo(transaction, UndoType.insert, newRow, newRow, this.table.transactionField);
      this.store(transaction, cursor, newRow, false);
      return DONE;
    }
    const wait = lock(transaction, clustered, cursor, strength | RECORD_ONLY);
    if (wait !== null) return wait;
    if (!isDeleted(transaction, clustered, cursor)) return DUPLICATE;
    const changeWait = lockForChange(transaction, clustered, cursor);
    if (changeWait !== null) return changeWait;
    clustered.layout.read(cursor.page.bytes, cursor.record, current);
    for (let field = 0; field < current.count; field++) this.changed[field] = sameBytes(current, newRow, field) ? 0 : 1;
    this.writeUndo(transaction, UndoType.reinsert, current, newRow, this.table.transactionField);
    this.store(transaction, cursor, newRow, true);
    return DONE;
  }

  private tryInsertEntry(transaction: EngineTransaction, index: TableIndex, strength: number): Attempt {
    const cursor = this.cursors[index.position];
    if (index.identifiesRow(this.newEntry)) {
      const attempt = this.tryProveUnique(transaction, index, strength);
      if (attempt !== DONE) return attempt;
    }
    if (this.buffers(transaction, index, BufferedChange.insert, this.newEntry)) return DONE;
    const isMarkedThere = cursor.seekPlace(this.newEntry);
    const wait = isMarkedThere ? lockForChange(transaction, index, cursor) : lockForInsert(transaction, index, cursor);
    if (wait !== null) return wait;
    this.store(transaction, cursor, this.newEntry, isMarkedThere);
    return DONE;
  }

  /** If the key is there at all, even delete-marked, next-key locks cover its entries and the record after them. */
  private tryProveUnique(transaction: EngineTransaction, index: TableIndex, strength: number): Attempt {
    const cursor = this.cursors[index.position];
    const count = index.declaredPartCount;
    const isEqual = (): boolean => index.layout.compare(this.newEntry, count, cursor.page.bytes, cursor.record) === 0;
    cursor.seek(this.newEntry, AT_OR_AFTER, count);
    if (!(cursor.onUserRecord || cursor.nextUserRecord()) || !isEqual()) return DONE;
    do {
      const wait = lock(transaction, index, cursor, strength);
      if (wait !== null) return wait;
      if (cursor.onSupremum) continue;
      if (!isEqual()) break;
      if (!isDeleted(transaction, index, cursor)) return DUPLICATE;
    } while (cursor.next());
    return DONE;
  }

  /** Delete-marks the row at `key`, leaving it in `oldRow`, or the entry `oldEntry`. */
  private tryMark(transaction: EngineTransaction, index: TableIndex): Attempt {
    const cursor = this.cursors[index.position];
    if (index.clustered) {
      const attempt = this.tryFindRow(transaction);
      if (attempt !== DONE) return attempt;
      this.oldRow.copyFrom(this.current);
      this.changed.fill(0);
      this.writeUndo(transaction, UndoType.deleteMark, this.oldRow, this.stamp, 0);
      this.mark(transaction, index);
      return DONE;
    }
    if (this.buffers(transaction, index, BufferedChange.deleteMark, this.oldEntry)) return DONE;
    assert(cursor.seekRecord(this.oldEntry), 'every row has its entry in every index');
    const wait = lockForChange(transaction, index, cursor);
    if (wait !== null) return wait;
    this.mark(transaction, index);
    return DONE;
  }

  private tryUpdate(transaction: EngineTransaction, before: Row, after: Row): Attempt {
    const attempt = this.tryFindRow(transaction);
    if (attempt !== DONE) return attempt;
    const { current, newRow, changed } = this;
    const { fields } = this.clustered;
    const firstColumnField = this.table.transactionField + 2;
    let changes = 0;
    newRow.clear();
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at];
      if (at < firstColumnField || before[field.column] === after[field.column]) {
        newRow.addFrom(current, at);
        changed[at] = 0;
        continue;
      }
      field.encode(after[field.column], newRow);
      changed[at] = sameBytes(current, newRow, at) ? 0 : 1;
      changes += changed[at];
    }
    if (changes === 0) return NOTHING_TO_DO;
    if (this.affectsAnyIndex() || this.table.fulltext.length > 0) this.oldRow.copyFrom(current);
    this.writeUndo(transaction, UndoType.update, current, newRow, this.table.transactionField);
    this.store(transaction, this.cursors[0], newRow, true);
    return DONE;
  }

  private tryFindRow(transaction: EngineTransaction): Attempt {
    const [cursor] = this.cursors;
    if (!cursor.seekRecord(this.key)) return NOTHING_TO_DO;
    const wait = lockForChange(transaction, this.clustered, cursor);
    if (wait !== null) return wait;
    this.clustered.layout.read(cursor.page.bytes, cursor.record, this.current);
    return isDeleted(transaction, this.clustered, cursor) ? NOTHING_TO_DO : DONE;
  }

  /** Whether the change buffer has taken a change to an entry, which saves reading its leaf. */
  private buffers(transaction: EngineTransaction, index: TableIndex, change: BufferedChange, entry: Tuple): boolean {
    if (index.unique || transaction.rehearsal !== null) return false;
    return this.table.context.storage.changeBuffer.absorb(index.tree, change, entry, transaction.id);
  }

  private store(transaction: EngineTransaction, cursor: TreeCursor, record: Tuple, replaces: boolean): void {
    if (transaction.rehearsal !== null) return;
    if (replaces) updateRecord(cursor, record, transaction.id);
    else insertRecord(cursor, record, transaction.id);
  }

  private mark(transaction: EngineTransaction, index: TableIndex): void {
    const cursor = this.cursors[index.position];
    if (transaction.rehearsal !== null) transaction.rehearsal.mark(index, cursor);
    else setDeleteMark(cursor, true, transaction.id, index.clustered ? this.stamp : undefined);
  }

  /** Logs how to get back to `old`, and puts the new DB_TRX_ID and DB_ROLL_PTR in `stamped`, from field `at`. */
  private writeUndo(transaction: EngineTransaction, type: number, old: Tuple, stamped: Tuple, at: number): void {
    if (transaction.rehearsal !== null) return;
    const { undo, table, changed } = this;
    const { transactionField } = table;
    undo.begin(type, transaction.undoNumber, table.id);
    for (let field = 0; field < transactionField; field++) undo.field(old, field);
    undo.endList();
    if (type !== UndoType.insert) {
      changed[transactionField] = 1;
      changed[transactionField + 1] = 1;
      for (let field = 0; field < changed.length; field++) if (changed[field] === 1) undo.field(old, field);
      undo.endList();
      if (type === UndoType.deleteMark || (type === UndoType.update && this.affectsAnyIndex())) this.logIndexed(old);
      undo.endList();
    }
    undo.finish();
    transaction.pushUndo(table, type === UndoType.insert, undo.bytes, stamped, at);
  }

  /** A long value may be freed before purge looks at this record, so its indexed prefix is logged instead. */
  private logIndexed(old: Tuple): void {
    for (const { field, bytes } of this.table.indexedFields) {
      if (old.isExternal(field)) this.undo.value(field, readExternal(this.clustered.tree, old, field, bytes));
      else this.undo.field(old, field, bytes);
    }
  }

  private affects({ clustered, sources }: TableIndex): boolean {
    if (!clustered) for (const source of sources) if (this.changed[source] === 1) return true;
    return false;
  }

  private affectsAnyIndex(): boolean {
    for (const { field } of this.table.indexedFields) if (this.changed[field] === 1) return true;
    return false;
  }

  private changesKey(before: Row, after: Row): boolean {
    if (this.table.hasRowId) return false;
    for (const { column } of this.clustered.parts) {
      if (before[column] === after[column]) continue;
      this.encodeKey(after, this.newRow);
      return !sameTuple(this.key, this.newRow);
    }
    return false;
  }

  private encodeKey(row: Row, key: Tuple): void {
    const { fields } = this.clustered;
    key.clear();
    for (let at = 0; at < this.table.transactionField; at++) fields[at].encode(row[fields[at].column], key);
  }

  private encodeRow(row: Row): void {
    const { newRow } = this;
    const { fields } = this.clustered;
    this.encodeKey(row, newRow);
    addSystemFields(newRow);
    for (let at = newRow.count; at < fields.length; at++) fields[at].encode(row[fields[at].column], newRow);
  }
}

/** Room for DB_TRX_ID and DB_ROLL_PTR, which are filled in when the undo record is written. */
function addSystemFields(tuple: Tuple): void {
  const start = tuple.reserve(TRANSACTION_ID_SIZE + ROLL_POINTER_SIZE);
  tuple.finish(start + TRANSACTION_ID_SIZE);
  tuple.finish(start + TRANSACTION_ID_SIZE + ROLL_POINTER_SIZE);
}
