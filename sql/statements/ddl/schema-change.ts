/** What every DDL statement does around its own work: check privileges, lock names, and commit one atomic change. */

import { noSuchTable } from '../../../core/errors/queries.ts';
import { systemDatabase, unknownDatabase, wrongObject } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import { compareCodePoints } from '../../../core/text/characters.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { collationNamed } from '../../../core/text/collations.ts';
import type { LoggedStatement, SchemaChange } from '../../../engine/dictionary.ts';
import type { Table } from '../../../engine/handler.ts';
import type { MetadataKey, MetadataMode } from '../../../engine/metadata-locks.ts';
import type { TableDefinition } from '../../../engine/schema.ts';
import { needOn } from '../../accounts/privileges.ts';
import { findView } from '../../resolver/view.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { isSystemDatabase } from '../../system/databases.ts';
import { parentNameOf, referencesTo } from './foreign-keys.ts';
import type { QualifiedName } from './names.ts';

export function requireOnTable(session: Session, { database, name }: QualifiedName, ...privileges: string[]): void {
  session.access.require(privileges.map((privilege) => needOn(privilege, database, name)));
}

export function requireOnDatabase(session: Session, database: string, privilege: string): void {
  session.access.require([needOn(privilege, database)]);
}

export const tableKey = (session: Session, { database, name }: QualifiedName): MetadataKey =>
  session.instance.engine.metadataLocks.key('TABLE', database, name);

/** Locks in one order, so that two statements on the same tables do not deadlock. */
export function* lockNames(
  session: Session,
  names: readonly QualifiedName[],
  mode: MetadataMode,
  named = true,
): Task<void> {
  const order = ({ database, name }: QualifiedName): string => `${database}\0${name}`;
  for (const name of names.toSorted((left, right) => compareCodePoints(order(left), order(right)))) {
    if (isSystemDatabase(name.database)) throw systemDatabase(name.database);
    yield* session.control.lockDefinition(tableKey(session, name), mode, named);
    if (session.fiber.tick()) yield session.fiber.pause;
  }
}

/** Locks the tables at the other end of these tables' foreign keys, whose plans and checks depend on them. */
export function* lockRelatives(session: Session, tables: readonly TableDefinition[], mode: MetadataMode): Task<void> {
  const relatives = tables.flatMap((table) => [
    ...table.foreignKeys.map(parentNameOf),
    ...referencesTo(table, session).map(({ child }) => child),
  ]);
  yield* lockNames(session, relatives, mode, false);
}

export function databaseCollation(session: Session, name: string): Collation {
  const database = session.instance.engine.dictionary.database(name);
  if (database === undefined) throw unknownDatabase(name);
  return collationNamed(database.collation);
}

export function nameIsTaken(session: Session, { database, name }: QualifiedName): boolean {
  const { dictionary } = session.instance.engine;
  return dictionary.table(database, name) !== undefined || findView(dictionary, database, name) !== undefined;
}

/** The stored table of this name, which must not be a view. */
export function requireBaseTable(session: Session, name: QualifiedName): Table {
  const table = session.instance.engine.dictionary.table(name.database, name.name);
  if (table !== undefined) return table;
  if (nameIsTaken(session, name)) throw wrongObject(name.database, name.name, 'BASE TABLE');
  throw noSuchTable(name.database, name.name);
}

/** The running statement as the binlog records it, or `sql` in its place. */
export function loggedStatement(session: Session, sql?: string): LoggedStatement {
  const { variables } = session;
  return {
    sql: sql ?? variables.character_set_client.fromBytes(session.statementText ?? ''),
    database: session.database ?? '',
    // Text of our own making escapes with backslashes.
    sqlMode:
      sql === undefined
        ? variables.sql_mode.text
        : variables.sql_mode.text.replace(/NO_BACKSLASH_ESCAPES,|,?NO_BACKSLASH_ESCAPES/, ''),
    timeZone: variables.time_zone.name,
    connectionCollationId: variables.collation_connection.id,
    serverCollationId: variables.collation_server.id,
    utf8mb4CollationId: variables.default_collation_for_utf8mb4.id,
    foreignKeyChecks: variables.foreign_key_checks,
    invoker: session.access.account,
  };
}

/** Everything that `work` does takes effect together, or not at all. */
export function* changeSchema(
  session: Session,
  work: (change: SchemaChange) => Task<void> | void,
  logged: LoggedStatement | null = loggedStatement(session),
): Task<void> {
  const change = session.instance.engine.changeSchema(session.transaction);
  try {
    const task = work(change);
    if (task) yield* task;
    yield* change.commit(logged);
  } catch (error) {
    yield* change.rollback();
    throw error;
  }
}

export const changed = (affectedRows: number, info = ''): Outcome => ({ affectedRows, insertId: 0, info });
