/** ROUND, TRUNCATE, CEILING and FLOOR. Exact numbers round a half away from zero, and doubles to even. */
import { Decimal, type Rounding } from '../../../core/decimal/decimal.ts';
import { roundHalfEven } from '../../../core/types/double-text.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Integer } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asCount, asDecimal, asDouble, asInteger } from '../arguments.ts';
import { type BoundCall, type CallSite, optional, overloaded, scalar, withAliases } from '../define.ts';
import type { FunctionDefinition } from '../definition.ts';
import {
  bigintOfWidth,
  COMPUTED_DOUBLE,
  decimalOfDigits,
  integerDigitsOf,
  knownCount,
  type NumericKind,
  numericKindOfAll,
  numericTypesOf,
} from '../results.ts';
import { checkedDouble, checkedInteger } from './ranges.ts';

/** Rounding to more places before the point than this leaves nothing of any DECIMAL. */
const FURTHEST_PLACES = -100;
/** Every number of so many digits is a BIGINT. */
const BIGINT_DIGITS = 18;

const firstKind = (args: readonly Expression[]): NumericKind => numericKindOfAll(args.slice(0, 1));
const firstType = ({ args }: CallSite): SqlType => numericTypesOf(args)[0];
const wholeType = (site: CallSite): SqlType => bigintOfWidth(21, firstType(site).unsigned);

/** The scale is the number of places asked for, if that is a constant, but never more than the argument has. */
function roundedType(site: CallSite, rounding: Rounding): SqlType {
  const type = firstType(site);
  const places = site.args.length === 1 ? 0 : (knownCount(site, 1) ?? type.scale);
  const scale = Math.max(0, Math.min(places, type.scale));
  const carry = rounding === 'half-up' && scale < type.scale ? 1 : 0;
  return decimalOfDigits(integerDigitsOf(type) + carry, scale);
}

export function roundDouble(value: number, places: number, round: (value: number) => number): number {
  const unit = Number(`1e${Math.min(Math.abs(places), 999)}`);
  if (places < 0) return Number.isFinite(unit) ? round(value / unit) * unit : 0;
  const shifted = value * unit;
  return Number.isFinite(shifted) ? round(shifted) / unit : value;
}

function toPlaces(name: string, rounding: Rounding, round: (value: number) => number): FunctionDefinition {
  const places = optional(asCount, 0);
  const roundInteger = (call: BoundCall) => (value: Integer, count: number) =>
    count >= 0
      ? value
      : checkedInteger(Decimal.fromInteger(value).round(Math.max(count, FURTHEST_PLACES), rounding).unscaled, call);
  return overloaded(firstKind, {
    integer: scalar(name, [asInteger, places], wholeType, roundInteger),
    decimal: scalar(
      name,
      [asDecimal, places],
      (site) => roundedType(site, rounding),
      ({ type }) =>
        (value, count) =>
          value.round(Math.max(Math.min(count, type.scale), FURTHEST_PLACES), rounding),
    ),
    double: scalar(name, [asDouble, places], COMPUTED_DOUBLE, (call) => (value, count) => {
      return checkedDouble(roundDouble(value, count, round), call);
    }),
  });
}

function wholeOfDecimalType(site: CallSite): SqlType {
  const digits = integerDigitsOf(firstType(site)) + 1;
  return digits <= BIGINT_DIGITS ? bigintOfWidth(digits + 1) : decimalOfDigits(digits, 0);
}

function toWhole(name: string, rounding: Rounding, round: (value: number) => number): FunctionDefinition {
  return overloaded(firstKind, {
    integer: scalar(name, [asInteger], wholeType, () => (value) => value),
    decimal: scalar(name, [asDecimal], wholeOfDecimalType, (call) => (value) => {
      const whole = value.round(0, rounding);
      return call.type.kind === 'integer' ? checkedInteger(whole.unscaled, call) : whole;
    }),
    double: scalar(name, [asDouble], COMPUTED_DOUBLE, () => round),
  });
}

export const roundingFunctions: readonly FunctionDefinition[] = [
  toPlaces('round', 'half-up', roundHalfEven),
  { ...toPlaces('truncate', 'truncate', Math.trunc), minArguments: 2 },
  ...withAliases(toWhole('ceiling', 'ceiling', Math.ceil), 'ceil'),
  toWhole('floor', 'floor', Math.floor),
];
