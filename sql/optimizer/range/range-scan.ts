/** The ranges of one index, with their estimated rows and cost. */
import type { KeyPart } from '../../../engine/schema.ts';
import type { IndexRange } from '../join-plan.ts';
import type { Planning } from '../planning.ts';
import type { RangeAccess } from '../search/step.ts';
import type { IndexProfile, TableProfile } from '../statistics/table-profile.ts';
import { KeyTreeBuilder } from './key-tree.ts';
import type { Restriction } from './restriction.ts';

/** Makes a range lose a tie with a lookup on the same rows. */
const RANGE_SETUP_COST = 0.01;

export const WHOLE_INDEX: readonly IndexRange[] = [
  { low: [], lowInclusive: true, high: [], highInclusive: true, point: false },
];

/** Null when the restriction does not narrow the first part. */
export function rangesFor(
  restriction: Restriction | null,
  profile: TableProfile,
  parts: readonly KeyPart[],
  planning: Planning,
): IndexRange[] | null {
  if (restriction === null) return null;
  const builder = new KeyTreeBuilder(profile.source, parts, planning);
  return builder.rangesOf(builder.build(restriction));
}

/** `entriesOnly` prices it without fetching rows, as a part of an index merge. */
export function priceRanges(
  ranges: readonly IndexRange[],
  profile: TableProfile,
  indexProfile: IndexProfile,
  planning: Planning,
  entriesOnly = false,
): RangeAccess {
  const { index } = indexProfile;
  const diveLimit = planning.session.variables.eq_range_index_dive_limit;
  const dived = diveLimit === 0 || ranges.length < diveLimit || ranges.filter(({ point }) => point).length < diveLimit;
  let rows = 0;
  let partCount = 0;
  for (const range of ranges) {
    const { low, high } = range;
    partCount = Math.max(partCount, low.length, high.length);
    const isKey = range.point && !low.includes(null);
    if (isKey && index.unique && low.length === index.declaredPartCount) rows += 1;
    else if (isKey && !dived) rows += Math.floor(profile.rowsPerKey(index, low.length));
    else rows += Math.max(1, profile.facts.recordsInRange(index, range));
  }
  const readsEntries = !index.clustered && (entriesOnly || indexProfile.covering);
  const readCost = readsEntries ? profile.indexOnlyCost(index, rows) : profile.readCost(index, ranges.length, rows);
  const cost = readCost + rows * planning.costs.row_evaluate_cost + RANGE_SETUP_COST;
  return {
    kind: 'range',
    index: indexProfile,
    ranges,
    partCount,
    rows,
    cost,
    rowOrdered: isRowOrdered(ranges, indexProfile),
    dived,
  };
}

/** Whether all the ranges lie within one value of the declared parts, after which come those of the clustered key. */
function isRowOrdered(ranges: readonly IndexRange[], { index }: IndexProfile): boolean {
  if (index.clustered) return true;
  const key = ranges[0]?.low.slice(0, index.declaredPartCount) ?? [];
  const begins = (bound: IndexRange['low']): boolean =>
    key.every((value, at) => at < bound.length && bound[at] === value);
  return key.length === index.declaredPartCount && ranges.every(({ low, high }) => begins(low) && begins(high));
}
