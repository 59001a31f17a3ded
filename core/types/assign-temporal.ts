/** Storing into date and time columns. What cannot be stored becomes the zero value. */
import { invalidTimestampForColumn } from '../errors/values.ts';
import { DateTime, MAX_TIMESTAMP_SECONDS } from '../temporal/date-time.ts';
import { clampTime, roundTime, truncateTime } from '../temporal/time.ts';
import type { Value } from '../value.ts';
import type { ColumnFaults } from './column-faults.ts';
import { dateTimeConverter, dateTimeReader, isAllowedDate, timeConverter, timeReader } from './convert-temporal.ts';
import { type Converter, textConverter } from './convert-text.ts';
import type { SqlType } from './sql-type.ts';
import { isNumeric, isTemporal } from './types.ts';

type Report = (value: Value, fault: 'truncated' | 'outOfRange' | 'rounded') => void;

function reporter(from: SqlType, to: SqlType, faults: ColumnFaults): Report {
  const toText = textConverter(from, faults.context);
  const typeName = to.kind === 'timestamp' ? 'datetime' : to.kind;
  return (value, fault) => faults.incorrectTemporal(typeName, toText(value), fault);
}

/** Gives a local time that `sql_mode` allows, rounded to the column's scale; or null, once the fault is reported. */
function localTimeReader(from: SqlType, to: SqlType, faults: ColumnFaults, report: Report): Converter<DateTime | null> {
  const { context } = faults;
  const refusal = isNumeric(from) ? 'truncated' : 'outOfRange';
  const check = (local: DateTime | null, value: Value): DateTime | null => {
    const mode = context.sqlMode;
    if (local !== null && isAllowedDate(local, mode)) {
      const rounded = mode.timeTruncateFractional ? local.truncate(to.scale) : local.round(to.scale);
      if (rounded !== null) return rounded;
    }
    report(value, local?.isZero() ? 'outOfRange' : refusal);
    return null;
  };
  if (isTemporal(from)) {
    const toLocal = dateTimeConverter(from, context);
    return (value) => check(toLocal(value), value);
  }
  const read = dateTimeReader(from, context);
  return (value) => {
    const result = read(value);
    const local = result === null ? null : check(result.value, value);
    if (result === null || (local !== null && result.truncated)) report(value, 'truncated');
    return local;
  };
}

export function dateAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<DateTime> {
  const report = reporter(from, to, faults);
  const read = localTimeReader(from, to, faults, report);
  return (value) => {
    const local = read(value) ?? DateTime.ZERO;
    if (local.timeOfDay !== 0) report(value, 'rounded');
    return local.date();
  };
}

export function dateTimeAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<DateTime> {
  const read = localTimeReader(from, to, faults, reporter(from, to, faults));
  return (value) => read(value) ?? DateTime.ZERO;
}

export function timestampAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<DateTime> {
  // A trip through local time would lose which of a repeated hour was meant.
  if (from.kind === 'timestamp' && from.scale <= to.scale) return (value) => value as DateTime;
  const { context } = faults;
  const report = reporter(from, to, faults);
  const read = localTimeReader(from, to, faults, report);
  return (value) => {
    const local = read(value);
    if (local === null || (local.isZero() && local.timeOfDay === 0)) return DateTime.ZERO;
    const seconds = local.hasZeroPart() || local.isInvalid() ? 0 : context.timeZone.epochSecondsOf(local);
    if (seconds < 1 || seconds > MAX_TIMESTAMP_SECONDS) {
      report(value, 'outOfRange');
      return DateTime.ZERO;
    }
    if (context.timeZone.skips(local)) {
      if (context.abortsOnWarning) report(value, 'outOfRange');
      else context.warn(invalidTimestampForColumn(faults.column, context.rowNumber));
    }
    return DateTime.fromEpochSeconds(seconds, local.microsecond);
  };
}

export function timeAssigner(from: SqlType, to: SqlType, faults: ColumnFaults): Converter<number> {
  const { context } = faults;
  const fit = (time: number): number =>
    clampTime(context.sqlMode.timeTruncateFractional ? truncateTime(time, to.scale) : roundTime(time, to.scale));
  if (isTemporal(from)) {
    const toTime = timeConverter(from, context);
    return (value) => fit(toTime(value) ?? 0);
  }
  const report = reporter(from, to, faults);
  const read = timeReader(from, context);
  return (value) => {
    const result = read(value);
    if (value === '') return 0;
    if (result === null || result.overflowed) report(value, 'outOfRange');
    else if (result.truncated) report(value, 'truncated');
    else if (result.dateTime !== null) report(value, 'rounded');
    return fit(result?.value ?? 0);
  };
}
