/** information_schema's views of tablespaces, trees, the buffer pool and the engine's counters. All need PROCESS. */
import { BIGINT, INT } from '../../../core/types/types.ts';
import type { Index, Table } from '../../../engine/handler.ts';
import type {
  BufferedPage,
  PoolCounters,
  PoolInstanceDescription,
  StorageAdmin,
  StorageMetric,
  TablePlace,
} from '../../../engine/storage-admin.ts';
import type { Session } from '../../session/session.ts';
import { allTables, INFORMATION_SCHEMA } from '../databases.ts';
import { quoteTable } from '../definitions/create-text.ts';
import type { VirtualTable } from '../virtual-table.ts';
import {
  COUNT,
  capitalized,
  column,
  defineView,
  emptyView,
  fixed,
  optional,
  PHRASE,
  POSITION,
  type ViewColumn,
  WORD,
  yesOrNo,
} from './define.ts';

/** DB_ROW_ID, DB_TRX_ID and DB_ROLL_PTR, which InnoDB counts whether or not the table has the first. */
const SYSTEM_COLUMNS = 3;
const MERGE_THRESHOLD_PERCENT = 50;
const TABLE_FLAGS = { REDUNDANT: 0, COMPACT: 0x01, DYNAMIC: 0x21, COMPRESSED: 0x21 };
const [CLUSTERED_INDEX, UNIQUE_INDEX, FULLTEXT_INDEX] = [1, 2, 32];

interface PlacedIndex {
  readonly table: Table;
  readonly index: Index;
  readonly spaceId: number;
  readonly place: TablePlace['indexes'][number];
}

export function storageOf(session: Session): StorageAdmin {
  session.access.requireGlobal('PROCESS');
  return session.instance.engine.storage;
}

function placedTables(session: Session): { table: Table; place: TablePlace }[] {
  const storage = storageOf(session);
  return allTables(session.instance.engine.dictionary).map((table) => ({ table, place: storage.placeOf(table) }));
}

function placedIndexes(session: Session): PlacedIndex[] {
  return placedTables(session).flatMap(({ table, place: { spaceId, indexes } }) =>
    table.indexes.map((index, at) => ({ table, index, spaceId, place: indexes[at] })),
  );
}

const TABLES = defineView(INFORMATION_SCHEMA, 'INNODB_TABLES', placedTables, {
  TABLE_ID: column(COUNT, ({ table }) => table.id),
  NAME: column(PHRASE, ({ table: { definition } }) => `${definition.database}/${definition.name}`),
  FLAG: column(
    INT,
    ({ table, place }) =>
      TABLE_FLAGS[table.definition.rowFormat] | (place.blockSize === 0 ? 0 : Math.log2(place.blockSize / 512) << 1),
  ),
  N_COLS: column(INT, ({ table }) => table.definition.columns.length + SYSTEM_COLUMNS),
  SPACE: column(BIGINT, ({ place }) => place.spaceId),
  ROW_FORMAT: column(WORD, ({ table: { definition } }) => capitalized(definition.rowFormat)),
  ZIP_PAGE_SIZE: column(POSITION, ({ place }) => place.blockSize),
  SPACE_TYPE: column(WORD, ({ place }) => place.kind),
  INSTANT_COLS: fixed(INT, 0),
  TOTAL_ROW_VERSIONS: fixed(INT, 0),
});

const INDEXES = defineView(INFORMATION_SCHEMA, 'INNODB_INDEXES', placedIndexes, {
  INDEX_ID: column(COUNT, ({ place }) => place.id),
  NAME: column(WORD, ({ index }) => index.name),
  TABLE_ID: column(COUNT, ({ table }) => table.id),
  TYPE: column(
    INT,
    ({ index }) =>
      (index.clustered ? CLUSTERED_INDEX : 0) |
      (index.unique && index.definition !== null ? UNIQUE_INDEX : 0) |
      (index.definition?.kind === 'fulltext' ? FULLTEXT_INDEX : 0),
  ),
  N_FIELDS: column(INT, ({ place }) => place.fieldCount),
  PAGE_NO: column(INT, ({ place }) => place.root ?? -1),
  SPACE: column(INT, ({ spaceId }) => spaceId),
  MERGE_THRESHOLD: fixed(INT, MERGE_THRESHOLD_PERCENT),
});

