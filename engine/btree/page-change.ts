/** Changes to the records of one or two pages, with their locks. Splits and merges are made of these. */

import { copyBytes } from '../../core/bytes/copy-bytes.ts';
import type { Page } from '../buffer/page.ts';
import { NO_PAGE, PAGE_NEXT, PAGE_PREVIOUS } from '../page/file-page.ts';
import {
  firstRecord,
  flagsOffset,
  GARBAGE_LIST,
  HEAP_TOP,
  heapNumber,
  infimum,
  LAST_INSERT,
  MAX_TRANSACTION_ID,
  maxTransactionId,
  nextRecord,
  pageLevel,
  positionOf,
  roomOnHeap,
  SUPREMUM_HEAP_NUMBER,
  supremum,
} from '../page/index-page.ts';
import { claimSpace } from '../page/index-page-edit.ts';
import { MINIMUM_MARK } from '../record/record-header.ts';
import type { Tuple } from '../record/tuple.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import { noteRoom } from './change-bitmap.ts';
import type { BTree } from './tree.ts';

/** Puts a tuple after `previous`, reorganizing the page if need be, and returns its record. The caller knows it fits. */
export function placeTuple(mtr: MiniTransaction, tree: BTree, page: Page, previous: number, tuple: Tuple): number {
  tree.layoutOf(page).measureTuple(tuple);
  return placeMeasuredTuple(mtr, tree, page, previous, tuple);
}

/** The same while the page's layout holds the tuple's measures. */
export function placeMeasuredTuple(
  mtr: MiniTransaction,
  tree: BTree,
  page: Page,
  previous: number,
  tuple: Tuple,
): number {
  const layout = tree.layoutOf(page);
  const { size, extraSize } = layout;
  const garbage = page.read16(GARBAGE_LIST);
  const reuses = garbage !== 0 && layout.measure(page.bytes, garbage) >= size;
  const after = reuses || roomOnHeap(page) >= size ? previous : reorganize(mtr, tree, page, previous);
  const start = reuses ? garbage - layout.extraSize : page.read16(HEAP_TOP);
  const heap = claimSpace(page, start, size);
  layout.format.write(tuple, page, start + extraSize);
  mtr.linkRecord(page, after, start, start + extraSize, start + size, heap);
  noteRoom(mtr, tree, page);
  return start + extraSize;
}

/** Squeezes the garbage out of a page, and returns where the record `tracked` is afterwards. */
export function reorganize(mtr: MiniTransaction, tree: BTree, page: Page, tracked: number): number {
  const { scratch, counters } = tree.storage;
  let position = positionOf(page, tracked);
  counters.pageReorganizations++;
  scratch.bytes.set(page.bytes);
  mtr.emptyIndexPage(page, tree.layout.compact);
  copyRecords(mtr, tree, scratch, firstRecord(scratch), supremum(scratch), page, infimum(page), page);
  let record = infimum(page);
  for (; position > 0; position--) record = nextRecord(page, record);
  return record;
}

/** Copies the records from `first` up to `end` to the heap of another page, after `previous`. Their locks go along. */
export function copyRecords(
  mtr: MiniTransaction,
  tree: BTree,
  from: Page,
  first: number,
  end: number,
  to: Page,
  previous: number,
  lockedPage = from,
): void {
  const { listener } = tree.storage;
  const layout = tree.layoutOf(from);
  const locked = listener.hasLocks(lockedPage);
  const oldHeapNumbers: number[] = [];
  const newHeapNumbers: number[] = [];
  let last = previous;
  for (let record = first; record !== end; record = nextRecord(from, record)) {
    const size = layout.measure(from.bytes, record);
    const start = to.read16(HEAP_TOP);
    const heap = claimSpace(to, start, size);
    copyBytes(from.bytes, record - layout.extraSize, record - layout.extraSize + size, to.bytes, start);
    mtr.linkRecord(to, last, start, start + layout.extraSize, start + size, heap);
    last = start + layout.extraSize;
    if (!locked) continue;
    oldHeapNumbers.push(heapNumber(from, record));
    newHeapNumbers.push(heap);
  }
  // A copy says nothing of where inserts are heading.
  mtr.write16(to, LAST_INSERT, 0);
  noteWriter(mtr, tree, to, maxTransactionId(from));
  noteRoom(mtr, tree, to);
  if (locked) listener.move(lockedPage, oldHeapNumbers, to, newHeapNumbers);
}

