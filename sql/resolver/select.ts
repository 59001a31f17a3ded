/** Resolves one SELECT, clause by clause in the order that decides what each can see. */

import { aggregateInPlainOrder, ambiguousColumn, cannotGroupOn } from '../../core/errors/queries.ts';
import type { Expression as Node } from '../parser/ast/expression.ts';
import type * as ast from '../parser/ast/query.ts';
import { positionIn } from './aggregates.ts';
import { applyLocking, resolveLimit, resolveOrderBy, resolveWhere } from './clauses.ts';
import type { Expression } from './expression.ts';
import { resolveValue } from './expressions.ts';
import { resolveFrom } from './from.ts';
import { checkFullGroupBy } from './full-group-by.ts';
import { findColumn, findItem, readColumn } from './names.ts';
import type { FrameBound, Precomputed, QueryBlock, SortKey, Window } from './query.ts';
import { outerReferencesOf } from './references.ts';
import { rewrite } from './rewrite.ts';
import { Rollup } from './rollup.ts';
import type { Scope, SelectItem } from './scope.ts';
import { hasAggregate, resolveSelectList, resultColumn } from './select-list.ts';
import { isVolatileExpression, sameExpression, someNode } from './walk.ts';
import { bindWindowCall, checkNamedWindows } from './windows.ts';

/** A block with nothing but the given clauses. */
export function makeBlock(id: number, scope: Scope, clauses: Partial<QueryBlock>): QueryBlock {
  const block: QueryBlock = {
    kind: 'block',
    id,
    outputs: [],
    resultColumns: [],
    outerReferences: [],
    from: null,
    where: null,
    groupBy: [],
    rollup: null,
    aggregates: [],
    having: null,
    windows: [],
    select: [],
    distinct: false,
    orderBy: [],
    limit: null,
    straightJoin: false,
    countsFoundRows: false,
    hints: [],
    precomputed: [],
    ...clauses,
  };
  return scope.outer === null ? block : { ...block, outerReferences: outerReferencesOf(block, scope.firstSlot) };
}

/** The clauses that show a scope's items. */
export function outputClauses(scope: Scope): Pick<QueryBlock, 'select' | 'outputs' | 'resultColumns'> {
  const { items, resolution } = scope;
  return {
    select: items.map((item) => item.expression),
    outputs: items.map((item) => resolution.newSlotReference(item.name, item.expression)),
    resultColumns: items.map((item) => resultColumn(item, item.expression)),
  };
}

function groupByItem(item: SelectItem, scope: Scope): Expression {
  const isGrouped = (node: Expression): boolean =>
    node.kind === 'window' || (node.kind === 'aggregate' && scope.aggregates.includes(node));
  if (someNode(item.expression, isGrouped)) throw cannotGroupOn(item.name);
  if (item.column !== null) scope.groupColumns.push(item.column);
  return item.expression;
}

/** A bare name is a column before it is a select item, but an item settles a name that two tables have. */
function resolveGroupKey(node: Node, scope: Scope): Expression {
  const position = positionIn(node, scope.items.length, scope.clause);
  if (position !== null) return groupByItem(scope.items[position], scope);
  if (node.kind !== 'column' || scope.environment.variables?.find(node)) return resolveValue(node, scope);
  const item = findItem(node, scope);
  const key = node.name.toLowerCase();
  const isAmbiguous = node.table === null && scope.names.columns.filter((column) => column.key === key).length > 1;
  const column = item !== null && isAmbiguous ? null : findColumn(node, scope);
  if (column === null) return item === null ? resolveValue(node, scope) : groupByItem(item, scope);
  if (item !== null && !sameExpression(item.expression, column.expression))
    scope.session.warnOnly(ambiguousColumn(node.name, scope.clause));
  scope.groupColumns.push(column);
  return readColumn(column, scope);
}

/** The expressions that are evaluated after the join, which ROLLUP and precomputing rewrite together. */
interface LateClauses {
  groupBy: Expression[];
  having: Expression | null;
  orderBy: readonly SortKey[];
}

function rewriteAfterGrouping(clauses: LateClauses, scope: Scope, apply: (expression: Expression) => Expression): void {
  for (const item of scope.items) item.expression = apply(item.expression);
  clauses.having &&= apply(clauses.having);
  clauses.orderBy = clauses.orderBy.map((key) => ({ ...key, expression: apply(key.expression) }));
}

