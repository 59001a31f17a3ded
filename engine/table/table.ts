/** One version of a table, behind the handler's `Table`. */

import { present } from '../../core/assert.ts';
import { tableDamaged } from '../../core/errors/engine.ts';
import type { Task } from '../../core/fiber.ts';
import { INT64_MAX, toInteger, wholeToInteger } from '../../core/integer.ts';
import { integerRange } from '../../core/types/types.ts';
import type { Integer, Row } from '../../core/value.ts';
import { TreeCursor } from '../btree/cursor.ts';
import { recordsInRange } from '../btree/estimate.ts';
import { InvertedIndex } from '../fulltext/inverted-index.ts';
import { PostingWriter } from '../fulltext/posting-writer.ts';
import type { Cursor, CursorOptions, DuplicateLock, Index, KeyRange, Table, Transaction } from '../handler.ts';
import { EXCLUSIVE, SHARED, TABLE_AUTO_INC } from '../lock/lock.ts';
import { LockWait } from '../lock/lock-manager.ts';
import { Tuple } from '../record/tuple.ts';
import { type EngineContext, RowCounters } from '../runtime/context.ts';
import type { TableDefinition } from '../schema.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { ConsistentCursor } from './consistent-cursor.ts';
import { type IndexShape, indexShapes, ROW_ID_SIZE } from './index-shape.ts';
import { LockingCursor } from './locking-cursor.ts';
import { RowCleaner } from './row-cleaner.ts';
import { type InsertOutcome, RowWriter } from './row-writer.ts';
import { type IndexPlace, TableIndex } from './table-index.ts';
import type { TableState } from './table-state.ts';
import { Versions } from './versions.ts';

const IDLE_WRITERS = 4;
const TRADITIONAL_AUTO_INCREMENT = 0;
const CONSECUTIVE_AUTO_INCREMENT = 1;

/** A field of the clustered record, beyond its key, of which some secondary index holds up to `bytes`. */
interface IndexedField {
  readonly field: number;
  readonly bytes: number;
}

export class EngineTable implements Table {
  readonly context: EngineContext;
  readonly state: TableState;
  readonly id: number;
  readonly definition: TableDefinition;
  readonly indexes: readonly TableIndex[];
  readonly clustered: TableIndex;
  /** Those with one record for each row: all but the FULLTEXT ones, which come last. */
  readonly rowIndexes: readonly TableIndex[];
  readonly secondaries: readonly TableIndex[];
  readonly fulltext: readonly InvertedIndex[];
  readonly postingWriters: readonly PostingWriter[];
  readonly hasRowId: boolean;
  /** The position of DB_TRX_ID in the clustered record. DB_ROLL_PTR follows it. */
  readonly transactionField: number;
  readonly indexedFields: readonly IndexedField[];
  counters: RowCounters;
  /** Whether changes to its rows go to the binlog. */
  logsRows: boolean;
  private readonly autoIncrementColumn: number;
  private readonly largestAutoIncrement: Integer;
  private readonly idleWriters: RowWriter[] = [];
  private versionReader: Versions | null = null;
  private rowCleaner: RowCleaner | null = null;

  constructor(
    context: EngineContext,
    state: TableState,
    definition: TableDefinition,
    placeOf: (shape: IndexShape, position: number) => IndexPlace,
  ) {
    const shapes = indexShapes(definition);
    this.context = context;
    this.state = state;
    this.id = state.id;
    this.definition = definition;
    this.indexes = shapes.map((shape, position) => new TableIndex(this, shapes, position, placeOf(shape, position)));
    this.clustered = this.indexes[0];
    this.rowIndexes = this.indexes.filter((index) => index.definition?.kind !== 'fulltext');
    this.secondaries = this.rowIndexes.slice(1);
    this.fulltext = this.indexes.slice(this.rowIndexes.length).map((index) => new InvertedIndex(index));
    this.postingWriters = this.fulltext.map((index) => new PostingWriter(index));
    this.hasRowId = this.clustered.definition === null;
    this.transactionField = this.clustered.parts.length;
    this.indexedFields = indexedFieldsOf(this.secondaries, this.transactionField);
    this.counters = context.rows;
    this.logsRows = !definition.temporary;
    this.autoIncrementColumn = definition.columns.findIndex((column) => column.autoIncrement);
    const type = definition.columns[this.autoIncrementColumn]?.type;
    this.largestAutoIncrement = type?.kind === 'integer' ? integerRange(type).max : INT64_MAX;
  }

  get statistics(): TableState {
    return this.state;
  }

  get nextAutoIncrement(): Integer {
    return this.state.nextAutoIncrement;
  }

  get versions(): Versions {
    this.versionReader ??= new Versions(this);
    return this.versionReader;
  }

  get cleaner(): RowCleaner {
    this.rowCleaner ??= new RowCleaner(this);
    return this.rowCleaner;
  }

