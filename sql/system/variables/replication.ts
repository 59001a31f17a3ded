/** Variables of GTIDs and of the replica. */
import { gtidStillOwned, variableInsideTransaction } from '../../../core/errors/replication.ts';
import type { Task } from '../../../core/fiber.ts';
import { gtidText, parseGtid } from '../../../core/gtid-set.ts';
import type { Session } from '../../session/session.ts';
import { requireBinlog } from '../../statements/replication/binlog-access.ts';
import { AUTOMATIC, GtidNext, GtidOwners } from '../../statements/replication/gtid-next.ts';
import { gtidsToPurge } from '../../statements/replication/gtid-purged.ts';
import {
  type Declaration,
  FACT,
  global,
  KEEPS_PLANS,
  local,
  NO_EFFECT,
  READ_ONLY,
  YEAR_IN_SECONDS,
} from './declaration.ts';
import { boolean, choice, integer, only, parsed, text, UINT32_MAX } from './domains.ts';

const FROM_MYSQLBINLOG = 'Set by the output of mysqlbinlog.';
const FROM_MARIADB_BINLOG = "Set by the output of MariaDB's mysqlbinlog.";

const gtidOrAutomatic = parsed(
  'AUTOMATIC or a GTID',
  (value) => (value.toUpperCase() === AUTOMATIC ? AUTOMATIC : gtidText(parseGtid(value))),
  String,
);

function checkGtidNext(session: Session): void {
  if (session.control.open) throw variableInsideTransaction('gtid_next');
  if (session.components.get(GtidNext).isOwning) throw gtidStillOwned(session.variables.gtid_next);
}

function claimGtidNext(session: Session, value: string): Task<void> {
  return session.components.get(GtidNext).claim(value === AUTOMATIC ? null : parseGtid(value));
}

const gtidNext: Declaration<string, 'session'> = local(
  gtidOrAutomatic,
  AUTOMATIC,
  'The GTID of the next transaction, which is skipped if that GTID has been executed.',
  { keepsPlans: true, restricted: true, check: checkGtidNext, prepare: claimGtidNext },
);

const gtidMode: Declaration<'OFF' | 'ON', 'global'> = global(
  only(choice('OFF', 'ON'), 'ON'),
  'ON',
  'ON whenever there is a binlog.',
  {
    read: ({ instance }) => (instance.engine.binlog === null ? 'OFF' : 'ON'),
  },
);

const gtidExecuted: Declaration<string, 'global'> = global(
  text,
  '',
  'The transactions that this server has committed.',
  {
    ...FACT,
    read: ({ instance }) => instance.engine.binlog?.executed.toString() ?? '',
  },
);

const gtidOwned: Declaration<string, 'global'> = global(text, '', 'The GTIDs that sessions are replaying now.', {
  ...FACT,
  read: ({ instance }) => instance.components.get(GtidOwners).toString(),
});

const gtidPurged: Declaration<string, 'global'> = global(
  text,
  '',
  'The executed transactions that are in no binlog file.',
  {
    keepsPlans: true,
    read: ({ instance }) => instance.engine.binlog?.purged.toString() ?? '',
    check: gtidsToPurge,
    changed: (session, value) => requireBinlog(session.instance).declarePurged(gtidsToPurge(session, value)),
  },
);

export const replicationVariables = {
  gtid_mode: gtidMode,
  gtid_next: gtidNext,
  gtid_executed: gtidExecuted,
  gtid_owned: gtidOwned,
  gtid_purged: gtidPurged,
  enforce_gtid_consistency: global(
    only(boolean, true),
    'ON',
    'Every statement can be logged under a GTID.',
    KEEPS_PLANS,
  ),
  log_replica_updates: global(only(boolean, true), 'ON', 'A replica writes what it applies to its own binlog.', {
    ...READ_ONLY,
    aliases: ['log_slave_updates'],
  }),
  relay_log_recovery: global(only(boolean, true), 'ON', 'The relay log is fetched afresh after a restart.', READ_ONLY),
  max_relay_log_size: global(
    integer(0, 2 ** 30),
    '0',
    'Bytes after which a new relay log starts; 0 for max_binlog_size.',
    KEEPS_PLANS,
  ),
  skip_replica_start: global(boolean, 'OFF', 'Leaves the replica stopped when the server starts.', {
    ...READ_ONLY,
    aliases: ['skip_slave_start'],
  }),
  replica_net_timeout: global(
    integer(1, YEAR_IN_SECONDS),
    '60',
    'Seconds of silence from the source before the replica reconnects.',
    {
      keepsPlans: true,
      aliases: ['slave_net_timeout'],
    },
  ),
  replica_transaction_retries: global(
    integer(0, UINT32_MAX),
    '10',
    'How often the replica retries after a deadlock or a lock timeout.',
    {
      keepsPlans: true,
      aliases: ['slave_transaction_retries'],
    },
  ),
  report_host: global(text, '', 'The name under which this replica appears in SHOW REPLICAS on its source.', READ_ONLY),
  pseudo_replica_mode: local(boolean, 'OFF', FROM_MYSQLBINLOG, { ...NO_EFFECT, aliases: ['pseudo_slave_mode'] }),
  pseudo_thread_id: local(integer(0, UINT32_MAX), '0', FROM_MYSQLBINLOG, NO_EFFECT),
  max_delayed_threads: local(integer(0, UINT32_MAX), '0', FROM_MYSQLBINLOG, NO_EFFECT),
  check_constraint_checks: local(only(boolean, true), 'ON', FROM_MARIADB_BINLOG, KEEPS_PLANS),
  system_versioning_insert_history: local(only(boolean, false), 'OFF', FROM_MARIADB_BINLOG, KEEPS_PLANS),
};
