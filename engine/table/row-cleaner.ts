/**
 * The two ends of an undo record's life: rollback takes its change back, and purge removes what the change left behind.
 * Either may be repeated after a crash, and rollback may find the change half done, so every step checks before it acts.
 * The caller pins the undo record's page.
 */
import { BufferedChange } from '../btree/buffered-change.ts';
import { deleteRecord, insertRecord, setDeleteMark, updateRecord } from '../btree/change.ts';
import { TreeCursor } from '../btree/cursor.ts';
import { freeExternal, isFreed } from '../btree/overflow.ts';
import { whilePinned } from '../buffer/page.ts';
import { NO_PAGE } from '../page/file-page.ts';
import type { Tuple } from '../record/tuple.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { pointerOffset, pointerPage } from '../undo/system-fields.ts';
import { type UndoRecord, UndoType } from '../undo/undo-record.ts';
import { makeExplicit } from './record-locking.ts';
import type { EngineTable } from './table.ts';
import { sameTuple, type TableIndex } from './table-index.ts';

export class RowCleaner {
  private readonly table: EngineTable;
  private readonly cursors: readonly TreeCursor[];
  private readonly key: Tuple;
  /** Points into the page. */
  private readonly current: Tuple;
  private readonly row: Tuple;
  private readonly previous: Tuple;
  private readonly entry: Tuple;
  private readonly previousEntry: Tuple;

  constructor(table: EngineTable) {
    const { clustered } = table;
    this.table = table;
    this.cursors = table.indexes.map((index) => new TreeCursor(index.tree));
    this.key = clustered.newTuple();
    this.current = clustered.newTuple();
    this.row = clustered.newTuple();
    this.previous = clustered.newTuple();
    this.entry = table.newEntry();
    this.previousEntry = table.newEntry();
  }

  /** With `keepsGaps`, the transaction goes on, and keeps others from inserting where it had inserted. */
  rollBack(transaction: EngineTransaction, undo: UndoRecord, keepsGaps: boolean): void {
    const { table, row, previous } = this;
    const [cursor] = this.cursors;
    if (!this.findChangedRow(undo, transaction.id)) return;
    row.copyFrom(this.current);
    if (undo.type !== UndoType.insert) undo.readPrevious(row, previous);
    // Long values are freed after the entries that are built from them have gone.
    if (!this.hasFreedValue(row)) {
      for (const index of table.secondaries) this.rollBackEntry(transaction, index, undo.type, keepsGaps);
    }
    if (undo.type !== UndoType.insert)
      for (const postings of table.postingWriters) postings.rollBack(undo, row, previous);
    cursor.seekRecord(this.key);
    if (keepsGaps) makeExplicit(transaction, table.clustered, cursor);
    if (undo.type === UndoType.insert) this.removeRow();
    else this.restoreRow(transaction, undo);
    if (undo.type !== UndoType.update) table.state.countChange(undo.type === UndoType.deleteMark ? 1 : -1);
  }

  purge(undo: UndoRecord, writer: number): void {
    const { table, row } = this;
    if (undo.type === UndoType.deleteMark || undo.hasIndexedValues) {
      undo.readIndexed(row, table.clustered.fields.length);
      for (const index of table.secondaries) {
        if (undo.type === UndoType.deleteMark || undo.changesAny(index.sources)) this.purgeEntry(index);
      }
    }
    if (undo.type === UndoType.deleteMark) {
      if (this.findChangedRow(undo, writer)) this.removeRow();
      return;
    }
    for (const postings of table.postingWriters) postings.purge(undo);
    for (const fields = undo.oldValues(); fields.next(); ) {
      if (fields.external) freeExternal(table.clustered.tree, undo.page, fields.end);
    }
  }

