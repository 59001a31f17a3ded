/** Conversions to numbers and truth. A date reads as YYYYMMDDhhmmss, a time as hhmmss, and an ENUM or SET as its number. */

import { Decimal, MAX_DECIMAL_PRECISION } from '../decimal/decimal.ts';
import { invalidJsonForCast, truncatedWrongValue } from '../errors/values.ts';
import { INT64_MAX, INT64_MIN, UINT64_MAX, wholeToInteger } from '../integer.ts';
import type { Json } from '../json/json.ts';
import { isJsonNumber, type JsonNumber, jsonNumberToDecimal } from '../json/json-compare.ts';
import { expandTwoDigitYear } from '../temporal/calendar.ts';
import type { DateTime } from '../temporal/date-time.ts';
import { FRACTION_UNITS, roundTime, splitTime } from '../temporal/time.ts';
import type { Integer, Value } from '../value.ts';
import type { ConversionContext } from './conversion-context.ts';
import type { Converter } from './convert-text.ts';
import { formatDouble, roundHalfEven } from './double-text.ts';
import { type ReadNumber, readDecimal, readDouble, readInteger } from './number-text.ts';
import type { SqlType } from './sql-type.ts';
import { hasDate, isIntegral, isTemporal } from './types.ts';

export const holdsInteger = (type: SqlType): boolean => isIntegral(type) || type.kind === 'enum' || type.kind === 'set';

export const identity = <T>(value: Value): T => value as T;

function reading<T>(read: (text: string) => ReadNumber<T>, name: string, context: ConversionContext): Converter<T> {
  return (text) => {
    const { value, reading } = read(text as string);
    const faultless = reading === 'whole' || (reading === 'empty' && name === 'DOUBLE');
    if (!faultless) context.warn(truncatedWrongValue(name, text as string));
    return value;
  };
}

function fromJson<T>(
  name: string,
  context: ConversionContext,
  fromText: Converter<T>,
  fromNumber: (number: JsonNumber) => T,
): Converter<T> {
  return (json) => {
    const { value } = json as Json;
    if (typeof value === 'string') return fromText(value);
    if (isJsonNumber(value)) return fromNumber(value);
    if (typeof value !== 'boolean') context.warn(invalidJsonForCast(name, context.rowNumber));
    return fromNumber(value === true ? 1n : 0n);
  };
}

function temporalToDecimal(from: SqlType, context: ConversionContext, scale: number): Converter<Decimal> {
  const join = (whole: number, microsecond: number): Decimal =>
    new Decimal(BigInt(whole) * BigInt(10 ** scale) + BigInt(Math.floor(microsecond / FRACTION_UNITS[scale])), scale);
  if (from.kind === 'date') return (value) => Decimal.fromInteger((value as DateTime).dateNumber);
  if (hasDate(from)) {
    return (value) => {
      const local = from.kind === 'timestamp' ? context.timeZone.toLocal(value as DateTime) : (value as DateTime);
      const rounded = local.round(scale) ?? local;
      return join(rounded.dateTimeNumber, rounded.microsecond);
    };
  }
  return (value) => {
    const { negative, hour, minute, second, microsecond } = splitTime(roundTime(value as number, scale));
    const size = join(hour * 10_000 + minute * 100 + second, microsecond);
    return negative ? size.negate() : size;
  };
}

/** Rounds a number, and reads a string up to its point. Beyond 64 bits it clamps, to the unsigned limit if `unsigned`. */
export function integerConverter(from: SqlType, context: ConversionContext, unsigned = false): Converter<Integer> {
  if (holdsInteger(from)) return identity;
  const max = unsigned ? UINT64_MAX : INT64_MAX;
  const fromNumber = (number: JsonNumber): Integer => {
    if (typeof number === 'number') {
      if (number >= 2 ** 63) return INT64_MAX;
      return number <= -(2 ** 63) ? INT64_MIN : wholeToInteger(roundHalfEven(number));
    }
    const integer = jsonNumberToDecimal(number).toInteger();
    if (typeof number === 'bigint' || (integer >= INT64_MIN && integer <= max)) return integer;
    context.warn(truncatedWrongValue('DECIMAL', number.toString()));
    return integer < 0 ? INT64_MIN : max;
  };
  if (from.kind === 'double' || from.kind === 'decimal') return fromNumber as Converter<Integer>;
  if (isTemporal(from)) {
    const toDecimal = temporalToDecimal(from, context, 0);
    return (value) => toDecimal(value).toInteger();
  }
  const fromText = reading(readInteger, 'INTEGER', context);
  return from.kind === 'json' ? fromJson('INTEGER', context, fromText, fromNumber) : fromText;
}

export function doubleConverter(from: SqlType, context: ConversionContext): Converter<number> {
  if (from.kind === 'double') return identity;
  if (holdsInteger(from)) return Number;
  if (from.kind === 'decimal') return (value) => (value as Decimal).toNumber();
  if (isTemporal(from)) {
    const toDecimal = temporalToDecimal(from, context, from.scale);
    return (value) => toDecimal(value).toNumber();
  }
  const fromText = reading(readDouble, 'DOUBLE', context);
  const fromNumber = (number: JsonNumber): number => (number instanceof Decimal ? number.toNumber() : Number(number));
  return from.kind === 'json' ? fromJson('DOUBLE', context, fromText, fromNumber) : fromText;
}

/** A year of one or two digits means what it would mean if it were stored. The range is not checked. */
export function yearConverter(from: SqlType, context: ConversionContext): Converter<number> {
  const toDouble = doubleConverter(from, context);
  return (value) => {
    const year = Math.round(toDouble(value)) + 0;
    const isShort = year === 0 ? value === '0' || value === '00' : year > 0 && year < 100;
    return isShort ? expandTwoDigitYear(year) : year;
  };
}

export function decimalConverter(from: SqlType, context: ConversionContext): Converter<Decimal> {
  if (from.kind === 'decimal') return identity;
  if (holdsInteger(from)) return (value) => Decimal.fromInteger(value as Integer);
  if (isTemporal(from)) return temporalToDecimal(from, context, from.scale);
  const fromText = reading(readDecimal, 'DECIMAL', context);
  if (from.kind === 'json') return fromJson('DECIMAL', context, fromText, jsonNumberToDecimal);
  if (from.kind !== 'double') return fromText;
  return (value) => {
    const size = Math.abs(value as number);
    const ordinary = size < 10 ** MAX_DECIMAL_PRECISION && size > 10 ** -MAX_DECIMAL_PRECISION;
    return ordinary ? Decimal.fromNumber(value as number) : fromText(formatDouble(value as number));
  };
}

export function truthConverter(from: SqlType, context: ConversionContext): Converter<boolean> {
  if (holdsInteger(from) || from.kind === 'double' || from.kind === 'time') return (value) => value !== 0;
  if (from.kind === 'decimal') return (value) => !(value as Decimal).isZero();
  const toDouble = doubleConverter(from, context);
  return (value) => toDouble(value) !== 0;
}
