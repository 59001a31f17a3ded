/**
 * The layout of a B+tree page, and reading it.
 *
 *   file header | page header | infimum | supremum | heap of records →      ← directory | trailer
 *
 * Records are chained in key order from the infimum to the supremum, wherever in the heap they lie. Every fourth to
 * eighth record owns itself and those before it, and has a slot in the directory, which a search bisects. Deleted
 * records are chained in the garbage list. A record's heap number stays with it until it moves, and names it to locks.
 */

import { assert } from '../../core/assert.ts';
import type { Page } from '../buffer/page.ts';
import {
  COMPACT_HEADER_SIZE,
  NEXT_POINTER,
  OWNED_MASK,
  REDUNDANT_HEADER_SIZE,
  readHeapNumber,
} from '../record/record-header.ts';
import { isZeroed, read16, read64 } from './bytes.ts';
import { PAGE_DATA, PAGE_DATA_END, PAGE_SIZE } from './file-page.ts';

export const SLOT_COUNT = PAGE_DATA;
export const HEAP_TOP = PAGE_DATA + 2;
export const HEAP_COUNT = PAGE_DATA + 4;
export const GARBAGE_LIST = PAGE_DATA + 6;
export const GARBAGE_SIZE = PAGE_DATA + 8;
export const LAST_INSERT = PAGE_DATA + 10;
export const DIRECTION = PAGE_DATA + 12;
export const DIRECTION_COUNT = PAGE_DATA + 14;
export const RECORD_COUNT = PAGE_DATA + 16;
export const MAX_TRANSACTION_ID = PAGE_DATA + 18;
export const LEVEL = PAGE_DATA + 26;
export const INDEX_ID = PAGE_DATA + 28;
/** On the root only: the headers of the tree's two segments. */
export const LEAF_SEGMENT = PAGE_DATA + 36;
export const INNER_SEGMENT = PAGE_DATA + 46;
export const RECORDS = PAGE_DATA + 56;

/** The top bit of HEAP_COUNT. */
export const COMPACT_PAGE = 0x8000;
export const SLOT_SIZE = 2;
export const MIN_OWNED = 4;
export const MAX_OWNED = 8;
export const INFIMUM_HEAP_NUMBER = 0;
export const SUPREMUM_HEAP_NUMBER = 1;
export const FIRST_USER_HEAP_NUMBER = 2;

const COMPACT_INFIMUM = 99;
const COMPACT_SUPREMUM = 112;
const COMPACT_HEAP_START = 120;
const REDUNDANT_INFIMUM = 101;
const REDUNDANT_SUPREMUM = 116;
const REDUNDANT_HEAP_START = 125;

export const isCompact = (page: Page): boolean => (page.bytes[HEAP_COUNT] & (COMPACT_PAGE >> 8)) !== 0;
export const infimum = (page: Page): number => (isCompact(page) ? COMPACT_INFIMUM : REDUNDANT_INFIMUM);
export const supremum = (page: Page): number => (isCompact(page) ? COMPACT_SUPREMUM : REDUNDANT_SUPREMUM);
export const heapStart = (page: Page): number => (isCompact(page) ? COMPACT_HEAP_START : REDUNDANT_HEAP_START);

// The two formats put their fixed records close enough together that these need not ask which it is.
export const isUserRecord = (record: number): boolean => record > REDUNDANT_SUPREMUM;
export const isInfimum = (record: number): boolean => record <= REDUNDANT_INFIMUM;
export const isSupremum = (record: number): boolean => record === COMPACT_SUPREMUM || record === REDUNDANT_SUPREMUM;

export const pageLevel = (page: Page): number => read16(page.bytes, LEVEL);
export const recordCount = (page: Page): number => read16(page.bytes, RECORD_COUNT);
export const heapCount = (page: Page): number => read16(page.bytes, HEAP_COUNT) & ~COMPACT_PAGE;
export const slotCount = (page: Page): number => read16(page.bytes, SLOT_COUNT);
export const indexIdOf = (page: Page): number => read64(page.bytes, INDEX_ID);
/** On a secondary index's leaf: no transaction with a higher id has changed the page. */
export const maxTransactionId = (page: Page): number => read64(page.bytes, MAX_TRANSACTION_ID);

/** Only a root has segment headers. */
export const isRoot = (page: Page): boolean => !isZeroed(page.bytes, LEAF_SEGMENT, RECORDS);

