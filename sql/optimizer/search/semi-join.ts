/**
 * How a semi-join avoids giving an outer row twice. The search places its tables like any others, and the strategy is
 * chosen at the step where they and the tables that they filter have all been placed.
 *
 *   outer, then inner     FirstMatch, MaterializeLookup
 *   inner, then outer     LooseScan, MaterializeScan, DuplicatesWeedout
 */

import type { Expression } from '../../resolver/expression.ts';
import { isCheaper, TEMPORARY_ROW_SIZE, type TemporaryTableCosts, temporaryTableCosts } from '../cost-constants.ts';
import {
  ALL_TABLES,
  argumentsOf,
  type Condition,
  isWithin,
  type JoinGraph,
  type JoinTable,
  type Nest,
  NO_TABLES,
  nestsWithin,
  OUTER,
  operatorOf,
  overlaps,
  VOLATILE,
  WAITS,
} from '../graph/join-graph.ts';
import type { Planning } from '../planning.ts';
import { areInterchangeable } from '../range/key-value.ts';
import type { AccessChooser } from './access-path.ts';
import { type SemiJoinChoice, type SemiJoinStrategy, type Step, soleStep, stepBefore } from './step.ts';

/** An equality between the inside of a semi-join and the outside. */
export interface Link {
  readonly inner: Expression;
  readonly outer: Expression;
  readonly condition: Condition;
}

/** Null unless equalities of like types are all that ties the nest to the outside. */
export function linksOf(nest: Nest, graph: JoinGraph): Link[] | null {
  const inside = nest.tables | graph.constants | WAITS;
  const isSelfContained = (inner: Nest): boolean =>
    isWithin(inner.joinsWith, inside) && inner.conditions.every(({ tables }) => isWithin(tables, inside));
  if (!nestsWithin(nest).slice(1).every(isSelfContained)) return null;
  if (graph.tables.some(({ bit, reads }) => overlaps(bit, nest.tables) && !isWithin(reads, inside))) return null;
  const links: Link[] = [];
  for (const condition of nest.conditions) {
    if (isWithin(condition.tables, inside)) continue;
    if (operatorOf(condition.expression) !== '=' || overlaps(condition.tables, VOLATILE | WAITS)) return null;
    const [left, right] = argumentsOf(condition.expression);
    const [inner, outer] = overlaps(graph.tablesOf(left), nest.tables) ? [left, right] : [right, left];
    const isApart = isWithin(graph.tablesOf(inner), inside) && !overlaps(graph.tablesOf(outer), nest.tables);
    if (!isApart || inner.kind === 'row' || !areInterchangeable(inner.type, outer.type)) return null;
    links.push({ inner, outer, condition });
  }
  return links.length > 0 ? links : null;
}

/** The tables whose rows tell one joined row from another. */
export function identifiesRows({ nest }: JoinTable): boolean {
  for (let each: Nest | null = nest; each !== null; each = each.parent) {
    if (each.kind === 'semi' || each.kind === 'anti') return false;
  }
  return true;
}

const HINT_NAMES = {
  firstmatch: 'firstmatch',
  loosescan: 'loosescan',
  materialization: 'materialization',
  duplicateweedout: 'dupsweedout',
} as const;

export class SemiJoinPlanner {
  readonly nest: Nest;
  private readonly planning: Planning;
  private readonly mayFirstMatch: boolean;
  private readonly mayWeedOut: boolean;
  /** The nest's own best plan. */
  private readonly materialized: Step | null;
  private readonly looseScan: Step | null;

  constructor(nest: Nest, graph: JoinGraph, chooser: AccessChooser, planAlone: () => Step, planning: Planning) {
    this.nest = nest;
    this.planning = planning;
    const links = linksOf(nest, graph);
    this.mayFirstMatch = this.allows('firstmatch');
    this.mayWeedOut =
      this.allows('duplicateweedout') &&
      graph.tables.every((table) => table.profile !== null || !identifiesRows(table));
    this.materialized = links !== null && this.allows('materialization') ? planAlone() : null;
    const isAlone = chooser.table.bit === nest.tables && chooser.table.nest === nest;
    const isTiedToTables = links?.every(({ condition }) => !overlaps(condition.tables, OUTER)) ?? false;
    this.looseScan =
      links !== null && isAlone && isTiedToTables && this.allows('loosescan')
        ? this.findLooseScan(links, chooser)
        : null;
  }

  /** Whether the nest may be read before the tables that it filters. */
  mayOpen(isFirst: boolean): boolean {
    return this.mayWeedOut || this.materialized !== null || (isFirst && this.looseScan !== null);
  }

