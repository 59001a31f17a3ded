/** Questions about a view's query, asked of its syntax. */
import type { NamedTable, Query } from '../../parser/ast/query.ts';
import type { QualifiedName } from '../../statements/ddl/names.ts';

/** Every node of a syntax tree, subqueries included. */
export function* nodesIn(tree: unknown): Generator<{ readonly kind: unknown }> {
  if (typeof tree !== 'object' || tree === null) return;
  if ('kind' in tree) yield tree;
  for (const child of Object.values(tree)) yield* nodesIn(child);
}

export function tablesNamedIn(query: Query, defaultDatabase: string | null): QualifiedName[] {
  const nodes = [...nodesIn(query)];
  const common = new Set(nodes.flatMap((node) => (node as Partial<Query>).with?.tables.map(({ name }) => name) ?? []));
  return nodes.flatMap((node) => {
    if (node.kind !== 'table') return [];
    const { database, name } = (node as NamedTable).table;
    return database === null && common.has(name) ? [] : [{ database: database ?? defaultDatabase ?? '', name }];
  });
}
