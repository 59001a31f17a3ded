/** Storage's counters under MySQL's names, and its sections of SHOW ENGINE INNODB STATUS. */
import { BufferedChange } from '../btree/buffered-change.ts';
import { ASYNC_FLUSH_FILL, SYNC_FLUSH_FILL } from '../buffer/page-cleaner.ts';
import { PAGE_SIZE } from '../page/file-page.ts';
import type { Storage } from './storage.ts';

const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);

export function statusFigures({
  counters,
  pool,
  redo,
  cleaner,
  changeBuffer,
  tablespaces,
}: Storage): Record<string, number> {
  const pages = pool.totals;
  const resident = pool.residentCount;
  return {
    Innodb_buffer_pool_pages_total: pool.capacity,
    Innodb_buffer_pool_pages_data: resident,
    Innodb_buffer_pool_pages_dirty: pool.flushList.length,
    Innodb_buffer_pool_pages_free: Math.max(0, pool.capacity - resident),
    Innodb_buffer_pool_pages_misc: 0,
    Innodb_buffer_pool_pages_old: sum(pool.instances.map(({ lru }) => lru.oldLength)),
    Innodb_buffer_pool_pages_flushed: pages.written,
    Innodb_buffer_pool_pages_made_young: pages.madeYoung,
    Innodb_buffer_pool_pages_made_not_young: pages.notMadeYoung,
    Innodb_buffer_pool_bytes_data: resident * PAGE_SIZE,
    Innodb_buffer_pool_bytes_dirty: pool.flushList.length * PAGE_SIZE,
    Innodb_buffer_pool_read_ahead: pages.readAhead,
    Innodb_buffer_pool_read_ahead_evicted: pages.readAheadEvicted,
    Innodb_buffer_pool_read_requests: pages.fetches,
    Innodb_buffer_pool_reads: pages.misses,
    Innodb_buffer_pool_wait_free: counters.freeFrameWaits,
    Innodb_buffer_pool_write_requests: counters.pageChanges,

    Innodb_page_size: PAGE_SIZE,
    Innodb_pages_created: pages.created,
    Innodb_pages_read: pages.read,
    Innodb_pages_written: pages.written,
    Innodb_num_open_files: [...tablespaces.opened.values()].filter((space) => space.isOpen).length,
    Innodb_data_reads: pages.read,
    Innodb_data_read: pages.read * PAGE_SIZE,
    Innodb_data_writes: pages.written + counters.doublewriteBatches + counters.logWrites,
    Innodb_data_written: (pages.written + counters.doublewritePages) * PAGE_SIZE + counters.logBytesWritten,
    Innodb_data_fsyncs: counters.dataSyncs + counters.doublewriteBatches + counters.logSyncs + counters.checkpoints,
    Innodb_data_pending_writes: cleaner.writer.pending,
    Innodb_dblwr_pages_written: counters.doublewritePages,
    Innodb_dblwr_writes: counters.doublewriteBatches,

    Innodb_log_waits: counters.logBufferWaits,
    Innodb_log_write_requests: counters.miniTransactions,
    Innodb_log_writes: counters.logWrites,
    Innodb_os_log_fsyncs: counters.logSyncs,
    Innodb_os_log_pending_fsyncs: Number(redo.syncing),
    Innodb_os_log_written: counters.logBytesWritten,
    Innodb_redo_log_current_lsn: redo.lsn,
    Innodb_redo_log_flushed_to_disk_lsn: redo.durableLsn,
    Innodb_redo_log_checkpoint_lsn: redo.checkpointLsn,
    Innodb_checkpoint_age: redo.lsn - redo.checkpointLsn,
    Innodb_checkpoint_max_age: Math.floor(redo.capacity * SYNC_FLUSH_FILL),

    Innodb_ibuf_size: changeBuffer.size,
    Innodb_ibuf_merges: changeBuffer.merges,
    Innodb_ibuf_merged_inserts: changeBuffer.merged[BufferedChange.insert],
    Innodb_ibuf_merged_delete_marks: changeBuffer.merged[BufferedChange.deleteMark],
    Innodb_ibuf_merged_deletes: changeBuffer.merged[BufferedChange.purge],
    Innodb_adaptive_hash_hash_searches: counters.hashSearches,
    Innodb_adaptive_hash_non_hash_searches: counters.treeSearches,
  };
}

export interface StorageMetric {
  readonly name: string;
  readonly subsystem: string;
  readonly kind: 'counter' | 'value';
  readonly value: number;
  readonly comment: string;
}

