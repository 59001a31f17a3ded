/** The dictionary's face: look-ups from memory, and changes that are atomic under a crash. */
import type { Task } from '../core/fiber.ts';
import type { Integer, Row } from '../core/value.ts';
import type { Index, Table } from './handler.ts';
import type { DatabaseDefinition, DictionaryObject, TableDefinition } from './schema.ts';

/** A file that many tables can share. */
export interface GeneralTablespace {
  readonly id: number;
  readonly name: string;
  readonly path: string;
}

/** Shows what is committed. Names match exactly, and lists are sorted by name. */
export interface Dictionary {
  /** Grows with every schema change and every change of statistics. A cached plan is good while it stands still. */
  readonly version: number;
  database(name: string): DatabaseDefinition | undefined;
  databases(): DatabaseDefinition[];
  table(database: string, name: string): Table | undefined;
  tables(database: string): Table[];
  tablespace(name: string): GeneralTablespace | undefined;
  object(kind: string, database: string, name: string): DictionaryObject | undefined;
  /** Of one database, or of all. */
  objects(kind: string, database?: string): DictionaryObject[];
  /** The tables that have a foreign key to this name, whether or not such a table exists. */
  childTables(database: string, name: string): readonly Table[];
}

/** A statement as the binlog records it, with the session state that a replica needs to run it. */
export interface LoggedStatement {
  readonly sql: string;
  /** The current database, or empty. */
  readonly database: string;
  /** Comma-separated, as `@@sql_mode` shows it. */
  readonly sqlMode: string;
  readonly timeZone: string;
  readonly connectionCollationId: number;
  readonly serverCollationId: number;
  /** `default_collation_for_utf8mb4`. */
  readonly utf8mb4CollationId?: number;
  readonly foreignKeyChecks: boolean;
  /** CURRENT_USER, which is the definer of what the statement creates. */
  readonly invoker?: { readonly user: string; readonly host: string };
}

/** Thrown when a new unique index meets two rows with one key. The SQL layer words the error. */
export class DuplicateKeyInBuild extends Error {
  readonly index: Index;
  /** Holds the index's columns at their positions in the table. */
  readonly row: Row;

  constructor(index: Index, row: Row) {
    super(`Duplicate entry for key '${index.name}'`);
    this.index = index;
    this.row = row;
  }
}

/**
 * Any number of changes that take effect together at `commit`, in the order given, or not at all. Until then nobody
 * sees them, not even through `Dictionary`. The caller validates names and definitions, holds exclusive metadata locks
 * on what it changes, and calls `rollback` after any error.
 *
 *   TRUNCATE          dropTable(old), createTable(old.definition)
 *   RENAME            alterTable(old, { ...old.definition, database, name })
 *   ALTER by copying  copy = createTable(definition), copy.insert(transaction, row) for each row, dropTable(old)
 */
export interface SchemaChange {
  /** Creates a database, or changes its definition. */
  putDatabase(definition: DatabaseDefinition): void;
  /** Drops its tables and objects too. */
  dropDatabase(name: string): void;
  /** The table takes rows at once, through the change's transaction. They reach the binlog only with `logRows`. */
  createTable(definition: TableDefinition, options?: { autoIncrement?: Integer; logRows?: boolean }): Task<Table>;
  dropTable(table: Table): void;
  /** Whether the rows can stay as they are: the same columns, stored in the same way, under the same clustered key. */
  canAlterInPlace(table: Table, definition: TableDefinition): boolean;
  /**
   * Gives a table a new definition, name or database without copying its rows. Indexes are matched by their parts and
   * uniqueness, so one that is renamed is kept; new ones are built. The result may be altered again in this change.
   */
  alterTable(table: Table, definition: TableDefinition): Task<Table>;
  /** No lower than the largest value in the column, plus one. */
  setAutoIncrement(table: Table, next: Integer): void;
  /** Leaves the table with no file and no rows. It must have a file of its own. */
  discardTablespace(table: Table): void;
  /** Gives a table that has no file the one that was put in its place, which MySQL 5.7 may have written. */
  importTablespace(table: Table): Task<void>;
  /** With no path, the file gets a name of the engine's choosing. */
  createTablespace(name: string, path: string | null): void;
  /** The caller alters the TABLESPACE option of its tables. */
  renameTablespace(name: string, newName: string): void;
  /** Fails unless it is empty. */
  dropTablespace(name: string): void;
  putObject(object: DictionaryObject): void;
  removeObject(kind: string, database: string, name: string): void;
  /** Commits the transaction too. A null statement leaves no trace in the binlog. */
  commit(statement: LoggedStatement | null): Task<void>;
  /** Rolls the transaction back too. */
  rollback(): Task<void>;
}
