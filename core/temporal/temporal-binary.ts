/**
 * MySQL's packed temporal values.
 *
 *   clock      hour (10 bits, or 5 after a date) | minute (6) | second (6)
 *   datetime   year * 13 + month (17 bits) | day (5) | clock (17)
 *
 * Columns and the binlog store them big-endian, with the top bit set if not negative, and then a byte for every two
 * digits of fraction. JSON stores a signed 64-bit number: the same fields, then 24 bits of microseconds.
 */
import { DateTime } from './date-time.ts';
import { makeTime, splitTime } from './time.ts';

export const DATETIME_BYTES = 5;
export const TIMESTAMP_BYTES = 4;
export const TIME_BYTES = 3;

const CLOCK_SPAN = 2 ** 17;
const DATETIME_SIGN = 2 ** 39;
const MICROSECOND_BITS = 24n;
/** The microseconds in a stored unit of fraction, by its size in bytes. */
const STORED_UNITS = [0, 10_000, 100, 1];

export const fractionBytes = (scale: number): number => (scale + 1) >> 1;

const packClock = (hour: number, minute: number, second: number): number => (hour << 12) | (minute << 6) | second;

const unpackClock = (clock: number, microsecond: number): number =>
  makeTime(clock >> 12, (clock >> 6) & 63, clock & 63, microsecond);

function packDateTime({ year, month, day, hour, minute, second }: DateTime): number {
  return ((year * 13 + month) * 32 + day) * CLOCK_SPAN + packClock(hour, minute, second);
}

function unpackDateTime(date: number, clock: number, microsecond: number): DateTime {
  const months = date >> 5;
  return new DateTime(
    (months / 13) | 0,
    months % 13,
    date & 31,
    clock >> 12,
    (clock >> 6) & 63,
    clock & 63,
    microsecond,
  );
}

function readFraction(buffer: Buffer, at: number, size: number): number {
  return size === 0 ? 0 : buffer.readUIntBE(at, size) * STORED_UNITS[size];
}

function writeFraction(microsecond: number, target: Buffer, at: number, size: number): number {
  return size === 0 ? at : target.writeUIntBE(Math.floor(microsecond / STORED_UNITS[size]), at, size);
}

/** Here and below, `size` is that of the fraction, and writers return the offset after the value. */
export function readDateTime(buffer: Buffer, at: number, size: number): DateTime {
  const date = ((buffer[at] & 0x7f) << 15) | (buffer[at + 1] << 7) | (buffer[at + 2] >> 1);
  const clock = ((buffer[at + 2] & 1) << 16) | (buffer[at + 3] << 8) | buffer[at + 4];
  return unpackDateTime(date, clock, readFraction(buffer, at + DATETIME_BYTES, size));
}

export function writeDateTime(value: DateTime, target: Buffer, at: number, size: number): number {
  const end = target.writeUIntBE(DATETIME_SIGN + packDateTime(value), at, DATETIME_BYTES);
  return writeFraction(value.microsecond, target, end, size);
}

export function readTimestamp(buffer: Buffer, at: number, size: number): DateTime {
  const seconds = buffer.readUInt32BE(at);
  return seconds === 0
    ? DateTime.ZERO
    : DateTime.fromEpochSeconds(seconds, readFraction(buffer, at + TIMESTAMP_BYTES, size));
}

export function writeTimestamp(value: DateTime, target: Buffer, at: number, size: number): number {
  return writeFraction(
    value.microsecond,
    target,
    target.writeUInt32BE(value.isZero() ? 0 : value.epochSeconds, at),
    size,
  );
}

/** A TIME's clock and fraction form one signed number. */
export function readTime(buffer: Buffer, at: number, size: number): number {
  const span = 256 ** size;
  const packed = buffer.readUIntBE(at, TIME_BYTES + size) - 2 ** 23 * span;
  const time = unpackClock(Math.floor(Math.abs(packed) / span), (Math.abs(packed) % span) * STORED_UNITS[size]);
  return packed < 0 ? -time : time;
}

export function writeTime(value: number, target: Buffer, at: number, size: number): number {
  const { negative, hour, minute, second, microsecond } = splitTime(value);
  const span = 256 ** size;
  const packed =
    packClock(hour, minute, second) * span + (size === 0 ? 0 : Math.floor(microsecond / STORED_UNITS[size]));
  return target.writeUIntBE(2 ** 23 * span + (negative ? -packed : packed), at, TIME_BYTES + size);
}

export function packForJson(value: DateTime | number): bigint {
  if (typeof value !== 'number') return (BigInt(packDateTime(value)) << MICROSECOND_BITS) + BigInt(value.microsecond);
  const { negative, hour, minute, second, microsecond } = splitTime(value);
  const packed = (BigInt(packClock(hour, minute, second)) << MICROSECOND_BITS) + BigInt(microsecond);
  return negative ? -packed : packed;
}

export function unpackFromJson(packed: bigint, isTime: boolean): DateTime | number {
  const size = packed < 0n ? -packed : packed;
  const whole = Number(size >> MICROSECOND_BITS);
  const microsecond = Number(BigInt.asUintN(Number(MICROSECOND_BITS), size));
  if (isTime) return unpackClock(whole, microsecond) * (packed < 0n ? -1 : 1);
  return unpackDateTime(Math.floor(whole / CLOCK_SPAN), whole % CLOCK_SPAN, microsecond);
}
