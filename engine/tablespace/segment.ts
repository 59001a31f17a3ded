/**
 * The pages that belong to one thing: a tree's leaves, its inner pages, or an undo log. The first 32 are single pages,
 * so a small table is small. After that it takes whole extents, so that neighbours in key order are neighbours on disk.
 * The optimizer's costs count reserved pages, so the rules for taking an extent are InnoDB's.
 */
import { assert } from '../../core/assert.ts';
import type { Page } from '../buffer/page.ts';
import { EXTENT_PAGES, NO_PAGE, PAGE_TYPE, PageType } from '../page/file-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import { Extent, ExtentState } from './extent.ts';
import { type Address, addressOffset, addressPage, FileList, NO_ADDRESS } from './file-list.ts';
import {
  EMPTY_EXTENTS,
  FRAGMENT_SLOT_SIZE,
  FRAGMENT_SLOTS,
  FRAGMENTS,
  FULL_EXTENTS,
  PARTIAL_EXTENTS,
  PARTIAL_PAGES_USED,
  returnInode,
  SEGMENT_ID,
  takeInode,
} from './inode.ts';
import { SpaceMap } from './space-map.ts';
import type { Tablespace } from './tablespace.ts';

/** A segment header, kept by the segment's user: the tablespace's id, then the inode's address. */
export const SEGMENT_HEADER_SIZE = 10;
const HEADER_INODE = 4;

/** A segment takes an extent that it does not need yet only while less than this share of it is unused. */
const SPARE_SHARE = 1 / 8;
/** A segment of this many extents takes a few that follow each other at a time. */
const LARGE_SEGMENT_EXTENTS = 40;
const EXTENTS_AHEAD = 4;

/** Which way a run of inserts is moving, so that the pages after this one can lie beside it. */
export type Growth = 'up' | 'down' | 'none';

export class Segment {
  private readonly space: Tablespace;
  private readonly inode: Address;

  constructor(space: Tablespace, inode: Address) {
    this.space = space;
    this.inode = inode;
  }

  static at(page: Page, headerOffset: number): Segment {
    return new Segment(page.space, page.read48(headerOffset + HEADER_INODE));
  }

  /** Makes a segment whose header lies on a page of another. */
  static create(mtr: MiniTransaction, page: Page, headerOffset: number): void {
    new Segment(page.space, takeInode(mtr, new SpaceMap(page.space))).writeHeader(mtr, page, headerOffset);
  }

  /** Makes a segment and returns its first page, which holds the header. */
  static createWithPage(mtr: MiniTransaction, space: Tablespace, headerOffset: number): Page {
    const segment = new Segment(space, takeInode(mtr, new SpaceMap(space)));
    const page = segment.allocatePage(mtr, 0);
    mtr.write16(page, PAGE_TYPE, PageType.system);
    segment.writeHeader(mtr, page, headerOffset);
    return page;
  }

  get reservedPages(): number {
    const extents =
      this.list(EMPTY_EXTENTS).length + this.list(PARTIAL_EXTENTS).length + this.list(FULL_EXTENTS).length;
    return this.fragments().length + extents * EXTENT_PAGES;
  }

  get usedPages(): number {
    return this.fragments().length + this.partialPagesUsed + this.list(FULL_EXTENTS).length * EXTENT_PAGES;
  }

  owns(pageNumber: number): boolean {
    const extent = new SpaceMap(this.space).extentOf(pageNumber);
    if (extent === null || extent.isFree(pageNumber)) return false;
    return extent.belongsTo(this.id) || this.fragments().includes(pageNumber);
  }

  /** Reads the pages that account for this one, so that damage to them is met before a mini-transaction begins. */
  fetchAccounts(pageNumber: number): void {
    new SpaceMap(this.space).extentOf(pageNumber);
    this.space.page(addressPage(this.inode));
  }

