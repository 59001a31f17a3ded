/** Finds the stored tables that a statement changes, through any merged views. */
import {
  cannotDeleteFromJoinView,
  columnNotUpdatable,
  notInsertable,
  notUpdatable,
  targetInSubquery,
} from '../../core/errors/changes.ts';
import { unknownColumn } from '../../core/errors/queries.ts';
import type { ReadLock } from '../../engine/handler.ts';
import type * as ast from '../parser/ast/expression.ts';
import type { Expression } from './expression.ts';
import { findColumn, writtenName } from './names.ts';
import type { TableSource } from './query.ts';
import type { Resolution } from './resolution.ts';
import type { Scope, ScopeColumn, ScopeTable } from './scope.ts';

export type Verb = 'INSERT' | 'UPDATE' | 'DELETE';

const FOR_UPDATE: ReadLock = { mode: 'exclusive', whenLocked: 'wait' };

export interface Target {
  /** From the table or view that the statement names, down to the stored table. */
  readonly path: readonly ScopeTable[];
  readonly source: TableSource;
}

export interface TargetColumn extends Target {
  readonly column: number;
}

export const qualifiedName = ({ database, name }: ScopeTable): string => `${database}.${name}`;

export const refusal = (table: ScopeTable, verb: Verb): Error =>
  verb === 'INSERT' ? notInsertable(table.alias) : notUpdatable(table.alias, verb);

/** Whether some of its columns could be changed. */
export function isUpdatable({ source, merged }: ScopeTable): boolean {
  return source?.kind === 'table' || (merged?.updatable === true && merged.tables.some(isUpdatable));
}

/** Whether a join view has no part that is materialised. */
export function isWhollyUpdatable({ source, merged }: ScopeTable): boolean {
  return source?.kind === 'table' || (merged?.updatable === true && merged.tables.every(isWhollyUpdatable));
}

export function targetOfColumn(named: ScopeColumn, verb: Verb): TargetColumn {
  const path: ScopeTable[] = [];
  for (let current: ScopeColumn | null = named; current !== null; current = current.underlying) {
    const { table, expression, name } = current;
    if (!isUpdatable(table)) throw refusal(named.table, verb);
    path.push(table);
    table.usePrivilege(verb, name);
    if (table.source?.kind === 'table' && expression.kind === 'column')
      return { path, source: table.source, column: expression.column };
  }
  throw columnNotUpdatable(named.name);
}

export function resolveTargetColumn(reference: ast.ColumnReference, scope: Scope, verb: Verb): TargetColumn {
  const column = findColumn(reference, scope, 'field list');
  if (column === null) throw unknownColumn(writtenName(reference), 'field list');
  return targetOfColumn(column, verb);
}

/** For a statement that takes whole rows, and so needs a view of one table. */
export function targetOfTable(named: ScopeTable, verb: Verb): Target {
  const path = [named];
  for (let table = named; ; path.push(table)) {
    if (!isUpdatable(table)) throw refusal(named, verb);
    if (table.source?.kind === 'table') return { path, source: table.source };
    const inner = table.merged?.tables ?? [];
    if (inner.length !== 1)
      throw verb === 'DELETE' ? cannotDeleteFromJoinView(qualifiedName(named)) : refusal(named, verb);
    table = inner[0];
  }
}

/** Has the table read whole and locked for writing. Call it last, when it is known whether any column is read. */
export function claimTarget({ path, source }: Target): void {
  source.lock = FOR_UPDATE;
  const width = source.columns.length + Number(source.table.hasRowId);
  for (let column = 0; column < width; column++) source.used.add(column);
  for (const table of path) {
    if (table.use !== null) table.use.mode = 'write';
    if (table.privileges.get('SELECT')?.size === 0) table.privileges.delete('SELECT');
  }
}

/** The conditions of WITH CHECK OPTION. */
export function viewChecks(table: ScopeTable, cascaded = false): Expression[] {
  if (table.merged === null) return [];
  const { conditions, checkOption, tables } = table.merged;
  const own = cascaded || checkOption !== 'none' ? conditions : [];
  return [...own, ...tables.flatMap((inner) => viewChecks(inner, cascaded || checkOption === 'cascaded'))];
}

/** Whether the statement also reads the target's table in another place, so that it must read before it writes. */
export function isReadElsewhere({ source }: Target, resolution: Resolution): boolean {
  return resolution.tableReads.some((read) => read.source !== source && read.source.table === source.table);
}

export function refuseTargetInSubquery({ source, path }: Target, resolution: Resolution): void {
  const isInSubquery = resolution.tableReads.some(
    (read) => read.place === 'subquery' && read.source.table === source.table,
  );
  if (isInSubquery) throw targetInSubquery(path[0].alias);
}
