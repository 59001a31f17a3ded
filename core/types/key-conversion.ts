/** Turns the value that a column is compared with into a key of the column's own type, with no warnings. */
import { Decimal } from '../decimal/decimal.ts';
import { DateTime, MAX_TIMESTAMP_SECONDS } from '../temporal/date-time.ts';
import { truncateTime } from '../temporal/time.ts';
import { leftCharacters, trimTrailingSpaces } from '../text/characters.ts';
import { BINARY } from '../text/charsets.ts';
import type { Integer, Value } from '../value.ts';
import { assigner } from './assign.ts';
import { FLOAT_MAX, MAX_YEAR, MIN_YEAR } from './assign-number.ts';
import { type ConversionContext, quietly } from './conversion-context.ts';
import { type Converter, decimalConverter, doubleConverter, textConverter, timeConverter } from './convert.ts';
import { holdsInteger, yearConverter } from './convert-number.ts';
import { comparedDateTime } from './convert-temporal.ts';
import { FLOATING_SCALE, type SqlType, type TypeKind } from './sql-type.ts';
import { bitType, DOUBLE, integerRange, isBlob, isNumeric, isTextual } from './types.ts';

/**
 * Where the given value lies, seen from the key. No value of the type lies between the two, so that for example
 * `column < value` is `column <= key` when the value is `above`. `none`: the value has no place in the type's order.
 */
export type Fit = 'exact' | 'below' | 'above' | 'none';

export interface Key {
  /** Null when the fit is `none`. */
  readonly value: Value;
  readonly fit: Fit;
}

type KeyConverterFactory = (from: SqlType, to: SqlType, context: ConversionContext) => Converter<Key>;

const NO_KEY: Key = { value: null, fit: 'none' };

function keyOf(value: Value, order: number): Key {
  if (order === 0) return { value, fit: 'exact' };
  return { value, fit: order < 0 ? 'below' : 'above' };
}

const integerKeys: KeyConverterFactory = (from, to, context) => {
  const { min, max } = integerRange(to);
  const safeMin = Number(min);
  const safeMax = Number(max);
  const place = (whole: Integer, order: number): Key => {
    if (typeof whole === 'number' ? whole < safeMin : whole < min) return keyOf(min, -1);
    return (typeof whole === 'number' ? whole > safeMax : whole > max) ? keyOf(max, 1) : keyOf(whole, order);
  };
  if (holdsInteger(from) && !isTextual(from)) return (value) => place(value as Integer, 0);
  const toDecimal = decimalConverter(from, context);
  return (value) => {
    const exact = toDecimal(value);
    const whole = exact.round(0);
    return place(whole.toInteger(), exact.compare(whole));
  };
};

const yearKeys: KeyConverterFactory = (from, _to, context) => {
  const toYear = yearConverter(from, context);
  return (value) => {
    const year = toYear(value);
    const key = year < MIN_YEAR ? 0 : Math.min(year, MAX_YEAR);
    return keyOf(key, year - key);
  };
};

const decimalKeys: KeyConverterFactory = (from, to, context) => {
  const toDecimal = decimalConverter(from, context);
  const max = Decimal.largest(to.length, to.scale);
  return (value) => {
    const exact = toDecimal(value);
    let key = exact.round(to.scale);
    if (key.abs().compare(max) > 0) key = key.sign < 0 ? max.negate() : max;
    return keyOf(key, exact.compare(key));
  };
};

const doubleKeys: KeyConverterFactory = (from, to, context) => {
  const toDouble = doubleConverter(from, context);
  // Numbers that both have a scale, as a FLOAT(5,2) and the literal 1.1 do, are equal within half their last digit.
  const scale = isNumeric(from) ? Math.max(from.scale, to.scale) : FLOATING_SCALE;
  const asStored = scale < FLOATING_SCALE ? assigner(DOUBLE, { name: '', type: to }, context) : null;
  return (value) => {
    const exact = toDouble(value);
    if (asStored !== null) {
      const stored = asStored(exact) as number;
      return keyOf(stored, Math.abs(exact - stored) < 0.5 / 10 ** scale ? 0 : exact - stored);
    }
    const key = to.name === 'float' ? Math.fround(Math.max(-FLOAT_MAX, Math.min(FLOAT_MAX, exact))) : exact;
    return keyOf(key, exact - key);
  };
};

