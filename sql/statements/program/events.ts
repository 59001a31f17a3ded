/** CREATE, ALTER and DROP EVENT. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import * as errors from '../../../core/errors/programs.ts';
import { wrongTemporalLiteral } from '../../../core/errors/queries.ts';
import type { Task } from '../../../core/fiber.ts';
import { MICROSECONDS_PER_SECOND } from '../../../core/temporal/calendar.ts';
import { dateTimeConverter, textConverter } from '../../../core/types/convert.ts';
import { ExpressionCompiler } from '../../executor/expressions/compiler.ts';
import { constant } from '../../functions/constants.ts';
import { intervalReader } from '../../functions/temporal/interval.ts';
import type { Expression } from '../../parser/ast/expression.ts';
import type { AlterEvent, CreateEvent, EventSchedule } from '../../parser/ast/program.ts';
import { EVENT, type EventDefinition, findEvent, type Schedule } from '../../programs/definitions.ts';
import { EventBoard } from '../../programs/event-board.ts';
import { nextRun } from '../../programs/event-schedule.ts';
import { Program } from '../../programs/program.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { definerOf } from '../ddl/definer.ts';
import type { QualifiedName } from '../ddl/names.ts';
import { changeSchema, databaseCollation, requireOnDatabase } from '../ddl/schema-change.ts';
import { evaluate } from '../query/run.ts';
import { excuse, lockProgram, newProgram, programName, statementSeconds } from './create.ts';

function* instantOf(node: Expression, clause: string, session: Session): Task<number> {
  const { type, value } = yield* evaluate(node, session);
  const local = value === null ? null : dateTimeConverter(type, session)(value);
  if (local === null || local.hasZeroPart()) throw wrongTemporalLiteral(clause, String(value));
  return Math.floor(session.timeZone.epochSecondsOf(local));
}

function* scheduleOf(written: EventSchedule, session: Session): Task<Schedule> {
  if (written.kind === 'at') return { kind: 'at', time: yield* instantOf(written.time, 'AT', session) };
  const { unit } = written;
  if (unit.includes('microsecond')) throw notSupported('MICROSECOND');
  const { type, value } = yield* evaluate(written.amount, session);
  const interval = intervalReader(constant(value, type), unit, 1, new ExpressionCompiler(session, []))();
  if (
    value === null ||
    interval === null ||
    !(interval.months > 0 || interval.days > 0 || interval.microseconds >= MICROSECONDS_PER_SECOND)
  )
    throw errors.badEventInterval();
  const starts =
    written.starts === null ? statementSeconds(session) : yield* instantOf(written.starts, 'STARTS', session);
  const ends = written.ends && (yield* instantOf(written.ends, 'ENDS', session));
  if (ends !== null && ends <= starts) throw errors.eventEndsBeforeStart();
  return { kind: 'every', amount: textConverter(type, session)(value), unit, interval, starts, ends };
}

function* claim(name: QualifiedName, session: Session): Task<EventDefinition | undefined> {
  requireOnDatabase(session, name.database, 'EVENT');
  yield* lockProgram(session, 'event', name);
  return findEvent(session.instance.engine.dictionary, name.database, name.name);
}

/** Puts `event` in the place of `old`. Either may be missing. */
function* replace(old: EventDefinition | null, event: EventDefinition | null, session: Session): Task<Outcome> {
  yield* changeSchema(session, (change) => {
    if (old !== null) change.removeObject(EVENT, old.database, old.name.toLowerCase());
    if (event !== null)
      change.putObject({ kind: EVENT, database: event.database, name: event.name.toLowerCase(), body: event });
  });
  session.instance.components.get(EventBoard).replaced(old, event);
  return NOTHING_CHANGED;
}

/** An event whose time has passed is kept only if it asks to be. A replica leaves the running of events to its source. */
function settled(event: EventDefinition, session: Session): EventDefinition | null {
  // Compiling the body finds its faults.
  new Program('event', event, {}, session);
  if (nextRun(event, statementSeconds(session) - 1) === null) {
    session.note(event.preserve ? errors.pastEventDisabled() : errors.pastEventDropped());
    return event.preserve ? { ...event, status: 'disabled' } : null;
  }
  return session.control.ignoresReadOnlyServer && event.status === 'enabled'
    ? { ...event, status: 'disabled-on-replica' }
    : event;
}

export function* createEvent(statement: CreateEvent, session: Session): Task<Outcome> {
  const { preserve, status, comment } = statement;
  const name = programName(statement.name, session);
  const schedule = yield* scheduleOf(statement.schedule, session);
  if ((yield* claim(name, session)) !== undefined)
    return excuse(errors.eventExists(name.name), statement.ifNotExists, session);
  const program = newProgram(name, statement.body, statement.definer, session);
  const originator = session.instance.globals.server_id;
  const event = settled(
    {
      ...program,
      schedule,
      timeZone: session.timeZone.name,
      preserve,
      status,
      comment,
      originator,
      altered: program.created,
    },
    session,
  );
  return event === null ? NOTHING_CHANGED : yield* replace(null, event, session);
}

export function* alterEvent(statement: AlterEvent, session: Session): Task<Outcome> {
  const name = programName(statement.name, session);
  const schedule = statement.schedule && (yield* scheduleOf(statement.schedule, session));
  const old = yield* claim(name, session);
  if (old === undefined) throw errors.noSuchEvent(name.name);
  const newName = statement.newName && programName(statement.newName, session);
  if (newName !== null) {
    const taken = yield* claim(newName, session);
    if (taken !== undefined) throw taken === old ? errors.sameEventName() : errors.eventExists(newName.name);
    databaseCollation(session, newName.database);
  }
  // Whoever changes an event becomes its definer, so that nobody can borrow another's rights.
  const definer = definerOf(statement.definer, session);
  const event: EventDefinition = {
    ...old,
    ...(statement.body && newProgram(name, statement.body, definer, session)),
    ...newName,
    ...(schedule && { schedule, timeZone: session.timeZone.name }),
    definer,
    preserve: statement.preserve ?? old.preserve,
    status: statement.status ?? old.status,
    comment: statement.comment ?? old.comment,
    created: old.created,
    altered: statementSeconds(session),
  };
  return yield* replace(old, event.status === 'enabled' ? settled(event, session) : event, session);
}

export function* dropEvent(name: QualifiedName, ifExists: boolean, session: Session): Task<Outcome> {
  const event = yield* claim(name, session);
  return event === undefined
    ? excuse(errors.noSuchEvent(name.name), ifExists, session)
    : yield* replace(event, null, session);
}
