/** Variables of transactions and locks. */
import { lockedOrInTransaction } from '../../../core/errors/transactions.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Session } from '../../session/session.ts';
import type { Scope } from './declaration.ts';
import { both, global, KEEPS_PLANS, READ_ONLY, YEAR_IN_SECONDS } from './declaration.ts';
import { boolean, choice, integer, only, UNLIMITED } from './domains.ts';

function* commitIfEnabled(session: Session, enabled: boolean, scope: Scope): Task<void> {
  if (enabled && scope === 'session' && !session.variables.autocommit) yield* session.control.commit();
}

function refuseInsideTransaction({ control }: Session): void {
  if (control.open || control.explicitLocks.tables !== null) throw lockedOrInTransaction();
}

/** No change may be under way at the moment when the server becomes read-only. */
function* waitForWriters({ control: { explicitLocks } }: Session, enabled: boolean): Task<void> {
  if (!enabled || explicitLocks.hasGlobalReadLock) return;
  yield* explicitLocks.takeGlobalReadLock();
  explicitLocks.releaseGlobalReadLock();
}

export const transactionVariables = {
  autocommit: both(boolean, 'ON', 'Whether each statement outside BEGIN is a transaction of its own.', {
    keepsPlans: true,
    prepare: commitIfEnabled,
  }),
  transaction_isolation: both(
    choice('READ-UNCOMMITTED', 'READ-COMMITTED', 'REPEATABLE-READ', 'SERIALIZABLE'),
    'REPEATABLE-READ',
    'The isolation level of new transactions.',
    { keepsPlans: true, aliases: ['tx_isolation'] },
  ),
  transaction_read_only: both(boolean, 'OFF', 'Whether new transactions are READ ONLY.', {
    keepsPlans: true,
    aliases: ['tx_read_only'],
  }),
  completion_type: both(
    choice('NO_CHAIN', 'CHAIN', 'RELEASE'),
    'NO_CHAIN',
    'What follows COMMIT and ROLLBACK.',
    KEEPS_PLANS,
  ),
  lock_wait_timeout: both(integer(1, YEAR_IN_SECONDS), '31536000', 'Seconds to wait for a metadata lock.', KEEPS_PLANS),
  innodb_lock_wait_timeout: both(integer(1, 2 ** 30), '50', 'Seconds to wait for a row lock.', KEEPS_PLANS),
  innodb_snapshot_isolation: both(
    boolean,
    'OFF',
    'Whether changing or locking a row newer than the snapshot fails with error 1020.',
    KEEPS_PLANS,
  ),
  innodb_deadlock_detect: global(
    boolean,
    'ON',
    'Whether deadlocks are detected, rather than left to time out.',
    KEEPS_PLANS,
  ),
  innodb_print_all_deadlocks: global(boolean, 'OFF', 'Whether every deadlock is logged.', KEEPS_PLANS),
  innodb_rollback_on_timeout: global(
    only(boolean, false),
    'OFF',
    'Whether a lock timeout undoes the whole transaction.',
    READ_ONLY,
  ),
  innodb_autoinc_lock_mode: global(
    integer(0, 2),
    '2',
    'Which inserts hold the AUTO-INC lock: 0 all, 1 bulk ones, 2 none.',
    READ_ONLY,
  ),
  innodb_table_locks: both(
    boolean,
    'ON',
    "Whether LOCK TABLES with autocommit off takes the engine's table locks too.",
    KEEPS_PLANS,
  ),
  innodb_undo_log_truncate: global(
    boolean,
    'ON',
    'Whether an undo tablespace that has grown too big is replaced.',
    KEEPS_PLANS,
  ),
  innodb_max_undo_log_size: global(
    integer(10 * 2 ** 20, UNLIMITED),
    '1G',
    'Bytes past which an undo tablespace is too big.',
    KEEPS_PLANS,
  ),
  innodb_undo_tablespaces: global(only(integer(2, 127), 2), '2', 'The number of undo tablespaces.', READ_ONLY),
  innodb_rollback_segments: global(
    only(integer(1, 128), 128),
    '128',
    'The number of rollback segments, in all.',
    READ_ONLY,
  ),
  innodb_file_per_table: global(
    boolean,
    'ON',
    'Whether a new table gets a file of its own, or goes in ibdata1.',
    KEEPS_PLANS,
  ),
  xa_detach_on_prepare: both(
    only(boolean, true),
    'ON',
    'Whether XA PREPARE frees the connection for other work.',
    KEEPS_PLANS,
  ),
  read_only: global(boolean, 'OFF', 'Refuses changes from accounts without SUPER or CONNECTION_ADMIN.', {
    check: refuseInsideTransaction,
    prepare: waitForWriters,
    implies: (enabled: boolean) => (enabled ? {} : { super_read_only: false }),
  }),
  super_read_only: global(boolean, 'OFF', 'Refuses changes from every account.', {
    check: refuseInsideTransaction,
    prepare: waitForWriters,
    implies: (enabled: boolean) => (enabled ? { read_only: true } : {}),
  }),
};
