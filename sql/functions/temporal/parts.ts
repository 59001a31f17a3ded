/** Functions that take a date or a time apart. */
import { toInteger } from '../../../core/integer.ts';
import { dayNumber, MICROSECONDS_PER_SECOND, SECONDS_PER_DAY, weekday } from '../../../core/temporal/calendar.ts';
import type { DateTime } from '../../../core/temporal/date-time.ts';
import { splitTime } from '../../../core/temporal/time.ts';
import { BIGINT, DATE, integerType, temporalType, YEAR } from '../../../core/types/types.ts';
import type { Integer } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asCount, asDateTime, asTime } from '../arguments.ts';
import { keywordOf } from '../constants.ts';
import { define, NULLABLE, optional, type Reader, scalar, strictly, withAliases } from '../define.ts';
import type { Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { connectionText } from '../results.ts';
import { type Field, fieldsOf, isClockField } from './interval.ts';
import { DAY_NAMES, LONGEST_NAME, MONTH_NAMES } from './names.ts';
import { asCalendarDate, asTimeOrDateTime, fractionScale } from './operands.ts';
import { dayOfWeek, MONDAY_WEEKS, SUNDAY_WEEKS, WHOLE_WEEKS, weekOf } from './weeks.ts';

export const dayOfYear = (date: DateTime): number => date.dayNumber - dayNumber(date.year, 1, 1) + 1;

const quarterOf = (date: DateTime): number => Math.ceil(date.month / 3);

const datePart = (
  name: string,
  digits: number,
  read: Reader<DateTime>,
  part: (date: DateTime) => number,
): FunctionDefinition =>
  scalar(name, [read], integerType(digits > 9 ? 'bigint' : 'int', false, digits + 1), () => part, NULLABLE);

const timePart = (field: 'hour' | 'minute' | 'second' | 'microsecond'): FunctionDefinition =>
  scalar(field, [asTime], integerType('int'), () => (time) => splitTime(time)[field], NULLABLE);

/** A week's mode that is NULL counts as 0. */
const asWeekMode: Reader<number> = (expression, compiler) => {
  const read = asCount(expression, compiler);
  return () => (read() ?? 0) & 7;
};

type Fields = Readonly<Partial<Record<Field, number>>>;

/** The fields written one after another, as a number. */
function joinFields(value: Fields, fields: readonly Field[], negative: boolean): Integer {
  const size = fields.reduce(
    (total, field) => total * (field === 'microsecond' ? 1_000_000n : 100n) + BigInt(value[field] ?? 0),
    0n,
  );
  return toInteger(negative ? -size : size);
}

function compileExtract(unit: string, source: Expression, compiler: Compiler): Evaluator {
  const fields = fieldsOf(unit);
  if (fields.some(isClockField)) {
    return strictly<[DateTime | number]>([asTimeOrDateTime(source, compiler)], (value) =>
      typeof value === 'number' ? joinFields(splitTime(value), fields, value < 0) : joinFields(value, fields, false),
    );
  }
  if (unit === 'week') {
    const { variables } = compiler.session;
    return strictly<[DateTime]>(
      [asCalendarDate(source, compiler)],
      (date) => weekOf(date, variables.default_week_format).week,
    );
  }
  return strictly<[DateTime]>(
    [asDateTime(source, compiler)],
    unit === 'quarter' ? quarterOf : (date) => joinFields(date, fields, false),
  );
}

export const partFunctions: readonly FunctionDefinition[] = [
  scalar('date', [asDateTime], DATE, () => (date) => date.date(), NULLABLE),
  scalar(
    'time',
    [asTime],
    ({ args, session }) => temporalType('time', fractionScale(args[0], 'time', session)),
    () => (time) => time,
    NULLABLE,
  ),
  scalar('year', [asDateTime], integerType('int', true, YEAR.length), () => (date) => date.year, NULLABLE),
  datePart('quarter', 1, asDateTime, quarterOf),
  datePart('month', 2, asDateTime, (date) => date.month),
  ...withAliases(
    datePart('dayofmonth', 2, asDateTime, (date) => date.day),
    'day',
  ),
  datePart('dayofyear', 3, asCalendarDate, dayOfYear),
  datePart('dayofweek', 1, asCalendarDate, (date) => dayOfWeek(date.dayNumber, SUNDAY_WEEKS) + 1),
  datePart('weekday', 1, asCalendarDate, (date) => weekday(date.dayNumber)),
  datePart('weekofyear', 2, asCalendarDate, (date) => weekOf(date, MONDAY_WEEKS | WHOLE_WEEKS).week),
  datePart('to_days', 7, asCalendarDate, (date) => date.dayNumber),
  datePart(
    'to_seconds',
    12,
    asCalendarDate,
    (date) => date.dayNumber * SECONDS_PER_DAY + Math.floor(date.timeOfDay / MICROSECONDS_PER_SECOND),
  ),
  timePart('hour'),
  timePart('minute'),
  timePart('second'),
  timePart('microsecond'),
  scalar(
    'week',
    [asCalendarDate, optional(asWeekMode)],
    integerType('int', false, 3),
    ({ session }) =>
      (date, mode) =>
        weekOf(date, mode ?? session.variables.default_week_format).week,
    NULLABLE,
  ),
  scalar(
    'yearweek',
    [asCalendarDate, optional(asWeekMode, SUNDAY_WEEKS)],
    integerType('int', false, 7),
    () => (date, mode) => {
      const { year, week } = weekOf(date, mode | WHOLE_WEEKS);
      return year * 100 + week;
    },
    NULLABLE,
  ),
  scalar(
    'dayname',
    [asCalendarDate],
    connectionText(LONGEST_NAME),
    () => (date) => DAY_NAMES[weekday(date.dayNumber)],
    NULLABLE,
  ),
  scalar(
    'monthname',
    [asDateTime],
    connectionText(LONGEST_NAME),
    () => (date) => MONTH_NAMES[date.month - 1] ?? null,
    NULLABLE,
  ),
  define('extract', 2, ({ args: [unit, source] }) => ({
    type: BIGINT,
    nullable: true,
    compile: (compiler) => compileExtract(keywordOf(unit), source, compiler),
  })),
];