  /** Whether the row's latest version is the one that this undo record's change made. */
  private findChangedRow(undo: UndoRecord, writer: number): boolean {
    const { table, current } = this;
    const [cursor] = this.cursors;
    undo.readKey(this.key);
    if (!cursor.seekRecord(this.key)) return false;
    const { bytes } = cursor.page;
    table.clustered.layout.read(bytes, cursor.record, current);
    const at = current.start[table.transactionField + 1];
    const pointsToIt = pointerOffset(bytes, at) === undo.offset && pointerPage(bytes, at) === undo.page.number;
    return pointsToIt && table.versions.writerOf(current) === writer;
  }

  private rollBackEntry(transaction: EngineTransaction, index: TableIndex, type: number, keepsGaps: boolean): void {
    const { entry, previousEntry } = this;
    const cursor = this.cursors[index.position];
    const added = type !== UndoType.deleteMark;
    const marked = type === UndoType.deleteMark || type === UndoType.update;
    if (added) index.buildEntry(this.row, entry);
    if (marked) index.buildEntry(this.previous, previousEntry);
    if (added && marked && sameTuple(entry, previousEntry)) return;
    if (added && cursor.seekRecord(entry)) {
      if (this.isNeeded(index, true)) setDeleteMark(cursor, true, transaction.id);
      else {
        if (keepsGaps) makeExplicit(transaction, index, cursor);
        deleteRecord(cursor);
      }
    }
    if (!marked) return;
    if (cursor.seekRecord(previousEntry)) updateRecord(cursor, previousEntry, transaction.id);
    else insertRecord(cursor, previousEntry, transaction.id);
  }

  private restoreRow(transaction: EngineTransaction, undo: UndoRecord): void {
    const { table, previous } = this;
    const [cursor] = this.cursors;
    this.freeValues((field) => undo.changesAny([field]));
    const wasDeleted = undo.type === UndoType.reinsert;
    updateRecord(cursor, previous, transaction.id, wasDeleted);
    // Purge may have passed that delete while the record was in use again, and will not come back for it.
    if (wasDeleted && table.context.transactions.purgeView.sees(table.versions.writerOf(previous))) {
      cursor.seekRecord(this.key);
      this.removeRow();
    }
  }

  private purgeEntry(index: TableIndex): void {
    const cursor = this.cursors[index.position];
    index.buildEntry(this.row, this.entry);
    if (this.purgesUnread(index)) return;
    if (cursor.seekRecord(this.entry) && cursor.deleteMarked && !this.isNeeded(index, false)) deleteRecord(cursor);
  }

  /** Whether the entry was dealt with, by the change buffer or by being still needed, without reading its leaf. */
  private purgesUnread(index: TableIndex): boolean {
    const { entry, table } = this;
    const { changeBuffer } = table.context.storage;
    if (index.unique || changeBuffer.absentLeaf(index.tree, BufferedChange.purge, entry) === NO_PAGE) return false;
    return (
      table.versions.needsEntry(index, entry, false) || changeBuffer.absorb(index.tree, BufferedChange.purge, entry, 0)
    );
  }

  private isNeeded(index: TableIndex, ignoreLatest: boolean): boolean {
    const { page } = this.cursors[index.position];
    return whilePinned(page, () => this.table.versions.needsEntry(index, this.entry, ignoreLatest));
  }

  private removeRow(): void {
    if (this.table.fulltext.length > 0) this.removePostings();
    this.freeValues(() => true);
    deleteRecord(this.cursors[0]);
  }

  private removePostings(): void {
    const { table, current } = this;
    const { page, record } = this.cursors[0];
    table.clustered.layout.read(page.bytes, record, current);
    whilePinned(page, () => {
      for (const postings of table.postingWriters) postings.remove(current);
    });
  }

  private freeValues(isOwned: (field: number) => boolean): void {
    const { current } = this;
    const { layout, tree } = this.table.clustered;
    const { page, record } = this.cursors[0];
    layout.read(page.bytes, record, current);
    for (let field = 0; field < current.count; field++) {
      if (current.isExternal(field) && isOwned(field)) freeExternal(tree, page, current.end[field]);
    }
  }

  private hasFreedValue(row: Tuple): boolean {
    return this.table.indexedFields.some(({ field }) => row.isExternal(field) && isFreed(row, field));
  }
}
