/** CREATE, ALTER and DROP DATABASE. */

import { databaseExists, noDatabaseToDrop, systemDatabase, wrongDatabaseName } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import { EXCLUSIVE } from '../../../engine/metadata-locks.ts';
import type { DatabaseDefinition } from '../../../engine/schema.ts';
import type { AlterDatabase, CreateDatabase } from '../../parser/ast/ddl.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { VIEW } from '../../resolver/view.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { isSystemDatabase } from '../../system/databases.ts';
import { enterDatabase } from '../set/use.ts';
import { chooseCollation } from './column-type.ts';
import { checkNoneReferenced } from './drop-table.ts';
import { checkName } from './names.ts';
import {
  changed,
  changeSchema,
  databaseCollation,
  lockNames,
  lockRelatives,
  requireOnDatabase,
} from './schema-change.ts';

function* lockDatabase(session: Session, name: string, privilege: string): Task<DatabaseDefinition | undefined> {
  checkName(name, wrongDatabaseName);
  requireOnDatabase(session, name, privilege);
  if (isSystemDatabase(name)) throw systemDatabase(name);
  const { metadataLocks, dictionary } = session.instance.engine;
  yield* session.control.lockDefinition(metadataLocks.key('SCHEMA', name, ''), EXCLUSIVE);
  return dictionary.database(name);
}

export function* createDatabase(
  { name, ifNotExists, charset, collation }: CreateDatabase,
  session: Session,
): Task<Outcome> {
  const definition = {
    name,
    collation: chooseCollation(charset, collation, session.variables.collation_server, session).name,
  };
  if ((ifNotExists && isSystemDatabase(name)) || (yield* lockDatabase(session, name, 'CREATE')) !== undefined) {
    if (!ifNotExists) throw databaseExists(name);
    session.note(databaseExists(name));
  } else {
    yield* changeSchema(session, (change) => change.putDatabase(definition));
  }
  return changed(1);
}

export function* alterDatabase(statement: AlterDatabase, session: Session): Task<Outcome> {
  const name = session.databaseOf({ database: statement.name });
  yield* lockDatabase(session, name, 'ALTER');
  const collation = chooseCollation(
    statement.charset,
    statement.collation,
    databaseCollation(session, name),
    session,
  ).name;
  yield* changeSchema(session, (change) => change.putDatabase({ name, collation }));
  if (session.database === name) enterDatabase(session, name);
  return changed(1);
}

export function* dropDatabase({ name, ifExists }: StatementOf<'drop-database'>, session: Session): Task<Outcome> {
  if ((yield* lockDatabase(session, name, 'DROP')) === undefined) {
    if (!ifExists) throw noDatabaseToDrop(name);
    session.note(noDatabaseToDrop(name));
    return NOTHING_CHANGED;
  }
  const { dictionary } = session.instance.engine;
  const tables = dictionary.tables(name).map((table) => table.definition);
  const contents = [...tables, ...dictionary.objects(VIEW, name)];
  yield* lockNames(session, contents, EXCLUSIVE);
  yield* lockRelatives(session, tables, EXCLUSIVE);
  checkNoneReferenced(tables, session);
  yield* changeSchema(session, (change) => change.dropDatabase(name));
  if (session.database === name) enterDatabase(session, null);
  return changed(contents.length);
}
