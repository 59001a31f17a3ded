/** What stands behind `StorageAdmin`. */
import type { Task } from '../../core/fiber.ts';
import type { Page } from '../buffer/page.ts';
import { keyBlockSizeOf } from '../dictionary/compatibility.ts';
import type { DictionaryCache } from '../dictionary/dictionary-cache.ts';
import type { Client, Index, Table } from '../handler.ts';
import { EXTENT_PAGES, NO_PAGE, PAGE_SIZE, PAGE_TYPE, PageType, pageTypeName } from '../page/file-page.ts';
import { dataSize, indexIdOf, recordCount } from '../page/index-page.ts';
import type { EngineContext } from '../runtime/context.ts';
import type {
  BufferedPage,
  PageDescription,
  PoolInstanceDescription,
  StorageAdmin,
  StorageMetric,
  TablePlace,
  TablespaceDescription,
  TreeLevel,
  VersionDescription,
} from '../storage-admin.ts';
import type { EngineTable } from '../table/table.ts';
import type { TableIndex } from '../table/table-index.ts';
import { describePage, describeTree, versionsOf } from '../table/tree-description.ts';
import { compressedBlockSize, describeFlags, readIdentity, spaceFlags } from '../tablespace/space-header.ts';
import { SpaceMap } from '../tablespace/space-map.ts';
import { statusSections, storageMetrics } from './status.ts';
import type { Storage } from './storage.ts';

const ROWS_WORTH_OF_A_MERGE = 128;

export class StorageMonitor implements StorageAdmin {
  readonly warmup: StorageAdmin['warmup'];
  readonly compression: StorageAdmin['compression'];
  private readonly context: EngineContext;
  private readonly storage: Storage;
  private readonly dictionary: DictionaryCache;

  constructor(context: EngineContext, dictionary: DictionaryCache) {
    this.context = context;
    this.storage = context.storage;
    this.dictionary = dictionary;
    this.warmup = context.storage.warmup;
    this.compression = context.storage.tablespaces.compression;
  }

  reconfigure(): void {
    this.storage.reconfigure();
  }

  *prepareExport({ fiber }: Client, table: Table): Task<void> {
    const { space } = (table as EngineTable).state;
    while (this.storage.changeBuffer.mergeNext(space)) if (fiber.tick(ROWS_WORTH_OF_A_MERGE)) yield fiber.pause;
    // A crash may have lost the unwritten end of the file.
    space.store.allocate(space.sizeInPages);
  }

  tablespaces(): TablespaceDescription[] {
    const { dictionary, storage, context } = this;
    const tables = dictionary.databases().flatMap(({ name }) => dictionary.tables(name));
    return [
      this.describeFile('System', 'innodb_system', storage.system),
      ...context.undo.tablespaces.map((space) => this.describeFile('Undo', `innodb_${space.path}`, space)),
      ...dictionary.tablespaces().map((space) => this.describeFile('General', space.name, space)),
      ...tables
        .filter(({ id, state }) => state.space.id === id)
        .map(({ id, definition, state }) => {
          const path = dictionary.record(id)?.path ?? state.space.path;
          return this.describeFile('Single', `${definition.database}/${definition.name}`, { id, path });
        }),
    ];
  }

  placeOf(table: Table): TablePlace {
    const { id, state, indexes, definition } = table as EngineTable;
    const sharedKind = state.space === this.storage.system ? 'System' : 'General';
    return {
      spaceId: state.space.id,
      blockSize: compressedBlockSize(spaceFlags(definition.rowFormat, keyBlockSizeOf(definition))),
      kind: state.space.id === id ? 'Single' : sharedKind,
      indexes: indexes.map(({ place, fields }) => ({
        id: place.id,
        root: place.root === NO_PAGE ? null : place.root,
        fieldCount: fields.length,
      })),
    };
  }

  freeBytes(table: Table): number {
    const { space } = (table as EngineTable).state;
    // A listing of tables should not open every file, nor fail on a damaged one.
    return space.frames.has(0) ? new SpaceMap(space).freeExtents * EXTENT_PAGES * PAGE_SIZE : 0;
  }

  bufferedPages(): BufferedPage[] {
    return this.storage.pool.instances.flatMap(({ lru }, instance) => {
      const pages: BufferedPage[] = [];
      for (let page = lru.oldest; page !== null; page = page.newer)
        pages.push(this.describeFrame(page, instance, pages.length));
      return pages;
    });
  }

  poolInstances(): PoolInstanceDescription[] {
    return this.storage.pool.instances.map(({ capacity, frames, lru }) => ({
      capacity,
      pages: lru.length,
      oldPages: lru.oldLength,
      dirtyPages: frames.reduce((count, page) => count + Number(page.dirty), 0),
      counters: { ...lru.counters },
    }));
  }

  metrics(): StorageMetric[] {
    return storageMetrics(this.storage);
  }

  statusSections(): ReadonlyMap<string, readonly string[]> {
    return statusSections(this.storage);
  }

  describeTree(index: Index, pagesPerLevel: number): TreeLevel[] {
    return describeTree(index as TableIndex, pagesPerLevel);
  }

  describePage(index: Index, pageNumber: number): PageDescription | null {
    return describePage(index as TableIndex, pageNumber);
  }

  versionsOf(table: Table, pageNumber: number, heapNumber: number): VersionDescription[] {
    return versionsOf(table as EngineTable, pageNumber, heapNumber);
  }

  private describeFile(
    kind: TablespaceDescription['kind'],
    name: string,
    { id, path }: { readonly id: number; readonly path: string },
  ): TablespaceDescription {
    const { disk } = this.context;
    const file = disk.exists(path) ? disk.open(path) : null;
    try {
      const identity = file === null ? null : readIdentity(file);
      const isOurs = file !== null && identity?.id === id;
      const flags = isOurs ? identity.flags : 0;
      return {
        id,
        name,
        kind,
        path,
        flags,
        rowFormat: kind === 'Single' ? describeFlags(flags) : kind === 'Undo' ? 'Undo' : 'Any',
        blockSize: compressedBlockSize(flags),
        file: isOurs ? { size: file.size(), allocatedSize: file.allocatedSize() } : null,
      };
    } finally {
      file?.close();
    }
  }

  private describeFrame(page: Page, instance: number, lruPosition: number): BufferedPage {
    const type = page.read16(PAGE_TYPE);
    const { spaceId, number, old, writing, pins, newestLsn } = page;
    return {
      instance,
      lruPosition,
      spaceId,
      number,
      old,
      writing,
      pins,
      newestLsn,
      frame: page.frameNumber,
      type: pageTypeName(type),
      hashed: this.storage.adaptiveHash.covers(page),
      accessedAt: page.touches === 0 ? 0 : Math.floor(page.accessedAt),
      oldestLsn: page.dirty ? page.oldestLsn : 0,
      tree:
        type === PageType.index
          ? { indexId: indexIdOf(page), records: recordCount(page), dataBytes: dataSize(page) }
          : null,
    };
  }
}
