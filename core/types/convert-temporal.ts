/** Conversions to dates and times. Dates come out in the session's time zone. */
import type { Decimal } from '../decimal/decimal.ts';
import { incorrectValue, truncatedWrongValue } from '../errors/values.ts';
import { type Json, JsonTemporal, unquotedJson } from '../json/json.ts';
import type { SqlMode } from '../sql-mode.ts';
import { MICROSECONDS_PER_SECOND } from '../temporal/calendar.ts';
import { DateTime } from '../temporal/date-time.ts';
import {
  dateTimeFromNumber,
  type ReadDateTime,
  type ReadTime,
  readDateTime,
  readTime,
  timeFromNumber,
} from '../temporal/read-temporal.ts';
import type { Value } from '../value.ts';
import { type ConversionContext, quietly } from './conversion-context.ts';
import { decimalConverter, identity } from './convert-number.ts';
import { type Converter, textConverter } from './convert-text.ts';
import type { SqlType } from './sql-type.ts';
import { hasDate, isNumeric, isTemporal } from './types.ts';

/** Whether `sql_mode` lets a date be. */
export function isAllowedDate(value: DateTime, mode: SqlMode): boolean {
  if (value.isZero() && value.timeOfDay === 0) return !mode.noZeroDate;
  if (value.hasZeroPart() && mode.noZeroInDate) return false;
  return mode.allowInvalidDates || !value.isInvalid();
}

function reader<T>(
  from: SqlType,
  context: ConversionContext,
  fromText: (text: string) => T,
  fromNumber: (number: Decimal) => T,
): Converter<T> {
  if (isNumeric(from)) {
    const toDecimal = decimalConverter(from, quietly(context));
    return (value) => fromNumber(toDecimal(value));
  }
  if (from.kind === 'json') return (json) => fromText(unquotedJson((json as Json).value));
  const toText = textConverter(from, context);
  return (value) => fromText(toText(value));
}

/** For a type that is not temporal: reads a date, with no warnings and no regard for `sql_mode`. */
export function dateTimeReader(from: SqlType, context: ConversionContext): Converter<ReadDateTime | null> {
  const fromText = (text: string): ReadDateTime | null => {
    const read = readDateTime(text);
    if (read === null || read.zone === null || read.value.isInvalid()) return read;
    const instant = read.zone.epochSecondsOf(read.value);
    const shift = context.timeZone.offsetAt(instant) - read.zone.offsetAt(instant);
    const value = read.value.plus(0, shift * MICROSECONDS_PER_SECOND);
    return value === null ? null : { ...read, value };
  };
  return reader(from, context, fromText, dateTimeFromNumber);
}

/** For a type that is not temporal: reads a time, with no warnings. */
export function timeReader(from: SqlType, context: ConversionContext): Converter<ReadTime | null> {
  return reader(from, context, readTime, timeFromNumber);
}

/** A TIME read as a date counts from the start of the statement's day. */
function timeOnCurrentDate(time: number, context: ConversionContext): DateTime {
  return context.timeZone.at(context.statementTime).date().plus(0, time) ?? DateTime.ZERO;
}

/** `dateTimeReader` with the warnings and checks of `dateTimeConverter`. */
export function checkedDateTimeReader(
  from: SqlType,
  context: ConversionContext,
  allowsZeros = false,
): Converter<ReadDateTime | null> {
  const read = dateTimeReader(from, context);
  const toText = textConverter(from, context);
  return (value) => {
    const result = read(value);
    const allowed =
      result !== null && (isAllowedDate(result.value, context.sqlMode) || (allowsZeros && !result.value.isInvalid()));
    if (!allowed) context.warn(incorrectValue('datetime', toText(value)));
    else if (result.truncated) context.warn(truncatedWrongValue(result.hasTime ? 'datetime' : 'date', toText(value)));
    return allowed ? result : null;
  };
}

/** Gives null, with a warning, for what is no date. `allowsZeros` admits zero dates whatever `sql_mode` says. */
export function dateTimeConverter(
  from: SqlType,
  context: ConversionContext,
  allowsZeros = false,
): Converter<DateTime | null> {
  if (from.kind === 'timestamp') return (value) => context.timeZone.toLocal(value as DateTime);
  if (hasDate(from)) return identity;
  if (from.kind === 'time') return (value) => timeOnCurrentDate(value as number, context);
  const read = checkedDateTimeReader(from, context, allowsZeros);
  return (value) => read(value)?.value ?? null;
}

/** For a comparison. What is no date is the zero date, but a day past its month's end keeps its place in the order. */
export function comparedDateTime(from: SqlType, context: ConversionContext): Converter<DateTime> {
  const convert = dateTimeConverter(from, context, true);
  const read = isTemporal(from) ? null : dateTimeReader(from, quietly(context));
  return (value) => convert(value) ?? read?.(value)?.value ?? DateTime.ZERO;
}

const isJsonDate = (value: Value): boolean => {
  const inner = (value as Json).value;
  return inner instanceof JsonTemporal && inner.kind === 'date';
};

/** Gives null, with a warning, for what is no time. A string beyond TIME's range is clamped; such a number is null. */
export function timeConverter(from: SqlType, context: ConversionContext): Converter<number | null> {
  if (from.kind === 'time') return identity;
  if (from.kind === 'timestamp') return (value) => context.timeZone.toLocal(value as DateTime).timeOfDay;
  if (hasDate(from)) return (value) => (value as DateTime).timeOfDay;
  const read = timeReader(from, context);
  const toText = textConverter(from, context);
  const clamps = !isNumeric(from);
  return (value) => {
    if (from.kind === 'json' && isJsonDate(value)) return 0;
    const result = read(value);
    if (result === null || result.truncated || result.overflowed)
      context.warn(truncatedWrongValue('time', toText(value)));
    return result === null || (result.overflowed && !clamps) ? null : result.value;
  };
}
