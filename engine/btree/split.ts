/**
 * Inserting into a full page. Where a page is cut decides how full pages end up, so the rules are InnoDB's: a run of
 * inserts in either direction leaves full pages behind it, and anything else cuts in the middle.
 */
import type { Page } from '../buffer/page.ts';
import { NO_PAGE } from '../page/file-page.ts';
import {
  directorySize,
  firstRecord,
  infimum,
  isInfimum,
  isSupremum,
  LAST_INSERT,
  LEVEL,
  MAX_TRANSACTION_ID,
  nextRecord,
  pageCapacity,
  pageLevel,
  positionOf,
  previousRecord,
  recordCount,
  roomWhenReorganized,
  supremum,
} from '../page/index-page.ts';
import { CHILD_POINTER_SIZE } from '../record/record-layout.ts';
import { Tuple } from '../record/tuple.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import {
  chain,
  copyRecords,
  extendGapIntoNext,
  lockGapBetween,
  markMinimum,
  moveSupremumLocks,
  placeTuple,
  removeRecords,
  setChild,
} from './page-change.ts';
import type { BTree, Position } from './tree.ts';

/** The way that inserts are running through a page, if the next one goes after `previous`. */
export function insertRun(page: Page, previous: number): 'up' | 'down' | 'none' {
  const last = page.read16(LAST_INSERT);
  if (last === previous) return 'up';
  return last === nextRecord(page, previous) ? 'down' : 'none';
}

export function nodePointer(tree: BTree, key: Tuple, child: number): Tuple {
  const pointer = new Tuple();
  pointer.copyFrom(key, tree.layout.keyFieldCount);
  pointer.addUnsigned(child, CHILD_POINTER_SIZE);
  return pointer;
}

/** Inserts after a position on any level, and returns where the tuple went. */
export function insertOrSplit(mtr: MiniTransaction, tree: BTree, after: Position, tuple: Tuple): Position {
  const { page, record } = after;
  if (tree.layoutOf(page).measureTuple(tuple) > roomWhenReorganized(page))
    return splitAndInsert(mtr, tree, after, tuple);
  return { page, record: placeTuple(mtr, tree, page, record, tuple) };
}

export function splitAndInsert(mtr: MiniTransaction, tree: BTree, after: Position, tuple: Tuple): Position {
  const { page, record: previous } = after.page.number === tree.rootPageNumber ? raiseRoot(mtr, tree, after) : after;
  const parent = tree.parentOf(page);
  const run = insertRun(page, previous);
  const newAt = positionOf(page, previous);
  const leftCount = chooseCut(tree, page, newAt, tuple, run);
  const goesLeft = newAt < leftCount;
  let boundary = firstRecord(page);
  for (let staying = leftCount - (goesLeft ? 1 : 0); staying > 0; staying--) boundary = nextRecord(page, boundary);
  const rightKey = newAt === leftCount ? tuple : tree.keyOf(page, boundary);

  tree.storage.counters.pageSplits++;
  const downwards = run === 'down';
  const added = tree.allocatePage(mtr, pageLevel(page), page.number + (downwards ? -1 : 1), downwards ? 'down' : 'up');
  const [left, right] = downwards ? [added, page] : [page, added];
  if (downwards) {
    chain(mtr, tree, page.previous, added.number);
    setChild(mtr, tree, parent.page, parent.record, added.number);
  } else {
    chain(mtr, tree, added.number, page.next);
    moveSupremumLocks(tree, page, added);
  }
  chain(mtr, tree, left.number, right.number);
  const [first, end] = downwards ? [firstRecord(page), boundary] : [boundary, supremum(page)];
  copyRecords(mtr, tree, page, first, end, added, infimum(added));
  removeRecords(mtr, tree, page, first, end);
  lockGapBetween(tree, left, right);
  insertOrSplit(mtr, tree, parent, nodePointer(tree, rightKey, right.number));

  const target = goesLeft ? left : right;
  let before = infimum(target);
  for (let steps = goesLeft ? newAt : newAt - leftCount; steps > 0; steps--) before = nextRecord(target, before);
  return { page: target, record: placeTuple(mtr, tree, target, before, tuple) };
}

