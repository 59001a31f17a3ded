/** Storing into numeric columns. */
import { Decimal } from '../decimal/decimal.ts';
import { asUnsigned, integerFromBytes, wholeToInteger } from '../integer.ts';
import { expandTwoDigitYear } from '../temporal/calendar.ts';
import { BINARY_COLLATION } from '../text/collations.ts';
import type { Integer } from '../value.ts';
import type { ColumnFaults } from './column-faults.ts';
import { quietly } from './conversion-context.ts';
import { decimalConverter, doubleConverter, integerConverter } from './convert-number.ts';
import { dateTimeConverter } from './convert-temporal.ts';
import { type Converter, textConverter } from './convert-text.ts';
import { roundHalfEven } from './double-text.ts';
import { readDecimal, readDouble } from './number-text.ts';
import { FLOATING_SCALE, type SqlType } from './sql-type.ts';
import { integerRange, isTemporal } from './types.ts';

export const MIN_YEAR = 1901;
export const MAX_YEAR = 2155;
export const FLOAT_MAX = 3.4028234663852886e38;

const SHORT_INTEGER = /^-?\d{1,15}$/;

/** Rounds to a whole number of any size. `isRefused` says that a range fault will follow, which hides a lesser one. */
function wholeNumberReader(
  from: SqlType,
  faults: ColumnFaults,
  isRefused: (value: Integer) => boolean,
): Converter<Integer> {
  if (from.kind === 'double') return (value) => wholeToInteger(roundHalfEven(value as number));
  if (from.kind === 'decimal') return (value) => (value as Decimal).toInteger();
  if (from.kind !== 'string') return integerConverter(from, faults.context);
  return (text) => {
    if (SHORT_INTEGER.test(text as string)) return Number(text) + 0;
    const { value, reading } = readDecimal(text as string);
    const whole = value.toInteger();
    if (reading === 'empty' || reading === 'none') faults.incorrect('integer', text as string);
    else if (reading === 'partial' && !isRefused(whole)) faults.truncated();
    return whole;
  };
}

export function integerAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<Integer> {
  const { min, max } = integerRange(to);
  // Comparing a number with a bigint is slow, and a safe integer is within any bigint limit.
  const safeMin = Number(min);
  const safeMax = Number(max);
  const isRefused = (value: Integer): boolean =>
    typeof value === 'number' ? value < safeMin || value > safeMax : value < min || value > max;
  const read = wholeNumberReader(from, faults, isRefused);
  const refusesNegativeFraction = to.unsigned && from.kind === 'decimal';
  return (value) => {
    const whole = read(value);
    if (!isRefused(whole) && !(refusesNegativeFraction && (value as Decimal).sign < 0)) return whole;
    faults.outOfRange();
    return whole <= 0 ? min : max;
  };
}

export function yearAssigner(from: SqlType, _to: SqlType, faults: ColumnFaults): Converter<Integer> {
  const isRefused = (year: Integer): boolean => year < 0 || (year >= 100 && year < MIN_YEAR) || year > MAX_YEAR;
  const toDate = isTemporal(from) ? dateTimeConverter(from, faults.context) : null;
  const read: Converter<Integer> =
    toDate === null ? wholeNumberReader(from, faults, isRefused) : (value) => toDate(value)?.year ?? 0;
  return (value) => {
    const year = read(value);
    if (isRefused(year)) {
      faults.outOfRange();
      return 0;
    }
    // The number 0 and the string '0000' are the zero year, but '0' and '00' are 2000.
    if (year === 0 && !(typeof value === 'string' && value.length !== 4 && /^\s*0/.test(value))) return 0;
    return year < 100 ? expandTwoDigitYear(Number(year)) : year;
  };
}

export function bitAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<Integer> {
  const { max } = integerRange(to);
  let read: Converter<Integer>;
  if (from.kind === 'string' || from.kind === 'json' || isTemporal(from)) {
    const toBytes = textConverter(from, faults.context, BINARY_COLLATION);
    // Nine significant bytes are enough to be out of range.
    read = (value) => integerFromBytes(toBytes(value).replace(/^\0+/, '').slice(0, 9));
  } else if (from.kind === 'double') read = (value) => wholeToInteger(Math.trunc(value as number));
  else read = wholeNumberReader(from, faults, () => false);
  return (value) => {
    const bits = asUnsigned(read(value));
    if (bits <= max) return bits;
    if (faults.context.abortsOnWarning) faults.tooLong();
    else faults.outOfRange();
    return max;
  };
}

function decimalReader(from: SqlType, faults: ColumnFaults): Converter<Decimal> {
  if (from.kind === 'double') return decimalConverter(from, quietly(faults.context));
  if (from.kind !== 'string') return decimalConverter(from, faults.context);
  return (text) => {
    const { value, reading } = readDecimal(text as string);
    if (reading === 'partial' && !faults.context.abortsOnWarning) faults.rounded();
    else if (reading !== 'whole' && reading !== 'overflow') faults.incorrect('decimal', text as string);
    return value;
  };
}

export function decimalAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<Decimal> {
  const read = decimalReader(from, faults);
  const max = Decimal.largest(to.length, to.scale);
  const min = to.unsigned ? new Decimal(0n, to.scale) : max.negate();
  return (value) => {
    const exact = read(value);
    const rounded = exact.round(to.scale);
    if (rounded.unscaled > max.unscaled || rounded.unscaled < min.unscaled || (to.unsigned && exact.sign < 0)) {
      faults.outOfRange();
      return exact.sign < 0 ? min : max;
    }
    if (exact.scale > to.scale && rounded.compare(exact) !== 0) faults.rounded();
    return rounded;
  };
}

function doubleReader(from: SqlType, faults: ColumnFaults): Converter<number> {
  if (from.kind !== 'string') return doubleConverter(from, faults.context);
  return (text) => {
    const { value, reading } = readDouble(text as string);
    if (reading === 'overflow') faults.outOfRange();
    else if (reading !== 'whole') faults.truncated();
    return value;
  };
}

export function doubleAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<number> {
  const read = doubleReader(from, faults);
  const isFloat = to.name === 'float';
  const unit = to.scale < FLOATING_SCALE ? 10 ** to.scale : null;
  const declaredMax = unit === null ? Number.MAX_VALUE : 10 ** (to.length - to.scale) - 1 / unit;
  const max = Math.min(declaredMax, isFloat ? FLOAT_MAX : Number.MAX_VALUE);
  const min = to.unsigned ? 0 : -max;
  return (value) => {
    let number = read(value);
    if (unit !== null && !(to.unsigned && number < 0)) {
      const whole = Math.floor(number);
      number = whole + roundHalfEven((number - whole) * unit) / unit;
    }
    if (number < min || number > max) {
      faults.outOfRange();
      number = number < min ? min : max;
    }
    return isFloat ? Math.fround(number) : number;
  };
}
