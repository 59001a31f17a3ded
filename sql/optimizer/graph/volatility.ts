import type { Expression } from '../../resolver/expression.ts';
import type { Query } from '../../resolver/query.ts';
import { expressionsOf } from '../../resolver/references.ts';
import { someNode } from '../../resolver/walk.ts';

const isVolatileNode = (node: Expression): boolean =>
  node.kind === 'subquery' ? isVolatileQuery(node.query) : node.kind === 'call' && node.definition.volatility === 'row';

/** Whether a subquery must run at each evaluation though it is not correlated, as `ORDER BY RAND() LIMIT 1` must. */
export function isVolatileQuery(query: Query): boolean {
  if (query.kind === 'set' && query.operands.some((operand) => isVolatileQuery(operand.query))) return true;
  return expressionsOf(query).some((expression) => someNode(expression, isVolatileNode));
}
