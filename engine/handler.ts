/** The engine's face to queries: transactions, cursors, row changes and estimates. It never shows a page. */

import type { Fiber, Step, Task } from '../core/fiber.ts';
import type { Integer, Row, Value } from '../core/value.ts';
import type { RehearsedLock } from './activity.ts';
import type { RowImage } from './binlog/contract.ts';
import type { FulltextIndex } from './fulltext.ts';
import type { IndexDefinition, KeyPart, TableDefinition } from './schema.ts';

export type IsolationLevel = 'READ-UNCOMMITTED' | 'READ-COMMITTED' | 'REPEATABLE-READ' | 'SERIALIZABLE';

/** The session variables that the engine obeys. It reads them when it needs them. */
export interface ClientSettings {
  readonly innodb_lock_wait_timeout: number;
  readonly lock_wait_timeout: number;
  readonly sql_log_bin: boolean;
  readonly binlog_row_image?: RowImage;
  readonly auto_increment_increment: number;
  readonly auto_increment_offset: number;
  readonly innodb_snapshot_isolation: boolean;
}

/** A connection as the engine sees it. */
export interface Client {
  readonly id: number;
  readonly fiber: Fiber;
  readonly variables: ClientSettings;
  /** The running statement, for the report of a deadlock. */
  describeStatement?(): string | null;
}

export interface Savepoint {
  readonly undoNumber: number;
  readonly binlogMark: number;
}

/**
 * One per connection, used again for each of its transactions. It starts at its first read or write.
 * After a deadlock (error 1213) the caller must roll all of it back; after any other error, the statement.
 */
export interface Transaction {
  readonly client: Client;
  readonly active: boolean;
  readonly hasWritten: boolean;
  /** Whether it has written to a table that is not temporary. */
  readonly hasLastingChanges: boolean;
  /** Running totals over all its transactions, for the slow log. */
  readonly rowsRead: number;
  readonly lockWaitMs: number;
  /** Set it while the transaction is not active. */
  isolation: IsolationLevel;
  /** The engine's own S or X lock on a table, to the end of the transaction. */
  lockWholeTable(table: Table, mode: 'shared' | 'exclusive'): Task<void>;
  /** Takes the read view now: WITH CONSISTENT SNAPSHOT. */
  takeSnapshot(): void;
  savepoint(): Savepoint;
  rollbackTo(savepoint: Savepoint): Task<void>;
  /** Ends the statement's row events, READ COMMITTED's view and the AUTO-INC lock. */
  endStatement(): void;
  /** Commits a transaction that wrote nothing, which never waits. */
  commitReadOnly(): void;
  commit(): Task<void>;
  rollback(): Task<void>;
  /** Runs `statement` with no change made and no lock taken or waited for, and returns the locks that it asked for. */
  rehearse(statement: Task<unknown>): Task<RehearsedLock[]>;
}

export interface Index {
  /** Null for the hidden row id's index. */
  readonly definition: IndexDefinition | null;
  readonly name: string;
  readonly clustered: boolean;
  readonly unique: boolean;
  /** The declared parts, then those of the clustered key that they lack. Records are in this order. */
  readonly parts: readonly KeyPart[];
  readonly declaredPartCount: number;
}

/**
 * An interval in the index's own order, where NULL is the lowest value and a descending part runs from high to low.
 * A bound gives values for the first parts, each of its column's type; an empty bound is no bound.
 */
export interface KeyRange {
  low: readonly Value[];
  lowInclusive: boolean;
  high: readonly Value[];
  highInclusive: boolean;
}

export const EVERY_KEY: Readonly<KeyRange> = { low: [], lowInclusive: true, high: [], highInclusive: true };

export interface ReadLock {
  readonly mode: 'shared' | 'exclusive';
  readonly whenLocked: 'wait' | 'nowait' | 'skip';
}

