/**
 * Turns a join order into a tree of plan nodes. Each condition is tested as soon as its tables have been read, but never
 * inside an outer join to which it does not belong.
 */

import { InvariantError, present } from '../../../core/assert.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { SortKey } from '../../resolver/query.ts';
import { sourceExpressions } from '../../resolver/references.ts';
import { slotsRead } from '../../resolver/walk.ts';
import {
  ALL_TABLES,
  argumentsOf,
  type Condition,
  columnOf,
  isWithin,
  type JoinGraph,
  type JoinTable,
  type Nest,
  NO_TABLES,
  nestsWithin,
  OUTER,
  operatorOf,
  overlaps,
  type TableSet,
  VOLATILE,
  WAITS,
} from '../graph/join-graph.ts';
import { seeksMissingValue } from '../graph/null-rejection.ts';
import type { HashKey, JoinType } from '../join-plan.ts';
import type { Estimated, PlanNode } from '../plan.ts';
import type { Planning } from '../planning.ts';
import type { TableReport } from '../report.ts';
import type { Analysis } from '../search/analysis.ts';
import type { Decision } from '../search/decide.ts';
import { identifiesRows, type Link, linksOf } from '../search/semi-join.ts';
import type { SemiJoinChoice, Step } from '../search/step.ts';
import { isMaterialized } from '../search/step.ts';
import { mayPush, remainingConditions } from './conditions.ts';
import { columnsToRead, filtered, identityKeys, storedAccess } from './table-access.ts';

const SINGLE_ROW: PlanNode = { kind: 'single-row', rows: 1, cost: 0 };

const expressions = (conditions: readonly Condition[]): Expression[] => conditions.map(({ expression }) => expression);

export class JoinTreeBuilder {
  readonly reports: TableReport[] = [];
  readonly notExists = new Set<Nest>();
  private readonly graph: JoinGraph;
  private readonly decision: Decision;
  private readonly planning: Planning;
  private readonly pending: Map<Nest, Condition[]>;
  /** The first table is sorted by these before the others are joined to it. */
  private readonly firstOrder: readonly SortKey[] | null;
  private readonly weedsOut: boolean;
  /** The next step. */
  private at = 0;

  constructor(analysis: Analysis, decision: Decision, firstOrder: readonly SortKey[] | null, planning: Planning) {
    this.graph = analysis.graph;
    this.decision = decision;
    this.firstOrder = firstOrder;
    this.planning = planning;
    this.pending = remainingConditions(analysis, decision, planning);
    this.weedsOut = [...decision.semiJoins.values()].some(({ strategy }) => strategy === 'DuplicatesWeedout');
  }

  build(): PlanNode {
    const { graph, decision } = this;
    const slots = this.slotsOf(graph.constants);
    const values = slots.map((slot) => this.planning.context.row[slot]);
    const start: PlanNode =
      decision.constants.length === 0 ? SINGLE_ROW : { kind: 'constant-row', slots, values, rows: 1, cost: 0 };
    if (decision.steps.length === 0) return filtered(start, this.allOf(this.pending.get(graph.top) ?? []));
    const joined = this.joinNest(graph.top, graph.known);
    return start === SINGLE_ROW ? joined : this.loop('inner', start, joined, NO_TABLES, joined);
  }

