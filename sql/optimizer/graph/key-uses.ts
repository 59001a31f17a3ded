/** Finds the equalities through which each table could be looked up, and the columns that an index could serve. */

import { NULL_TYPE } from '../../../core/types/types.ts';
import { constant } from '../../functions/build.ts';
import type { ColumnReference, Expression } from '../../resolver/expression.ts';
import { isKeyFor } from '../range/key-value.ts';
import { classOf } from './equalities.ts';
import {
  argumentsOf,
  type Condition,
  type JoinGraph,
  type JoinTable,
  type KeyUse,
  type Nest,
  operatorOf,
  overlaps,
  VOLATILE,
} from './join-graph.ts';

const COMPARISONS = new Set(['=', '<=>', '<>', '<', '<=', '>', '>=', 'between', 'in', 'like', 'isnull', 'isnotnull']);

export function findKeyUses(nest: Nest, graph: JoinGraph): void {
  /** A nest's conditions may narrow its own tables. A semi-join's may narrow its parent's too, when it comes first. */
  const narrowed = (column: Expression): JoinTable | undefined => {
    const table = graph.tableOf(column);
    return table?.nest === nest || (nest.kind === 'semi' && table?.nest === nest.parent) ? table : undefined;
  };

  function add(column: Expression, value: Expression, nulls: KeyUse['nulls'], enforces: KeyUse['enforces']): void {
    const table = narrowed(column);
    if (table === undefined || column.kind !== 'column' || !isKeyFor(column, value, '=')) return;
    let needs = graph.tablesOf(value);
    if (overlaps(needs, table.bit | VOLATILE)) return;
    if (table.nest !== nest) needs |= nest.tables;
    table.keyUses.push({ column: column.column, value, needs, nulls, enforces });
    table.compared.add(column.column);
  }

  /** Columns known to be equal stand in for one another. */
  const equals = (column: Expression): readonly Expression[] =>
    (column.kind === 'column' && classOf(nest, column.slot)?.columns) || [column];

  function addCondition(condition: Condition): void {
    const { expression } = condition;
    const args = argumentsOf(expression);
    const operator = operatorOf(expression);
    if (operator === '=' || operator === '<=>') {
      const nulls = operator === '=' ? 'never' : 'equal';
      for (const [side, value] of [args, args.toReversed()]) {
        const column = graph.asColumn(side);
        for (const member of equals(column)) {
          add(member, value, nulls, value.type.kind !== 'null' && isSame(member, column) ? condition : null);
        }
      }
    } else if (operator === 'isnull' && args[0].kind === 'column' && isNullable(args[0])) {
      add(args[0], constant(null, NULL_TYPE), 'equal', null);
    } else if (operator === 'or' && args.length === 2) {
      const [equality, test] = operatorOf(args[0]) === 'isnull' ? [args[1], args[0]] : args;
      if (operatorOf(equality) !== '=' || operatorOf(test) !== 'isnull') return;
      const [column] = argumentsOf(test);
      const [left, right] = argumentsOf(equality);
      if (column.kind !== 'column' || !(isSame(left, column) || isSame(right, column))) return;
      add(column, isSame(left, column) ? right : left, isNullable(column) ? 'always' : 'never', null);
    }
  }

  function noteComparisons(expression: Expression): void {
    const args = argumentsOf(expression);
    const operator = operatorOf(expression);
    if (operator === 'and' || operator === 'or' || operator === 'not') {
      for (const term of args) noteComparisons(term);
    } else if (COMPARISONS.has(operator) && !isUnsearchable(operator, args)) {
      const isSymmetric = operator !== 'in' && operator !== 'like';
      for (const [at, side] of (isSymmetric ? args : [args[0]]).entries()) {
        const other = args[at === 0 ? 1 : 0];
        for (const column of side.kind === 'row' ? side.items : equals(graph.asColumn(side))) {
          const table = narrowed(column);
          if (table === undefined || column.kind !== 'column') continue;
          if (other === undefined || !overlaps(graph.tablesOf(other), table.bit | VOLATILE))
            table.compared.add(column.column);
        }
      }
    }
  }

  for (const equal of nest.classes) {
    for (const column of equal.columns) {
      for (const value of equal.constant === null ? equal.columns : [equal.constant])
        add(column, value, 'never', equal);
    }
  }
  for (const condition of nest.conditions) {
    addCondition(condition);
    noteComparisons(condition.expression);
  }
}

function isUnsearchable(operator: string, [left, right]: readonly Expression[]): boolean {
  if (operator === 'like') return right.kind === 'constant' && /^[%_]/.test(String(right.value));
  return left.kind === 'row' && operator !== '=' && operator !== '<=>' && operator !== 'in';
}

const isSame = (left: Expression, right: Expression): boolean =>
  left.kind === 'column' && right.kind === 'column' && left.slot === right.slot;

/** As declared, whatever an outer join makes of it. */
export function isNullable({ source, column }: Pick<ColumnReference, 'source' | 'column'>): boolean {
  return source.kind !== 'table' || source.table.definition.columns[column].nullable;
}
