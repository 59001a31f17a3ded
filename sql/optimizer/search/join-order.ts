/**
 * The greedy join search. It looks `optimizer_search_depth` tables ahead, depth first, fixes the first table of the
 * cheapest extension, and repeats. A partial order is dropped once it costs more than a whole one, and under
 * `optimizer_prune_level` once a sibling has both fewer rows and a lower cost.
 */

import { present } from '../../../core/assert.ts';
import { isCheaper } from '../cost-constants.ts';
import { dropOrderHints } from '../graph/dependencies.ts';
import {
  isWithin,
  type JoinGraph,
  type JoinTable,
  type Nest,
  NO_TABLES,
  nestsWithin,
  OUTER,
  overlaps,
  type TableSet,
} from '../graph/join-graph.ts';
import type { Planning } from '../planning.ts';
import { foundRows } from '../range/table-estimate.ts';
import { type AccessChooser, isEqRef } from './access-path.ts';
import { SemiJoinPlanner } from './semi-join.ts';
import type { SemiJoinChoice, Step } from './step.ts';
import { stepBefore, stepsOf } from './step.ts';

/** The depth that `optimizer_search_depth = 0` stands for, and the most tables that are searched with no first guess. */
const EXHAUSTIVE_TABLES = 7;
/** The steps that one search may price. After that it keeps the best order that it has. */
const STEP_BUDGET = 8000;
/** The first guess tries this many first tables. */
const GUESSES = 4;

export type Verdict = 'extended' | 'chosen' | 'not_chosen' | 'pruned_by_cost' | 'pruned_by_heuristic';

export class JoinSearch {
  /** For the trace: each step that was priced, and what became of it. */
  readonly explored = new Map<Step, Verdict>();
  private readonly graph: JoinGraph;
  private readonly root: Nest;
  private readonly planning: Planning;
  private readonly choosers: readonly AccessChooser[];
  private readonly semiJoins: ReadonlyMap<Nest, SemiJoinPlanner>;
  /** The table that, if it comes first, saves sorting the joined rows. */
  private readonly sortTable: JoinTable | null;
  private readonly scope: TableSet;
  private readonly known: TableSet;
  private budget = STEP_BUDGET;
  private best: Step | null = null;
  private bestCost = Infinity;

  /** `choosers` has each table within `root` that is not const. */
  constructor(
    graph: JoinGraph,
    root: Nest,
    choosers: readonly AccessChooser[],
    sortTable: JoinTable | null,
    planning: Planning,
  ) {
    this.graph = graph;
    this.root = root;
    this.planning = planning;
    this.choosers = inPromisingOrder(choosers);
    this.sortTable = sortTable;
    this.scope = root.tables & ~graph.constants;
    this.known = root === graph.top ? graph.known : graph.known & ~OUTER;
    const nests = nestsWithin(root).filter((nest) => nest.kind === 'semi' && nest !== root);
    this.semiJoins = new Map(
      nests.map((nest) => {
        const own = choosers.filter(({ table }) => overlaps(table.bit, nest.tables));
        const planAlone = (): Step => new JoinSearch(graph, nest, own, null, planning).run();
        return [nest, new SemiJoinPlanner(nest, graph, own[0], planAlone, planning)];
      }),
    );
  }

  /** Returns the last step of the best order. */
  run(): Step {
    const hinted = this.search();
    if (hinted === null) dropOrderHints(this.graph);
    return present(hinted ?? this.search(), 'a join order');
  }

  /** Null if every order comes to a dead end. */
  private search(): Step | null {
    const count = this.choosers.length;
    const depth = this.planning.session.variables.optimizer_search_depth || EXHAUSTIVE_TABLES;
    const guess = count > EXHAUSTIVE_TABLES && depth > 1 ? this.guess() : null;
    let fixed: Step | null = null;
    for (let left = count; ; left--) {
      const finishes = left <= depth;
      this.best = finishes ? guess : null;
      this.bestCost = this.best === null ? Infinity : this.finalCost(this.best);
      this.budget = Math.max(this.budget, 0);
      this.extend(fixed, Math.min(depth, left));
      let next = this.best;
      if (finishes || next === null) return next;
      while (next.previous !== fixed) next = present<Step>(next.previous, 'the step after the fixed ones');
      fixed = next;
    }
  }

  private extend(previous: Step | null, depth: number): void {
    const prunes = this.planning.session.variables.optimizer_prune_level === 1;
    let fewestRows = Infinity;
    let lowestCost = Infinity;
    let triedKeyChain = false;
    for (const chooser of this.eligible(previous)) {
      if (this.budget-- <= (this.best === null ? -STEP_BUDGET : 0)) return;
      const step = this.place(chooser, previous);
      if (this.best !== null && !isCheaper(step.cost, this.bestCost)) {
        this.note(step, 'pruned_by_cost');
        continue;
      }
      if (prunes && this.semiJoins.size === 0) {
        const avoidsSort = previous === null && step.table === this.sortTable;
        // Unique lookups add no rows, so the order among them hardly matters: one of them stands for all.
        const isLink = this.isKeyLink(step);
        if ((step.rows >= fewestRows && step.cost >= lowestCost && !avoidsSort) || (isLink && triedKeyChain)) {
          this.note(step, 'pruned_by_heuristic');
          continue;
        }
        const awaitsKey = !isWithin(chooser.keyTables, step.placed) && step.fetched >= 2;
        if (step.rows <= fewestRows && step.cost <= lowestCost && !awaitsKey)
          [fewestRows, lowestCost] = [step.rows, step.cost];
        triedKeyChain ||= isLink;
        if (isLink) {
          this.followKeys(step, depth);
          continue;
        }
      }
      this.proceed(step, depth);
    }
  }

