/**
 * MySQL's binary form of DECIMAL(precision, scale), whose byte order is the order of the numbers.
 *
 *   leftover integer digits | groups of nine digits, four bytes each, on both sides of the point | leftover fraction
 *
 * Groups are big-endian. A negative number has every bit inverted, and then the first bit is flipped.
 */
import { Decimal, powerOfTen } from './decimal.ts';

const GROUP_DIGITS = 9;
const BYTES_FOR_DIGITS = [0, 1, 1, 2, 2, 3, 3, 4, 4, 4];
const SIGN_BIT = 0x80;
/** A double holds this many digits exactly, which spares the bigint arithmetic. */
const SAFE_DIGITS = 15;

export class DecimalFormat {
  readonly size: number;
  private readonly scale: number;
  private readonly small: boolean;
  private readonly digits: readonly number[];
  private readonly bytes: readonly number[];
  private readonly units: readonly number[];

  constructor(precision: number, scale: number) {
    const groups = (count: number): number[] => new Array(Math.floor(count / GROUP_DIGITS)).fill(GROUP_DIGITS);
    const whole = precision - scale;
    this.digits = [whole % GROUP_DIGITS, ...groups(whole), ...groups(scale), scale % GROUP_DIGITS].filter(Boolean);
    this.bytes = this.digits.map((count) => BYTES_FOR_DIGITS[count]);
    this.units = this.digits.map((count) => 10 ** count);
    this.size = this.bytes.reduce((total, count) => total + count, 0);
    this.scale = scale;
    this.small = precision <= SAFE_DIGITS;
  }

  decode(buffer: Buffer, start: number): Decimal {
    const mask = buffer[start] & SIGN_BIT ? 0 : 0xff;
    let flip = mask ^ SIGN_BIT;
    let at = start;
    let small = 0;
    let large = 0n;
    for (let index = 0; index < this.bytes.length; index++) {
      let group = 0;
      for (const end = at + this.bytes[index]; at < end; at++) {
        group = (group << 8) | (buffer[at] ^ flip);
        flip = mask;
      }
      if (this.small) small = small * this.units[index] + group;
      else large = large * powerOfTen(this.digits[index]) + BigInt(group);
    }
    if (this.small) return new Decimal(BigInt(mask === 0 ? small : -small), this.scale);
    return new Decimal(mask === 0 ? large : -large, this.scale);
  }

  /** The value must fit. Returns the offset after it. */
  encodeInto(value: Decimal, target: Buffer, offset: number): number {
    const { unscaled } = value.round(this.scale);
    const mask = unscaled < 0n ? 0xff : 0;
    let large = mask === 0 ? unscaled : -unscaled;
    let small = this.small ? Number(large) : 0;
    let at = offset + this.size;
    for (let index = this.bytes.length - 1; index >= 0; index--) {
      let group: number;
      if (this.small) {
        group = small % this.units[index];
        small = (small - group) / this.units[index];
      } else {
        group = Number(large % powerOfTen(this.digits[index]));
        large /= powerOfTen(this.digits[index]);
      }
      for (let count = this.bytes[index]; count > 0; count--, group >>>= 8) target[--at] = group ^ mask;
    }
    target[offset] ^= SIGN_BIT;
    return offset + this.size;
  }
}
