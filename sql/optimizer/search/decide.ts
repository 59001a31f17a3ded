/** The choices that depend on values and statistics: each table's access, the join order, and order from an index. */

import { present } from '../../../core/assert.ts';
import { isWithin, type JoinTable, type Nest, overlaps } from '../graph/join-graph.ts';
import { seeksMissingValue } from '../graph/null-rejection.ts';
import type { Planning } from '../planning.ts';
import { findExtremes } from '../range/grouping.ts';
import { truthOf } from '../range/intervals.ts';
import { isEmpty, KeyTreeBuilder } from '../range/key-tree.ts';
import { recheckedAccess } from '../range/recheck.ts';
import { restrictedColumns } from '../range/restriction.ts';
import { estimateTable, foundRows, isImpossible, type TableEstimate } from '../range/table-estimate.ts';
import { AccessChooser } from './access-path.ts';
import type { Analysis } from './analysis.ts';
import { JoinSearch, type Verdict } from './join-order.ts';
import { OrderChooser, type Ordering } from './ordering.ts';
import { NOTHING, type SemiJoinChoice, type Step, soleStep, stepsOf, TABLE_SCAN } from './step.ts';
import { tableOfKeys } from './wanted-order.ts';

export interface Decision extends Omit<Ordering, 'first'> {
  /** Why there can be no rows. */
  readonly impossible: string | null;
  readonly constants: readonly Step[];
  /** The other tables, in the order of reading. */
  readonly steps: readonly Step[];
  readonly semiJoins: ReadonlyMap<Nest, SemiJoinChoice>;
  readonly estimates: readonly TableEstimate[];
  readonly explored: ReadonlyMap<Step, Verdict>;
  readonly rows: number;
  readonly cost: number;
}

const NO_ENTRIES: ReadonlyMap<never, never> = new Map<never, never>();

export const holdsConstants = ({ constantConditions }: Analysis, planning: Planning): boolean =>
  constantConditions.every((condition) => truthOf(condition, planning) === true);

export function decide(analysis: Analysis, planning: Planning): Decision {
  const { graph, constants, pointLookups, restrictions, wanted } = analysis;
  const trivial: Decision = {
    impossible: null,
    constants,
    steps: NOTHING,
    semiJoins: NO_ENTRIES,
    estimates: NOTHING,
    explored: NO_ENTRIES,
    rows: 1,
    cost: graph.tables.length > 0 ? 1 : 0,
    backward: false,
    ordered: true,
    sorted: true,
  };
  const limit = limitOf(analysis, planning);
  const impossible = analysis.impossible ?? whyImpossible(analysis, limit, planning);
  if (impossible !== null) return { ...trivial, impossible, rows: 0, cost: 0 };
  if (pointLookups !== null) return { ...trivial, steps: pointLookups };
  if (restrictions.size === 0) return trivial;

  const [only] = graph.tables;
  if (graph.tables.length === 1 && only.profile !== null) {
    const extremes = findExtremes(graph, only, only.profile, restrictions.get(only) ?? null, planning);
    if (extremes !== null) return { ...trivial, cost: 0, steps: [soleStep(only, extremes, 1, 0, 0)] };
  }

  const changeLimit = analysis.changesOneTable ? limit : Infinity;
  const estimates = [...restrictions].map(([table, restriction]) =>
    estimateTable(table, graph, restriction, changeLimit, planning),
  );
  if (estimates.some((estimate) => estimate.table.nest === graph.top && isImpossible(estimate))) {
    const reason = analysis.changesOneTable ? 'Impossible WHERE' : 'no matching row in const table';
    return { ...trivial, impossible: reason, estimates, rows: 0, cost: 0 };
  }

  const choosers = estimates.map((estimate) => new AccessChooser(estimate, graph, planning));
  const sortTable = wanted === null ? null : tableOfKeys(wanted.keys, graph);
  const search = new JoinSearch(graph, graph.top, choosers, sortTable, planning);
  const last = analysis.changesOneTable ? rangeOrScan(estimates[0], planning) : search.run();
  const semiJoins = new Map<Nest, SemiJoinChoice>();
  const chooserOf = (table: JoinTable): AccessChooser =>
    present(
      choosers.find((each) => each.table === table),
      'a chooser',
    );
  const steps = settle(last, semiJoins).map((step) => widenedToRange(step, chooserOf(step.table), analysis));

  let ordering: Ordering = { first: steps[0], backward: false, ordered: false, sorted: false };
  if (wanted !== null) {
    const isCut = graph.block.having === null && graph.block.windows.length === 0 && !graph.block.countsFoundRows;
    ordering = new OrderChooser(wanted, graph, chooserOf(steps[0].table), planning).choose(
      steps,
      isCut ? limit : Infinity,
    );
  }
  const { first, backward, ordered, sorted } = ordering;
  steps[0] = first;
  for (const [at, step] of steps.entries()) {
    const keepsOrder = at === 0 && (ordered || semiJoins.get(step.table.nest)?.strategy === 'LooseScan');
    const access = keepsOrder ? null : recheckedAccess(step, graph, planning);
    if (access !== null) steps[at] = { ...step, access, buffered: false };
  }
  return {
    ...trivial,
    steps,
    semiJoins,
    estimates,
    explored: search.explored,
    rows: last.rows,
    cost: last.cost,
    backward,
    ordered,
    sorted,
  };
}

