/** Adding to dates and times, and the differences between them. */
import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { temporalOverflow } from '../../../core/errors/temporal.ts';
import { incorrectValue, truncatedWrongValue } from '../../../core/errors/values.ts';
import { toInteger, wholeToInteger } from '../../../core/integer.ts';
import { expandTwoDigitYear, MICROSECONDS_PER_DAY, MICROSECONDS_PER_SECOND } from '../../../core/temporal/calendar.ts';
import type { DateTime } from '../../../core/temporal/date-time.ts';
import { clampTime, formatTime, MAX_FRACTION_DIGITS, MAX_TIME } from '../../../core/temporal/time.ts';
import { checkedDateTimeReader } from '../../../core/types/convert-temporal.ts';
import { textConverter } from '../../../core/types/convert-text.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT, DATE, hasDate, isTemporal, temporalType, varcharType } from '../../../core/types/types.ts';
import type { Integer, Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import { asCount, asDateTime, asTime, asValue } from '../arguments.ts';
import { keywordOf } from '../constants.ts';
import { type CallSite, define, NULLABLE, optional, scalar, strictly } from '../define.ts';
import type { Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import {
  addInterval,
  type Field,
  fieldsOf,
  type Interval,
  intervalReader,
  isClockField,
  microsecondsBetween,
  UNIT_SIZES,
} from './interval.ts';
import { asCalendarDate, asTimeOrDateTime, fractionScale, secondsScale } from './operands.ts';

/** A string argument gives a string, which may spell a date, a time or both. */
const temporalText = (session: Session): SqlType => varcharType(29, session.variables.collation_connection);

/** With a fraction only if it has one. */
const timeText = (time: number): string =>
  formatTime(time, time % MICROSECONDS_PER_SECOND === 0 ? 0 : MAX_FRACTION_DIGITS);

/** Warns of a result beyond TIME's range, and clamps it. */
export function checkedTime(time: number, session: Session): number {
  if (Math.abs(time) > MAX_TIME) session.warn(truncatedWrongValue('time', timeText(time)));
  return clampTime(time);
}

function dateAddType({ args: [start, amount, unit], session }: CallSite): SqlType {
  if (!isTemporal(start.type)) return temporalText(session);
  const fields = fieldsOf(keywordOf(unit));
  if (start.type.kind === 'date' && !fields.some(isClockField)) return DATE;
  let scale = fields.includes('microsecond') ? MAX_FRACTION_DIGITS : start.type.scale;
  if (keywordOf(unit) === 'second') scale = Math.max(scale, secondsScale(amount));
  return temporalType(start.type.kind === 'time' && fields.every(isClockField) ? 'time' : 'datetime', scale);
}

function compileDateAdd(
  { args: [start, amount, unit], session }: CallSite,
  type: SqlType,
  direction: number,
  compiler: Compiler,
): Evaluator {
  const readInterval = intervalReader(amount, keywordOf(unit), direction, compiler);
  const add = (date: DateTime, interval: Interval): DateTime | null => {
    const sum = addInterval(date, interval);
    if (sum === null) session.warn(temporalOverflow('datetime'));
    return sum;
  };
  if (hasDate(type)) return strictly<[DateTime, Interval]>([asCalendarDate(start, compiler), readInterval], add);
  if (type.kind === 'time') {
    return strictly<[number, Interval]>([asTime(start, compiler), readInterval], (time, { days, microseconds }) => {
      const sum = time + days * MICROSECONDS_PER_DAY + microseconds;
      if (Math.abs(sum) <= MAX_TIME) return sum;
      session.warn(temporalOverflow('time'));
      return null;
    });
  }
  const read = checkedDateTimeReader(start.type, session);
  const toText = textConverter(start.type, session);
  const addsTime = fieldsOf(keywordOf(unit)).some(isClockField);
  return strictly<[Value, Interval]>([asValue(start, compiler), readInterval], (value, interval) => {
    const given = read(value);
    if (given?.value.hasZeroPart()) session.warn(incorrectValue('datetime', toText(value)));
    if (given === null || given.value.hasZeroPart()) return null;
    const sum = add(given.value, interval);
    return (given.hasTime || addsTime ? sum?.toString() : sum?.formatDate()) ?? null;
  });
}

const dateAdd = (name: string, direction: number): FunctionDefinition =>
  define(name, 3, (site) => {
    const type = dateAddType(site);
    return { type, nullable: true, compile: (compiler) => compileDateAdd(site, type, direction, compiler) };
  });

const timeScale = ({ args, session }: CallSite): number =>
  Math.max(...args.map((argument) => fractionScale(argument, 'time', session)));

function addTimeType(site: CallSite): SqlType {
  const { type } = site.args[0];
  if (!isTemporal(type)) return temporalText(site.session);
  return temporalType(hasDate(type) ? 'datetime' : 'time', timeScale(site));
}

function addTime(start: DateTime | number, time: number, session: Session): DateTime | number | null {
  if (typeof start === 'number') return checkedTime(start + time, session);
  const sum = start.hasZeroPart() ? null : start.plus(0, time);
  return sum === null || sum.year === 0 ? null : sum;
}

const timeAdder = (name: string, direction: number): FunctionDefinition =>
  scalar(
    name,
    [asTimeOrDateTime, asTimeOrDateTime],
    addTimeType,
    ({ type, session }) =>
      (start, time) => {
        const sum = typeof time === 'number' ? addTime(start, direction * time, session) : null;
        if (sum === null || type.kind !== 'string') return sum;
        return typeof sum === 'number' ? timeText(sum) : sum.toString();
      },
    NULLABLE,
  );

function wholeMonthsBetween(from: DateTime, to: DateTime): number {
  if (from.compare(to) > 0) return 0 - wholeMonthsBetween(to, from);
  const isShort = (to.day - from.day || to.timeOfDay - from.timeOfDay) < 0;
  return (to.year - from.year) * 12 + to.month - from.month - (isShort ? 1 : 0);
}

function unitsBetween({
  months,
  days,
  microseconds,
}: Interval): (unit: Value, from: DateTime, to: DateTime) => Integer {
  if (months > 0) return (_, from, to) => Math.trunc(wholeMonthsBetween(from, to) / months) + 0;
  const size = BigInt(days * MICROSECONDS_PER_DAY + microseconds);
  return (_, from, to) => toInteger(microsecondsBetween(from, to) / size);
}

/** A period is YYMM or YYYYMM. */
function periodToMonths(period: number, name: string): number {
  const month = period % 100;
  if (month < 1 || month > 12) throw wrongArguments(name);
  const year = Math.floor(period / 100);
  return (year < 100 ? expandTwoDigitYear(year) : year) * 12 + month - 1;
}

function monthsToPeriod(months: number): Integer {
  if (months <= 0) return 0;
  const year = Math.floor(months / 12);
  return wholeToInteger((year < 100 ? expandTwoDigitYear(year) : year) * 100 + (months % 12) + 1);
}

export const arithmeticFunctions: readonly FunctionDefinition[] = [
  dateAdd('date_add', 1),
  dateAdd('date_sub', -1),
  timeAdder('addtime', 1),
  timeAdder('subtime', -1),
  scalar(
    'timestamp',
    [asDateTime, optional(asTimeOrDateTime)],
    ({ args, session }) => {
      const scales = args.map((argument, at) => fractionScale(argument, at === 0 ? 'datetime' : 'time', session));
      return temporalType('datetime', Math.max(...scales));
    },
    ({ session }) =>
      (date, time) => {
        if (time === undefined) return date;
        return typeof time === 'number' ? addTime(date, time, session) : null;
      },
    NULLABLE,
  ),
  scalar(
    'timediff',
    [asTimeOrDateTime, asTimeOrDateTime],
    (site) => temporalType('time', timeScale(site)),
    ({ args: [first, second], session }) => {
      const areAlike = (first.type.kind === 'date') === (second.type.kind === 'date');
      return (to, from) => {
        if (typeof to === 'number' && typeof from === 'number') return checkedTime(to - from, session);
        if (typeof to === 'number' || typeof from === 'number' || !areAlike) return null;
        return checkedTime(Number(microsecondsBetween(from, to)), session);
      };
    },
    NULLABLE,
  ),
  scalar(
    'datediff',
    [asCalendarDate, asCalendarDate],
    BIGINT,
    () => (to, from) => to.dayNumber - from.dayNumber,
    NULLABLE,
  ),
  scalar(
    'timestampdiff',
    [asValue, asCalendarDate, asCalendarDate],
    BIGINT,
    ({ args }) => unitsBetween(UNIT_SIZES[keywordOf(args[0]) as Field]),
    NULLABLE,
  ),
  scalar(
    'period_add',
    [asCount, asCount],
    BIGINT,
    ({ name }) =>
      (period, months) =>
        monthsToPeriod(periodToMonths(period, name) + months),
  ),
  scalar(
    'period_diff',
    [asCount, asCount],
    BIGINT,
    ({ name }) =>
      (to, from) =>
        wholeToInteger(periodToMonths(to, name) - periodToMonths(from, name)),
  ),
];
