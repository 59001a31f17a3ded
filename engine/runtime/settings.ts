/**
 * The global variables that the engine obeys, under mysqld's names. The object is live: the engine reads a value each
 * time it needs it, so SET GLOBAL takes effect with no notification.
 */
import type { BinlogSettings } from '../binlog/contract.ts';
import type { StorageSettings } from '../storage/settings.ts';

export interface EngineSettings extends StorageSettings, BinlogSettings {
  readonly log_bin: boolean;
  readonly sync_binlog: number;
  readonly binlog_in_redo: boolean;
  /** Microseconds. */
  readonly binlog_group_commit_sync_delay: number;
  readonly binlog_group_commit_sync_no_delay_count: number;

  readonly innodb_file_per_table: boolean;
  readonly innodb_undo_log_truncate: boolean;
  readonly innodb_max_undo_log_size: number;
  readonly innodb_flush_log_at_trx_commit: number;

  readonly innodb_autoinc_lock_mode: number;
  readonly innodb_deadlock_detect: boolean;
  readonly innodb_print_all_deadlocks: boolean;
  readonly innodb_max_purge_lag: number;
  /** Microseconds; 0 for no limit. */
  readonly innodb_max_purge_lag_delay: number;
  readonly innodb_sort_buffer_size: number;
  readonly innodb_stats_auto_recalc: boolean;
  readonly innodb_stats_persistent_sample_pages: number;
}
