/** Questions about a view's query, asked of its syntax. */
import type { NamedTable, Query, TableName } from '../../parser/ast/query.ts';
import type { QualifiedName } from '../../statements/ddl/names.ts';

/** Every node of a syntax tree, subqueries included. */
export function* nodesIn(tree: unknown): Generator<{ readonly kind: unknown }> {
  if (typeof tree !== 'object' || tree === null) return;
  if ('kind' in tree) yield tree;
  for (const child of Object.values(tree)) yield* nodesIn(child);
}

export function tablesNamedIn(query: Query, defaultDatabase: string | null): QualifiedName[] {
  return freeTablesIn(query, []).map(({ database, name }) => ({ database: database ?? defaultDatabase ?? '', name }));
}

/** `common` are the common table expressions in scope. One sees those before it, and itself if it is recursive. */
function freeTablesIn(tree: unknown, common: readonly string[]): TableName[] {
  if (typeof tree !== 'object' || tree === null) return [];
  if (Array.isArray(tree)) return tree.flatMap((child) => freeTablesIn(child, common));
  if ('kind' in tree && tree.kind === 'table') {
    const { table } = tree as NamedTable;
    return table.database === null && common.includes(table.name) ? [] : [table];
  }
  const { with: clause, ...rest } = tree as Partial<Query>;
  const names = clause?.tables.map(({ name }) => name) ?? [];
  const inClause = clause?.tables.flatMap(({ query }, at) =>
    freeTablesIn(query, [...common, ...names.slice(0, clause.recursive ? at + 1 : at)]),
  );
  return [...(inClause ?? []), ...Object.values(rest).flatMap((child) => freeTablesIn(child, [...common, ...names]))];
}