/** A record that belongs between two leaves goes to the front of the second if that has room, which saves a split. */
export function insertIntoNextLeaf(mtr: MiniTransaction, tree: BTree, after: Position, tuple: Tuple): Position | null {
  if (after.page.next === NO_PAGE || !isSupremum(nextRecord(after.page, after.record))) return null;
  const page = tree.space.page(after.page.next);
  if (tree.layout.measureTuple(tuple) > roomWhenReorganized(page)) return null;
  changeLowestKey(mtr, tree, page, tuple);
  extendGapIntoNext(tree, after.page, page);
  return { page, record: placeTuple(mtr, tree, page, infimum(page), tuple) };
}

/** Gives a new key to the pointer to a page that is not the first of its level, before its own first record changes. */
export function changeLowestKey(mtr: MiniTransaction, tree: BTree, child: Page, key: Tuple): void {
  const { page, record } = tree.parentOf(child);
  const previous = previousRecord(page, record);
  if (isInfimum(previous)) changeLowestKey(mtr, tree, page, key);
  removeRecords(mtr, tree, page, record, nextRecord(page, record));
  insertOrSplit(mtr, tree, { page, record: previous }, nodePointer(tree, key, child.number));
}

/** How many of the page's records, with the new one among them at index `newAt`, go to the left. */
function chooseCut(tree: BTree, page: Page, newAt: number, tuple: Tuple, run: 'up' | 'down' | 'none'): number {
  const layout = tree.layoutOf(page);
  const count = recordCount(page);
  if (run === 'up' && newAt === count && count > 0) return count;
  const sizes: number[] = [];
  for (let record = firstRecord(page); !isSupremum(record); record = nextRecord(page, record)) {
    sizes.push(layout.measure(page.bytes, record));
  }
  sizes.splice(newAt, 0, layout.measureTuple(tuple));
  const before = [0];
  for (const size of sizes) before.push(before[before.length - 1] + size);
  const total = before[sizes.length];
  const capacity = pageCapacity(layout.compact);
  const heavierSide = (cut: number): number =>
    Math.max(before[cut] + directorySize(cut), total - before[cut] + directorySize(sizes.length - cut));

  let cut: number;
  if (run === 'up') cut = count - newAt < 2 ? newAt : newAt + 2;
  else if (run === 'down') cut = newAt < 2 ? newAt + 1 : newAt - 1;
  else cut = count === 1 ? 1 : (count >> 1) + (newAt <= count >> 1 ? 1 : 0);
  if (cut > 0 && cut <= count && heavierSide(cut) <= capacity) return cut;

  // Records of very different sizes: balance the bytes instead.
  cut = 1;
  while (cut < count && heavierSide(cut + 1) <= heavierSide(cut)) cut++;
  return cut;
}

/** The tree grows at the top: the root's records move to a new page, which is then split like any other. */
function raiseRoot(mtr: MiniTransaction, tree: BTree, { page: root, record }: Position): Position {
  const level = pageLevel(root);
  const page = tree.allocatePage(mtr, level, 0, 'none');
  let moved = infimum(page);
  copyRecords(mtr, tree, root, firstRecord(root), supremum(root), page, moved);
  moveSupremumLocks(tree, root, page);
  for (let steps = positionOf(root, record); steps > 0; steps--) moved = nextRecord(page, moved);

  mtr.emptyIndexPage(root, tree.layout.compact);
  mtr.write16(root, LEVEL, level + 1);
  mtr.write64(root, MAX_TRANSACTION_ID, 0);
  const pointer = nodePointer(tree, tree.keyOf(page, firstRecord(page)), page.number);
  markMinimum(mtr, root, placeTuple(mtr, tree, root, infimum(root), pointer));
  return { page, record: moved };
}
