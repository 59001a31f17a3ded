/** The catalog of stored procedures, functions, triggers and events. */
import { compareCodePoints } from '../../../core/text/characters.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { typeName, typeText } from '../../../core/types/type-text.ts';
import { DATETIME, type StoredType, typeFromJson } from '../../../core/types/types.ts';
import { accountText } from '../../accounts/account.ts';
import { needOn } from '../../accounts/privileges.ts';
import { eventTime, intervalAmount } from '../../programs/create-text.ts';
import {
  type EventDefinition,
  eventsIn,
  type ProgramDefinition,
  type RoutineDefinition,
  routinesIn,
  type TriggerDefinition,
  triggersIn,
} from '../../programs/definitions.ts';
import { EventBoard, eventKey } from '../../programs/event-board.ts';
import { seesBody, seesRoutine } from '../../programs/rights.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { typeColumns } from './columns.ts';
import {
  CATALOG,
  column,
  defineView,
  fixed,
  LONG_TEXT,
  localTime,
  NAME,
  optional,
  PHRASE,
  POSITION,
  type ViewColumn,
  type Wanted,
  WORD,
  yesOrNo,
} from './define.ts';
import { databasesIn } from './relations.ts';

const SCHEMA = column(NAME, ({ database }: ProgramDefinition) => database);
const OWN_NAME = column(WORD, ({ name }: ProgramDefinition) => name);
const DEFINER = column(PHRASE, ({ definer }: ProgramDefinition) => accountText(definer));
const SQL_MODE = column(PHRASE, ({ sqlMode }: ProgramDefinition) => sqlMode);
const CREATED = column(DATETIME, ({ created }: ProgramDefinition, session) => localTime(created, session));
const LAST_ALTERED = column(DATETIME, ({ altered }: { altered: number }, session) => localTime(altered, session));
const CREATION_CONTEXT = {
  CHARACTER_SET_CLIENT: column(WORD, (program: ProgramDefinition) => program.clientCharset),
  COLLATION_CONNECTION: column(WORD, (program: ProgramDefinition) => program.connectionCollation),
  DATABASE_COLLATION: column(WORD, (program: ProgramDefinition) => program.databaseCollation),
};

function declaredType<Subject>(read: (subject: Subject) => StoredType | null): Record<string, ViewColumn<Subject>> {
  const typeOf = (subject: Subject): SqlType | null => {
    const stored = read(subject);
    return stored && typeFromJson(stored);
  };
  const text = (subject: Subject): string | null => {
    const type = typeOf(subject);
    return type && typeText(type);
  };
  return { ...typeColumns(typeOf), DTD_IDENTIFIER: optional(LONG_TEXT, text) };
}

const routines =
  (schemaColumn: string) =>
  (session: Session, wanted: Wanted): RoutineDefinition[] =>
    databasesIn(session, wanted, schemaColumn)
      .flatMap(({ name }) => routinesIn(session.instance.engine.dictionary, name))
      .filter((routine) => seesRoutine(session, routine));

const ROUTINES = defineView(INFORMATION_SCHEMA, 'ROUTINES', routines('ROUTINE_SCHEMA'), {
  SPECIFIC_NAME: OWN_NAME,
  ROUTINE_CATALOG: CATALOG,
  ROUTINE_SCHEMA: SCHEMA,
  ROUTINE_NAME: OWN_NAME,
  ROUTINE_TYPE: column(WORD, ({ type }) => type.toUpperCase()),
  ...declaredType(({ returns }: RoutineDefinition) => returns),
  DATA_TYPE: column(LONG_TEXT, ({ returns }) => (returns === null ? '' : typeName(typeFromJson(returns)))),
  ROUTINE_BODY: fixed(WORD, 'SQL'),
  ROUTINE_DEFINITION: optional(LONG_TEXT, (routine, session) => (seesBody(session, routine) ? routine.body : null)),
  EXTERNAL_NAME: fixed(WORD, null),
  EXTERNAL_LANGUAGE: fixed(WORD, 'SQL'),
  PARAMETER_STYLE: fixed(WORD, 'SQL'),
  IS_DETERMINISTIC: column(WORD, ({ deterministic }) => yesOrNo(deterministic)),
  SQL_DATA_ACCESS: column(WORD, ({ dataAccess }) => dataAccess),
  SQL_PATH: fixed(WORD, null),
  SECURITY_TYPE: column(WORD, ({ security }) => security.toUpperCase()),
  CREATED,
  LAST_ALTERED,
  SQL_MODE,
  ROUTINE_COMMENT: column(PHRASE, ({ comment }) => comment),
  DEFINER,
  ...CREATION_CONTEXT,
});

interface ListedParameter {
  readonly routine: RoutineDefinition;
  /** A function's result comes first, as number 0, with no mode or name. */
  readonly position: number;
  readonly type: StoredType;
  readonly mode?: string;
  readonly name?: string;
}

const parameters = (session: Session, wanted: Wanted): ListedParameter[] =>
  routines('SPECIFIC_SCHEMA')(session, wanted).flatMap((routine) => [
    ...(routine.returns === null ? [] : [{ routine, position: 0, type: routine.returns }]),
    ...routine.parameters.map((parameter, at) => ({ routine, position: at + 1, ...parameter })),
  ]);

const PARAMETERS = defineView(INFORMATION_SCHEMA, 'PARAMETERS', parameters, {
  SPECIFIC_CATALOG: CATALOG,
  SPECIFIC_SCHEMA: column(NAME, ({ routine }) => routine.database),
  SPECIFIC_NAME: column(WORD, ({ routine }) => routine.name),
  ORDINAL_POSITION: column(POSITION, ({ position }) => position),
  PARAMETER_MODE: optional(WORD, ({ mode }) => mode?.toUpperCase()),
  PARAMETER_NAME: optional(WORD, ({ name }) => name),
  ...declaredType(({ type }: ListedParameter) => type),
  ROUTINE_TYPE: column(WORD, ({ routine }) => routine.type.toUpperCase()),
});

