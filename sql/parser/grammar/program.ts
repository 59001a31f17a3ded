/** The definitions of stored programs. Each rule starts after the word that names the kind of program. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { AccountName } from '../ast/account.ts';
import type {
  EventSchedule,
  EventStatus,
  ProgramBody,
  ProgramStatement,
  RoutineCharacteristics,
  RoutineParameter,
  RoutineType,
} from '../ast/program.ts';
import type { Reader } from '../reader.ts';
import { intervalUnit } from './common.ts';
import { parseDataType } from './data-type.ts';
import { parseBodyStatement } from './program-body.ts';

function programBody(reader: Reader): ProgramBody {
  const { start } = reader;
  return { statement: parseBodyStatement(reader), text: reader.textFrom(start) };
}

export function routineParameters(reader: Reader, type: RoutineType): RoutineParameter[] {
  if (reader.is(')') || reader.isType('end')) return [];
  return reader.list(() => ({
    mode: (type === 'procedure' ? reader.acceptOneOf('in', 'out', 'inout') : null) ?? 'in',
    name: reader.identifier(),
    type: parseDataType(reader),
  }));
}

function characteristics(reader: Reader): RoutineCharacteristics {
  const found: RoutineCharacteristics = {};
  for (;;) {
    if (reader.accept('comment')) found.comment = reader.string();
    else if (reader.accept('deterministic')) found.deterministic = true;
    else if (reader.acceptAll('not', 'deterministic')) found.deterministic = false;
    else if (reader.acceptAll('contains', 'sql')) found.dataAccess = 'CONTAINS SQL';
    else if (reader.acceptAll('no', 'sql')) found.dataAccess = 'NO SQL';
    else if (reader.acceptAll('reads', 'sql', 'data')) found.dataAccess = 'READS SQL DATA';
    else if (reader.acceptAll('modifies', 'sql', 'data')) found.dataAccess = 'MODIFIES SQL DATA';
    else if (reader.acceptAll('sql', 'security')) found.security = reader.expectOneOf('definer', 'invoker');
    else if (!reader.acceptAll('language', 'sql')) return found;
  }
}

export function parseCreateRoutine(reader: Reader, type: RoutineType, definer: AccountName | null): ProgramStatement {
  const ifNotExists = reader.ifNotExists();
  const name = reader.tableName();
  if (reader.is('returns')) throw notSupported('loadable functions');
  reader.expect('(');
  const { start } = reader;
  const parameters = routineParameters(reader, type);
  const parametersText = reader.textFrom(start);
  reader.expect(')');
  if (type === 'function') reader.expect('returns');
  return {
    kind: 'create-routine',
    type,
    name,
    ifNotExists,
    definer,
    parameters,
    parametersText,
    returns: type === 'function' ? parseDataType(reader) : null,
    characteristics: characteristics(reader),
    body: programBody(reader),
  };
}

export function parseAlterRoutine(reader: Reader, type: RoutineType): ProgramStatement {
  return { kind: 'alter-routine', type, name: reader.tableName(), characteristics: characteristics(reader) };
}

export function parseCreateTrigger(reader: Reader, definer: AccountName | null): ProgramStatement {
  const ifNotExists = reader.ifNotExists();
  const name = reader.tableName();
  const timing = reader.expectOneOf('before', 'after');
  const event = reader.expectOneOf('insert', 'update', 'delete');
  reader.expect('on');
  const table = reader.tableName();
  reader.expectAll('for', 'each', 'row');
  const position = reader.acceptOneOf('follows', 'precedes');
  const order = position === null ? null : { position, trigger: reader.identifierOrString() };
  return { kind: 'create-trigger', name, ifNotExists, definer, timing, event, table, order, body: programBody(reader) };
}

function eventSchedule(reader: Reader): EventSchedule {
  if (reader.expectOneOf('at', 'every') === 'at') return { kind: 'at', time: reader.expression() };
  return {
    kind: 'every',
    amount: reader.expression(),
    unit: intervalUnit(reader),
    starts: reader.accept('starts') ? reader.expression() : null,
    ends: reader.accept('ends') ? reader.expression() : null,
  };
}

function onCompletion(reader: Reader): boolean | null {
  if (!reader.acceptAll('on', 'completion')) return null;
  const preserve = !reader.accept('not');
  reader.expect('preserve');
  return preserve;
}

function eventStatus(reader: Reader): EventStatus | null {
  if (reader.accept('enable')) return 'enabled';
  if (!reader.accept('disable')) return null;
  if (!reader.accept('on')) return 'disabled';
  reader.expectOneOf('slave', 'replica');
  return 'disabled-on-replica';
}

export function parseCreateEvent(reader: Reader, definer: AccountName | null): ProgramStatement {
  const ifNotExists = reader.ifNotExists();
  const name = reader.tableName();
  reader.expectAll('on', 'schedule');
  const schedule = eventSchedule(reader);
  const preserve = onCompletion(reader) ?? false;
  const status = eventStatus(reader) ?? 'enabled';
  const comment = reader.accept('comment') ? reader.string() : '';
  reader.expect('do');
  return {
    kind: 'create-event',
    name,
    ifNotExists,
    definer,
    schedule,
    preserve,
    status,
    comment,
    body: programBody(reader),
  };
}

export function parseAlterEvent(reader: Reader, definer: AccountName | null): ProgramStatement {
  return {
    kind: 'alter-event',
    name: reader.tableName(),
    definer,
    schedule: reader.acceptAll('on', 'schedule') ? eventSchedule(reader) : null,
    preserve: onCompletion(reader),
    newName: reader.acceptAll('rename', 'to') ? reader.tableName() : null,
    status: eventStatus(reader),
    comment: reader.accept('comment') ? reader.string() : null,
    body: reader.accept('do') ? programBody(reader) : null,
  };
}

export function parseCall(reader: Reader): ProgramStatement {
  const name = reader.tableName();
  const hasArguments = reader.is('(') && !reader.acceptAll('(', ')');
  return { kind: 'call', name, args: hasArguments ? reader.parenthesized(() => reader.expressions()) : [] };
}
