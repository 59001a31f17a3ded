/** BEGIN, COMMIT and ROLLBACK. */
import { snapshotIgnored } from '../../../core/errors/transactions.ts';
import type { Task } from '../../../core/fiber.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';

export function* begin({ readOnly, consistentSnapshot }: StatementOf<'begin'>, session: Session): Task<Outcome> {
  const { control, transaction } = session;
  control.requireNoBranch();
  if (control.open || transaction.active) yield* control.commit();
  if (control.explicitLocks.tables !== null) control.explicitLocks.unlockTables();
  control.begin(readOnly);
  if (consistentSnapshot) {
    transaction.takeSnapshot();
    if (transaction.isolation !== 'REPEATABLE-READ') session.warn(snapshotIgnored());
  }
  return NOTHING_CHANGED;
}

export function* end({ kind, chain, release }: StatementOf<'commit' | 'rollback'>, session: Session): Task<Outcome> {
  const { control, variables } = session;
  const wasOpen = control.open;
  control.requireNoBranch();
  yield* kind === 'commit' ? control.commit() : control.rollback();
  if (chain ?? variables.completion_type === 'CHAIN') {
    control.explicitLocks.unlockTables();
    if (wasOpen) control.chain();
    else control.begin(null);
  } else {
    control.nextIsolation = null;
    control.nextReadOnly = null;
  }
  // Not before the answer has been sent.
  if (release ?? variables.completion_type === 'RELEASE') session.instance.clock.soon(() => session.link.close());
  return NOTHING_CHANGED;
}
