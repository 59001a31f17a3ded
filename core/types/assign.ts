/**
 * Storing a value into a column: it is converted, rounded, and clamped or cut to fit. Each loss is reported to the
 * context, which throws in a strict statement. NULL is the caller's business.
 */
import { Decimal } from '../decimal/decimal.ts';
import { Json } from '../json/json.ts';
import { DateTime } from '../temporal/date-time.ts';
import type { Value } from '../value.ts';
import { bitAssigner, decimalAssigner, doubleAssigner, integerAssigner, yearAssigner } from './assign-number.ts';
import { dateAssigner, dateTimeAssigner, timeAssigner, timestampAssigner } from './assign-temporal.ts';
import { enumAssigner, jsonAssigner, setAssigner, stringAssigner } from './assign-text.ts';
import { ColumnFaults } from './column-faults.ts';
import type { ConversionContext } from './conversion-context.ts';
import type { Converter } from './convert-text.ts';
import type { SqlType, TypeKind } from './sql-type.ts';
import { hasDate, isBinaryString } from './types.ts';

export interface AssignedColumn {
  readonly name: string;
  readonly type: SqlType;
}

const ASSIGNERS: Record<TypeKind, (from: SqlType, to: SqlType, faults: ColumnFaults) => Converter<Value>> = {
  null: stringAssigner,
  integer: integerAssigner,
  decimal: decimalAssigner,
  double: doubleAssigner,
  bit: bitAssigner,
  string: stringAssigner,
  enum: enumAssigner,
  set: setAssigner,
  year: yearAssigner,
  date: dateAssigner,
  datetime: dateTimeAssigner,
  timestamp: timestampAssigner,
  time: timeAssigner,
  json: jsonAssigner,
};

/** The result is exactly what a read of the column would give back. */
export function assigner(from: SqlType, column: AssignedColumn, context: ConversionContext): Converter<Value> {
  return ASSIGNERS[column.type.kind](from, column.type, new ColumnFaults(column.name, context));
}

/** What a NOT NULL column gets when it is given nothing and has no default. */
export function implicitDefault(type: SqlType): Value {
  if (hasDate(type)) return DateTime.ZERO;
  if (type.kind === 'decimal') return new Decimal(0n, type.scale);
  if (type.kind === 'json') return new Json(null);
  if (type.kind === 'string' || type.kind === 'null')
    return type.name === 'char' && isBinaryString(type) ? '\0'.repeat(type.length) : '';
  return type.kind === 'enum' ? 1 : 0;
}
