import type { ColumnDefinition, TableDefinition } from '../../engine/schema.ts';
import type { ColumnDescription } from '../../protocol/column-definition.ts';
import { ColumnFlag } from '../../protocol/constants.ts';
import type { ResultColumn } from '../../sql/session/result.ts';

/** Adds the flags that follow from a column's place in its table. */
export function describeColumn(column: ResultColumn): ColumnDescription {
  const { name, type, nullable, database, tableAlias, originalTable, originalName, stored } = column;
  const tableFlags = stored
    ? keyFlags(stored.table, stored.column) | defaultFlags(stored.table.columns[stored.column])
    : 0;
  return { name, type, nullable, database, tableAlias, originalTable, originalName, tableFlags };
}

function keyFlags(table: TableDefinition, column: number): number {
  let flags = 0;
  for (const [position, { kind, parts }] of table.indexes.entries()) {
    if (!parts.some((part) => part.column === column)) continue;
    flags |= ColumnFlag.PART_KEY;
    const standsInForPrimary =
      position === 0 &&
      kind === 'unique' &&
      parts.every((part) => !table.columns[part.column].nullable && part.prefixLength === 0);
    if (kind === 'primary' || standsInForPrimary) flags |= ColumnFlag.PRIMARY_KEY;
    else if (kind === 'unique' && parts.length === 1) flags |= ColumnFlag.UNIQUE_KEY;
    else if (parts[0].column === column) flags |= ColumnFlag.MULTIPLE_KEY;
  }
  return flags;
}

function defaultFlags(column: ColumnDefinition): number {
  if (column.autoIncrement) return ColumnFlag.AUTO_INCREMENT;
  let flags = column.default === null && column.generated === null ? ColumnFlag.NO_DEFAULT_VALUE : 0;
  if (column.type.kind !== 'timestamp') return flags;
  if (column.onUpdateCurrentTimestamp) flags |= ColumnFlag.ON_UPDATE_NOW | ColumnFlag.TIMESTAMP;
  return column.default?.kind === 'current-timestamp' ? flags | ColumnFlag.TIMESTAMP : flags;
}
