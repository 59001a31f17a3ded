/** SET clauses, of UPDATE and of ON DUPLICATE KEY UPDATE. */

import { checkOptionFailed, valueForGeneratedColumn } from '../../../core/errors/changes.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Row, Value } from '../../../core/value.ts';
import { type Builder, type Resumable, SUSPENDED } from '../../executor/iterator.ts';
import type * as ast from '../../parser/ast/dml.ts';
import type { Expression as Node } from '../../parser/ast/expression.ts';
import { constantDefault } from '../../resolver/defaults.ts';
import type { Expression } from '../../resolver/expression.ts';
import { resolveValue } from '../../resolver/expressions.ts';
import type { TableSource } from '../../resolver/query.ts';
import type { Scope } from '../../resolver/scope.ts';
import { qualifiedName, resolveTargetColumn, type Target, type TargetColumn } from '../../resolver/targets.ts';
import { blankRow } from './key-lookup.ts';
import { isSameValue, type RowRules, storer } from './row-rules.ts';

export interface Assignment extends TargetColumn {
  /** Null for DEFAULT. */
  readonly value: Expression | null;
}

export const isDefault = (node: Node): boolean => node.kind === 'default' && node.column === null;

export function refuseGeneratedColumn({ source, column }: TargetColumn): void {
  const { name, columns } = source.table.definition;
  if (columns[column].generated !== null) throw valueForGeneratedColumn(columns[column].name, name);
}

export function resolveAssignedValue(target: TargetColumn, node: Node, scope: Scope): Expression | null {
  if (isDefault(node)) return null;
  refuseGeneratedColumn(target);
  return resolveValue(node, scope, 'value');
}

/** `targets` names the columns, and `scope` the values. */
export function resolveAssignments(nodes: readonly ast.Assignment[], targets: Scope, scope: Scope): Assignment[] {
  scope.clause = 'field list';
  const columns = nodes.map(({ column }) => resolveTargetColumn(column, targets, 'UPDATE'));
  return columns.map((target, at) => {
    // Only an inserted row draws an id, so here an AUTO_INCREMENT column's default is zero.
    const definition = target.source.table.definition.columns[target.column];
    const value =
      resolveAssignedValue(target, nodes[at].value, scope) ??
      (definition.autoIncrement ? constantDefault(definition) : null);
    return { value, ...target };
  });
}

export const valuesOf = (assignments: readonly Assignment[]): Expression[] =>
  assignments.flatMap(({ value }) => value ?? []);

export function readSlots(source: TableSource, slots: Row, row: Row): void {
  for (let column = 0; column < row.length; column++) row[column] = slots[source.firstSlot + column];
}

export function writeSlots(source: TableSource, slots: Row, row: Row): void {
  for (let column = 0; column < row.length; column++) slots[source.firstSlot + column] = row[column];
}

/** One value for one column, converted as the column stores it. */
export function compileAssignment({ source, column, value }: Assignment, rules: RowRules, builder: Builder): Resumable {
  if (value === null) {
    const defaultOf = rules.defaultFor(column);
    const row = blankRow(source.table);
    return () => {
      readSlots(source, builder.row, row);
      return defaultOf(row);
    };
  }
  const evaluate = builder.resumable(value);
  const store = storer(value, source.table.definition.columns[column], builder.session);
  return () => {
    const result = evaluate();
    return result === SUSPENDED ? result : store(result);
  };
}

/** Finishes an evaluation that has just been suspended. */
export function* resumed(evaluate: Resumable, builder: Builder): Task<Value> {
  for (;;) {
    yield builder.fiber.takeParked();
    const value = evaluate();
    if (value !== SUSPENDED) return value;
  }
}

export function hasChanged(before: Row, after: Row): boolean {
  for (let column = 0; column < before.length; column++) if (!isSameValue(before[column], after[column])) return true;
  return false;
}

/** WITH CHECK OPTION. */
export class ViewCheck {
  private readonly target: Target;
  private readonly builder: Builder;
  private readonly conditions: readonly Resumable[];

  constructor(target: Target, conditions: readonly Expression[], builder: Builder) {
    this.target = target;
    this.builder = builder;
    this.conditions = conditions.map((condition) => builder.condition(condition));
  }

  static of(target: Target, conditions: readonly Expression[], builder: Builder): ViewCheck | null {
    return conditions.length === 0 ? null : new ViewCheck(target, conditions, builder);
  }

  /** Leaves the row in the target's slots. */
  *violation(row: Row): Task<MysqlError | null> {
    writeSlots(this.target.source, this.builder.row, row);
    for (const test of this.conditions) {
      const result = test();
      if ((result === SUSPENDED ? yield* resumed(test, this.builder) : result) !== 1)
        return checkOptionFailed(qualifiedName(this.target.path[0]));
    }
    return null;
  }
}