function rollUpWindow(window: Window, rollup: Rollup, scope: Scope): Window {
  const { unit, start, end } = window.frame;
  const orderBy = window.orderBy.map((key) => ({ ...key, expression: rollup.apply(key.expression) }));
  // A RANGE bound must go on holding the very node of its key, which the window computes once for each row.
  const inBound = (node: Expression): Expression | undefined =>
    node === window.orderBy[0]?.expression ? orderBy[0].expression : rollup.replacement(node);
  const rollUpBound = ({ kind, value }: FrameBound): FrameBound => ({
    kind,
    value: value && rewrite(value, scope.session, inBound),
  });
  const rolled: Window = {
    partitionBy: window.partitionBy.map((key) => rollup.apply(key)),
    orderBy,
    frame: { unit, start: rollUpBound(start), end: rollUpBound(end) },
    calls: [],
  };
  for (const { name, args, slot } of window.calls) {
    const rolledArgs = args.map((arg) => rollup.apply(arg));
    rolled.calls.push(bindWindowCall(name, rolledArgs, rolled, slot, scope.session));
  }
  return rolled;
}

/** In `SELECT RAND() AS r ... ORDER BY r`, both must see one value. */
function precomputeSharedEffects(clauses: LateClauses, scope: Scope): Precomputed[] {
  const precomputed: Precomputed[] = [];
  for (const { name, expression } of scope.items) {
    if (!isVolatileExpression(expression) || someNode(expression, (node) => node.kind === 'window')) continue;
    const isIn = (user: Expression | null): boolean => user !== null && someNode(user, (node) => node === expression);
    const isKey = clauses.groupBy.some(isIn);
    if (!isKey && !isIn(clauses.having) && !clauses.orderBy.some((key) => isIn(key.expression))) continue;
    const target = scope.resolution.newSlotReference(name, expression);
    const apply = (user: Expression): Expression =>
      rewrite(user, scope.session, (node) => (node === expression ? target : undefined));
    clauses.groupBy = clauses.groupBy.map(apply);
    rewriteAfterGrouping(clauses, scope, apply);
    precomputed.push({ expression, target, stage: isKey ? 'before-grouping' : 'after-grouping' });
  }
  return precomputed;
}

const groupsAllRows = ({ groupBy, items, having }: ast.Select): boolean =>
  groupBy.length === 0 &&
  (items.some((item) => item.kind === 'expression' && hasAggregate(item.expression)) ||
    (having !== null && hasAggregate(having)));

export function resolveSelect(node: ast.Select, scope: Scope): QueryBlock {
  const id = scope.resolution.nextBlockId();
  const from = node.from && resolveFrom(node.from, scope);
  applyLocking(node.locking, scope);
  scope.namedWindows = node.windows;
  scope.mayLackColumns = node.rollup || groupsAllRows(node);
  resolveSelectList(node.items, scope);
  const where = resolveWhere(node.where, scope);
  scope.clause = 'group statement';
  const groupBy = node.groupBy.map((key) => resolveGroupKey(key, scope));
  scope.clause = 'having clause';
  const having = node.having && resolveValue(node.having, scope);
  const isGrouped = groupBy.length + scope.aggregates.length > 0;
  const late: LateClauses = { groupBy, having, orderBy: resolveOrderBy(node.orderBy, scope) };
  if (!isGrouped && scope.aggregates.length > 0) {
    const isOwn = (inner: Expression): boolean => inner.kind === 'aggregate' && scope.aggregates.includes(inner);
    throw aggregateInPlainOrder(late.orderBy.findIndex((key) => someNode(key.expression, isOwn)) + 1);
  }
  checkNamedWindows(scope, resolveValue);
  if (node.orderBy.length === 0 && !isGrouped && !node.distinct && having === null) late.orderBy = from?.order ?? [];

  const precomputed = precomputeSharedEffects(late, scope);
  const rollup = node.rollup ? new Rollup(late.groupBy, scope) : null;
  if (rollup !== null) rewriteAfterGrouping(late, scope, (expression) => rollup.apply(expression));
  const block = makeBlock(id, scope, {
    from: from?.relation ?? null,
    where,
    ...late,
    rollup,
    aggregates: scope.aggregates,
    windows: rollup === null ? scope.windows : scope.windows.map((window) => rollUpWindow(window, rollup, scope)),
    limit: resolveLimit(node.limit, scope),
    ...outputClauses(scope),
    distinct: node.distinct,
    straightJoin: node.straightJoin,
    countsFoundRows: node.calcFoundRows,
    hints: node.hints,
    precomputed,
  });
  if (scope.session.sqlMode.onlyFullGroupBy) checkFullGroupBy(block);
  return block;
}
