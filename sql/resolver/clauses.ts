/** The clauses that SELECT shares with set operations, UPDATE and DELETE. */
import { tableLockedTwice, undeclaredVariable, unresolvedLockTable } from '../../core/errors/queries.ts';
import type { ReadLock } from '../../engine/handler.ts';
import type { Expression as Node } from '../parser/ast/expression.ts';
import type * as ast from '../parser/ast/query.ts';
import { positionIn } from './aggregates.ts';
import type { Expression } from './expression.ts';
import { resolveValue } from './expressions.ts';
import { findItem, isNamed } from './names.ts';
import type { Limit, SortKey } from './query.ts';
import type { Scope, ScopeTable } from './scope.ts';

export function resolveWhere(node: Node | null, scope: Scope): Expression | null {
  scope.clause = 'where clause';
  return node && resolveValue(node, scope, 'compared');
}

/** A bare name is a select item before it is a column. Inside an expression it is the other way round. */
export function resolveOrderBy(items: readonly ast.OrderItem[], scope: Scope): SortKey[] {
  scope.clause = 'order clause';
  return items.map(({ expression: node, descending }) => {
    const position = positionIn(node, scope.items.length, scope.clause);
    const item = position === null ? node.kind === 'column' && findItem(node, scope) : scope.items[position];
    return { expression: item ? item.expression : resolveValue(node, scope), descending };
  });
}

export function resolveLimit(limit: ast.Limit | null, scope: Scope): Limit | null {
  const resolve = (node: Node): Expression => {
    if (node.kind === 'column') throw undeclaredVariable(node.name);
    return resolveValue(node, scope);
  };
  return limit && { count: resolve(limit.count), offset: limit.offset && resolve(limit.offset) };
}

/** Locks the table, or those that a merged view reads. */
export function lockTable(table: ScopeTable, lock: ReadLock): void {
  if (table.source?.kind === 'table') table.source.lock = lock;
  if (table.use !== null && lock.mode === 'exclusive') table.use.mode = 'lock';
  for (const inner of table.merged?.tables ?? []) lockTable(inner, lock);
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
    }
  }
}
