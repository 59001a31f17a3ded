/**
 * What the commit pipeline needs from the binlog. For each group of transactions it does:
 *
 *   prepare in the engine, sync redo ──> write(group) ──> sync() ──> publish() ──> commit in the engine
 *
 * The next group may be written while this one is being synced.
 */
import type { Row } from '../../core/value.ts';
import type { LoggedStatement } from '../dictionary.ts';
import type { TableDefinition } from '../schema.ts';
import type { Xid } from '../xa.ts';

export interface BinlogSettings {
  readonly server_id: number;
  readonly server_uuid: string;
  readonly max_binlog_size: number;
  readonly binlog_cache_size: number;
  readonly binlog_expire_logs_seconds: number;
  readonly log_bin_basename: string;
  readonly version: string;
}

export type RowImage = 'FULL' | 'MINIMAL' | 'NOBLOB';

/** A connection as the binlog sees it. */
export interface BinlogClient {
  readonly id: number;
  readonly variables: { readonly sql_log_bin: boolean; readonly binlog_row_image?: RowImage };
}

/** One version of a table. DDL replaces the object, so whatever is derived from it can be kept in a WeakMap. */
export interface LoggedTable {
  readonly id: number;
  readonly definition: TableDefinition;
}

/** The events of one connection's current transaction. Rows hold every column from slot 0, and are not kept. */
export interface BinlogCache {
  readonly isEmpty: boolean;
  /** A string may be an `EncodedText`. */
  insertRow(table: LoggedTable, row: Row): void;
  updateRow(table: LoggedTable, before: Row, after: Row): void;
  deleteRow(table: LoggedTable, row: Row): void;
  /** Makes this a DDL transaction. If rows were logged too (CREATE TABLE ... SELECT), the statement precedes them. */
  logSchemaChange(statement: LoggedStatement): void;
  /** Makes this a step of a user's XA transaction. A prepare carries the rows; the other two stand alone. */
  logXa(step: 'prepare' | 'commit' | 'rollback', name: Xid): void;
  endStatement(): void;
  /** The size so far, and a position to come back to. Every writing statement takes one, and INSERT IGNORE one for each row. */
  mark(): number;
  truncate(mark: number): void;
  /** Empties the cache, and removes its spill file. */
  clear(): void;
}

export interface BinlogEntry {
  readonly cache: BinlogCache;
  /** Unique over restarts. It goes in the XID event or, for DDL and XA, in the last query event's status. */
  readonly xid: number;
}

/** Events that have their place in a file, and are not in it yet. */
export interface StagedEvents {
  readonly file: string;
  readonly start: number;
  readonly bytes: Buffer;
}

export interface Binlog {
  /** The XIDs of the whole transactions in the last file, if the server stopped without closing it. */
  readonly recoveredXids: ReadonlySet<number>;
  /** Recovery is durable in the engine: only now may the binlog leave that file behind and start a new one. */
  start(): Promise<void>;
  newCache(client: BinlogClient): BinlogCache;
  /** Gives each entry a GTID, and writes all to the file before it returns. Returns a position for `publish`. */
  write(group: readonly BinlogEntry[]): number;
  /** `write` in two steps, for a group that fits in memory. Nothing else may be written between them. */
  stage(group: readonly BinlogEntry[]): StagedEvents;
  writeStaged(): number;
  /** Makes what was written before the call durable. */
  sync(): Promise<void>;
  /** The transactions up to this position are committed: they count as executed, and replicas may read them. */
  publish(position: number): void;
  /** Whether the file has reached max_binlog_size. */
  readonly isFull: boolean;
  /** Called with no group in flight, and with every commit so far durable in the engine. */
  rotate(): Promise<void>;
  close(): Promise<void>;
  /** The engine has stopped: lets go of the file, and leaves it marked for recovery. */
  abandon(): void;
}
