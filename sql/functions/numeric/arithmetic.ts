/**
 * The arithmetic operators. Each works in the widest kind among its operands: integer, DECIMAL or DOUBLE. Integers are
 * computed as doubles, and again as bigints only when that result is not certain to be exact.
 */
import { type Decimal, MAX_DECIMAL_SCALE } from '../../../core/decimal/decimal.ts';
import { INT64_MAX, INT64_MIN } from '../../../core/integer.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { displayLength } from '../../../core/types/types.ts';
import type { Integer, Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Session } from '../../session/session.ts';
import { asDecimal, asDouble, asInteger } from '../arguments.ts';
import { knownValue } from '../constants.ts';
import { type BoundCall, type CallSite, NULLABLE, overloaded, scalar, type Traits } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import {
  bigintOfWidth,
  decimalOfDigits,
  doubleOfScale,
  integerDigitsOf,
  integerOfDigits,
  type NumericKind,
  numericKindOfAll,
  numericTypesOf,
  scaleOf,
} from '../results.ts';
import { checkedDecimal, checkedDouble, checkedInteger, dividedByZero } from './ranges.ts';

/** MySQL divides DECIMALs in groups of nine digits, and keeps whole groups for later steps to use. */
const DIGITS_PER_GROUP = 9;
const MOST_QUOTIENT_DIGITS = 72;

/** What the result's type is made from. */
interface Shape {
  readonly digits: number;
  readonly scale: number;
  readonly unsigned: boolean;
}

type Operation<T> = (call: BoundCall) => (left: T, right: T) => Value;

interface Operator {
  shape(left: Shape, right: Shape, site: CallSite): Shape;
  /** Absent when even integers give a DECIMAL. */
  readonly integer?: Operation<Integer>;
  readonly decimal: Operation<Decimal>;
  readonly double: Operation<number>;
}

const shapesOf = ({ args }: CallSite): Shape[] =>
  numericTypesOf(args).map((type) => ({
    digits: integerDigitsOf(type),
    scale: scaleOf(type),
    unsigned: type.unsigned,
  }));

function operator(name: string, { shape, integer, decimal, double }: Operator, traits?: Traits): FunctionDefinition {
  const typed =
    (typeOf: (shape: Shape) => SqlType) =>
    (site: CallSite): SqlType => {
      const [left, right] = shapesOf(site);
      return typeOf(shape(left, right, site));
    };
  const integerType = typed(({ digits, unsigned }) => integerOfDigits(digits, unsigned));
  const decimalType = typed(({ digits, scale }) => decimalOfDigits(digits, scale));
  const doubleType = typed(({ scale }) => doubleOfScale(scale));
  const onDecimals = scalar(name, [asDecimal, asDecimal], decimalType, decimal, traits);
  return overloaded(numericKindOfAll, {
    integer: integer === undefined ? onDecimals : scalar(name, [asInteger, asInteger], integerType, integer, traits),
    decimal: onDecimals,
    double: scalar(name, [asDouble, asDouble], doubleType, double, traits),
  });
}

/** Whether a result computed in doubles is exact, and in the range of the call's type. */
const isExact = (result: number, call: BoundCall): boolean =>
  Number.isSafeInteger(result) && (result >= 0 || !call.type.unsigned);

const sumShape = (left: Shape, right: Shape): Shape => ({
  digits: Math.max(left.digits, right.digits) + 1,
  scale: Math.max(left.scale, right.scale),
  unsigned: left.unsigned || right.unsigned,
});

const addition: Operator = {
  shape: sumShape,
  integer: (call) => (a, b) =>
    typeof a === 'number' && typeof b === 'number' && isExact(a + b, call)
      ? a + b
      : checkedInteger(BigInt(a) + BigInt(b), call),
  decimal: (call) => (a, b) => checkedDecimal(a.add(b), call),
  double: (call) => (a, b) => checkedDouble(a + b, call),
};

const subtraction: Operator = {
  shape: (left, right, { session }) =>
    session.sqlMode.noUnsignedSubtraction ? { ...sumShape(left, right), unsigned: false } : sumShape(left, right),
  integer: (call) => (a, b) =>
    typeof a === 'number' && typeof b === 'number' && isExact(a - b, call)
      ? a - b
      : checkedInteger(BigInt(a) - BigInt(b), call),
  decimal: (call) => (a, b) => checkedDecimal(a.subtract(b), call),
  double: (call) => (a, b) => checkedDouble(a - b, call),
};

const multiplication: Operator = {
  shape: (left, right, { args }) => ({
    digits: left.digits + right.digits,
    scale: numericKindOfAll(args) === 'double' ? Math.max(left.scale, right.scale) : left.scale + right.scale,
    unsigned: left.unsigned || right.unsigned,
  }),
  // Adding zero turns -0 into 0.
  integer: (call) => (a, b) =>
    typeof a === 'number' && typeof b === 'number' && isExact(a * b, call)
      ? a * b + 0
      : checkedInteger(BigInt(a) * BigInt(b), call),
  decimal: (call) => (a, b) => {
    const product = checkedDecimal(a.multiply(b), call);
    return product.scale > MAX_DECIMAL_SCALE ? product.round(MAX_DECIMAL_SCALE) : product;
  },
  double: (call) => (a, b) => checkedDouble(a * b, call),
};

