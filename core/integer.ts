/** Integers in their canonical form: a number while safe, a bigint beyond. */
import type { ByteString, Integer } from './value.ts';

export const INT64_MIN = -(2n ** 63n);
export const INT64_MAX = 2n ** 63n - 1n;
export const UINT64_MAX = 2n ** 64n - 1n;

const SAFE_MAX = BigInt(Number.MAX_SAFE_INTEGER);
const SAFE_MIN = -SAFE_MAX;

export function toInteger(value: bigint): Integer {
  return value >= SAFE_MIN && value <= SAFE_MAX ? Number(value) : value;
}

/** For a finite double with no fraction. */
export function wholeToInteger(value: number): Integer {
  return Number.isSafeInteger(value) ? value + 0 : BigInt(value);
}

/** The same 64 bits, read as unsigned. */
export function asUnsigned(value: Integer): Integer {
  return value >= 0 ? value : toInteger(BigInt.asUintN(64, BigInt(value)));
}

/** The same 64 bits, read as signed. */
export function asSigned(value: Integer): Integer {
  return typeof value === 'number' ? value : toInteger(BigInt.asIntN(64, value));
}

/** Reads big-endian bytes, as a hexadecimal or bit literal is read in a numeric context. */
export function integerFromBytes(bytes: ByteString): Integer {
  return toInteger(BigInt(`0x0${Buffer.from(bytes, 'latin1').toString('hex')}`));
}

/** The lowest `size` bytes, big-endian. */
export function integerToBytes(value: Integer, size: number): ByteString {
  const hex = BigInt.asUintN(size * 8, BigInt(value)).toString(16);
  return Buffer.from(hex.padStart(size * 2, '0'), 'hex').toString('latin1');
}
