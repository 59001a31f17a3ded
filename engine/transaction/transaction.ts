/** A connection's transactions, one after another: read view, locks, undo logs and binlog cache. */

import { assert } from '../../core/assert.ts';
import type { ByteWriter } from '../../core/bytes/byte-writer.ts';
import { isLastingDamage } from '../../core/errors/storage.ts';
import { delay, type Task } from '../../core/fiber.ts';
import type { RehearsedLock } from '../activity.ts';
import type { BinlogCache } from '../binlog/contract.ts';
import { whilePinned } from '../buffer/page.ts';
import type { Client, IsolationLevel, Savepoint, Table, Transaction } from '../handler.ts';
import {
  EXCLUSIVE,
  type LockOwner,
  type RecordLock,
  TABLE_AUTO_INC,
  TABLE_IX,
  TABLE_S,
  TABLE_X,
  type TableLock,
  type TableMode,
} from '../lock/lock.ts';
import type { LockWait } from '../lock/lock-manager.ts';
import { Rehearsal } from '../lock/rehearsal.ts';
import { write48 } from '../page/bytes.ts';
import type { Tuple } from '../record/tuple.ts';
import type { EngineContext } from '../runtime/context.ts';
import { CATALOG_ID } from '../runtime/system-header.ts';
import type { EngineTable } from '../table/table.ts';
import { writeRollPointer } from '../undo/system-fields.ts';
import type { UndoLog } from '../undo/undo-log.ts';
import { INSERT_UNDO, UPDATE_UNDO } from '../undo/undo-page.ts';
import type { UndoRecord } from '../undo/undo-record.ts';
import type { CommitPipeline } from './commit-pipeline.ts';
import { ReadView } from './read-view.ts';

export type TransactionState = 'NOT STARTED' | 'RUNNING' | 'PREPARED' | 'COMMITTING' | 'ROLLING BACK';

/** What a row's change counts for in a time slice, where reading a row counts 1. */
const WRITE_COST = 16;

export class EngineTransaction implements Transaction, LockOwner {
  readonly client: Client;
  isolation: IsolationLevel = 'REPEATABLE-READ';
  state: TransactionState = 'NOT STARTED';
  /** 0 until its first write. */
  id = 0;
  /** On the monotonic clock. */
  startedAt = 0;
  /** Among the started transactions. */
  position = 0;
  view: ReadView | null = null;
  rowsRead = 0;
  /** Minus zero is no small integer to V8, which would otherwise reshape the object at the first wait. */
  lockWaitMs = -0;
  undoNumber = 0;
  /** Up to four: for inserts and for updates, of lasting and of temporary tables. */
  readonly undoLogs: UndoLog[] = [];
  readonly recordLocks: RecordLock[] = [];
  readonly tableLocks: TableLock[] = [];
  lockWait: LockWait | null = null;
  /** The statement is a REPLACE or an INSERT ... ON DUPLICATE KEY UPDATE. */
  replacesDuplicates = false;
  readonly binlogCache: BinlogCache | null;
  rehearsal: Rehearsal | null = null;
  private readonly context: EngineContext;
  private readonly pipeline: CommitPipeline;
  private readonly ownView = new ReadView();
  private statementHasWritten = false;

  constructor(context: EngineContext, pipeline: CommitPipeline, client: Client) {
    this.context = context;
    this.pipeline = pipeline;
    this.client = client;
    this.binlogCache = pipeline.binlog?.newCache(client) ?? null;
  }

  get active(): boolean {
    return this.state !== 'NOT STARTED';
  }

  get hasWritten(): boolean {
    return this.id !== 0 || this.binlogCache?.isEmpty === false;
  }

  get locksGaps(): boolean {
    return this.isolation === 'REPEATABLE-READ' || this.isolation === 'SERIALIZABLE';
  }

  get hasLastingChanges(): boolean {
    for (const log of this.undoLogs) if (!log.segment.temporary) return true;
    return false;
  }

  /** With no gap locks of its own, it still keeps those of its duplicate-key checks. */
  keepsGapOf(mode: number): boolean {
    return this.locksGaps || (mode & EXCLUSIVE) === (this.replacesDuplicates ? EXCLUSIVE : 0);
  }

  takeSnapshot(): void {
    this.start();
    if (this.isolation === 'REPEATABLE-READ') this.readView();
  }

  /** Null under READ UNCOMMITTED. */
  readView(): ReadView | null {
    if (this.view !== null) return this.view;
    this.start();
    if (this.isolation === 'READ-UNCOMMITTED') return null;
    this.context.transactions.openView(this.ownView, this.id);
    this.view = this.ownView;
    return this.view;
  }

  /** Null when the lock is held. */
  lockTable(table: EngineTable, mode: TableMode): LockWait | null {
    this.start();
    if (table.definition.temporary) return null;
    if (this.rehearsal === null) return table.state.locks.request(this, mode);
    this.rehearsal.lockTable(table, mode);
    return null;
  }