const EVENT_ORDER = ['insert', 'update', 'delete'];

function triggers(session: Session, wanted: Wanted): TriggerDefinition[] {
  const chainOf = ({ table, event, timing }: TriggerDefinition): string =>
    `${table}\0${EVENT_ORDER.indexOf(event)}${Number(timing === 'after')}`;
  const schemaColumn = wanted.has('TRIGGER_SCHEMA') ? 'TRIGGER_SCHEMA' : 'EVENT_OBJECT_SCHEMA';
  return databasesIn(session, wanted, schemaColumn).flatMap(({ name }) => {
    const all = triggersIn(session.instance.engine.dictionary, name)
      .filter(({ table }) => session.access.allows(needOn('TRIGGER', name, table)))
      .sort((left, right) => compareCodePoints(chainOf(left), chainOf(right)));
    return all.map((trigger, at) => ({
      ...trigger,
      order: at - all.findIndex((other) => chainOf(other) === chainOf(trigger)),
    }));
  });
}

const TRIGGERS = defineView(INFORMATION_SCHEMA, 'TRIGGERS', triggers, {
  TRIGGER_CATALOG: CATALOG,
  TRIGGER_SCHEMA: SCHEMA,
  TRIGGER_NAME: OWN_NAME,
  EVENT_MANIPULATION: column(WORD, ({ event }) => event.toUpperCase()),
  EVENT_OBJECT_CATALOG: CATALOG,
  EVENT_OBJECT_SCHEMA: SCHEMA,
  EVENT_OBJECT_TABLE: column(NAME, ({ table }) => table),
  ACTION_ORDER: column(POSITION, ({ order }) => order + 1),
  ACTION_CONDITION: fixed(LONG_TEXT, null),
  ACTION_STATEMENT: column(LONG_TEXT, ({ body }) => body),
  ACTION_ORIENTATION: fixed(WORD, 'ROW'),
  ACTION_TIMING: column(WORD, ({ timing }) => timing.toUpperCase()),
  ACTION_REFERENCE_OLD_TABLE: fixed(WORD, null),
  ACTION_REFERENCE_NEW_TABLE: fixed(WORD, null),
  ACTION_REFERENCE_OLD_ROW: fixed(WORD, 'OLD'),
  ACTION_REFERENCE_NEW_ROW: fixed(WORD, 'NEW'),
  CREATED,
  SQL_MODE,
  DEFINER,
  ...CREATION_CONTEXT,
});

const events = (session: Session, wanted: Wanted): EventDefinition[] =>
  databasesIn(session, wanted, 'EVENT_SCHEMA')
    .filter(({ name }) => session.access.allows(needOn('EVENT', name)))
    .flatMap(({ name }) => eventsIn(session.instance.engine.dictionary, name));

/** An event's times are shown in its own time zone. */
const timeOfEvent = (
  read: (event: EventDefinition, session: Session) => number | null | undefined,
): ViewColumn<EventDefinition> =>
  optional(DATETIME, (event: EventDefinition, session) => {
    const seconds = read(event, session);
    return typeof seconds === 'number' ? eventTime(event, seconds) : null;
  });

const STATUS_NAMES = { enabled: 'ENABLED', disabled: 'DISABLED', 'disabled-on-replica': 'SLAVESIDE_DISABLED' };

const EVENTS = defineView(INFORMATION_SCHEMA, 'EVENTS', events, {
  EVENT_CATALOG: CATALOG,
  EVENT_SCHEMA: SCHEMA,
  EVENT_NAME: OWN_NAME,
  DEFINER,
  TIME_ZONE: column(WORD, ({ timeZone }) => timeZone),
  EVENT_BODY: fixed(WORD, 'SQL'),
  EVENT_DEFINITION: column(LONG_TEXT, ({ body }) => body),
  EVENT_TYPE: column(WORD, ({ schedule }) => (schedule.kind === 'at' ? 'ONE TIME' : 'RECURRING')),
  EXECUTE_AT: timeOfEvent(({ schedule }) => (schedule.kind === 'at' ? schedule.time : null)),
  INTERVAL_VALUE: optional(PHRASE, ({ schedule }) =>
    schedule.kind === 'every' ? intervalAmount(schedule.amount) : null,
  ),
  INTERVAL_FIELD: optional(PHRASE, ({ schedule }) => (schedule.kind === 'every' ? schedule.unit.toUpperCase() : null)),
  SQL_MODE,
  STARTS: timeOfEvent(({ schedule }) => (schedule.kind === 'every' ? schedule.starts : null)),
  ENDS: timeOfEvent(({ schedule }) => (schedule.kind === 'every' ? schedule.ends : null)),
  STATUS: column(WORD, ({ status }) => STATUS_NAMES[status]),
  ON_COMPLETION: column(WORD, ({ preserve }) => (preserve ? 'PRESERVE' : 'NOT PRESERVE')),
  CREATED,
  LAST_ALTERED,
  LAST_EXECUTED: timeOfEvent((event, { instance }) =>
    instance.components.get(EventBoard).lastRuns.get(eventKey(event)),
  ),
  EVENT_COMMENT: column(PHRASE, ({ comment }) => comment),
  ORIGINATOR: column(POSITION, ({ originator }) => originator),
  ...CREATION_CONTEXT,
});

export const PROGRAM_VIEWS = [ROUTINES, PARAMETERS, TRIGGERS, EVENTS];
