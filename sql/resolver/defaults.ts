import { SqlMode } from '../../core/sql-mode.ts';
import { TimeZone } from '../../core/temporal/time-zone.ts';
import { COERCIBILITY } from '../../core/text/coercibility.ts';
import { BINARY_COLLATION } from '../../core/text/collations.ts';
import { assigner, implicitDefault } from '../../core/types/assign.ts';
import type { ConversionContext } from '../../core/types/conversion-context.ts';
import { isTextual, varcharType } from '../../core/types/types.ts';
import type { Value } from '../../core/value.ts';
import type { ColumnDefinition } from '../../engine/schema.ts';
import { constant } from '../functions/constants.ts';
import type { Constant } from './expression.ts';

/** A stored default was checked when it was defined, and a TIMESTAMP's is in UTC. */
const AS_STORED: ConversionContext = {
  sqlMode: SqlMode.parse('ALLOW_INVALID_DATES'),
  timeZone: TimeZone.UTC,
  statementTime: 0,
  abortsOnWarning: false,
  rowNumber: 1,
  warn(): void {},
  note(): void {},
};

/** A column's literal default; for a column without one, NULL or its type's implicit default. */
export function defaultValue(column: ColumnDefinition): Value {
  const { type, default: stored } = column;
  if (stored?.kind !== 'literal') return column.nullable ? null : implicitDefault(type);
  if (stored.text === null) return null;
  const from = varcharType(stored.text.length, isTextual(type) ? type.collation : BINARY_COLLATION);
  return assigner(from, column, AS_STORED)(stored.text);
}

export const constantDefault = (column: ColumnDefinition): Constant => ({
  ...constant(defaultValue(column), column.type),
  coercibility: COERCIBILITY.implicit,
});
