/** Reads numbers out of users' strings. Like MySQL, it takes the longest prefix that is a number. */
import { Decimal, MAX_DECIMAL_PRECISION } from '../decimal/decimal.ts';
import { INT64_MIN, toInteger, UINT64_MAX } from '../integer.ts';
import type { Integer } from '../value.ts';

/** `empty`: only spaces. `none`: no number at the start. `partial`: something follows the number. */
export type Reading = 'whole' | 'empty' | 'none' | 'partial' | 'overflow';

export interface ReadNumber<T> {
  readonly value: T;
  readonly reading: Reading;
}

const NUMBER = /^[ \t\n\r]*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/i;
const NUMBER_PARTS = /^([+-]?)(\d*)\.?(\d*)(?:e(.+))?$/i;
const INTEGER = /^[ \t]*([+-]?)0*(\d+)/;
const BLANK = /^[ \t\n\r]*$/;
/** MySQL computes with nine groups of nine digits. */
const WORKING_DIGITS = 81;
const UINT64_DIGITS = 20;

const missing = (text: string): Reading => (BLANK.test(text) ? 'empty' : 'none');

const ending = (text: string, end: number): Reading =>
  end === text.length || BLANK.test(text.slice(end)) ? 'whole' : 'partial';

export function readDouble(text: string): ReadNumber<number> {
  const match = NUMBER.exec(text);
  if (match === null) return { value: 0, reading: missing(text) };
  const value = Number(match[1]);
  if (!Number.isFinite(value)) return { value: Math.sign(value) * Number.MAX_VALUE, reading: 'overflow' };
  return { value, reading: ending(text, match[0].length) };
}

export function readDecimal(text: string): ReadNumber<Decimal> {
  const match = NUMBER.exec(text);
  if (match === null) return { value: Decimal.ZERO, reading: missing(text) };
  const reading = ending(text, match[0].length);
  const [, sign, whole, fraction, exponent = '0'] = NUMBER_PARTS.exec(match[1]) ?? [];
  // The digits are cut to size as text, so that no input can ask for a huge bigint.
  const digits = (whole + fraction).replace(/^0+/, '');
  const scale = fraction.length - Number(exponent);
  if (digits !== '' && digits.length - scale > WORKING_DIGITS) {
    const largest = Decimal.largest(MAX_DECIMAL_PRECISION, 0);
    return { value: sign === '-' ? largest.negate() : largest, reading: 'overflow' };
  }
  const keptScale = Math.max(0, Math.min(scale, WORKING_DIGITS));
  const keptLength = digits === '' ? 0 : Math.max(0, digits.length - scale + keptScale);
  return {
    value: new Decimal(BigInt(`${sign}0${digits.slice(0, keptLength).padEnd(keptLength, '0')}`), keptScale),
    reading,
  };
}

/** Stops at a point or an exponent. The value is within the signed and unsigned 64-bit ranges together. */
export function readInteger(text: string): ReadNumber<Integer> {
  const match = INTEGER.exec(text);
  if (match === null) return { value: 0, reading: missing(text) };
  const value = BigInt(match[1] + match[2].slice(0, UINT64_DIGITS + 1));
  if (value < INT64_MIN) return { value: INT64_MIN, reading: 'overflow' };
  if (value > UINT64_MAX) return { value: UINT64_MAX, reading: 'overflow' };
  return { value: toInteger(value), reading: ending(text, match[0].length) };
}