  /** Keeps the dictionary's own rows out of the binlog and of the counters. */
  makeInternal(): void {
    this.logsRows = false;
    this.counters = new RowCounters();
  }

  requireIntact(): void {
    if (this.state.isDamaged) throw tableDamaged(this.definition.database, this.definition.name);
  }

  /** Has room for an entry of any of the indexes. */
  newEntry(): Tuple {
    return new Tuple(Math.max(...this.indexes.map((index) => index.parts.length)));
  }

  openCursor(transaction: Transaction, options: CursorOptions): Cursor {
    const owner = transaction as EngineTransaction;
    if (options.lock === null || this.definition.temporary) return new ConsistentCursor(owner, options);
    return new LockingCursor(owner, options, options.lock);
  }

  *insert(transaction: Transaction, row: Row, onDuplicate: DuplicateLock): Task<Index | null> {
    const rest = this.startInsert(transaction, row, onDuplicate);
    return rest === null ? null : yield* rest;
  }

  startInsert(transaction: Transaction, row: Row, onDuplicate: DuplicateLock): Task<Index | null> | null {
    const owner = transaction as EngineTransaction;
    return owner.isReadyToWrite(this)
      ? this.insertNow(owner, row, onDuplicate)
      : this.insertWhenReady(owner, row, onDuplicate);
  }

  *update(transaction: Transaction, before: Row, after: Row, onDuplicate: DuplicateLock): Task<Index | null> {
    const owner = transaction as EngineTransaction;
    if (!owner.isReadyToWrite(this)) yield* owner.prepareToWrite(this);
    const start = owner.undoNumber;
    const writer = this.takeWriter(owner, onDuplicate);
    try {
      const outcome = yield* writer.update(owner, before, after, strengthOf(onDuplicate));
      if (outcome === false) return null;
      if (outcome !== true) {
        owner.undoRow(start);
        return outcome;
      }
    } catch (error) {
      throw this.failed(owner, start, error);
    } finally {
      this.returnWriter(writer);
    }
    if (owner.rehearsal !== null) return null;
    this.counters.updated++;
    this.state.countChange(0);
    this.passAutoIncrement(after);
    owner.binlogFor(this)?.updateRow(this, before, after);
    return null;
  }

  *delete(transaction: Transaction, row: Row): Task<void> {
    const owner = transaction as EngineTransaction;
    if (!owner.isReadyToWrite(this)) yield* owner.prepareToWrite(this);
    const start = owner.undoNumber;
    const writer = this.idleWriters.pop() ?? new RowWriter(this);
    try {
      if (!(yield* writer.delete(owner, row))) return;
    } catch (error) {
      throw this.failed(owner, start, error);
    } finally {
      this.returnWriter(writer);
    }
    if (owner.rehearsal !== null) return;
    this.counters.deleted++;
    this.state.countChange(-1);
    owner.binlogFor(this)?.deleteRow(this, row);
  }

  *reserveAutoIncrement(transaction: Transaction, count: number, bulk: boolean): Task<Integer> {
    const owner = transaction as EngineTransaction;
    const mode = this.context.settings.innodb_autoinc_lock_mode;
    const needsLock =
      mode === TRADITIONAL_AUTO_INCREMENT ||
      (mode === CONSECUTIVE_AUTO_INCREMENT && (bulk || this.state.locks.isWanted(TABLE_AUTO_INC)));
    const wait = needsLock ? owner.lockTable(this, TABLE_AUTO_INC) : null;
    if (wait !== null) yield wait;
    if (owner.rehearsal !== null) return this.state.nextAutoIncrement;
    const { auto_increment_increment: increment, auto_increment_offset: offset } = owner.client.variables;
    return this.state.reserveAutoIncrement(count, increment, offset, this.largestAutoIncrement);
  }

  /** `wanted`, or more if a row has that value or a larger one. */
  lowestFreeAutoIncrement(wanted: Integer): Integer {
    const column = this.autoIncrementColumn;
    if (column < 0) return wanted;
    const index = present(
      this.indexes.find(({ parts }) => parts[0].column === column),
      "the AUTO_INCREMENT column's index",
    );
    const cursor = new TreeCursor(index.tree);
    const { descending } = index.parts[0];
    if (descending) cursor.seekFirst();
    else cursor.seekLast();
    while (descending ? cursor.nextUserRecord() : cursor.previousUserRecord()) {
      if (cursor.deleteMarked) continue;
      const key = index.newTuple();
      index.layout.read(cursor.page.bytes, cursor.record, key, 1);
      if (key.isNull(0)) break;
      const used = asInteger(index.fields[0].codec.decode(key.bytes, key.start[0], key.end[0]) as Integer);
      if (used < wanted) break;
      return used >= this.largestAutoIncrement ? used : toInteger(BigInt(used) + 1n);
    }
    return wanted;
  }

