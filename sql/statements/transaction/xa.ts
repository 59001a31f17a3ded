/**
 * XA statements.
 *
 *   START ──> ACTIVE ── END ──> IDLE ── PREPARE ──> the engine's, for any session to COMMIT or ROLLBACK
 *                                 └── COMMIT ONE PHASE, or ROLLBACK
 */
import * as errors from '../../../core/errors/transactions.ts';
import type { Task } from '../../../core/fiber.ts';
import { BINARY_COLLATION } from '../../../core/text/collations.ts';
import { BIGINT, varcharType } from '../../../core/types/types.ts';
import { type Xid, xidText } from '../../../engine/xa.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { NOTHING_CHANGED, type Outcome, type ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { XaBranch } from '../../session/transaction-control.ts';
import { sendRows } from '../show/rows.ts';

const LONGEST_PART = 64;
const RECOVER_COLUMNS = {
  formatID: BIGINT,
  gtrid_length: BIGINT,
  bqual_length: BIGINT,
  data: varcharType(4 * LONGEST_PART + 2, BINARY_COLLATION),
};

const isSame = (branch: XaBranch | null, xid: Xid): boolean => branch !== null && xidText(branch.xid) === xidText(xid);

function requireBranch({ control }: Session, xid: Xid, state: XaBranch['state']): XaBranch {
  const { branch } = control;
  if (branch?.state === 'ROLLBACK ONLY' && isSame(branch, xid)) throw errors.xaRolledBackByDeadlock();
  if (branch?.state !== state) throw errors.wrongXaState(branch?.state ?? 'NON-EXISTING');
  if (!isSame(branch, xid)) throw errors.unknownXid();
  return branch;
}

export function xaStart({ xid }: StatementOf<'xa-start'>, { control, instance }: Session): Outcome {
  control.requireNoBranch();
  if (xid.gtrid.length === 0 || xid.gtrid.length > LONGEST_PART || xid.bqual.length > LONGEST_PART) {
    throw errors.invalidXaArguments();
  }
  if (control.open || control.explicitLocks.tables !== null) throw errors.workOutsideXa();
  const isInUse = [...instance.sessions.values()].some((other) => isSame(other.control.branch, xid));
  if (isInUse || instance.engine.prepared.has(xid)) throw errors.duplicateXid();
  control.begin(null);
  control.branch = { xid, state: 'ACTIVE' };
  return NOTHING_CHANGED;
}

export function xaEnd({ xid }: StatementOf<'xa-end'>, session: Session): Outcome {
  requireBranch(session, xid, 'ACTIVE').state = 'IDLE';
  return NOTHING_CHANGED;
}

export function* xaPrepare({ xid }: StatementOf<'xa-prepare'>, session: Session): Task<Outcome> {
  requireBranch(session, xid, 'IDLE');
  yield* session.control.passCommitLock();
  yield* session.instance.engine.prepared.prepare(session.transaction, xid);
  session.control.finish();
  return NOTHING_CHANGED;
}

export function* xaCommit({ xid, onePhase }: StatementOf<'xa-commit'>, session: Session): Task<Outcome> {
  const { control } = session;
  if (!isSame(control.branch, xid)) {
    if (onePhase && session.instance.engine.prepared.has(xid)) throw errors.invalidXaArguments();
    return yield* decide(xid, 'commit', session);
  }
  // A session that still has the branch has not prepared it.
  if (!onePhase) control.requireNoBranch();
  requireBranch(session, xid, 'IDLE');
  control.branch = null;
  yield* control.commit();
  return NOTHING_CHANGED;
}

export function* xaRollback({ xid }: StatementOf<'xa-rollback'>, session: Session): Task<Outcome> {
  const { control } = session;
  if (!isSame(control.branch, xid)) return yield* decide(xid, 'rollback', session);
  if (control.branch?.state === 'ACTIVE') control.requireNoBranch();
  yield* control.rollback();
  return NOTHING_CHANGED;
}

function* decide(xid: Xid, outcome: 'commit' | 'rollback', session: Session): Task<Outcome> {
  const { control, instance } = session;
  control.requireNoBranch();
  if (!instance.engine.prepared.has(xid)) throw errors.unknownXid();
  if (control.open) throw errors.workOutsideXa();
  yield* control.passCommitLock();
  if (!(yield* instance.engine.prepared.decide(session.transaction, xid, outcome))) throw errors.unknownXid();
  return NOTHING_CHANGED;
}

export function xaRecover({ convertXid }: StatementOf<'xa-recover'>, session: Session, sink: ResultSink): Task<null> {
  session.access.requireGlobal('XA_RECOVER_ADMIN');
  const rows = session.instance.engine.prepared.list().map(({ formatId, gtrid, bqual }) => {
    const data = gtrid + bqual;
    const shown = convertXid ? `0x${Buffer.from(data, 'latin1').toString('hex').toUpperCase()}` : data;
    return [formatId, gtrid.length, bqual.length, shown];
  });
  return sendRows(sink, RECOVER_COLUMNS, rows);
}
