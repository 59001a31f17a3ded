/** Questions about resolved trees. */

import type { Expression, Quantified } from './expression.ts';
import type { Relation, Source } from './query.ts';

const NONE: readonly Expression[] = [];

/**
 * What evaluating the expression reads directly. An aggregate or a window call reads only its own slot, and a subquery
 * stands for its operands and outer references.
 */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'call':
      return expression.args;
    case 'row':
      return expression.items;
    case 'subquery':
      return [...(expression.quantified?.operands ?? NONE), ...expression.query.outerReferences];
    default:
      return NONE;
  }
}

export function someNode(expression: Expression, test: (node: Expression) => boolean): boolean {
  if (test(expression)) return true;
  for (const operand of operandsOf(expression)) if (someNode(operand, test)) return true;
  return false;
}

export function forEachNode(expression: Expression, visit: (node: Expression) => void): void {
  visit(expression);
  for (const operand of operandsOf(expression)) forEachNode(operand, visit);
}

/** The slots that the expressions read, but for parameters, which stay put for a whole execution. */
export function slotsRead(expressions: Iterable<Expression>): Set<number> {
  const slots = new Set<number>();
  for (const expression of expressions) {
    forEachNode(expression, (node) => {
      if ('slot' in node && node.kind !== 'parameter') slots.add(node.slot);
    });
  }
  return slots;
}

const isVolatile = (node: Expression): boolean =>
  node.kind === 'call' ? node.definition.volatility === 'row' : node.kind === 'subquery' && node.volatile;

/** Whether two evaluations on one row may differ, or have effects. */
export const isVolatileExpression = (expression: Expression): boolean => someNode(expression, isVolatile);

/** Whether it has one value for a whole execution. It may hold subqueries that are not correlated. */
export const isFixedPerExecution = (expression: Expression): boolean =>
  !someNode(expression, (node) => ('slot' in node && node.kind !== 'parameter') || isVolatile(node));

/** Whether evaluating it may have to wait. Compile those with `Builder.resumable`. */
export const mayWait = (expression: Expression): boolean =>
  someNode(expression, (node) => node.kind === 'subquery' || (node.kind === 'call' && node.definition.waits === true));

export const sameExpressions = (left: readonly Expression[], right: readonly Expression[]): boolean =>
  left.length === right.length && left.every((item, at) => sameExpression(item, right[at]));

export function sameExpression(left: Expression, right: Expression): boolean {
  if (left === right) return true;
  if (left.kind === 'constant' && right.kind === 'constant') {
    return (
      left.type.kind === right.type.kind &&
      left.type.collation === right.type.collation &&
      left.bitPattern === right.bitPattern &&
      (typeof left.value === 'object' ? String(left.value) === String(right.value) : left.value === right.value)
    );
  }
  if (left.kind === 'call' && right.kind === 'call') {
    return (
      left.definition.name === right.definition.name &&
      left.type.name === right.type.name &&
      left.type.scale === right.type.scale &&
      left.type.length === right.type.length &&
      left.type.unsigned === right.type.unsigned &&
      left.type.collation === right.type.collation &&
      sameExpressions(left.args, right.args)
    );
  }
  if (left.kind === 'row' && right.kind === 'row') return sameExpressions(left.items, right.items);
  return 'slot' in left && 'slot' in right && left.slot === right.slot;
}

export const isIn = ({ operator, quantifier }: Pick<Quantified, 'operator' | 'quantifier'>): boolean =>
  operator === '=' && quantifier === 'any';

/** The terms of an AND, however nested. */
export function conjunctsOf(condition: Expression | null): Expression[] {
  if (condition === null) return [];
  return condition.kind === 'call' && condition.definition.name === 'and'
    ? condition.args.flatMap(conjunctsOf)
    : [condition];
}

/** In the order written, but that a RIGHT JOIN's sides are swapped. */
export function sourcesOf(relation: Relation | null): Source[] {
  if (relation === null) return [];
  if (relation.kind === 'join') return [...sourcesOf(relation.left), ...sourcesOf(relation.right)];
  return relation.kind === 'filtered' ? sourcesOf(relation.input) : [relation];
}
