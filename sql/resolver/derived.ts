/** Queries used as tables: derived tables, views and CTEs. Each is merged into the query around it if it can be. */

import { MysqlError } from '../../core/errors/mysql-error.ts';
import { ROUTINE_ACCESS_DENIED } from '../../core/errors/programs.ts';
import * as errors from '../../core/errors/queries.ts';
import { UTF8MB4 } from '../../core/text/charsets.ts';
import { collationNamed } from '../../core/text/collations.ts';
import type * as ast from '../parser/ast/query.ts';
import { parseQueryText } from '../parser/parser.ts';
import { UNITS } from './budget.ts';
import type { Expression } from './expression.ts';
import type { DerivedSource, QueryBlock, RecursiveSource, Relation, SortKey } from './query.ts';
import type { ResolvedQuery } from './resolution.ts';
import type { CommonTable, Environment, Scope, ScopeColumn, ScopeTable, SelfReference } from './scope.ts';
import type { ViewDefinition } from './view.ts';
import { conjunctsOf, isVolatileExpression, someNode, sourcesOf } from './walk.ts';

export interface ExposedQuery {
  readonly relation: Relation;
  /** A merged query's ORDER BY, which the query around it may adopt. */
  readonly order: readonly SortKey[];
}

const FAULTS_OF_A_STALE_VIEW = new Set([
  errors.UNKNOWN_COLUMN,
  errors.NO_SUCH_TABLE,
  errors.UNKNOWN_FUNCTION,
  ROUTINE_ACCESS_DENIED,
]);

export const nestedEnvironment = (environment: Environment, outerJoined: boolean): Environment => ({
  ...environment,
  depth: environment.depth + 1,
  place: 'derived',
  outerJoined,
});

const hasSubquery = (expression: Expression): boolean => someNode(expression, (node) => node.kind === 'subquery');

const hasDependentSubquery = (expression: Expression): boolean =>
  someNode(expression, (node) => node.kind === 'subquery' && node.query.outerReferences.length > 0);

function hasOuterJoin(relation: Relation): boolean {
  if (relation.kind === 'filtered') return hasOuterJoin(relation.input);
  if (relation.kind !== 'join') return false;
  return relation.type === 'left' || hasOuterJoin(relation.left) || hasOuterJoin(relation.right);
}

export function columnNames(
  resolved: readonly { readonly name: string }[],
  written: readonly string[] | null,
): readonly string[] {
  if (written !== null && written.length !== resolved.length) throw errors.columnListMismatch();
  const names = written ?? resolved.map((column) => column.name);
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name.toLowerCase())) throw errors.duplicateColumn(name);
    seen.add(name.toLowerCase());
  }
  return names;
}

/** Whether each of its rows is one row of its FROM clause. */
export function isMergeable(block: QueryBlock, outerJoined: boolean): boolean {
  const reshapesRows = block.groupBy.length + block.aggregates.length + block.windows.length > 0;
  if (reshapesRows || block.having !== null || block.distinct || block.limit !== null) return false;
  if (block.precomputed.length > 0 || block.select.some(isVolatileExpression)) return false;
  // An outer join can make a column of its own tables NULL, but not a constant or an outer reference.
  const sources = sourcesOf(block.from);
  return !outerJoined || block.select.every((item) => item.kind === 'column' && sources.includes(item.source));
}

function innerJoinConditions(relation: Relation): Expression[] {
  if (relation.kind !== 'join') return [];
  const own =
    relation.type === 'left' ? [] : [...innerJoinConditions(relation.right), ...conjunctsOf(relation.condition)];
  return [...innerJoinConditions(relation.left), ...own];
}

function expose(
  { query, scope }: ResolvedQuery,
  entry: ScopeTable,
  names: readonly string[],
  outerJoined: boolean,
  view: ViewDefinition | null,
): ExposedQuery {
  const origin = (at: number): ScopeColumn['origin'] => ({
    originalName: names[at],
    stored: query.resultColumns[at].stored,
  });
  if (scope !== null && query.kind === 'block' && query.from !== null && isMergeable(query, outerJoined)) {
    const prefersMerge =
      view === null
        ? scope.session.variables.optimizer_switch.derived_merge && !query.select.some(hasSubquery)
        : view.algorithm !== 'temptable';
    if (prefersMerge) {
      const { tables } = scope.names;
      entry.merged = {
        tables,
        conditions: [...innerJoinConditions(query.from), ...conjunctsOf(query.where)],
        checkOption: view?.checkOption ?? 'none',
        updatable: view !== null && !hasOuterJoin(query.from) && !query.select.some(hasDependentSubquery),
      };
      for (const [at, name] of names.entries())
        entry.addColumn(name, query.select[at], { origin: origin(at), underlying: scope.items[at]?.column });
      const relation: Relation =
        query.where === null ? query.from : { kind: 'filtered', input: query.from, condition: query.where };
      return { relation, order: query.orderBy };
    }
  }
  const columns = query.outputs.map(({ type, nullable, coercibility }, at) => ({
    name: names[at],
    type,
    nullable: nullable || outerJoined,
    coercibility,
  }));
  const source: DerivedSource = {
    kind: 'derived',
    alias: entry.alias,
    columns,
    firstSlot: query.outputs[0].slot,
    used: new Set(),
    query,
  };
  entry.expose(source, (at) => ({ origin: origin(at) }));
  return { relation: source, order: [] };
}

