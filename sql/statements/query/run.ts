/** Queries and expressions on behalf of other statements: SHOW, SET, CREATE VIEW. */

import { present } from '../../../core/assert.ts';
import type { Task } from '../../../core/fiber.ts';
import { openStatement } from '../../executor/executable.ts';
import type { ColumnReference, Expression } from '../../parser/ast/expression.ts';
import type * as ast from '../../parser/ast/query.ts';
import { exposeView, isMergeable } from '../../resolver/derived.ts';
import { resolveQuery } from '../../resolver/queries.ts';
import { Resolution } from '../../resolver/resolution.ts';
import { type ScopeColumn, ScopeTable, statementEnvironment } from '../../resolver/scope.ts';
import { resultColumn } from '../../resolver/select-list.ts';
import { isUpdatable } from '../../resolver/targets.ts';
import { findView } from '../../resolver/view.ts';
import type { ResultColumn, ResultSink } from '../../session/result.ts';
import type { Session, TypedValue } from '../../session/session.ts';
import { resolveStatement } from '../resolve.ts';
import { StandaloneExpression } from './standalone-expression.ts';

export interface QueryDescription {
  readonly columns: readonly ResultColumn[];
  readonly updatable: boolean;
}

export function* runQuery(query: ast.Query, session: Session, sink: ResultSink): Task<null> {
  const executable = yield* openStatement(
    () => resolveStatement({ kind: 'query', query, into: null }, session),
    session,
  );
  yield* executable.execute(sink);
  return null;
}

export const evaluate = (node: Expression, session: Session): Task<TypedValue> =>
  new StandaloneExpression(node, session).evaluate();

function columnItem({ name, table }: ScopeColumn): ast.SelectExpression {
  return {
    kind: 'expression',
    expression: { kind: 'column', database: null, table: table.alias, name },
    alias: null,
    text: name,
  };
}

/** A copy of a syntax tree that no new column can disturb: it has no `*`, and each column names its table. */
function pinColumns<T>(node: T, resolution: Resolution): T {
  if (Array.isArray(node))
    return node.flatMap((item) => resolution.stars.get(item)?.map(columnItem) ?? [pinColumns(item, resolution)]) as T;
  if (typeof node !== 'object' || node === null) return node;
  const alias = resolution.bareNames.get(node as unknown as ColumnReference)?.table.alias;
  if (alias) return { ...node, table: alias };
  return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, pinColumns(child, resolution)])) as T;
}

/** Resolves a query without running it. It checks privileges, and holds the query's tables. */
export function* describeQuery(
  node: ast.Query,
  session: Session,
): Task<QueryDescription & { readonly expanded: ast.Query }> {
  const { statement } = yield* openStatement(
    () => resolveStatement({ kind: 'query', query: node, into: null }, session),
    session,
  );
  const environment = statementEnvironment(new Resolution(session, resolveQuery), false);
  const { query, scope } = resolveQuery(node, environment, null);
  const updatable =
    query.kind === 'block' && isMergeable(query, false) && scope?.names.tables.some(isUpdatable) === true;
  return { columns: query.resultColumns, expanded: pinColumns(node, statement.resolution), updatable };
}

/** For the catalog: it takes no lock and needs no privilege. */
export function describeView(database: string, name: string, session: Session): QueryDescription {
  const view = present(findView(session.instance.engine.dictionary, database, name), 'a view');
  const table = new ScopeTable(name, database, name);
  exposeView(view, table, statementEnvironment(new Resolution(session, resolveQuery), false), false);
  const columns = table.columns.map((column) => resultColumn({ ...column, column, aliased: false }, column.expression));
  return { columns, updatable: isUpdatable(table) };
}
