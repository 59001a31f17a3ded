/** STR_TO_DATE: reads a string by DATE_FORMAT's specifiers. Fields that the string stops short of are zero. */
import { wrongValueForFunction } from '../../../core/errors/functions.ts';
import { truncatedWrongValue } from '../../../core/errors/values.ts';
import { dayNumber, expandTwoDigitYear, MAX_DAY_NUMBER } from '../../../core/temporal/calendar.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import { MAX_FRACTION_DIGITS, makeTime } from '../../../core/temporal/time.ts';
import { isAllowedDate } from '../../../core/types/convert-temporal.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { DATE, temporalType } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import { asText } from '../arguments.ts';
import { knownValue } from '../constants.ts';
import { type BoundCall, type CallSite, NULLABLE, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { abbreviate, DAY_NAMES, MONTH_NAMES } from './names.ts';
import { firstWeekStart, MONDAY_WEEKS, SUNDAY_WEEKS } from './weeks.ts';

type Field =
  | 'year'
  | 'month'
  | 'day'
  | 'dayOfYear'
  | 'weekday'
  | 'hour'
  | 'hour12'
  | 'afternoon'
  | 'minute'
  | 'second'
  | 'microsecond'
  // Weeks and their years go by their specifiers.
  | 'U'
  | 'u'
  | 'V'
  | 'v'
  | 'X'
  | 'x';

type Found = Partial<Record<Field, number>>;

interface Specifier {
  /** Sticky. */
  readonly pattern: RegExp;
  readonly field: Field | null;
  /** NaN if the text will not do. */
  readonly read: (text: string) => number;
}

const within =
  (least: number, most: number) =>
  (text: string): number =>
    Number(text) >= least && Number(text) <= most ? Number(text) : Number.NaN;

const digits = (field: Field, most: number, read: Specifier['read'] = Number): Specifier => ({
  pattern: new RegExp(`\\d{1,${most}}`, 'y'),
  field,
  read,
});

/** Any prefix that fits only one name will do. */
const named = (field: Field, names: readonly string[], first: number): Specifier => ({
  pattern: /[a-z]+/iy,
  field,
  read(text: string): number {
    const fitting = names.filter((name) => name.toLowerCase().startsWith(text.toLowerCase()));
    return fitting.length === 1 ? names.indexOf(fitting[0]) + first : Number.NaN;
  },
});

const skipped = (pattern: RegExp): Specifier => ({ pattern, field: null, read: () => 0 });
const readYear = (text: string): number => (text.length <= 2 ? expandTwoDigitYear(Number(text)) : Number(text));

const SPECIFIERS = new Map<string, Specifier>([
  ['Y', digits('year', 4, readYear)],
  ['y', digits('year', 2, readYear)],
  ['m', digits('month', 2, within(0, 12))],
  ['c', digits('month', 2, within(0, 12))],
  ['M', named('month', MONTH_NAMES, 1)],
  ['b', named('month', MONTH_NAMES.map(abbreviate), 1)],
  ['d', digits('day', 2, within(0, 31))],
  ['e', digits('day', 2, within(0, 31))],
  ['D', { pattern: /\d{1,2}.{0,2}/y, field: 'day', read: (text) => within(0, 31)(/\d{1,2}/.exec(text)?.[0] ?? '') }],
  ['j', digits('dayOfYear', 3)],
  ['W', named('weekday', DAY_NAMES, 0)],
  ['a', named('weekday', DAY_NAMES.map(abbreviate), 0)],
  ['w', digits('weekday', 1, (text) => (within(0, 6)(text) + 6) % 7)],
  ['U', digits('U', 2, within(0, 53))],
  ['u', digits('u', 2, within(0, 53))],
  ['V', digits('V', 2, within(1, 53))],
  ['v', digits('v', 2, within(1, 53))],
  ['X', digits('X', 4)],
  ['x', digits('x', 4)],
  ['H', digits('hour', 2, within(0, 23))],
  ['k', digits('hour', 2, within(0, 23))],
  ['h', digits('hour12', 2, within(1, 12))],
  ['I', digits('hour12', 2, within(1, 12))],
  ['l', digits('hour12', 2, within(1, 12))],
  ['p', { pattern: /[ap]m/iy, field: 'afternoon', read: (text) => (/p/i.test(text) ? 12 : 0) }],
  ['i', digits('minute', 2, within(0, 59))],
  ['S', digits('second', 2, within(0, 59))],
  ['s', digits('second', 2, within(0, 59))],
  ['f', digits('microsecond', MAX_FRACTION_DIGITS, (text) => Number(text.padEnd(MAX_FRACTION_DIGITS, '0')))],
  ['.', skipped(/[!-/:-@[-`{-~]*/y)],
  ['@', skipped(/[a-z]*/iy)],
  ['#', skipped(/\d*/y)],
]);

const SHORTHANDS = new Map([
  ['%r', '%I:%i:%S %p'],
  ['%T', '%H:%i:%S'],
]);

/** Specifiers and single characters, without white space. */
const piecesOf = (format: string): string[] =>
  format.replace(/%./gs, (piece) => SHORTHANDS.get(piece) ?? piece).match(/%.|\S/gs) ?? [];

function scan(text: string, format: string): { readonly found: Found; readonly rest: string } | null {
  const found: Found = {};
  let at = 0;
  for (const piece of piecesOf(format)) {
    while (at < text.length && text[at].trim() === '') at++;
    if (at === text.length) break;
    if (piece.length === 1) {
      if (text[at++] === piece) continue;
      return null;
    }
    const specifier = SPECIFIERS.get(piece[1]);
    if (specifier === undefined) return null;
    specifier.pattern.lastIndex = at;
    const matched = specifier.pattern.exec(text)?.[0];
    if (matched === undefined || Number.isNaN(specifier.read(matched))) return null;
    if (specifier.field !== null) found[specifier.field] = specifier.read(matched);
    at += matched.length;
  }
  return { found, rest: text.slice(at).trim() };
}

/** The day that a week and a weekday, or a day of the year, name. Undefined if none is given; NaN if they clash. */
function countedDay(found: Found): number | undefined {
  const week = found.V ?? found.v ?? found.U ?? found.u;
  if (week === undefined || found.weekday === undefined) {
    return found.dayOfYear ? dayNumber(found.year ?? 0, 1, 1) + found.dayOfYear - 1 : undefined;
  }
  if ((found.V === undefined) !== (found.X === undefined) || (found.v === undefined) !== (found.x === undefined))
    return Number.NaN;
  const mode = (found.V ?? found.U) === undefined ? MONDAY_WEEKS : SUNDAY_WEEKS;
  const intoWeek = mode === MONDAY_WEEKS ? found.weekday : (found.weekday + 1) % 7;
  return firstWeekStart(found.X ?? found.x ?? found.year ?? 0, mode) + (week - 1) * 7 + intoWeek;
}

function assemble(found: Found): DateTime | null {
  const { year = 0, month = 0, day = 0, hour12, afternoon, minute = 0, second = 0, microsecond = 0 } = found;
  if (afternoon !== undefined && hour12 === undefined) return null;
  const hour = hour12 === undefined ? (found.hour ?? 0) : (hour12 % 12) + (afternoon ?? 0);
  const days = countedDay(found);
  if (days === undefined) return new DateTime(year, month, day, hour, minute, second, microsecond);
  return days >= 1 && days <= MAX_DAY_NUMBER
    ? DateTime.fromDayNumber(days, makeTime(hour, minute, second, microsecond))
    : null;
}

/** A constant format decides whether the result is a date, a time or both. */
function resultType({ args, session }: CallSite): SqlType {
  const format = knownValue(args[1], asText, session);
  if (typeof format !== 'string') return temporalType('datetime', MAX_FRACTION_DIGITS);
  const letters = piecesOf(format)
    .map((piece) => piece.slice(1))
    .join('');
  if (!/[HkhIliSsf]/.test(letters)) return DATE;
  return temporalType(
    /[YymcMbjWawUuVvXx]/.test(letters) ? 'datetime' : 'time',
    letters.includes('f') ? MAX_FRACTION_DIGITS : 0,
  );
}

function strToDate({ name, type, session }: BoundCall): (text: string, format: string) => Value {
  const isAllowed = (value: DateTime): boolean => {
    const mode = session.sqlMode;
    return (
      type.kind === 'time' ||
      (isAllowedDate(value, mode) && !(mode.noZeroDate && (value.year === 0 || value.hasZeroPart())))
    );
  };
  return (text, format) => {
    const scanned = scan(text, format);
    const value = scanned === null ? null : assemble(scanned.found);
    if (value === null || !isAllowed(value)) {
      session.warn(wrongValueForFunction('datetime', text, name));
      return null;
    }
    if (scanned?.rest !== '') session.warn(truncatedWrongValue(type.kind, text));
    return type.kind === 'time' ? value.timeOfDay + makeTime(value.day * 24, 0, 0) : value;
  };
}

export const strToDateFunction: FunctionDefinition = scalar(
  'str_to_date',
  [asText, asText],
  resultType,
  strToDate,
  NULLABLE,
);
