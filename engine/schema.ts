/** What the dictionary keeps. The engine acts on types and indexes; the rest it stores for the SQL layer. */
import type { SqlType } from '../core/types/sql-type.ts';

export type ColumnDefault =
  /** `text` is the value as a string (a ByteString for binary types, UTC for a TIMESTAMP), or null for NULL. */
  | { readonly kind: 'literal'; readonly text: string | null }
  | { readonly kind: 'current-timestamp' }
  | { readonly kind: 'expression'; readonly sql: string };

export interface ColumnDefinition {
  readonly name: string;
  readonly type: SqlType;
  readonly nullable: boolean;
  /** Null when the column has no default, which a nullable column always has. */
  readonly default: ColumnDefault | null;
  readonly autoIncrement: boolean;
  readonly onUpdateCurrentTimestamp: boolean;
  /** The SQL layer computes the value, and the engine stores it whether STORED or VIRTUAL. */
  readonly generated: { readonly sql: string; readonly stored: boolean } | null;
  /** `hidden` columns back functional indexes, and no statement can name them. */
  readonly visibility: 'visible' | 'invisible' | 'hidden';
  readonly comment: string;
}

export interface KeyPart {
  /** Position in the table's columns. */
  readonly column: number;
  /** In characters; 0 for the whole value. */
  readonly prefixLength: number;
  readonly descending: boolean;
}

/** Which words a FULLTEXT index holds. They are fixed when it is made. */
export interface WordRules {
  /** In characters. */
  readonly shortest: number;
  readonly longest: number;
  readonly skipsStopWords: boolean;
}

export interface IndexDefinition {
  readonly name: string;
  readonly kind: 'primary' | 'unique' | 'plain' | 'fulltext';
  readonly parts: readonly KeyPart[];
  readonly visible: boolean;
  /** Made for a foreign key, and dropped when another index can serve it. */
  readonly implicit: boolean;
  readonly comment: string;
  readonly words?: WordRules;
}

export type ReferentialAction = 'NO ACTION' | 'RESTRICT' | 'CASCADE' | 'SET NULL' | 'SET DEFAULT';

export interface ForeignKeyDefinition {
  readonly name: string;
  readonly columns: readonly string[];
  readonly parentDatabase: string;
  readonly parentTable: string;
  readonly parentColumns: readonly string[];
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
}

export interface CheckDefinition {
  readonly name: string;
  readonly sql: string;
  readonly enforced: boolean;
}

export type RowFormat = 'DYNAMIC' | 'COMPACT' | 'REDUNDANT' | 'COMPRESSED';

export interface TableDefinition {
  readonly database: string;
  readonly name: string;
  readonly columns: readonly ColumnDefinition[];
  /** In MySQL's order: primary, unique without nullable parts, unique, plain, fulltext. */
  readonly indexes: readonly IndexDefinition[];
  readonly foreignKeys: readonly ForeignKeyDefinition[];
  readonly checks: readonly CheckDefinition[];
  readonly collation: string;
  readonly rowFormat: RowFormat;
  readonly comment: string;
  /** The other options as written, by upper-case name: ROW_FORMAT, KEY_BLOCK_SIZE, STATS_SAMPLE_PAGES, TABLESPACE... */
  readonly options: readonly (readonly [name: string, value: string])[];
  readonly temporary: boolean;
  /** Seconds since 1970. */
  readonly created: number;
}

export interface DatabaseDefinition {
  readonly name: string;
  readonly collation: string;
}

/** Anything else that must change atomically with DDL: a view, a routine, an account, a histogram. */
export interface DictionaryObject {
  readonly kind: string;
  /** Empty for an object of the whole server. */
  readonly database: string;
  readonly name: string;
  /** Plain data that survives JSON. */
  readonly body: unknown;
}
