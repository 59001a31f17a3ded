/**
 * Reads a tablespace file that another server wrote, which may be MySQL 5.7, and writes a copy that belongs here: with
 * our tablespace and index ids, an LSN from our log, and rows that every transaction sees. The source is not changed.
 */
import { schemaMismatch, unusableImport } from '../../core/errors/storage.ts';
import type { Fiber, Task } from '../../core/fiber.ts';
import { BITMAP, BUFFERED_BITS } from '../btree/change-bitmap.ts';
import { REFERENCE_SIZE, REFERENCE_SPACE } from '../btree/overflow.ts';
import { recordsProblem } from '../btree/verify.ts';
import { Page } from '../buffer/page.ts';
import { write32, write64 } from '../page/bytes.ts';
import {
  PAGE_SPACE_ID,
  PAGE_TYPE,
  PAGES_PER_DESCRIPTOR_PAGE,
  PageType,
  pageFault,
  sealPage,
} from '../page/file-page.ts';
import {
  firstRecord,
  INDEX_ID,
  INNER_SEGMENT,
  indexIdOf,
  isRoot,
  isSupremum,
  LEAF_SEGMENT,
  MAX_TRANSACTION_ID,
  nextRecord,
  pageLevel,
} from '../page/index-page.ts';
import type { RecordLayout } from '../record/record-layout.ts';
import { Tuple } from '../record/tuple.ts';
import type { Storage } from '../storage/storage.ts';
import { Extent } from './extent.ts';
import type { PageStore } from './page-store.ts';
import {
  describeFlags,
  FREE_LIMIT,
  readIdentity,
  SPACE_FLAGS,
  SPACE_ID,
  SPACE_SIZE,
  type SpaceIdentity,
} from './space-header.ts';

export interface ImportedIndex {
  readonly name: string;
  readonly id: number;
  readonly layout: RecordLayout;
}

/** The flags that say how pages are laid out. The others say where the file was, which no longer matters. */
const FORMAT_FLAGS = 0x3ff;
/** The top bit of a roll pointer, which says that the row has no older version. */
const FIRST_VERSION = 0x80;
const ROWS_WORTH_OF_A_PAGE = 128;

export class ForeignFile {
  private readonly storage: Storage;
  private readonly path: string;
  private readonly identity: SpaceIdentity;
  private readonly store: PageStore;
  private readonly page: Page;
  private readonly descriptors: Page;
  private readonly fields = new Tuple();
  /** Our index for each of the file's index ids. */
  private readonly targets = new Map<number, ImportedIndex>();
  private clustered: ImportedIndex | null = null;

  constructor(storage: Storage, path: string, flags: number) {
    const file = storage.context.disk.open(path);
    const identity = readIdentity(file);
    if (identity === null || (identity.flags & FORMAT_FLAGS) !== flags) {
      file.close();
      if (identity === null) throw unusableImport(path, 'the file is too short');
      throw schemaMismatch(
        `Table has ${describeFlags(flags)} row format, .ibd file has ${describeFlags(identity.flags)} row format.`,
      );
    }
    this.storage = storage;
    this.path = path;
    this.identity = identity;
    this.store = storage.tablespaces.storeFor(file, identity);
    this.page = Page.detached();
    this.descriptors = Page.detached();
  }

  /**
   * Returns a root for each index, the clustered one first. The file does not name its indexes, so each gets the oldest
   * tree whose root it can read.
   */
  *match(indexes: readonly ImportedIndex[], fiber: Fiber): Task<number[]> {
    const roots: { readonly pageNumber: number; readonly indexId: number }[] = [];
    yield* this.forEachPage(fiber, (page) => {
      if (page.read16(PAGE_TYPE) === PageType.index && isRoot(page))
        roots.push({ pageNumber: page.number, indexId: indexIdOf(page) });
    });
    if (roots.length !== indexes.length) {
      throw schemaMismatch(
        `Number of indexes don't match, table has ${indexes.length} indexes but the tablespace has ${roots.length}`,
      );
    }
    roots.sort((left, right) => left.indexId - right.indexId);
    this.clustered = indexes[0];
    return indexes.map((index) => {
      const at = roots.findIndex(({ pageNumber }) => problemAs(index, this.read(pageNumber, this.page)) === null);
      if (at < 0) throw schemaMismatch(`The tablespace has no tree with the columns of index ${index.name}`);
      const [root] = roots.splice(at, 1);
      this.targets.set(root.indexId, index);
      return root.pageNumber;
    });
  }

