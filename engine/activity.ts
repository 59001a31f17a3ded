/** Transactions and their locks as plain data, for the catalog views and the workbench. */
import { utcText } from '../core/clock.ts';
import type { IsolationLevel } from './handler.ts';

export interface LockDescription {
  /** Unique among the locks that exist at one moment. */
  readonly id: string;
  readonly transactionId: number;
  /** 0 for a transaction that has no connection. */
  readonly clientId: number;
  readonly database: string;
  readonly table: string;
  /** Null for a lock on the table. */
  readonly index: string | null;
  /** Such as `IX`, `X`, `S,GAP` or `X,REC_NOT_GAP`. */
  readonly mode: string;
  readonly granted: boolean;
  readonly record: { readonly page: number; readonly heapNumber: number } | null;
  /** The record's key, such as `10, 'a'`, or `supremum pseudo-record`. */
  readonly data: string | null;
  /** What it covers, in the index's order: `(5, 10]`, `(5, 10)`, `[10]` or `(25, +inf)`. */
  readonly interval: string | null;
}

/** A lock that a rehearsed statement asked for. */
export interface RehearsedLock extends LockDescription {
  /** The transactions that it would have waited for. */
  readonly blockers: readonly { readonly transactionId: number; readonly clientId: number }[];
}

export interface TransactionDescription {
  /** One that has written nothing has no id yet, and shows 2^48 plus its connection's. */
  readonly id: number;
  readonly clientId: number;
  readonly state: 'RUNNING' | 'LOCK WAIT' | 'PREPARED' | 'COMMITTING' | 'ROLLING BACK';
  readonly isolation: IsolationLevel;
  /** Milliseconds since 1970. */
  readonly startedAt: number;
  readonly waitStartedAt: number | null;
  readonly awaitedLock: LockDescription | null;
  readonly weight: number;
  readonly lockCount: number;
  readonly lockBytes: number;
  readonly tablesLocked: number;
  readonly rowsLocked: number;
  readonly rowsModified: number;
  /** It sees every transaction below the first id, and none from the second on. */
  readonly view: readonly [number, number] | null;
}

export interface Deadlock {
  /** Milliseconds since 1970. */
  readonly time: number;
  /** Each waits for a lock that the next one holds, and the last for one of the first. */
  readonly members: readonly {
    readonly transaction: TransactionDescription;
    readonly statement: string | null;
    readonly holds: LockDescription;
    readonly awaits: LockDescription;
  }[];
  readonly victim: number;
}

export interface Activity {
  readonly nextTransactionId: number;
  /** Purge is done with every transaction that committed before this one began. */
  readonly purgedUpTo: number;
  readonly historyLength: number;
  readonly latestDeadlock: Deadlock | null;
  transactions(): TransactionDescription[];
  /** Computed a page at a time, as it is read. */
  locks(): Iterable<LockDescription>;
  lockWaits(): { readonly requesting: LockDescription; readonly blocking: LockDescription }[];
}

export function lockText({ database, table, index, mode, interval, granted }: LockDescription): string {
  const place = `table \`${database}\`.\`${table}\``;
  const lock =
    index === null
      ? `TABLE LOCK ${place} lock mode ${mode}`
      : `RECORD LOCK index ${index} of ${place} lock_mode ${mode} on ${interval}`;
  return granted ? lock : `${lock} waiting`;
}

export function transactionText(transaction: TransactionDescription, now: number): string {
  const { id, state, clientId, lockCount, lockBytes, rowsLocked, rowsModified } = transaction;
  const seconds = Math.max(0, Math.floor((now - transaction.startedAt) / 1000));
  const doing = state === 'RUNNING' || state === 'PREPARED' ? '' : `${state} `;
  const undo = rowsModified > 0 ? `, undo log entries ${rowsModified}` : '';
  const locks = `${lockCount} lock struct(s), heap size ${lockBytes}, ${rowsLocked} row lock(s)`;
  return [
    `TRANSACTION ${id}, ACTIVE ${state === 'PREPARED' ? '(PREPARED) ' : ''}${seconds} sec`,
    doing + locks + undo,
    ...(clientId === 0 ? [] : [`MySQL thread id ${clientId}`]),
  ].join('\n');
}

/** As SHOW ENGINE INNODB STATUS and the error log print it. */
export function deadlockText({ time, members, victim }: Deadlock): string {
  const lines = members.flatMap(({ transaction, statement, holds, awaits }, at) => [
    `*** (${at + 1}) TRANSACTION:`,
    transactionText(transaction, time),
    ...(statement === null ? [] : [statement]),
    `*** (${at + 1}) HOLDS THE LOCK(S):`,
    lockText(holds),
    `*** (${at + 1}) WAITING FOR THIS LOCK TO BE GRANTED:`,
    lockText(awaits),
  ]);
  const when = utcText(time);
  return [when, ...lines, `*** WE ROLL BACK TRANSACTION (${victim + 1})`].join('\n');
}