  /** Returns a zeroed page, at the hint if it can. */
  allocatePage(mtr: MiniTransaction, hint: number, growth: Growth = 'none'): Page {
    const map = new SpaceMap(this.space);
    const used = this.usedPages;
    let pageNumber = this.chooseInExtent(mtr, map, map.extentOf(hint) === null ? 0 : hint, growth, used);
    if (pageNumber === NO_PAGE) {
      pageNumber = map.takeFragment(mtr, Math.max(hint, 0));
      this.replaceFragment(mtr, NO_PAGE, pageNumber);
    } else {
      this.setUsed(mtr, Extent.of(this.space, pageNumber), pageNumber, true);
    }
    return mtr.initializePage(this.space, pageNumber);
  }

  freePage(mtr: MiniTransaction, pageNumber: number): void {
    const extent = Extent.of(this.space, pageNumber);
    assert(!extent.isFree(pageNumber), 'a page is freed only once');
    this.invalidate(pageNumber);
    if (extent.state === ExtentState.segment) {
      assert(extent.belongsTo(this.id), 'a segment frees only its own pages');
      this.setUsed(mtr, extent, pageNumber, false);
      if (extent.usedCount === 0) this.freeExtent(mtr, extent);
    } else {
      this.replaceFragment(mtr, pageNumber, NO_PAGE);
      new SpaceMap(this.space).returnFragment(mtr, pageNumber);
    }
  }

  /**
   * Frees one extent or one single page, so that no mini-transaction is long. Returns true once nothing is left but
   * `keep`, which must be the segment's first page. With no `keep`, that last step also frees the segment itself.
   */
  freeStep(mtr: MiniTransaction, keep = NO_PAGE): boolean {
    for (const list of [FULL_EXTENTS, PARTIAL_EXTENTS, EMPTY_EXTENTS]) {
      const node = this.list(list).first;
      if (node === NO_ADDRESS) continue;
      this.freeExtent(mtr, Extent.atNode(this.space, node));
      return false;
    }
    const pages = this.fragments().filter((pageNumber) => pageNumber !== keep);
    const last = pages.pop();
    if (last !== undefined) this.freePage(mtr, last);
    if (pages.length > 0) return false;
    if (keep === NO_PAGE) returnInode(mtr, new SpaceMap(this.space), this.inode);
    return true;
  }

  private get page(): Page {
    return this.space.page(addressPage(this.inode));
  }

  private get id(): number {
    return this.page.read64(addressOffset(this.inode) + SEGMENT_ID);
  }

  private get partialPagesUsed(): number {
    return this.page.read32(addressOffset(this.inode) + PARTIAL_PAGES_USED);
  }

  private list(base: number): FileList {
    return new FileList(this.space, this.inode + base);
  }

  private writeHeader(mtr: MiniTransaction, page: Page, offset: number): void {
    mtr.write32(page, offset, this.space.id);
    mtr.write48(page, offset + HEADER_INODE, this.inode);
  }

  private fragments(): number[] {
    const { page } = this;
    const pages: number[] = [];
    for (let slot = 0; slot < FRAGMENT_SLOTS; slot++) {
      const pageNumber = page.read32(this.slotOffset(slot));
      if (pageNumber !== NO_PAGE) pages.push(pageNumber);
    }
    return pages;
  }

  private slotOffset(slot: number): number {
    return addressOffset(this.inode) + FRAGMENTS + slot * FRAGMENT_SLOT_SIZE;
  }

  private replaceFragment(mtr: MiniTransaction, before: number, after: number): void {
    const { page } = this;
    let slot = 0;
    while (slot < FRAGMENT_SLOTS && page.read32(this.slotOffset(slot)) !== before) slot++;
    assert(slot < FRAGMENT_SLOTS, 'a single page has a slot in its segment');
    mtr.write32(page, this.slotOffset(slot), after);
  }

