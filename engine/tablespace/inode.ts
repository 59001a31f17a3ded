/**
 * The inodes that describe segments, 85 to a page.
 *
 *   | segment id:8 | pages used in partial extents:4 | free, partial and full extents:16 each | magic:4 | 32 pages:4 each |
 */
import type { Page } from '../buffer/page.ts';
import { PAGE_DATA, PAGE_TYPE, PageType } from '../page/file-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import { type Address, address, addressOffset, addressPage, FileList, NO_ADDRESS, NODE_SIZE } from './file-list.ts';
import { FREE_INODE_PAGES, FULL_INODE_PAGES, NEXT_SEGMENT_ID } from './space-header.ts';
import type { SpaceMap } from './space-map.ts';

export const SEGMENT_ID = 0;
export const PARTIAL_PAGES_USED = 8;
export const EMPTY_EXTENTS = 12;
export const PARTIAL_EXTENTS = 28;
export const FULL_EXTENTS = 44;
const MAGIC = 60;
export const FRAGMENTS = 64;
export const FRAGMENT_SLOTS = 32;
export const FRAGMENT_SLOT_SIZE = 4;

const INODE_SIZE = FRAGMENTS + FRAGMENT_SLOTS * FRAGMENT_SLOT_SIZE;
const INODES_PER_PAGE = 85;
const FIRST_INODE = PAGE_DATA + NODE_SIZE;
const MAGIC_IN_USE = 97937874;
const MAGIC_FREED = 0xfa051ce3;

const listNode = (page: Page): Address => address(page.number, PAGE_DATA);

function unusedInodes(page: Page): number[] {
  const offsets = Array.from({ length: INODES_PER_PAGE }, (_, index) => FIRST_INODE + index * INODE_SIZE);
  return offsets.filter((offset) => page.read64(offset + SEGMENT_ID) === 0);
}

export function addInodePage(mtr: MiniTransaction, map: SpaceMap): void {
  const page = mtr.initializePage(map.space, map.takeFragment(mtr, 0));
  mtr.write16(page, PAGE_TYPE, PageType.inode);
  map.list(FREE_INODE_PAGES).addLast(mtr, listNode(page));
}

/** Returns the inode of a new, empty segment. */
export function takeInode(mtr: MiniTransaction, map: SpaceMap): Address {
  const withRoom = map.list(FREE_INODE_PAGES);
  if (withRoom.first === NO_ADDRESS) addInodePage(mtr, map);
  const page = map.space.page(addressPage(withRoom.first));
  const [offset, ...others] = unusedInodes(page);
  if (others.length === 0) {
    withRoom.remove(mtr, listNode(page));
    map.list(FULL_INODE_PAGES).addLast(mtr, listNode(page));
  }

  const id = map.header.read64(NEXT_SEGMENT_ID);
  mtr.write64(map.header, NEXT_SEGMENT_ID, id + 1);
  mtr.write64(page, offset + SEGMENT_ID, id);
  mtr.write32(page, offset + PARTIAL_PAGES_USED, 0);
  for (const list of [EMPTY_EXTENTS, PARTIAL_EXTENTS, FULL_EXTENTS]) {
    new FileList(map.space, address(page.number, offset + list)).initialize(mtr);
  }
  mtr.write32(page, offset + MAGIC, MAGIC_IN_USE);
  mtr.fill(page, offset + FRAGMENTS, FRAGMENT_SLOTS * FRAGMENT_SLOT_SIZE, 0xff);
  return address(page.number, offset);
}

/** The page stays an inode page even when it has no inode left, ready for the next segment. */
export function returnInode(mtr: MiniTransaction, map: SpaceMap, inode: Address): void {
  const page = map.space.page(addressPage(inode));
  if (unusedInodes(page).length === 0) {
    map.list(FULL_INODE_PAGES).remove(mtr, listNode(page));
    map.list(FREE_INODE_PAGES).addLast(mtr, listNode(page));
  }
  mtr.write64(page, addressOffset(inode) + SEGMENT_ID, 0);
  mtr.write32(page, addressOffset(inode) + MAGIC, MAGIC_FREED);
}
