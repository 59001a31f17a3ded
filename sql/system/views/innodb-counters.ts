/** The engine's counters: those of compression, and INNODB_METRICS. */
import { BIGINT, INT } from '../../../core/types/types.ts';
import type { StorageMetric } from '../../../engine/storage-admin.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { column, defineView, emptyView, fixed, PHRASE, WORD } from './define.ts';
import { storageOf } from './innodb-tables.ts';

const seconds = (milliseconds: number): number => Math.floor(milliseconds / 1000);

/** A row for each block size that is in use. */
const COMPRESSION = defineView(
  INFORMATION_SCHEMA,
  'INNODB_CMP',
  (session: Session) => [...storageOf(session).compression].sort(([left], [right]) => left - right),
  {
    page_size: column(INT, ([size]) => size),
    compress_ops: column(BIGINT, ([, counters]) => counters.compressions),
    compress_ops_ok: column(BIGINT, ([, counters]) => counters.compressionsThatFit),
    compress_time: column(INT, ([, counters]) => seconds(counters.compressionMilliseconds)),
    uncompress_ops: column(BIGINT, ([, counters]) => counters.decompressions),
    uncompress_time: column(INT, ([, counters]) => seconds(counters.decompressionMilliseconds)),
  },
);

/** The pool holds no compressed copies, so this has no rows. */
const COMPRESSION_MEMORY = emptyView(INFORMATION_SCHEMA, 'INNODB_CMPMEM', {
  page_size: INT,
  buffer_pool_instance: INT,
  pages_used: INT,
  pages_free: INT,
  relocation_ops: BIGINT,
  relocation_time: INT,
});

/** The metrics that are status figures under another name. */
const STATUS_METRICS: readonly (Omit<StorageMetric, 'value'> & { readonly figure: string })[] = (
  [
    ['lock_deadlocks', 'lock', 'counter', 'Innodb_deadlocks', 'Deadlocks'],
    ['lock_timeouts', 'lock', 'counter', 'Innodb_lock_timeouts', 'Lock waits that timed out'],
    ['lock_row_lock_waits', 'lock', 'counter', 'Innodb_row_lock_waits', 'Waits for a row lock'],
    ['lock_row_lock_time', 'lock', 'counter', 'Innodb_row_lock_time', 'Milliseconds spent waiting for row locks'],
    ['lock_row_lock_current_waits', 'lock', 'value', 'Innodb_row_lock_current_waits', 'Row locks being waited for'],
    ['trx_rw_commits', 'transaction', 'counter', 'Innodb_write_commits', 'Commits of transactions that wrote'],
    ['trx_rseg_history_len', 'transaction', 'value', 'Innodb_history_list_length', 'Undo logs that wait for purge'],
    [
      'purge_dml_delay_usec',
      'purge',
      'value',
      'Innodb_purge_dml_delay_usec',
      'Microseconds that a write waits for purge',
    ],
    ['undo_truncate_count', 'undo', 'counter', 'Innodb_undo_truncations', 'Undo tablespaces truncated'],
    ['dml_reads', 'dml', 'counter', 'Innodb_rows_read', 'Rows read'],
    ['dml_inserts', 'dml', 'counter', 'Innodb_rows_inserted', 'Rows inserted'],
    ['dml_updates', 'dml', 'counter', 'Innodb_rows_updated', 'Rows updated'],
    ['dml_deletes', 'dml', 'counter', 'Innodb_rows_deleted', 'Rows deleted'],
  ] as const
).map(([name, subsystem, kind, figure, comment]) => ({ name, subsystem, kind, figure, comment }));

function metrics(session: Session): StorageMetric[] {
  const status = session.instance.engine.status();
  return [
    ...storageOf(session).metrics(),
    ...STATUS_METRICS.map((metric) => ({ ...metric, value: status[metric.figure] })),
  ];
}

const METRICS = defineView(INFORMATION_SCHEMA, 'INNODB_METRICS', metrics, {
  NAME: column(WORD, ({ name }) => name),
  SUBSYSTEM: column(WORD, ({ subsystem }) => subsystem),
  COUNT: column(BIGINT, ({ value }) => value),
  COUNT_RESET: column(BIGINT, ({ value }) => value),
  STATUS: fixed(WORD, 'enabled'),
  TYPE: column(WORD, ({ kind }) => kind),
  COMMENT: column(PHRASE, ({ comment }) => comment),
});

export const INNODB_COUNTER_VIEWS = [COMPRESSION, COMPRESSION_MEMORY, METRICS];
