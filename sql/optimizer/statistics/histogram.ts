/**
 * A column's histogram. With no more distinct values than buckets, each value has a bucket of its own (singleton).
 * Otherwise each bucket spans about as many rows as the others (equi-height).
 */
import { DateTime } from '../../../core/temporal/date-time.ts';
import { comparator } from '../../../core/types/compare.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/value.ts';
import { ABOVE, AFTER_NULL, BELOW, type Cut, cutOrder, FINISH, type Interval } from '../range/intervals.ts';
import { estimateDistinct, type Sample } from './sample.ts';

export interface Bucket<Bound = Value> {
  readonly low: Bound;
  readonly high: Bound;
  /** The share of all rows in this bucket and those before it. */
  readonly cumulative: number;
  readonly distinct: number;
}

export interface Histogram<Bound = Value> {
  readonly buckets: readonly Bucket<Bound>[];
  readonly singleton: boolean;
  readonly nullShare: number;
  readonly samplingRate: number;
  readonly bucketsAsked: number;
  /** Milliseconds since 1970. */
  readonly updated: number;
}

export function buildHistogram(
  sample: Sample,
  column: number,
  type: SqlType,
  bucketsAsked: number,
  updated: number,
): Histogram {
  const compare = comparator(type);
  const total = Math.max(1, sample.rows.length);
  const values = sample.rows
    .map((row) => row[column])
    .filter((value) => value !== null)
    .sort(compare);
  const runs: { value: Value; count: number }[] = [];
  for (const value of values) {
    const last = runs.at(-1);
    if (last !== undefined && compare(last.value, value) === 0) last.count++;
    else runs.push({ value, count: 1 });
  }
  const singleton = runs.length <= bucketsAsked;
  const samplingRate = sample.tableRows === 0 ? 1 : sample.rows.length / sample.tableRows;
  const buckets: Bucket[] = [];
  let first = 0;
  let seen = 0;
  let seenBefore = 0;
  for (const [at, { value, count }] of runs.entries()) {
    seen += count;
    // The rows that are left are shared among the buckets that are left, so that a frequent value does not starve them.
    const isFull = (seen - seenBefore) * (bucketsAsked - buckets.length) >= values.length - seenBefore;
    if (!singleton && !isFull) continue;
    const own = runs.slice(first, at + 1);
    const singles = own.filter((run) => run.count === 1).length;
    const distinct = singleton ? 1 : Math.round(estimateDistinct(seen - seenBefore, samplingRate, own.length, singles));
    buckets.push({ low: own[0].value, high: value, cumulative: seen / total, distinct });
    [first, seenBefore] = [at + 1, seen];
  }
  return {
    buckets,
    singleton,
    nullShare: (sample.rows.length - values.length) / total,
    samplingRate,
    bucketsAsked,
    updated,
  };
}

/** The share of a table's rows whose value lies in the intervals. */
export function shareWithin({ buckets, nullShare }: Histogram, intervals: readonly Interval[], type: SqlType): number {
  const order = cutOrder(type);
  const startOf = (at: number): number => (at === 0 ? 0 : buckets[at - 1].cumulative);

  /** The first bucket that does not end before the cut. */
  function bucketAt(cut: Cut): number {
    let low = 0;
    for (let high = buckets.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (order({ value: buckets[middle].high, side: ABOVE }, cut) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  function shareBelow(cut: Cut): number {
    if (cut.value === null) return cut === FINISH ? 1 : order(cut, AFTER_NULL) < 0 ? 0 : nullShare;
    const at = bucketAt(cut);
    const before = nullShare + startOf(at);
    if (at === buckets.length || order(cut, { value: buckets[at].low, side: BELOW }) <= 0) return before;
    const { low, high, cumulative, distinct } = buckets[at];
    const valuesBelow = progress(cut.value, low, high) * (distinct - 1) + Number(cut.side === ABOVE);
    return before + ((cumulative - startOf(at)) * valuesBelow) / distinct;
  }

  return intervals.reduce((share, { low, high }) => share + shareBelow(high) - shareBelow(low), 0);
}

/** How far a value lies from `low` to `high`, from 0 to 1. For text, which has no distance, it is taken to be halfway. */
function progress(value: Value, low: Value, high: Value): number {
  const [at, from, to] = [value, low, high].map((each) =>
    each instanceof DateTime ? each.epochSeconds : typeof each === 'string' ? Number.NaN : Number(String(each)),
  );
  const share = (at - from) / (to - from);
  return Number.isFinite(share) ? Math.min(1, Math.max(0, share)) : 0.5;
}
