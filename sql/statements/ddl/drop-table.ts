/** DROP TABLE and TRUNCATE. */

import { dropReferencedTable, truncateReferencedTable } from '../../../core/errors/constraints.ts';
import { duplicateAlias, noSuchTable } from '../../../core/errors/queries.ts';
import { noTableToDrop } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import type { SchemaChange } from '../../../engine/dictionary.ts';
import { EXCLUSIVE } from '../../../engine/metadata-locks.ts';
import type { TableDefinition } from '../../../engine/schema.ts';
import type { DropTable } from '../../parser/ast/ddl.ts';
import type { TableName } from '../../parser/ast/query.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { dropTriggers } from '../../programs/table-triggers.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { quoteTable } from '../../system/definitions/create-text.ts';
import { enforcedReferenceTo, referencesTo } from './foreign-keys.ts';
import type { QualifiedName } from './names.ts';
import { qualify, sameTable } from './names.ts';
import { changeSchema, lockNames, lockRelatives, loggedStatement, requireOnTable, tableKey } from './schema-change.ts';

/** Under foreign_key_checks a parent goes only together with its children. */
export function checkNoneReferenced(tables: readonly TableDefinition[], session: Session): void {
  if (!session.variables.foreign_key_checks) return;
  for (const table of tables) {
    const kept = referencesTo(table, session).find(({ child }) => !tables.some((other) => sameTable(other, child)));
    if (kept !== undefined) throw dropReferencedTable(table.name, kept.key.name, kept.child.name);
  }
}

export function qualifyDistinct(written: readonly TableName[], session: Session): QualifiedName[] {
  const names = written.map((name) => qualify(name, session));
  const seen = new Set<string>();
  for (const name of names) {
    const key = quoteTable(name);
    if (seen.has(key)) throw duplicateAlias(name.name);
    seen.add(key);
  }
  return names;
}

export function reportMissing(missing: readonly QualifiedName[], ifExists: boolean, session: Session): void {
  const names = missing.map(({ database, name }) => `${database}.${name}`);
  if (names.length > 0 && !ifExists) throw noTableToDrop(names.join(','));
  for (const name of names) session.note(noTableToDrop(name));
}

export function* dropTable(statement: DropTable, session: Session): Task<Outcome> {
  const { dictionary } = session.instance.engine;
  const names = qualifyDistinct(statement.tables, session);
  const temporary = names.flatMap(({ database, name }) => session.temporaryTables.find(database, name) ?? []);
  const others = names.filter(({ database, name }) => session.temporaryTables.find(database, name) === undefined);
  if (statement.temporary) reportMissing(others, statement.ifExists, session);
  else if (others.length > 0) {
    for (const name of others) requireOnTable(session, name, 'DROP');
    yield* lockNames(session, others, EXCLUSIVE);
    const missing = others.filter(({ database, name }) => dictionary.table(database, name) === undefined);
    reportMissing(missing, statement.ifExists, session);
    const tables = others.flatMap(({ database, name }) => dictionary.table(database, name) ?? []);
    const definitions = tables.map((table) => table.definition);
    yield* lockRelatives(session, definitions, EXCLUSIVE);
    checkNoneReferenced(definitions, session);
    if (definitions.length > 0) {
      const sql = `DROP TABLE IF EXISTS ${definitions.map(quoteTable).join(', ')}`;
      const work = (change: SchemaChange): void => {
        for (const table of tables) {
          change.dropTable(table);
          dropTriggers(change, table.definition, dictionary);
        }
      };
      yield* changeSchema(session, work, loggedStatement(session, sql));
    }
    for (const table of definitions) session.control.tableRenamed(tableKey(session, table), null);
  }
  for (const table of temporary) session.temporaryTables.drop(table);
  return NOTHING_CHANGED;
}

export function* truncateTable(statement: StatementOf<'truncate-table'>, session: Session): Task<Outcome> {
  const { engine } = session.instance;
  const name = qualify(statement.table, session);
  const temporary = session.temporaryTables.find(name.database, name.name);
  if (temporary !== undefined) {
    session.temporaryTables.drop(temporary);
    session.temporaryTables.add(engine.createTemporaryTable(temporary.definition));
    return NOTHING_CHANGED;
  }
  requireOnTable(session, name, 'DROP');
  const system = session.instance.systemTables.find(name.database, name.name);
  if (system?.truncate) {
    system.truncate(session);
    return NOTHING_CHANGED;
  }
  yield* lockNames(session, [name], EXCLUSIVE);
  const table = engine.dictionary.table(name.database, name.name);
  if (table === undefined) throw noSuchTable(name.database, name.name);
  const reference = enforcedReferenceTo(name, session);
  if (reference !== null) throw truncateReferencedTable(reference);
  yield* changeSchema(session, function* (change) {
    change.dropTable(table);
    yield* change.createTable(table.definition);
  });
  return NOTHING_CHANGED;
}
