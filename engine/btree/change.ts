/**
 * Inserting, updating and deleting records. Each is one mini-transaction, and most touch one leaf. Whatever can fail,
 * a record that is too long, a full disk or a damaged neighbour, fails before the tree changes.
 */
import { type Page, whilePinned } from '../buffer/page.ts';
import { NO_PAGE, PAGE_SIZE } from '../page/file-page.ts';
import {
  firstRecord,
  GARBAGE_SIZE,
  heapNumber,
  INFIMUM_HEAP_NUMBER,
  nextRecord,
  pageLevel,
  previousRecord,
  recordCount,
  recordSizeLimit,
  roomOnHeap,
  roomWhenReorganized,
} from '../page/index-page.ts';
import { DELETE_MARK } from '../record/record-header.ts';
import type { Tuple } from '../record/tuple.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import { reserveSpace } from '../tablespace/space-map.ts';
import { noteRoom } from './change-bitmap.ts';
import type { TreeCursor } from './cursor.ts';
import { deleteAndRebalance, needsRebalancing } from './merge.ts';
import { moveLongFieldsOut } from './overflow.ts';
import { bequeathLocks, fetchSurroundings, lockGapBetween, noteWriter, placeMeasuredTuple } from './page-change.ts';
import { insertIntoNextLeaf, insertOrSplit, insertRun, splitAndInsert } from './split.ts';
import type { BTree, Position } from './tree.ts';

/** A run of inserts leaves this much of a clustered leaf free, so that rows can grow without a split. */
export const GROWTH_RESERVE = PAGE_SIZE / 16;
/** A page with less to gain than this is split rather than reorganized again and again. */
const WORTH_REORGANIZING = PAGE_SIZE / 32;
/** Changed bytes this close together are logged as one run, since a record's header is no shorter. */
const LOGGED_GAP = 6;

/** Inserts after the cursor's record, and leaves the cursor on the new one. */
export function insertRecord(cursor: TreeCursor, tuple: Tuple, transactionId: number): void {
  const { tree } = cursor;
  const { storage } = tree;
  const stored = withinSizeLimit(cursor, tuple);
  if (takesInsert(tree, cursor.page, cursor.record, tree.layout.size)) {
    const mtr = storage.begin();
    cursor.record = placeMeasuredTuple(mtr, tree, cursor.page, cursor.record, stored);
    noteWriter(mtr, tree, cursor.page, transactionId);
    mtr.commit();
  } else {
    insertIntoFullLeaf(cursor, stored, transactionId);
  }
  const { page, record } = cursor;
  if (storage.listener.hasLocks(page)) {
    storage.listener.splitGap(page, heapNumber(page, record), heapNumber(page, nextRecord(page, record)));
  }
}

/** Replaces the cursor's record with one that sorts the same. The tuple must not point into the page. */
export function updateRecord(cursor: TreeCursor, tuple: Tuple, transactionId: number, deleteMarked = false): void {
  const { tree } = cursor;
  const { layout } = tree;
  const stored = withinSizeLimit(cursor, tuple);
  const { size, extraSize } = layout;
  const { page, record } = cursor;
  if (layout.measure(page.bytes, record) !== size || layout.extraSize !== extraSize) {
    replaceRecord(cursor, stored, transactionId, deleteMarked);
    return;
  }
  const mtr = tree.storage.begin();
  const image = tree.storage.scratch.bytes;
  layout.format.write(stored, tree.storage.scratch, record);
  writeDifferences(mtr, page, image, record - extraSize, record - layout.headerSize);
  writeDifferences(mtr, page, image, record, record - extraSize + size);
  stamp(mtr, cursor, deleteMarked, transactionId);
  mtr.commit();
}

/** `systemFields` are a clustered record's new transaction id and roll pointer, which follow its key. */
export function setDeleteMark(cursor: TreeCursor, marked: boolean, transactionId: number, systemFields?: Tuple): void {
  const { page, record, tree } = cursor;
  const mtr = tree.storage.begin();
  stamp(mtr, cursor, marked, transactionId);
  if (systemFields !== undefined) {
    const at = tree.layout.fieldStart(page.bytes, record, tree.layout.keyFieldCount);
    mtr.writeBytes(page, at, systemFields.bytes, systemFields.start[0], systemFields.end[systemFields.count - 1]);
  }
  mtr.commit();
}

/** Removes the cursor's record for good, but not its overflow pages. The cursor is left nowhere. */
export function deleteRecord(cursor: TreeCursor): void {
  const { page, record, tree } = cursor;
  const size = tree.layout.measure(page.bytes, record);
  if (needsRebalancing(tree, page, size)) {
    deleteFromSparseLeaf(cursor);
    return;
  }
  const mtr = tree.storage.begin();
  bequeathLocks(tree, page, record, page, nextRecord(page, record));
  mtr.unlinkRecord(page, record, size);
  noteRoom(mtr, tree, page);
  mtr.commit();
}

