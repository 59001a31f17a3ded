/**
 * Whether a block's plan fits new parameters. The cases, from cheap to dear:
 *
 *   no value could change the choice            work out the ranges again, if there are any
 *   a narrow range of an integer primary key    the same, since its width bounds its rows
 *   one index against a scan                    dive into it, and keep the plan if it still wins
 *   anything else                               decide again, and compare
 *
 * New statistics end a plan, unless it is one that they cannot change or that reads them at each run.
 */

import type { KeyRange } from '../../../engine/handler.ts';
import type { SortKey } from '../../resolver/query.ts';
import type { JoinTable } from '../graph/join-graph.ts';
import type { RangeList } from '../join-plan.ts';
import type { Planning } from '../planning.ts';
import { KeyTreeBuilder } from '../range/key-tree.ts';
import { priceRanges } from '../range/range-scan.ts';
import { restrictedColumns } from '../range/restriction.ts';
import type { IndexProfile, TableProfile } from '../statistics/table-profile.ts';
import type { Analysis } from './analysis.ts';
import { type Decision, decide, holdsConstants } from './decide.ts';
import { type Access, indexesOf } from './step.ts';

/** From this many rows on, a lookup's pages are capped so low that it beats a scan whatever it finds. */
const LOOKUP_ALWAYS_WINS = 20_000;
/** A twentieth of the clustered index costs less than any scan, at the default costs, even if a dive would double it. */
const NARROW_RANGE_DIVISOR = 20;

export function registerRefresher(analysis: Analysis, decision: Decision, planning: Planning): void {
  if (decision.impossible !== null) planning.reusable = false;
  if (!planning.reusable) return;
  const decideAgain = (): boolean => adopt(decide(analysis, planning), decision);
  const shortcut = shortcutFor(analysis, decision, planning);
  const followsStatistics = analysis.pointLookups !== null || (shortcut !== null && shortcut !== ALWAYS);
  // The plan around an inner block rests on its estimates.
  if (!followsStatistics || analysis.graph.block !== planning.statement) watchStatistics(analysis, planning);
  if (shortcut === null) planning.refreshers.push(decideAgain);
  else if (analysis.constantConditions.length > 0) {
    planning.refreshers.push(() => holdsConstants(analysis, planning) && (shortcut() || decideAgain()));
  } else if (shortcut !== ALWAYS) planning.refreshers.push(() => shortcut() || decideAgain());
}

const ALWAYS = (): boolean => true;

function watchStatistics({ graph }: Analysis, { refreshers }: Planning): void {
  for (const { profile } of graph.tables) {
    if (profile === null) continue;
    const { statistics } = profile.table;
    const { version } = statistics;
    refreshers.unshift(() => statistics.version === version);
  }
}

