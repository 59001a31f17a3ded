import { toInteger } from '../integer.ts';
import type { Integer } from '../value.ts';

export const MAX_DECIMAL_PRECISION = 65;
export const MAX_DECIMAL_SCALE = 30;

/** `half-up` rounds a half away from zero, as MySQL does for exact numbers. */
export type Rounding = 'half-up' | 'truncate' | 'floor' | 'ceiling';

const POWERS_OF_TEN = Array.from({ length: 160 }, (_, exponent) => 10n ** BigInt(exponent));
/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = POWERS_OF_TEN.slice(0, 23).map(Number);

export function powerOfTen(exponent: number): bigint {
  return exponent < POWERS_OF_TEN.length ? POWERS_OF_TEN[exponent] : 10n ** BigInt(exponent);
}

function divideRounding(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  if (rounding === 'truncate') return quotient;
  const remainder = dividend % divisor;
  if (remainder === 0n) return quotient;
  const negative = dividend < 0n !== divisor < 0n;
  if (rounding === 'floor') return negative ? quotient - 1n : quotient;
  if (rounding === 'ceiling') return negative ? quotient : quotient + 1n;
  if (magnitude(remainder) * 2n < magnitude(divisor)) return quotient;
  return negative ? quotient - 1n : quotient + 1n;
}

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/**
 * An exact number: `unscaled / 10 ** scale`. Arithmetic never overflows; callers check `integerDigits`.
 * A computed value may carry another scale than its type's, as a quotient does: text and storage round it.
 */
export class Decimal {
  static readonly ZERO = new Decimal(0n, 0);
  static readonly ONE = new Decimal(1n, 0);

  declare readonly unscaled: bigint;
  declare readonly scale: number;

  constructor(unscaled: bigint, scale: number) {
    this.unscaled = unscaled;
    this.scale = scale;
  }

  static fromInteger(value: Integer): Decimal {
    return new Decimal(BigInt(value), 0);
  }

  /** The shortest decimal that reads back as this finite double. */
  static fromNumber(value: number): Decimal {
    return Decimal.parse(String(value));
  }

  /** For well-formed text such as `-12.50`, `.5` or `1e-7`. Users' strings go through types/number-text.ts. */
  static parse(text: string): Decimal {
    const exponentAt = text.search(/e/i);
    const mantissa = exponentAt < 0 ? text : text.slice(0, exponentAt);
    const point = mantissa.indexOf('.');
    const digits = BigInt(point < 0 ? mantissa : mantissa.slice(0, point) + mantissa.slice(point + 1));
    const exponent = exponentAt < 0 ? 0 : Number(text.slice(exponentAt + 1));
    const scale = (point < 0 ? 0 : mantissa.length - point - 1) - exponent;
    return scale >= 0 ? new Decimal(digits, scale) : new Decimal(digits * powerOfTen(-scale), 0);
  }

  /** The greatest value of DECIMAL(precision, scale). */
  static largest(precision: number, scale: number): Decimal {
    return new Decimal(powerOfTen(precision) - 1n, scale);
  }

  get sign(): number {
    if (this.unscaled === 0n) return 0;
    return this.unscaled < 0n ? -1 : 1;
  }

  /** Digits before the point: none for a value below one. */
  get integerDigits(): number {
    return this.unscaled === 0n ? 0 : Math.max(0, magnitude(this.unscaled).toString().length - this.scale);
  }

  /** Whether at most `digits` digits come before the point. Cheaper than `integerDigits`. */
  fits(digits: number): boolean {
    return magnitude(this.unscaled) < powerOfTen(digits + this.scale);
  }

  isZero(): boolean {
    return this.unscaled === 0n;
  }

  negate(): Decimal {
    return new Decimal(-this.unscaled, this.scale);
  }

  abs(): Decimal {
    return this.unscaled < 0n ? this.negate() : this;
  }

  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.widened(scale) + other.widened(scale), scale);
  }

  subtract(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.widened(scale) - other.widened(scale), scale);
  }

  multiply(other: Decimal): Decimal {
    return new Decimal(this.unscaled * other.unscaled, this.scale + other.scale);
  }

  /** The divisor must not be zero. */
  divide(divisor: Decimal, scale: number, rounding: Rounding = 'half-up'): Decimal {
    const shift = scale + divisor.scale - this.scale;
    const quotient =
      shift >= 0
        ? divideRounding(this.unscaled * powerOfTen(shift), divisor.unscaled, rounding)
        : divideRounding(this.unscaled, divisor.unscaled * powerOfTen(-shift), rounding);
    return new Decimal(quotient, scale);
  }

  /** Has the dividend's sign. The divisor must not be zero. */
  remainder(divisor: Decimal): Decimal {
    const scale = Math.max(this.scale, divisor.scale);
    return new Decimal(this.widened(scale) % divisor.widened(scale), scale);
  }

  /** To exactly `scale` digits after the point. A negative scale rounds to tens, hundreds and so on. */
  round(scale: number, rounding: Rounding = 'half-up'): Decimal {
    if (scale === this.scale) return this;
    if (scale > this.scale) return new Decimal(this.widened(scale), scale);
    const rounded = divideRounding(this.unscaled, powerOfTen(this.scale - scale), rounding);
    return scale >= 0 ? new Decimal(rounded, scale) : new Decimal(rounded * powerOfTen(-scale), 0);
  }

  /** Without trailing zeros after the point. */
  normalize(): Decimal {
    let { unscaled, scale } = this;
    for (; scale > 0 && unscaled % 10n === 0n; scale--) unscaled /= 10n;
    return scale === this.scale ? this : new Decimal(unscaled, scale);
  }

  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const left = this.widened(scale);
    const right = other.widened(scale);
    if (left === right) return 0;
    return left < right ? -1 : 1;
  }

  /** Not limited to 64 bits. */
  toInteger(rounding: Rounding = 'half-up'): Integer {
    return toInteger(this.round(0, rounding).unscaled);
  }

  toNumber(): number {
    const unscaled = Number(this.unscaled);
    const exact = Number.isSafeInteger(unscaled) && this.scale < EXACT_POWERS.length;
    return exact ? unscaled / EXACT_POWERS[this.scale] : Number(this.toString());
  }

  toString(): string {
    if (this.scale === 0) return this.unscaled.toString();
    const digits = magnitude(this.unscaled)
      .toString()
      .padStart(this.scale + 1, '0');
    return `${this.unscaled < 0n ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  private widened(scale: number): bigint {
    return scale === this.scale ? this.unscaled : this.unscaled * powerOfTen(scale - this.scale);
  }
}