  recordsInRange(index: Index, range: KeyRange): number {
    const stored = index as TableIndex;
    const low = stored.newTuple();
    const high = stored.newTuple();
    stored.encodeKey(range.low, low);
    stored.encodeKey(range.high, high);
    // As in InnoDB, an empty range counts 1: a locking read must still go there to lock the gap.
    return recordsInRange(stored.tree, low, range.lowInclusive, high, range.highInclusive, this.state.rows) || 1;
  }

  recPerKey(index: Index, partCount: number): number {
    const { sampledRows, indexStatistics } = this.state;
    const distinct = indexStatistics.get((index as TableIndex).place.id)?.distinct[partCount - 1] ?? 0;
    return Math.max(1, distinct === 0 ? sampledRows : sampledRows / distinct);
  }

  private *insertWhenReady(owner: EngineTransaction, row: Row, onDuplicate: DuplicateLock): Task<Index | null> {
    yield* owner.prepareToWrite(this);
    const rest = this.insertNow(owner, row, onDuplicate);
    return rest === null ? null : yield* rest;
  }

  private insertNow(owner: EngineTransaction, row: Row, onDuplicate: DuplicateLock): Task<Index | null> | null {
    if (this.hasRowId) row[this.definition.columns.length] = this.newRowId();
    const start = owner.undoNumber;
    const writer = this.takeWriter(owner, onDuplicate);
    let outcome: InsertOutcome;
    try {
      outcome = writer.beginInsert(owner, row, strengthOf(onDuplicate));
    } catch (error) {
      throw this.failed(owner, start, error);
    }
    if (outcome !== null || this.fulltext.length > 0) return this.finishInsert(owner, writer, row, start, outcome);
    this.noteInsert(owner, writer, row);
    this.returnWriter(writer);
    return null;
  }

  private *finishInsert(
    owner: EngineTransaction,
    writer: RowWriter,
    row: Row,
    start: number,
    soFar: InsertOutcome,
  ): Task<Index | null> {
    let outcome = soFar;
    try {
      for (; outcome instanceof LockWait; outcome = writer.continueInsert(owner)) yield outcome;
      if (outcome !== null) owner.undoRow(start);
      else if (this.fulltext.length > 0) yield* writer.insertPostings(owner);
    } catch (error) {
      throw this.failed(owner, start, error);
    }
    if (outcome === null) this.noteInsert(owner, writer, row);
    this.returnWriter(writer);
    return outcome;
  }

  private noteInsert(owner: EngineTransaction, writer: RowWriter, row: Row): void {
    if (owner.rehearsal !== null) return;
    this.counters.inserted++;
    this.state.countChange(1);
    this.passAutoIncrement(row);
    owner.binlogFor(this)?.insertRow(this, writer.encodedRow(row));
  }

  private takeWriter(owner: EngineTransaction, onDuplicate: DuplicateLock): RowWriter {
    this.requireIntact();
    owner.replacesDuplicates = onDuplicate === 'exclusive';
    return this.idleWriters.pop() ?? new RowWriter(this);
  }

  private returnWriter(writer: RowWriter): void {
    if (this.idleWriters.length < IDLE_WRITERS && !writer.isSwollen) this.idleWriters.push(writer);
  }

  /** A caller may go on after an error, as IGNORE does, so nothing of the row may stay. */
  private failed(owner: EngineTransaction, start: number, error: unknown): unknown {
    this.context.storage.failIfHalfChanged(error);
    if (!this.context.storage.stopped) owner.undoRow(start);
    return error;
  }

  private passAutoIncrement(row: Row): void {
    const value = this.autoIncrementColumn < 0 ? null : row[this.autoIncrementColumn];
    if (value !== null) this.state.passAutoIncrement(asInteger(value as Integer), this.largestAutoIncrement);
  }

  private newRowId(): number {
    const { state, clustered } = this;
    if (state.nextRowId === 0) {
      const cursor = new TreeCursor(clustered.tree);
      cursor.seekLast();
      const last = cursor.previousUserRecord() ? cursor.page.bytes.readUIntBE(cursor.record, ROW_ID_SIZE) : 0;
      state.nextRowId = last + 1;
    }
    return state.nextRowId++;
  }
}

const strengthOf = (lock: DuplicateLock): number => (lock === 'exclusive' ? EXCLUSIVE : SHARED);

/** An AUTO_INCREMENT column may be a FLOAT or a DOUBLE. */
const asInteger = (value: Integer): Integer => (typeof value === 'number' ? wholeToInteger(Math.floor(value)) : value);

function indexedFieldsOf(secondaries: readonly TableIndex[], keyFieldCount: number): IndexedField[] {
  const longest = new Map<number, number>();
  for (const { fields, sources } of secondaries) {
    sources.forEach((source, at) => {
      if (source >= keyFieldCount) longest.set(source, Math.max(longest.get(source) ?? 0, fields[at].keyBytes));
    });
  }
  return [...longest].map(([field, bytes]) => ({ field, bytes })).sort((left, right) => left.field - right.field);
}
