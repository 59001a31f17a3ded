/**
 * The operators above a block's join, in the order in which rows pass them:
 *
 *   join → group → HAVING → windows → DISTINCT → sort → LIMIT → select list
 *
 * The select list comes last, so that it is computed only for the rows that are sent, unless DISTINCT needs it.
 */
import type { Expression } from '../../resolver/expression.ts';
import type { Precomputed, Query, QueryBlock, SortKey, Window } from '../../resolver/query.ts';
import { slotsRead } from '../../resolver/walk.ts';
import type { PlanNode } from '../plan.ts';
import { filtered } from './table-access.ts';

/** What the order of the joined rows already achieves. */
export interface RowOrder {
  readonly grouped: boolean;
  readonly sorted: boolean;
  /** How DISTINCT is done: not at all, by comparing neighbours, or with a table of the rows seen. */
  readonly distinct: 'none' | 'adjacent' | 'table';
  /** Slots to keep to the end, besides those that expressions read: the rows that an UPDATE or DELETE changes. */
  readonly kept: readonly number[];
  /** The estimated groups. */
  readonly groups: number;
}

const keyExpressions = (keys: readonly SortKey[]): Expression[] => keys.map(({ expression }) => expression);

export function windowExpressions({ partitionBy, orderBy, frame, calls }: Window): Expression[] {
  const bounds = [frame.start.value, frame.end.value].filter((value) => value !== null);
  return [...partitionBy, ...keyExpressions(orderBy), ...bounds, ...calls.flatMap(({ args }) => args)];
}

export const aggregateExpressions = ({ aggregates }: QueryBlock): Expression[] =>
  aggregates.flatMap(({ args, orderBy }) => [...args, ...keyExpressions(orderBy)]);

export function limited(input: PlanNode, { limit }: Query, countsFoundRows: boolean, rows: number): PlanNode {
  return limit === null
    ? input
    : { kind: 'limit', input, limit, countsFoundRows, rows: Math.min(input.rows, rows), cost: input.cost };
}

export class OperatorStack {
  usesTemporary = false;
  usesSort = false;
  private readonly block: QueryBlock;
  private readonly order: RowOrder;
  private readonly outerSlots: ReadonlySet<number>;
  private node: PlanNode;

  constructor(block: QueryBlock, joined: PlanNode, order: RowOrder) {
    this.block = block;
    this.node = joined;
    this.order = order;
    this.outerSlots = slotsRead(block.outerReferences);
  }

  /** `limitRows` is what LIMIT lets through. */
  build(limitRows: number): PlanNode {
    const { block, order } = this;
    const { select, having, orderBy, windows, outputs, countsFoundRows } = block;
    const afterWindows = [...select, ...keyExpressions(orderBy)];
    const afterHaving = [...afterWindows, ...windows.flatMap(windowExpressions)];
    const computed = block.precomputed
      .filter(({ stage }) => stage === 'after-grouping')
      .map(({ expression }) => expression);

    this.precompute('before-grouping');
    if (block.groupBy.length > 0 || block.aggregates.length > 0)
      this.group([...afterHaving, ...computed, ...(having ? [having] : [])]);
    this.precompute('after-grouping');
    this.node = filtered(this.node, having);
    for (const [at, window] of windows.entries()) {
      this.window(window, [...afterWindows, ...windows.slice(at + 1).flatMap(windowExpressions)]);
    }

    const projectsEarly = order.distinct === 'table';
    const final = projectsEarly ? outputs : select;
    if (order.distinct === 'adjacent') {
      const carried = this.carried(afterWindows);
      this.push(
        { kind: 'aggregate', method: 'stream', groupBy: select, aggregates: [], rollup: null, carried },
        order.groups,
      );
    } else if (projectsEarly) {
      this.usesTemporary = true;
      this.push({ kind: 'project', expressions: select, targets: outputs });
      this.push({ kind: 'distinct', keys: outputs, carried: this.carried([...outputs, ...keyExpressions(orderBy)]) });
    }
    if (orderBy.length > 0 && !order.sorted) this.sort(orderBy, final, countsFoundRows ? null : block.limit);
    this.node = limited(this.node, block, countsFoundRows, limitRows);
    if (!projectsEarly && outputs.length > 0) this.push({ kind: 'project', expressions: select, targets: outputs });
    return this.node;
  }

  private group(later: readonly Expression[]): void {
    const { block, order } = this;
    const { groupBy, aggregates, rollup } = block;
    const computed = slotsRead([...aggregates, ...(rollup ? [...rollup.keys, rollup.level] : [])]);
    const carried = this.carried(later).filter((slot) => !computed.has(slot));
    const streams = groupBy.length === 0 || order.grouped || rollup !== null;
    if (rollup !== null && !order.grouped) {
      const keys = groupBy.map((expression) => ({ expression, descending: false }));
      this.sort(keys, [...later, ...groupBy, ...aggregateExpressions(block)], null);
    }
    this.usesTemporary ||= !streams;
    const groups = groupBy.length === 0 ? 1 : order.groups;
    this.push({ kind: 'aggregate', method: streams ? 'stream' : 'hash', groupBy, aggregates, rollup, carried }, groups);
  }

  private window(window: Window, later: readonly Expression[]): void {
    const keys = [...window.partitionBy.map((expression) => ({ expression, descending: false })), ...window.orderBy];
    const needed = [...later, ...windowExpressions(window)];
    if (keys.length > 0) this.sort(keys, needed, null);
    const computed = slotsRead(window.calls);
    this.push({ kind: 'window', window, carried: this.carried(needed).filter((slot) => !computed.has(slot)) });
  }

  private sort(keys: readonly SortKey[], later: readonly Expression[], limit: QueryBlock['limit']): void {
    this.usesSort = true;
    this.push({ kind: 'sort', keys, limit, carried: this.carried(later) });
  }

  private precompute(stage: Precomputed['stage']): void {
    const items = this.block.precomputed.filter((item) => item.stage === stage);
    if (items.length === 0) return;
    this.push({
      kind: 'project',
      expressions: items.map(({ expression }) => expression),
      targets: items.map(({ target }) => target),
    });
  }

  private carried(later: readonly Expression[]): number[] {
    const slots = slotsRead(later);
    for (const slot of this.order.kept) slots.add(slot);
    return [...slots].filter((slot) => !this.outerSlots.has(slot));
  }

  private push(operator: Operator, rows = this.node.rows): void {
    this.node = { input: this.node, rows, cost: this.node.cost, ...operator };
  }
}

/** A node with one input, before it has been given it. */
type Operator<Node = PlanNode> = Node extends { input: PlanNode } ? Omit<Node, 'input' | 'rows' | 'cost'> : never;