export function exposeDerived(
  node: Pick<ast.DerivedTable, 'query' | 'columns'>,
  entry: ScopeTable,
  environment: Environment,
  outer: Scope | null,
): ExposedQuery {
  const resolved = environment.resolution.resolveQuery(node.query, environment, outer);
  const names = columnNames(resolved.query.resultColumns, node.columns);
  return expose(resolved, entry, names, environment.outerJoined, null);
}

export function exposeView(
  view: ViewDefinition,
  entry: ScopeTable,
  around: Environment,
  outerJoined: boolean,
): ExposedQuery {
  const { database, name } = entry;
  if (around.views.some((outer) => outer.database === database && outer.name === name))
    throw errors.recursiveView(database, name);
  around.resolution.budget.spend(view.sql.length * UNITS.characterOfView);
  const environment: Environment = {
    resolution: around.resolution,
    database: view.defaultDatabase ?? database,
    definer: view.security === 'definer' ? view.definer : around.definer,
    literalCharset: UTF8MB4,
    literalCollation: collationNamed(view.connectionCollation),
    liftsLiterals: false,
    variables: null,
    commonTables: [],
    views: [...around.views, entry],
    depth: around.depth + 1,
    place: view.algorithm === 'temptable' ? 'derived' : around.place,
    outerJoined,
  };
  try {
    const resolved = around.resolution.resolveQuery(parseQueryText(view.sql), environment, null);
    return expose(resolved, entry, view.columns, outerJoined, view);
  } catch (error) {
    throw error instanceof MysqlError && FAULTS_OF_A_STALE_VIEW.has(error.errno)
      ? errors.invalidView(database, name)
      : error;
  }
}

function exposeSelfReference(
  self: SelfReference,
  entry: ScopeTable,
  environment: Environment,
  outerJoined: boolean,
): ExposedQuery {
  const { recursion, columns } = self;
  if (self.query.kind !== 'set-operation' || self.query.operator !== 'union')
    throw errors.recursionNeedsUnion(recursion.name);
  if (columns === null) throw errors.recursionNeedsAnchor(recursion.name);
  if (environment.depth !== self.depth) throw errors.recursionReferencedTwice(recursion.name);
  if (outerJoined) throw errors.recursionOnInnerSide(recursion.name);
  self.references++;
  const firstSlot = environment.resolution.newSlots(columns.length);
  const source: RecursiveSource = {
    kind: 'recursive',
    alias: entry.alias,
    columns,
    firstSlot,
    used: new Set(),
    recursion,
  };
  entry.expose(source);
  return { relation: source, order: [] };
}

/** Each reference resolves the CTE anew, so that each can be merged and planned for its own use. */
export function exposeCommonTable(
  table: CommonTable,
  entry: ScopeTable,
  around: Environment,
  outerJoined: boolean,
): ExposedQuery {
  if (table.self !== null) return exposeSelfReference(table.self, entry, around, outerJoined);
  const { definition, environment: home } = table;
  const depth = around.depth + 1;
  const self: SelfReference = {
    recursion: { name: definition.name },
    query: definition.query,
    columns: null,
    depth,
    references: 0,
  };
  const commonTables = table.mayRecurse ? [...home.commonTables, { ...table, self }] : home.commonTables;
  return exposeDerived(
    definition,
    entry,
    { ...nestedEnvironment(home, outerJoined), depth, commonTables },
    table.outer,
  );
}

/** Brings the CTEs of a WITH clause into sight. Each sees those before it. */
export function withCommonTables(clause: ast.With | null, around: Environment, outer: Scope | null): Environment {
  let environment = around;
  const names = new Set<string>();
  for (const definition of clause?.tables ?? []) {
    if (names.has(definition.name)) throw errors.duplicateAlias(definition.name);
    names.add(definition.name);
    around.resolution.budget.spend(environment.commonTables.length * UNITS.comparison);
    const table: CommonTable = { definition, environment, outer, mayRecurse: clause?.recursive === true, self: null };
    environment = { ...environment, commonTables: [...environment.commonTables, table] };
  }
  return environment;
}
