/** INSERT and REPLACE. */

import * as errors from '../../../core/errors/changes.ts';
import { duplicateAlias } from '../../../core/errors/queries.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Row } from '../../../core/value.ts';
import type { ResolvedStatement, Runner } from '../../executor/executable.ts';
import type { Builder } from '../../executor/iterator.ts';
import type * as ast from '../../parser/ast/dml.ts';
import { columnNames } from '../../resolver/derived.ts';
import type { ColumnReference, Expression, SlotReference } from '../../resolver/expression.ts';
import { resolveFrom } from '../../resolver/from.ts';
import type { Query } from '../../resolver/query.ts';
import type { ResolvedQuery } from '../../resolver/resolution.ts';
import { type Environment, joinNamespaces, NO_NAMES, namespaceOf, Scope, ScopeTable } from '../../resolver/scope.ts';
import {
  claimTarget,
  isReadElsewhere,
  isWhollyUpdatable,
  qualifiedName,
  refusal,
  refuseTargetInSubquery,
  resolveTargetColumn,
  type Target,
  type TargetColumn,
  targetOfColumn,
  targetOfTable,
  viewChecks,
} from '../../resolver/targets.ts';
import { forEachNode, someNode } from '../../resolver/walk.ts';
import {
  type Assignment,
  refuseGeneratedColumn,
  resolveAssignments,
  ViewCheck,
  valuesOf,
  writeSlots,
} from './assignments.ts';
import { useRelatedTables } from './foreign-keys.ts';
import { Faults } from './ignore.ts';
import { insertRows, readAhead } from './insert-rows.ts';
import { insertValues, resolveCells } from './insert-values.ts';
import { Inserter, type Upsert } from './inserter.ts';
import { RowWriter } from './row-writer.ts';
import { Updater } from './updater.ts';

/** Every column of an insertable view is a different column of a table. */
function isInsertable(table: ScopeTable): boolean {
  if (table.merged === null) return isWhollyUpdatable(table);
  const columns = new Set(table.columns.map(({ underlying }) => underlying));
  return isWhollyUpdatable(table) && !columns.has(null) && columns.size === table.columns.length;
}

/** With no names it gives every visible column, or none for `VALUES ()`. `valueCount` is that of the first row, if known. */
export function resolveInsertColumns(
  names: ast.Insert['columns'],
  valueCount: number | null,
  scope: Scope,
): { target: Target; columns: TargetColumn[] } {
  const [table] = scope.names.tables;
  if (!isInsertable(table)) throw refusal(table, 'INSERT');
  if (names === null) {
    if ((table.merged?.tables.length ?? 1) > 1) throw errors.joinViewNeedsColumns(qualifiedName(table));
    const target = targetOfTable(table, 'INSERT');
    for (const step of target.path) step.usePrivilege('INSERT', null);
    return {
      target,
      columns: table.columns
        .filter(({ visible }) => visible && valueCount !== 0)
        .map((column) => targetOfColumn(column, 'INSERT')),
    };
  }
  const columns = names.map((column) => resolveTargetColumn(column, scope, 'INSERT'));
  if (valueCount !== null && valueCount !== columns.length) throw errors.valueCountMismatch(1);
  for (const [at, { source, column }] of columns.entries()) {
    if (source !== columns[0].source) throw errors.changesSeveralTablesOfView(qualifiedName(table));
    if (columns.findIndex((other) => other.column === column) < at) throw errors.columnSpecifiedTwice(names[at].name);
  }
  return { target: columns[0], columns };
}

interface ResolvedUpsert {
  readonly assignments: readonly Assignment[];
  /** Where the row that was not inserted is put, for VALUES(column) and the row alias. */
  readonly proposed: readonly SlotReference[];
}

function resolveUpsert(
  node: ast.Insert,
  target: Target,
  columns: readonly TargetColumn[],
  scope: Scope,
  select: ResolvedQuery | null,
): ResolvedUpsert {
  const { source } = target;
  const proposed = source.columns.map((column) => scope.resolution.newSlotReference(column.name, column));
  const values = new Scope(scope.environment, null, false);
  values.inserted = {
    names: scope.names,
    values: new Map(proposed.map((value, column) => [source.firstSlot + column, value])),
  };
  const isUngrouped =
    select?.query.kind === 'block' && select.query.groupBy.length + select.query.aggregates.length === 0;
  values.names = joinNamespaces(scope.names, (isUngrouped && select.scope?.names) || NO_NAMES);
  if (node.rowAlias !== null) {
    if (node.rowAlias.name === node.table.name) throw duplicateAlias(node.rowAlias.name);
    const alias = new ScopeTable(node.rowAlias.name);
    const names = columnNames(
      columns.map(({ column }) => proposed[column]),
      node.rowAlias.columns,
    );
    for (const [at, name] of names.entries()) alias.addColumn(name, proposed[columns[at].column]);
    // A bare name is the table's column, unless the alias gave its columns names of their own.
    values.names = joinNamespaces(
      values.names,
      node.rowAlias.columns === null ? { tables: [alias], columns: [] } : namespaceOf(alias),
    );
  }
  const assignments = resolveAssignments(node.onDuplicate, scope, values);
  const isOfOtherTable = (inner: Expression): boolean =>
    select === null && inner.kind === 'column' && inner.source !== source;
  if (
    assignments.some(
      ({ source: changed, value }) => changed !== source || (value !== null && someNode(value, isOfOtherTable)),
    )
  )
    throw errors.changesSeveralTablesOfView(qualifiedName(target.path[0]));
  return { assignments, proposed };
}

