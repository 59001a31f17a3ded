/** What every comparison is made of: two scalars, and the type in which they meet. A row is a list of such pairs. */
import { operandColumns } from '../../../core/errors/functions.ts';
import { comparator } from '../../../core/types/compare.ts';
import { FLOATING_SCALE, type SqlType } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asType, conversionOf, type Present } from '../arguments.ts';
import type { CallSite } from '../define.ts';
import type { Compiler } from '../definition.ts';
import { scaleOf } from '../results.ts';
import { comparisonType } from './rules.ts';

export interface Pair {
  readonly left: Expression;
  readonly right: Expression;
  readonly type: SqlType;
}

export type Order = (left: Present, right: Present) => number;

/** Negative, zero or positive, for a left value that was evaluated before; null when either side is NULL. */
export type HeldOrder = (left: Value) => number | null;

/** The scalars of a row, however nested. */
export const leavesOf = (expression: Expression): readonly Expression[] =>
  expression.kind === 'row' ? expression.items.flatMap(leavesOf) : [expression];

/** Matches two operands scalar by scalar. Rows of different shapes are error 1241. */
export function pairsOf(left: Expression, right: Expression, site: CallSite): Pair[] {
  if (left.kind !== 'row') {
    if (right.kind === 'row') throw operandColumns(1);
    return [{ left, right, type: comparisonType(left, right, site.session, site.name) }];
  }
  if (right.kind !== 'row' || right.items.length !== left.items.length) throw operandColumns(left.items.length);
  return left.items.flatMap((item, at) => pairsOf(item, right.items[at], site));
}

/** Doubles that both have a scale, as a FLOAT(5,2) and the literal 1.23 do, are equal within half their last digit. */
export function toleranceOf({ left, right, type }: Pair): number {
  if (type.kind !== 'double') return 0;
  const scale = Math.max(scaleOf(left.type), scaleOf(right.type));
  return scale < FLOATING_SCALE ? 0.5 / 10 ** scale : 0;
}

/** Whether JavaScript's own `<` and `===` give the answer. */
export function comparesNatively(pair: Pair): boolean {
  const { kind } = pair.type;
  return kind === 'double' ? toleranceOf(pair) === 0 : kind === 'integer' || kind === 'year' || kind === 'time';
}

export function orderOf(pair: Pair): Order {
  const tolerance = toleranceOf(pair);
  if (tolerance === 0) return comparator(pair.type);
  return (left, right) => {
    const difference = (left as number) - (right as number);
    return Math.abs(difference) < tolerance ? 0 : difference;
  };
}

/** For an operand that is compared several times, and evaluated once. */
export function heldOrder(pair: Pair, compiler: Compiler): HeldOrder {
  const convert = conversionOf(pair.left, pair.type, compiler.session);
  const readRight = asType(pair.right, compiler, pair.type);
  const order = orderOf(pair);
  return (held) => {
    const left = held === null || convert === null ? held : convert(held);
    if (left === null) return null;
    const right = readRight();
    return right === null ? null : order(left, right);
  };
}
