/** LOCK TABLES, FLUSH TABLES and UNLOCK TABLES. */
import { duplicateAlias } from '../../../core/errors/queries.ts';
import { lockedOrInTransaction } from '../../../core/errors/transactions.ts';
import { settled, type Task } from '../../../core/fiber.ts';
import {
  type MetadataMode,
  SHARED_NO_READ_WRITE,
  SHARED_NO_WRITE,
  SHARED_READ_ONLY,
} from '../../../engine/metadata-locks.ts';
import type { TableName } from '../../parser/ast/query.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { parseStatementText } from '../../parser/parser.ts';
import { quoteName } from '../../parser/print/quote.ts';
import type { LockedTable } from '../../session/explicit-locks.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { TableUse } from '../../session/transaction-control.ts';
import { EditableStatistics } from '../../system/editable/statistics.ts';
import { resolveStatement } from '../resolve.ts';

interface Request {
  readonly table: TableName;
  readonly alias: string | null;
  readonly mode: MetadataMode;
}

export function* lockTables({ tables }: StatementOf<'lock-tables'>, session: Session): Task<Outcome> {
  const { control, variables, transaction } = session;
  yield* control.commit();
  control.explicitLocks.unlockTables();
  const modeOf = (mode: 'read' | 'write'): MetadataMode => (mode === 'write' ? SHARED_NO_READ_WRITE : SHARED_READ_ONLY);
  if (tables.some(({ mode }) => mode === 'write')) control.requireWritable(variables.transaction_read_only);
  try {
    yield* lockAll(
      tables.map((request) => ({ ...request, mode: modeOf(request.mode) })),
      session,
    );
    if (variables.autocommit || !variables.innodb_table_locks) return NOTHING_CHANGED;
    control.enter(false);
    for (const { key, mode } of control.explicitLocks.tables ?? []) {
      const table = session.instance.engine.dictionary.table(key.database, key.name);
      if (table !== undefined)
        yield* transaction.lockWholeTable(table, mode === SHARED_READ_ONLY ? 'shared' : 'exclusive');
    }
    return NOTHING_CHANGED;
  } catch (error) {
    control.explicitLocks.unlockTables();
    throw error;
  }
}

export function* unlockTables(_: StatementOf<'unlock-tables'>, { control }: Session): Task<Outcome> {
  if (control.explicitLocks.tables !== null) {
    yield* control.commit();
    control.explicitLocks.unlockTables();
  }
  control.explicitLocks.releaseGlobalReadLock();
  return NOTHING_CHANGED;
}

/** No table has a cache to close here, so without a lock clause it only makes edited statistics take effect. */
export function* flushTables({ tables, lock }: StatementOf<'flush-tables'>, session: Session): Task<Outcome> {
  const { explicitLocks } = session.control;
  const { engine, components } = session.instance;
  session.access.requireGlobal('RELOAD', 'FLUSH_TABLES');
  const names = tables.map((table) => [session.databaseOf(table), table.name] as const);
  const statistics = components.find(EditableStatistics);
  if (names.length === 0) statistics?.apply([]);
  for (const name of names) statistics?.apply(name);
  if (lock === null) return NOTHING_CHANGED;
  if (explicitLocks.tables !== null) throw lockedOrInTransaction();
  if (tables.length === 0) {
    yield* explicitLocks.takeGlobalReadLock();
    return NOTHING_CHANGED;
  }
  try {
    yield* lockAll(
      tables.map((table) => ({ table, alias: null, mode: SHARED_NO_WRITE })),
      session,
    );
    if (lock === 'export') {
      explicitLocks.onUnlock = engine.pausePurge();
      for (const name of tables) {
        const table = engine.dictionary.table(session.databaseOf(name), name.name);
        if (table !== undefined) yield* engine.storage.prepareExport(session, table);
      }
      yield* settled(
        engine.checkpoint(() => {}),
        'Flushing tables',
      );
    }
    return NOTHING_CHANGED;
  } catch (error) {
    explicitLocks.unlockTables();
    throw error;
  }
}

/** The names first, and then, once their definitions stand still, what the views among them read. */
function* lockAll(requests: readonly Request[], session: Session): Task<void> {
  const { explicitLocks } = session.control;
  const seen = new Set<string>();
  const named: LockedTable[] = [];
  for (const { table, alias, mode } of requests) {
    const database = session.databaseOf(table);
    const name = alias ?? table.name;
    if (seen.has(quoteName(database, name))) throw duplicateAlias(name);
    seen.add(quoteName(database, name));
    if (session.temporaryTables.find(database, table.name) !== undefined) continue;
    session.access.require([
      { privilege: 'LOCK TABLES', database, table: null, columns: null, definer: null },
      { privilege: 'SELECT', database, table: table.name, columns: null, definer: null },
    ]);
    named.push({ key: session.instance.engine.metadataLocks.key('TABLE', database, table.name), alias: name, mode });
  }
  yield* explicitLocks.lockTables(named);
  const beneath = named.flatMap(({ key, mode }) =>
    tablesBeneath(key.database, key.name, session).map((use) => ({ key: use.key, alias: null, mode })),
  );
  yield* explicitLocks.lockTables(beneath);
}

/** Fails if there is no such table or view. */
function tablesBeneath(database: string, name: string, session: Session): TableUse[] {
  if (session.instance.engine.dictionary.table(database, name) !== undefined) return [];
  const query = parseStatementText(`SELECT 1 FROM ${quoteName(database, name)}`) as StatementOf<'query'>;
  return resolveStatement(query, session).resolution.tableUses.filter((use) => !use.named);
}
