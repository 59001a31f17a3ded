/** The engine as the server and the SQL layer hold it. `openEngine`, in open.ts, makes one. */
import type { Task } from '../core/fiber.ts';
import type { Integer } from '../core/value.ts';
import type { Activity } from './activity.ts';
import type { BinaryLog } from './binary-log.ts';
import type { Dictionary, SchemaChange } from './dictionary.ts';
import type { Client, Table, Transaction } from './handler.ts';
import type { MetadataLocks } from './metadata-locks.ts';
import type { TableDefinition } from './schema.ts';
import type { StorageAdmin } from './storage-admin.ts';
import type { PreparedTransactions } from './xa.ts';

/** The part of pino that the engine uses. */
export interface Logger {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

export interface IndexStatistics {
  readonly pages: number;
  readonly leafPages: number;
  /** The distinct values of the first 1, 2, ... of the index's parts. */
  readonly distinct: readonly number[];
  /** The leaf pages that were read to find them. */
  readonly sampledPages: number;
}

/** What mysql.innodb_table_stats and innodb_index_stats show of a table. */
export interface StoredStatistics {
  readonly rows: number;
  readonly clusteredPages: number;
  readonly secondaryPages: number;
  /** In the order of `Table.indexes`. */
  readonly indexes: readonly IndexStatistics[];
  /** Seconds since 1970. */
  readonly updated: number;
}

/** For histograms. */
export interface EngineObserver {
  lockWaitEnded(milliseconds: number): void;
  groupCommitted(size: number): void;
}

export interface Engine {
  readonly dictionary: Dictionary;
  readonly metadataLocks: MetadataLocks;
  readonly activity: Activity;
  readonly storage: StorageAdmin;
  readonly prepared: PreparedTransactions;
  /** Null when log_bin is off. */
  readonly binlog: BinaryLog | null;
  /** One for each connection. Roll it back when the connection ends; it needs no other closing. */
  newTransaction(client: Client): Transaction;
  /** The change belongs to `transaction`, which must have written nothing yet. */
  changeSchema(transaction: Transaction): SchemaChange;

  /** In no dictionary: the session keeps it. It is transactional, but has no locks, redo or binlog events. */
  createTemporaryTable(definition: TableDefinition, autoIncrement?: Integer): Table;
  dropTemporaryTable(table: Table): void;

  /** Verifies every tree, and every index against the rows. Returns the faults found. */
  checkTable(transaction: Transaction, table: Table): Task<string[]>;
  /** Samples the indexes, and stores the result. */
  analyzeTable(client: Client, table: Table): Task<void>;
  statisticsOf(table: Table): StoredStatistics;
  /** Stores figures that the user supplied, which hold until the next refresh. */
  replaceStatistics(table: Table, statistics: StoredStatistics): void;

  /** The engine's part of SHOW GLOBAL STATUS, under MySQL's names: `Innodb_rows_read` and so on. */
  status(): Record<string, number>;
  observe(observer: EngineObserver): void;
  rotateBinlog(): Task<void>;
  /** Writes every change to its file, and calls back before there is another: the moment to copy the disk. */
  checkpoint<T>(whileStill: () => T): Promise<T>;
  /** Holds purge back until the returned function is called, so that a table nobody writes stays as it is on disk. */
  pausePurge(): () => void;
  /** Call it once no connection is left. */
  close(): Promise<void>;
}
