import type { Expression, WindowSpecification } from './ast/expression.ts';

/** The expressions directly under one. It does not enter subqueries. */
export function childExpressions(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'call':
      return expression.args;
    case 'row':
      return expression.items;
    case 'assign':
    case 'cast':
    case 'in-subquery':
    case 'quantified':
      return [expression.value];
    case 'default':
      return expression.column === null ? [] : [expression.column];
    case 'aggregate':
      return [...expression.args, ...expression.orderBy.map((item) => item.expression)];
    case 'window':
      return typeof expression.over === 'string'
        ? expression.args
        : [...expression.args, ...windowKeys(expression.over)];
    case 'match':
      return [...expression.columns, expression.against];
    default:
      return [];
  }
}

function windowKeys(window: WindowSpecification): Expression[] {
  return [...window.partitionBy, ...window.orderBy.map((item) => item.expression)];
}
