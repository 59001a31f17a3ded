/** Queries: SELECT, VALUES and set operations, with the table references that DML shares. */
import type { ByteString } from '../../../core/value.ts';
import type { DataType } from './data-type.ts';
import type { ColumnReference, Expression, UserVariable, WindowSpecification } from './expression.ts';

export interface TableName {
  readonly database: string | null;
  readonly name: string;
}

/** `TABLE t` becomes `SELECT * FROM t`. */
export type Query = Select | SetOperation | Values | NestedQuery;

/** What any form of query may carry. */
export interface QueryClauses {
  readonly with: With | null;
  readonly orderBy: readonly OrderItem[];
  readonly limit: Limit | null;
}

export interface Select extends QueryClauses {
  readonly kind: 'select';
  readonly hints: readonly Hint[];
  readonly distinct: boolean;
  readonly straightJoin: boolean;
  readonly calcFoundRows: boolean;
  readonly resultSize: 'small' | 'big' | null;
  readonly bufferResult: boolean;
  readonly items: readonly SelectItem[];
  /** Null for no FROM, and for FROM DUAL. */
  readonly from: TableReference | null;
  readonly where: Expression | null;
  readonly groupBy: readonly Expression[];
  readonly rollup: boolean;
  readonly having: Expression | null;
  readonly windows: readonly NamedWindow[];
  readonly locking: readonly LockingClause[];
}

/** A run of one operator with one quantifier is flat, and applies from the left. */
export interface SetOperation extends QueryClauses {
  readonly kind: 'set-operation';
  readonly operator: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly operands: readonly Query[];
}

/** VALUES ROW(...), ... */
export interface Values extends QueryClauses {
  readonly kind: 'values';
  readonly rows: readonly (readonly Expression[])[];
}

/** Only where clauses outside parentheses cannot merge with those inside: `(SELECT ... LIMIT 5) ORDER BY a`. */
export interface NestedQuery extends QueryClauses {
  readonly kind: 'nested';
  readonly query: Query;
}

export interface With {
  readonly recursive: boolean;
  readonly tables: readonly CommonTable[];
}

export interface CommonTable {
  readonly name: string;
  readonly columns: readonly string[] | null;
  readonly query: Query;
}

export type SelectItem = SelectExpression | Star;

export interface SelectExpression {
  readonly kind: 'expression';
  readonly expression: Expression;
  readonly alias: string | null;
  /** The expression as written, decoded. */
  readonly text: string;
}

export interface Star {
  readonly kind: 'star';
  readonly table: TableName | null;
}

export interface OrderItem {
  readonly expression: Expression;
  readonly descending: boolean;
}

/** Each is an integer literal, a parameter, or a stored program's variable. */
export interface Limit {
  readonly count: Expression;
  readonly offset: Expression | null;
}

export interface NamedWindow {
  readonly name: string;
  readonly specification: WindowSpecification;
}

export interface LockingClause {
  readonly mode: 'shared' | 'exclusive';
  /** Empty for every table. */
  readonly tables: readonly TableName[];
  readonly whenLocked: 'wait' | 'nowait' | 'skip';
}

/**
 * One optimizer hint. `INDEX(@qb t a, b)` has the block `qb`, the table `t` and the arguments `a` and `b`.
 * SET_VAR's arguments are the name and the value; MAX_EXECUTION_TIME's and QB_NAME's are what the parentheses hold.
 * Text that is no hint arrives under the name `invalid`, with the text of warning 1064 as its argument.
 */
export interface Hint {
  /** Lower case. */
  readonly name: string;
  readonly block: string | null;
  readonly tables: readonly { readonly name: string; readonly block: string | null }[];
  readonly args: readonly string[];
}

export type TableReference = NamedTable | DerivedTable | JsonTable | Join;

export interface NamedTable {
  readonly kind: 'table';
  readonly table: TableName;
  readonly alias: string | null;
  readonly indexHints: readonly IndexHint[];
}

export interface IndexHint {
  readonly action: 'use' | 'force' | 'ignore';
  readonly scope: 'join' | 'order' | 'group' | null;
  readonly indexes: readonly string[];
}

export interface DerivedTable {
  readonly kind: 'derived';
  readonly query: Query;
  readonly alias: string;
  readonly columns: readonly string[] | null;
  readonly lateral: boolean;
}

/** A comma is an inner join with no condition. */
export interface Join {
  readonly kind: 'join';
  readonly type: 'inner' | 'straight' | 'left' | 'right';
  readonly natural: boolean;
  readonly left: TableReference;
  readonly right: TableReference;
  readonly on: Expression | null;
  readonly using: readonly string[] | null;
}

export interface JsonTable {
  readonly kind: 'json-table';
  readonly document: Expression;
  readonly path: string;
  readonly columns: readonly JsonTableColumn[];
  readonly alias: string;
}

export type JsonTableColumn =
  | { readonly kind: 'ordinality'; readonly name: string }
  | { readonly kind: 'exists'; readonly name: string; readonly type: DataType; readonly path: string }
  | {
      readonly kind: 'value';
      readonly name: string;
      readonly type: DataType;
      readonly path: string;
      readonly onEmpty: JsonFallback;
      readonly onError: JsonFallback;
    }
  | { readonly kind: 'nested'; readonly path: string; readonly columns: readonly JsonTableColumn[] };

export type JsonFallback =
  { readonly kind: 'null' | 'error' } | { readonly kind: 'default'; readonly value: Expression };

/** The FIELDS and LINES clauses of LOAD DATA and INTO OUTFILE. Null where the statement is silent. */
export interface FileFormat {
  readonly charset: string | null;
  readonly fieldsTerminatedBy: ByteString | null;
  readonly enclosedBy: ByteString | null;
  readonly optionallyEnclosed: boolean;
  readonly escapedBy: ByteString | null;
  readonly linesStartingBy: ByteString | null;
  readonly linesTerminatedBy: ByteString | null;
}

export type Into =
  /** A column reference here is a stored program's variable. */
  | { readonly kind: 'variables'; readonly targets: readonly (UserVariable | ColumnReference)[] }
  | { readonly kind: 'outfile'; readonly path: string; readonly format: FileFormat }
  | { readonly kind: 'dumpfile'; readonly path: string };

export interface QueryStatement {
  readonly kind: 'query';
  readonly query: Query;
  readonly into: Into | null;
}