const TABLESPACES = defineView(
  INFORMATION_SCHEMA,
  'INNODB_TABLESPACES',
  (session: Session) =>
    storageOf(session)
      .tablespaces()
      .filter(({ kind }) => kind !== 'System'),
  {
    SPACE: column(POSITION, ({ id }) => id),
    NAME: column(PHRASE, ({ name }) => name),
    FLAG: column(POSITION, ({ flags }) => flags),
    ROW_FORMAT: column(WORD, ({ rowFormat }) => rowFormat),
    PAGE_SIZE: column(POSITION, (_, { instance }) => instance.globals.innodb_page_size),
    ZIP_PAGE_SIZE: column(POSITION, ({ blockSize }) => blockSize),
    SPACE_TYPE: column(WORD, ({ kind }) => kind),
    FILE_SIZE: column(COUNT, ({ file }) => file?.size ?? 0),
    ALLOCATED_SIZE: column(COUNT, ({ file }) => file?.allocatedSize ?? 0),
    AUTOEXTEND_SIZE: fixed(COUNT, 0),
    ENCRYPTION: fixed(WORD, 'N'),
    STATE: column(WORD, ({ kind, file }) => (file === null ? 'discarded' : kind === 'Undo' ? 'active' : 'normal')),
  },
);

const DATAFILES = defineView(
  INFORMATION_SCHEMA,
  'INNODB_DATAFILES',
  (session: Session) => storageOf(session).tablespaces(),
  {
    SPACE: column(POSITION, ({ id }) => id),
    PATH: column(PHRASE, ({ path }) => `./${path}`),
  },
);

type OwnedPage = BufferedPage & { readonly owner: PlacedIndex | undefined };

function bufferedPages(session: Session): OwnedPage[] {
  const owners = new Map(placedIndexes(session).map((placed) => [placed.place.id, placed]));
  return storageOf(session)
    .bufferedPages()
    .map((page) => ({ ...page, owner: owners.get(page.tree?.indexId ?? -1) }));
}

const pageView = (name: string, position: Record<string, ViewColumn<OwnedPage>>): VirtualTable =>
  defineView(INFORMATION_SCHEMA, name, bufferedPages, {
    POOL_ID: column(COUNT, ({ instance }) => instance),
    ...position,
    SPACE: column(COUNT, ({ spaceId }) => spaceId),
    PAGE_NUMBER: column(COUNT, ({ number }) => number),
    PAGE_TYPE: column(WORD, ({ type }) => type),
    FIX_COUNT: column(COUNT, ({ pins }) => pins),
    IS_HASHED: column(WORD, ({ hashed }) => yesOrNo(hashed)),
    NEWEST_MODIFICATION: column(COUNT, ({ newestLsn }) => newestLsn),
    OLDEST_MODIFICATION: column(COUNT, ({ oldestLsn }) => oldestLsn),
    ACCESS_TIME: column(COUNT, ({ accessedAt }) => accessedAt),
    TABLE_NAME: optional(PHRASE, ({ owner }) => owner && quoteTable(owner.table.definition)),
    INDEX_NAME: optional(WORD, ({ owner }) => owner?.index.name),
    NUMBER_RECORDS: column(COUNT, ({ tree }) => tree?.records ?? 0),
    DATA_SIZE: column(COUNT, ({ tree }) => tree?.dataBytes ?? 0),
    COMPRESSED_SIZE: fixed(COUNT, 0),
    PAGE_STATE: fixed(WORD, 'FILE_PAGE'),
    IO_FIX: column(WORD, ({ writing }) => (writing ? 'IO_WRITE' : 'IO_NONE')),
    IS_OLD: column(WORD, ({ old }) => yesOrNo(old)),
  });