export function removeRecords(mtr: MiniTransaction, tree: BTree, page: Page, first: number, end: number): void {
  const layout = tree.layoutOf(page);
  for (let record = first; record !== end; ) {
    const next = nextRecord(page, record);
    mtr.unlinkRecord(page, record, layout.measure(page.bytes, record));
    record = next;
  }
  noteRoom(mtr, tree, page);
}

/** A secondary index's records carry no transaction id, so each leaf keeps the highest that has changed it. */
export function noteWriter(mtr: MiniTransaction, tree: BTree, page: Page, transactionId: number): void {
  if (tree.clustered || transactionId <= maxTransactionId(page) || pageLevel(page) > 0) return;
  mtr.write64(page, MAX_TRANSACTION_ID, transactionId);
}

/** Makes two pages of a level neighbours. Either may be NO_PAGE. */
export function chain(mtr: MiniTransaction, tree: BTree, left: number, right: number): void {
  if (left !== NO_PAGE) mtr.write32(tree.space.page(left), PAGE_NEXT, right);
  if (right !== NO_PAGE) mtr.write32(tree.space.page(right), PAGE_PREVIOUS, left);
}

export function setChild(mtr: MiniTransaction, tree: BTree, page: Page, pointer: number, child: number): void {
  mtr.write32(page, tree.layout.pointers.fieldStart(page.bytes, pointer, tree.layout.keyFieldCount), child);
}

export function markMinimum(mtr: MiniTransaction, page: Page, pointer: number): void {
  const at = flagsOffset(page, pointer);
  mtr.write8(page, at, page.read8(at) | MINIMUM_MARK);
}

/** Reads what a split or a merge will touch, so that a damaged page fails the statement before anything has changed. */
export function fetchSurroundings(tree: BTree, page: Page): void {
  tree.segment(0).fetchAccounts(page.number);
  if (page.number !== tree.rootPageNumber) tree.parentOf(page);
  if (page.previous !== NO_PAGE) tree.space.page(page.previous);
  if (page.next !== NO_PAGE) tree.space.page(page.next);
}

export function moveSupremumLocks(tree: BTree, from: Page, to: Page): void {
  const { listener } = tree.storage;
  if (listener.hasLocks(from)) listener.move(from, [SUPREMUM_HEAP_NUMBER], to, [SUPREMUM_HEAP_NUMBER]);
}

/** The gap between two leaves is locked from both sides: on the left one's supremum, and on the right one's first record. */
export function lockGapBetween(tree: BTree, left: Page, right: Page): void {
  const { listener } = tree.storage;
  if (listener.hasLocks(right))
    listener.inheritGap(left, SUPREMUM_HEAP_NUMBER, right, heapNumber(right, firstRecord(right)));
}

/** The end of the left leaf's last gap is about to belong to the right leaf, and must stay locked there. */
export function extendGapIntoNext(tree: BTree, left: Page, right: Page): void {
  const { listener } = tree.storage;
  if (listener.hasLocks(left))
    listener.inheritGap(right, heapNumber(right, firstRecord(right)), left, SUPREMUM_HEAP_NUMBER);
}

/** A record or supremum is going, and the gap before the heir takes in its place. */
export function bequeathLocks(tree: BTree, page: Page, record: number, heirPage: Page, heir: number): void {
  const { listener } = tree.storage;
  if (!listener.hasLocks(page)) return;
  listener.inheritGap(heirPage, heapNumber(heirPage, heir), page, heapNumber(page, record));
  listener.release(page, heapNumber(page, record));
}
