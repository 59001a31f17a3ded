/** The current database. */

import { wrongDatabaseName } from '../../../core/errors/schema.ts';
import { noDatabaseSelected } from '../../../core/errors/statements.ts';
import { collationNamed } from '../../../core/text/collations.ts';
import type { Session } from '../../session/session.ts';
import { findDatabase, requireDatabase } from '../../system/databases.ts';
import { checkName } from '../ddl/names.ts';

/** Makes it current, with no check. */
export function enterDatabase(session: Session, name: string | null): void {
  const { variables, instance } = session;
  const database = name === null ? undefined : findDatabase(instance.engine.dictionary, name);
  session.useDatabase(name);
  variables.collation_database =
    database === undefined ? variables.collation_server : collationNamed(database.collation);
  variables.character_set_database = variables.collation_database.charset;
}

/** USE, COM_INIT_DB, and the database that a client logs in to. */
export function selectDatabase(session: Session, name: string): void {
  if (name === '') throw noDatabaseSelected();
  checkName(name, wrongDatabaseName);
  enterDatabase(session, requireDatabase(session, name).name);
}
