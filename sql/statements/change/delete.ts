import { duplicateAlias, unknownTableIn } from '../../../core/errors/queries.ts';
import { END, type Task, WAIT } from '../../../core/fiber.ts';
import type { Row } from '../../../core/value.ts';
import type { ResolvedStatement, Runner } from '../../executor/executable.ts';
import type { Builder, RowIterator } from '../../executor/iterator.ts';
import type * as ast from '../../parser/ast/dml.ts';
import { isNamed } from '../../resolver/names.ts';
import type { TableSource } from '../../resolver/query.ts';
import type { Environment, Scope, ScopeTable } from '../../resolver/scope.ts';
import { isReadElsewhere, targetOfTable } from '../../resolver/targets.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import { readSlots } from './assignments.ts';
import { Faults, SKIPPED } from './ignore.ts';
import { blankRow } from './key-lookup.ts';
import { ROW_WRITE_COST, RowWriter } from './row-writer.ts';
import { claimTargets, PendingRows, resolveSearch } from './search.ts';

interface Victim {
  readonly source: TableSource;
  readonly writer: RowWriter;
}

function* deleteAsFound(
  rows: RowIterator,
  { source, writer }: Victim,
  row: Row,
  faults: Faults,
  builder: Builder,
): Task<Outcome> {
  let affectedRows = 0;
  rows.open();
  for (let step = rows.next(); step !== END; step = rows.next()) {
    if (step === WAIT) {
      yield builder.fiber.takeParked();
      continue;
    }
    readSlots(source, builder.row, row);
    if ((yield* faults.guard(writer, writer.deleteWithTriggers(row))) !== SKIPPED) affectedRows++;
    builder.fiber.spend(ROW_WRITE_COST);
  }
  return { ...NOTHING_CHANGED, affectedRows };
}

function deleteAfterSearch(
  rows: RowIterator,
  victims: readonly Victim[],
  isJoin: boolean,
  faults: Faults,
  builder: Builder,
): Runner {
  const tables = victims.map(({ source, writer }) => ({
    writer,
    pending: new PendingRows(source, writer, isJoin, builder),
  }));
  return function* (): Task<Outcome> {
    rows.open();
    for (let step = rows.next(); step !== END; step = rows.next()) {
      if (step === WAIT) yield builder.fiber.takeParked();
      else for (const { pending } of tables) if (pending.isPresent) pending.add([]);
    }
    let affectedRows = 0;
    for (const { writer, pending } of tables) {
      pending.finish();
      for (let next = yield* pending.next(); next !== null; next = yield* pending.next()) {
        if ((yield* faults.guard(writer, writer.deleteWithTriggers(next.row))) !== SKIPPED) affectedRows++;
        builder.fiber.spend(ROW_WRITE_COST);
      }
    }
    return { ...NOTHING_CHANGED, affectedRows };
  };
}

function namedTables(node: ast.Delete, { names }: Scope): readonly ScopeTable[] {
  const tables = new Set<ScopeTable>();
  for (const { database, name } of node.targets ?? []) {
    const table = names.tables.find((candidate) => isNamed(candidate, database, name));
    if (table === undefined) throw unknownTableIn(name, 'MULTI DELETE');
    if (tables.has(table)) throw duplicateAlias(name);
    tables.add(table);
  }
  return node.targets === null ? names.tables : [...tables];
}

export function resolveDelete(node: ast.Delete, environment: Environment): ResolvedStatement {
  const search = resolveSearch(node, environment);
  const { scope, block, isJoin } = search;
  const { resolution, session } = scope;
  const targets = namedTables(node, scope).map((table) => targetOfTable(table, 'DELETE'));
  for (const table of targets.flatMap(({ path }) => path)) table.usePrivilege('DELETE', null);
  claimTargets(targets, search);
  const victims = targets.map(({ source }) => ({ source, writer: new RowWriter(source.table, session) }));
  const faults = new Faults(node.ignore, session);
  // A cascade may delete rows that a sort has already read.
  const meetsOwnChanges = isJoin || isReadElsewhere(targets[0], resolution) || victims[0].writer.hasChildren;
  return {
    kind: 'delete',
    resolution,
    query: block,
    expressions: [],
    isStrict: !node.ignore,
    targets: targets.map(({ source }) => source),
    build(plan, builder): Runner {
      const rows = builder.build(plan.root);
      for (const { writer } of victims) builder.afterExecution(() => writer.endExecution());
      if (meetsOwnChanges) return deleteAfterSearch(rows, victims, isJoin, faults, builder);
      const row = blankRow(targets[0].source.table);
      return () => deleteAsFound(rows, victims[0], row, faults, builder);
    },
  };
}
