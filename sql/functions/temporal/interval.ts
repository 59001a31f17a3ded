/** `INTERVAL n unit`: its units, how its amount is read, and what adding it does. */
import { present } from '../../../core/assert.ts';
import { Decimal } from '../../../core/decimal/decimal.ts';
import { daysInMonth, MICROSECONDS_PER_DAY, MICROSECONDS_PER_SECOND } from '../../../core/temporal/calendar.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import { MAX_FRACTION_DIGITS } from '../../../core/temporal/time.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asCount, asDecimal, asText, isFixed } from '../arguments.ts';
import type { Compiler } from '../definition.ts';

/** Days are kept apart from microseconds, which a double could not count exactly over millennia. */
export interface Interval {
  readonly months: number;
  readonly days: number;
  readonly microseconds: number;
}

const span = (months: number, days: number, microseconds: number): Interval => ({ months, days, microseconds });

export const UNIT_SIZES = {
  year: span(12, 0, 0),
  quarter: span(3, 0, 0),
  month: span(1, 0, 0),
  week: span(0, 7, 0),
  day: span(0, 1, 0),
  hour: span(0, 0, 3600 * MICROSECONDS_PER_SECOND),
  minute: span(0, 0, 60 * MICROSECONDS_PER_SECOND),
  second: span(0, 0, MICROSECONDS_PER_SECOND),
  microsecond: span(0, 0, 1),
};

export type Field = keyof typeof UNIT_SIZES;

const FIELD_ORDER: readonly Field[] = ['year', 'month', 'day', 'hour', 'minute', 'second', 'microsecond'];
const FIRST_REAL_YEAR = 1;
const LAST_YEAR = 9999;

/** `day_minute` is day, hour and minute. */
export function fieldsOf(unit: string): readonly Field[] {
  const [first, last] = unit.split('_') as Field[];
  present(UNIT_SIZES[first], `the unit ${unit}`);
  return last === undefined ? [first] : FIELD_ORDER.slice(FIELD_ORDER.indexOf(first), FIELD_ORDER.indexOf(last) + 1);
}

export const isClockField = (field: Field): boolean => UNIT_SIZES[field].microseconds > 0;

function times(amount: number, { months, days, microseconds }: Interval): Interval {
  if (microseconds === 0) return span(months * amount, days * amount, 0);
  const perDay = MICROSECONDS_PER_DAY / microseconds;
  return span(0, Math.trunc(amount / perDay), (amount % perDay) * microseconds);
}

const plus = (left: Interval, right: Interval): Interval =>
  span(left.months + right.months, left.days + right.days, left.microseconds + right.microseconds);

/** Any non-digits part the numbers. When some are missing, it is the leading ones. */
function parseInterval(text: string, fields: readonly Field[], direction: number): Interval | null {
  const numbers = text.match(/\d+/g) ?? [];
  if (numbers.length > fields.length) return null;
  const sign = text.trimStart().startsWith('-') ? -direction : direction;
  return numbers.reduce(
    (total, digits, index) => {
      const field = fields[fields.length - numbers.length + index];
      const amount = Number(field === 'microsecond' ? digits.padEnd(MAX_FRACTION_DIGITS, '0') : digits);
      return plus(total, times(sign * amount, UNIT_SIZES[field]));
    },
    span(0, 0, 0),
  );
}

function fractionalSeconds(seconds: Decimal, direction: number): Interval {
  const whole = seconds.round(0, 'truncate');
  const microseconds = Number(seconds.subtract(whole).round(MAX_FRACTION_DIGITS, 'truncate').unscaled);
  return plus(times(direction * whole.toNumber(), UNIT_SIZES.second), span(0, 0, direction * microseconds));
}

function reading<T>(read: () => T | null, toInterval: (value: T) => Interval | null): () => Interval | null {
  return () => {
    const value = read();
    return value === null ? null : toInterval(value);
  };
}

/** `direction` is 1 to add, and -1 to subtract. */
export function intervalReader(
  amount: Expression,
  unit: string,
  direction: number,
  compiler: Compiler,
): () => Interval | null {
  const fields = fieldsOf(unit);
  let read: () => Interval | null;
  if (fields.length > 1) read = reading(asText(amount, compiler), (text) => parseInterval(text, fields, direction));
  else if (unit === 'second' && amount.type.kind !== 'integer') {
    read = reading(asDecimal(amount, compiler), (seconds) => fractionalSeconds(seconds, direction));
  } else read = reading(asCount(amount, compiler), (count) => times(direction * count, UNIT_SIZES[fields[0]]));
  return isFixed(amount) ? compiler.perExecution(read) : read;
}

/** A day past the end of the new month becomes its last. Null outside the calendar. */
export function addInterval(date: DateTime, { months, days, microseconds }: Interval): DateTime | null {
  const { hour, minute, second, microsecond } = date;
  if (months === 0) {
    const sum = date.plus(days, microseconds);
    if (sum === null || sum.year >= FIRST_REAL_YEAR) return sum;
    return new DateTime(0, 0, 0, sum.hour, sum.minute, sum.second, sum.microsecond);
  }
  const total = date.year * 12 + date.month - 1 + months;
  const year = Math.floor(total / 12);
  if (!(year >= 0 && year <= LAST_YEAR)) return null;
  const month = (total % 12) + 1;
  return new DateTime(year, month, Math.min(date.day, daysInMonth(year, month)), hour, minute, second, microsecond);
}

/** Exact over the whole calendar. */
export function microsecondsBetween(from: DateTime, to: DateTime): bigint {
  return BigInt(to.dayNumber - from.dayNumber) * BigInt(MICROSECONDS_PER_DAY) + BigInt(to.timeOfDay - from.timeOfDay);
}

/** Rounded to `scale` digits, and then as microseconds. */
export const secondsToMicroseconds = (seconds: Decimal, scale: number): number =>
  Number(seconds.round(scale).round(MAX_FRACTION_DIGITS).unscaled);

export const microsecondsToSeconds = (microseconds: bigint): Decimal => new Decimal(microseconds, MAX_FRACTION_DIGITS);