  /** Joins a nest's members. `outside` is what has been read before it, and stays put while it runs. */
  private joinNest(nest: Nest, outside: TableSet): PlanNode {
    const { steps } = this.decision;
    let node: PlanNode | null = null;
    let joined = NO_TABLES;
    /** A semi-join that was read first, and whose duplicates are still in the rows. */
    let unweeded: Nest | null = null;
    while (this.at < steps.length && overlaps(steps[this.at].table.bit, nest.tables)) {
      const step = steps[this.at];
      const member = memberOf(nest, step.table);
      if (member.kind === 'table') node = this.joinTable(node, step, outside, joined);
      else {
        const choice = this.decision.semiJoins.get(member);
        node =
          choice === undefined || choice.strategy === 'FirstMatch'
            ? this.joinOuter(node, member, outside, joined)
            : this.joinDeduplicated(node, choice, outside, joined);
        if (choice?.strategy === 'DuplicatesWeedout') unweeded = member;
      }
      joined |= member.kind === 'table' ? member.bit : member.tables;
      const ready = this.take(nest, outside | joined);
      this.reports.at(-1)?.conditions.push(...expressions(ready));
      node = filtered(node, this.allOf(ready));
      if (unweeded !== null && isWithin(unweeded.joinsWith, outside | joined)) {
        node = this.weedOut(node, joined);
        unweeded = null;
      }
    }
    return present(node, 'a table in a nest');
  }

  private joinTable(left: PlanNode | null, step: Step, outside: TableSet, joined: TableSet): PlanNode {
    const { nest, bit } = step.table;
    if (left === null) {
      const node = this.readTable(step, this.take(nest, outside | bit), false);
      const keys = this.at === 1 ? this.firstOrder : null;
      if (keys === null) return node;
      return {
        kind: 'sort',
        input: node,
        keys,
        carried: this.slotsOf(bit),
        limit: null,
        rows: node.rows,
        cost: node.cost,
      };
    }
    if (!step.buffered)
      return this.loop('inner', left, this.readTable(step, this.take(nest, outside | joined | bit), false), bit, step);
    const ready = this.take(nest, outside | joined | bit);
    const isOwn = ({ tables }: Condition): boolean => isWithin(tables, outside | bit);
    const right = this.readTable(step, ready.filter(isOwn), true);
    const crossing = ready.filter((condition) => !isOwn(condition));
    return this.hashJoin('inner', left, joined, right, bit, crossing, step);
  }

  /** A left join, an anti-join, or a semi-join that stops at its first match. */
  private joinOuter(left: PlanNode | null, nest: Nest, outside: TableSet, joined: TableSet): PlanNode {
    const first = this.at;
    const type: JoinType =
      nest.kind === 'semi' ? 'semi' : nest.kind === 'anti' || this.wantsNoMatch(nest) ? 'anti' : 'left';
    const steps = this.decision.steps.filter(({ table }) => overlaps(table.bit, nest.tables));
    const estimate = steps[steps.length - 1];
    const readsJoined = ({ table, access }: Step): boolean =>
      overlaps(table.reads | ('needs' in access ? access.needs : NO_TABLES), joined);
    // A hash join builds the nest once, so nothing but the nest's own conditions may read the rows that probe it.
    const isApart =
      !steps.some(readsJoined) &&
      nestsWithin(nest).every((inner) => inner === nest || !overlaps(inner.joinsWith, joined));
    if (left === null || !steps[0].buffered || !isApart) {
      return this.loop(type, left ?? SINGLE_ROW, this.joinNest(nest, outside | joined), nest.tables, estimate);
    }
    const conditions = this.pending.get(nest) ?? [];
    const crosses = ({ tables }: Condition): boolean => overlaps(tables, joined | VOLATILE);
    this.pending.set(
      nest,
      conditions.filter((condition) => !crosses(condition)),
    );
    const inner = this.joinNest(nest, outside);
    this.reports[first] = { ...this.reports[first], hashed: true };
    return this.hashJoin(type, inner, nest.tables, left, joined, conditions.filter(crosses), estimate);
  }

  /** `LEFT JOIN t … WHERE t.not_null IS NULL` keeps only the rows that have no match. */
  private wantsNoMatch(nest: Nest): boolean {
    const found = (nest.parent?.conditions ?? []).some((condition) => seeksMissingValue(condition, nest, this.graph));
    if (found) this.notExists.add(nest);
    return found;
  }

