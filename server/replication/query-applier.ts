/** Runs the statements in the source's binlog, in the session state that each had there. */
import { replicaFatal } from '../../core/errors/replication.ts';
import type { Task } from '../../core/fiber.ts';
import { TimeZone } from '../../core/temporal/time-zone.ts';
import type { Collation } from '../../core/text/collation.ts';
import { collationById } from '../../core/text/collations.ts';
import type { ByteString } from '../../core/value.ts';
import type { QueryEvent } from '../../engine/binary-log.ts';
import { AccountAccess } from '../../sql/accounts/account-access.ts';
import type { SqlConnection } from '../../sql/connection.ts';
import { DISCARD_ROWS } from '../../sql/session/result.ts';
import type { Session } from '../../sql/session/session.ts';
import { selectDatabase } from '../../sql/statements/set/use.ts';

export function* run(sql: SqlConnection, text: ByteString): Task<void> {
  yield* sql.query(text, 0, false, DISCARD_ROWS);
}

function knownCollation(id: number): Collation {
  const collation = collationById(id);
  if (collation === undefined) throw replicaFatal(`the statement ran under collation ${id}, which this server lacks`);
  return collation;
}

function knownTimeZone(name: string): TimeZone {
  const zone = TimeZone.parse(name);
  if (zone === null) throw replicaFatal(`the statement ran in the unknown time zone '${name}'`);
  return zone;
}

function adoptState(session: Session, query: QueryEvent, timestamp: number): void {
  const { variables, instance } = session;
  const { sqlMode, collations, timeZone, autoIncrement } = query;
  const database = instance.engine.dictionary.database(query.database);
  if (database === undefined) session.useDatabase(null);
  else selectDatabase(session, database.name);
  variables.timestamp = timestamp + query.microseconds / 1e6;
  variables.foreign_key_checks = query.foreignKeyChecks;
  variables.auto_increment_increment = autoIncrement?.increment ?? 1;
  variables.auto_increment_offset = autoIncrement?.offset ?? 1;
  variables.default_collation_for_utf8mb4 = knownCollation(query.utf8mb4Collation);
  if (sqlMode !== null) variables.sql_mode = sqlMode;
  if (timeZone !== null) variables.time_zone = knownTimeZone(timeZone);
  if (collations !== null) {
    variables.character_set_client = knownCollation(collations.client).charset;
    variables.collation_connection = knownCollation(collations.connection);
    variables.character_set_connection = variables.collation_connection.charset;
    variables.collation_server = knownCollation(collations.server);
    variables.character_set_server = variables.collation_server.charset;
  }
  session.forgetPlans();
}

export function* applyQuery(sql: SqlConnection, query: QueryEvent, timestamp: number): Task<void> {
  const { session } = sql;
  if (query.text === 'BEGIN' || query.text === 'COMMIT') return yield* run(sql, query.text);
  if (query.errno !== 0)
    throw replicaFatal(`the statement failed part of the way on the source, with error ${query.errno}`);
  adoptState(session, query, timestamp);
  const { access } = session;
  // The invoker is who CURRENT_USER was, and so the definer of what the statement creates.
  if (query.invoker !== null) session.access = new AccountAccess(session.instance, null, query.invoker);
  try {
    yield* run(sql, query.text);
  } finally {
    session.access = access;
    session.variables.insert_id = 0;
  }
}
