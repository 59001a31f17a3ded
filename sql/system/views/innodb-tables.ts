/** Where the engine keeps each table and index: the trees and their tablespaces. */
import { BIGINT, INT } from '../../../core/types/types.ts';
import type { Index, Table } from '../../../engine/handler.ts';
import type { StorageAdmin, TablePlace } from '../../../engine/storage-admin.ts';
import type { Session } from '../../session/session.ts';
import { allTables, INFORMATION_SCHEMA } from '../databases.ts';
import { COUNT, capitalized, column, defineView, fixed, PHRASE, POSITION, WORD } from './define.ts';

/** DB_ROW_ID, DB_TRX_ID and DB_ROLL_PTR, which InnoDB counts whether or not the table has the first. */
const SYSTEM_COLUMNS = 3;
const MERGE_THRESHOLD_PERCENT = 50;
const TABLE_FLAGS = { REDUNDANT: 0, COMPACT: 0x01, DYNAMIC: 0x21, COMPRESSED: 0x21 };
const [CLUSTERED_INDEX, UNIQUE_INDEX, FULLTEXT_INDEX] = [1, 2, 32];

export interface PlacedIndex {
  readonly table: Table;
  readonly index: Index;
  readonly spaceId: number;
  readonly place: TablePlace['indexes'][number];
}

/** Every view of the storage takes PROCESS. */
export function storageOf(session: Session): StorageAdmin {
  session.access.requireGlobal('PROCESS');
  return session.instance.engine.storage;
}

function placedTables(session: Session): { table: Table; place: TablePlace }[] {
  const storage = storageOf(session);
  return allTables(session.instance.engine.dictionary).map((table) => ({ table, place: storage.placeOf(table) }));
}

export function placedIndexes(session: Session): PlacedIndex[] {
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

export const INNODB_TABLE_VIEWS = [TABLES, INDEXES, TABLESPACES, DATAFILES];