  /** A semi-join that is joined like a table, because its duplicates are removed before or after. */
  private joinDeduplicated(
    left: PlanNode | null,
    choice: SemiJoinChoice,
    outside: TableSet,
    joined: TableSet,
  ): PlanNode {
    const { nest, strategy } = choice;
    const links: readonly Link[] = linksOf(nest, this.graph) ?? [];
    const keys = links.map(({ inner }) => inner);
    const slots = this.slotsOf(nest.tables);
    let node = this.joinNest(nest, isMaterialized(choice) ? this.graph.known & ~OUTER : outside | joined);
    const { rows, cost } = choice.replacement ?? node;
    if (isMaterialized(choice)) {
      const input: PlanNode = { kind: 'distinct', input: node, keys, carried: slots, rows, cost };
      const hashKeys =
        strategy === 'MaterializeLookup' ? links.map(({ inner, outer }) => ({ stored: inner, sought: outer })) : [];
      const name = `<subquery${nest.block.id}>`;
      node = {
        kind: 'materialize',
        name,
        input,
        slots,
        dependsOn: [],
        keys: hashKeys,
        rows: hashKeys.length > 0 ? 1 : rows,
        cost,
      };
    } else if (strategy === 'LooseScan') {
      node = {
        kind: 'aggregate',
        method: 'stream',
        input: node,
        groupBy: keys,
        aggregates: [],
        rollup: null,
        carried: slots,
        rows,
        cost,
      };
    }
    const crossing = strategy === 'MaterializeLookup' ? [] : (this.pending.get(nest) ?? []);
    this.pending.get(present(nest.parent, 'the parent of a semi-join'))?.push(...crossing);
    if (left === null) return node;
    const estimate = strategy === 'MaterializeLookup' ? choice : { rows: left.rows * rows, cost: left.cost + cost };
    return this.loop('inner', left, node, nest.tables, estimate);
  }

  private weedOut(input: PlanNode, joined: TableSet): PlanNode {
    const keys = this.graph.tables.flatMap((table) =>
      table.source.kind === 'table' && overlaps(table.bit, joined) && identifiesRows(table)
        ? identityKeys(table.source)
        : [],
    );
    const { rows, cost } = input;
    return {
      kind: 'distinct',
      input,
      keys: keys.map(({ expression }) => expression),
      carried: this.slotsOf(joined),
      rows,
      cost,
    };
  }

  private loop(
    type: JoinType,
    outer: PlanNode,
    inner: PlanNode,
    innerTables: TableSet,
    { rows, cost }: Estimated,
  ): PlanNode {
    return { kind: 'nested-loop', type, outer, inner, innerSlots: this.slotsOf(innerTables), rows, cost };
  }

  private hashJoin(
    type: JoinType,
    build: PlanNode,
    buildTables: TableSet,
    probe: PlanNode,
    probeTables: TableSet,
    conditions: readonly Condition[],
    { rows, cost }: Estimated,
  ): PlanNode {
    const keys: HashKey[] = [];
    const others: Condition[] = [];
    const readsOnly = (side: Expression, own: TableSet, other: TableSet): boolean => {
      const tables = this.graph.tablesOf(side);
      return side.kind !== 'row' && overlaps(tables, own) && !overlaps(tables, other | WAITS | VOLATILE);
    };
    for (const condition of conditions) {
      const sides = operatorOf(condition.expression) === '=' ? argumentsOf(condition.expression) : [];
      const stored = sides.find((side) => readsOnly(side, buildTables, probeTables));
      const sought = sides.find((side) => readsOnly(side, probeTables, buildTables));
      if (stored && sought) keys.push({ stored, sought });
      else others.push(condition);
    }
    this.reports.at(-1)?.conditions.push(...expressions(conditions));
    const [buildSlots, probeSlots] = [this.slotsOf(buildTables), this.slotsOf(probeTables)];
    return {
      kind: 'hash-join',
      type,
      build,
      buildSlots,
      probe,
      probeSlots,
      keys,
      condition: this.allOf(others),
      rows,
      cost,
    };
  }