  /** After `match`. */
  *copyTo(target: PageStore, spaceId: number, fiber: Fiber): Task<void> {
    const { redo } = this.storage;
    // No later change may have a lower LSN than these pages, even after a crash.
    redo.flush();
    const lsn = redo.lsn;
    target.allocate(this.read(0, this.page).read32(SPACE_SIZE));
    yield* this.forEachPage(fiber, (page) => {
      this.convert(page, spaceId);
      sealPage(page.bytes, lsn);
      target.write(page.number, page.bytes);
    });
  }

  close(): void {
    this.store.file.close();
  }

  /** Those that are in use. A free page may hold anything. */
  private *forEachPage(fiber: Fiber, visit: (page: Page) => void): Task<void> {
    const header = this.read(0, this.descriptors);
    const end = Math.min(header.read32(SPACE_SIZE), header.read32(FREE_LIMIT));
    for (let pageNumber = 0; pageNumber < end; pageNumber++) {
      if (pageNumber % PAGES_PER_DESCRIPTOR_PAGE === 0) this.read(pageNumber, this.descriptors);
      if (new Extent(this.descriptors, pageNumber).isFree(pageNumber)) continue;
      visit(this.read(pageNumber, this.page));
      if (fiber.tick(ROWS_WORTH_OF_A_PAGE)) yield fiber.pause;
    }
  }

  private read(pageNumber: number, page: Page): Page {
    this.store.read(pageNumber, page.bytes);
    page.number = pageNumber;
    const fault = pageFault(page.bytes, this.identity.id, pageNumber);
    if (fault !== null) throw unusableImport(this.path, `page ${pageNumber} is corrupt: ${fault}`);
    return page;
  }

  private convert(page: Page, spaceId: number): void {
    const { bytes } = page;
    const type = page.read16(PAGE_TYPE);
    write32(bytes, PAGE_SPACE_ID, spaceId);
    if (type === PageType.index) this.convertIndexPage(page, spaceId);
    else if (page.number === 0) {
      write32(bytes, SPACE_ID, spaceId);
      write32(bytes, SPACE_FLAGS, this.identity.flags & FORMAT_FLAGS);
    } else if (type === PageType.changeBufferBitmap) {
      const bitmap = bytes.subarray(BITMAP, BITMAP + PAGES_PER_DESCRIPTOR_PAGE / 2);
      if (bitmap.some((bits) => bits & BUFFERED_BITS))
        throw unusableImport(this.path, 'it was not copied under FLUSH TABLES ... FOR EXPORT');
      // This promises no room, which is always true enough.
      bitmap.fill(0);
    }
  }

  private convertIndexPage(page: Page, spaceId: number): void {
    const { bytes } = page;
    const index = this.targets.get(indexIdOf(page));
    if (index === undefined) throw unusableImport(this.path, `page ${page.number} belongs to no index`);
    const problem = problemAs(index, page);
    if (problem !== null) throw schemaMismatch(`Read as index ${index.name}, page ${page.number} ${problem}`);
    write64(bytes, INDEX_ID, index.id);
    if (isRoot(page)) for (const header of [LEAF_SEGMENT, INNER_SEGMENT]) write32(bytes, header, spaceId);
    const isLeaf = pageLevel(page) === 0;
    // The lowest id there is: MySQL takes 0 on a secondary leaf for damage.
    write64(bytes, MAX_TRANSACTION_ID, isLeaf && index !== this.clustered ? 1 : 0);
    if (!isLeaf || index !== this.clustered) return;

    const { fields } = this;
    const transactionField = index.layout.keyFieldCount;
    for (let record = firstRecord(page); !isSupremum(record); record = nextRecord(page, record)) {
      index.layout.read(bytes, record, fields);
      bytes.fill(0, fields.start[transactionField], fields.end[transactionField + 1]);
      bytes[fields.start[transactionField + 1]] = FIRST_VERSION;
      for (let field = 0; field < fields.count; field++) {
        if (fields.isExternal(field)) write32(bytes, fields.end[field] - REFERENCE_SIZE + REFERENCE_SPACE, spaceId);
      }
    }
  }
}

function problemAs({ layout }: ImportedIndex, page: Page): string | null {
  try {
    return recordsProblem(page, pageLevel(page) === 0 ? layout : layout.pointers);
  } catch {
    // A column's comparison may reject bytes that are another type's.
    return 'has fields of other types';
  }
}
