/** Checks a draft against every rule that concerns the table alone, and gives its definition. */

import { notForGeneratedColumns, wrongAutoIncrement } from '../../../core/errors/columns.ts';
import { invisiblePrimaryKey, nullablePrimaryKey } from '../../../core/errors/constraints.ts';
import { duplicateColumn } from '../../../core/errors/queries.ts';
import {
  identifierTooLong,
  primaryKeyRequired,
  tableNeedsColumn,
  tableNeedsVisibleColumn,
  tooManyColumns,
} from '../../../core/errors/schema.ts';
import { MICROSECONDS_PER_SECOND } from '../../../core/temporal/calendar.ts';
import { SYSTEM_COLLATION } from '../../../core/text/collations.ts';
import type { ColumnDefinition, TableDefinition } from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';
import { clusteredIndexOf } from '../../system/definitions/keys.ts';
import { isNullDefault } from './column.ts';
import type { TableDraft } from './draft.ts';
import { checkChildSide } from './foreign-keys.ts';
import { withIndexes } from './indexes.ts';
import { checkName, repeatedName, sameName } from './names.ts';
import { rowFormatOf } from './row-format.ts';
import { checkRowSize } from './sizes.ts';
import { verifyCheck, verifyColumnExpressions } from './stored-expressions.ts';

export const MAX_COLUMNS = 1017;

/** A primary key makes its columns NOT NULL. */
function columnsOf(draft: TableDraft): ColumnDefinition[] {
  const key = draft.indexes.find((index) => index.kind === 'primary')?.parts ?? [];
  return draft.columns.map(({ definition, declaredNull }) => {
    if (!key.some((part) => 'column' in part && sameName(part.column, definition.name))) return definition;
    if (declaredNull) throw nullablePrimaryKey();
    if (definition.generated?.stored === false)
      throw notForGeneratedColumns('Defining a virtual generated column as primary key');
    return { ...definition, nullable: false, default: isNullDefault(definition.default) ? null : definition.default };
  });
}

function checkColumns(columns: readonly ColumnDefinition[]): void {
  if (columns.length === 0) throw tableNeedsColumn();
  if (columns.length > MAX_COLUMNS) throw tooManyColumns();
  const repeated = repeatedName(columns.map((column) => column.name));
  if (repeated !== undefined) throw duplicateColumn(repeated);
  if (!columns.some((column) => column.visibility === 'visible')) throw tableNeedsVisibleColumn();
}

function checkKeys(table: TableDefinition, session: Session): void {
  const counted = table.columns.flatMap((column, position) => (column.autoIncrement ? [position] : []));
  const leadsIndex = (column: number): boolean => table.indexes.some((index) => index.parts[0].column === column);
  if (counted.length > 1 || !counted.every(leadsIndex)) throw wrongAutoIncrement();
  if (clusteredIndexOf(table)?.visible === false) throw invisiblePrimaryKey();
  if (session.variables.sql_require_primary_key && table.indexes[0]?.kind !== 'primary') throw primaryKeyRequired();
}

const byName = <T extends { readonly name: string }>(items: readonly T[]): T[] =>
  items.toSorted((left, right) => SYSTEM_COLLATION.compare(left.name, right.name));

export function finishTable(
  draft: TableDraft,
  session: Session,
  rowFormat = rowFormatOf(draft, session),
): TableDefinition {
  const bare: TableDefinition = {
    database: draft.database,
    name: draft.name,
    columns: columnsOf(draft),
    indexes: [],
    foreignKeys: [],
    checks: byName(draft.checks),
    collation: draft.collation.name,
    rowFormat,
    comment: draft.comment,
    options: [...draft.options],
    temporary: draft.temporary,
    created: Math.floor(session.statementTime / MICROSECONDS_PER_SECOND),
  };
  checkColumns(bare.columns);
  verifyColumnExpressions(bare, session);
  for (const check of bare.checks) {
    checkName(check.name, identifierTooLong);
    verifyCheck(check, bare, session);
  }
  const indexed = withIndexes(bare, draft.indexes, session);
  checkKeys(indexed, session);
  checkRowSize(indexed, session);
  return { ...indexed, foreignKeys: byName(draft.foreignKeys).map((key) => checkChildSide(key, indexed)) };
}