export interface CursorOptions {
  readonly index: Index;
  /** Column `c` lands in `row[firstSlot + c]`. A table's hidden row id counts as the column after its last. */
  readonly row: Row;
  readonly firstSlot: number;
  /** Only these are decoded. If the index holds them all, the clustered record is not visited. */
  readonly columns: readonly number[];
  /** Whether a string may land as an `EncodedText`, which is good until the fiber waits or any cursor moves. */
  readonly leavesTextEncoded?: boolean;
  /** Null for a consistent read. Under SERIALIZABLE, the caller asks for shared locks outside autocommit. */
  readonly lock: ReadLock | null;
  readonly backward: boolean;
  /** Index condition pushdown: runs with the index's columns in the row, before the clustered record is read. */
  readonly indexCondition?: () => boolean;
  /** An UPDATE's condition, for semi-consistent reads: runs with a locked row's last committed version in the row. */
  readonly wouldMatch?: () => boolean;
  /** A hint: each row's `column` will be sought in `index`, whose whole key is a column of the same type. */
  readonly leadsTo?: { readonly column: number; readonly index: Index };
  /** A foreign key's check: a match is locked without its gap, and a miss locks the gap where the key would be. */
  readonly checksConstraint?: boolean;
}

/** Holds no page between calls, so it needs no closing, and a cached plan uses it again and again. */
export interface Cursor {
  /** Starts over on the records whose first parts equal `key`. */
  seekKey(key: readonly Value[]): void;
  seekRange(range: KeyRange): void;
  /** WAIT means a lock wait or the end of the time slice, parked on the client's fiber. */
  next(): Step;
  /** The last row failed the WHERE clause: READ COMMITTED gives its lock back. */
  releaseRow(): void;
}

export interface TableStatistics {
  /** Grows whenever the table is sampled anew. */
  readonly version: number;
  readonly rows: number;
  readonly clusteredPages: number;
  readonly secondaryPages: number;
}

/** How a write locks the record that it collides with: REPLACE and ON DUPLICATE KEY UPDATE go on to change it. */
export type DuplicateLock = 'shared' | 'exclusive';

/**
 * One version of a table: DDL replaces the object. Rows given to it hold every column from slot 0, then the hidden row
 * id. Values are already of their column's type. It keeps no reference to them.
 */
export interface Table {
  readonly id: number;
  readonly definition: TableDefinition;
  /** The clustered index first, then the others in the definition's order. */
  readonly indexes: readonly Index[];
  /** The FULLTEXT ones among them, on which no cursor can be opened. */
  readonly fulltext: readonly FulltextIndex[];
  readonly hasRowId: boolean;
  openCursor(transaction: Transaction, options: CursorOptions): Cursor;

  /**
   * Returns the unique index that the row collides in, having undone this row; or null. It fills in the hidden row id,
   * and moves AUTO_INCREMENT past the row's value.
   */
  insert(transaction: Transaction, row: Row, onDuplicate: DuplicateLock): Task<Index | null>;
  /** The same with no generator, which a bulk load would feel. Null once the row is in; otherwise, run the rest at once. */
  startInsert(transaction: Transaction, row: Row, onDuplicate: DuplicateLock): Task<Index | null> | null;
  /** `before` was read under an exclusive lock. Returns as `insert` does. */
  update(transaction: Transaction, before: Row, after: Row, onDuplicate: DuplicateLock): Task<Index | null>;
  delete(transaction: Transaction, row: Row): Task<void>;

  /** The next value that AUTO_INCREMENT would give. It never goes back, even over a crash. */
  readonly nextAutoIncrement: Integer;
  /** Reserves `count` values on the client's increment and offset, and returns the first. `bulk`: more may follow. */
  reserveAutoIncrement(transaction: Transaction, count: number, bulk: boolean): Task<Integer>;

  readonly statistics: TableStatistics;
  recordsInRange(index: Index, range: KeyRange): number;
  /** The average number of records that share a value of the first `partCount` parts. */
  recPerKey(index: Index, partCount: number): number;
}
