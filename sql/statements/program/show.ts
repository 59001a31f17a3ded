/** SHOW CREATE for stored programs. */
import { noSuchEvent, noSuchRoutine, noSuchTrigger } from '../../../core/errors/programs.ts';
import type { Task } from '../../../core/fiber.ts';
import { DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { blobType, DATETIME } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { eventText, routineText, triggerText } from '../../programs/create-text.ts';
import { findEvent, findRoutine, findTrigger, type ProgramDefinition } from '../../programs/definitions.ts';
import { seesBody, seesRoutine } from '../../programs/rights.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { localTime, PHRASE } from '../../system/views/define.ts';
import { requireOnDatabase, requireOnTable } from '../ddl/schema-change.ts';
import { sendRows } from '../show/rows.ts';

type Field = readonly [heading: string, value: Value, type?: SqlType];

const TEXT = blobType('longtext', DEFAULT_COLLATION);

const creationContext = (program: ProgramDefinition): Field[] => [
  ['character_set_client', program.clientCharset],
  ['collation_connection', program.connectionCollation],
  ['Database Collation', program.databaseCollation],
];

function fieldsOf({ type, name: written }: StatementOf<'show-create-program'>, session: Session): Field[] {
  const { dictionary } = session.instance.engine;
  const database = session.databaseOf(written);
  if (type === 'trigger') {
    const trigger = session.access.canSee(database, null) ? findTrigger(dictionary, database, written.name) : undefined;
    if (trigger === undefined) throw noSuchTrigger();
    requireOnTable(session, { database, name: trigger.table }, 'TRIGGER');
    return [
      ['Trigger', trigger.name],
      ['sql_mode', trigger.sqlMode],
      ['SQL Original Statement', triggerText(trigger), TEXT],
      ...creationContext(trigger),
      ['Created', localTime(trigger.created, session), DATETIME],
    ];
  }
  if (type === 'event') {
    requireOnDatabase(session, database, 'EVENT');
    const event = findEvent(dictionary, database, written.name);
    if (event === undefined) throw noSuchEvent(written.name);
    return [
      ['Event', event.name],
      ['sql_mode', event.sqlMode],
      ['time_zone', event.timeZone],
      ['Create Event', eventText(event), TEXT],
      ...creationContext(event),
    ];
  }
  const routine = findRoutine(dictionary, type, database, written.name);
  if (routine === undefined || !seesRoutine(session, routine)) throw noSuchRoutine(type.toUpperCase(), written.name);
  const heading = type === 'function' ? 'Function' : 'Procedure';
  const text = seesBody(session, routine) ? routineText(routine) : null;
  return [
    [heading, routine.name],
    ['sql_mode', routine.sqlMode],
    [`Create ${heading}`, text, TEXT],
    ...creationContext(routine),
  ];
}

export function showCreateProgram(
  statement: StatementOf<'show-create-program'>,
  session: Session,
  sink: ResultSink,
): Task<null> {
  const fields = fieldsOf(statement, session);
  return sendRows(sink, Object.fromEntries(fields.map(([heading, , type]) => [heading, type ?? PHRASE])), [
    fields.map(([, value]) => value),
  ]);
}
