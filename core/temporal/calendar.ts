/** The proleptic Gregorian calendar, with MySQL's day numbers: 0000-01-01 is day 1, and year 0 has no leap day. */

export const SECONDS_PER_DAY = 86_400;
export const MICROSECONDS_PER_SECOND = 1_000_000;
export const MICROSECONDS_PER_DAY = SECONDS_PER_DAY * MICROSECONDS_PER_SECOND;
/** Of 1970-01-01. */
export const EPOCH_DAY_NUMBER = 719_528;
/** Of 9999-12-31. */
export const MAX_DAY_NUMBER = 3_652_424;

const DAYS_IN_MONTH = [31, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || (year % 400 === 0 && year !== 0));
}

/** The unknown month, 0, allows any day. */
export function daysInMonth(year: number, month: number): number {
  return month === 2 && isLeapYear(year) ? 29 : DAYS_IN_MONTH[month];
}

/** What TO_DAYS returns. */
export function dayNumber(year: number, month: number, day: number): number {
  if (year === 0 && month <= 2) return month === 0 ? 0 : (month - 1) * 31 + day;
  // A year that starts in March ends with its leap day, and its months follow a 153-day pattern.
  const marchYear = month > 2 ? year : year - 1;
  const marchMonth = month > 2 ? month - 3 : month + 9;
  return daysBeforeMarch(marchYear) + Math.floor((153 * marchMonth + 2) / 5) + day;
}

export function daysBeforeMarch(year: number): number {
  return 59 + year * 365 + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** Monday is 0. */
export function weekday(days: number): number {
  return (days + 5) % 7;
}

/** 00 to 69 are in this century, 70 to 99 in the last. */
export function expandTwoDigitYear(year: number): number {
  return year + (year < 70 ? 2000 : 1900);
}
