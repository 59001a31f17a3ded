/**
 * The changes to a B+tree page that redo names instead of spelling out. A mini-transaction and recovery both call
 * these, so each must depend only on its arguments and on the page's bytes.
 */
import type { Page } from '../buffer/page.ts';
import { NEXT_POINTER, OWNED_MASK, writeHeapNumber } from '../record/record-header.ts';
import { read16, write16 } from './bytes.ts';
import { PAGE_DATA_END, PAGE_TYPE, PageType } from './file-page.ts';
import {
  COMPACT_PAGE,
  DIRECTION,
  DIRECTION_COUNT,
  FIRST_USER_HEAP_NUMBER,
  flagsOffset,
  GARBAGE_LIST,
  GARBAGE_SIZE,
  HEAP_COUNT,
  HEAP_TOP,
  heapCount,
  heapNumber,
  heapStart,
  infimum,
  isCompact,
  LAST_INSERT,
  MAX_OWNED,
  MAX_TRANSACTION_ID,
  MIN_OWNED,
  nextGarbage,
  nextRecord,
  ownedCount,
  ownerOf,
  previousRecord,
  RECORD_COUNT,
  RECORDS,
  SLOT_COUNT,
  SLOT_SIZE,
  slotCount,
  slotOf,
  slotOffset,
  slotRecord,
  supremum,
} from './index-page.ts';

const LEFTWARDS = 1;
const RIGHTWARDS = 2;
const NO_DIRECTION = 5;

/** Each with its header: it owns one record, and the infimum leads to the supremum. */
const COMPACT_BOUNDS = Buffer.from('\x01\x00\x02\x00\x0dinfimum\x00\x01\x00\x0b\x00\x00supremum', 'latin1');
const REDUNDANT_BOUNDS = Buffer.from(
  '\x08\x01\x00\x00\x03\x00\x74infimum\x00\x09\x01\x00\x08\x03\x00\x00supremum\x00',
  'latin1',
);

/** Keeps the page's siblings, level, index, segment headers and highest transaction id. */
export function emptyIndexPage(page: Page, compact: boolean): void {
  const bytes = page.bytes;
  bytes.fill(0, SLOT_COUNT, MAX_TRANSACTION_ID);
  bytes.fill(0, RECORDS, PAGE_DATA_END);
  bytes.set(compact ? COMPACT_BOUNDS : REDUNDANT_BOUNDS, RECORDS);
  write16(bytes, PAGE_TYPE, PageType.index);
  write16(bytes, HEAP_COUNT, FIRST_USER_HEAP_NUMBER | (compact ? COMPACT_PAGE : 0));
  write16(bytes, HEAP_TOP, heapStart(page));
  write16(bytes, DIRECTION, NO_DIRECTION);
  write16(bytes, SLOT_COUNT, 2);
  write16(bytes, slotOffset(0), infimum(page));
  write16(bytes, slotOffset(1), supremum(page));
}

/**
 * Takes room for a record that begins at `start`: the top of the heap, or else where the first record of the garbage
 * list begins. Returns the heap number for `linkRecord`.
 */
export function claimSpace(page: Page, start: number, size: number): number {
  const bytes = page.bytes;
  if (start === read16(bytes, HEAP_TOP)) {
    adjust(bytes, HEAP_TOP, size);
    adjust(bytes, HEAP_COUNT, 1);
    return heapCount(page) - 1;
  }
  const reused = read16(bytes, GARBAGE_LIST);
  write16(bytes, GARBAGE_LIST, nextGarbage(page, reused));
  adjust(bytes, GARBAGE_SIZE, -size);
  return heapNumber(page, reused);
}

/** Puts a record whose bytes are in place into the key order. */
export function linkRecord(page: Page, previous: number, record: number, heapNumber: number): void {
  const next = nextRecord(page, previous);
  writeHeapNumber(page.bytes, flagsOffset(page, record), heapNumber);
  setOwned(page, record, 0);
  setNext(page, record, next);
  setNext(page, previous, record);
  adjust(page.bytes, RECORD_COUNT, 1);
  noteInsert(page.bytes, previous, record, next);

  const owner = ownerOf(page, next);
  const owned = ownedCount(page, owner) + 1;
  setOwned(page, owner, owned);
  if (owned > MAX_OWNED) splitSlot(page, slotOf(page, owner));
}

