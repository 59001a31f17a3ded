/** Statements that define databases, tables, indexes, views and tablespaces. */
import type { ReferentialAction } from '../../../engine/schema.ts';
import type { AccountName } from './account.ts';
import type { DataType } from './data-type.ts';
import type { Expression } from './expression.ts';
import type { OrderItem, Query, TableName } from './query.ts';

/** CREATE INDEX and DROP INDEX become `alter-table`. */
export type DdlStatement =
  | CreateDatabase
  | AlterDatabase
  | { readonly kind: 'drop-database'; readonly name: string; readonly ifExists: boolean }
  | CreateTable
  | CreateTableLike
  | AlterTable
  | DropTable
  | { readonly kind: 'rename-table'; readonly renames: readonly { readonly from: TableName; readonly to: TableName }[] }
  | { readonly kind: 'truncate-table'; readonly table: TableName }
  | CreateView
  | { readonly kind: 'drop-view'; readonly views: readonly TableName[]; readonly ifExists: boolean }
  | { readonly kind: 'create-hypothetical-index'; readonly table: TableName; readonly index: IndexSpecification }
  | { readonly kind: 'drop-hypothetical-index'; readonly table: TableName | null; readonly name: string }
  | TablespaceStatement;

export interface CreateDatabase {
  readonly kind: 'create-database';
  readonly name: string;
  readonly ifNotExists: boolean;
  readonly charset: string | null;
  readonly collation: string | null;
}

export interface AlterDatabase {
  readonly kind: 'alter-database';
  readonly name: string | null;
  readonly charset: string | null;
  readonly collation: string | null;
}

export type ColumnDefaultSpecification =
  /** A literal, perhaps inside a call of `negate`. */
  | { readonly kind: 'literal'; readonly value: Expression }
  | { readonly kind: 'current-timestamp'; readonly digits: number }
  /** `bare` is a call with no parentheses around it, as MariaDB writes one. */
  | { readonly kind: 'expression'; readonly value: Expression; readonly bare: boolean };

/** A column's own PRIMARY KEY, UNIQUE and CHECK arrive as separate elements, straight after it. */
export interface ColumnSpecification {
  readonly kind: 'column';
  readonly name: string;
  readonly type: DataType;
  /** Null when neither NULL nor NOT NULL is written. */
  readonly nullable: boolean | null;
  readonly default: ColumnDefaultSpecification | null;
  /** The digits of ON UPDATE CURRENT_TIMESTAMP. */
  readonly onUpdateDigits: number | null;
  readonly autoIncrement: boolean;
  readonly generated: { readonly expression: Expression; readonly stored: boolean } | null;
  readonly visible: boolean;
  readonly comment: string;
}

export type KeyPartSpecification =
  | {
      readonly kind: 'column';
      readonly name: string;
      readonly prefixLength: number | null;
      readonly descending: boolean;
    }
  | { readonly kind: 'expression'; readonly expression: Expression; readonly descending: boolean };

export interface IndexSpecification {
  readonly kind: 'index';
  readonly type: 'primary' | 'unique' | 'plain' | 'fulltext';
  /** The index's name, or else the constraint's. */
  readonly name: string | null;
  readonly parts: readonly KeyPartSpecification[];
  readonly algorithm: 'btree' | 'hash' | null;
  readonly visible: boolean;
  readonly comment: string;
}

export interface ForeignKeySpecification {
  readonly kind: 'foreign-key';
  readonly name: string | null;
  readonly indexName: string | null;
  readonly columns: readonly string[];
  readonly parent: TableName;
  readonly parentColumns: readonly string[];
  readonly onDelete: ReferentialAction | null;
  readonly onUpdate: ReferentialAction | null;
}

export interface CheckSpecification {
  readonly kind: 'check';
  readonly name: string | null;
  readonly expression: Expression;
  readonly enforced: boolean;
  /** The column in whose definition it stands. */
  readonly column: string | null;
}

export type TableElement = ColumnSpecification | IndexSpecification | ForeignKeySpecification | CheckSpecification;