  /** `last` has the nest's last table, and the tables that it filters came before it. */
  closeAfter(last: Step): SemiJoinChoice {
    const before = stepBefore(this.nest, last);
    const rows = before?.rows ?? 1;
    const choices: SemiJoinChoice[] = [];
    const firstMatch = this.choice('FirstMatch', last.cost, rows, null);
    if (this.mayFirstMatch) choices.push(firstMatch);
    if (this.materialized !== null) {
      const { setUp, row } = this.priceMaterializing(this.materialized);
      choices.push(this.choice('MaterializeLookup', (before?.cost ?? 0) + setUp + rows * row, rows, this.materialized));
    }
    // With every strategy switched off, this one still gives the right rows.
    return cheapest(choices) ?? firstMatch;
  }

  /** `last` has the last of the tables that the nest filters. */
  closeBefore(last: Step): SemiJoinChoice {
    const following: Step[] = [];
    let inner = last;
    while (!overlaps(inner.table.bit, this.nest.tables) && inner.previous !== null) {
      following.unshift(inner);
      inner = inner.previous;
    }
    const before = stepBefore(this.nest, inner);
    const rowsBefore = before?.rows ?? 1;
    const rowCost = this.planning.costs.row_evaluate_cost;
    const choices: SemiJoinChoice[] = [];

    if (this.looseScan !== null && before === null) {
      let { cost, rows } = this.looseScan;
      for (const step of following) {
        cost += step.readCost + rows * step.fetched * rowCost;
        rows *= step.fetched * step.filtered;
      }
      choices.push(this.choice('LooseScan', cost, Math.min(rows, last.rows), this.looseScan));
    }
    if (this.materialized !== null) {
      const { setUp, row } = this.priceMaterializing(this.materialized);
      const scanned = rowsBefore * this.materialized.rows;
      const scale = scanned / Math.max(inner.rows, Number.MIN_VALUE);
      const cost = (before?.cost ?? 0) + setUp + scanned * row + (last.cost - inner.cost) * scale;
      choices.push(this.choice('MaterializeScan', cost, last.rows * scale, this.materialized));
    }
    const { create, row } = this.temporaryCosts(last);
    const weedOut = this.choice('DuplicatesWeedout', last.cost + create + 2 * last.rows * row, last.rows, null);
    if (this.mayWeedOut) choices.push(weedOut);
    return cheapest(choices) ?? weedOut;
  }

  private choice(strategy: SemiJoinStrategy, cost: number, rows: number, replacement: Step | null): SemiJoinChoice {
    return { nest: this.nest, strategy, cost, rows, replacement };
  }

  private temporaryCosts({ rows, width }: Step): TemporaryTableCosts {
    return temporaryTableCosts(
      this.planning.costs,
      rows * Math.min(width, TEMPORARY_ROW_SIZE),
      this.planning.session.variables.tmp_table_size,
    );
  }

  private priceMaterializing(plan: Step): { setUp: number; row: number } {
    const { create, row } = this.temporaryCosts(plan);
    return { setUp: plan.cost + create + plan.rows * row, row };
  }

  private allows(strategy: keyof typeof HINT_NAMES): boolean {
    const { hints, switches } = this.planning;
    const listed = (name: string): string[] =>
      hints.ofBlock(name, this.nest.block)?.args.map((word) => word.toLowerCase()) ?? [];
    const wanted = listed('semijoin');
    if (wanted.length > 0) return wanted.includes(HINT_NAMES[strategy]);
    return switches[strategy] && !listed('no_semijoin').includes(HINT_NAMES[strategy]);
  }

  /** A scan of an index that begins with the linked columns, in which equal values are neighbours. */
  private findLooseScan(links: readonly Link[], chooser: AccessChooser): Step | null {
    const { table, estimate } = chooser;
    const { profile } = table;
    const columns = new Set(
      links.map(({ inner }) => (inner.kind === 'column' && inner.source === table.source ? inner.column : -1)),
    );
    if (profile === null || columns.has(-1) || (this.nest.joinsWith & ALL_TABLES) === NO_TABLES) return null;
    let best: Step | null = null;
    for (const index of profile.indexes) {
      const leading = index.parts.slice(0, columns.size);
      if (
        leading.length < columns.size ||
        !leading.every((part) => part.prefixLength === 0 && columns.has(part.column))
      )
        continue;
      const range = estimate.quick?.kind === 'range' && estimate.quick.index === index ? estimate.quick : null;
      if (range === null && !index.covering) continue;
      const fetched = range?.rows ?? profile.rows;
      const groups = Math.max(1, fetched / profile.rowsPerKey(index.index, columns.size));
      const readCost = range?.cost ?? profile.indexOnlyCost(index.index, fetched);
      const step = soleStep(
        table,
        range ?? { kind: 'scan', index },
        groups,
        readCost,
        groups * this.planning.costs.row_evaluate_cost,
      );
      if (best === null || step.cost < best.cost) best = { ...step, fetched, filtered: groups / fetched };
    }
    return best;
  }
}

function cheapest(choices: readonly SemiJoinChoice[]): SemiJoinChoice | undefined {
  return choices.reduce<SemiJoinChoice | undefined>(
    (best, each) => (best && !isCheaper(each.cost, best.cost) ? best : each),
    undefined,
  );
}
