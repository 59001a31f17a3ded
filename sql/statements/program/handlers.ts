import type { Task } from '../../../core/fiber.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { StatementHandlers } from '../handler.ts';
import { call } from './call.ts';
import { getDiagnostics, signal } from './conditions.ts';
import { programName } from './create.ts';
import { alterEvent, createEvent, dropEvent } from './events.ts';
import { alterRoutine, createRoutine, dropRoutine } from './routines.ts';
import { showCreateProgram } from './show.ts';
import { createTrigger, dropTrigger } from './triggers.ts';

function dropProgram({ type, name: written, ifExists }: StatementOf<'drop-program'>, session: Session): Task<Outcome> {
  const name = programName(written, session);
  if (type === 'trigger') return dropTrigger(name, ifExists, session);
  return type === 'event' ? dropEvent(name, ifExists, session) : dropRoutine({ type, ...name }, ifExists, session);
}

export const programStatements: StatementHandlers = {
  'create-routine': { commitsImplicitly: true, run: createRoutine },
  'alter-routine': { commitsImplicitly: true, run: alterRoutine },
  'create-trigger': { commitsImplicitly: true, run: createTrigger },
  'create-event': { commitsImplicitly: true, run: createEvent },
  'alter-event': { commitsImplicitly: true, run: alterEvent },
  'drop-program': { commitsImplicitly: true, run: dropProgram },
  'show-create-program': { run: showCreateProgram },
  call: { run: call },
  signal: { run: signal },
  'get-diagnostics': { keepsDiagnostics: true, run: getDiagnostics },
};
