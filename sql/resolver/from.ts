/** Resolves a FROM clause into a tree of joins, and the names that it brings into sight. */
import * as errors from '../../core/errors/queries.ts';
import { noDatabaseSelected } from '../../core/errors/statements.ts';
import { call } from '../functions/build.ts';
import type * as ast from '../parser/ast/query.ts';
import { type ExposedQuery, exposeCommonTable, exposeDerived, exposeView, nestedEnvironment } from './derived.ts';
import type { Expression } from './expression.ts';
import { resolveValue } from './expressions.ts';
import { exposeJsonTable } from './json-table.ts';
import { readColumn } from './names.ts';
import {
  joinNamespaces,
  type Namespace,
  NO_NAMES,
  namespaceOf,
  type Scope,
  type ScopeColumn,
  ScopeTable,
} from './scope.ts';
import { exposeTable, exposeVirtualTable, resolveIndexHints } from './stored-table.ts';
import { findView } from './view.ts';
import { sourcesOf } from './walk.ts';

export const MAX_JOINED_TABLES = 61;

export interface ResolvedFrom extends ExposedQuery {
  readonly names: Namespace;
}

/** Where a table stands in its FROM clause. */
interface Position {
  /** What a lateral table may read. */
  readonly preceding: Namespace;
  readonly outerJoined: boolean;
}

export function resolveFrom(node: ast.TableReference, scope: Scope): ResolvedFrom {
  const from = resolveReference(node, scope, { preceding: NO_NAMES, outerJoined: scope.environment.outerJoined });
  if (sourcesOf(from.relation).length > MAX_JOINED_TABLES) throw errors.tooManyTables(MAX_JOINED_TABLES);
  scope.names = from.names;
  return from;
}

function resolveReference(node: ast.TableReference, scope: Scope, position: Position): ResolvedFrom {
  if (node.kind === 'join') return resolveJoin(node, scope, position);
  if (node.kind === 'table') return resolveNamedTable(node, scope, position.outerJoined);
  const entry = new ScopeTable(node.alias);
  const exposed = scope.within(position.preceding, 'from clause', (): ExposedQuery => {
    if (node.kind === 'json-table') return { relation: exposeJsonTable(node, entry, scope), order: [] };
    const environment = nestedEnvironment(scope.environment, position.outerJoined);
    return exposeDerived(node, entry, environment, node.lateral ? scope : scope.outer);
  });
  return { ...exposed, names: namespaceOf(entry) };
}

function resolveNamedTable(node: ast.NamedTable, scope: Scope, outerJoined: boolean): ResolvedFrom {
  const { environment, resolution, session } = scope;
  const { name } = node.table;
  const alias = node.alias ?? name;
  const commonTable =
    node.table.database === null
      ? environment.commonTables.findLast((table) => table.definition.name === name)
      : undefined;
  if (commonTable !== undefined) {
    const entry = new ScopeTable(alias);
    return { ...exposeCommonTable(commonTable, entry, environment, outerJoined), names: namespaceOf(entry) };
  }
  const database = node.table.database ?? environment.database;
  if (database === null) throw noDatabaseSelected();
  const entry = new ScopeTable(alias, database, name, environment.definer);
  entry.view = environment.views[0] ?? null;
  const names = namespaceOf(entry);
  // LOCK TABLES need not have named what is reached through a view, a function or a trigger.
  const isNamed = entry.view === null && !session.program?.callersTables;
  const { dictionary } = session.instance.engine;
  const stored = entry.view === null ? session.findTable(database, name) : dictionary.table(database, name);
  const virtual = stored === undefined ? session.instance.systemTables.find(database, name) : undefined;
  const table = stored ?? virtual?.editable?.(session);
  if (!table?.definition.temporary) resolution.guardedTables.push(entry);
  if (table !== undefined) {
    if (!table.definition.temporary) entry.use = resolution.useTable(database, name, alias, isNamed);
    const source = exposeTable(table, entry, resolveIndexHints(node.indexHints, table, alias), outerJoined, resolution);
    resolution.tableReads.push({ source, place: environment.place });
    return { relation: source, order: [], names };
  }
  if (virtual !== undefined)
    return { relation: exposeVirtualTable(virtual, entry, outerJoined, resolution), order: [], names };
  const view = findView(dictionary, database, name);
  if (view === undefined) {
    throw database.toLowerCase() === 'information_schema'
      ? errors.unknownTableIn(name.toUpperCase(), 'information_schema')
      : errors.noSuchTable(database, name);
  }
  const hinted = node.indexHints.flatMap((hint) => hint.indexes);
  if (hinted.length > 0) throw errors.noSuchKey(hinted[0], alias);
  entry.use = resolution.useTable(database, name, alias, isNamed);
  return { ...exposeView(view, entry, environment, outerJoined), names };
}

function checkAliases(left: Namespace, right: Namespace): void {
  for (const table of right.tables) {
    const clashes = (other: ScopeTable): boolean => other.alias === table.alias && other.database === table.database;
    if (left.tables.some(clashes)) throw errors.duplicateAlias(table.alias);
  }
}

/** A RIGHT JOIN becomes a LEFT JOIN with its sides swapped, but `*` keeps the written order. */
function resolveJoin(node: ast.Join, scope: Scope, { preceding, outerJoined }: Position): ResolvedFrom {
  const isRight = node.type === 'right';
  const isOuter = isRight || node.type === 'left';
  const first = resolveReference(isRight ? node.right : node.left, scope, { preceding, outerJoined });
  const second = resolveReference(isRight ? node.left : node.right, scope, {
    preceding: joinNamespaces(preceding, first.names),
    outerJoined: outerJoined || isOuter,
  });
  checkAliases(first.names, second.names);
  let names = isRight ? joinNamespaces(second.names, first.names) : joinNamespaces(first.names, second.names);
  let condition: Expression | null = null;
  const { on } = node;
  if (on !== null) {
    condition = scope.within(names, 'on clause', () => resolveValue(on, scope, 'compared'));
  } else if (node.natural || node.using !== null) {
    const pairs = equatedColumns(first.names, second.names, node.using);
    const read = (column: ScopeColumn): Expression => readColumn(column, scope);
    const terms = pairs.map((pair) => call('=', pair.map(read), scope.session));
    condition = terms.length > 1 ? call('and', terms, scope.session) : (terms[0] ?? null);
    const paired = new Set(pairs.flat());
    const others = [...first.names.columns, ...second.names.columns].filter((column) => !paired.has(column));
    names = { tables: names.tables, columns: [...pairs.map(([kept]) => kept), ...others] };
  }
  const type = node.type === 'right' ? 'left' : node.type;
  return {
    relation: { kind: 'join', type, left: first.relation, right: second.relation, condition },
    order: [],
    names,
  };
}

/** The pairs that USING or NATURAL equates, in the order of the first side. */
function equatedColumns(first: Namespace, second: Namespace, using: readonly string[] | null): ScopeColumn[][] {
  const only = (side: Namespace, name: string): ScopeColumn => {
    const found = side.columns.filter((column) => column.key === name.toLowerCase());
    if (found.length === 1) return found[0];
    throw (found.length === 0 ? errors.unknownColumn : errors.ambiguousColumn)(name, 'from clause');
  };
  const isShared = ({ key, visible }: ScopeColumn): boolean =>
    visible && second.columns.some((other) => other.visible && other.key === key);
  const names = using ?? first.columns.filter(isShared).map((column) => column.name);
  return names
    .map((name) => [only(first, name), only(second, name)])
    .sort(([left], [right]) => first.columns.indexOf(left) - first.columns.indexOf(right));
}
