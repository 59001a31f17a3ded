/** Variables of the storage engine. */
import { both, FACT, global, KEEPS_PLANS, READ_ONLY } from './declaration.ts';
import { boolean, choice, integer, only, UINT32_MAX, UNLIMITED } from './domains.ts';

const MEBIBYTE = 2 ** 20;

export const innodbVariables = {
  innodb_log_file_size: global(integer(MEBIBYTE, UNLIMITED), '48M', 'Bytes in each redo log file.', READ_ONLY),
  innodb_flush_log_at_trx_commit: global(
    integer(0, 2),
    '1',
    'At commit, redo is: 0 left in memory, 1 written and synced, 2 written.',
    KEEPS_PLANS,
  ),
  innodb_page_size: global(only(integer(4096, 65536), 16384), '16384', 'Bytes in a page.', READ_ONLY),
  innodb_read_only: global(boolean, 'OFF', 'Whether the data directory is opened read-only.', FACT),
  innodb_default_row_format: global(
    choice('redundant', 'compact', 'dynamic'),
    'dynamic',
    'The row format of new tables.',
    KEEPS_PLANS,
  ),
  innodb_strict_mode: both(
    boolean,
    'ON',
    'Whether table options that cannot be met are errors, or warnings.',
    KEEPS_PLANS,
  ),
  innodb_max_purge_lag: global(
    integer(0, UINT32_MAX),
    '0',
    'The history length past which writes are delayed; 0 for none.',
    KEEPS_PLANS,
  ),
  innodb_max_purge_lag_delay: global(
    integer(0, 10_000_000),
    '0',
    'The longest such delay, in microseconds; 0 for no limit.',
    KEEPS_PLANS,
  ),
  innodb_sort_buffer_size: global(
    integer(65536, 64 * MEBIBYTE),
    '1M',
    'Bytes sorted in memory when an index is built.',
    READ_ONLY,
  ),
  innodb_stats_auto_recalc: global(
    boolean,
    'ON',
    'Whether statistics are refreshed after a tenth of the rows change.',
    KEEPS_PLANS,
  ),
  innodb_stats_persistent: global(only(boolean, true), 'ON', 'Whether statistics are stored.', KEEPS_PLANS),
  innodb_stats_persistent_sample_pages: global(
    integer(1, UNLIMITED),
    '20',
    'Leaf pages sampled for each key prefix.',
    KEEPS_PLANS,
  ),
  innodb_stats_on_metadata: global(
    only(boolean, false),
    'OFF',
    'Whether reading the catalog refreshes statistics.',
    KEEPS_PLANS,
  ),
};
