/** The binlog's face to administration and replication: its files, its GTIDs, and the events in it. */
import type { Wait } from '../core/fiber.ts';
import type { Gtid, GtidSet } from '../core/gtid-set.ts';
import type { ReplayableStatement } from './binlog/cache.ts';
import type { BinlogCache, BinlogClient } from './binlog/contract.ts';
import type { LogPosition } from './binlog/events/control.ts';
import type { Origin } from './binlog/events/event.ts';
import type { LogCursor } from './binlog/log-cursor.ts';
import type { FileHead } from './binlog/recovery.ts';

export { EventLog } from './binlog/event-log.ts';
export { FIRST_POSITION } from './binlog/event-reader.ts';
export { TransactionBoundary } from './binlog/events/boundary.ts';
export * from './binlog/events/column-format.ts';
export * from './binlog/events/context.ts';
export * from './binlog/events/control.ts';
export * from './binlog/events/describe.ts';
export * from './binlog/events/event.ts';
export * from './binlog/events/query.ts';
export * from './binlog/events/rows.ts';
export type { LogCursor, ReplayableStatement };

/** How one connection's transactions are logged. The two fields hold until they are set again. */
export interface BinlogSession extends Pick<BinlogCache, 'mark' | 'truncate'> {
  /** The GTID to log under; null for this server's next. */
  gtid: Gtid | null;
  /** Null for this server, now. */
  origin: Origin | null;
  logStatement(statement: ReplayableStatement): void;
  /** Makes the transaction take its GTID even if it changes nothing. */
  logEvenIfEmpty(): void;
}

export interface BinaryLog {
  /** Oldest first. */
  readonly files: readonly string[];
  /** Just after the last committed transaction. */
  readonly end: LogPosition;
  /** The live set: copy it to keep it. */
  readonly executed: GtidSet;
  /** Executed, but in no file. */
  readonly purged: GtidSet;
  readonly counters: Readonly<Record<'Binlog_cache_use' | 'Binlog_cache_disk_use', number>>;
  sessionOf(client: BinlogClient): BinlogSession;
  head(file: string): FileHead;
  sizeOf(file: string): number;
  /** Sees only committed transactions, and keeps its file from being purged until it is closed. */
  openCursor(start: LogPosition): LogCursor;
  /** Waits for the next commit group, or until `timer` ends. */
  growth(state: string, timer: Wait | null): Wait;
  purgeTo(file: string): void;
  /** Purges the files that were finished before a time, in seconds since 1970. */
  purgeBefore(seconds: number): void;
  /** Counts transactions as executed whose changes came another way, such as in a dump. */
  declarePurged(gtids: GtidSet): void;
  /** RESET MASTER: the next rotation, when no commit is in flight, drops every file and GTID. */
  resetAtNextRotation(): void;
}
