/**
 * The values of one column that a restriction allows, as sorted, disjoint intervals. An interval runs between two cuts,
 * each just below or just above a value, so that open and closed bounds need no cases of their own.
 */
import { comparator } from '../../../core/types/compare.ts';
import { truthConverter } from '../../../core/types/convert.ts';
import { keyConverter } from '../../../core/types/key-conversion.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { isNullable } from '../graph/key-uses.ts';
import type { Planning } from '../planning.ts';
import { likeBounds } from './like-bounds.ts';
import type { ColumnRestriction, Comparison } from './restriction.ts';

export const BELOW = -1;
export const ABOVE = 1;
const BEYOND_ALL = 2;

export interface Cut {
  readonly value: Value;
  readonly side: typeof BELOW | typeof ABOVE | typeof BEYOND_ALL;
}

/** NULL is the lowest value. */
export const START: Cut = { value: null, side: BELOW };
export const AFTER_NULL: Cut = { value: null, side: ABOVE };
export const FINISH: Cut = { value: null, side: BEYOND_ALL };

export interface Interval {
  readonly low: Cut;
  readonly high: Cut;
}

export type CutOrder = (left: Cut, right: Cut) => number;

export function cutOrder(type: SqlType): CutOrder {
  const compare = comparator(type);
  return (left, right) => {
    if (left.side === BEYOND_ALL || right.side === BEYOND_ALL) return left.side - right.side;
    if (left.value === null) return right.value === null ? left.side - right.side : -1;
    return right.value === null ? 1 : compare(left.value, right.value) || left.side - right.side;
  };
}

export function isPoint({ low, high }: Interval, order: CutOrder): boolean {
  if (low.side !== BELOW || high.side !== ABOVE) return false;
  return low.value === high.value || order(low, { value: high.value, side: BELOW }) === 0;
}

/** The truth of a constant condition, or null for unknown. */
export function truthOf(condition: Expression, planning: Planning): boolean | null {
  const value = planning.evaluate(condition);
  return value === null ? null : Boolean(truthConverter(condition.type, planning.session)(value));
}

const NULLS: Interval = { low: START, high: AFTER_NULL };
const NOT_NULL: Interval = { low: AFTER_NULL, high: FINISH };

/** Returns null where every value may qualify. */
export function intervalsOf(
  restriction: ColumnRestriction,
  placeOf: Placer,
  planning: Planning,
): readonly Interval[] | null {
  const { type } = restriction.column;
  switch (restriction.kind) {
    case 'null':
      if (isNullable(restriction.column)) return [restriction.negated ? NOT_NULL : NULLS];
      return restriction.negated ? null : [];
    case 'compare': {
      const place = placeOf(restriction.value);
      if (place === NULLS) return restriction.operator === '<=>' ? [NULLS] : [];
      if (place === null) return null;
      return RELATIVE_TO[restriction.operator](place).filter(({ low, high }) => low !== high);
    }
    case 'list': {
      const places = restriction.values.map(placeOf);
      if (!places.every((place) => place !== null)) return null;
      if (restriction.negated && places.includes(NULLS)) return [];
      const points = normalized(
        places.filter((place) => place !== NULLS),
        cutOrder(type),
      );
      if (!restriction.negated) return points;
      const gaps = points.map(({ low }, at) => ({ low: at === 0 ? AFTER_NULL : points[at - 1].high, high: low }));
      return [...gaps, { low: points.at(-1)?.high ?? AFTER_NULL, high: FINISH }];
    }
    case 'like': {
      const bounds = likeBounds(restriction, planning);
      return bounds && [{ low: { value: bounds.low, side: BELOW }, high: { value: bounds.high, side: ABOVE } }];
    }
  }
}

const RELATIVE_TO: Record<Comparison, (place: Interval) => Interval[]> = {
  '=': (place) => [place],
  '<=>': (place) => [place],
  '<': ({ low }) => [{ low: AFTER_NULL, high: low }],
  '<=': ({ high }) => [{ low: AFTER_NULL, high }],
  '>': ({ high }) => [{ low: high, high: FINISH }],
  '>=': ({ low }) => [{ low, high: FINISH }],
  '<>': ({ low, high }) => [
    { low: AFTER_NULL, high: low },
    { low: high, high: FINISH },
  ],
};

/** Finds where a value lies among a column's: a point, or an empty interval if the column cannot hold it. */
export type Placer = (expression: Expression) => Interval | null;

export function placer(type: SqlType, planning: Planning): Placer {
  let from: SqlType | undefined;
  let convert: ReturnType<typeof keyConverter> | undefined;
  return (expression) => {
    const given = expression.kind === 'constant' ? expression.value : planning.evaluate(expression);
    if (given === null) return NULLS;
    if (convert === undefined || from !== expression.type) {
      from = expression.type;
      convert = keyConverter(from, type, planning.session);
    }
    const { value, fit } = convert(given);
    if (fit === 'none') return null;
    if (fit === 'exact') return { low: { value, side: BELOW }, high: { value, side: ABOVE } };
    const cut: Cut = { value, side: fit === 'above' ? ABOVE : BELOW };
    return { low: cut, high: cut };
  };
}

/** Sorts intervals, drops the empty ones and joins those that overlap. */
export function normalized(intervals: Interval[], order: CutOrder): Interval[] {
  const result: Interval[] = [];
  for (const interval of intervals.sort((left, right) => order(left.low, right.low))) {
    if (order(interval.low, interval.high) >= 0) continue;
    const last = result.at(-1);
    if (last === undefined || order(interval.low, last.high) > 0) result.push(interval);
    else if (order(interval.high, last.high) > 0) result[result.length - 1] = { low: last.low, high: interval.high };
  }
  return result;
}
