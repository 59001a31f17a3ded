/** The pages in the buffer pool, and how well each part of it does. */
import type { BufferedPage, PoolCounters, PoolInstanceDescription } from '../../../engine/storage-admin.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { quoteTable } from '../definitions/create-text.ts';
import type { VirtualTable } from '../virtual-table.ts';
import {
  COUNT,
  column,
  defineView,
  fixed,
  optional,
  PHRASE,
  POSITION,
  type ViewColumn,
  WORD,
  yesOrNo,
} from './define.ts';
import type { PlacedIndex } from './innodb-tables.ts';
import { placedIndexes, storageOf } from './innodb-tables.ts';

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

export const BUFFER_POOL_VIEWS = [
  pageView('INNODB_BUFFER_PAGE', { BLOCK_ID: column(COUNT, ({ frame }) => frame) }),
  pageView('INNODB_BUFFER_PAGE_LRU', { LRU_POSITION: column(COUNT, ({ lruPosition }) => lruPosition) }),
  CACHED_INDEXES,
  POOL_STATS,
];
