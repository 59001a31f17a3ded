/**
 * The versions of a row.
 *
 *   clustered record ── DB_ROLL_PTR ──> undo record ── old DB_ROLL_PTR ──> undo record ──> ... ──> its insert
 *
 * Secondary entries have no versions: a change marks the old entry deleted and adds a new one. So whatever one needs to
 * know about an entry's past is asked of its row.
 */
import { TreeCursor } from '../btree/cursor.ts';
import type { Tuple } from '../record/tuple.ts';
import type { ReadView } from '../transaction/read-view.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { pointsToInsert, readTransactionId } from '../undo/system-fields.ts';
import { UndoType } from '../undo/undo-record.ts';
import type { EngineTable } from './table.ts';
import { sameTuple, type TableIndex } from './table-index.ts';

/** One for each table. A version that it returns is good until the next call. */
export class Versions {
  /** Whether the version last returned is delete-marked. */
  deleted = false;
  private readonly table: EngineTable;
  private readonly cursor: TreeCursor;
  private readonly key: Tuple;
  private readonly newest: Tuple;
  private readonly older: readonly [Tuple, Tuple];
  private readonly entry: Tuple;

  constructor(table: EngineTable) {
    const { clustered } = table;
    this.table = table;
    this.cursor = new TreeCursor(clustered.tree);
    this.key = clustered.newTuple();
    this.newest = clustered.newTuple();
    this.older = [clustered.newTuple(), clustered.newTuple()];
    this.entry = table.newEntry();
  }

  writerOf(version: Tuple): number {
    return readTransactionId(version.bytes, version.start[this.table.transactionField]);
  }

  latest({ page, record, deleteMarked }: TreeCursor): Tuple {
    this.table.clustered.layout.read(page.bytes, record, this.newest);
    this.deleted = deleteMarked;
    return this.newest;
  }

  /** Only for a version that the purge view does not see, since the undo of any other may be gone. */
  previous(version: Tuple): Tuple | null {
    const { table } = this;
    const pointer = version.start[table.transactionField + 1];
    if (pointsToInsert(version.bytes, pointer)) return null;
    const undo = table.context.undo.record(version.bytes, pointer, table.definition.temporary);
    const previous = this.older[version === this.older[0] ? 1 : 0];
    undo.readPrevious(version, previous);
    this.deleted = undo.type === UndoType.reinsert;
    return previous;
  }

  /** Null if the row does not exist for the view. */
  visible(cursor: TreeCursor, view: Pick<ReadView, 'sees'>): Tuple | null {
    let version: Tuple | null = this.latest(cursor);
    while (version !== null && !view.sees(this.writerOf(version))) version = this.previous(version);
    return this.deleted ? null : version;
  }

  lastCommitted(cursor: TreeCursor): Tuple | null {
    const { transactions } = this.table.context;
    let version: Tuple | null = this.latest(cursor);
    while (version !== null && transactions.writer(this.writerOf(version))) version = this.previous(version);
    return this.deleted ? null : version;
  }

  /** Whether a version belongs under a secondary entry. */
  matches(index: TableIndex, version: Tuple, entry: Tuple): boolean {
    index.buildEntry(version, this.entry);
    return index.layout.compareTuples(this.entry, entry, index.fields.length) === 0;
  }

  /** The active transaction that made or marked an entry, and so holds an implicit lock on it. */
  entryWriter(index: TableIndex, entry: Tuple, marked: boolean): EngineTransaction | undefined {
    let version = this.rowOf(index, entry);
    if (version === null) return undefined;
    const id = this.writerOf(version);
    const writer = this.table.context.transactions.writer(id);
    while (writer !== undefined && this.writerOf(version) === id) {
      version = this.previous(version);
      if (version === null) return writer;
      const wasLive = !this.deleted && this.matches(index, version, entry);
      if (wasLive === marked || (wasLive && !sameTuple(this.entry, entry))) return writer;
    }
    return undefined;
  }

  /** Whether any reader may still reach the row through this entry. A rollback leaves out the version it is undoing. */
  needsEntry(index: TableIndex, entry: Tuple, ignoreLatest: boolean): boolean {
    const { purgeView } = this.table.context.transactions;
    let version = this.rowOf(index, entry);
    if (version !== null && ignoreLatest) version = this.previous(version);
    for (; version !== null; version = this.previous(version)) {
      if (!this.deleted && this.matches(index, version, entry)) return true;
      if (purgeView.sees(this.writerOf(version))) break;
    }
    return false;
  }

  private rowOf(index: TableIndex, entry: Tuple): Tuple | null {
    index.buildClusteredKey(entry, this.key);
    return this.cursor.seekRecord(this.key) ? this.latest(this.cursor) : null;
  }
}
