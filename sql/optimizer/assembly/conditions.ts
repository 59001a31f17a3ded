/** The conditions that remain to be tested once the join order and the lookups are known, nest by nest. */

import { call } from '../../functions/build.ts';
import type { ColumnReference, Expression } from '../../resolver/expression.ts';
import { someNode } from '../../resolver/walk.ts';
import { classOf, equalityIn } from '../graph/equalities.ts';
import {
  argumentsOf,
  type Condition,
  type EqualityClass,
  isWithin,
  type JoinTable,
  type KeyUse,
  type Nest,
  nestsWithin,
  operatorOf,
  overlaps,
  VOLATILE,
  WAITS,
} from '../graph/join-graph.ts';
import { isNullable } from '../graph/key-uses.ts';
import type { Planning } from '../planning.ts';
import { isKeyFor } from '../range/key-value.ts';
import type { Analysis } from '../search/analysis.ts';
import type { Decision } from '../search/decide.ts';
import { linksOf } from '../search/semi-join.ts';
import type { Step } from '../search/step.ts';
import { tableOfKeys } from '../search/wanted-order.ts';
import { holdsColumn } from '../statistics/table-profile.ts';

/** Comparisons with constants, which hold of one column exactly when they hold of an equal one. */
const MOVABLE = new Set(['<>', '<', '<=', '>', '>=', 'between', 'in']);

/** The key uses whose equality a lookup has made certain. One on a prefix has tested only the prefix. */
function enforcedUses({ access }: Step): KeyUse[] {
  if (access.kind !== 'lookup') return [];
  return access.uses.filter((_, at) => (access.index?.parts[at].prefixLength ?? 0) === 0);
}

export function remainingConditions(
  { graph, wanted }: Analysis,
  decision: Decision,
  planning: Planning,
): Map<Nest, Condition[]> {
  const { steps, semiJoins } = decision;
  const position = (column: Expression): number => steps.findIndex(({ table }) => table === graph.tableOf(column));
  const earliest = ({ columns }: EqualityClass): ColumnReference =>
    columns.reduce((first, column) => (position(column) < position(first) ? column : first));
  const enforced = new Map(steps.map((step) => [step.table, enforcedUses(step)]));
  // MySQL tests the first table's key again when the rows are to be ordered, and EXPLAIN shows it.
  const [first] = steps;
  const ordersFirst = wanted !== null && first !== undefined && tableOfKeys(wanted.keys, graph) === first.table;
  if (ordersFirst && first.access.kind === 'lookup' && !first.access.unique) enforced.delete(first.table);
  const dropped = new Set([...enforced.values()].flat().map(({ enforces }) => enforces));

  function spellOut(equal: EqualityClass): Expression[] {
    const anchor = equal.constant ?? earliest(equal);
    const isEnforced = (column: ColumnReference): boolean => {
      const table = graph.tableOf(column);
      return (
        (table && enforced.get(table))?.some((use) => use.enforces === equal && use.column === column.column) ?? false
      );
    };
    return equal.columns
      .filter((column) => column !== anchor && !isEnforced(column))
      .map((column) => equalityIn(equal, column, anchor, planning));
  }

  /** Tests the earliest of the columns that equal the one written. */
  function movedEarly(condition: Condition, nest: Nest): Condition {
    const [column] = argumentsOf(condition.expression);
    const operator = operatorOf(condition.expression);
    const equal = MOVABLE.has(operator) && column.kind === 'column' ? classOf(nest, column.slot) : undefined;
    if (
      equal === undefined ||
      position(earliest(equal)) === position(column) ||
      graph.tableOf(earliest(equal))?.nest !== nest
    )
      return condition;
    const values = argumentsOf(condition.expression).slice(1);
    if (!values.every((value) => graph.isConstant(value) && isKeyFor(column, value, '<'))) return condition;
    return graph.condition(call(operator, [earliest(equal), ...values], planning.session));
  }

  const byNest = new Map<Nest, Condition[]>();
  for (const nest of nestsWithin(graph.top)) {
    const equalities = nest.classes.flatMap(spellOut).map((expression) => graph.condition(expression));
    const others = nest.conditions
      .filter((condition) => !dropped.has(condition))
      .map((condition) => movedEarly(condition, nest));
    const all = [...equalities, ...others];
    byNest.set(nest, nest === graph.top ? all.filter(({ tables }) => !isWithin(tables, graph.constants)) : all);
  }

  // A NULL key finds nothing, so its row is dropped where it is read.
  const guarded = new Set<number>();
  const guard = (value: Expression, user: Nest): void => {
    const owner: JoinTable | undefined = graph.tableOf(value);
    if (owner === undefined || value.kind !== 'column' || guarded.has(value.slot) || graph.isConstant(value)) return;
    if (owner.nest !== user && !(user.kind === 'semi' && owner.nest === user.parent)) return;
    if (owner.nest !== graph.top && !isNullable(value)) return;
    guarded.add(value.slot);
    byNest.get(owner.nest)?.push(graph.condition(planning.call('isnotnull', value)));
  };
  for (const { access, table } of steps) {
    if (access.kind !== 'lookup') continue;
    for (const { value, nulls } of access.uses) if (nulls === 'never' && value.nullable) guard(value, table.nest);
  }
  for (const { nest, strategy } of semiJoins.values()) {
    if (strategy === 'MaterializeLookup') for (const { outer } of linksOf(nest, graph) ?? []) guard(outer, nest);
  }
  return byNest;
}

/** Index condition pushdown, which is worth it only where it saves fetching the row. */
export function mayPush(
  { expression, tables }: Condition,
  { table, access }: Step,
  backward: boolean,
  planning: Planning,
): boolean {
  if ((access.kind !== 'range' && access.kind !== 'lookup') || access.index === null || table.changed) return false;
  const { index, covering } = access.index;
  if (index.clustered || covering || (backward && access.kind === 'lookup')) return false;
  if (!planning.switches.index_condition_pushdown || table.profile?.isHinted('no_icp', index)) return false;
  const isMissing = (node: Expression): boolean =>
    node.kind === 'column' && node.source === table.source && !holdsColumn(index, node.column);
  return overlaps(tables, table.bit) && !overlaps(tables, WAITS | VOLATILE) && !someNode(expression, isMissing);
}
