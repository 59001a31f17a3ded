/** Variables of transactions and locks. */
import { both, global, KEEPS_PLANS, READ_ONLY, YEAR_IN_SECONDS } from './declaration.ts';
import { boolean, choice, integer, only } from './domains.ts';

export const transactionVariables = {
  autocommit: both(boolean, 'ON', 'Whether each statement outside BEGIN is a transaction of its own.', KEEPS_PLANS),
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
  read_only: global(boolean, 'OFF', 'Refuses changes from accounts without SUPER or CONNECTION_ADMIN.'),
  super_read_only: global(boolean, 'OFF', 'Refuses changes from every account.'),
};
