/** What creating any stored program has in common. */

import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { creatorNotTrusted, wrongRoutineName } from '../../../core/errors/programs.ts';
import type { Task } from '../../../core/fiber.ts';
import { MICROSECONDS_PER_SECOND } from '../../../core/temporal/calendar.ts';
import { EXCLUSIVE, type MetadataNamespace } from '../../../engine/metadata-locks.ts';
import type { ProgramBody } from '../../parser/ast/program.ts';
import type { TableName } from '../../parser/ast/query.ts';
import type { ProgramDefinition } from '../../programs/definitions.ts';
import type { ProgramKind } from '../../programs/restrictions.ts';
import type { AccountName } from '../../session/access.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { definerOf } from '../ddl/definer.ts';
import { checkName, type QualifiedName } from '../ddl/names.ts';
import { databaseCollation } from '../ddl/schema-change.ts';

export function programName(written: TableName, session: Session): QualifiedName {
  checkName(written.name, wrongRoutineName);
  return { database: session.databaseOf(written), name: written.name };
}

export function lockProgram(session: Session, kind: ProgramKind, { database, name }: QualifiedName): Task<void> {
  const key = session.instance.engine.metadataLocks.key(
    kind.toUpperCase() as MetadataNamespace,
    database,
    name.toLowerCase(),
  );
  return session.control.lockDefinition(key, EXCLUSIVE);
}

export const statementSeconds = (session: Session): number =>
  Math.floor(session.statementTime / MICROSECONDS_PER_SECOND);

export function newProgram(
  name: QualifiedName,
  body: Pick<ProgramBody, 'text'>,
  definer: AccountName | null,
  session: Session,
): ProgramDefinition {
  const { variables } = session;
  return {
    ...name,
    body: body.text,
    definer: definerOf(definer, session),
    sqlMode: variables.sql_mode.text,
    clientCharset: variables.character_set_client.name,
    connectionCollation: variables.collation_connection.name,
    databaseCollation: databaseCollation(session, name.database).name,
    created: statementSeconds(session),
  };
}

/** Whether functions and triggers are restricted, since a replica would run them with its own, unlimited rights. */
export const distrustsCreators = ({ instance: { globals } }: Session): boolean =>
  globals.log_bin && !globals.log_bin_trust_function_creators;

export function requireTrustedCreator(session: Session): void {
  if (distrustsCreators(session) && !session.access.hasGlobal('SUPER', 'SET_USER_ID')) throw creatorNotTrusted();
}

/** IF EXISTS and IF NOT EXISTS. */
export function excuse(error: MysqlError, isExcused: boolean, session: Session): Outcome {
  if (!isExcused) throw error;
  session.note(error);
  return NOTHING_CHANGED;
}
