/** The current time, Unix time and time zones. */
import { Decimal } from '../../../core/decimal/decimal.ts';
import { precisionTooBig } from '../../../core/errors/functions.ts';
import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { MICROSECONDS_PER_SECOND } from '../../../core/temporal/calendar.ts';
import { DateTime } from '../../../core/temporal/date-time.ts';
import { MAX_FRACTION_DIGITS } from '../../../core/temporal/time.ts';
import { TimeZone } from '../../../core/temporal/time-zone.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT, decimalType, temporalType } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import { asCount, asDecimal, asText, asValue } from '../arguments.ts';
import { knownValue } from '../constants.ts';
import { type CallSite, define, NULLABLE, optional, PER_STATEMENT, scalar, VOLATILE, withAliases } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { dateFormatType, formatDateTime } from './format.ts';
import { microsecondsToSeconds, secondsToMicroseconds } from './interval.ts';
import { asCalendarDate, calendarDateConverter, fractionScale, secondsScale } from './operands.ts';

/** 3001-01-18 23:59:59 UTC. */
const MAX_UNIX_SECONDS = 32_536_771_199;
const UNIX_SECONDS_DIGITS = 12;
const CACHED_ZONES = 64;

function requestedScale({ name, args, session }: CallSite): number {
  const scale = args.length === 0 ? 0 : knownValue(args[0], asCount, session);
  if (typeof scale !== 'number' || scale < 0) throw wrongArguments(name);
  if (scale > MAX_FRACTION_DIGITS) throw precisionTooBig(scale, name, MAX_FRACTION_DIGITS);
  return scale;
}

const CURRENT_PARTS = {
  date: (now: DateTime): Value => now.date(),
  time: (now: DateTime): Value => now.timeOfDay,
  datetime: (now: DateTime): Value => now,
};

function current(name: string, kind: keyof typeof CURRENT_PARTS, zone?: TimeZone): FunctionDefinition {
  return define(
    name,
    [0, kind === 'date' ? 0 : 1],
    (site) => {
      const { session } = site;
      const scale = requestedScale(site);
      const evaluate = (): Value =>
        CURRENT_PARTS[kind]((zone ?? session.timeZone).at(session.statementTime).truncate(scale));
      return {
        type: temporalType(kind, scale),
        nullable: false,
        compile: (compiler) => compiler.perExecution(evaluate),
      };
    },
    PER_STATEMENT,
  );
}

const sysdate = define(
  'sysdate',
  [0, 1],
  (site) => {
    const { session } = site;
    const scale = requestedScale(site);
    const evaluate = (): Value => session.timeZone.at(session.instance.clock.now() * 1000).truncate(scale);
    return { type: temporalType('datetime', scale), nullable: false, compile: () => evaluate };
  },
  VOLATILE,
);

function unixTimeType({ args, session }: CallSite): SqlType {
  const scale = args.length === 0 ? 0 : fractionScale(args[0], 'datetime', session);
  return scale === 0 ? BIGINT : decimalType(UNIX_SECONDS_DIGITS + scale, scale);
}

/** What is no instant in range gives 0. */
function unixTime(from: SqlType, to: SqlType, session: Session): (value: Value) => Value {
  const toLocal = calendarDateConverter(from, session);
  const isUtc = from.kind === 'timestamp';
  return (value) => {
    const date = isUtc ? (value as DateTime) : toLocal(value);
    const seconds = date === null ? -1 : (isUtc ? TimeZone.UTC : session.timeZone).epochSecondsOf(date);
    if (date === null || seconds < 0 || seconds > MAX_UNIX_SECONDS) return to.scale === 0 ? 0 : Decimal.ZERO;
    if (to.scale === 0) return seconds;
    return microsecondsToSeconds(BigInt(seconds) * BigInt(MICROSECONDS_PER_SECOND) + BigInt(date.microsecond));
  };
}

function fromUnixTime(seconds: Decimal, scale: number, session: Session): DateTime | null {
  const rounded = seconds.round(scale);
  const whole = rounded.round(0, 'truncate');
  if (seconds.sign < 0 || whole.toNumber() > MAX_UNIX_SECONDS) return null;
  const utc = DateTime.fromEpochSeconds(whole.toNumber(), secondsToMicroseconds(rounded.subtract(whole), scale));
  return session.timeZone.toLocal(utc);
}

/** Looking up a named zone takes far longer than a row should. */
function zoneFinder(): (name: string) => TimeZone | null {
  const zones = new Map<string, TimeZone | null>();
  return (name) => {
    if (zones.size > CACHED_ZONES) zones.clear();
    if (!zones.has(name)) zones.set(name, TimeZone.parse(name));
    return zones.get(name) ?? null;
  };
}

export const instantFunctions: readonly FunctionDefinition[] = [
  ...withAliases(current('now', 'datetime'), 'current_timestamp', 'localtime', 'localtimestamp'),
  ...withAliases(current('curdate', 'date'), 'current_date'),
  ...withAliases(current('curtime', 'time'), 'current_time'),
  current('utc_timestamp', 'datetime', TimeZone.UTC),
  current('utc_date', 'date', TimeZone.UTC),
  current('utc_time', 'time', TimeZone.UTC),
  sysdate,
  scalar(
    'unix_timestamp',
    [optional(asValue)],
    unixTimeType,
    ({ args, type, session }) => {
      if (args.length === 0) return () => Math.floor(session.statementTime / MICROSECONDS_PER_SECOND);
      const convert = unixTime(args[0].type, type, session);
      return (value) => convert(value ?? null);
    },
    PER_STATEMENT,
  ),
  scalar(
    'from_unixtime',
    [asDecimal, optional(asText)],
    (site) => (site.args.length === 1 ? temporalType('datetime', secondsScale(site.args[0])) : dateFormatType(site)),
    ({ args, session }) => {
      const scale = secondsScale(args[0]);
      return (seconds, format) => {
        const local = fromUnixTime(seconds, scale, session);
        return local === null || format === undefined ? local : formatDateTime(local, format);
      };
    },
    NULLABLE,
  ),
  scalar(
    'convert_tz',
    [asCalendarDate, asText, asText],
    ({ args, session }) => temporalType('datetime', fractionScale(args[0], 'datetime', session)),
    () => {
      const findZone = zoneFinder();
      return (date, fromName, toName) => {
        const from = findZone(fromName);
        const to = findZone(toName);
        if (from === null || to === null) return null;
        const seconds = from.epochSecondsOf(date);
        return seconds < 1 || seconds > MAX_UNIX_SECONDS
          ? date
          : to.toLocal(DateTime.fromEpochSeconds(seconds, date.microsecond));
      };
    },
    NULLABLE,
  ),
];
