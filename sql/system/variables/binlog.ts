/** Variables of the binlog. */
import { logSwitchInTransaction } from '../../../core/errors/replication.ts';
import type { Session } from '../../session/session.ts';
import { both, FACT, global, KEEPS_PLANS, local, READ_ONLY } from './declaration.ts';
import { boolean, choice, integer, only, text, UINT32_MAX, UNLIMITED } from './domains.ts';

const BLOCK = 4096;

function refuseInTransaction({ control }: Session): void {
  if (control.open) throw logSwitchInTransaction();
}

export const binlogVariables = {
  server_id: global(
    integer(0, UINT32_MAX),
    '1',
    'Tells this server from the others that it replicates with.',
    KEEPS_PLANS,
  ),
  server_uuid: global(text, '', "The first half of this server's GTIDs.", FACT),
  log_bin: global(boolean, 'ON', 'Whether changes are written to the binlog.', READ_ONLY),
  log_bin_basename: global(text, 'binlog', 'What the names of the binlog files start with.', READ_ONLY),
  binlog_format: both(
    choice('MIXED', 'STATEMENT', 'ROW'),
    'ROW',
    'ROW logs rows. The other two log the text of a statement where that is safe.',
    { keepsPlans: true, restricted: true },
  ),
  binlog_checksum: global(only(choice('NONE', 'CRC32'), 'CRC32'), 'CRC32', 'The checksum on every event.', KEEPS_PLANS),
  binlog_row_image: both(
    choice('FULL', 'MINIMAL', 'NOBLOB'),
    'FULL',
    'Which columns the row events of updates and deletes hold.',
    { keepsPlans: true, restricted: true },
  ),
  binlog_expire_logs_seconds: global(
    integer(0, UINT32_MAX),
    '2592000',
    'The age at which a binlog file is purged; 0 for never.',
    KEEPS_PLANS,
  ),
  sql_log_bin: local(boolean, 'ON', "Whether this session's changes are written to the binlog.", {
    keepsPlans: true,
    restricted: true,
    check: refuseInTransaction,
  }),
  binlog_in_redo: global(
    boolean,
    'ON',
    'Whether small commit groups travel in redo, so that one sync makes both logs durable.',
    KEEPS_PLANS,
  ),
  sync_binlog: global(
    integer(0, UINT32_MAX),
    '1',
    'Commit groups between syncs of the binlog; 0 for never.',
    KEEPS_PLANS,
  ),
  max_binlog_size: global(
    integer(BLOCK, 2 ** 30, BLOCK),
    '1G',
    'Bytes after which a new binlog file starts.',
    KEEPS_PLANS,
  ),
  binlog_cache_size: global(
    integer(BLOCK, UNLIMITED, BLOCK),
    '1M',
    "Bytes of a transaction's events kept in memory. The buffer grows only as they need it.",
    KEEPS_PLANS,
  ),
  binlog_group_commit_sync_delay: global(
    integer(0, 1_000_000),
    '0',
    'Microseconds that a commit group waits for more members.',
    KEEPS_PLANS,
  ),
  binlog_group_commit_sync_no_delay_count: global(
    integer(0, 100_000),
    '0',
    'The group size that ends that wait; 0 for none.',
    KEEPS_PLANS,
  ),
};
