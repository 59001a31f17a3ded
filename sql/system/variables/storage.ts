/** Variables of the buffer pool, the page cleaner, the redo log and the B+trees. */
import type { Session } from '../../session/session.ts';
import { type Declaration, global, KEEPS_PLANS, READ_ONLY } from './declaration.ts';
import { boolean, choice, double, integer, UINT32_MAX, UNLIMITED } from './domains.ts';

const KIBIBYTE = 1024;

const RECONFIGURES = {
  ...KEEPS_PLANS,
  changed: ({ instance }: Session): void => instance.engine.storage.reconfigure(),
};

/** Setting it to ON does something, and it reads as OFF. */
const button = (help: string, action: 'dump' | 'load' | 'abortLoad'): Declaration<boolean, 'global'> =>
  global(boolean, 'OFF', help, {
    ...KEEPS_PLANS,
    read: () => false,
    changed({ instance }: Session, pressed: boolean): void {
      if (pressed) instance.engine.storage.warmup[action]();
    },
  });

export const storageVariables = {
  innodb_buffer_pool_size: global(
    integer(5 * KIBIBYTE * KIBIBYTE, UNLIMITED),
    '128M',
    'Bytes of pages kept in memory.',
    RECONFIGURES,
  ),
  innodb_buffer_pool_instances: global(
    integer(1, 64),
    '1',
    'Parts of the buffer pool, each with its own LRU list.',
    READ_ONLY,
  ),
  innodb_lru_policy: global(
    choice('midpoint', 'touch_count'),
    'midpoint',
    'How a page earns its stay in the buffer pool.',
    RECONFIGURES,
  ),
  innodb_old_blocks_pct: global(
    integer(5, 95),
    '37',
    'The share of the LRU list in which new pages start.',
    RECONFIGURES,
  ),
  innodb_old_blocks_time: global(
    integer(0, UINT32_MAX),
    '1000',
    'Milliseconds after its first use before another use of a page counts.',
    RECONFIGURES,
  ),
  innodb_read_ahead_threshold: global(
    integer(0, 64),
    '56',
    'Pages of an extent read in order before the next is read ahead; 0 for never.',
    KEEPS_PLANS,
  ),
  innodb_buffer_pool_dump_at_shutdown: global(
    boolean,
    'ON',
    'Whether shutdown lists the most used pages in ib_buffer_pool.',
    KEEPS_PLANS,
  ),
  innodb_buffer_pool_load_at_startup: global(
    boolean,
    'ON',
    'Whether the listed pages are read in the background after a start.',
    READ_ONLY,
  ),
  innodb_buffer_pool_dump_pct: global(
    integer(1, 100),
    '25',
    'The share of the buffer pool that is listed.',
    KEEPS_PLANS,
  ),
  innodb_buffer_pool_dump_now: button('Lists the most used pages now.', 'dump'),
  innodb_buffer_pool_load_now: button('Starts reading the listed pages.', 'load'),
  innodb_buffer_pool_load_abort: button('Stops reading them.', 'abortLoad'),

  innodb_open_files: global(integer(10, UINT32_MAX), '4000', 'Tablespace files kept open.', KEEPS_PLANS),
  innodb_doublewrite: global(
    boolean,
    'ON',
    'Whether a page is copied to ib_doublewrite before it is overwritten.',
    KEEPS_PLANS,
  ),
  innodb_lru_scan_depth: global(
    integer(100, UINT32_MAX),
    '1024',
    'How many of the least used pages the cleaner keeps clean.',
    KEEPS_PLANS,
  ),
  innodb_flush_neighbors: global(
    integer(0, 2),
    '0',
    'Written along with a page: 0 nothing, 1 adjoining dirty pages, 2 all of its extent.',
    KEEPS_PLANS,
  ),
  innodb_io_capacity: global(integer(100, UINT32_MAX), '200', 'Pages a second for background work.', KEEPS_PLANS),
  innodb_io_capacity_max: global(
    integer(100, UINT32_MAX),
    '2000',
    'Pages a second when flushing falls behind.',
    KEEPS_PLANS,
  ),
  innodb_max_dirty_pages_pct: global(
    double(0, 99.999),
    '90',
    'The share of dirty pages from which flushing runs at its most.',
    KEEPS_PLANS,
  ),
  innodb_max_dirty_pages_pct_lwm: global(
    double(0, 99.999),
    '10',
    'The share of dirty pages from which flushing starts; 0 for none.',
    KEEPS_PLANS,
  ),
  innodb_adaptive_flushing: global(boolean, 'ON', 'Whether flushing follows the rate of redo.', KEEPS_PLANS),
  innodb_adaptive_flushing_lwm: global(
    integer(0, 70),
    '10',
    'The share of the redo log in use from which it does.',
    KEEPS_PLANS,
  ),
  innodb_adaptive_flushing_method: global(
    choice('native', 'estimate', 'keep_average'),
    'native',
    'How it does.',
    KEEPS_PLANS,
  ),

  innodb_log_files_in_group: global(integer(2, 100), '2', 'Files in the redo log.', READ_ONLY),
  innodb_log_buffer_size: global(
    integer(256 * KIBIBYTE, UINT32_MAX),
    '16M',
    'The most bytes of redo held in memory.',
    READ_ONLY,
  ),
  innodb_flush_log_at_timeout: global(
    integer(1, 2700),
    '1',
    'Seconds between syncs of redo that no commit waits for.',
    KEEPS_PLANS,
  ),

  innodb_fill_factor: global(
    integer(10, 100),
    '100',
    'How full an index build makes each page, in percent.',
    KEEPS_PLANS,
  ),
  innodb_compression_level: global(integer(0, 9), '6', 'The zlib level for COMPRESSED tables.', KEEPS_PLANS),
  innodb_adaptive_hash_index: global(boolean, 'ON', 'Whether keys on hot leaves are found by hashing.', RECONFIGURES),
  innodb_change_buffering: global(
    choice('none', 'inserts', 'deletes', 'changes', 'purges', 'all'),
    'all',
    'Which changes to secondary indexes may wait until their page is read.',
    KEEPS_PLANS,
  ),
  innodb_change_buffer_max_size: global(
    integer(0, 50),
    '25',
    'The size of the change buffer, in percent of the buffer pool.',
    KEEPS_PLANS,
  ),
};
