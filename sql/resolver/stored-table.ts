/** Brings a stored table or a catalog view into scope. */
import { noSuchKey } from '../../core/errors/queries.ts';
import { wrongUsage } from '../../core/errors/syntax.ts';
import { COERCIBILITY } from '../../core/text/coercibility.ts';
import type { Index, Table } from '../../engine/handler.ts';
import type * as ast from '../parser/ast/query.ts';
import type { VirtualColumn, VirtualTable } from '../system/virtual-table.ts';
import type { IndexHint, SourceColumn, TableSource, VirtualSource } from './query.ts';
import type { Resolution } from './resolution.ts';
import type { ScopeTable } from './scope.ts';

export function sourceColumns(columns: readonly VirtualColumn[], outerJoined: boolean): SourceColumn[] {
  return columns.map(({ name, type, nullable }) => ({
    name,
    type,
    nullable: nullable || outerJoined,
    coercibility: COERCIBILITY.implicit,
  }));
}

/** An index may be named by any prefix that no other shares. */
function hintedIndex(name: string, table: Table, alias: string): Index {
  const key = name.toLowerCase();
  const visible = table.indexes.filter((index) => index.definition?.visible);
  const exact = visible.find((index) => index.name.toLowerCase() === key);
  const candidates =
    exact === undefined ? visible.filter((index) => index.name.toLowerCase().startsWith(key)) : [exact];
  if (candidates.length !== 1) throw noSuchKey(name, alias);
  return candidates[0];
}

export function resolveIndexHints(hints: readonly ast.IndexHint[], table: Table, alias: string): IndexHint[] {
  const actions = new Set(hints.map((hint) => hint.action));
  if (actions.has('use') && actions.has('force')) throw wrongUsage('USE INDEX', 'FORCE INDEX');
  return hints.map(({ action, scope, indexes }) => ({
    action,
    purpose: scope,
    indexes: indexes.map((name) => hintedIndex(name, table, alias)),
  }));
}

export function exposeTable(
  table: Table,
  entry: ScopeTable,
  indexHints: readonly IndexHint[],
  outerJoined: boolean,
  resolution: Resolution,
): TableSource {
  const { definition } = table;
  const source: TableSource = {
    kind: 'table',
    alias: entry.alias,
    columns: sourceColumns(definition.columns, outerJoined),
    firstSlot: resolution.newSlots(definition.columns.length + 1),
    used: new Set(),
    table,
    indexHints,
    lock: null,
  };
  entry.expose(source, (column) => {
    const { name, visibility } = definition.columns[column];
    if (visibility === 'hidden') return null;
    return { visible: visibility === 'visible', origin: { originalName: name, stored: { table: definition, column } } };
  });
  return source;
}

export function exposeVirtualTable(
  table: VirtualTable,
  entry: ScopeTable,
  outerJoined: boolean,
  resolution: Resolution,
): VirtualSource {
  const columns = sourceColumns(table.columns, outerJoined);
  const firstSlot = resolution.newSlots(columns.length);
  const source: VirtualSource = { kind: 'virtual', alias: entry.alias, columns, firstSlot, used: new Set(), table };
  entry.expose(source);
  return source;
}