  private proceed(step: Step, depth: number): void {
    if (depth > 1) {
      this.note(step, 'extended');
      this.extend(step, depth - 1);
      return;
    }
    const cost = this.finalCost(step);
    const wins = this.best === null || isCheaper(cost, this.bestCost);
    this.note(step, wins ? 'chosen' : 'not_chosen');
    if (wins) [this.best, this.bestCost] = [step, cost];
  }

  /** Adds every table that a unique key now reaches, without trying their permutations. */
  private followKeys(step: Step, depth: number): void {
    for (const chooser of depth > 1 ? this.eligible(step) : []) {
      if (!overlaps(chooser.keyTables, step.placed)) continue;
      this.budget--;
      const next = this.place(chooser, step);
      if (!this.isKeyLink(next)) continue;
      this.note(step, 'extended');
      this.followKeys(next, depth - 1);
      return;
    }
    this.proceed(step, depth);
  }

  private isKeyLink({ access, table, previous }: Step): boolean {
    return previous !== null && access.kind === 'lookup' && isEqRef(access, table);
  }

  /** A good order found quickly, against which a wide join's partial orders can be pruned: fewest rows at each step. */
  private guess(): Step | null {
    const byRows = (left: Step, right: Step): number => left.rows - right.rows || left.cost - right.cost;
    const after = (previous: Step | null): Step[] =>
      this.eligible(previous).map((chooser) => this.place(chooser, previous));
    let best: Step | null = null;
    for (const first of after(null).sort(byRows).slice(0, GUESSES)) {
      let step: Step | undefined = first;
      while (step !== undefined && !isWithin(this.scope, step.placed)) step = after(step).sort(byRows).at(0);
      if (step !== undefined && (best === null || this.finalCost(step) < this.finalCost(best))) best = step;
    }
    for (const step of stepsOf(best).reverse()) this.note(step, step === best ? 'chosen' : 'extended');
    return best;
  }

  private finalCost(last: Step): number {
    if (this.sortTable === null) return last.cost;
    let first = last;
    while (first.previous !== null) first = first.previous;
    return last.cost + (first.table === this.sortTable ? 0 : last.rows);
  }

  private note(step: Step, verdict: Verdict): void {
    if (this.planning.traces) this.explored.set(step, verdict);
  }

  /** The tables that may come next. */
  private eligible(previous: Step | null): AccessChooser[] {
    const placed = previous?.placed ?? this.known;
    let current = previous?.table.nest ?? this.root;
    while (current !== this.root && current.parent !== null && isWithin(current.tables, placed))
      current = current.parent;
    const waiting = current.tables & this.scope & ~placed;
    const unplaced = this.scope & ~placed;
    return this.choosers.filter(({ table }) => {
      if (!overlaps(table.bit, waiting) || overlaps(table.requires, unplaced)) return false;
      return table.nest === current || this.mayEnter(table, current, previous, unplaced);
    });
  }

  private mayEnter(table: JoinTable, current: Nest, previous: Step | null, unplaced: TableSet): boolean {
    if (previous?.open) return false;
    let nest = table.nest;
    while (nest.parent !== current && nest.parent !== null) nest = nest.parent;
    const awaited = nest.joinsWith & unplaced;
    if (nest.kind !== 'semi' || awaited === NO_TABLES) return true;
    const isReady = ({ bit, requires }: JoinTable): boolean =>
      !overlaps(bit, awaited) || !overlaps(requires, unplaced & ~nest.tables);
    return this.graph.tables.every(isReady) && (this.semiJoins.get(nest)?.mayOpen(previous === null) ?? false);
  }

  /** Prices a table, and settles the nests that it completes. */
  private place(chooser: AccessChooser, previous: Step | null): Step {
    let step = chooser.stepAfter(previous, previous?.placed ?? this.known);
    const isJoined = (nest: Nest): boolean => isWithin(nest.joinsWith & this.scope, step.placed);
    const close = (choice: SemiJoinChoice): Step => ({
      ...step,
      rows: choice.rows,
      cost: choice.cost,
      open: null,
      closes: [...step.closes, choice],
    });
    if (step.open !== null) {
      return isJoined(step.open)
        ? close(present(this.semiJoins.get(step.open), 'the semi-join').closeBefore(step))
        : step;
    }
    for (
      let { nest } = step.table;
      nest !== this.root && nest.parent !== null && isWithin(nest.tables, step.placed);
      nest = nest.parent
    ) {
      const planner = this.semiJoins.get(nest);
      if (planner !== undefined) step = isJoined(nest) ? close(planner.closeAfter(step)) : { ...step, open: nest };
      else if (nest.kind === 'anti') step = { ...step, rows: stepBefore(nest, step)?.rows ?? 1 };
    }
    return step;
  }
}

/** Small tables first, and a table after one that gives it a key. The sooner a good order is met, the more is pruned. */
function inPromisingOrder(choosers: readonly AccessChooser[]): AccessChooser[] {
  const follows = (one: AccessChooser, other: AccessChooser): number =>
    2 * Number(overlaps(one.table.requires, other.table.bit)) + Number(overlaps(one.keyTables, other.table.bit));
  return choosers.toSorted(
    (left, right) =>
      follows(left, right) - follows(right, left) || foundRows(left.estimate) - foundRows(right.estimate),
  );
}