/** A quick test that the plan still stands, for a block with at most one table and one index to choose. */
function shortcutFor(analysis: Analysis, decision: Decision, planning: Planning): (() => boolean) | null {
  const { graph, pointLookups, restrictions, wanted } = analysis;
  if (pointLookups !== null || graph.tables.length === 0) return ALWAYS;
  if (graph.tables.length > 1 || decision.steps.length === 0) return null;
  const [{ table, access }] = decision.steps;
  const { profile } = table;
  if (profile === null) return ALWAYS;
  if (access.kind === 'extremes' || decision.estimates[0].skips.length > 0) return null;
  const isScan = access.kind === 'scan' || access.kind === 'rechecked';
  if (
    wanted !== null &&
    (decision.ordered ? isScan && graph.block.limit !== null : hasOrderingRival(wanted.keys, table))
  )
    return null;

  const restriction = restrictions.get(table) ?? null;
  const restricted = restrictedColumns(restriction);
  const [rival, another] = profile.indexes.filter(
    ({ parts: [{ column }] }) => restricted.has(column) || table.compared.has(column),
  );
  if (isScan) return rival === undefined ? ALWAYS : null;
  if ((access.kind !== 'lookup' && access.kind !== 'range') || access.index !== rival || another !== undefined)
    return null;
  if (restriction === null) return ALWAYS;

  const hasCovering = profile.indexes.some(({ covering }) => covering);
  if (access.kind === 'lookup') {
    if (restricted.has(rival.parts[access.uses.length]?.column ?? -1)) return null;
    if (hasCovering || profile.rows >= LOOKUP_ALWAYS_WINS) return ALWAYS;
  }
  // A range of the clustered index costs less than a scan of it, though not always less than a scan of a smaller index.
  const needsDive = access.kind === 'lookup' || !rival.index.clustered || hasCovering;
  const builder = new KeyTreeBuilder(table.source, rival.parts, planning);
  return () => {
    const ranges = builder.rangesOf(builder.build(restriction));
    if (ranges === null) return false;
    // Evaluating the rows is the least that any scan costs.
    if (
      needsDive &&
      mostRowsIn(ranges, rival, profile) * NARROW_RANGE_DIVISOR > profile.rows &&
      priceRanges(ranges, profile, rival, planning).cost >= profile.rows * planning.costs.row_evaluate_cost
    )
      return false;
    if (access.kind === 'range') access.ranges = ranges;
    return true;
  };
}

/** Without a dive: an integer primary key has at most one row for each number. Infinite for any other index. */
function mostRowsIn(ranges: readonly KeyRange[], { index }: IndexProfile, { source }: TableProfile): number {
  const { clustered, parts } = index;
  if (!clustered || parts.length !== 1 || source.columns[parts[0].column].type.kind !== 'integer') return Infinity;
  let rows = 0;
  for (const { low, high } of ranges) {
    if (typeof low[0] !== 'number' || typeof high[0] !== 'number') return Infinity;
    rows += Math.abs(high[0] - low[0]) + 1;
  }
  return rows;
}

/** Whether some index holds the first key, and so might be read for its order. */
function hasOrderingRival(keys: readonly SortKey[], { profile }: JoinTable): boolean {
  const [{ expression }] = keys;
  return (
    expression.kind === 'column' &&
    (profile?.table.indexes ?? []).some(({ parts }) => parts.some(({ column }) => column === expression.column))
  );
}

function rangeListsOf(access: Access): readonly RangeList[] {
  if (access.kind === 'merge') return access.scans;
  if (access.kind === 'extremes') return access.probes;
  if (access.kind === 'group-skip') return [access, ...access.probes];
  return access.kind === 'range' ? [access] : [];
}

function isSameAccess(one: Access, other: Access): boolean {
  const same = <T>(left: readonly T[], right: readonly T[]): boolean =>
    left.length === right.length && left.every((item, at) => item === right[at]);
  if (one.kind !== other.kind || !same(indexesOf(one), indexesOf(other))) return false;
  if (one.kind === 'lookup' && other.kind === 'lookup') return same(one.uses, other.uses);
  return one.kind !== 'merge' || (other.kind === 'merge' && one.operation === other.operation);
}

/** If the new decision has the old one's shape, hands its ranges to the old one, whose iterators have been built. */
function adopt(fresh: Decision, built: Decision): boolean {
  const isSame =
    fresh.impossible === null &&
    fresh.backward === built.backward &&
    fresh.ordered === built.ordered &&
    fresh.sorted === built.sorted &&
    fresh.steps.every(({ table, buffered, access }, at) => {
      const old = built.steps[at];
      return table === old.table && buffered === old.buffered && isSameAccess(access, old.access);
    }) &&
    [...fresh.semiJoins].every(([nest, { strategy }]) => built.semiJoins.get(nest)?.strategy === strategy);
  if (!isSame) return false;
  for (const [at, { access }] of fresh.steps.entries()) {
    const lists = rangeListsOf(built.steps[at].access);
    for (const [position, { ranges }] of rangeListsOf(access).entries()) lists[position].ranges = ranges;
  }
  return true;
}
