/** The global variables that storage obeys, under mysqld's names. The object is live, and SET GLOBAL changes it. */
export interface StorageSettings {
  readonly innodb_buffer_pool_size: number;
  readonly innodb_buffer_pool_instances: number;
  /** `midpoint` or `touch_count`. */
  readonly innodb_lru_policy: string;
  readonly innodb_old_blocks_pct: number;
  /** Milliseconds. */
  readonly innodb_old_blocks_time: number;
  readonly innodb_read_ahead_threshold: number;
  readonly innodb_buffer_pool_dump_at_shutdown: boolean;
  readonly innodb_buffer_pool_load_at_startup: boolean;
  readonly innodb_buffer_pool_dump_pct: number;

  readonly innodb_open_files: number;
  readonly innodb_doublewrite: boolean;
  readonly innodb_lru_scan_depth: number;
  readonly innodb_flush_neighbors: number;
  readonly innodb_io_capacity: number;
  readonly innodb_io_capacity_max: number;
  readonly innodb_max_dirty_pages_pct: number;
  readonly innodb_max_dirty_pages_pct_lwm: number;
  readonly innodb_adaptive_flushing: boolean;
  readonly innodb_adaptive_flushing_lwm: number;
  /** `native`, `estimate` or `keep_average`. */
  readonly innodb_adaptive_flushing_method: string;

  readonly innodb_log_file_size: number;
  readonly innodb_log_files_in_group: number;
  readonly innodb_log_buffer_size: number;
  /** Seconds. */
  readonly innodb_flush_log_at_timeout: number;

  readonly innodb_fill_factor: number;
  readonly innodb_compression_level: number;
  readonly innodb_adaptive_hash_index: boolean;
  /** `none`, `inserts`, `deletes`, `changes`, `purges` or `all`. */
  readonly innodb_change_buffering: string;
  /** A percentage of the buffer pool. */
  readonly innodb_change_buffer_max_size: number;
}

const MEGABYTE = 1 << 20;

export const DEFAULT_STORAGE_SETTINGS: StorageSettings = {
  innodb_buffer_pool_size: 128 * MEGABYTE,
  innodb_buffer_pool_instances: 1,
  innodb_lru_policy: 'midpoint',
  innodb_old_blocks_pct: 37,
  innodb_old_blocks_time: 1000,
  innodb_read_ahead_threshold: 56,
  innodb_buffer_pool_dump_at_shutdown: true,
  innodb_buffer_pool_load_at_startup: true,
  innodb_buffer_pool_dump_pct: 25,

  innodb_open_files: 4000,
  innodb_doublewrite: true,
  innodb_lru_scan_depth: 1024,
  innodb_flush_neighbors: 0,
  innodb_io_capacity: 200,
  innodb_io_capacity_max: 2000,
  innodb_max_dirty_pages_pct: 90,
  innodb_max_dirty_pages_pct_lwm: 10,
  innodb_adaptive_flushing: true,
  innodb_adaptive_flushing_lwm: 10,
  innodb_adaptive_flushing_method: 'native',

  innodb_log_file_size: 48 * MEGABYTE,
  innodb_log_files_in_group: 2,
  innodb_log_buffer_size: 16 * MEGABYTE,
  innodb_flush_log_at_timeout: 1,

  innodb_fill_factor: 100,
  innodb_compression_level: 6,
  innodb_adaptive_hash_index: true,
  innodb_change_buffering: 'all',
  innodb_change_buffer_max_size: 25,
};