/** The rows that LIMIT reads, its offset included. */
export function limitOf({ graph }: Pick<Analysis, 'graph'>, planning: Planning): number {
  const { limit } = graph.block;
  if (limit === null) return Infinity;
  const count = Number(planning.evaluate(limit.count));
  return count === 0 ? 0 : count + (limit.offset === null ? 0 : Number(planning.evaluate(limit.offset)));
}

function whyImpossible(analysis: Analysis, limit: number, planning: Planning): string | null {
  const { graph, constants, restrictions } = analysis;
  if (limit === 0 && !graph.block.countsFoundRows) return 'Zero limit';
  if (!holdsConstants(analysis, planning)) {
    return constants.length > 0 ? 'Impossible WHERE noticed after reading const tables' : 'Impossible WHERE';
  }
  const { having } = graph.block;
  if (having !== null && graph.isConstant(having) && truthOf(having, planning) !== true) return 'Impossible HAVING';
  if (graph.top.conditions.some((condition) => seeksMissingValue(condition, graph.top, graph)))
    return 'Impossible WHERE';
  // Constant propagation: a column's other conditions, tried on the constant that it equals.
  for (const { columns, constant } of graph.top.conditions.length > 0 ? graph.top.classes : NOTHING) {
    const [{ source, column }] = columns;
    const table = graph.tableOf(columns[0]);
    const restriction = table === undefined ? null : restrictions.get(table);
    if (constant === null || restriction?.kind !== 'all') continue;
    if (restriction.parts.filter((part) => restrictedColumns(part).has(column)).length < 2) continue;
    const tree = new KeyTreeBuilder(source, [{ column, prefixLength: 0, descending: false }], planning).build(
      restriction,
    );
    if (isEmpty(tree)) return 'Impossible WHERE';
  }
  return null;
}

function rangeOrScan(estimate: TableEstimate, planning: Planning): Step {
  const { table, quick, scanCost } = estimate;
  const rows = foundRows(estimate);
  return soleStep(table, quick ?? TABLE_SCAN, rows, quick?.cost ?? scanCost, rows * planning.costs.row_evaluate_cost);
}

/** Lists the steps, with those of each semi-join replaced by what its strategy reads. */
function settle(last: Step, semiJoins: Map<Nest, SemiJoinChoice>): Step[] {
  let steps = stepsOf(last);
  const replaced: Nest[] = [];
  // From the last, so that an enclosing nest is met before those within it, whose choices it overrides.
  for (const choice of steps.flatMap(({ closes }) => closes).reverse()) {
    const { nest, replacement } = choice;
    if (replaced.some(({ tables }) => isWithin(nest.tables, tables))) continue;
    semiJoins.set(nest, choice);
    if (replacement === null) continue;
    replaced.push(nest);
    const own = settle(replacement, semiJoins);
    steps = steps.toSpliced(
      steps.findIndex(({ table }) => overlaps(table.bit, nest.tables)),
      own.length,
      ...own,
    );
  }
  return steps;
}

/** A lookup by constants gives way to a range that uses more parts of the same index. */
function widenedToRange(step: Step, chooser: AccessChooser, { graph }: Analysis): Step {
  const { access } = step;
  const { quick } = chooser.estimate;
  if (access.kind !== 'lookup' || quick?.kind !== 'range' || quick.index !== access.index) return step;
  if (quick.partCount <= access.uses.length || !isWithin(access.needs, graph.constants)) return step;
  return {
    ...step,
    access: quick,
    fetched: quick.rows,
    filtered: chooser.filteredFor({ access: quick, fetched: quick.rows }),
  };
}
