/** Where a session's transactions and statements begin and end, and the metadata locks that go with them. */
import { LOCK_DEADLOCK, RECORD_CHANGED } from '../../core/errors/locks.ts';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { readOnlyTransaction } from '../../core/errors/statements.ts';
import {
  conflictingReadLock,
  noSuchSavepoint,
  preventedByOption,
  wrongXaState,
} from '../../core/errors/transactions.ts';
import type { Task } from '../../core/fiber.ts';
import type { IsolationLevel, ReadLock, Savepoint, Transaction } from '../../engine/handler.ts';
import {
  INTENTION_EXCLUSIVE,
  type MetadataKey,
  type MetadataLockHolder,
  type MetadataLocks,
  type MetadataMode,
  SHARED_READ,
  SHARED_WRITE,
} from '../../engine/metadata-locks.ts';
import type { Xid } from '../../engine/xa.ts';
import { ExplicitLocks } from './explicit-locks.ts';
import type { Session } from './session.ts';

/** A table or view that a statement names, or reaches through a view or a foreign key. */
export interface TableUse {
  readonly key: MetadataKey;
  readonly alias: string;
  /** `lock` is FOR UPDATE. */
  mode: 'read' | 'lock' | 'write';
  /** False when the statement reaches it without naming it. */
  readonly named: boolean;
}

/** The session's XA transaction, from XA START until it is prepared or ends. */
export interface XaBranch {
  readonly xid: Xid;
  state: 'ACTIVE' | 'IDLE' | 'ROLLBACK ONLY';
}

const SHARED_LOCK: ReadLock = { mode: 'shared', whenLocked: 'wait' };

const endsTransaction = (error: unknown): boolean =>
  error instanceof MysqlError && (error.errno === LOCK_DEADLOCK || error.errno === RECORD_CHANGED);

export class TransactionControl {
  /** SET TRANSACTION with no scope. */
  nextIsolation: IsolationLevel | null = null;
  nextReadOnly: boolean | null = null;
  /** Whether a transaction outlasts its statements: after BEGIN, or a first use of a table with autocommit off. */
  open = false;
  readOnly = false;
  /** For the server's own sessions, such as a replica's applier. */
  ignoresReadOnlyServer = false;
  branch: XaBranch | null = null;
  readonly explicitLocks: ExplicitLocks;

  private readonly session: Session;
  private readonly transaction: Transaction;
  private readonly locks: MetadataLockHolder;
  private readonly keys: MetadataLocks;
  private statementStart: Savepoint | null = null;
  /** Oldest first, by lower-case name. */
  private savepoints: { readonly name: string; readonly savepoint: Savepoint }[] = [];

  constructor(session: Session) {
    this.session = session;
    this.transaction = session.transaction;
    this.locks = session.metadataLocks;
    this.keys = session.instance.engine.metadataLocks;
    this.explicitLocks = new ExplicitLocks(this.locks, this.keys);
  }

  /** BEGIN. Nothing is open. */
  begin(readOnly: boolean | null): void {
    this.adoptCharacteristics();
    if (readOnly !== null) this.readOnly = readOnly;
    this.open = true;
  }

  /** AND CHAIN: the next transaction is like the one that has just ended. */
  chain(): void {
    this.open = true;
  }

  /** Before a statement touches tables. */
  enter(writes: boolean): void {
    if (this.branch !== null && this.branch.state !== 'ACTIVE') throw wrongXaState(this.branch.state);
    if (!this.open && !this.transaction.active) {
      this.adoptCharacteristics();
      this.open = !this.session.variables.autocommit;
    }
    if (writes && this.open) this.statementStart ??= this.transaction.savepoint();
  }

  /** Takes the metadata locks of a statement's tables, if it can without waiting. */
  tryLockTables(tables: readonly TableUse[]): boolean {
    if (this.explicitLocks.tables !== null) this.explicitLocks.checkUses(tables);
    for (const { key, mode } of tables) {
      if (mode !== 'read') {
        this.requireWritable(this.readOnly);
        if (!this.locks.tryAcquire(this.keys.global, INTENTION_EXCLUSIVE, 'STATEMENT')) return false;
      }
      if (!this.locks.tryAcquire(key, mode === 'read' ? SHARED_READ : SHARED_WRITE, 'TRANSACTION')) return false;
    }
    return true;
  }

  *lockTables(tables: readonly TableUse[]): Task<void> {
    if (this.tryLockTables(tables)) return;
    for (const { key, mode } of tables) {
      if (mode !== 'read') yield* this.locks.acquire(this.keys.global, INTENTION_EXCLUSIVE, 'STATEMENT');
      yield* this.locks.acquire(key, mode === 'read' ? SHARED_READ : SHARED_WRITE, 'TRANSACTION');
    }
  }

  /** For DDL, until the statement ends. `named` is false for a name that LOCK TABLES need not have locked. */
  *lockDefinition(key: MetadataKey, mode: MetadataMode, named = true): Task<void> {
    const { locks, keys } = this;
    if (named && key.namespace === 'TABLE') this.explicitLocks.checkDefinitionChange(key);
    if (this.explicitLocks.hasGlobalReadLock) throw conflictingReadLock();
    yield* locks.acquire(keys.global, INTENTION_EXCLUSIVE, 'STATEMENT');
    this.requireWritable(this.open ? this.readOnly : this.session.variables.transaction_read_only);
    yield* locks.acquire(keys.backup, INTENTION_EXCLUSIVE, 'STATEMENT');
    if (key.namespace !== 'SCHEMA' && key.database !== '') {
      yield* locks.acquire(keys.key('SCHEMA', key.database, ''), INTENTION_EXCLUSIVE, 'STATEMENT');
    }
    yield* locks.acquire(key, mode, 'STATEMENT');
  }

