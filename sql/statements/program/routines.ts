/** CREATE, ALTER and DROP of procedures and functions. */
import * as errors from '../../../core/errors/programs.ts';
import type { Task } from '../../../core/fiber.ts';
import { collationNamed } from '../../../core/text/collations.ts';
import { type StoredType, typeToJson } from '../../../core/types/types.ts';
import { findNamedFunction } from '../../functions/registry.ts';
import type { DataType } from '../../parser/ast/data-type.ts';
import type { CreateRoutine } from '../../parser/ast/program.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { findRoutine, fullName, type RoutineDefinition } from '../../programs/definitions.ts';
import { requireOnRoutine } from '../../programs/rights.ts';
import { compileRoutine } from '../../programs/routines.ts';
import type { RoutineName } from '../../session/access.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { AccountChange } from '../account/account-change.ts';
import { grantToCreator, revokeFromAll } from '../account/routine-grants.ts';
import { columnTypeOf } from '../ddl/column-type.ts';
import { repeatedName } from '../ddl/names.ts';
import { changeSchema, requireOnDatabase } from '../ddl/schema-change.ts';
import {
  distrustsCreators,
  excuse,
  lockProgram,
  newProgram,
  programName,
  requireTrustedCreator,
  statementSeconds,
} from './create.ts';

function* store(routine: RoutineDefinition, session: Session, grants?: AccountChange): Task<Outcome> {
  const { type, database, name, deterministic, dataAccess } = routine;
  if (type === 'function') {
    if (distrustsCreators(session) && !deterministic && dataAccess !== 'NO SQL' && dataAccess !== 'READS SQL DATA')
      throw errors.functionUnsafeForBinlog();
    requireTrustedCreator(session);
  }
  yield* changeSchema(session, (change) => {
    change.putObject({ kind: type, database, name: name.toLowerCase(), body: routine });
    grants?.applyTo(change);
  });
  return NOTHING_CHANGED;
}

export function* createRoutine(statement: CreateRoutine, session: Session): Task<Outcome> {
  const { type, parameters, parametersText, returns } = statement;
  const name = programName(statement.name, session);
  requireOnDatabase(session, name.database, 'CREATE ROUTINE');
  const repeated = repeatedName(parameters.map((parameter) => parameter.name));
  if (repeated !== undefined) throw errors.duplicateParameter(repeated);
  yield* lockProgram(session, type, name);
  const program = newProgram(name, statement.body, statement.definer, session);
  const stored = (written: DataType, owner: string): StoredType =>
    typeToJson(columnTypeOf(written, collationNamed(program.databaseCollation), session, owner));
  const routine: RoutineDefinition = {
    ...program,
    type,
    parametersText,
    parameters: parameters.map((parameter) => ({ ...parameter, type: stored(parameter.type, parameter.name) })),
    returns: returns && stored(returns, name.name),
    comment: '',
    deterministic: false,
    dataAccess: 'CONTAINS SQL',
    security: 'definer',
    ...statement.characteristics,
    altered: program.created,
  };
  if (!compileRoutine(routine, session).hasReturn && type === 'function')
    throw errors.noReturnInFunction(fullName(name));
  if (findRoutine(session.instance.engine.dictionary, type, name.database, name.name) !== undefined) {
    return excuse(errors.routineExists(type.toUpperCase(), name.name), statement.ifNotExists, session);
  }
  if (type === 'function' && findNamedFunction(name.name.toLowerCase()) !== undefined)
    session.note(errors.shadowsBuiltIn(name.name));
  return yield* store(routine, session, yield* grantToCreator(routine, session));
}

function* claim(routine: RoutineName, session: Session): Task<RoutineDefinition | undefined> {
  requireOnRoutine(session, 'ALTER ROUTINE', routine);
  yield* lockProgram(session, routine.type, routine);
  return findRoutine(session.instance.engine.dictionary, routine.type, routine.database, routine.name);
}

export function* alterRoutine(
  { type, name: written, characteristics }: StatementOf<'alter-routine'>,
  session: Session,
): Task<Outcome> {
  const name = programName(written, session);
  const routine = yield* claim({ type, ...name }, session);
  if (routine === undefined) throw errors.noSuchRoutine(type.toUpperCase(), fullName(name));
  return yield* store({ ...routine, ...characteristics, altered: statementSeconds(session) }, session);
}

export function* dropRoutine(routine: RoutineName, ifExists: boolean, session: Session): Task<Outcome> {
  const { type, database, name } = routine;
  if ((yield* claim(routine, session)) === undefined)
    return excuse(errors.noSuchRoutine(type.toUpperCase(), fullName(routine)), ifExists, session);
  const grants = yield* revokeFromAll(routine, session);
  yield* changeSchema(session, (change) => {
    change.removeObject(type, database, name.toLowerCase());
    grants.applyTo(change);
  });
  return NOTHING_CHANGED;
}
