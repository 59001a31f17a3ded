/** Deleting from a page that falls under half full: it joins a neighbour if one has room, and goes if it is empty. */
import type { Page } from '../buffer/page.ts';
import { NO_PAGE, PAGE_SIZE } from '../page/file-page.ts';
import {
  dataSize,
  firstRecord,
  infimum,
  LEVEL,
  lastRecord,
  nextRecord,
  pageLevel,
  recordCount,
  roomOnHeap,
  roomWhenReorganized,
  supremum,
} from '../page/index-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import {
  bequeathLocks,
  chain,
  copyRecords,
  markMinimum,
  moveSupremumLocks,
  removeRecords,
  reorganize,
  setChild,
} from './page-change.ts';
import { changeLowestKey } from './split.ts';
import type { BTree, Position } from './tree.ts';

const MERGE_THRESHOLD = PAGE_SIZE / 2;
/** A merge must leave this much room, or one insert and one delete could split and merge a page for ever. */
const ROOM_AFTER_MERGE = PAGE_SIZE / 8;

/** Whether deleting a record of this size from a page would empty it, or let it join a neighbour. */
export function needsRebalancing(tree: BTree, page: Page, size: number): boolean {
  const remaining = dataSize(page) - size;
  if (page.number === tree.rootPageNumber || remaining >= MERGE_THRESHOLD) return false;
  tree.storage.counters.pageMergeAttempts++;
  return (
    remaining === 0 ||
    (siblingWithRoom(tree, page, page.previous, remaining) ?? siblingWithRoom(tree, page, page.next, remaining)) !==
      null
  );
}

export function deleteAndRebalance(mtr: MiniTransaction, tree: BTree, position: Position): void {
  remove(mtr, tree, position);
  lowerRoot(mtr, tree);
}

/** Its last step may recurse to the level above, which may move any of that level's records. */
function remove(mtr: MiniTransaction, tree: BTree, { page, record }: Position): void {
  const isRoot = page.number === tree.rootPageNumber;
  const next = nextRecord(page, record);
  if (recordCount(page) === 1 && !isRoot) {
    discard(mtr, tree, page);
    return;
  }
  if (pageLevel(page) > 0 && record === firstRecord(page) && recordCount(page) > 1) {
    if (page.previous === NO_PAGE) markMinimum(mtr, page, next);
    else changeLowestKey(mtr, tree, page, tree.keyOf(page, next));
  }
  bequeathLocks(tree, page, record, page, next);
  removeRecords(mtr, tree, page, record, next);
  if (!isRoot && dataSize(page) < MERGE_THRESHOLD) mergeWithSibling(mtr, tree, page);
}

function discard(mtr: MiniTransaction, tree: BTree, page: Page): void {
  const parent = tree.parentOf(page);
  const toTheRight = page.previous === NO_PAGE && page.next !== NO_PAGE;
  const heirPage = page.hasSiblings ? tree.space.page(toTheRight ? page.next : page.previous) : tree.root;
  const heir = toTheRight ? firstRecord(heirPage) : supremum(heirPage);
  if (toTheRight && pageLevel(page) > 0) markMinimum(mtr, heirPage, heir);
  for (const record of [firstRecord(page), supremum(page)]) bequeathLocks(tree, page, record, heirPage, heir);
  tree.storage.counters.pageDiscards++;
  free(mtr, tree, page);
  remove(mtr, tree, parent);
}

function mergeWithSibling(mtr: MiniTransaction, tree: BTree, page: Page): void {
  const left = siblingWithRoom(tree, page, page.previous);
  const sibling = left ?? siblingWithRoom(tree, page, page.next);
  if (sibling === null) return;
  tree.storage.counters.pageMerges++;
  const parent = tree.parentOf(page);
  const obsolete = left === null ? tree.parentOf(sibling) : parent;
  if (roomOnHeap(sibling, recordCount(page)) < dataSize(page)) reorganize(mtr, tree, sibling, infimum(sibling));

  if (left === null) {
    const oldFirst = firstRecord(sibling);
    copyRecords(mtr, tree, page, firstRecord(page), supremum(page), sibling, infimum(sibling));
    bequeathLocks(tree, page, supremum(page), sibling, oldFirst);
    setChild(mtr, tree, parent.page, parent.record, sibling.number);
  } else {
    const oldLast = lastRecord(left);
    copyRecords(mtr, tree, page, firstRecord(page), supremum(page), left, oldLast);
    bequeathLocks(tree, left, supremum(left), left, nextRecord(left, oldLast));
    moveSupremumLocks(tree, page, left);
  }
  free(mtr, tree, page);
  remove(mtr, tree, obsolete);
}

function siblingWithRoom(tree: BTree, page: Page, siblingNumber: number, bytes = dataSize(page)): Page | null {
  if (siblingNumber === NO_PAGE) return null;
  const sibling = tree.space.page(siblingNumber);
  return roomWhenReorganized(sibling, recordCount(page)) >= bytes + ROOM_AFTER_MERGE ? sibling : null;
}

function free(mtr: MiniTransaction, tree: BTree, page: Page): void {
  chain(mtr, tree, page.previous, page.next);
  tree.segment(pageLevel(page)).freePage(mtr, page.number);
}

/** The tree shrinks at the top: a root with one child takes that child's records. */
function lowerRoot(mtr: MiniTransaction, tree: BTree): void {
  const { root } = tree;
  while (pageLevel(root) > 0 && recordCount(root) <= 1) {
    // Only an imported tree can have had a chain of only children, which leaves the root with none.
    const child = recordCount(root) === 0 ? null : tree.childOf(root, firstRecord(root));
    mtr.emptyIndexPage(root, tree.layout.compact);
    mtr.write16(root, LEVEL, child === null ? 0 : pageLevel(child));
    if (child === null) return;
    copyRecords(mtr, tree, child, firstRecord(child), supremum(child), root, infimum(root));
    moveSupremumLocks(tree, child, root);
    free(mtr, tree, child);
  }
}