  *lockWholeTable(table: Table, mode: 'shared' | 'exclusive'): Task<void> {
    const wait = this.lockTable(table as EngineTable, mode === 'shared' ? TABLE_S : TABLE_X);
    if (wait !== null) yield wait;
  }

  /** The quick test before each row. If it fails, `prepareToWrite` must run. */
  isReadyToWrite(table: EngineTable): boolean {
    if (this.rehearsal !== null || (!this.statementHasWritten && this.pipeline.purge.writeDelay > 0)) return false;
    if (this.context.storage.throttle() !== null || this.client.fiber.tick(WRITE_COST)) return false;
    if (!table.definition.temporary && !table.state.locks.tryIntention(this, TABLE_IX)) return false;
    this.beginWriting();
    return true;
  }

  *prepareToWrite(table: EngineTable): Task<void> {
    const { writeDelay } = this.pipeline.purge;
    if (!this.statementHasWritten && writeDelay > 0) yield delay(this.context.clock, writeDelay, 'Waiting for purge');
    const wait = this.lockTable(table, TABLE_IX);
    if (wait !== null) yield wait;
    if (this.rehearsal !== null) return;
    yield this.context.storage.throttle() ?? this.client.fiber.pause;
    this.beginWriting();
  }

  assignId(): void {
    this.start();
    if (this.id !== 0) return;
    this.adoptId(this.context.transactions.newId());
  }

  /** For a transaction that recovery found, or that XA PREPARE detaches. */
  resurrect(id: number): void {
    this.start();
    this.adoptId(id);
  }

  /** Writes DB_TRX_ID, and the DB_ROLL_PTR that leads to the record, in the fields of `stamped` from `field` on. */
  pushUndo(table: EngineTable, isInsert: boolean, record: ByteWriter, stamped: Tuple, field: number): void {
    const log = this.undoLog(isInsert, table.definition.temporary);
    const offset = log.push(record);
    this.undoNumber++;
    write48(stamped.bytes, stamped.start[field], this.id);
    writeRollPointer(stamped.bytes, stamped.start[field + 1], isInsert, log.segment.id, log.lastPage, offset);
  }

  /** Where the table's row events go, if anywhere. */
  binlogFor(table: EngineTable): BinlogCache | null {
    return table.logsRows ? this.binlog() : null;
  }

  binlog(): BinlogCache | null {
    return this.client.variables.sql_log_bin ? this.binlogCache : null;
  }

  savepoint(): Savepoint {
    return { undoNumber: this.undoNumber, binlogMark: this.binlogCache?.mark() ?? 0 };
  }

  /** Locks stay, as in InnoDB. */
  *rollbackTo(savepoint: Savepoint): Task<void> {
    this.binlogCache?.truncate(savepoint.binlogMark);
    yield* this.undoTo(savepoint.undoNumber, this.locksGaps);
  }

  /** Takes back the row that is being written, which has no row event yet. */
  undoRow(undoNumber: number): void {
    while (this.undoLast(undoNumber, this.locksGaps));
  }

  /** A table in which a change cannot be undone is closed for good, so that the change is never served. */
  applyUndo(record: UndoRecord, keepsGaps: boolean): void {
    const table = this.context.tables.get(record.tableId);
    if (table === undefined || table.state.isDamaged) return;
    try {
      whilePinned(record.page, () => table.cleaner.rollBack(this, record, keepsGaps && !table.definition.temporary));
    } catch (error) {
      this.context.storage.failIfHalfChanged(error);
      if (!isLastingDamage(error) || this.context.storage.stopped || table.id === CATALOG_ID) throw error;
      this.context.logger.error(
        `Table ${table.definition.name} is closed, because a rollback failed: ${error.message}`,
      );
      table.state.markDamaged();
    }
  }

  endStatement(): void {
    if (!this.locksGaps) this.view = null;
    if (this.id === 0 && this.tableLocks.length === 0) return;
    this.statementHasWritten = false;
    this.replacesDuplicates = false;
    this.binlogCache?.endStatement();
    for (let at = this.tableLocks.length - 1; at >= 0; at--) {
      const lock = this.tableLocks[at];
      if (lock.mode !== TABLE_AUTO_INC) continue;
      this.tableLocks.splice(at, 1);
      lock.queue.release(lock);
    }
  }

  commitReadOnly(): void {
    assert(this.id === 0, 'a transaction that wrote commits through the pipeline');
    if (this.active) this.end();
  }

  *commit(): Task<void> {
    if (!this.hasWritten) return this.commitReadOnly();
    this.assignId();
    this.endStatement();
    this.state = 'COMMITTING';
    const wait = this.pipeline.commit(this);
    if (wait !== null) yield wait;
  }

