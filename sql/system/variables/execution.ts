/** Variables that bound a statement's memory and time. */
import { both, global, KEEPS_PLANS, NO_EFFECT } from './declaration.ts';
import { boolean, integer, UINT32_MAX, UNLIMITED } from './domains.ts';

export const executionVariables = {
  max_execution_time: both(integer(0, UINT32_MAX), '0', 'Milliseconds after which a SELECT is stopped; 0 for never.'),
  sort_buffer_size: both(
    integer(32768, UNLIMITED),
    '256K',
    "Bytes of a sort's buffer. Here tmp_table_size bounds it.",
    NO_EFFECT,
  ),
  join_buffer_size: both(
    integer(128, UNLIMITED, 128),
    '256K',
    "Bytes of a hash join's table before it spills to disk.",
  ),
  tmp_table_size: both(integer(1024, UNLIMITED), '16M', 'Bytes of an internal table before it spills to disk.'),
  max_prepared_stmt_count: global(
    integer(0, 4_194_304),
    '16382',
    'The most prepared statements, over all connections.',
    KEEPS_PLANS,
  ),
  max_heap_table_size: both(integer(16384, UNLIMITED, 1024), '16M', 'Bytes of a MEMORY table.', NO_EFFECT),
  max_sort_length: both(
    integer(4, 2 ** 23),
    '1024',
    'Bytes of a value that a sort compares. Here it compares all.',
    NO_EFFECT,
  ),
  read_buffer_size: both(integer(8192, 2 ** 31, 4096), '128K', "Bytes of MyISAM's scan buffer.", NO_EFFECT),
  read_rnd_buffer_size: both(
    integer(1, 2 ** 31),
    '256K',
    'Bytes of the buffer for reading rows in sorted order.',
    NO_EFFECT,
  ),
  bulk_insert_buffer_size: both(integer(0, UNLIMITED), '8M', "Bytes of MyISAM's insert cache.", NO_EFFECT),
  key_buffer_size: global(integer(0, UNLIMITED), '8M', "Bytes of MyISAM's index cache.", NO_EFFECT),
  table_open_cache: global(integer(1, 524_288), '4000', 'The most open tables.', NO_EFFECT),
  table_definition_cache: global(integer(400, 524_288), '2000', 'The most cached definitions.', NO_EFFECT),
  thread_cache_size: global(
    integer(0, 16384),
    '64',
    'Sessions kept for a minute, with their plans, for later connections.',
    KEEPS_PLANS,
  ),
  big_tables: both(boolean, 'OFF', 'Whether internal tables start on disk.', NO_EFFECT),
  sql_buffer_result: both(boolean, 'OFF', 'Whether results are buffered before they are sent.', NO_EFFECT),
  low_priority_updates: both(boolean, 'OFF', 'Whether writes to MyISAM tables wait for reads.', NO_EFFECT),
};
