import { notOwnerOfThread, unknownThread } from '../../../core/errors/administration.ts';
import { queryInterrupted } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import { integerConverter } from '../../../core/types/convert-number.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { evaluate } from '../query/run.ts';

/** An account may kill its own connections, and an administrator anyone's. */
function killSession(session: Session, id: number, queryOnly: boolean): void {
  const { access } = session;
  const target = session.instance.sessions.get(id);
  if (target === undefined) throw unknownThread(String(id));
  if (target.access.login.user !== access.login.user && !access.hasGlobal('SUPER', 'CONNECTION_ADMIN'))
    throw notOwnerOfThread(String(id));
  if (target !== session && target.statementText !== null) target.fiber.interrupt(queryInterrupted());
  if (!queryOnly) target.link.close();
  if (target === session) throw queryInterrupted();
}

export function* kill({ id, queryOnly }: StatementOf<'kill'>, session: Session): Task<Outcome> {
  const { type, value } = yield* evaluate(id, session);
  killSession(session, value === null ? 0 : Number(integerConverter(type, session)(value)), queryOnly);
  return NOTHING_CHANGED;
}