const inWholeGroups = (digits: number): number => Math.ceil(digits / DIGITS_PER_GROUP) * DIGITS_PER_GROUP;

/** It has more digits than its type shows, which is why `1/3*3` is 1.0000. The divisor must not be zero. */
export function quotient(dividend: Decimal, divisor: Decimal, increment: number): Decimal {
  const scale = Math.max(
    inWholeGroups(dividend.scale) + inWholeGroups(divisor.scale),
    inWholeGroups(dividend.scale + divisor.scale + increment),
  );
  return dividend.divide(divisor, Math.min(scale, MOST_QUOTIENT_DIGITS), 'truncate');
}

const division: Operator = {
  shape(left, right, { args, session }): Shape {
    const scale = numericKindOfAll(args) === 'double' ? Math.max(left.scale, right.scale) : left.scale;
    const increment = session.variables.div_precision_increment;
    return { digits: left.digits + right.scale, scale: scale + increment, unsigned: false };
  },
  decimal: (call) => {
    const increment = call.session.variables.div_precision_increment;
    return (a, b) => (b.isZero() ? dividedByZero(call.session) : checkedDecimal(quotient(a, b, increment), call));
  },
  double: (call) => (a, b) => (b === 0 ? dividedByZero(call.session) : checkedDouble(a / b, call)),
};

const modulo: Operator = {
  shape: (left, right) => ({
    digits: Math.max(left.digits, right.digits),
    scale: Math.max(left.scale, right.scale),
    unsigned: left.unsigned,
  }),
  integer: (call) => (a, b) => {
    if (b === 0) return dividedByZero(call.session);
    return typeof a === 'number' && typeof b === 'number' ? (a % b) + 0 : checkedInteger(BigInt(a) % BigInt(b), call);
  },
  decimal: (call) => (a, b) => (b.isZero() ? dividedByZero(call.session) : a.remainder(b)),
  double: (call) => (a, b) => (b === 0 ? dividedByZero(call.session) : a % b),
};

function integerQuotientType(site: CallSite): SqlType {
  const [left, right] = shapesOf(site);
  return integerOfDigits(left.digits + right.scale, left.unsigned || right.unsigned);
}

const divideIntegers: Operation<Integer> = (call) => (a, b) => {
  if (b === 0) return dividedByZero(call.session);
  if (typeof a === 'number' && typeof b === 'number') {
    const whole = (a - (a % b)) / b + 0;
    if (isExact(whole, call)) return whole;
  }
  return checkedInteger(BigInt(a) / BigInt(b), call);
};

const divideToInteger: Operation<Decimal> = (call) => (a, b) =>
  b.isZero() ? dividedByZero(call.session) : checkedInteger(a.divide(b, 0, 'truncate').unscaled, call);

const integerDivision = overloaded((args) => (numericKindOfAll(args) === 'integer' ? 'integer' : 'decimal'), {
  integer: scalar('div', [asInteger, asInteger], integerQuotientType, divideIntegers, NULLABLE),
  decimal: scalar('div', [asDecimal, asDecimal], integerQuotientType, divideToInteger, NULLABLE),
});

/** A constant whose negation is no BIGINT becomes a DECIMAL. For a column, that is an error. */
function negationKind(args: readonly Expression[], session: Session): NumericKind {
  const kind = numericKindOfAll(args);
  const [operand] = args;
  if (kind !== 'integer') return kind;
  if (operand.kind === 'parameter') return operand.type.unsigned ? 'decimal' : kind;
  const value = knownValue(operand, asInteger, session);
  return typeof value === 'bigint' && (-value < INT64_MIN || -value > INT64_MAX) ? 'decimal' : kind;
}

const firstType = ({ args }: CallSite): SqlType => numericTypesOf(args)[0];
const signedType = (site: CallSite): SqlType => bigintOfWidth(displayLength(firstType(site)) + 1);

/** The types of a function that keeps its argument's digits. */
export const likeDecimal = (site: CallSite): SqlType =>
  decimalOfDigits(integerDigitsOf(firstType(site)), firstType(site).scale);
export const likeDouble = (site: CallSite): SqlType => doubleOfScale(scaleOf(firstType(site)));

const negation = overloaded(negationKind, {
  integer: scalar(
    'negate',
    [asInteger],
    signedType,
    (call) => (value) => (typeof value === 'number' ? 0 - value : checkedInteger(-value, call)),
  ),
  decimal: scalar('negate', [asDecimal], likeDecimal, () => (value) => value.negate()),
  double: scalar('negate', [asDouble], likeDouble, () => (value) => -value),
});

export const modFunction = operator('mod', modulo, NULLABLE);

export const arithmeticOperators: readonly FunctionDefinition[] = [
  operator('+', addition),
  operator('-', subtraction),
  operator('*', multiplication),
  operator('/', division, NULLABLE),
  operator('%', modulo, NULLABLE),
  integerDivision,
  negation,
];