const stringKeys: KeyConverterFactory = (from, to, context) => {
  // Many strings equal one number, and they lie far apart.
  if (!isTextual(from)) return () => NO_KEY;
  const { collation } = to;
  const isBytes = collation.charset === BINARY;
  const toText = textConverter(from, context, isBytes || from.collation.charset === BINARY ? collation : undefined);
  return (value) => {
    const text = toText(value);
    if (collation.charset.firstInvalid(text) >= 0) return NO_KEY;
    let key = isBlob(to) ? text : leftCharacters(text, to.length);
    if (to.name === 'char') key = isBytes ? key.padEnd(to.length, '\0') : trimTrailingSpaces(key);
    return keyOf(key, key === text ? 0 : collation.compare(text, key));
  };
};

/** A string finds its member, but the index is not in the strings' order: such a key serves equality alone. */
const memberKeys: KeyConverterFactory = (from, to, context) => {
  if (!isTextual(from)) {
    const bits = to.kind === 'set' ? to.members.length : 32 - Math.clz32(to.members.length);
    return integerKeys(from, bitType(bits), context);
  }
  const assign = assigner(from, { name: '', type: to }, context);
  const givenText = textConverter(from, context, to.collation);
  const keyText = textConverter(to, context);
  return (value) => {
    const key = assign(value);
    return to.collation.compare(givenText(value), keyText(key)) === 0 ? keyOf(key, 0) : NO_KEY;
  };
};

/** Here and below, what is no date or time is the zero value, as it is in a comparison. */
const dateKeys: KeyConverterFactory = (from, to, context) => {
  const toDateTime = comparedDateTime(from, context);
  return (value) => {
    const exact = toDateTime(value);
    const key = to.kind === 'date' ? exact.date() : exact.truncate(to.scale);
    return keyOf(key, exact.compare(key));
  };
};

/** A zero month or day lies just before the first one, and a day past its month's end just before the next month. */
function nextRealDay(date: DateTime): DateTime {
  if (date.hasZeroPart()) return new DateTime(date.year, date.month || 1, 1);
  return date.isInvalid() ? new DateTime(date.year, date.month + 1, 1) : date;
}

const timestampKeys: KeyConverterFactory = (from, to, context) => {
  const toDateTime = comparedDateTime(from, context);
  const last = DateTime.fromEpochSeconds(MAX_TIMESTAMP_SECONDS, 999_999).truncate(to.scale);
  return (value) => {
    const local = toDateTime(value);
    if (local.isZero()) return keyOf(DateTime.ZERO, local.timeOfDay);
    const real = nextRealDay(local);
    const utc = from.kind === 'timestamp' ? (value as DateTime) : context.timeZone.toUtc(real);
    if (utc.epochSeconds < 1) return keyOf(DateTime.ZERO, 1);
    const key = utc.compare(last) > 0 ? last : utc.truncate(to.scale);
    return keyOf(key, utc.compare(key) || (real === local ? 0 : -1));
  };
};

const timeKeys: KeyConverterFactory = (from, to, context) => {
  const toTime = timeConverter(from, context);
  return (value) => {
    const exact = toTime(value) ?? 0;
    const key = truncateTime(exact, to.scale);
    return keyOf(key, exact - key);
  };
};

const KEY_CONVERTERS: Record<TypeKind, KeyConverterFactory> = {
  null: () => () => NO_KEY,
  json: () => () => NO_KEY,
  integer: integerKeys,
  bit: integerKeys,
  year: yearKeys,
  decimal: decimalKeys,
  double: doubleKeys,
  string: stringKeys,
  enum: memberKeys,
  set: memberKeys,
  date: dateKeys,
  datetime: dateKeys,
  timestamp: timestampKeys,
  time: timeKeys,
};

export function keyConverter(from: SqlType, to: SqlType, context: ConversionContext): Converter<Key> {
  return KEY_CONVERTERS[to.kind](from, to, quietly(context));
}
