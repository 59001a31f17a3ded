/**
 * Whether a block's plan fits new parameters. There are three cases, from cheap to dear:
 *
 *   no value could change the choice, and lookups compute their own keys     nothing to do
 *   the same, but it reads a range                                           work out the range again, with no dive
 *   anything else                                                            decide again, and compare
 */
import type { RangeList } from '../join-plan.ts';
import type { Planning } from '../planning.ts';
import { KeyTreeBuilder } from '../range/key-tree.ts';
import { restrictedColumns } from '../range/restriction.ts';
import type { Analysis } from './analysis.ts';
import { type Decision, decide, holdsConstants } from './decide.ts';
import { type Access, indexesOf, type Step } from './step.ts';

export function registerRefresher(analysis: Analysis, decision: Decision, planning: Planning): void {
  if (decision.impossible !== null) planning.reusable = false;
  if (!planning.reusable) return;
  if (!isForegone(analysis, decision)) {
    planning.refreshers.push(() => adopt(decide(analysis, planning), decision));
    return;
  }
  if (analysis.constantConditions.length > 0) planning.refreshers.push(() => holdsConstants(analysis, planning));
  const [step] = decision.steps;
  const restriction = step && analysis.restrictions.get(step.table);
  if (step?.access.kind !== 'range' || !restriction) return;
  const { access } = step;
  const builder = new KeyTreeBuilder(step.table.source, access.index.parts, planning);
  planning.refreshers.push(() => {
    const ranges = builder.rangesOf(builder.build(restriction));
    if (ranges !== null) access.ranges = ranges;
    return ranges !== null;
  });
}

/** Whether the block reads at most one table, through the only access that could ever win. */
function isForegone(
  { graph, pointLookups, restrictions, wanted }: Analysis,
  { steps, ordered, estimates }: Decision,
): boolean {
  if (pointLookups !== null || graph.tables.length === 0) return true;
  if (graph.tables.length > 1) return false;
  const [{ table, access }] = steps;
  const { profile } = table;
  if (profile === null) return true;
  if (access.kind === 'extremes' || estimates[0].skips.length > 0) return false;
  const mayChangeForOrder =
    wanted !== null && !ordered && profile.indexes.length > 0 && hasOrderingRival(wanted.keys, table);
  if (mayChangeForOrder || (wanted !== null && ordered && access.kind === 'scan' && graph.block.limit !== null))
    return false;

  const restricted = restrictedColumns(restrictions.get(table) ?? null);
  const rivals = profile.indexes.filter(
    ({ parts }) => restricted.has(parts[0].column) || table.compared.has(parts[0].column),
  );
  if (access.kind === 'scan' || access.kind === 'rechecked') return rivals.length === 0;
  if (rivals.length !== 1 || indexesOf(access)[0] !== rivals[0]) return false;
  if (access.kind === 'lookup') return !restricted.has(rivals[0].parts[access.uses.length]?.column ?? -1);
  // A range of the clustered index costs less than a scan of it, though not always less than a scan of a smaller index.
  return (
    access.kind === 'range' &&
    rivals[0].index.clustered &&
    !profile.indexes.some(({ index, covering }) => covering && !index.clustered)
  );
}

/** Whether some index holds the first key, and so might be read for its order. */
function hasOrderingRival(keys: NonNullable<Analysis['wanted']>['keys'], { profile }: Step['table']): boolean {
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
