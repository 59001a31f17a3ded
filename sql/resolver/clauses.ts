/** The clauses that SELECT shares with set operations, UPDATE and DELETE. */

import { limitNeedsInteger } from '../../core/errors/programs.ts';
import { tableLockedTwice, undeclaredVariable, unresolvedLockTable } from '../../core/errors/queries.ts';
import { DateTime } from '../../core/temporal/date-time.ts';
import { BIGINT, isIntegral } from '../../core/types/types.ts';
import type { ReadLock } from '../../engine/handler.ts';
import { call, constant } from '../functions/build.ts';
import type { Expression as Node } from '../parser/ast/expression.ts';
import type * as ast from '../parser/ast/query.ts';
import type { Session } from '../session/session.ts';
import { positionIn } from './aggregates.ts';
import type { Expression } from './expression.ts';
import { resolveValue } from './expressions.ts';
import { findItem, isNamed } from './names.ts';
import type { Limit, SortKey } from './query.ts';
import { rewrite } from './rewrite.ts';
import type { Scope, ScopeTable, SelectItem } from './scope.ts';

/** For ODBC's sake, WHERE finds the zero dates of a NOT NULL column with IS NULL. */
function findingZeroDates(condition: Expression, session: Session): Expression {
  return rewrite(condition, session, (node) => {
    if (node.kind !== 'call') return node;
    const { name } = node.definition;
    if (name === 'and' || name === 'or') return undefined;
    const [column] = node.args;
    if (name !== 'isnull' || column.kind !== 'column' || column.source.kind !== 'table') return node;
    const { type, nullable } = column.source.table.definition.columns[column.column];
    if (nullable || (type.kind !== 'date' && type.kind !== 'datetime')) return node;
    const isZero = call('=', [column, constant(DateTime.ZERO, type)], session);
    return column.nullable ? call('or', [node, isZero], session) : isZero;
  });
}

export function resolveWhere(node: Node | null, scope: Scope): Expression | null {
  scope.clause = 'where clause';
  return node && findingZeroDates(resolveValue(node, scope, 'compared'), scope.session);
}

function itemNamed(node: Node, scope: Scope): SelectItem | null {
  if (node.kind !== 'column' || node.table !== null) return null;
  const item = findItem(node, scope);
  return item?.name.toLowerCase() === node.name.toLowerCase() ? item : null;
}

/** A bare name is a select item before it is a column. Inside an expression it is the other way round. */
export function resolveOrderBy(items: readonly ast.OrderItem[], scope: Scope): SortKey[] {
  scope.clause = 'order clause';
  return items.map(({ expression: node, descending }) => {
    const position = positionIn(node, scope.items.length, scope.clause);
    const item = position === null ? itemNamed(node, scope) : scope.items[position];
    return { expression: item ? item.expression : resolveValue(node, scope), descending };
  });
}

export function resolveLimit(limit: ast.Limit | null, scope: Scope): Limit | null {
  const resolve = (node: Node): Expression => {
    if (node.kind !== 'column') return resolveValue(node, scope);
    const variable = scope.environment.variables?.find(node);
    if (variable === undefined) throw undeclaredVariable(node.name);
    if (!isIntegral(variable.type)) throw limitNeedsInteger();
    return call('ifnull', [variable.read(), constant(0, BIGINT)], scope.session);
  };
  return limit && { count: resolve(limit.count), offset: limit.offset && resolve(limit.offset) };
}

/** Locks the table, or those that a merged view reads. */
export function lockTable(table: ScopeTable, lock: ReadLock): void {
  if (table.source?.kind === 'table') table.source.lock = lock;
  if (table.use !== null && lock.mode === 'exclusive') table.use.mode = 'lock';
  for (const inner of table.merged?.tables ?? []) lockTable(inner, lock);
}

/** FOR UPDATE takes any one of three privileges. */
function usePrivilegeToLock(table: ScopeTable, session: Session): void {
  const { access } = session;
  const { version } = access;
  const { database, name, definer } = table;
  const isHeld = (privilege: string): boolean =>
    access.allows({ privilege, database, table: name, columns: [], definer });
  table.privileges.set(['DELETE', 'LOCK TABLES'].find(isHeld) ?? 'UPDATE', new Set());
  session.planDependsOn(() => session.access === access && access.version === version);
}

export function applyLocking(clauses: readonly ast.LockingClause[], scope: Scope): void {
  const locked = new Set<ScopeTable>();
  for (const { mode, whenLocked, tables } of clauses) {
    const named = tables.map(({ database, name }) => {
      const table = scope.names.tables.find((candidate) => isNamed(candidate, database, name));
      if (table === undefined) throw unresolvedLockTable(name);
      return table;
    });
    for (const table of tables.length === 0 ? scope.names.tables : named) {
      if (locked.has(table)) throw tableLockedTwice(table.alias);
      locked.add(table);
      lockTable(table, { mode, whenLocked });
      if (mode === 'exclusive') usePrivilegeToLock(table, scope.session);
    }
  }
}
