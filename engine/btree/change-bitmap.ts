/**
 * Four bits for each page, on the second page of every 16,384, that let the change buffer judge a leaf without reading
 * it. Two say how much room the leaf has, and never overstate it. The third says that changes wait for it. MySQL uses
 * the fourth for the change buffer's own pages.
 */
import type { Page } from '../buffer/page.ts';
import { PAGE_SIZE, PAGES_PER_DESCRIPTOR_PAGE } from '../page/file-page.ts';
import { pageLevel, RECORDS, roomWhenReorganized } from '../page/index-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import type { BTree } from './tree.ts';

export const BITMAP = RECORDS;
const ROOM_BITS = 0b0011;
const BUFFERED_BIT = 0b0100;
/** The buffered bits of the two pages that share a byte. */
export const BUFFERED_BITS = BUFFERED_BIT | (BUFFERED_BIT << 4);

/** By the value of the two bits, of which the lower is the more significant. */
const PROMISED_ROOM = [0, PAGE_SIZE / 16, PAGE_SIZE / 32, PAGE_SIZE / 8];
const FROM_MOST_ROOM = [3, 1, 2];

const bitmapOf = (space: Tablespace, pageNumber: number): Page =>
  space.page(pageNumber - (pageNumber % PAGES_PER_DESCRIPTOR_PAGE) + 1);
const byteOf = (pageNumber: number): number => BITMAP + ((pageNumber % PAGES_PER_DESCRIPTOR_PAGE) >> 1);
const shiftOf = (pageNumber: number): number => (pageNumber & 1) * 4;

function readBits(space: Tablespace, pageNumber: number): number {
  return bitmapOf(space, pageNumber).read8(byteOf(pageNumber)) >> shiftOf(pageNumber);
}

function writeBits(mtr: MiniTransaction, space: Tablespace, pageNumber: number, mask: number, bits: number): void {
  const bitmap = bitmapOf(space, pageNumber);
  const before = bitmap.read8(byteOf(pageNumber));
  const after = (before & ~(mask << shiftOf(pageNumber))) | (bits << shiftOf(pageNumber));
  if (after !== before) mtr.write8(bitmap, byteOf(pageNumber), after);
}

export function promisedRoom(space: Tablespace, pageNumber: number): number {
  return PROMISED_ROOM[readBits(space, pageNumber) & ROOM_BITS];
}

export function hasBufferedChanges(space: Tablespace, pageNumber: number): boolean {
  return (readBits(space, pageNumber) & BUFFERED_BIT) !== 0;
}

export function setBuffered(mtr: MiniTransaction, space: Tablespace, pageNumber: number, buffered: boolean): void {
  writeBits(mtr, space, pageNumber, BUFFERED_BIT, buffered ? BUFFERED_BIT : 0);
}

/** Called in every mini-transaction that changes how full a page is. */
export function noteRoom(mtr: MiniTransaction, tree: BTree, page: Page): void {
  if (tree.clustered || pageLevel(page) > 0) return;
  const room = roomWhenReorganized(page);
  let rank = 0;
  while (rank < FROM_MOST_ROOM.length && room < PROMISED_ROOM[FROM_MOST_ROOM[rank]]) rank++;
  writeBits(mtr, tree.space, page.number, ROOM_BITS, rank < FROM_MOST_ROOM.length ? FROM_MOST_ROOM[rank] : 0);
}
