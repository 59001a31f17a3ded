/** The rules that give a call its type, from its arguments'. */
import { MAX_DECIMAL_PRECISION, MAX_DECIMAL_SCALE } from '../../core/decimal/decimal.ts';
import { BINARY } from '../../core/text/charsets.ts';
import { COERCIBILITY, type Collated, commonCollation } from '../../core/text/coercibility.ts';
import type { Collation } from '../../core/text/collation.ts';
import { BINARY_COLLATION, SYSTEM_COLLATION } from '../../core/text/collations.ts';
import { commonType } from '../../core/types/common-type.ts';
import { FLOATING_SCALE, type SqlType } from '../../core/types/sql-type.ts';
import {
  changeType,
  decimalType,
  displayLength,
  doubleType,
  integerType,
  isIntegral,
  isTemporal,
  isTextual,
  precisionOf,
  stringTypeFor,
} from '../../core/types/types.ts';
import type { Expression } from '../resolver/expression.ts';
import { asCount } from './arguments.ts';
import { knownValue, numericForm } from './constants.ts';
import type { CallSite, Result } from './define.ts';

const LONGEST_INTEGER = 21;
/** The length of a string whose size is only known row by row. */
export const UNKNOWN_LENGTH = 2 ** 24;

export const WIDEST_DECIMAL = decimalType(MAX_DECIMAL_PRECISION, MAX_DECIMAL_SCALE);

export type NumericKind = 'integer' | 'decimal' | 'double';

/** The arithmetic in which a value of the type takes part. */
export function numericKindOf(type: SqlType): NumericKind {
  if (isIntegral(type)) return 'integer';
  if (isTemporal(type)) return type.scale > 0 ? 'decimal' : 'integer';
  return type.kind === 'decimal' ? 'decimal' : 'double';
}

export function widestKind(types: readonly SqlType[]): NumericKind {
  const kinds = types.map(numericKindOf);
  if (kinds.includes('double')) return 'double';
  return kinds.includes('decimal') ? 'decimal' : 'integer';
}

export const numericTypesOf = (args: readonly Expression[]): SqlType[] =>
  args.map((argument) => numericForm(argument).type);

export const numericKindOfAll = (args: readonly Expression[]): NumericKind => widestKind(numericTypesOf(args));

/** Digits after the point, when the type is read as a number. */
export const scaleOf = (type: SqlType): number =>
  isTextual(type) || type.kind === 'json' ? FLOATING_SCALE : type.scale;

/** Digits before the point. */
export const integerDigitsOf = (type: SqlType): number =>
  Math.max(0, precisionOf(type) - (scaleOf(type) < FLOATING_SCALE ? type.scale : 0));

export const bigintOfWidth = (width: number, unsigned = false): SqlType => integerType('bigint', unsigned, width);

export const integerOfDigits = (digits: number, unsigned: boolean): SqlType =>
  bigintOfWidth(Math.min(Math.max(digits, 1) + (unsigned ? 0 : 1), LONGEST_INTEGER), unsigned);

export function decimalOfDigits(integerDigits: number, scale: number, unsigned = false): SqlType {
  const keptScale = Math.min(scale, MAX_DECIMAL_SCALE);
  return decimalType(Math.min(Math.max(integerDigits + keptScale, 1), MAX_DECIMAL_PRECISION), keptScale, unsigned);
}

/** One character wider than a DOUBLE column. */
export const COMPUTED_DOUBLE = doubleType(FLOATING_SCALE, 23);

export const doubleOfScale = (scale: number): SqlType => (scale < FLOATING_SCALE ? doubleType(scale) : COMPUTED_DOUBLE);

/** A function that returns a column's value gives a BIT as a number, and a ZEROFILL without its zeros. */
export function computedType(type: SqlType): SqlType {
  if (type.kind === 'bit') return bigintOfWidth(type.length, true);
  return type.zerofill && type.kind !== 'year' ? changeType(type, { zerofill: false }) : type;
}

/** The collation in which the arguments meet. A comparison refuses a mix that a string function only marks as one. */
export function sharedCollation(
  { name, args, session }: CallSite,
  purpose: 'result' | 'comparison',
  operands: readonly Expression[] = args,
): Collated {
  return commonCollation(operands, name, session.variables.collation_connection, purpose);
}

/** The most characters that the argument takes in a string of the collation. */
export function lengthIn({ type }: Expression, collation: Collation): number {
  const widened = collation.charset === BINARY ? type.collation.charset.maxBytesPerCharacter : 1;
  return displayLength(type) * widened;
}

/** A string in the collation that `operands` share. `length` is given theirs. */
export function sharedText(
  site: CallSite,
  operands: readonly Expression[],
  length: (lengths: number[]) => number,
): Result {
  const { collation, coercibility } = sharedCollation(site, 'result', operands);
  const lengths = operands.map((operand) => lengthIn(operand, collation));
  return { type: stringTypeFor(length(lengths), collation), coercibility };
}

/** A string like the first argument, and no longer. */
export const likeFirstArgument = (site: CallSite): Result =>
  sharedText(site, site.args.slice(0, 1), ([length]) => length);

type Length = number | ((site: CallSite) => number);

const lengthAt = (site: CallSite, length: Length): number => (typeof length === 'number' ? length : length(site));

/** A string that the function makes up, in the connection's collation. */
export const connectionText =
  (length: Length) =>
  (site: CallSite): SqlType =>
    stringTypeFor(lengthAt(site, length), site.session.variables.collation_connection);

export const binaryText =
  (length: Length) =>
  (site: CallSite): SqlType =>
    stringTypeFor(lengthAt(site, length), BINARY_COLLATION);

/** A name that the server supplies, such as the user's. */
export const systemText = (length: number) => (): Result => ({
  type: stringTypeFor(length, SYSTEM_COLLATION),
  coercibility: COERCIBILITY.system,
});

/** The most bytes in the first argument. */
export const firstByteLength = ({ args }: CallSite): number => lengthIn(args[0], BINARY_COLLATION);

/** The count that an argument gives, if it is a constant. */
export function knownCount({ args, session }: CallSite, at: number): number | undefined {
  const count = at < args.length ? knownValue(args[at], asCount, session) : undefined;
  return count === null ? 0 : count;
}

/** The type that holds any of the candidates, as for the branches of a CASE. */
export function commonResult(site: CallSite, candidates: readonly Expression[]): Result {
  const types = candidates.map((candidate) => candidate.type);
  const plain = commonType(types, site.session.variables.collation_connection);
  if (plain.kind !== 'string') return { type: plain };
  const { collation, coercibility } = sharedCollation(site, 'result', candidates);
  return { type: commonType(types, collation), coercibility };
}

/** For a function that gives a `type` by comparing its first two arguments as text. */
export const comparingText =
  (type: SqlType) =>
  (site: CallSite): Result => ({
    type,
    collation: sharedCollation(site, 'comparison', site.args.slice(0, 2)).collation,
  });
