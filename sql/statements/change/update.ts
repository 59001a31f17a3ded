/** UPDATE changes rows as it finds them, unless a change could alter what it finds next. */

import { changesSeveralTablesOfView, keyUpdatedThroughTwoAliases } from '../../../core/errors/changes.ts';
import { END, type Task, WAIT } from '../../../core/fiber.ts';
import type { Index } from '../../../engine/handler.ts';
import type { ResolvedStatement, Runner } from '../../executor/executable.ts';
import type { Builder, RowIterator } from '../../executor/iterator.ts';
import type { Plan } from '../../optimizer/plan.ts';
import type * as ast from '../../parser/ast/dml.ts';
import type { Environment } from '../../resolver/scope.ts';
import { isReadElsewhere, qualifiedName, viewChecks } from '../../resolver/targets.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { type Assignment, resolveAssignments, ViewCheck, valuesOf } from './assignments.ts';
import { Faults } from './ignore.ts';
import { ROW_WRITE_COST, RowWriter } from './row-writer.ts';
import { claimTargets, PendingRows, resolveSearch } from './search.ts';
import { Updater } from './updater.ts';

function outcome(matched: number, changed: number, session: Session): Outcome {
  return {
    affectedRows: session.link.reportsMatchedRows ? matched : changed,
    insertId: session.explicitInsertId ?? 0,
    info: `Rows matched: ${matched}  Changed: ${changed}  Warnings: ${session.diagnostics.count}`,
  };
}

function* updateAsFound(rows: RowIterator, updater: Updater, { session, fiber }: Builder): Task<Outcome> {
  let matched = 0;
  let changed = 0;
  rows.open();
  for (let step = rows.next(); step !== END; step = rows.next()) {
    if (step === WAIT) {
      yield fiber.takeParked();
      continue;
    }
    session.rowNumber = ++matched;
    if ((yield* updater.compute()) && (yield* updater.store())) changed++;
    fiber.spend(ROW_WRITE_COST);
  }
  return outcome(matched, changed, session);
}

function updateAfterSearch(rows: RowIterator, updaters: readonly Updater[], isJoin: boolean, builder: Builder): Runner {
  const { session, fiber } = builder;
  const tables = updaters.map((updater) => ({
    updater,
    columns: [...updater.assigned],
    pending: new PendingRows(updater.source, updater.writer, isJoin, builder),
  }));
  return function* (): Task<Outcome> {
    let found = 0;
    rows.open();
    for (let step = rows.next(); step !== END; step = rows.next()) {
      if (step === WAIT) {
        yield fiber.takeParked();
        continue;
      }
      session.rowNumber = ++found;
      for (const { updater, columns, pending } of tables) {
        if (pending.isPresent && (yield* updater.compute()))
          pending.add(columns.map((column) => updater.after[column]));
      }
    }
    let matched = 0;
    let changed = 0;
    for (const { updater, columns, pending } of tables) {
      pending.finish();
      for (let next = yield* pending.next(); next !== null; next = yield* pending.next()) {
        for (const [column, value] of next.row.entries()) {
          updater.before[column] = value;
          updater.after[column] = value;
        }
        for (const [at, column] of columns.entries()) updater.after[column] = next.values[at];
        matched++;
        if (yield* updater.store()) changed++;
        fiber.spend(ROW_WRITE_COST);
      }
    }
    return outcome(matched, changed, session);
  };
}

function movesRecordsOf(index: Index, assignments: readonly Assignment[]): boolean {
  const { columns } = assignments[0].source.table.definition;
  const followsOthers = (column: number): boolean =>
    columns[column] !== undefined && (columns[column].generated !== null || columns[column].onUpdateCurrentTimestamp);
  return index.parts.some(
    ({ column }) => followsOthers(column) || assignments.some((assignment) => assignment.column === column),
  );
}

function groupByTable(assignments: readonly Assignment[]): Assignment[][] {
  const sources = [...new Set(assignments.map(({ source }) => source))];
  const groups = sources.map((source) => assignments.filter((assignment) => assignment.source === source));
  for (const [at, group] of groups.entries()) {
    const [{ source, path }] = group;
    for (const other of groups.slice(0, at)) {
      if (other[0].path[0] === path[0]) throw changesSeveralTablesOfView(qualifiedName(path[0]));
      const movesRows =
        other[0].source.table === source.table && movesRecordsOf(source.table.indexes[0], [...other, ...group]);
      if (movesRows) throw keyUpdatedThroughTwoAliases(other[0].source.alias, source.alias);
    }
  }
  return groups;
}

export function resolveUpdate(node: ast.Update, environment: Environment): ResolvedStatement {
  const search = resolveSearch(node, environment);
  const { scope, block, isJoin } = search;
  const { resolution, session } = scope;
  const all = resolveAssignments(node.assignments, scope, scope);
  const tables = groupByTable(all).map((assignments) => {
    const [target] = assignments;
    return {
      target,
      assignments,
      checks: viewChecks(target.path[0]),
      writer: new RowWriter(target.source.table, session),
    };
  });
  claimTargets(
    tables.map(({ target }) => target),
    search,
  );
  const faults = new Faults(node.ignore, session);
  const [{ target: first, writer: firstWriter }] = tables;
  // A BEFORE trigger may change any column.
  const mayMeetOwnChanges = isJoin || isReadElsewhere(first, resolution) || firstWriter.triggers.before.update !== null;
  const buffersRows = (plan: Plan): boolean =>
    mayMeetOwnChanges || plan.indexesRead(first.source).some((index) => movesRecordsOf(index, all));
  return {
    buffersRows,
    kind: 'update',
    resolution,
    query: block,
    isStrict: !node.ignore,
    expressions: [...valuesOf(all), ...tables.flatMap(({ checks }) => checks)],
    targets: tables.map(({ target }) => target.source),
    build(plan, builder): Runner {
      const rows = builder.build(plan.root);
      const updaters = tables.map(({ target, assignments, checks, writer }) => {
        builder.afterExecution(() => writer.endExecution());
        const viewCheck = ViewCheck.of(target, checks, builder);
        return new Updater(
          { writer, assignments, viewCheck, faults, onDuplicate: 'shared', refusesNull: false },
          builder,
        );
      });
      return buffersRows(plan)
        ? updateAfterSearch(rows, updaters, isJoin, builder)
        : (): Task<Outcome> => updateAsFound(rows, updaters[0], builder);
    },
  };
}