  *rollback(): Task<void> {
    this.binlogCache?.clear();
    if (!this.active) return;
    this.lockWait?.cancel();
    if (this.id === 0 || this.context.storage.stopped) return this.end();
    this.state = 'ROLLING BACK';
    yield* this.undoTo(0, false);
    this.finish();
  }

  *rehearse(statement: Task<unknown>): Task<RehearsedLock[]> {
    const rehearsal = new Rehearsal(this);
    const { view } = this;
    this.rehearsal = rehearsal;
    try {
      yield* statement;
    } finally {
      this.rehearsal = null;
      this.view = view;
    }
    return rehearsal.locks();
  }

  /** Gives its changes and locks to a transaction that has not started, and ends. */
  handOver(heir: EngineTransaction): void {
    heir.resurrect(this.id);
    heir.isolation = this.isolation;
    heir.undoNumber = this.undoNumber;
    heir.undoLogs.push(...this.undoLogs);
    for (const lock of this.recordLocks.splice(0)) heir.recordLocks.push(lock);
    for (const lock of this.tableLocks.splice(0)) heir.tableLocks.push(lock);
    for (const lock of [...heir.recordLocks, ...heir.tableLocks]) lock.owner = heir;
    this.end();
  }

  setUndoState(state: number): void {
    if (this.undoLogs.length === 0) return;
    const mtr = this.context.storage.begin();
    for (const log of this.undoLogs) log.setState(mtr, state);
    mtr.commit();
  }

  /** Enters one of the passing states of XA. Returns the XID under which the binlog is to record the step. */
  beginXaStep(state: number): number {
    const xid = this.context.transactions.newId();
    const mtr = this.context.storage.begin();
    for (const log of this.undoLogs) {
      log.setState(mtr, state);
      log.setStepXid(mtr, xid);
    }
    mtr.commit();
    return xid;
  }

  /** Commits whatever has not been undone, in one mini-transaction, and lets everything go. */
  finish(): void {
    const { storage, transactions } = this.context;
    const { undoLogs } = this;
    const commitNumber = transactions.newId();
    if (undoLogs.length > 0) {
      const mtr = storage.begin();
      for (const log of undoLogs) log.segment.finishLog(mtr, log, commitNumber);
      mtr.commit();
      for (const log of undoLogs) log.segment.release(log);
      this.pipeline.purge.wake();
    }
    this.end();
  }

  private start(): void {
    if (this.state !== 'NOT STARTED') return;
    this.state = 'RUNNING';
    this.startedAt = this.context.clock.monotonic();
    this.context.transactions.add(this);
  }

  private end(): void {
    this.context.transactions.remove(this);
    if (this.id !== 0) {
      this.id = 0;
      this.undoNumber = 0;
      this.undoLogs.length = 0;
      this.statementHasWritten = false;
      this.replacesDuplicates = false;
      this.binlogCache?.clear();
    }
    this.view = null;
    this.state = 'NOT STARTED';
    if (this.tableLocks.length > 0 || this.recordLocks.length > 0) this.context.locks.releaseAll(this);
  }

  private beginWriting(): void {
    this.statementHasWritten = true;
    if (this.id === 0) this.assignId();
  }

  private adoptId(id: number): void {
    this.id = id;
    this.ownView.ownId = id;
    this.context.transactions.addWriter(this);
  }

  undoLog(isInsert: boolean, temporary: boolean): UndoLog {
    const kind = isInsert ? INSERT_UNDO : UPDATE_UNDO;
    for (const log of this.undoLogs) if (log.kind === kind && log.segment.temporary === temporary) return log;
    const log = this.context.undo.startLog(kind, this.id, temporary);
    this.undoLogs.push(log);
    return log;
  }

  private *undoTo(undoNumber: number, keepsGaps: boolean): Task<void> {
    const { fiber } = this.client;
    while (this.undoLast(undoNumber, keepsGaps)) {
      if (fiber.tick(WRITE_COST)) yield fiber.uninterruptiblePause;
    }
  }

  /** Undoes the newest change, unless it is older than `limit`. A change that cannot be undone stops the engine. */
  private undoLast(limit: number, keepsGaps: boolean): boolean {
    if (this.undoNumber <= limit) return false;
    try {
      let newest: UndoRecord | null = null;
      let newestLog: UndoLog | null = null;
      for (const log of this.undoLogs) {
        const top = log.top();
        if (top === null || top.undoNumber < limit || (newest !== null && top.undoNumber < newest.undoNumber)) continue;
        newest = top;
        newestLog = log;
      }
      this.undoNumber = newest?.undoNumber ?? limit;
      if (newest === null || newestLog === null) return false;
      this.applyUndo(newest, keepsGaps);
      newestLog.pop(newest);
      return true;
    } catch (error) {
      this.context.storage.stop(error);
      throw error;
    }
  }
}