  /** Keeps LOCK TABLES right. Null means that the table was dropped. */
  tableRenamed(from: MetadataKey, to: MetadataKey | null): void {
    this.explicitLocks.follow(from, to);
  }

  /** Under autocommit it is gone with its statement. */
  setSavepoint(name: string): void {
    this.enter(false);
    const key = name.toLowerCase();
    this.savepoints = this.savepoints.filter((each) => each.name !== key);
    if (this.open) this.savepoints.push({ name: key, savepoint: this.transaction.savepoint() });
  }

  *rollbackToSavepoint(name: string): Task<void> {
    this.savepoints.length = this.findSavepoint(name) + 1;
    yield* this.transaction.rollbackTo(this.savepoints[this.savepoints.length - 1].savepoint);
  }

  releaseSavepoint(name: string): void {
    this.savepoints.length = this.findSavepoint(name);
  }

  /** The lock that a read with no locking clause takes. `feedsChange`: the statement writes what follows from it. */
  impliedLock(feedsChange: boolean): ReadLock | null {
    const { isolation } = this.transaction;
    if (isolation === 'SERIALIZABLE') return this.open || feedsChange ? SHARED_LOCK : null;
    return feedsChange && isolation === 'REPEATABLE-READ' ? SHARED_LOCK : null;
  }

  /** Ends a statement that succeeded. False means that the caller must now `commit`. */
  endStatement(): boolean {
    this.statementStart = null;
    if (this.transaction.active) this.session.status.Handler_commit++;
    this.transaction.endStatement();
    if (this.open) {
      this.locks.releaseStatement();
      return true;
    }
    if (this.transaction.hasWritten) return false;
    this.transaction.commitReadOnly();
    this.locks.releaseTransaction();
    return true;
  }

  /** Undoes a statement that failed, or all of its transaction if the error demands it. */
  *failStatement(error: unknown): Task<void> {
    const start = this.statementStart;
    this.statementStart = null;
    if (!this.open || endsTransaction(error)) {
      const { branch } = this;
      yield* this.rollback();
      if (branch !== null) this.branch = { xid: branch.xid, state: 'ROLLBACK ONLY' };
      return;
    }
    if (this.transaction.active) this.session.status.Handler_rollback++;
    if (start !== null) yield* this.transaction.rollbackTo(start);
    this.transaction.endStatement();
    this.locks.releaseStatement();
  }

  /** Only XA's own statements can end an XA transaction. */
  requireNoBranch(): void {
    if (this.branch !== null) throw wrongXaState(this.branch.state);
  }

  *commit(): Task<void> {
    this.requireNoBranch();
    if (this.open && this.transaction.active) this.session.status.Handler_commit++;
    if (this.transaction.hasWritten) {
      if (this.transaction.hasLastingChanges && !this.tryPassCommitLock()) yield* this.passCommitLock();
      yield* this.transaction.commit();
    } else {
      this.transaction.commitReadOnly();
    }
    this.finish();
  }

  *rollback(): Task<void> {
    if (this.transaction.active) this.session.status.Handler_rollback++;
    yield* this.transaction.rollback();
    this.finish();
  }

  /** Waits out a global read lock. If the server has become read-only, the transaction is rolled back. */
  *passCommitLock(): Task<void> {
    yield* this.locks.acquire(this.keys.commit, INTENTION_EXCLUSIVE, 'STATEMENT');
    const option = this.forbiddingOption();
    if (option === null) return;
    yield* this.rollback();
    throw preventedByOption(option);
  }

  /** The engine's transaction has ended. */
  finish(): void {
    this.open = false;
    this.branch = null;
    if (this.savepoints.length > 0) this.savepoints = [];
    this.statementStart = null;
    this.locks.releaseTransaction();
  }

  private tryPassCommitLock(): boolean {
    return (
      this.locks.tryAcquire(this.keys.commit, INTENTION_EXCLUSIVE, 'STATEMENT') && this.forbiddingOption() === null
    );
  }

  requireWritable(readOnly: boolean): void {
    if (readOnly) throw readOnlyTransaction();
    if (this.explicitLocks.hasGlobalReadLock) throw conflictingReadLock();
    const option = this.forbiddingOption();
    if (option !== null) throw preventedByOption(option);
  }

  private forbiddingOption(): string | null {
    const { read_only, super_read_only } = this.session.instance.globals;
    if (!(read_only || super_read_only) || this.ignoresReadOnlyServer) return null;
    if (super_read_only) return '--super-read-only';
    return this.session.access.hasGlobal('SUPER', 'CONNECTION_ADMIN') ? null : '--read-only';
  }

  private findSavepoint(name: string): number {
    const at = this.savepoints.findIndex((each) => each.name === name.toLowerCase());
    if (at < 0) throw noSuchSavepoint(name);
    return at;
  }

  private adoptCharacteristics(): void {
    const { variables } = this.session;
    this.transaction.isolation = this.nextIsolation ?? variables.transaction_isolation;
    this.readOnly = this.nextReadOnly ?? variables.transaction_read_only;
    this.nextIsolation = null;
    this.nextReadOnly = null;
  }
}
