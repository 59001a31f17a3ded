/**
 * Which parts of a tablespace are free. It hands out whole extents to large segments, and single pages, from extents
 * of "fragments", to small ones.
 */
import { assert } from '../../core/assert.ts';
import { diskFailure, tablespaceFull } from '../../core/errors/storage.ts';
import type { Page } from '../buffer/page.ts';
import { isDiskFull } from '../disk/disk.ts';
import { EXTENT_PAGES, PAGE_TYPE, PAGES_PER_DESCRIPTOR_PAGE, PageType } from '../page/file-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import type { Storage } from '../storage/storage.ts';
import { Extent, ExtentState } from './extent.ts';
import { address, FileList, NO_ADDRESS } from './file-list.ts';
import {
  FRAGMENT_EXTENTS,
  FRAGMENT_PAGES_USED,
  FREE_EXTENTS,
  FREE_INODE_PAGES,
  FREE_LIMIT,
  FULL_FRAGMENT_EXTENTS,
  FULL_INODE_PAGES,
  NEXT_SEGMENT_ID,
  SPACE_FLAGS,
  SPACE_ID,
  SPACE_SIZE,
} from './space-header.ts';
import type { Tablespace } from './tablespace.ts';

/** The header, the change buffer's bitmap, the segments' inodes, and the first root. */
const INITIAL_PAGES = 4;
/** A file grows by single pages up to one extent, then by single extents up to this many, then by several. */
const SMALL_FILE_EXTENTS = 32;
const EXTENTS_PER_STEP = 4;

export class SpaceMap {
  readonly space: Tablespace;
  readonly header: Page;

  constructor(space: Tablespace) {
    this.space = space;
    this.header = space.page(0);
  }

  static format(mtr: MiniTransaction, space: Tablespace, flags: number): SpaceMap {
    const header = mtr.initializePage(space, 0);
    mtr.write16(header, PAGE_TYPE, PageType.spaceHeader);
    mtr.write32(header, SPACE_ID, space.id);
    mtr.write32(header, SPACE_SIZE, INITIAL_PAGES);
    mtr.write32(header, SPACE_FLAGS, flags);
    mtr.write64(header, NEXT_SEGMENT_ID, 1);
    const map = new SpaceMap(space);
    for (const list of [FREE_EXTENTS, FRAGMENT_EXTENTS, FULL_FRAGMENT_EXTENTS, FULL_INODE_PAGES, FREE_INODE_PAGES]) {
      map.list(list).initialize(mtr);
    }
    map.describeNextExtent(mtr);
    return map;
  }

  get size(): number {
    return this.header.read32(SPACE_SIZE);
  }

  get freeLimit(): number {
    return this.header.read32(FREE_LIMIT);
  }

  /** Whole extents that nothing uses. */
  get freeExtents(): number {
    return this.list(FREE_EXTENTS).length + Math.max(0, Math.floor((this.size - this.freeLimit) / EXTENT_PAGES));
  }

  list(base: number): FileList {
    return new FileList(this.space, address(0, base));
  }

  /** Null beyond the part of the file that has descriptors. */
  extentOf(pageNumber: number): Extent | null {
    return pageNumber >= 0 && pageNumber < Math.min(this.size, this.freeLimit)
      ? Extent.of(this.space, pageNumber)
      : null;
  }

  isFree(pageNumber: number): boolean {
    return this.extentOf(pageNumber)?.isFree(pageNumber) ?? true;
  }

  /** How large the file must be for any segments to allocate this many pages. */
  sizeFor(pages: number): number {
    const { size } = this;
    if (size < EXTENT_PAGES && pages < EXTENT_PAGES / 2) {
      return Math.max(size, Math.min(EXTENT_PAGES, this.header.read32(FRAGMENT_PAGES_USED) + pages));
    }
    // One extent more, since a leaf and its parent may each begin a new one.
    const lacking = Math.ceil(pages / EXTENT_PAGES) + 1 - this.freeExtents;
    if (lacking <= 0) return size;
    const extents = Math.ceil(size / EXTENT_PAGES);
    return (extents + Math.max(lacking, extents < SMALL_FILE_EXTENTS ? 1 : EXTENTS_PER_STEP)) * EXTENT_PAGES;
  }

  growTo(mtr: MiniTransaction, size: number): void {
    if (size > this.size) mtr.write32(this.header, SPACE_SIZE, size);
  }

