import { duplicateColumn } from '../../core/errors/queries.ts';
import { type JsonPath, parseJsonPath } from '../../core/json/json-path.ts';
import { COERCIBILITY } from '../../core/text/coercibility.ts';
import { integerType } from '../../core/types/types.ts';
import type * as ast from '../parser/ast/query.ts';
import { columnTypeOf } from '../statements/ddl/column-type.ts';
import type { Expression } from './expression.ts';
import { resolveValue } from './expressions.ts';
import type { JsonTableSource, SourceColumn } from './query.ts';
import type { Scope, ScopeTable } from './scope.ts';

/** What ON EMPTY or ON ERROR gives. A default is JSON text. */
export type JsonFallback = 'null' | 'error' | Expression;

export type JsonTableColumn =
  | { readonly kind: 'ordinality'; readonly position: number }
  | { readonly kind: 'exists'; readonly position: number; readonly path: JsonPath }
  | {
      readonly kind: 'value';
      readonly position: number;
      readonly path: JsonPath;
      readonly onEmpty: JsonFallback;
      readonly onError: JsonFallback;
    };

/** One COLUMNS clause: a row for each value that its path finds. */
export interface JsonTableLevel {
  readonly path: JsonPath;
  readonly columns: readonly JsonTableColumn[];
  readonly nested: readonly JsonTableLevel[];
}

export function exposeJsonTable(node: ast.JsonTable, entry: ScopeTable, scope: Scope): JsonTableSource {
  const { session } = scope;
  const all: SourceColumn[] = [];
  const fallback = (written: ast.JsonFallback): JsonFallback =>
    written.kind === 'default' ? resolveValue(written.value, scope) : written.kind;

  function resolveColumn(column: Exclude<ast.JsonTableColumn, { kind: 'nested' }>): JsonTableColumn {
    const { name } = column;
    if (all.some((other) => other.name.toLowerCase() === name.toLowerCase())) throw duplicateColumn(name);
    const type =
      column.kind === 'ordinality'
        ? integerType('int', true)
        : columnTypeOf(column.type, session.variables.collation_connection, session, name);
    const position = all.push({ name, type, nullable: true, coercibility: COERCIBILITY.implicit }) - 1;
    if (column.kind === 'ordinality') return { kind: 'ordinality', position };
    const path = parseJsonPath(column.path);
    if (column.kind === 'exists') return { kind: 'exists', position, path };
    return { kind: 'value', position, path, onEmpty: fallback(column.onEmpty), onError: fallback(column.onError) };
  }

  function resolveLevel(level: Pick<ast.JsonTable, 'path' | 'columns'>): JsonTableLevel {
    const columns: JsonTableColumn[] = [];
    const nested: JsonTableLevel[] = [];
    for (const column of level.columns) {
      if (column.kind === 'nested') nested.push(resolveLevel(column));
      else columns.push(resolveColumn(column));
    }
    return { path: parseJsonPath(level.path), columns, nested };
  }

  const document = resolveValue(node.document, scope);
  const root = resolveLevel(node);
  const firstSlot = scope.resolution.newSlots(all.length);
  const source: JsonTableSource = {
    kind: 'json-table',
    alias: node.alias,
    columns: all,
    firstSlot,
    used: new Set(),
    document,
    root,
  };
  entry.expose(source);
  return source;
}
