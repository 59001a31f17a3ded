/** A TIME is a signed number of microseconds. */
import { MICROSECONDS_PER_SECOND } from './calendar.ts';

export const MAX_FRACTION_DIGITS = 6;
/** 838:59:59. */
export const MAX_TIME = (838 * 3600 + 59 * 60 + 59) * MICROSECONDS_PER_SECOND;

/** The microseconds in the last digit of a fraction, by scale. */
export const FRACTION_UNITS: readonly number[] = [1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

export interface TimeParts {
  readonly negative: boolean;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly microsecond: number;
}

export function makeTime(hour: number, minute: number, second: number, microsecond = 0): number {
  return (hour * 3600 + minute * 60 + second) * MICROSECONDS_PER_SECOND + microsecond;
}

export function splitTime(time: number): TimeParts {
  const size = Math.abs(time);
  const seconds = Math.floor(size / MICROSECONDS_PER_SECOND);
  return {
    negative: time < 0,
    hour: Math.floor(seconds / 3600),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    microsecond: size % MICROSECONDS_PER_SECOND,
  };
}

export function clampTime(time: number): number {
  return Math.max(-MAX_TIME, Math.min(MAX_TIME, time));
}

export function truncateTime(time: number, scale: number): number {
  return time - (time % FRACTION_UNITS[scale]);
}

export function roundTime(time: number, scale: number): number {
  return truncateTime(time + Math.sign(time) * Math.floor(FRACTION_UNITS[scale] / 2), scale);
}

export function twoDigits(value: number): string {
  return value < 100 ? TWO_DIGITS[value] : String(value);
}

/** With its point; empty at scale 0. */
export function formatFraction(microsecond: number, scale: number): string {
  return scale === 0 ? '' : `.${String(microsecond).padStart(MAX_FRACTION_DIGITS, '0').slice(0, scale)}`;
}

export function formatTime(time: number, scale: number): string {
  const { negative, hour, minute, second, microsecond } = splitTime(time);
  const clock = `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
  return `${negative ? '-' : ''}${clock}${formatFraction(microsecond, scale)}`;
}
