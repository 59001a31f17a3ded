import type { Expression } from '../../resolver/expression.ts';
import type { Query } from '../../resolver/query.ts';
import { expressionsOf } from '../../resolver/references.ts';
import { someNode } from '../../resolver/walk.ts';

const isVolatileNode = (node: Expression): boolean =>
  node.kind === 'subquery' ? mustRunEachTime(node.query) : node.kind === 'call' && node.definition.volatility === 'row';

/**
 * Whether a subquery must run at each evaluation though it is not correlated, as `ORDER BY RAND() LIMIT 1` must.
 * Unlike `Subquery.volatile`, it counts a stored function or SLEEP in a block that reads tables too.
 */
export function mustRunEachTime(query: Query): boolean {
  if (query.kind === 'set' && query.operands.some((operand) => mustRunEachTime(operand.query))) return true;
  return expressionsOf(query).some((expression) => someNode(expression, isVolatileNode));
}
