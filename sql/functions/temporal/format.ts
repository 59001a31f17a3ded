/** DATE_FORMAT and its kin. */
import { weekday } from '../../../core/temporal/calendar.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import { splitTime, twoDigits } from '../../../core/temporal/time.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { displayLength, stringTypeFor } from '../../../core/types/types.ts';
import { asDateTime, asText, asTime } from '../arguments.ts';
import { knownValue } from '../constants.ts';
import { type CallSite, NULLABLE, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { connectionText } from '../results.ts';
import { abbreviate, DAY_NAMES, MONTH_NAMES } from './names.ts';
import { dayOfYear } from './parts.ts';
import { dayOfWeek, MONDAY_WEEKS, SUNDAY_WEEKS, WHOLE_WEEKS, weekOf } from './weeks.ts';

interface Specifier {
  /** The most characters that MySQL allows it in a result's type. */
  readonly width: number;
  /** Null when the value lacks what it needs. */
  readonly print: (value: DateTime) => string | null;
  /** Whether TIME_FORMAT gives NULL for it. */
  readonly needsDate: boolean;
}

const field = (width: number, print: Specifier['print']): Specifier => ({ width, print, needsDate: false });
const calendar = (width: number, print: Specifier['print']): Specifier => ({ width, print, needsDate: true });

const padded = (value: number, digits: number): string => String(value).padStart(digits, '0');
const hour12 = ({ hour }: DateTime): number => ((hour + 11) % 12) + 1;
const meridiem = ({ hour }: DateTime): string => (hour % 24 < 12 ? 'AM' : 'PM');
const clock = (hour: number, { minute, second }: DateTime): string =>
  `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
const ordinalSuffix = (day: number): string =>
  day >= 10 && day <= 19 ? 'th' : (['th', 'st', 'nd', 'rd'][day % 10] ?? 'th');

const monthName =
  (shorten: (name: string) => string) =>
  (value: DateTime): string | null =>
    value.month === 0 ? null : shorten(MONTH_NAMES[value.month - 1]);

const ofDay =
  (print: (days: number) => string) =>
  (value: DateTime): string | null =>
    value.year === 0 && value.month === 0 ? null : print(value.dayNumber);
const dayName = ofDay((days) => DAY_NAMES[weekday(days)]);
const shortDayName = ofDay((days) => abbreviate(DAY_NAMES[weekday(days)]));
const daysSinceSunday = ofDay((days) => String(dayOfWeek(days, SUNDAY_WEEKS)));

const SPECIFIERS = new Map<string, Specifier>([
  ['Y', field(4, (value) => padded(value.year, 4))],
  ['y', field(2, (value) => twoDigits(value.year % 100))],
  ['m', field(2, (value) => twoDigits(value.month))],
  ['c', field(2, (value) => String(value.month))],
  ['M', calendar(64, monthName(String))],
  ['b', calendar(32, monthName(abbreviate))],
  ['d', field(2, (value) => twoDigits(value.day))],
  ['e', field(2, (value) => String(value.day))],
  ['D', calendar(4, (value) => value.day + ordinalSuffix(value.day))],
  ['j', calendar(3, (value) => padded(dayOfYear(value), 3))],
  ['W', calendar(64, dayName)],
  ['a', calendar(32, shortDayName)],
  ['w', calendar(1, daysSinceSunday)],
  ['U', calendar(2, (value) => twoDigits(weekOf(value, SUNDAY_WEEKS).week))],
  ['u', calendar(2, (value) => twoDigits(weekOf(value, MONDAY_WEEKS).week))],
  ['V', calendar(2, (value) => twoDigits(weekOf(value, SUNDAY_WEEKS | WHOLE_WEEKS).week))],
  ['v', calendar(2, (value) => twoDigits(weekOf(value, MONDAY_WEEKS | WHOLE_WEEKS).week))],
  ['X', calendar(4, (value) => padded(weekOf(value, SUNDAY_WEEKS | WHOLE_WEEKS).year, 4))],
  ['x', calendar(4, (value) => padded(weekOf(value, MONDAY_WEEKS | WHOLE_WEEKS).year, 4))],
  ['H', field(7, (value) => twoDigits(value.hour))],
  ['k', field(7, (value) => String(value.hour))],
  ['h', field(2, (value) => twoDigits(hour12(value)))],
  ['I', field(2, (value) => twoDigits(hour12(value)))],
  ['l', field(2, (value) => String(hour12(value)))],
  ['i', field(2, (value) => twoDigits(value.minute))],
  ['S', field(2, (value) => twoDigits(value.second))],
  ['s', field(2, (value) => twoDigits(value.second))],
  ['f', field(6, (value) => padded(value.microsecond, 6))],
  ['p', field(2, meridiem)],
  ['r', field(11, (value) => `${clock(hour12(value), value)} ${meridiem(value)}`)],
  ['T', field(8, (value) => clock(value.hour, value))],
]);

/** An unknown specifier stands for its own letter. */
export function formatDateTime(value: DateTime, format: string, hasDate = true): string | null {
  let text = '';
  let done = 0;
  for (let at = format.indexOf('%'); at >= 0 && at < format.length - 1; at = format.indexOf('%', done)) {
    const specifier = SPECIFIERS.get(format[at + 1]);
    const printed = specifier === undefined ? format[at + 1] : specifier.print(value);
    if (printed === null || (specifier?.needsDate && !hasDate)) return null;
    text += format.slice(done, at) + printed;
    done = at + 2;
  }
  return format === '' ? null : text + format.slice(done);
}

function formatTimeOfDay(time: number, format: string): string | null {
  const { negative, hour, minute, second, microsecond } = splitTime(time);
  const text = formatDateTime(new DateTime(0, 0, 0, hour, minute, second, microsecond), format, false);
  return negative && text !== null ? `-${text}` : text;
}

const GROWTH_OF_UNKNOWN_FORMAT = 10;

/** For a call whose second argument is a format. */
export function dateFormatType({ args, session }: CallSite): SqlType {
  const format = knownValue(args[1], asText, session);
  const length =
    typeof format === 'string'
      ? (format.match(/%?./gs) ?? []).reduce((total, piece) => total + (SPECIFIERS.get(piece[1])?.width ?? 1), 0)
      : displayLength(args[1].type) * GROWTH_OF_UNKNOWN_FORMAT;
  return stringTypeFor(length, session.variables.collation_connection);
}

const STANDARD_FORMATS = new Map([
  ['usa', { date: '%m.%d.%Y', time: '%h:%i:%s %p', datetime: '%Y-%m-%d %H.%i.%s' }],
  ['jis', { date: '%Y-%m-%d', time: '%H:%i:%s', datetime: '%Y-%m-%d %H:%i:%s' }],
  ['iso', { date: '%Y-%m-%d', time: '%H:%i:%s', datetime: '%Y-%m-%d %H:%i:%s' }],
  ['eur', { date: '%d.%m.%Y', time: '%H.%i.%s', datetime: '%Y-%m-%d %H.%i.%s' }],
  ['internal', { date: '%Y%m%d', time: '%H%i%s', datetime: '%Y%m%d%H%i%s' }],
]);

export const formatFunctions: readonly FunctionDefinition[] = [
  scalar(
    'date_format',
    [asDateTime, asText],
    dateFormatType,
    () => (value, format) => formatDateTime(value, format),
    NULLABLE,
  ),
  scalar('time_format', [asTime, asText], dateFormatType, () => formatTimeOfDay, NULLABLE),
  scalar(
    'get_format',
    [asText, asText],
    connectionText(17),
    () => (kind, standard) =>
      STANDARD_FORMATS.get(standard.toLowerCase())?.[kind === 'date' || kind === 'time' ? kind : 'datetime'] ?? null,
    NULLABLE,
  ),
];
