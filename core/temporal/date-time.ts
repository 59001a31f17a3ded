import {
  dayNumber,
  daysBeforeMarch,
  daysInMonth,
  EPOCH_DAY_NUMBER,
  MAX_DAY_NUMBER,
  MICROSECONDS_PER_DAY,
  MICROSECONDS_PER_SECOND,
  SECONDS_PER_DAY,
} from './calendar.ts';
import { FRACTION_UNITS, formatFraction, makeTime, twoDigits } from './time.ts';

/** The last second of a TIMESTAMP: 2038-01-19 03:14:07 UTC. */
export const MAX_TIMESTAMP_SECONDS = 2 ** 31 - 1;

/** A date and a time of day, in no time zone. As in MySQL, the month or the day may be zero. */
export class DateTime {
  static readonly ZERO = new DateTime(0, 0, 0);

  declare readonly year: number;
  declare readonly month: number;
  declare readonly day: number;
  declare readonly hour: number;
  declare readonly minute: number;
  declare readonly second: number;
  declare readonly microsecond: number;

  constructor(year: number, month: number, day: number, hour = 0, minute = 0, second = 0, microsecond = 0) {
    this.year = year;
    this.month = month;
    this.day = day;
    this.hour = hour;
    this.minute = minute;
    this.second = second;
    this.microsecond = microsecond;
  }

  /** From a day number of 1 or more, and the microseconds since midnight. */
  static fromDayNumber(days: number, timeOfDay = 0): DateTime {
    const seconds = Math.floor(timeOfDay / MICROSECONDS_PER_SECOND) | 0;
    const microsecond = (timeOfDay % MICROSECONDS_PER_SECOND) | 0;
    let marchYear = Math.floor((days - 59) / 365.2425) | 0;
    if (daysBeforeMarch(marchYear) >= days) marchYear--;
    else if (daysBeforeMarch(marchYear + 1) < days) marchYear++;
    // Year 0 lacks the leap day that the formula gives it.
    const dayOfYear = days - daysBeforeMarch(marchYear) - (marchYear < 0 ? 2 : 1);
    const marchMonth = ((5 * dayOfYear + 2) / 153) | 0;
    return new DateTime(
      marchMonth < 10 ? marchYear : marchYear + 1,
      marchMonth < 10 ? marchMonth + 3 : marchMonth - 9,
      (dayOfYear - (((153 * marchMonth + 2) / 5) | 0) + 1) | 0,
      (seconds / 3600) | 0,
      ((seconds / 60) | 0) % 60,
      seconds % 60,
      microsecond,
    );
  }

  /** In UTC. */
  static fromEpochSeconds(seconds: number, microsecond = 0): DateTime {
    const days = Math.floor(seconds / SECONDS_PER_DAY);
    const timeOfDay = (seconds - days * SECONDS_PER_DAY) * MICROSECONDS_PER_SECOND + microsecond;
    return DateTime.fromDayNumber(days + EPOCH_DAY_NUMBER, timeOfDay);
  }

  /** In UTC. */
  static fromEpochMicroseconds(microseconds: number): DateTime {
    const days = Math.floor(microseconds / MICROSECONDS_PER_DAY);
    return DateTime.fromDayNumber(days + EPOCH_DAY_NUMBER, Math.floor(microseconds - days * MICROSECONDS_PER_DAY));
  }

  get dayNumber(): number {
    return dayNumber(this.year, this.month, this.day);
  }

  /** Microseconds since midnight. */
  get timeOfDay(): number {
    return makeTime(this.hour, this.minute, this.second, this.microsecond);
  }

  /** Whole seconds since 1970, reading the fields as UTC. */
  get epochSeconds(): number {
    return (this.dayNumber - EPOCH_DAY_NUMBER) * SECONDS_PER_DAY + this.hour * 3600 + this.minute * 60 + this.second;
  }

  /** YYYYMMDD. */
  get dateNumber(): number {
    return this.year * 10_000 + this.month * 100 + this.day;
  }

  /** YYYYMMDDhhmmss. */
  get dateTimeNumber(): number {
    return this.dateNumber * 1_000_000 + this.hour * 10_000 + this.minute * 100 + this.second;
  }

  /** Whether the date is 0000-00-00. */
  isZero(): boolean {
    return this.year === 0 && this.month === 0 && this.day === 0;
  }

  /** Whether the month or the day is zero. */
  hasZeroPart(): boolean {
    return this.month === 0 || this.day === 0;
  }

  /** Whether the day is past the end of its month. */
  isInvalid(): boolean {
    return this.day > daysInMonth(this.year, this.month);
  }

  /** Midnight of the same day. */
  date(): DateTime {
    return this.timeOfDay === 0 ? this : new DateTime(this.year, this.month, this.day);
  }

  /** Null outside the years 0 to 9999. */
  plus(days: number, microseconds: number): DateTime | null {
    const time = this.timeOfDay + microseconds;
    const carried = Math.floor(time / MICROSECONDS_PER_DAY);
    const target = this.dayNumber + days + carried;
    if (!(target >= 1 && target <= MAX_DAY_NUMBER)) return null;
    return DateTime.fromDayNumber(target, time - carried * MICROSECONDS_PER_DAY);
  }

  /** Drops the digits of the second's fraction beyond `scale`. */
  truncate(scale: number): DateTime {
    const excess = this.microsecond % FRACTION_UNITS[scale];
    if (excess === 0) return this;
    return new DateTime(
      this.year,
      this.month,
      this.day,
      this.hour,
      this.minute,
      this.second,
      this.microsecond - excess,
    );
  }

  /** Null when rounding up leaves the calendar, or carries into a date with a zero part. */
  round(scale: number): DateTime | null {
    const unit = FRACTION_UNITS[scale];
    const excess = this.microsecond % unit;
    if (excess * 2 < unit) return this.truncate(scale);
    const time = this.timeOfDay + unit - excess;
    if (time >= MICROSECONDS_PER_DAY) return this.hasZeroPart() ? null : this.plus(0, unit - excess);
    const { hour, minute, second, microsecond } = DateTime.fromDayNumber(EPOCH_DAY_NUMBER, time);
    return new DateTime(this.year, this.month, this.day, hour, minute, second, microsecond);
  }

  compare(other: DateTime): number {
    return (
      this.year - other.year ||
      this.month - other.month ||
      this.day - other.day ||
      this.hour - other.hour ||
      this.minute - other.minute ||
      this.second - other.second ||
      this.microsecond - other.microsecond
    );
  }

  formatDate(): string {
    return `${String(this.year).padStart(4, '0')}-${twoDigits(this.month)}-${twoDigits(this.day)}`;
  }

  /** With `scale` digits of the second's fraction. */
  format(scale: number): string {
    const clock = `${twoDigits(this.hour)}:${twoDigits(this.minute)}:${twoDigits(this.second)}`;
    return `${this.formatDate()} ${clock}${formatFraction(this.microsecond, scale)}`;
  }

  toString(): string {
    return this.format(this.microsecond === 0 ? 0 : 6);
  }
}
