/** Where a session's transactions and statements begin and end, and the metadata locks that go with them. */
import { LOCK_DEADLOCK, RECORD_CHANGED } from '../../core/errors/locks.ts';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { readOnlyTransaction } from '../../core/errors/statements.ts';
import type { Task } from '../../core/fiber.ts';
import type { IsolationLevel, ReadLock, Savepoint, Transaction } from '../../engine/handler.ts';
import {
  INTENTION_EXCLUSIVE,
  type MetadataKey,
  type MetadataLockHolder,
  type MetadataLocks,
  SHARED_READ,
  SHARED_WRITE,
} from '../../engine/metadata-locks.ts';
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

  private readonly session: Session;
  private readonly transaction: Transaction;
  private readonly locks: MetadataLockHolder;
  private readonly keys: MetadataLocks;
  private statementStart: Savepoint | null = null;

  constructor(session: Session) {
    this.session = session;
    this.transaction = session.transaction;
    this.locks = session.metadataLocks;
    this.keys = session.instance.engine.metadataLocks;
  }

  /** BEGIN. Nothing is open. */
  begin(readOnly: boolean | null): void {
    this.adoptCharacteristics();
    if (readOnly !== null) this.readOnly = readOnly;
    this.open = true;
  }

  /** Before a statement touches tables. */
  enter(writes: boolean): void {
    if (!this.open && !this.transaction.active) {
      this.adoptCharacteristics();
      this.open = !this.session.variables.autocommit;
    }
    if (!writes) return;
    if (this.open) this.statementStart ??= this.transaction.savepoint();
  }

  /** Takes the metadata locks of a statement's tables, if it can without waiting. */
  tryLockTables(tables: readonly TableUse[]): boolean {
    for (const { key, mode } of tables) {
      if (mode !== 'read') {
        if (this.readOnly) throw readOnlyTransaction();
        if (!this.locks.tryAcquire(this.keys.global, INTENTION_EXCLUSIVE, 'STATEMENT')) return false;
      }
      if (!this.locks.tryAcquire(key, mode === 'read' ? SHARED_READ : SHARED_WRITE, 'TRANSACTION')) return false;
    }
    return true;
  }

  *lockTables(tables: readonly TableUse[]): Task<void> {
    for (const { key, mode } of tables) {
      if (mode !== 'read') yield* this.locks.acquire(this.keys.global, INTENTION_EXCLUSIVE, 'STATEMENT');
      yield* this.locks.acquire(key, mode === 'read' ? SHARED_READ : SHARED_WRITE, 'TRANSACTION');
    }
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
    if (!this.open || endsTransaction(error)) return yield* this.rollback();
    if (start !== null) yield* this.transaction.rollbackTo(start);
    this.transaction.endStatement();
    this.locks.releaseStatement();
  }

  *commit(): Task<void> {
    if (this.transaction.hasWritten) {
      if (!this.locks.tryAcquire(this.keys.commit, INTENTION_EXCLUSIVE, 'STATEMENT')) {
        yield* this.locks.acquire(this.keys.commit, INTENTION_EXCLUSIVE, 'STATEMENT');
      }
      yield* this.transaction.commit();
    } else {
      this.transaction.commitReadOnly();
    }
    this.finish();
  }

  *rollback(): Task<void> {
    yield* this.transaction.rollback();
    this.finish();
  }

  private finish(): void {
    this.open = false;
    this.statementStart = null;
    this.locks.releaseTransaction();
  }

  private adoptCharacteristics(): void {
    const { variables } = this.session;
    this.transaction.isolation = this.nextIsolation ?? variables.transaction_isolation;
    this.readOnly = this.nextReadOnly ?? variables.transaction_read_only;
    this.nextIsolation = null;
    this.nextReadOnly = null;
  }
}
