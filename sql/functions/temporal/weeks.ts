/**
 * Week numbers, in WEEK()'s eight modes.
 *
 *   mode                   0    1    2    3    4    5    6    7
 *   weeks start on         Sun  Mon  Sun  Mon  Sun  Mon  Sun  Mon
 *   days of week 1 in year 7    4+   7    4+   4+   7    4+   7
 *   the days before it are week 0    last year's    week 0    last year's
 */
import { dayNumber, weekday } from '../../../core/temporal/calendar.ts';
import type { DateTime } from '../../../core/temporal/date-time.ts';

const STARTS_MONDAY = 1;
/** A week that straddles New Year belongs wholly to one year. */
export const WHOLE_WEEKS = 2;
const OTHER_FIRST_WEEK = 4;

export const SUNDAY_WEEKS = 0;
export const MONDAY_WEEKS = STARTS_MONDAY;

/** From 0, for the day on which the mode's weeks start. */
export const dayOfWeek = (days: number, mode: number): number => (weekday(days) + (mode & STARTS_MONDAY ? 0 : 1)) % 7;

/** The day number on which a year's week 1 begins. */
export function firstWeekStart(year: number, mode: number): number {
  const newYear = dayNumber(year, 1, 1);
  const daysBefore = dayOfWeek(newYear, mode);
  const fourDaysSuffice = ((mode & STARTS_MONDAY) === 0) !== ((mode & OTHER_FIRST_WEEK) === 0);
  return newYear - daysBefore + (daysBefore > (fourDaysSuffice ? 3 : 0) ? 7 : 0);
}

export function weekOf(date: DateTime, mode: number): { readonly year: number; readonly week: number } {
  const days = date.dayNumber;
  let { year } = date;
  if (mode & WHOLE_WEEKS) {
    if (days < firstWeekStart(year, mode)) year--;
    else if (days >= firstWeekStart(year + 1, mode)) year++;
  }
  return { year, week: Math.floor((days - firstWeekStart(year, mode)) / 7) + 1 };
}