export const slotOffset = (slot: number): number => PAGE_DATA_END - SLOT_SIZE * (slot + 1);
export const slotRecord = (page: Page, slot: number): number => read16(page.bytes, slotOffset(slot));

export function flagsOffset(page: Page, record: number): number {
  return record - (isCompact(page) ? COMPACT_HEADER_SIZE : REDUNDANT_HEADER_SIZE);
}

export const heapNumber = (page: Page, record: number): number => readHeapNumber(page.bytes, flagsOffset(page, record));
export const ownedCount = (page: Page, record: number): number => page.bytes[flagsOffset(page, record)] & OWNED_MASK;

/** Not for the supremum. */
export function nextRecord(page: Page, record: number): number {
  const pointer = read16(page.bytes, record - NEXT_POINTER);
  return isCompact(page) ? (record + pointer) & (PAGE_SIZE - 1) : pointer;
}

/** 0 at the end of the garbage list. */
export function nextGarbage(page: Page, record: number): number {
  return read16(page.bytes, record - NEXT_POINTER) === 0 ? 0 : nextRecord(page, record);
}

/** The supremum on an empty page. */
export const firstRecord = (page: Page): number => nextRecord(page, infimum(page));
/** The infimum on an empty page. */
export const lastRecord = (page: Page): number => previousRecord(page, supremum(page));

export function ownerOf(page: Page, record: number): number {
  let owner = record;
  while (ownedCount(page, owner) === 0) owner = nextRecord(page, owner);
  return owner;
}

/** The directory is not in order of offsets, so this looks outwards from the slot that was last in use. */
export function slotOf(page: Page, owner: number): number {
  const count = slotCount(page);
  const hint = Math.min(page.slotHint, count - 1);
  for (let distance = 0; ; distance++) {
    assert(distance < count, 'a record that owns others has a directory slot');
    let slot = hint - distance;
    if (slot < 0 || slotRecord(page, slot) !== owner) slot = hint + distance;
    if (slot < count && slotRecord(page, slot) === owner) {
      page.slotHint = slot;
      return slot;
    }
  }
}

/** Not for the infimum. */
export function previousRecord(page: Page, record: number): number {
  let previous = slotRecord(page, slotOf(page, ownerOf(page, record)) - 1);
  for (let next = nextRecord(page, previous); next !== record; next = nextRecord(page, next)) previous = next;
  return previous;
}

/** The infimum is at position 0, and the supremum follows the last record. */
export function positionOf(page: Page, record: number): number {
  let position = -1;
  let owner = record;
  for (; ownedCount(page, owner) === 0; owner = nextRecord(page, owner)) position--;
  for (let slot = 0; ; slot++) {
    const candidate = slotRecord(page, slot);
    position += ownedCount(page, candidate);
    if (candidate === owner) return position;
  }
}

/** Returns 0 if no record in the key order has this heap number. */
export function findByHeapNumber(page: Page, wanted: number): number {
  for (let record = infimum(page); ; record = nextRecord(page, record)) {
    if (heapNumber(page, record) === wanted) return record;
    if (isSupremum(record)) return 0;
  }
}

/** What an empty page can hold, of records and their share of the directory. */
export function pageCapacity(compact: boolean): number {
  return slotOffset(1) - (compact ? COMPACT_HEAP_START : REDUNDANT_HEAP_START);
}

/** A record must be smaller than this, so that any two fit a page and a split always finds room. */
export const recordSizeLimit = (compact: boolean): number => pageCapacity(compact) >> 1;

/** The most that the directory can need for this many records. */
export const directorySize = (records: number): number => (SLOT_SIZE * records + MIN_OWNED - 1) >> 2;

/** The bytes of the records that are in the key order. */
export function dataSize(page: Page): number {
  return read16(page.bytes, HEAP_TOP) - heapStart(page) - read16(page.bytes, GARBAGE_SIZE);
}

/** The room at the top of the heap for `records` more records. */
export function roomOnHeap(page: Page, records = 1): number {
  const used = read16(page.bytes, HEAP_TOP) - heapStart(page);
  return pageCapacity(isCompact(page)) - used - directorySize(heapCount(page) - FIRST_USER_HEAP_NUMBER + records);
}

/** The room for `records` more records once the garbage is squeezed out. */
export function roomWhenReorganized(page: Page, records = 1): number {
  return pageCapacity(isCompact(page)) - dataSize(page) - directorySize(recordCount(page) + records);
}
