/**
 * A B+tree. Leaves hold the records. Each page above holds node pointers: the lowest key that a child may have, and the
 * child's page number. Pages of one level are chained both ways, and the root never moves.
 */
import { assert } from '../../core/assert.ts';
import type { Page } from '../buffer/page.ts';
import { NO_PAGE, PAGE_NEXT, PAGE_PREVIOUS, PAGE_TYPE, PageType } from '../page/file-page.ts';
import {
  firstRecord,
  INDEX_ID,
  INNER_SEGMENT,
  indexIdOf,
  isInfimum,
  LEAF_SEGMENT,
  LEVEL,
  lastRecord,
  pageLevel,
} from '../page/index-page.ts';
import type { RecordLayout } from '../record/record-layout.ts';
import { Tuple } from '../record/tuple.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import type { Storage } from '../storage/storage.ts';
import { type Growth, SEGMENT_HEADER_SIZE, Segment } from '../tablespace/segment.ts';
import { reserveSpace, SpaceMap } from '../tablespace/space-map.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import { searchPage } from './search-page.ts';

export interface Position {
  page: Page;
  record: number;
}

/** A root, and perhaps a page for the inodes of its two segments. */
const PAGES_OF_A_NEW_TREE = 3;

export class BTree {
  readonly storage: Storage;
  readonly space: Tablespace;
  readonly rootPageNumber: number;
  readonly indexId: number;
  readonly layout: RecordLayout;
  readonly clustered: boolean;

  constructor(
    storage: Storage,
    space: Tablespace,
    rootPageNumber: number,
    indexId: number,
    layout: RecordLayout,
    clustered: boolean,
  ) {
    this.storage = storage;
    this.space = space;
    this.rootPageNumber = rootPageNumber;
    this.indexId = indexId;
    this.layout = layout;
    this.clustered = clustered;
    if (!clustered) space.secondaryTrees.set(indexId, this);
  }

  /** Returns the root's page number. `compact` is false for REDUNDANT records. */
  static create(storage: Storage, space: Tablespace, indexId: number, compact = true): number {
    reserveSpace(storage, space, PAGES_OF_A_NEW_TREE);
    return storage.change((mtr) => {
      const root = Segment.createWithPage(mtr, space, INNER_SEGMENT);
      Segment.create(mtr, root, LEAF_SEGMENT);
      formatTreePage(mtr, root, indexId, 0, compact);
      return root.number;
    });
  }

  /** Frees the tree's pages, the root last. After a crash it may be called again, even if it had finished. */
  static drop(storage: Storage, space: Tablespace, rootPageNumber: number, indexId: number): void {
    if (new SpaceMap(space).isFree(rootPageNumber)) return;
    const root = space.page(rootPageNumber);
    if (root.read16(PAGE_TYPE) !== PageType.index || indexIdOf(root) !== indexId) return;
    storage.changeBuffer.discard(space, indexId);
    space.secondaryTrees.delete(indexId);
    const leaves = Segment.at(root, LEAF_SEGMENT);
    const inner = Segment.at(root, INNER_SEGMENT);
    while (!storage.change((mtr) => leaves.freeStep(mtr, rootPageNumber)));
    while (!storage.change((mtr) => inner.freeStep(mtr, rootPageNumber)));
    storage.change((mtr) => {
      const freed = space.page(rootPageNumber);
      mtr.write64(freed, INDEX_ID, 0);
      mtr.fill(freed, LEAF_SEGMENT, 2 * SEGMENT_HEADER_SIZE, 0);
      assert(leaves.freeStep(mtr) && inner.freeStep(mtr), 'only the root is left');
    });
  }

  get root(): Page {
    return this.space.page(this.rootPageNumber);
  }

  /** The pages that its segments have reserved. */
  get totalPages(): number {
    return this.segment(0).reservedPages + this.segment(1).reservedPages;
  }

  /** The leaves and overflow pages in use. */
  get leafPages(): number {
    return Math.max(1, this.segment(0).usedPages);
  }

  segment(level: number): Segment {
    return Segment.at(this.root, level === 0 ? LEAF_SEGMENT : INNER_SEGMENT);
  }

  layoutOf(page: Page): RecordLayout {
    return pageLevel(page) === 0 ? this.layout : this.layout.pointers;
  }

  /** An empty page with no siblings. */
  allocatePage(mtr: MiniTransaction, level: number, hint: number, growth: Growth): Page {
    const page = this.segment(level).allocatePage(mtr, hint, growth);
    formatTreePage(mtr, page, this.indexId, level, this.layout.compact);
    return page;
  }

  childOf(page: Page, pointer: number): Page {
    return this.space.page(this.layout.pointers.child(page.bytes, pointer));
  }

  /** The pointer to follow from a page above the leaves, towards the last record before the key, or at it. */
  pointerFor(page: Page, key: Tuple, count: number, inclusive: boolean): number {
    const pointer = searchPage(page, this.layout.pointers, key, count, inclusive);
    return isInfimum(pointer) ? firstRecord(page) : pointer;
  }

  /** The page of `level` that holds the last record before the key's first `count` fields, or at them if `inclusive`. */
  descend(key: Tuple, count: number, inclusive: boolean, level = 0): Page {
    let page = this.root;
    while (pageLevel(page) > level) page = this.childOf(page, this.pointerFor(page, key, count, inclusive));
    return page;
  }

  edgePage(side: 'first' | 'last', level = 0): Page {
    let page = this.root;
    while (pageLevel(page) > level) page = this.childOf(page, side === 'first' ? firstRecord(page) : lastRecord(page));
    return page;
  }

  /** The node pointer that leads to a page, which must not be empty or the root. */
  parentOf(child: Page): Position {
    const level = pageLevel(child) + 1;
    if (child.previous === NO_PAGE) {
      const page = this.edgePage('first', level);
      return { page, record: firstRecord(page) };
    }
    const key = this.keyOf(child, firstRecord(child));
    const page = this.descend(key, key.count, true, level);
    return { page, record: this.pointerFor(page, key, key.count, true) };
  }

  keyOf(page: Page, record: number): Tuple {
    const key = new Tuple();
    this.layoutOf(page).copyKey(page.bytes, record, key);
    return key;
  }
}

function formatTreePage(mtr: MiniTransaction, page: Page, indexId: number, level: number, compact: boolean): void {
  mtr.write32(page, PAGE_PREVIOUS, NO_PAGE);
  mtr.write32(page, PAGE_NEXT, NO_PAGE);
  mtr.write16(page, LEVEL, level);
  mtr.write64(page, INDEX_ID, indexId);
  mtr.emptyIndexPage(page, compact);
}
