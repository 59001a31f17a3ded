/** Statements that change rows. */
import type { ByteString } from '../../../core/value.ts';
import type { ColumnReference, Expression, UserVariable } from './expression.ts';
import type {
  FileFormat,
  Hint,
  Limit,
  OrderItem,
  Query,
  QueryStatement,
  TableName,
  TableReference,
  With,
} from './query.ts';

export type DmlStatement = QueryStatement | Insert | Update | Delete | LoadData | Do;

export interface Assignment {
  readonly column: ColumnReference;
  readonly value: Expression;
}

/** In a long statement, a safe integer or the bytes of a string stand for themselves. */
export type BareValue = number | ByteString;
export type InsertedValue = Expression | BareValue;

/** INSERT and REPLACE. The SET form becomes a column list and one row. */
export interface Insert {
  readonly kind: 'insert';
  readonly hints: readonly Hint[];
  readonly replace: boolean;
  readonly ignore: boolean;
  readonly table: TableName;
  /** Null when there is no list, or an empty one. */
  readonly columns: readonly ColumnReference[] | null;
  readonly source:
    | {
        readonly kind: 'rows';
        readonly rows: readonly (readonly InsertedValue[])[];
        /** Set where it is known that no string needs decoding. */
        readonly isAscii?: boolean;
      }
    | { readonly kind: 'query'; readonly query: Query };
  readonly rowAlias: { readonly name: string; readonly columns: readonly string[] | null } | null;
  /** Empty without ON DUPLICATE KEY UPDATE. */
  readonly onDuplicate: readonly Assignment[];
}

export interface Update {
  readonly kind: 'update';
  readonly with: With | null;
  readonly hints: readonly Hint[];
  readonly ignore: boolean;
  readonly from: TableReference;
  readonly assignments: readonly Assignment[];
  readonly where: Expression | null;
  readonly orderBy: readonly OrderItem[];
  readonly limit: Limit | null;
}

export interface Delete {
  readonly kind: 'delete';
  readonly with: With | null;
  readonly hints: readonly Hint[];
  readonly ignore: boolean;
  /** The tables or aliases to delete from; null in the single-table form. */
  readonly targets: readonly TableName[] | null;
  readonly from: TableReference;
  readonly where: Expression | null;
  readonly orderBy: readonly OrderItem[];
  readonly limit: Limit | null;
}

export interface LoadData {
  readonly kind: 'load-data';
  readonly local: boolean;
  readonly path: string;
  readonly onDuplicate: 'error' | 'replace' | 'ignore';
  readonly table: TableName;
  readonly format: FileFormat;
  readonly ignoreLines: number;
  readonly targets: readonly (ColumnReference | UserVariable)[] | null;
  readonly assignments: readonly Assignment[];
}

export interface Do {
  readonly kind: 'do';
  readonly expressions: readonly Expression[];
}