  /** A free page in one of the segment's extents, which may be a new one; or NO_PAGE if a single page should do. */
  private chooseInExtent(mtr: MiniTransaction, map: SpaceMap, hint: number, growth: Growth, used: number): number {
    const hinted = Extent.of(this.space, hint);
    const ours = hinted.belongsTo(this.id);
    if (ours && hinted.isFree(hint)) return hint;

    const reserved = this.reservedPages;
    if (used >= FRAGMENT_SLOTS && reserved - used < Math.floor(reserved * SPARE_SHARE)) {
      if (hinted.state === ExtentState.free) return this.addExtent(mtr, map, hint).findFree(hint);
      if (growth !== 'none') return this.emptyExtent(mtr, map).findFree(growth === 'down' ? EXTENT_PAGES - 1 : 0);
    }
    if (ours && hinted.usedCount < EXTENT_PAGES) return hinted.findFree(hint);
    const partial = this.list(PARTIAL_EXTENTS).first;
    if (partial !== NO_ADDRESS) return Extent.atNode(this.space, partial).findFree(0);
    return reserved === used && used < FRAGMENT_SLOTS ? NO_PAGE : this.emptyExtent(mtr, map).firstPage;
  }

  private emptyExtent(mtr: MiniTransaction, map: SpaceMap): Extent {
    const node = this.list(EMPTY_EXTENTS).first;
    return node === NO_ADDRESS ? this.addExtent(mtr, map, 0) : Extent.atNode(this.space, node);
  }

  private addExtent(mtr: MiniTransaction, map: SpaceMap, hint: number): Extent {
    const extent = map.takeExtent(mtr, hint);
    extent.giveTo(mtr, this.id);
    this.list(EMPTY_EXTENTS).addLast(mtr, extent.node);
    if (this.reservedPages < LARGE_SEGMENT_EXTENTS * EXTENT_PAGES || this.list(EMPTY_EXTENTS).length > 1) return extent;
    for (let ahead = 1; ahead < EXTENTS_AHEAD; ahead++) {
      const next = map.extentOf(extent.firstPage + ahead * EXTENT_PAGES);
      if (next?.state !== ExtentState.free) break;
      map.takeExtent(mtr, next.firstPage).giveTo(mtr, this.id);
      this.list(EMPTY_EXTENTS).addLast(mtr, next.node);
    }
    return extent;
  }

  private setUsed(mtr: MiniTransaction, extent: Extent, pageNumber: number, used: boolean): void {
    const before = extent.usedCount;
    const after = before + (used ? 1 : -1);
    extent.setFree(mtr, pageNumber, !used);
    if (listFor(before) !== listFor(after)) {
      this.list(listFor(before)).remove(mtr, extent.node);
      this.list(listFor(after)).addLast(mtr, extent.node);
    }
    this.countPartialPages(mtr, (after % EXTENT_PAGES) - (before % EXTENT_PAGES));
  }

  private freeExtent(mtr: MiniTransaction, extent: Extent): void {
    const used = extent.usedCount;
    for (let index = 0; index < EXTENT_PAGES; index++) this.invalidate(extent.firstPage + index);
    this.list(listFor(used)).remove(mtr, extent.node);
    this.countPartialPages(mtr, -(used % EXTENT_PAGES));
    new SpaceMap(this.space).returnExtent(mtr, extent);
  }

  private countPartialPages(mtr: MiniTransaction, change: number): void {
    mtr.write32(this.page, addressOffset(this.inode) + PARTIAL_PAGES_USED, this.partialPagesUsed + change);
  }

  /** Whoever remembers a position on a freed page must search again. */
  private invalidate(pageNumber: number): void {
    this.space.frames.get(pageNumber)?.advanceClock();
  }
}

function listFor(usedPages: number): number {
  if (usedPages === 0) return EMPTY_EXTENTS;
  return usedPages === EXTENT_PAGES ? FULL_EXTENTS : PARTIAL_EXTENTS;
}