/** Storage's rows of INNODB_METRICS. */
export function storageMetrics({ counters, pool, redo, changeBuffer }: Storage): StorageMetric[] {
  const pages = pool.totals;
  const family =
    (subsystem: string, kind: StorageMetric['kind']) =>
    (name: string, value: number, comment: string): StorageMetric => ({ name, subsystem, kind, value, comment });
  const buffer = family('buffer', 'counter');
  const poolState = family('buffer', 'value');
  const log = family('log', 'counter');
  const logState = family('log', 'value');
  const index = family('index', 'counter');
  const hash = family('adaptive_hash_index', 'counter');
  const changes = family('change_buffer', 'counter');
  return [
    poolState('buffer_pool_size', pool.capacity * PAGE_SIZE, 'Bytes that the pool may hold'),
    poolState('buffer_pool_pages_total', pool.capacity, 'Pages that the pool may hold'),
    poolState('buffer_pool_pages_data', pool.residentCount, 'Pages in the pool'),
    poolState('buffer_pool_pages_dirty', pool.flushList.length, 'Pages with changes that are not written'),
    poolState('buffer_pool_pages_free', Math.max(0, pool.capacity - pool.residentCount), 'Frames with no page'),
    buffer('buffer_pool_read_requests', pages.fetches, 'Pages asked for'),
    buffer('buffer_pool_reads', pages.misses, 'Pages asked for that had to be read'),
    buffer('buffer_pool_write_requests', counters.pageChanges, 'Changes to pages'),
    buffer('buffer_pool_wait_free', counters.freeFrameWaits, 'Waits for a clean frame'),
    buffer('buffer_pool_read_ahead', pages.readAhead, 'Pages read ahead'),
    buffer('buffer_pool_read_ahead_evicted', pages.readAheadEvicted, 'Pages read ahead and evicted unused'),
    buffer('buffer_pages_created', pages.created, 'Pages created'),
    buffer('buffer_pages_read', pages.read, 'Pages read'),
    buffer('buffer_pages_written', pages.written, 'Pages written'),
    buffer('buffer_flush_batch_total_pages', counters.pagesFlushedForAge, 'Pages written from the flush list'),
    buffer('buffer_flush_neighbor_total_pages', counters.neighboursFlushed, 'Pages written along with a neighbour'),
    buffer('buffer_flush_sync_waits', counters.logSpaceWaits, 'Times that a full log stopped all work for a flush'),
    buffer('buffer_LRU_batch_flush_total_pages', counters.pagesFlushedForRoom, 'Pages written from the LRU list'),
    buffer('buffer_LRU_batch_evict_total_pages', counters.pagesEvicted, 'Pages evicted'),
    logState('log_lsn_current', redo.lsn, 'The end of the log'),
    logState('log_lsn_last_flush', redo.durableLsn, 'How far the log is synced'),
    logState('log_lsn_last_checkpoint', redo.checkpointLsn, 'Where recovery would start'),
    logState('log_lsn_checkpoint_age', redo.lsn - redo.checkpointLsn, 'Bytes of redo that recovery would apply'),
    logState(
      'log_max_modified_age_async',
      Math.floor(redo.capacity * ASYNC_FLUSH_FILL),
      'The age from which flushing runs flat out',
    ),
    logState(
      'log_max_modified_age_sync',
      Math.floor(redo.capacity * SYNC_FLUSH_FILL),
      'The age at which all work waits for flushing',
    ),
    log('log_checkpoints', counters.checkpoints, 'Checkpoints'),
    log('log_waits', counters.logBufferWaits, 'Times that the log buffer was full'),
    log('log_write_requests', counters.miniTransactions, 'Mini-transactions'),
    log('log_writes', counters.logWrites, 'Writes to the log files'),
    index('index_page_splits', counters.pageSplits, 'Pages split'),
    index(
      'index_page_merge_attempts',
      counters.pageMergeAttempts,
      'Times that a page under half full looked for a neighbour to join',
    ),
    index('index_page_merge_successful', counters.pageMerges, 'Pages merged'),
    index('index_page_reorg_successful', counters.pageReorganizations, 'Pages reorganized'),
    index('index_page_discards', counters.pageDiscards, 'Pages freed because they were empty'),
    hash('adaptive_hash_searches', counters.hashSearches, 'Searches that the hash index answered'),
    hash('adaptive_hash_searches_btree', counters.treeSearches, 'Searches that descended a tree'),
    hash('adaptive_hash_rows_added', counters.hashEntriesAdded, 'Entries added to the hash index'),
    family('change_buffer', 'value')('ibuf_size', changeBuffer.size, 'Pages of the change buffer'),
    changes('ibuf_buffered', sum(changeBuffer.buffered), 'Changes that did not wait for their page'),
    changes('ibuf_merges', changeBuffer.merges, 'Pages that had changes merged'),
    changes('ibuf_merges_insert', changeBuffer.merged[BufferedChange.insert], 'Inserts merged'),
    changes('ibuf_merges_delete_mark', changeBuffer.merged[BufferedChange.deleteMark], 'Delete marks merged'),
    changes('ibuf_merges_delete', changeBuffer.merged[BufferedChange.purge], 'Purges merged'),
    changes(
      'ibuf_merges_discard_insert',
      changeBuffer.discarded[BufferedChange.insert],
      'Inserts dropped with their index',
    ),
    changes(
      'ibuf_merges_discard_delete_mark',
      changeBuffer.discarded[BufferedChange.deleteMark],
      'Delete marks dropped with their index',
    ),
    changes(
      'ibuf_merges_discard_delete',
      changeBuffer.discarded[BufferedChange.purge],
      'Purges dropped with their index',
    ),
  ];
}