  /** The hint's extent if that is free, otherwise any. The caller gives it a state and a list. */
  takeExtent(mtr: MiniTransaction, hint: number): Extent {
    const free = this.list(FREE_EXTENTS);
    let extent = this.extentOf(hint);
    if (extent?.state !== ExtentState.free) {
      while (free.first === NO_ADDRESS) this.describeMoreExtents(mtr);
      extent = Extent.atNode(this.space, free.first);
    }
    free.remove(mtr, extent.node);
    return extent;
  }

  returnExtent(mtr: MiniTransaction, extent: Extent): void {
    extent.reset(mtr);
    this.list(FREE_EXTENTS).addLast(mtr, extent.node);
  }

  takeFragment(mtr: MiniTransaction, hint: number): number {
    const fragments = this.list(FRAGMENT_EXTENTS);
    let extent = this.extentOf(hint);
    const near = extent?.state === ExtentState.fragments;
    if (extent === null || !near) {
      if (fragments.first === NO_ADDRESS) this.startFragments(mtr, this.takeExtent(mtr, hint));
      extent = Extent.atNode(this.space, fragments.first);
    }
    const pageNumber = extent.findFree(near ? hint : 0);
    this.growTo(mtr, pageNumber + 1);
    this.useFragment(mtr, extent, pageNumber);
    return pageNumber;
  }

  returnFragment(mtr: MiniTransaction, pageNumber: number): void {
    const extent = Extent.of(this.space, pageNumber);
    assert(!extent.isFree(pageNumber), 'a page is freed only once');
    extent.setFree(mtr, pageNumber, true);
    if (extent.state === ExtentState.fullFragments) {
      this.list(FULL_FRAGMENT_EXTENTS).remove(mtr, extent.node);
      this.startFragments(mtr, extent);
      this.countFragments(mtr, EXTENT_PAGES);
    }
    this.countFragments(mtr, -1);
    if (extent.usedCount > 0) return;
    this.list(FRAGMENT_EXTENTS).remove(mtr, extent.node);
    this.returnExtent(mtr, extent);
  }

  private startFragments(mtr: MiniTransaction, extent: Extent): void {
    extent.setState(mtr, ExtentState.fragments);
    this.list(FRAGMENT_EXTENTS).addLast(mtr, extent.node);
  }

  private useFragment(mtr: MiniTransaction, extent: Extent, pageNumber: number): void {
    extent.setFree(mtr, pageNumber, false);
    this.countFragments(mtr, 1);
    if (extent.usedCount < EXTENT_PAGES) return;
    this.list(FRAGMENT_EXTENTS).remove(mtr, extent.node);
    extent.setState(mtr, ExtentState.fullFragments);
    this.list(FULL_FRAGMENT_EXTENTS).addLast(mtr, extent.node);
    this.countFragments(mtr, -EXTENT_PAGES);
  }

  private countFragments(mtr: MiniTransaction, change: number): void {
    mtr.write32(this.header, FRAGMENT_PAGES_USED, this.header.read32(FRAGMENT_PAGES_USED) + change);
  }

  private describeMoreExtents(mtr: MiniTransaction): void {
    // If `reserveSpace` did not foresee this, the file grows when the pages are written.
    this.growTo(mtr, this.freeLimit + EXTENT_PAGES);
    for (let count = 0; count < EXTENTS_PER_STEP && this.freeLimit + EXTENT_PAGES <= this.size; count++) {
      this.describeNextExtent(mtr);
    }
  }

  private describeNextExtent(mtr: MiniTransaction): void {
    const first = this.freeLimit;
    mtr.write32(this.header, FREE_LIMIT, first + EXTENT_PAGES);
    if (first % PAGES_PER_DESCRIPTOR_PAGE !== 0) {
      this.returnExtent(mtr, Extent.of(this.space, first));
      return;
    }
    if (first > 0) mtr.write16(mtr.initializePage(this.space, first), PAGE_TYPE, PageType.extentDescriptor);
    mtr.write16(mtr.initializePage(this.space, first + 1), PAGE_TYPE, PageType.changeBufferBitmap);
    const extent = Extent.of(this.space, first);
    extent.reset(mtr);
    this.startFragments(mtr, extent);
    this.useFragment(mtr, extent, first);
    this.useFragment(mtr, extent, first + 1);
  }
}

/** Grows the file ahead of a mini-transaction that allocates up to `pages`, so that a full disk fails nothing else. */
export function reserveSpace(storage: Storage, space: Tablespace, pages: number): void {
  const map = new SpaceMap(space);
  const size = map.sizeFor(pages);
  if (size === map.size) return;
  try {
    space.store.allocate(size);
  } catch (error) {
    throw isDiskFull(error) ? tablespaceFull(space.path) : diskFailure(space.path, error);
  }
  const mtr = storage.begin();
  map.growTo(mtr, size);
  mtr.commit();
}
