/**
 * Equality propagation. `a = b AND b = 5` becomes the class {a, b, 5}, so that any member can be looked up by any other.
 * Once the join order is known, each class is spelled out again, as early in that order as it can be.
 */
import type { ColumnReference, Expression } from '../../resolver/expression.ts';
import type { Planning } from '../planning.ts';
import { areInterchangeable, isKeyFor } from '../range/key-value.ts';
import {
  argumentsOf,
  type Condition,
  type EqualityClass,
  isWithin,
  type JoinGraph,
  type Nest,
  NO_TABLES,
  operatorOf,
} from './join-graph.ts';

export function classOf(nest: Nest, slot: number): EqualityClass | undefined {
  return nest.classes.find(({ columns }) => columns.some((member) => member.slot === slot));
}

/** Moves the nest's simple equalities from its conditions into classes. */
export function gatherEqualities(nest: Nest, graph: JoinGraph): void {
  // What ties a semi-join to the outside stays apart, since its tables may be joined on their own.
  const isMember = (expression: Expression): expression is ColumnReference => {
    const table = graph.tableOf(expression);
    return table !== undefined && (nest.kind !== 'semi' || isWithin(table.bit, nest.tables));
  };
  const classFor = (column: ColumnReference): EqualityClass => {
    let found = classOf(nest, column.slot);
    if (found === undefined) {
      found = { columns: [column], constant: null, origins: [] };
      nest.classes.push(found);
    }
    return found;
  };
  const joinsColumns = ({ expression }: Condition): boolean => {
    const [left, right] = argumentsOf(expression);
    if (operatorOf(expression) !== '=' || !isMember(left) || !isMember(right)) return false;
    if (left.slot === right.slot || !areInterchangeable(left.type, right.type)) return false;
    const kept = classFor(left);
    const merged = classFor(right);
    if (kept !== merged) {
      kept.columns.push(...merged.columns);
      kept.origins.push(...merged.origins);
      nest.classes.splice(nest.classes.indexOf(merged), 1);
    }
    kept.origins.push(expression);
    return true;
  };
  const bindsConstant = ({ expression }: Condition): boolean => {
    if (operatorOf(expression) !== '=') return false;
    const args = argumentsOf(expression);
    const [column, value] = args[0].kind === 'column' ? args : [args[1], args[0]];
    if (!isMember(column) || graph.tablesOf(value) !== NO_TABLES || !isKeyFor(column, value, '=')) return false;
    const found = classFor(column);
    if (found.constant !== null) return false;
    found.constant = value;
    found.origins.push(expression);
    return true;
  };
  nest.conditions = nest.conditions.filter((each) => !joinsColumns(each)).filter((each) => !bindsConstant(each));
}

/** `column = value`, as it was written if it was. */
export function equalityIn(
  equal: EqualityClass,
  column: ColumnReference,
  value: Expression,
  planning: Planning,
): Expression {
  const is = (argument: Expression, wanted: Expression): boolean =>
    argument === wanted || (argument.kind === 'column' && wanted.kind === 'column' && argument.slot === wanted.slot);
  const written = equal.origins.find((origin) => {
    const [left, right] = argumentsOf(origin);
    return (is(left, column) && is(right, value)) || (is(right, column) && is(left, value));
  });
  return written ?? planning.call('=', column, value);
}