/** By title. Monitoring tools parse these lines, so they are worded as InnoDB words them. */
export function statusSections(storage: Storage): ReadonlyMap<string, readonly string[]> {
  const { counters, pool, redo, cleaner, changeBuffer, adaptiveHash } = storage;
  const pages = pool.totals;
  const figures = statusFigures(storage);
  const operations = ([inserts, marks, purges]: readonly number[]): string =>
    ` insert ${inserts}, delete mark ${marks}, delete ${purges}`;
  const perThousand = (count: number): string => `${Math.floor((1000 * count) / Math.max(1, pages.fetches))} / 1000`;
  const frames = sum(pool.instances.map((instance) => instance.frames.length));
  return new Map([
    [
      'BACKGROUND THREAD',
      [`srv_master_thread loops: ${counters.activeTicks} srv_active, 0 srv_shutdown, ${counters.idleTicks} srv_idle`],
    ],
    // Pages have no latches, so nothing ever waits for one.
    ['SEMAPHORES', ['OS WAIT ARRAY INFO: reservation count 0', 'OS WAIT ARRAY INFO: signal count 0']],
    [
      'FILE I/O',
      [
        `Pending flushes (fsync) log: ${Number(redo.syncing)}; buffer pool: ${Number(cleaner.writer.pending > 0)}`,
        `${figures.Innodb_data_reads} OS file reads, ${figures.Innodb_data_writes} OS file writes, ${figures.Innodb_data_fsyncs} OS fsyncs`,
      ],
    ],
    [
      'INSERT BUFFER AND ADAPTIVE HASH INDEX',
      [
        `Ibuf: size ${changeBuffer.size}, free list len 0, seg size ${changeBuffer.reservedPages}, ${changeBuffer.merges} merges`,
        'merged operations:',
        operations(changeBuffer.merged),
        'discarded operations:',
        operations(changeBuffer.discarded),
        `Hash table size ${adaptiveHash.size}, node heap has 0 buffer(s)`,
        `${counters.hashSearches} hash searches, ${counters.treeSearches} non-hash searches`,
      ],
    ],
    [
      'LOG',
      [
        `Log sequence number          ${redo.lsn}`,
        `Log written up to            ${redo.writtenLsn}`,
        `Log flushed up to            ${redo.durableLsn}`,
        `Pages flushed up to          ${cleaner.writer.flushedLsn}`,
        `Last checkpoint at           ${redo.checkpointLsn}`,
        `${counters.logWrites} log i/o's done`,
      ],
    ],
    [
      'BUFFER POOL AND MEMORY',
      [
        `Total large memory allocated ${frames * PAGE_SIZE}`,
        `Buffer pool size   ${pool.capacity}`,
        `Free buffers       ${figures.Innodb_buffer_pool_pages_free}`,
        `Database pages     ${pool.residentCount}`,
        `Old database pages ${figures.Innodb_buffer_pool_pages_old}`,
        `Modified db pages  ${pool.flushList.length}`,
        `Pages made young ${pages.madeYoung}, not young ${pages.notMadeYoung}`,
        `Pages read ${pages.read}, created ${pages.created}, written ${pages.written}`,
        `Buffer pool hit rate ${perThousand(pages.fetches - pages.misses)}, young-making rate ${perThousand(pages.madeYoung)} not ${perThousand(pages.notMadeYoung)}`,
        `Pages read ahead ${pages.readAhead}, evicted without access ${pages.readAheadEvicted}`,
      ],
    ],
  ]);
}
