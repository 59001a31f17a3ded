/** Checks every invariant of a tree, for CHECK TABLE and for tests. */
import { CorruptPageError } from '../../core/errors/storage.ts';
import type { Fiber, Task } from '../../core/fiber.ts';
import type { Page } from '../buffer/page.ts';
import { NO_PAGE, PAGE_TYPE, PageType } from '../page/file-page.ts';
import {
  dataSize,
  FIRST_USER_HEAP_NUMBER,
  firstRecord,
  GARBAGE_LIST,
  HEAP_TOP,
  heapCount,
  heapNumber,
  heapStart,
  indexIdOf,
  infimum,
  isCompact,
  isSupremum,
  lastRecord,
  MAX_OWNED,
  MIN_OWNED,
  nextGarbage,
  nextRecord,
  ownedCount,
  pageLevel,
  recordCount,
  slotCount,
  slotOffset,
  slotRecord,
} from '../page/index-page.ts';
import { MINIMUM_MARK } from '../record/record-header.ts';
import type { RecordLayout } from '../record/record-layout.ts';
import { Tuple } from '../record/tuple.ts';
import { readExternal } from './overflow.ts';
import type { BTree } from './tree.ts';

/** Stops at the first problem. Others may change the tree meanwhile: each page is judged within one turn. */
export function* verifyTree(tree: BTree, fiber: Fiber): Task<string[]> {
  try {
    for (let level = pageLevel(tree.root); level >= 0; level--) {
      const problem = yield* verifyLevel(tree, level, fiber);
      if (problem !== null) return [problem];
    }
  } catch (error) {
    if (!(error instanceof CorruptPageError)) throw error;
    return [error.message];
  }
  return [];
}

function* verifyLevel(tree: BTree, level: number, fiber: Fiber): Task<string | null> {
  let page = tree.edgePage('first', level);
  if (page.previous !== NO_PAGE) return `Page ${page.number} is the first of its level, but has a page before it`;
  while (pageLevel(tree.root) >= level) {
    const problem =
      headerProblem(tree, page, level) ?? recordsProblem(page, tree.layoutOf(page)) ?? linksProblem(tree, page);
    if (problem !== null) return `Page ${page.number} of '${tree.space.path}' ${problem}`;
    if (level === 0) readOverflowPages(tree, page);
    if (page.next === NO_PAGE) break;
    page = tree.space.page(page.next);
    if (!fiber.tick(recordCount(page))) continue;
    const key = tree.keyOf(page, firstRecord(page));
    yield fiber.pause;
    page = tree.descend(key, key.count, true, level);
  }
  return null;
}

function headerProblem(tree: BTree, page: Page, level: number): string | null {
  const isRoot = page.number === tree.rootPageNumber;
  if (page.read16(PAGE_TYPE) !== PageType.index || indexIdOf(page) !== tree.indexId) return 'is not of this index';
  if (pageLevel(page) !== level) return `is on level ${level}, but says ${pageLevel(page)}`;
  if (recordCount(page) === 0 && !(isRoot && level === 0)) return 'is empty';
  return tree.segment(isRoot ? 1 : level).owns(page.number) ? null : 'is not allocated to this index';
}