/** Returns the tuple as it will be stored, and leaves the layout holding its measures. */
function withinSizeLimit({ tree, page }: TreeCursor, tuple: Tuple): Tuple {
  if (tree.layout.measureTuple(tuple) < recordSizeLimit(tree.layout.compact)) return tuple;
  const stored = moveOutBeside(tree, page, tuple);
  tree.layout.measureTuple(stored);
  return stored;
}

function moveOutBeside(tree: BTree, leaf: Page, tuple: Tuple): Tuple {
  return whilePinned(leaf, () => moveLongFieldsOut(tree, tuple, leaf.number));
}

function takesInsert(tree: BTree, page: Page, previous: number, size: number): boolean {
  const room = roomWhenReorganized(page);
  if (room < size) return false;
  if (room >= size + GROWTH_RESERVE || recordCount(page) < 2) return true;
  if (room < WORTH_REORGANIZING && page.read16(GARBAGE_SIZE) > 0 && roomOnHeap(page) < size) return false;
  return !tree.clustered || insertRun(page, previous) === 'none';
}

function prepareSplit(tree: BTree, page: Page): void {
  reserveSpace(tree.storage, tree.space, pageLevel(tree.root) + 2);
  fetchSurroundings(tree, page);
}

function moveCursor(cursor: TreeCursor, { page, record }: Position): void {
  cursor.moveTo(page, record);
}

function insertIntoFullLeaf(cursor: TreeCursor, tuple: Tuple, transactionId: number): void {
  const { tree, page, record } = cursor;
  const after = { page, record };
  prepareSplit(tree, page);
  tree.storage.change((mtr) => {
    moveCursor(cursor, insertIntoNextLeaf(mtr, tree, after, tuple) ?? splitAndInsert(mtr, tree, after, tuple));
    noteWriter(mtr, tree, cursor.page, transactionId);
  });
}

function deleteFromSparseLeaf({ tree, page, record }: TreeCursor): void {
  fetchSurroundings(tree, page);
  tree.storage.change((mtr) => deleteAndRebalance(mtr, tree, { page, record }));
}

function replaceRecord(cursor: TreeCursor, tuple: Tuple, transactionId: number, deleteMarked: boolean): void {
  const { tree, page, record } = cursor;
  const { listener } = tree.storage;
  const oldSize = tree.layout.measure(page.bytes, record);
  const splits = tree.layout.measureTuple(tuple) > roomWhenReorganized(page, 0) + oldSize;
  if (splits) prepareSplit(tree, page);
  const locked = listener.hasLocks(page);
  tree.storage.change((mtr) => {
    const previous = previousRecord(page, record);
    if (locked) listener.move(page, [heapNumber(page, record)], page, [INFIMUM_HEAP_NUMBER]);
    mtr.unlinkRecord(page, record, oldSize);
    moveCursor(cursor, insertOrSplit(mtr, tree, { page, record: previous }, tuple));
    stamp(mtr, cursor, deleteMarked, transactionId);
  });
  if (!locked) return;
  listener.move(page, [INFIMUM_HEAP_NUMBER], cursor.page, [cursor.heapNumber]);
  if (splits && cursor.record === firstRecord(cursor.page) && cursor.page.previous !== NO_PAGE) {
    lockGapBetween(tree, tree.space.page(cursor.page.previous), cursor.page);
  }
}

function stamp(mtr: MiniTransaction, cursor: TreeCursor, deleteMarked: boolean, transactionId: number): void {
  const { page, record, tree } = cursor;
  const at = record - tree.layout.headerSize;
  if (cursor.deleteMarked !== deleteMarked) mtr.write8(page, at, page.read8(at) ^ DELETE_MARK);
  noteWriter(mtr, tree, page, transactionId);
}

/** Makes a range of the page equal the same range of `image`, and logs only what differs. */
function writeDifferences(mtr: MiniTransaction, page: Page, image: Buffer, start: number, end: number): void {
  const bytes = page.bytes;
  for (let at = start; at < end; at++) {
    if (bytes[at] === image[at]) continue;
    const runStart = at;
    let runEnd = at + 1;
    for (; at < end && at - runEnd < LOGGED_GAP; at++) {
      if (bytes[at] === image[at]) continue;
      bytes[at] = image[at];
      runEnd = at + 1;
    }
    mtr.logBytes(page, runStart, runEnd - runStart);
    at--;
  }
}
