import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../../core/decimal/decimal.ts';
import { MAX_DAY_NUMBER } from '../../core/temporal/calendar.ts';
import { DateTime } from '../../core/temporal/date-time.ts';
import { dateTimeFromNumber, readDateTime, readTime } from '../../core/temporal/read-temporal.ts';
import { formatTime } from '../../core/temporal/time.ts';
import { TimeZone } from '../../core/temporal/time-zone.ts';
import { dateTime, SEEDED } from './context.ts';

test("the calendar agrees with JavaScript's", () => {
  fc.assert(
    fc.property(fc.integer({ min: -62_135_596_800, max: 253_402_300_799 }), (seconds) => {
      const value = DateTime.fromEpochSeconds(seconds);
      expect(value.format(0)).toBe(new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' '));
      expect(value.epochSeconds).toBe(seconds);
    }),
    SEEDED,
  );
});

test('year 0 has no leap day, and the calendar ends with 9999', () => {
  expect([1, 59, 60, 366, MAX_DAY_NUMBER].map((days) => DateTime.fromDayNumber(days).formatDate())).toEqual([
    '0000-01-01',
    '0000-02-28',
    '0000-03-01',
    '0001-01-01',
    '9999-12-31',
  ]);
  expect(dateTime('9999-12-31 23:59:59.5').round(0)).toBeNull();
});

test.each([
  ['20010203T040506', '2001-02-03 04:05:06'],
  ['010101101', '2001-01-01 10:01:00'],
  ['1-1-1', '0001-01-01 00:00:00'],
  ['70@1@2 3', '1970-01-02 03:00:00'],
  ['2001--01--01  10::11', '2001-01-01 10:11:00'],
  ['2001-12-31 23:59:59.9999995', '2002-01-01 00:00:00'],
  ['00-00-00', '0000-00-00 00:00:00'],
  ['2001-01', undefined],
  ['2001 01 01', undefined],
  ['2001-13-01', undefined],
])('the date %j is %s', (text, expected) => {
  expect(readDateTime(text)?.value.toString()).toBe(expected);
});

test.each([
  ['101', '2000-01-01 00:00:00'],
  ['991231235959.5', '1999-12-31 23:59:59.500000'],
  ['100', undefined],
])('the number %s is the date %s', (text, expected) => {
  expect(dateTimeFromNumber(Decimal.parse(text))?.value.toString()).toBe(expected);
});

test.each([
  ['1:2', '01:02:00.0'],
  ['1 2:3', '26:03:00.0'],
  ['-112.5', '-00:01:12.5'],
  ['2001-01-01 10:11:12', '10:11:12.0'],
  ['900:00:00', '838:59:59.0'],
  ['10:61', null],
])('the time %j is %s', (text, expected) => {
  const read = readTime(text);
  expect(read && formatTime(read.value, 1)).toBe(expected);
});

test('a named zone follows daylight saving time', () => {
  const oslo = TimeZone.parse('Europe/Oslo') as TimeZone;
  const toUtc = (text: string) => oslo.toUtc(dateTime(text)).toString();
  expect(toUtc('2021-07-01 12:00:00')).toBe('2021-07-01 10:00:00');
  expect(toUtc('2021-03-28 02:30:00')).toBe('2021-03-28 01:00:00');
  expect(toUtc('2021-10-31 02:30:00')).toBe('2021-10-31 00:30:00');
  expect(oslo.skips(dateTime('2021-03-28 02:30:00'))).toBe(true);
  expect(oslo.toLocal(dateTime('2021-10-31 01:30:00')).toString()).toBe('2021-10-31 02:30:00');
});

test('offsets run from -13:59 to +14:00', () => {
  expect(['+5:30', '-13:59', '+14:01', '+01:60', 'Mars/Olympus'].map((text) => TimeZone.parse(text)?.name)).toEqual([
    '+05:30',
    '-13:59',
    undefined,
    undefined,
    undefined,
  ]);
});
