/** EXPLAIN FORMAT=LOCKS: the engine rehearses the statement, so the answer comes from the code that takes the locks. */
import { DUPLICATE_ENTRY } from '../../../core/errors/changes.ts';
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import { openStatement } from '../../executor/executable.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { DISCARD_ROWS, type ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { NAME, PHRASE, WORD } from '../../system/views/define.ts';
import { resolveStatement } from '../resolve.ts';
import { sendRows } from '../show/rows.ts';

const COLUMNS = { table: NAME, index: WORD, mode: WORD, interval: PHRASE, waits_for: PHRASE };

export function* explainLocks({ statement }: StatementOf<'explain'>, session: Session, sink: ResultSink): Task<null> {
  const { access, control } = session;
  // A statement locks as it would inside a transaction, where SERIALIZABLE turns plain reads into locking ones.
  const startsTransaction = !control.open && !session.transaction.active;
  if (startsTransaction) control.begin(null);
  try {
    const locks = yield* session.transaction.rehearse(rehearse(statement, session));
    // Views, triggers and foreign keys lock tables that the account may know nothing of, and an interval shows keys.
    const visible = locks.filter(({ database, table }) => access.canSee(database, table));
    const rows = visible.map(({ database, table, index, mode, interval, blockers }) => {
      const showsKeys = access.allows({ privilege: 'SELECT', database, table, columns: null, definer: null });
      const names = blockers.map(({ clientId, transactionId }) =>
        clientId === 0 ? `transaction ${transactionId}` : `connection ${clientId}`,
      );
      return [table, index, mode, showsKeys ? interval : null, names.join(', ') || null];
    });
    return yield* sendRows(sink, COLUMNS, rows);
  } finally {
    if (startsTransaction) control.open = false;
  }
}

/** A duplicate key ends the statement, and its locks are worth seeing: it keeps them. */
function* rehearse(statement: StatementOf<'explain'>['statement'], session: Session): Task<void> {
  const { lastInsertId, foundRows } = session;
  const userVariables = new Map(session.userVariables);
  try {
    const executable = yield* openStatement(() => resolveStatement(statement, session), session);
    yield* executable.execute(DISCARD_ROWS);
  } catch (error) {
    if (!(error instanceof MysqlError) || error.errno !== DUPLICATE_ENTRY) throw error;
    session.warnOnly(error);
  } finally {
    Object.assign(session, { lastInsertId, foundRows });
    session.userVariables.clear();
    for (const [name, value] of userVariables) session.userVariables.set(name, value);
  }
}
