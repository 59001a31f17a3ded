/** Bit operations work on unsigned 64-bit integers, or byte by byte when their operands are binary strings. */
import { bitwiseLengthsDiffer } from '../../../core/errors/functions.ts';
import { asUnsigned, toInteger } from '../../../core/integer.ts';
import { isBinaryString } from '../../../core/types/types.ts';
import type { ByteString, Integer } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asBytes, asInteger } from '../arguments.ts';
import { isBitPattern } from '../constants.ts';
import { overloaded, scalar } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, binaryText, firstByteLength } from '../results.ts';

export const BITS_TYPE = bigintOfWidth(21, true);
const BYTES_TYPE = binaryText(firstByteLength);
const WIDTH = 64;

export interface BitOperation {
  /** For operands of at most 31 bits. */
  narrow(left: number, right: number): number;
  wide(left: bigint, right: bigint): bigint;
}

export const AND: BitOperation = { narrow: (a, b) => a & b, wide: (a, b) => a & b };
export const OR: BitOperation = { narrow: (a, b) => a | b, wide: (a, b) => a | b };
export const XOR: BitOperation = { narrow: (a, b) => a ^ b, wide: (a, b) => a ^ b };

const isNarrow = (value: Integer): value is number => typeof value === 'number' && value >= 0 && value < 2 ** 31;
const bitsOf = (value: Integer): bigint => BigInt.asUintN(WIDTH, BigInt(value));
const fromBits = (bits: bigint): Integer => toInteger(BigInt.asUintN(WIDTH, bits));

export const combineIntegers = (operation: BitOperation, left: Integer, right: Integer): Integer =>
  isNarrow(left) && isNarrow(right)
    ? operation.narrow(left, right)
    : fromBits(operation.wide(BigInt(left), BigInt(right)));

function mapBytes(bytes: ByteString, map: (at: number) => number): ByteString {
  const result = Buffer.allocUnsafe(bytes.length);
  for (let at = 0; at < bytes.length; at++) result[at] = map(at);
  return result.toString('latin1');
}

export function combineBytes(operation: BitOperation, left: ByteString, right: ByteString): ByteString {
  if (left.length !== right.length) throw bitwiseLengthsDiffer();
  return mapBytes(left, (at) => operation.narrow(left.charCodeAt(at), right.charCodeAt(at)));
}

/** To the left; to the right when `distance` is negative. The length stays. */
function shiftBytes(bytes: ByteString, distance: number): ByteString {
  const whole = Math.floor(distance / 8);
  const part = distance - whole * 8;
  // Outside the string, charCodeAt gives NaN, which shifts as 0.
  return mapBytes(
    bytes,
    (at) => (bytes.charCodeAt(at + whole) << part) | (bytes.charCodeAt(at + whole + 1) >> (8 - part)),
  );
}

/** A literal such as `x'41'` is a number here, unless it meets a true binary string. */
export function bitForm(operands: readonly Expression[]): 'bytes' | 'integer' {
  return operands.every(({ type }) => isBinaryString(type)) && !operands.every(isBitPattern) ? 'bytes' : 'integer';
}

const firstForm = (args: readonly Expression[]): 'bytes' | 'integer' => bitForm(args.slice(0, 1));

const combining = (name: string, operation: BitOperation): FunctionDefinition =>
  overloaded(bitForm, {
    integer: scalar(name, [asInteger, asInteger], BITS_TYPE, () => (a, b) => combineIntegers(operation, a, b)),
    bytes: scalar(name, [asBytes, asBytes], BYTES_TYPE, () => (a, b) => combineBytes(operation, a, b)),
  });

const shifting = (name: string, direction: number): FunctionDefinition =>
  overloaded(firstForm, {
    integer: scalar(name, [asInteger, asInteger], BITS_TYPE, () => (value, distance) => {
      return distance < 0 || distance >= WIDTH ? 0 : fromBits(bitsOf(value) << BigInt(Number(distance) * direction));
    }),
    bytes: scalar(name, [asBytes, asInteger], BYTES_TYPE, () => (bytes, distance) => {
      return shiftBytes(bytes, Number(asUnsigned(distance)) * direction);
    }),
  });

const onesIn = (value: number | bigint): number => value.toString(2).replaceAll('0', '').length;

export const bitOperators: readonly FunctionDefinition[] = [
  combining('&', AND),
  combining('|', OR),
  combining('^', XOR),
  shifting('<<', 1),
  shifting('>>', -1),
  overloaded(firstForm, {
    integer: scalar('~', [asInteger], BITS_TYPE, () => (value) => fromBits(~BigInt(value))),
    bytes: scalar('~', [asBytes], BYTES_TYPE, () => (bytes) => mapBytes(bytes, (at) => ~bytes.charCodeAt(at))),
  }),
];

export const bitCountFunction: FunctionDefinition = overloaded(firstForm, {
  integer: scalar('bit_count', [asInteger], bigintOfWidth(21), () => (value) => onesIn(bitsOf(value))),
  bytes: scalar('bit_count', [asBytes], bigintOfWidth(21), () => (bytes) => {
    return Buffer.from(bytes, 'latin1').reduce((ones, byte) => ones + onesIn(byte), 0);
  }),
});
