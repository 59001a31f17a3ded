/** Resolves any form of query: SELECT, VALUES, a set operation, or one in parentheses with clauses of its own. */

import { valueCountMismatch } from '../../core/errors/changes.ts';
import { notSupported } from '../../core/errors/mysql-error.ts';
import * as errors from '../../core/errors/queries.ts';
import { tooManyColumns } from '../../core/errors/schema.ts';
import { misplacedOption, selectNestingTooHigh } from '../../core/errors/syntax.ts';
import { coerceTo } from '../functions/cast.ts';
import type * as ast from '../parser/ast/query.ts';
import { computedColumn } from '../session/result.ts';
import type { Session } from '../session/session.ts';
import { UNITS } from './budget.ts';
import { resolveLimit, resolveOrderBy } from './clauses.ts';
import { storedAs, unifiedType } from './common-type.ts';
import { columnNames, withCommonTables } from './derived.ts';
import { resolveValue } from './expressions.ts';
import type { DerivedSource, Query, SetOperation, SortKey, Source, SourceColumn, ValuesSource } from './query.ts';
import { outerReferencesOf } from './references.ts';
import type { ResolvedQuery } from './resolution.ts';
import { type CommonTable, type Environment, namespaceOf, Scope, ScopeTable } from './scope.ts';
import { makeBlock, outputClauses, resolveSelect } from './select.ts';
import { hasAggregate, MAX_COLUMNS } from './select-list.ts';

const MAX_NESTING = 63;

export function resolveQuery(node: ast.Query, around: Environment, outer: Scope | null): ResolvedQuery {
  if (around.depth > MAX_NESTING) throw selectNestingTooHigh();
  if (node.orderBy.length > MAX_COLUMNS || (node.kind === 'select' && node.groupBy.length > MAX_COLUMNS))
    throw tooManyColumns();
  around.resolution.budget.spend(UNITS.query);
  if (around.depth > 0 && node.kind === 'select') refuseStatementOptions(node);
  const scope = new Scope(withCommonTables(node.with, around, outer), outer, node.kind === 'select');
  switch (node.kind) {
    case 'select':
      return { query: resolveSelect(node, scope), scope };
    case 'set-operation':
      return { query: resolveSetOperation(node, scope), scope: null };
    case 'values':
      return { query: selectAll(node, scope, () => valuesSource(node, scope)), scope: null };
    case 'nested':
      return { query: selectAll(node, scope, () => nestedSource(node, scope)), scope: null };
  }
}

/** ORDER BY after parentheses or a set operation sees the result's columns, and no table. */
function orderOfResult(node: ast.Query, scope: Scope): SortKey[] {
  for (const [at, { expression }] of node.orderBy.entries()) {
    if (hasAggregate(expression)) throw errors.aggregateInUnionOrder(at + 1);
    if (expression.kind === 'column' && expression.table !== null) throw errors.tableNameInUnionOrder(expression.table);
  }
  return resolveOrderBy(node.orderBy, scope);
}

function showAll(table: ScopeTable, scope: Scope): void {
  scope.names = namespaceOf(table);
  for (const column of table.columns)
    scope.items.push({ name: column.name, expression: column.expression, column, aliased: false });
}

function selectAll(node: ast.Query, scope: Scope, makeSource: () => Source): Query {
  const id = scope.resolution.nextBlockId();
  const from = makeSource();
  const table = new ScopeTable('');
  table.expose(from);
  showAll(table, scope);
  return makeBlock(id, scope, {
    from,
    orderBy: orderOfResult(node, scope),
    limit: resolveLimit(node.limit, scope),
    ...outputClauses(scope),
  });
}

function nestedSource(node: ast.NestedQuery, scope: Scope): DerivedSource {
  const { query } = resolveQuery(node.query, scope.environment, scope.outer);
  return {
    kind: 'derived',
    alias: '<nested>',
    columns: query.outputs,
    firstSlot: query.outputs[0].slot,
    used: new Set(),
    query,
  };
}

function valuesSource(node: ast.Values, scope: Scope): ValuesSource {
  scope.clause = 'field list';
  const written = node.rows.map((row, at) => {
    if (row.length === 0) throw errors.emptyValuesRow();
    if (row.length !== node.rows[0].length) throw valueCountMismatch(at + 1);
    return row.map((value) => resolveValue(value, scope));
  });
  const columns = written[0].map((_, at) => ({
    name: `column_${at}`,
    ...unifiedType(
      written.map((row) => row[at]),
      'VALUES',
      scope.session,
    ),
  }));
  const rows = written.map((row) => row.map((value, at) => coerceTo(value, columns[at].type, scope.session)));
  return {
    kind: 'values',
    alias: '<values>',
    columns,
    firstSlot: scope.resolution.newSlots(columns.length),
    used: new Set(),
    rows,
  };
}

