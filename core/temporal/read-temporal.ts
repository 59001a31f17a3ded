/** Reads dates and times from strings and numbers, as leniently as MySQL does. Zero parts are left to the caller. */
import type { Decimal } from '../decimal/decimal.ts';
import { expandTwoDigitYear, MICROSECONDS_PER_SECOND } from './calendar.ts';
import { DateTime } from './date-time.ts';
import { clampTime, MAX_FRACTION_DIGITS, MAX_TIME, makeTime } from './time.ts';
import { TimeZone } from './time-zone.ts';

export interface ReadDateTime {
  /** Its day may be past the end of its month. */
  readonly value: DateTime;
  readonly hasTime: boolean;
  /** Digits given after the seconds, at most six. */
  readonly scale: number;
  /** Whether something that is no part of it followed. */
  readonly truncated: boolean;
  /** From a suffix such as `+05:30`. */
  readonly zone: TimeZone | null;
}

export interface ReadTime {
  readonly value: number;
  readonly scale: number;
  readonly truncated: boolean;
  /** Whether it was clamped to ±838:59:59. */
  readonly overflowed: boolean;
  /** The whole value, when the input had a date too. */
  readonly dateTime: DateTime | null;
}

const YEAR = 0;
const DAY = 2;
const SECOND = 5;
const FIELD_LIMITS = [9999, 12, 31, 23, 59, 59];

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
const isSpace = (code: number): boolean => code === 0x20 || (code >= 9 && code <= 13);
const PUNCTUATION = /[!-/:-@[-`{-~]/;
const ZONE_SUFFIX = /^[+-]\d\d:\d\d$/;
const COMPACT = /^[\dT]+(?=\.|$)/;

/** Rounds at the seventh digit, so the result can be a whole second. */
function fractionMicroseconds(digits: string): number {
  const microseconds = Number(digits.slice(0, MAX_FRACTION_DIGITS).padEnd(MAX_FRACTION_DIGITS, '0'));
  return digits.charAt(MAX_FRACTION_DIGITS) >= '5' ? microseconds + 1 : microseconds;
}

function fromFields(fields: readonly number[], microsecond: number): DateTime | null {
  if (fields.some((field, index) => field > FIELD_LIMITS[index])) return null;
  const [year, month, day, hour, minute, second] = fields;
  const carries = microsecond === MICROSECONDS_PER_SECOND;
  const value = new DateTime(year, month, day, hour, minute, second, carries ? microsecond - 1 : microsecond);
  return carries && !value.isInvalid() ? value.round(0) : value;
}

/** Fields are parted by any punctuation, or run together as in `20240229` and `240229103000`. Null if malformed. */
export function readDateTime(input: string): ReadDateTime | null {
  const text = input.trim();
  if (!isDigit(text.charCodeAt(0))) return null;
  const run = COMPACT.exec(text)?.[0].length ?? 0;
  let yearDigits = run === 4 || run === 8 || run >= 14 ? 4 : 2;
  const fields: number[] = [];
  let at = 0;
  let end = 0;
  while (fields.length <= SECOND && isDigit(text.charCodeAt(at))) {
    const index = fields.length;
    const limit = run === 0 ? text.length : at + (index === YEAR ? yearDigits : 2);
    let field = 0;
    for (; at < limit && isDigit(text.charCodeAt(at)); at++) field = field * 10 + text.charCodeAt(at) - 0x30;
    if (index === YEAR && run === 0) yearDigits = at;
    fields.push(field);
    end = at;
    if (index === SECOND) break;
    if (index === DAY && text[at] === 'T') at++;
    else {
      for (; at < text.length && (isSpace(text.charCodeAt(at)) || PUNCTUATION.test(text[at])); at++) {
        if (index !== DAY && isSpace(text.charCodeAt(at))) return null;
      }
      end = at;
    }
  }
  if (fields.length <= DAY) return null;
  const fraction = fields.length > SECOND && text[end] === '.' ? (/^\d*/.exec(text.slice(end + 1))?.[0] ?? '') : null;
  const rest = text.slice(fraction === null ? end : end + 1 + fraction.length);
  const hasZone = fields.length > SECOND && ZONE_SUFFIX.test(rest);
  const zone = hasZone && rest !== '-00:00' ? TimeZone.parse(rest) : null;
  const microsecond = fraction === null ? 0 : fractionMicroseconds(fraction);
  const allZero = microsecond === 0 && fields.every((field) => field === 0);
  if (yearDigits === 2 && !allZero) fields[YEAR] = expandTwoDigitYear(fields[YEAR]);
  const value = fromFields(fields, microsecond);
  const truncated = rest !== '' && !hasZone;
  if (value === null || (allZero && truncated) || (hasZone && (zone === null || value.hasZeroPart()))) return null;
  const scale = Math.min(fraction?.length ?? 0, MAX_FRACTION_DIGITS);
  return { value, hasTime: fields.length > DAY + 1, scale, truncated, zone };
}

/** Each form that a number may take, as its range and what turns it into YYYYMMDDhhmmss. */
const NUMBER_FORMS = [
  { first: 0, last: 0, century: 0, hasTime: false },
  { first: 101, last: 691_231, century: 20_000_000, hasTime: false },
  { first: 700_101, last: 991_231, century: 19_000_000, hasTime: false },
  { first: 991_232, last: 99_991_231, century: 0, hasTime: false },
  { first: 101_000_000, last: 691_231_235_959, century: 20_000_000_000_000, hasTime: true },
  { first: 700_101_000_000, last: 991_231_235_959, century: 19_000_000_000_000, hasTime: true },
  { first: 991_231_235_960, last: 99_999_999_999_999, century: 0, hasTime: true },
];

function splitNumber(number: Decimal): { whole: number; microsecond: number } {
  const [whole, fraction = ''] = number.abs().toString().split('.');
  return { whole: Number(whole), microsecond: fractionMicroseconds(fraction) };
}

/** From YYMMDD, YYYYMMDD, YYMMDDhhmmss or YYYYMMDDhhmmss. */
export function dateTimeFromNumber(number: Decimal): ReadDateTime | null {
  const { whole, microsecond } = splitNumber(number);
  const form = NUMBER_FORMS.find(({ first, last }) => whole >= first && whole <= last);
  if (form === undefined || number.sign < 0) return null;
  const digits = (whole + form.century) * (form.hasTime ? 1 : 1_000_000);
  const fields = [1e10, 1e8, 1e6, 1e4, 100, 1].map(
    (unit, index) => Math.floor(digits / unit) % (index === YEAR ? 1e4 : 100),
  );
  const value = fromFields(fields, form.hasTime ? microsecond : 0);
  const scale = form.hasTime ? Math.min(number.scale, MAX_FRACTION_DIGITS) : 0;
  return value === null ? null : { value, hasTime: form.hasTime, scale, truncated: false, zone: null };
}

const LOOKS_LIKE_DATE_TIME = /^(?:\d{12}|\d{6,8}T\d|\d+[^\s\w]+\d+[^\s\w]+\d+[\sT]+\d)/;
/** Days and hours, or a first number; then minutes, seconds and the fraction. */
const TIME = /^(-?)\s*(?:(\d+)\s+(?=\d.))?(\d*)(?::(\d+)(?::(\d+))?)?(?:\.(\d*))?/;
const SHORTEST_DATE_TIME = 12;
const LARGEST_TIME_FIELD = 2 ** 32 - 1;

function timeOfDateTime(read: ReadDateTime | null): ReadTime | null {
  if (read === null || read.value.isInvalid()) return null;
  return {
    value: read.value.timeOfDay,
    scale: read.scale,
    truncated: read.truncated,
    overflowed: false,
    dateTime: read.value,
  };
}

function clampedTime(negative: boolean, size: number, scale: number, truncated: boolean): ReadTime {
  const value = clampTime(negative ? 0 - size : size);
  return { value, scale: Math.min(scale, MAX_FRACTION_DIGITS), truncated, overflowed: size > MAX_TIME, dateTime: null };
}

const splitClock = (digits: number): number[] => [
  Math.floor(digits / 10_000),
  Math.floor(digits / 100) % 100,
  digits % 100,
];

/** From `[-][days ]hh[:mm[:ss]][.fraction]`, `hhmmss`, or a date with a time. Null if malformed. */
export function readTime(input: string): ReadTime | null {
  const text = input.trim();
  if (text.length >= SHORTEST_DATE_TIME && LOOKS_LIKE_DATE_TIME.test(text)) return timeOfDateTime(readDateTime(text));
  const match = TIME.exec(text);
  if (match === null || text === match[1]) return null;
  const [matched, sign, days, first, minutes, seconds, fraction = ''] = match;
  const rest = text.slice(matched.length);
  const [hour, minute, second] =
    days === undefined && minutes === undefined
      ? splitClock(Number(first))
      : [Number(days ?? 0) * 24 + Number(first), Number(minutes ?? 0), Number(seconds ?? 0)];
  if (minute > 59 || second > 59 || Number(first) > LARGEST_TIME_FIELD || /^e[+-]?\d/i.test(rest)) return null;
  return clampedTime(
    sign === '-',
    makeTime(hour, minute, second, fractionMicroseconds(fraction)),
    fraction.length,
    rest !== '',
  );
}

const LARGEST_TIME_NUMBER = 8_385_959;
const SMALLEST_DATE_TIME_NUMBER = 10_000_000_000;

/** From hhmmss, or a date with a time. */
export function timeFromNumber(number: Decimal): ReadTime | null {
  const { whole, microsecond } = splitNumber(number);
  const negative = number.sign < 0;
  if (whole > LARGEST_TIME_NUMBER) {
    const read = whole >= SMALLEST_DATE_TIME_NUMBER ? timeOfDateTime(dateTimeFromNumber(number)) : null;
    return read ?? clampedTime(negative, Number.POSITIVE_INFINITY, number.scale, false);
  }
  const [hour, minute, second] = splitClock(whole);
  if (minute > 59 || second > 59) return null;
  return clampedTime(negative, makeTime(hour, minute, second, microsecond), number.scale, false);
}