  private readTable(step: Step, conditions: readonly Condition[], hashed: boolean): PlanNode {
    const { planning, decision } = this;
    const { table, access } = step;
    const isFirst = this.at++ === 0;
    const backward = isFirst && decision.backward;
    const pushed = new Set(conditions.filter((condition) => mayPush(condition, step, backward, planning)));
    const tested = conditions.filter((condition) => !pushed.has(condition));
    const indexCondition = this.allOf([...pushed]);
    const condition = this.allOf(tested);
    this.reports.push({ step, conditions: expressions(tested), indexCondition, backward, hashed });

    let node: PlanNode;
    if (table.profile === null) node = this.computedTable(step, isFirst || hashed);
    else {
      const isSemiConsistent =
        table.changed &&
        planning.purpose.statement === 'update' &&
        this.graph.tables.length === 1 &&
        tested.every(({ tables }) => !overlaps(tables, WAITS | VOLATILE));
      const wouldMatch = isSemiConsistent ? condition : null;
      const options = { columns: this.columnsOf(table), backward, indexCondition, wouldMatch, condition };
      node = storedAccess(step, table.profile, options, planning);
    }
    return access.kind === 'extremes' || access.kind === 'group-skip'
      ? node
      : filtered(node, condition, { rows: node.rows * step.filtered, cost: node.cost });
  }

  /** A derived table is always kept. Other computed rows are kept only if they would be computed again and again. */
  private computedTable({ table, access, fetched: rows, readCost, evaluationCost }: Step, readOnce: boolean): PlanNode {
    const { source, keyUses, derived, reads } = table;
    const cost = readCost + evaluationCost;
    let input: PlanNode;
    if (source.kind === 'derived') input = present(derived, 'the plan of a derived table').root;
    else if (source.kind === 'table') throw new InvariantError('a stored table is not computed');
    else {
      const equalities = keyUses.filter(
        ({ needs, nulls }) => nulls === 'never' && isWithin(needs, this.graph.constants),
      );
      input = { kind: 'generated-rows', source, equalities, rows, cost };
      if (
        source.kind === 'recursive' ||
        overlaps(reads, ALL_TABLES) ||
        (readOnce && this.graph.block.outerReferences.length === 0)
      )
        return input;
    }
    const keys =
      access.kind === 'lookup'
        ? access.uses.map(({ column, value }) => ({ stored: columnOf(source, column), sought: value }))
        : [];
    const dependsOn = [...slotsRead(sourceExpressions(source))];
    return {
      kind: 'materialize',
      name: source.alias,
      input,
      slots: this.slotsOf(table.bit),
      dependsOn,
      keys,
      rows,
      cost,
    };
  }

  /** Removes the nest's conditions that can be tested now. One with effects waits until the nest is whole. */
  private take(nest: Nest, available: TableSet): Condition[] {
    const usable = isWithin(nest.tables, available) ? available | VOLATILE : available;
    const conditions = this.pending.get(nest) ?? [];
    this.pending.set(
      nest,
      conditions.filter(({ tables }) => !isWithin(tables, usable)),
    );
    return conditions.filter(({ tables }) => isWithin(tables, usable));
  }

  private allOf(conditions: readonly Condition[]): Expression | null {
    return this.planning.allOf(expressions(conditions));
  }

  private columnsOf(table: JoinTable): number[] {
    return columnsToRead(table, this.weedsOut && identifiesRows(table));
  }

  private slotsOf(tables: TableSet): number[] {
    return this.graph.tables.flatMap((table) =>
      overlaps(table.bit, tables) ? this.columnsOf(table).map((column) => table.source.firstSlot + column) : [],
    );
  }
}

/** The member of the nest that is the table, or holds it. */
function memberOf(nest: Nest, table: JoinTable): JoinTable | Nest {
  let member: JoinTable | Nest = table;
  for (let parent: Nest | null = table.nest; parent !== nest && parent !== null; parent = parent.parent)
    member = parent;
  return member;
}