function unifiedColumns(queries: readonly Query[], operation: string, session: Session): SourceColumn[] {
  return queries[0].outputs.map(({ name }, at) => ({
    name,
    ...unifiedType(
      queries.map((query) => query.outputs[at]),
      operation,
      session,
    ),
  }));
}

/** These speak for the whole statement, so only its first SELECT may have them. */
function refuseStatementOptions({ calcFoundRows, bufferResult }: ast.Select): void {
  if (calcFoundRows || bufferResult) throw misplacedOption(calcFoundRows ? 'SQL_CALC_FOUND_ROWS' : 'SQL_BUFFER_RESULT');
}

function checkRecursiveOperand(query: Query, name: string, references: number): void {
  if (references > 1) throw errors.recursionReferencedTwice(name);
  if (query.kind === 'set') throw errors.recursionNeedsAnchor(name);
  if (query.groupBy.length + query.aggregates.length + query.windows.length > 0)
    throw errors.recursionWithAggregates(name);
  if (query.orderBy.length > 0 || query.limit !== null || query.distinct) {
    throw notSupported('ORDER BY / LIMIT / SELECT DISTINCT in recursive query block of Common Table Expression');
  }
}

/** A UNION DISTINCT absorbs the unions among its operands, which lets those refer to the CTE being defined. */
function flatOperands({ operator, all, operands }: ast.SetOperation): ast.Query[] {
  return operands.flatMap((operand) => {
    const isBare = operand.with === null && operand.orderBy.length === 0 && operand.limit === null;
    const isUnion = operand.kind === 'set-operation' && operand.operator === 'union';
    return isBare && isUnion && operator === 'union' && !all ? flatOperands({ ...operand, all }) : operand;
  });
}

/** The anchors, then the operands that read the CTE being defined. The anchors alone decide its types. */
function resolveOperands(node: ast.SetOperation, scope: Scope, table: CommonTable | undefined): [Query[], Query[]] {
  const anchors: Query[] = [];
  const recursive: Query[] = [];
  const self = table?.self;
  for (const operand of self ? flatOperands(node) : node.operands) {
    if (anchors.length > 0 && operand.kind === 'select') refuseStatementOptions(operand);
    const { query } = resolveQuery(operand, scope.environment, scope.outer);
    if (query.outputs.length !== (anchors[0] ?? query).outputs.length) throw errors.differentColumnCounts();
    if (self && self.references > 0) {
      checkRecursiveOperand(query, self.recursion.name, self.references);
      self.references = 0;
      recursive.push(query);
      continue;
    }
    anchors.push(query);
    if (!self) continue;
    if (recursive.length > 0) throw errors.recursionNeedsAnchor(self.recursion.name);
    const names = columnNames(anchors[0].outputs, table.definition.columns);
    self.columns = unifiedColumns(anchors, 'UNION', scope.session).map((column, at) => ({
      ...column,
      name: names[at],
      nullable: true,
    }));
  }
  return [anchors, recursive];
}

function resolveSetOperation(node: ast.SetOperation, scope: Scope): SetOperation {
  const { resolution, session } = scope;
  const table = scope.environment.commonTables.find(({ self }) => self?.query === node);
  const [anchors, recursive] = resolveOperands(node, scope, table);
  const self = recursive.length > 0 ? table?.self : null;
  if (self && node.orderBy.length > 0) throw notSupported('ORDER BY over UNION in recursive Common Table Expression');
  const columns = self?.columns ?? unifiedColumns(anchors, node.operator.toUpperCase(), session);
  const outputs = columns.map((column) => resolution.newSlotReference(column.name, column));
  const result = new ScopeTable('');
  for (const output of outputs) result.addColumn(output.name, output);
  showAll(result, scope);
  const operation: SetOperation = {
    kind: 'set',
    outputs,
    resultColumns: columns.map(({ name, type, nullable }) => computedColumn(name, type, nullable)),
    outerReferences: [],
    orderBy: orderOfResult(node, scope),
    limit: resolveLimit(node.limit, scope),
    operator: node.operator,
    distinct: !node.all,
    operands: [...anchors, ...recursive].map((query) => ({
      query,
      converted: query.outputs.map((output, at) =>
        recursive.includes(query)
          ? storedAs(output, columns[at], session)
          : coerceTo(output, columns[at].type, session),
      ),
      recursive: recursive.includes(query),
    })),
    recursion: self?.recursion ?? null,
  };
  return { ...operation, outerReferences: outerReferencesOf(operation, scope.firstSlot) };
}
