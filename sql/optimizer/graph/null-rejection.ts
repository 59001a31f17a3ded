/** Whether a condition throws away the rows that an outer join fills with NULL, which makes that join an inner one. */

import type { Expression } from '../../resolver/expression.ts';
import { isIn } from '../../resolver/walk.ts';
import {
  argumentsOf,
  type Condition,
  type JoinGraph,
  type Nest,
  NO_TABLES,
  operatorOf,
  overlaps,
  type TableSet,
} from './join-graph.ts';
import { isNullable } from './key-uses.ts';

/** These give NULL when any argument is NULL. */
const STRICT = new Set(
  '= <> < <= > >= + - * / div % negate & | ^ ~ << >> not xor abs concat length lower upper substring year month date'.split(
    ' ',
  ),
);

/** These give NULL when the first is. */
const STRICT_IN_FIRST = new Set(['in', 'between', 'collate', 'cast']);

function isNullWithout(tables: TableSet, expression: Expression, graph: JoinGraph): boolean {
  if (expression.kind === 'column') return overlaps(graph.tableOf(expression)?.bit ?? NO_TABLES, tables);
  const operator = operatorOf(expression);
  const args = argumentsOf(expression);
  const isNull = (argument: Expression): boolean => isNullWithout(tables, argument, graph);
  if (operator === 'like') return isNull(args[0]) || isNull(args[1]);
  return STRICT.has(operator) ? args.some(isNull) : STRICT_IN_FIRST.has(operator) && isNull(args[0]);
}

export function rejectsNulls(tables: TableSet, condition: Expression, graph: JoinGraph): boolean {
  const isNull = (expression: Expression): boolean => isNullWithout(tables, expression, graph);
  if (condition.kind === 'subquery') {
    const { quantified } = condition;
    return quantified !== null && isIn(quantified) && quantified.operands.some(isNull);
  }
  const args = argumentsOf(condition);
  switch (operatorOf(condition)) {
    case 'and':
      return args.some((term) => rejectsNulls(tables, term, graph));
    case 'or':
      return args.every((term) => rejectsNulls(tables, term, graph));
    case 'isnotnull':
    case 'istrue':
    case 'isfalse':
    case 'between':
      return args.some(isNull);
    case 'not':
      return isNull(operatorOf(args[0]) === 'isnull' ? argumentsOf(args[0])[0] : args[0]);
    default:
      return isNull(condition);
  }
}

/** `IS NULL` on a NOT NULL column of the nest's own tables, which only an outer join's NULL row can satisfy. */
export function seeksMissingValue({ expression }: Condition, nest: Nest, graph: JoinGraph): boolean {
  if (operatorOf(expression) !== 'isnull') return false;
  const [column] = argumentsOf(expression);
  return column.kind === 'column' && graph.tableOf(column)?.nest === nest && !isNullable(column);
}