/**
 * In the order written. Names are upper case: ENGINE, CHARSET, COLLATE, COMMENT, AUTO_INCREMENT, ROW_FORMAT and so on.
 * Values are text: CHARSET's and COLLATE's in lower case, ROW_FORMAT's in upper case, and the keyword as `DEFAULT`.
 */
export type TableOptions = readonly (readonly [name: string, value: string])[];

export interface CreateTable {
  readonly kind: 'create-table';
  readonly table: TableName;
  readonly temporary: boolean;
  readonly ifNotExists: boolean;
  readonly elements: readonly TableElement[];
  readonly options: TableOptions;
  readonly query: Query | null;
  readonly onDuplicate: 'error' | 'replace' | 'ignore';
}

export interface CreateTableLike {
  readonly kind: 'create-table-like';
  readonly table: TableName;
  readonly temporary: boolean;
  readonly ifNotExists: boolean;
  readonly source: TableName;
}

export type ColumnPosition = { readonly kind: 'first' } | { readonly kind: 'after'; readonly column: string };

export type AlterAction =
  | { readonly kind: 'add-column'; readonly column: ColumnSpecification; readonly position: ColumnPosition | null }
  /** CHANGE and MODIFY. */
  | {
      readonly kind: 'change-column';
      readonly name: string;
      readonly column: ColumnSpecification;
      readonly position: ColumnPosition | null;
    }
  | { readonly kind: 'add-index'; readonly index: IndexSpecification }
  | { readonly kind: 'add-foreign-key'; readonly foreignKey: ForeignKeySpecification }
  | { readonly kind: 'add-check'; readonly check: CheckSpecification }
  /** DROP PRIMARY KEY drops the index `PRIMARY`. */
  | {
      readonly kind: 'drop-column' | 'drop-index' | 'drop-foreign-key' | 'drop-check' | 'drop-constraint';
      readonly name: string;
    }
  | { readonly kind: 'rename-column' | 'rename-index'; readonly name: string; readonly newName: string }
  /** Null drops the default. */
  | { readonly kind: 'set-default'; readonly name: string; readonly default: ColumnDefaultSpecification | null }
  | { readonly kind: 'column-visibility' | 'index-visibility'; readonly name: string; readonly visible: boolean }
  | { readonly kind: 'enforce-check'; readonly name: string; readonly enforced: boolean }
  | { readonly kind: 'rename-table'; readonly to: TableName }
  /** A null character set is the database's. */
  | { readonly kind: 'convert-charset'; readonly charset: string | null; readonly collation: string | null }
  | { readonly kind: 'options'; readonly options: TableOptions }
  | { readonly kind: 'order-by'; readonly items: readonly OrderItem[] }
  | { readonly kind: 'force' | 'enable-keys' | 'disable-keys' | 'discard-tablespace' | 'import-tablespace' };

export interface AlterTable {
  readonly kind: 'alter-table';
  readonly table: TableName;
  readonly actions: readonly AlterAction[];
  readonly algorithm: 'default' | 'instant' | 'inplace' | 'copy';
  readonly lock: 'default' | 'none' | 'shared' | 'exclusive';
}

export interface DropTable {
  readonly kind: 'drop-table';
  readonly tables: readonly TableName[];
  readonly temporary: boolean;
  readonly ifExists: boolean;
}

/** CREATE VIEW, CREATE OR REPLACE VIEW and ALTER VIEW. */
export interface CreateView {
  readonly kind: 'create-view';
  readonly mode: 'create' | 'replace' | 'alter';
  readonly view: TableName;
  readonly columns: readonly string[] | null;
  readonly query: Query;
  readonly algorithm: 'undefined' | 'merge' | 'temptable';
  /** Null for the current user. */
  readonly definer: AccountName | null;
  readonly security: 'definer' | 'invoker' | null;
  readonly checkOption: 'none' | 'local' | 'cascaded';
}

export type TablespaceStatement =
  | { readonly kind: 'create-tablespace'; readonly name: string; readonly undo: boolean; readonly file: string | null }
  | { readonly kind: 'drop-tablespace'; readonly name: string; readonly undo: boolean }
  | { readonly kind: 'rename-tablespace'; readonly name: string; readonly newName: string }
  | { readonly kind: 'alter-undo-tablespace'; readonly name: string; readonly active: boolean };
