/** Describes the transactions under way, and keeps the latest deadlock. */
import { present } from '../../core/assert.ts';
import {
  type Activity,
  type Deadlock,
  deadlockText,
  type LockDescription,
  type TransactionDescription,
} from '../activity.ts';
import { type Lock, type LockOwner, RecordLock } from '../lock/lock.ts';
import { describeRecordLock, describeTableLock, shownId } from '../lock/lock-description.ts';
import { type WaitEdge, weightOf } from '../lock/lock-manager.ts';
import type { EngineContext } from '../runtime/context.ts';
import type { EngineTransaction } from './transaction.ts';

/** The heap that a lock object takes beside its bitmap. */
const LOCK_OBJECT_BYTES = 128;

export class ActivityMonitor implements Activity {
  latestDeadlock: Deadlock | null = null;
  private readonly context: EngineContext;

  constructor(context: EngineContext) {
    this.context = context;
    context.locks.onDeadlock = (cycle, victim): void => this.recordDeadlock(cycle, victim);
  }

  get nextTransactionId(): number {
    return this.context.transactions.nextId;
  }

  get purgedUpTo(): number {
    return this.context.undo.oldestLog()?.commitNumber ?? this.nextTransactionId;
  }

  get historyLength(): number {
    return this.context.undo.historyLength;
  }

  transactions(): TransactionDescription[] {
    return this.context.transactions.started.map((transaction) => this.describe(transaction));
  }

  *locks(): Iterable<LockDescription> {
    for (const transaction of [...this.context.transactions.started]) {
      for (const lock of transaction.tableLocks) yield* this.describeAll(lock);
      for (const lock of transaction.recordLocks) yield* this.describeAll(lock);
    }
  }

  lockWaits(): { requesting: LockDescription; blocking: LockDescription }[] {
    return this.context.transactions.started.flatMap(({ lockWait }) => {
      if (lockWait === null) return [];
      const request = lockWait.lock;
      const requesting = this.describeAt(request, request);
      return request.queue.blockers(request).map((lock) => ({ requesting, blocking: this.describeAt(lock, request) }));
    });
  }

  private describe(transaction: EngineTransaction): TransactionDescription {
    const { clock } = this.context;
    const { recordLocks, tableLocks, lockWait, view, state } = transaction;
    const lockCount = recordLocks.length + tableLocks.length;
    return {
      id: shownId(transaction),
      clientId: transaction.client.id,
      state: lockWait !== null ? 'LOCK WAIT' : state === 'NOT STARTED' ? 'RUNNING' : state,
      isolation: transaction.isolation,
      startedAt: clock.now() - (clock.monotonic() - transaction.startedAt),
      waitStartedAt: lockWait?.startedAt ?? null,
      awaitedLock: lockWait && this.describeAt(lockWait.lock, lockWait.lock),
      weight: weightOf(transaction),
      lockCount,
      lockBytes: recordLocks.reduce((sum, lock) => sum + lock.bitmapBytes, lockCount * LOCK_OBJECT_BYTES),
      tablesLocked: new Set(tableLocks.map((lock) => lock.queue)).size,
      rowsLocked: recordLocks.reduce((sum, lock) => sum + lock.heapNumbers().length, 0),
      rowsModified: transaction.undoNumber,
      view: view && [view.firstActiveId, view.nextId],
    };
  }

  private describeAll(lock: Lock, heapNumbers?: number[]): LockDescription[] {
    if (lock instanceof RecordLock) {
      const { owner, index, page, mode, waiting } = lock;
      return (heapNumbers ?? lock.heapNumbers()).map((heap) =>
        describeRecordLock(owner, index, page, heap, mode, !waiting),
      );
    }
    const table = this.context.tables.get(lock.queue.tableId);
    return table === undefined ? [] : [describeTableLock(lock.owner, table, lock.mode, !lock.waiting)];
  }

  /** The part of a lock that is on the record which `request` waits for. */
  private describeAt(lock: Lock, request: Lock): LockDescription {
    const heapNumbers = request instanceof RecordLock ? request.heapNumbers() : undefined;
    return present(this.describeAll(lock, heapNumbers).at(0), "an awaited lock's table");
  }

  private recordDeadlock(cycle: readonly WaitEdge[], victim: LockOwner): void {
    const { clock, settings, logger } = this.context;
    const members = cycle.map(({ request }, at) => {
      const waitingOnIt = cycle[(at + cycle.length - 1) % cycle.length];
      return {
        transaction: this.describe(request.owner as EngineTransaction),
        statement: request.owner.client.describeStatement?.() ?? null,
        holds: this.describeAt(waitingOnIt.blocker, waitingOnIt.request),
        awaits: this.describeAt(request, request),
      };
    });
    this.latestDeadlock = {
      time: clock.now(),
      members,
      victim: cycle.findIndex(({ request }) => request.owner === victim),
    };
    if (settings.innodb_print_all_deadlocks) logger.warn(`Deadlock detected\n${deadlockText(this.latestDeadlock)}`);
  }
}
