/** Finds the query block that computes each aggregate. It need not be the one in which the aggregate is written. */

import { misplacedAggregate, unknownColumn } from '../../core/errors/queries.ts';
import { bindAggregate } from '../functions/aggregates/registry.ts';
import { defaultCoercibility } from '../functions/call.ts';
import type { AggregateBinding } from '../functions/definition.ts';
import type * as ast from '../parser/ast/expression.ts';
import { UNITS } from './budget.ts';
import type { Aggregate, Expression, Typed } from './expression.ts';
import { resolveLiteral } from './literals.ts';
import type { SortKey } from './query.ts';
import type { Scope } from './scope.ts';
import { forEachNode, isVolatileExpression, sameExpressions, someNode } from './walk.ts';

export type ValueResolver = (node: ast.Expression, scope: Scope) => Expression;

export const typedResult = ({ type, nullable, coercibility }: AggregateBinding): Typed => ({
  type,
  nullable,
  coercibility: coercibility ?? defaultCoercibility(type),
});

/** `ORDER BY 2` and the like: the position from 0, or null for any other expression. */
export function positionIn(node: ast.Expression, count: number, clause: string): number | null {
  if (node.kind !== 'number' || node.form !== 'integer') return null;
  const position = Number(node.text);
  if (position < 1 || position > count) throw unknownColumn(node.text, clause);
  return position - 1;
}

/**
 * The innermost block whose columns the arguments read, or the nearest to it, going inwards, that can aggregate.
 * With no column, as in COUNT(*), it is the innermost that can.
 */
function ownerOf(inputs: readonly Expression[], scope: Scope): Scope {
  let newestSlot = -1;
  for (const input of inputs) {
    forEachNode(input, (node) => {
      if (node.kind === 'column' || node.kind === 'slot') newestSlot = Math.max(newestSlot, node.slot);
    });
  }
  let owner = scope.allowsAggregates ? scope : null;
  const looksOutside = (inner: Scope): boolean => (newestSlot < 0 ? owner === null : newestSlot < inner.firstSlot);
  for (let inner = scope; inner.outer !== null && looksOutside(inner); inner = inner.outer) {
    if (inner.outer.allowsAggregates) owner = inner.outer;
  }
  if (owner === null) throw misplacedAggregate();
  return owner;
}

const isSame = (known: Aggregate, name: string, args: readonly Expression[], distinct: boolean): boolean =>
  known.name === name &&
  name !== 'group_concat' &&
  known.distinct === distinct &&
  sameExpressions(known.args, args) &&
  !args.some(isVolatileExpression);

export function resolveAggregate(node: ast.Aggregate, scope: Scope, resolveValue: ValueResolver): Aggregate {
  scope.resolution.budget.spend(scope.aggregates.length * UNITS.comparison);
  const { name, distinct } = node;
  const wasInside = scope.insideAggregate;
  scope.insideAggregate = true;
  const args = node.args.map((arg) => resolveValue(arg, scope));
  const orderBy = node.orderBy.map(({ expression, descending }): SortKey => {
    const position = positionIn(expression, args.length, 'order clause');
    return { expression: position === null ? resolveValue(expression, scope) : args[position], descending };
  });
  scope.insideAggregate = wasInside;

  const inputs = [...args, ...orderBy.map((key) => key.expression)];
  const owner = ownerOf(inputs, scope);
  const isNested = (inner: Expression): boolean =>
    inner.kind === 'aggregate' && (owner.aggregates.includes(inner) || scope.aggregates.includes(inner));
  if (inputs.some((input) => someNode(input, isNested))) throw misplacedAggregate();
  const known = owner.aggregates.find((aggregate) => isSame(aggregate, name, args, distinct));
  if (known !== undefined) return known;

  const separator = node.separator && String(resolveLiteral(node.separator, scope.session, scope.environment).value);
  const binding = bindAggregate(name, args, { distinct, orderBy, separator }, scope.session);
  const slot = scope.resolution.newSlots(1);
  const aggregate: Aggregate = {
    kind: 'aggregate',
    ...typedResult(binding),
    name,
    args,
    distinct,
    orderBy,
    binding,
    slot,
  };
  owner.aggregates.push(aggregate);
  return aggregate;
}