/** What is wrong with a page on its own. It trusts none of the page's bytes. */
export function recordsProblem(page: Page, layout: RecordLayout): string | null {
  const heapTop = page.read16(HEAP_TOP);
  if (isCompact(page) !== layout.compact) return 'has another row format';
  if (slotCount(page) < 2 || heapTop > slotOffset(slotCount(page) - 1))
    return 'has a heap that runs into its directory';
  if (slotRecord(page, 0) !== infimum(page)) return 'has a directory that does not begin with the infimum';

  const seen = new Set<number>();
  const isNew = (record: number): boolean => {
    const number = heapNumber(page, record);
    return (
      record > heapStart(page) && record <= heapTop && number < heapCount(page) && seen.size < seen.add(number).size
    );
  };
  const previous = new Tuple();
  let slot = 1;
  let owned = 0;
  let bytes = 0;
  for (let record = firstRecord(page); ; record = nextRecord(page, record)) {
    owned++;
    if (ownedCount(page, record) > 0 || isSupremum(record)) {
      const balanced = owned <= MAX_OWNED && (owned >= MIN_OWNED || isSupremum(record));
      if (!balanced || ownedCount(page, record) !== owned || slotRecord(page, slot++) !== record)
        return 'has a wrong directory';
      owned = 0;
    }
    if (isSupremum(record)) break;
    if (!isNew(record)) return 'has a broken chain of records';
    bytes += layout.measure(page.bytes, record);
    const isMinimum = seen.size === 1 && pageLevel(page) > 0 && page.previous === NO_PAGE;
    if (isMinimum !== ((page.read8(record - layout.headerSize) & MINIMUM_MARK) !== 0))
      return 'has a misplaced minimum mark';
    if (previous.count > 0 && layout.compare(previous, previous.count, page.bytes, record) >= 0)
      return 'has records out of order';
    if (!isMinimum) layout.read(page.bytes, record, previous, layout.keyFieldCount);
  }
  if (slot !== slotCount(page) || seen.size !== recordCount(page)) return 'miscounts its records';
  if (bytes !== dataSize(page)) return 'has records whose sizes do not add up';
  for (let record = page.read16(GARBAGE_LIST); record !== 0; record = nextGarbage(page, record)) {
    if (!isNew(record)) return 'has a broken garbage list';
  }
  return seen.size + FIRST_USER_HEAP_NUMBER === heapCount(page) ? null : 'has lost part of its heap';
}

/** The page against its parent and its right neighbour. */
function linksProblem(tree: BTree, page: Page): string | null {
  if (page.number === tree.rootPageNumber) return page.hasSiblings ? 'is a root with siblings' : null;
  const { pointers, keyFieldCount } = tree.layout;
  const parent = tree.parentOf(page);
  if (pointers.child(parent.page.bytes, parent.record) !== page.number) return 'is not where its first key leads';
  if (pageLevel(page) > 0 && page.previous !== NO_PAGE) {
    const order = pointers.compare(
      tree.keyOf(page, firstRecord(page)),
      keyFieldCount,
      parent.page.bytes,
      parent.record,
    );
    if (order !== 0) return 'does not begin with the key of its node pointer';
  }

  let nextParent = parent.page;
  let nextPointer = nextRecord(nextParent, parent.record);
  if (isSupremum(nextPointer)) {
    if (nextParent.next === NO_PAGE) return page.next === NO_PAGE ? null : 'is followed by a page with no node pointer';
    nextParent = tree.space.page(nextParent.next);
    nextPointer = firstRecord(nextParent);
  }
  if (pointers.child(nextParent.bytes, nextPointer) !== page.next) return 'is not chained to the page that follows it';
  if (tree.space.page(page.next).previous !== page.number) return 'is not chained back from the page that follows it';
  const onlyMinimum = pageLevel(page) > 0 && page.previous === NO_PAGE && recordCount(page) === 1;
  const order = pointers.compare(tree.keyOf(page, lastRecord(page)), keyFieldCount, nextParent.bytes, nextPointer);
  return order < 0 || onlyMinimum ? null : 'has a key that belongs to the next page';
}

function readOverflowPages(tree: BTree, page: Page): void {
  const { layout } = tree;
  if (!tree.clustered || !layout.fields.some((field) => field.long)) return;
  const fields = new Tuple();
  for (let record = firstRecord(page); !isSupremum(record); record = nextRecord(page, record)) {
    if (layout.isDeleteMarked(page.bytes, record)) continue;
    layout.read(page.bytes, record, fields);
    for (let field = 0; field < fields.count; field++) if (fields.isExternal(field)) readExternal(tree, fields, field);
  }
}
