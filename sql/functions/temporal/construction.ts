/** Functions that make a date or a time out of numbers, and back. */
import { truncatedWrongValue } from '../../../core/errors/values.ts';
import {
  dayNumber,
  daysInMonth,
  expandTwoDigitYear,
  MAX_DAY_NUMBER,
  MICROSECONDS_PER_SECOND,
} from '../../../core/temporal/calendar.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import { clampTime, MAX_TIME, makeTime } from '../../../core/temporal/time.ts';
import { BIGINT, DATE, temporalType } from '../../../core/types/types.ts';
import { asCount, asDateTime, asDecimal, asTime } from '../arguments.ts';
import { NULLABLE, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { checkedTime } from './arithmetic.ts';
import { secondsToMicroseconds } from './interval.ts';
import { secondsScale } from './operands.ts';

const FIRST_REAL_DAY = dayNumber(1, 1, 1);

export const constructionFunctions: readonly FunctionDefinition[] = [
  scalar(
    'from_days',
    [asCount],
    DATE,
    () => (days) => (days < FIRST_REAL_DAY || days > MAX_DAY_NUMBER ? DateTime.ZERO : DateTime.fromDayNumber(days)),
  ),
  scalar(
    'makedate',
    [asCount, asCount],
    DATE,
    () => (year, day) => {
      const days = dayNumber(year < 100 ? expandTwoDigitYear(year) : year, 1, 1) + day - 1;
      return year < 0 || day < 1 || days > MAX_DAY_NUMBER ? null : DateTime.fromDayNumber(days);
    },
    NULLABLE,
  ),
  scalar(
    'last_day',
    [asDateTime],
    DATE,
    () =>
      ({ year, month }) =>
        month === 0 ? null : new DateTime(year, month, daysInMonth(year, month)),
    NULLABLE,
  ),
  scalar(
    'maketime',
    [asCount, asCount, asDecimal],
    ({ args }) => temporalType('time', secondsScale(args[2])),
    ({ type, session }) =>
      (hour, minute, seconds) => {
        if (minute < 0 || minute > 59 || seconds.sign < 0 || seconds.toInteger('truncate') > 59) return null;
        const size = makeTime(Math.abs(hour), minute, 0, secondsToMicroseconds(seconds, type.scale));
        return checkedTime(hour < 0 ? -size : size, session);
      },
    NULLABLE,
  ),
  scalar(
    'sec_to_time',
    [asDecimal],
    ({ args }) => temporalType('time', secondsScale(args[0])),
    ({ type, session }) =>
      (seconds) => {
        const time = secondsToMicroseconds(seconds, type.scale);
        if (Math.abs(time) > MAX_TIME) session.warn(truncatedWrongValue('time', seconds.toString()));
        return clampTime(time);
      },
    NULLABLE,
  ),
  scalar('time_to_sec', [asTime], BIGINT, () => (time) => Math.trunc(time / MICROSECONDS_PER_SECOND) + 0, NULLABLE),
];
