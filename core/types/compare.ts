/** Order and equality for two values of one type, neither of them null. ENUM and SET go by their numbers. */
import type { Decimal } from '../decimal/decimal.ts';
import { toInteger } from '../integer.ts';
import type { Json } from '../json/json.ts';
import { compareJson, jsonEqualityKey } from '../json/json-compare.ts';
import type { DateTime } from '../temporal/date-time.ts';
import type { Integer, Value } from '../value.ts';
import type { SqlType } from './sql-type.ts';
import { hasDate } from './types.ts';

export type Comparator = (left: Value, right: Value) => number;
export type EqualityKey = string | number | bigint;

const compareNumbers: Comparator = (left, right) => {
  if (left === right) return 0;
  return (left as Integer) < (right as Integer) ? -1 : 1;
};

export function comparator(type: SqlType): Comparator {
  const { kind, collation } = type;
  if (kind === 'string') return (left, right) => collation.compare(left as string, right as string);
  if (kind === 'decimal') return (left, right) => (left as Decimal).compare(right as Decimal);
  if (kind === 'json') return (left, right) => compareJson((left as Json).value, (right as Json).value);
  return hasDate(type) ? (left, right) => (left as DateTime).compare(right as DateTime) : compareNumbers;
}

function dateTimeKey(value: Value): EqualityKey {
  const { dateTimeNumber, microsecond } = value as DateTime;
  return microsecond === 0 ? dateTimeNumber : `${dateTimeNumber}.${microsecond}`;
}

/** Gives a key for a Map, the same exactly for values that are equal. */
export function equalityKey(type: SqlType): (value: Value) => EqualityKey {
  const { kind, collation, scale } = type;
  if (kind === 'string') return (value) => collation.equalityKey(value as string);
  if (kind === 'decimal') return (value) => toInteger((value as Decimal).round(scale).unscaled);
  if (kind === 'json') return (value) => jsonEqualityKey((value as Json).value);
  if (kind === 'date') return (value) => (value as DateTime).dateNumber;
  return hasDate(type) ? dateTimeKey : (value) => value as Integer;
}