function cachedIndexes(session: Session): Iterable<{ spaceId: number; indexId: number; pages: number }> {
  const indexes = new Map<number, { spaceId: number; indexId: number; pages: number }>();
  for (const { spaceId, tree, owner } of bufferedPages(session)) {
    if (tree === null || owner === undefined) continue;
    const cached = indexes.get(tree.indexId) ?? { spaceId, indexId: tree.indexId, pages: 0 };
    indexes.set(tree.indexId, cached);
    cached.pages++;
  }
  return indexes.values();
}

const CACHED_INDEXES = defineView(INFORMATION_SCHEMA, 'INNODB_CACHED_INDEXES', cachedIndexes, {
  SPACE_ID: column(POSITION, ({ spaceId }) => spaceId),
  INDEX_ID: column(COUNT, ({ indexId }) => indexId),
  N_CACHED_PAGES: column(COUNT, ({ pages }) => pages),
});

type NumberedInstance = PoolInstanceDescription & { readonly id: number };

const counted = (name: keyof PoolCounters): ViewColumn<NumberedInstance> =>
  column(COUNT, ({ counters }) => counters[name]);
const perThousandFetches = (count: (counters: PoolCounters) => number): ViewColumn<NumberedInstance> =>
  column(COUNT, ({ counters }) => Math.floor((1000 * count(counters)) / Math.max(1, counters.fetches)));

const POOL_STATS = defineView(
  INFORMATION_SCHEMA,
  'INNODB_BUFFER_POOL_STATS',
  (session: Session) =>
    storageOf(session)
      .poolInstances()
      .map((instance, id) => ({ ...instance, id })),
  {
    POOL_ID: column(COUNT, ({ id }) => id),
    POOL_SIZE: column(COUNT, ({ capacity }) => capacity),
    FREE_BUFFERS: column(COUNT, ({ capacity, pages }) => Math.max(0, capacity - pages)),
    DATABASE_PAGES: column(COUNT, ({ pages }) => pages),
    OLD_DATABASE_PAGES: column(COUNT, ({ oldPages }) => oldPages),
    MODIFIED_DATABASE_PAGES: column(COUNT, ({ dirtyPages }) => dirtyPages),
    PAGES_MADE_YOUNG: counted('madeYoung'),
    PAGES_NOT_MADE_YOUNG: counted('notMadeYoung'),
    NUMBER_PAGES_READ: counted('read'),
    NUMBER_PAGES_CREATED: counted('created'),
    NUMBER_PAGES_WRITTEN: counted('written'),
    NUMBER_PAGES_GET: counted('fetches'),
    HIT_RATE: perThousandFetches(({ fetches, misses }) => fetches - misses),
    YOUNG_MAKE_PER_THOUSAND_GETS: perThousandFetches(({ madeYoung }) => madeYoung),
    NOT_YOUNG_MAKE_PER_THOUSAND_GETS: perThousandFetches(({ notMadeYoung }) => notMadeYoung),
    NUMBER_PAGES_READ_AHEAD: counted('readAhead'),
    NUMBER_READ_AHEAD_EVICTED: counted('readAheadEvicted'),
  },
);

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

export const INNODB_VIEWS: readonly VirtualTable[] = [
  TABLES,
  INDEXES,
  TABLESPACES,
  DATAFILES,
  pageView('INNODB_BUFFER_PAGE', { BLOCK_ID: column(COUNT, ({ frame }) => frame) }),
  pageView('INNODB_BUFFER_PAGE_LRU', { LRU_POSITION: column(COUNT, ({ lruPosition }) => lruPosition) }),
  CACHED_INDEXES,
  POOL_STATS,
  COMPRESSION,
  COMPRESSION_MEMORY,
  METRICS,
];