/** Makes the query also give the columns that the assignments read from its tables, each in its own slot. */
function alsoSelecting(query: Query, expressions: readonly Expression[], target: Target): Query {
  const columns = new Map<number, ColumnReference>();
  for (const expression of expressions) {
    forEachNode(expression, (node) => {
      if (node.kind === 'column' && node.source !== target.source) columns.set(node.slot, node);
    });
  }
  if (query.kind !== 'block' || columns.size === 0) return query;
  const outputs = Array.from(
    columns.values(),
    ({ type, nullable, coercibility, slot }): SlotReference => ({
      kind: 'slot',
      type,
      nullable,
      coercibility,
      slot,
      name: '',
    }),
  );
  return { ...query, select: [...query.select, ...columns.values()], outputs: [...query.outputs, ...outputs] };
}

function buildUpsert({ proposed }: ResolvedUpsert, updater: Updater, builder: Builder): Upsert {
  return function* (existing: Row, row: Row): Task<Row | null> {
    for (const [column, { slot }] of proposed.entries()) builder.row[slot] = row[column];
    writeSlots(updater.source, builder.row, existing);
    return (yield* updater.compute()) && (yield* updater.store()) ? updater.after : null;
  };
}

export function resolveInsert(node: ast.Insert, environment: Environment): ResolvedStatement {
  const { resolution } = environment;
  const { session } = resolution;
  const scope = new Scope(environment, null, false);
  if (node.source.kind === 'rows') resolution.nextBlockId();
  resolveFrom({ kind: 'table', table: node.table, alias: null, indexHints: [] }, scope);
  const valueCount = node.source.kind === 'rows' ? node.source.rows[0].length : null;
  const { target, columns } = resolveInsertColumns(node.columns, valueCount, scope);
  const { source } = target;
  if (node.replace)
    for (const table of targetOfTable(target.path[0], 'DELETE').path) table.usePrivilege('DELETE', null);

  const cells = node.source.kind === 'rows' ? resolveCells(node.source, columns, scope) : { rows: [], expressions: [] };
  const select = node.source.kind === 'query' ? resolution.resolveQuery(node.source.query, environment, null) : null;
  if (select === null) refuseTargetInSubquery(target, resolution);
  else if (select.query.outputs.length !== columns.length) throw errors.valueCountMismatch(1);
  else for (const column of columns) refuseGeneratedColumn(column);
  const upsert = node.onDuplicate.length > 0 ? resolveUpsert(node, target, columns, scope, select) : null;
  const updates = valuesOf(upsert?.assignments ?? []);
  const query = select && alsoSelecting(select.query, updates, target);
  const values = cells.expressions;
  const checks = viewChecks(target.path[0]);
  claimTarget(target);
  useRelatedTables(source.table, resolution);

  const writer = new RowWriter(source.table, session);
  const faults = new Faults(node.ignore, session);
  const given = columns.map(({ column }) => column);
  const rowCount = query === null ? cells.rows.length : null;
  return {
    kind: 'insert',
    resolution,
    query,
    targets: [source],
    isStrict: !node.ignore,
    expressions: [...values.filter((value) => value !== null), ...updates, ...checks],
    build(plan, builder): Runner {
      builder.afterExecution(() => writer.endExecution());
      const viewCheck = ViewCheck.of(target, checks, builder);
      const refusesNull = (rowCount ?? 1) === 1 && !node.ignore;
      const onDuplicate =
        upsert === null
          ? node.replace
            ? 'replace'
            : 'refuse'
          : buildUpsert(
              upsert,
              new Updater(
                { writer, assignments: upsert.assignments, viewCheck, faults, onDuplicate: 'exclusive', refusesNull },
                builder,
              ),
              builder,
            );
      const inserter = new Inserter({ writer, given, rowCount, faults, onDuplicate, viewCheck }, session);
      inserter.hidesIds = !target.path[0].columns.some(
        ({ origin: { stored } }) => stored?.table.columns[stored.column].autoIncrement,
      );
      if (query === null) {
        const readsRow = values.some((value) => value === null || someNode(value, (inner) => inner.kind === 'column'));
        return insertValues(
          { source, targets: columns, cells, readsRow, text: environment },
          inserter,
          writer.rules,
          builder,
        );
      }
      const rows = builder.build(plan.root);
      const slots = query.outputs.map(({ slot }) => slot);
      return insertRows(
        isReadElsewhere(target, resolution) ? readAhead(rows, slots, builder) : rows,
        query.outputs,
        given,
        inserter,
        builder,
      );
    },
  };
}
