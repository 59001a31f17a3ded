import { SYSTEM_COLLATION } from '../../core/text/collations.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/value.ts';
import type { Table } from '../../engine/handler.ts';
import type { ColumnDefinition, TableDefinition } from '../../engine/schema.ts';
import type { Session } from '../session/session.ts';

export interface VirtualColumn {
  readonly name: string;
  readonly type: SqlType;
  readonly nullable: boolean;
}

/** A table that is computed when read, such as those of information_schema. */
export interface VirtualTable {
  readonly database: string;
  readonly name: string;
  readonly columns: readonly VirtualColumn[];
  /**
   * `wanted` holds, by column name, strings that the query requires the column to equal. It may be used to skip work:
   * the query still filters what comes out. A column that is not in `used` may be left NULL.
   */
  rows(session: Session, wanted: ReadonlyMap<string, string>, used?: ReadonlySet<number>): Iterable<readonly Value[]>;
  /** For one that TRUNCATE resets. */
  truncate?(session: Session): void;
  /** For one that takes INSERT, UPDATE and DELETE. */
  editable?(session: Session): Table;
}

/** A computed table, described as a stored one with no index would be. */
export function systemDefinition(
  database: string,
  name: string,
  columns: readonly ColumnDefinition[],
): TableDefinition {
  return {
    database,
    name,
    columns,
    indexes: [],
    foreignKeys: [],
    checks: [],
    collation: SYSTEM_COLLATION.name,
    rowFormat: 'DYNAMIC',
    comment: '',
    options: [],
    temporary: false,
    created: 0,
  };
}
