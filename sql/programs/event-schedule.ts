import { MICROSECONDS_PER_SECOND, SECONDS_PER_DAY } from '../../core/temporal/calendar.ts';
import { DateTime } from '../../core/temporal/date-time.ts';
import { TimeZone } from '../../core/temporal/time-zone.ts';
import { addInterval } from '../functions/temporal/interval.ts';
import type { EventDefinition } from './definitions.ts';

const LONGEST_MONTH_DAYS = 31;

export const zoneOf = (event: EventDefinition): TimeZone => TimeZone.parse(event.timeZone) ?? TimeZone.UTC;

/** The first time after `after` at which the event is due, or null. Days and months follow its time zone's calendar. */
export function nextRun(event: EventDefinition, after: number): number | null {
  const { schedule } = event;
  if (schedule.kind === 'at') return schedule.time > after ? schedule.time : null;
  const { starts, ends, interval } = schedule;
  const { months, days, microseconds } = interval;
  const zone = zoneOf(event);
  const start = zone.toLocal(DateTime.fromEpochSeconds(starts));
  const seconds = microseconds / MICROSECONDS_PER_SECOND;
  const longestStep = (months * LONGEST_MONTH_DAYS + days) * SECONDS_PER_DAY + seconds;
  for (let count = Math.max(Math.floor((after - starts) / longestStep) - 1, 0); ; count++) {
    const day = addInterval(start, { months: months * count, days: days * count, microseconds: 0 });
    if (day === null) return null;
    const time = zone.epochSecondsOf(day) + seconds * count;
    if (time > after) return ends !== null && time > ends ? null : time;
  }
}
