/** Time zones: SYSTEM, fixed offsets, and the names that Node's Intl knows. */
import { SECONDS_PER_DAY } from './calendar.ts';
import { DateTime } from './date-time.ts';
import { twoDigits } from './time.ts';

/** Seconds east of UTC at an instant, given as seconds since 1970. */
type OffsetRule = (epochSeconds: number) => number;

const MIN_OFFSET = -(13 * 3600 + 59 * 60);
const MAX_OFFSET = 14 * 3600;
const CACHED_DAYS = 4096;

export class TimeZone {
  static readonly UTC = TimeZone.fixed(0);

  /** As `@@time_zone` shows it. */
  readonly name: string;
  readonly offsetAt: OffsetRule;

  private constructor(name: string, offsetAt: OffsetRule) {
    this.name = name;
    this.offsetAt = offsetAt;
  }

  /** The zone of this process. */
  static system(): TimeZone {
    return new TimeZone(
      'SYSTEM',
      cachedByDay((seconds) => 0 - Math.round(new Date(seconds * 1000).getTimezoneOffset() * 60)),
    );
  }

  static fixed(offset: number): TimeZone {
    const minutes = Math.abs(offset) / 60;
    const name = `${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
    return new TimeZone(name, () => offset);
  }

  /** From `SYSTEM`, `+05:30` or `Europe/Oslo`. Null when there is no such zone. */
  static parse(text: string): TimeZone | null {
    const match = /^([+-])(\d+):(\d+)$/.exec(text);
    if (match !== null) {
      const size = Number(match[2]) * 3600 + Number(match[3]) * 60;
      const offset = match[1] === '-' ? 0 - size : size;
      return Number(match[3]) < 60 && offset >= MIN_OFFSET && offset <= MAX_OFFSET ? TimeZone.fixed(offset) : null;
    }
    if (text.toUpperCase() === 'SYSTEM') return TimeZone.system();
    if (text.toUpperCase() === 'UTC') return new TimeZone('UTC', () => 0);
    const rule = /^[a-z]/i.test(text) ? namedRule(text) : null;
    return rule === null ? null : new TimeZone(text, cachedByDay(rule));
  }

  /** The wall-clock time at an instant, given as microseconds since 1970. */
  at(epochMicroseconds: number): DateTime {
    return this.toLocal(DateTime.fromEpochMicroseconds(epochMicroseconds));
  }

  /** The zero date stays as it is. */
  toLocal(utc: DateTime): DateTime {
    if (utc.isZero()) return utc;
    const seconds = utc.epochSeconds;
    const offset = this.offsetAt(seconds);
    return offset === 0 ? utc : DateTime.fromEpochSeconds(seconds + offset, utc.microsecond);
  }

  /** The zero date stays as it is. */
  toUtc(local: DateTime): DateTime {
    return local.isZero() ? local : DateTime.fromEpochSeconds(this.epochSecondsOf(local), local.microsecond);
  }

  /** A wall-clock time that happens twice means its first instant; one that is skipped, the end of the gap. */
  epochSecondsOf(local: DateTime): number {
    const wall = local.epochSeconds;
    const before = this.offsetAt(wall - SECONDS_PER_DAY);
    if (this.offsetAt(wall - before) === before) return wall - before;
    const after = this.offsetAt(wall + SECONDS_PER_DAY);
    if (this.offsetAt(wall - after) === after) return wall - after;
    let low = wall - after;
    let high = wall - before;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.offsetAt(middle) === before) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Whether clocks jump over this wall-clock time. */
  skips(local: DateTime): boolean {
    const seconds = this.epochSecondsOf(local);
    return seconds + this.offsetAt(seconds) !== local.epochSeconds;
  }
}

function namedRule(timeZone: string): OffsetRule | null {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return null;
  }
  return (seconds) => {
    const match = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(format.format(seconds * 1000));
    if (match === null) return 0;
    const size = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
    return match[1] === '-' ? 0 - size : size;
  };
}

/** Asking the runtime takes microseconds, and on all but two days a year one answer holds for the whole day. */
function cachedByDay(rule: OffsetRule): OffsetRule {
  const offsets = new Map<number, number>();
  return (seconds) => {
    const day = Math.floor(seconds / SECONDS_PER_DAY);
    const cached = offsets.get(day);
    if (cached !== undefined) return cached;
    const offset = rule(day * SECONDS_PER_DAY);
    if (offset !== rule((day + 1) * SECONDS_PER_DAY)) return rule(seconds);
    if (offsets.size === CACHED_DAYS) offsets.clear();
    offsets.set(day, offset);
    return offset;
  };
}