/** Moves a record from the key order to the garbage list. */
export function unlinkRecord(page: Page, record: number, size: number): void {
  const bytes = page.bytes;
  const owner = ownerOf(page, record);
  const slot = slotOf(page, owner);
  const owned = ownedCount(page, owner) - 1;
  const previous = previousRecord(page, record);
  setNext(page, previous, nextRecord(page, record));
  setOwned(page, owner, 0);
  setOwner(page, slot, owner === record ? previous : owner, owned);

  setNext(page, record, read16(bytes, GARBAGE_LIST));
  write16(bytes, GARBAGE_LIST, record);
  write16(bytes, LAST_INSERT, 0);
  adjust(bytes, GARBAGE_SIZE, size);
  adjust(bytes, RECORD_COUNT, -1);
  if (owned < MIN_OWNED && slot < slotCount(page) - 1) refillSlot(page, slot);
}

function adjust(bytes: Buffer, counter: number, change: number): void {
  write16(bytes, counter, read16(bytes, counter) + change);
}

function setNext(page: Page, record: number, next: number): void {
  write16(page.bytes, record - NEXT_POINTER, next !== 0 && isCompact(page) ? next - record : next);
}

function setOwned(page: Page, record: number, owned: number): void {
  const at = flagsOffset(page, record);
  page.bytes[at] = (page.bytes[at] & ~OWNED_MASK) | owned;
}

function setOwner(page: Page, slot: number, record: number, owned: number): void {
  write16(page.bytes, slotOffset(slot), record);
  setOwned(page, record, owned);
}

function noteInsert(bytes: Buffer, previous: number, record: number, next: number): void {
  const last = read16(bytes, LAST_INSERT);
  const before = read16(bytes, DIRECTION);
  let direction = NO_DIRECTION;
  if (last === previous && before !== LEFTWARDS) direction = RIGHTWARDS;
  else if (last === next && before !== RIGHTWARDS) direction = LEFTWARDS;
  write16(bytes, DIRECTION, direction);
  write16(bytes, DIRECTION_COUNT, direction === NO_DIRECTION ? 0 : read16(bytes, DIRECTION_COUNT) + 1);
  write16(bytes, LAST_INSERT, record);
}

/** Gives the first four of an overfull slot's records a slot of their own. */
function splitSlot(page: Page, slot: number): void {
  const bytes = page.bytes;
  const lowest = slotOffset(slotCount(page) - 1);
  setOwned(page, slotRecord(page, slot), MAX_OWNED + 1 - MIN_OWNED);
  bytes.copyWithin(lowest - SLOT_SIZE, lowest, slotOffset(slot - 1));
  adjust(bytes, SLOT_COUNT, 1);
  let owner = slotRecord(page, slot - 1);
  for (let step = 0; step < MIN_OWNED; step++) owner = nextRecord(page, owner);
  setOwner(page, slot, owner, MIN_OWNED);
}

/** An underfull slot takes a record from the next one, or joins it if that has none to spare. */
function refillSlot(page: Page, slot: number): void {
  const bytes = page.bytes;
  const owner = slotRecord(page, slot);
  const owned = ownedCount(page, owner);
  const neighbour = slotRecord(page, slot + 1);
  const neighbourOwned = ownedCount(page, neighbour);
  setOwned(page, owner, 0);
  if (neighbourOwned > MIN_OWNED) {
    setOwner(page, slot, nextRecord(page, owner), owned + 1);
    setOwned(page, neighbour, neighbourOwned - 1);
    return;
  }
  const lowest = slotOffset(slotCount(page) - 1);
  setOwned(page, neighbour, neighbourOwned + owned);
  bytes.copyWithin(lowest + SLOT_SIZE, lowest, slotOffset(slot));
  write16(bytes, lowest, 0);
  adjust(bytes, SLOT_COUNT, -1);
}
