/** What the optimizer asks of a tree. The estimates err as InnoDB's do, so that plans agree with MySQL's. */
import type { Page } from '../buffer/page.ts';
import { NO_PAGE } from '../page/file-page.ts';
import {
  firstRecord,
  infimum,
  isSupremum,
  lastRecord,
  nextRecord,
  pageLevel,
  positionOf,
  recordCount,
  supremum,
} from '../page/index-page.ts';
import { Tuple } from '../record/tuple.ts';
import { externalPageCount } from './overflow.ts';
import { searchPage } from './search-page.ts';
import type { BTree } from './tree.ts';

const PAGES_READ_PER_LEVEL = 10;
/** A level is sampled from once it has this many distinct keys for each page of the sample. */
const DISTINCT_PER_SAMPLE = 10;

/** Where a dive crosses one level. */
interface Crossing {
  readonly pageNumber: number;
  readonly nextPage: number;
  readonly records: number;
  /** From 1 for the first record. */
  readonly position: number;
}

/** From the root to the first leaf record that is past the key, or at it unless `pastEqual`. */
function dive(tree: BTree, key: Tuple, pastEqual: boolean, edge: 'first' | 'last'): Crossing[] {
  const path: Crossing[] = [];
  const bounded = key.count > 0;
  const cross = (page: Page, record: number): void => {
    path.push({
      pageNumber: page.number,
      nextPage: page.next,
      records: recordCount(page),
      position: positionOf(page, record),
    });
  };
  let page = tree.root;
  while (pageLevel(page) > 0) {
    let pointer: number;
    if (bounded) pointer = tree.pointerFor(page, key, key.count, pastEqual);
    else pointer = edge === 'first' ? firstRecord(page) : lastRecord(page);
    cross(page, pointer);
    page = tree.childOf(page, pointer);
  }
  if (bounded) cross(page, nextRecord(page, searchPage(page, tree.layout, key, key.count, pastEqual)));
  else cross(page, edge === 'first' ? infimum(page) : supremum(page));
  return path;
}

/**
 * Dives to both ends of the range, then counts the records between the two paths on each level. Where more than ten
 * pages lie between, it multiplies their average by the count of the level above. A bound with no fields is no bound.
 * An inexact answer is doubled in a tall tree, and is never more than half of `tableRows`.
 */
export function recordsInRange(
  tree: BTree,
  low: Tuple,
  lowInclusive: boolean,
  high: Tuple,
  highInclusive: boolean,
  tableRows = Number.POSITIVE_INFINITY,
): number {
  const from = dive(tree, low, !lowInclusive, 'first');
  const to = dive(tree, high, highInclusive, 'last');
  const fork = from.findIndex((crossing, depth) => crossing.position !== to[depth].position);
  if (fork < 0 || from[fork].position > to[fork].position) return 0;

  let between = to[fork].position - from[fork].position - 1;
  let widensAt = fork;
  let exact = true;
  for (let depth = fork + 1; depth < from.length; depth++) {
    const above = between;
    if (above === 0) widensAt = depth;
    between = Math.max(0, from[depth].records - from[depth].position) + Math.max(0, to[depth].position - 1);
    let pagesRead = 1;
    let pageNumber = from[depth].nextPage;
    for (; pageNumber !== to[depth].pageNumber && pagesRead < PAGES_READ_PER_LEVEL; pagesRead++) {
      const page = tree.space.page(pageNumber);
      between += recordCount(page);
      pageNumber = page.next;
    }
    exact = pagesRead < PAGES_READ_PER_LEVEL;
    if (!exact) between = Math.floor((above * between) / pagesRead);
  }

  const start = from[from.length - 1];
  if (exact) return between + (start.position >= 1 && start.position <= start.records ? 1 : 0);
  const estimate = from.length > widensAt + 1 ? between * 2 : between;
  const half = Math.floor(tableRows / 2);
  return estimate > half ? half || tableRows : estimate;
}

export interface TreeSample {
  /** The number of distinct values of the first field, of the first two, and so on. */
  readonly distinct: number[];
  /** How many leaves each of those was judged by. */
  readonly sampledPages: number[];
  readonly leafPages: number;
  readonly totalPages: number;
}

/** Tells of each record in turn how many of its leading fields equal those of the one before. */
class PrefixRuns {
  private readonly tree: BTree;
  private readonly fieldCount: number;
  private readonly previous = new Tuple();

  constructor(tree: BTree, fieldCount: number) {
    this.tree = tree;
    this.fieldCount = fieldCount;
  }

  /** Passes over records that are marked deleted. */
  scan(page: Page, visit: (equalFields: number, record: number) => void): void {
    const layout = this.tree.layoutOf(page);
    for (let record = firstRecord(page); !isSupremum(record); record = nextRecord(page, record)) {
      if (layout.isDeleteMarked(page.bytes, record)) continue;
      const order = this.previous.count === 0 ? 1 : layout.compare(this.previous, this.fieldCount, page.bytes, record);
      visit(order === 0 ? this.fieldCount : Math.abs(order) - 1, record);
      if (order !== 0) layout.copyKey(page.bytes, record, this.previous);
    }
  }

  scanLevel(level: number, visit: (equalFields: number, page: Page, record: number) => void): void {
    for (let page = this.tree.edgePage('first', level); ; page = this.tree.space.page(page.next)) {
      this.scan(page, (equalFields, record) => visit(equalFields, page, record));
      if (page.next === NO_PAGE) return;
    }
  }
}

/** Counts a small tree exactly. In a large one it reads `samplePages` leaves for each prefix of the first `fieldCount`. */
export function sampleTree(tree: BTree, fieldCount: number, samplePages: number): TreeSample {
  const { leafPages, totalPages } = tree;
  const distinct = new Array<number>(fieldCount).fill(0);
  const sampledPages = new Array<number>(fieldCount).fill(leafPages);
  if (pageLevel(tree.root) === 0 || samplePages * fieldCount > leafPages) {
    new PrefixRuns(tree, fieldCount).scanLevel(0, (equalFields) => {
      for (let prefix = equalFields; prefix < fieldCount; prefix++) distinct[prefix]++;
    });
  } else {
    for (let prefix = 0; prefix < fieldCount; prefix++) {
      [distinct[prefix], sampledPages[prefix]] = samplePrefix(tree, prefix + 1, samplePages, leafPages);
    }
  }
  return { distinct, sampledPages, leafPages, totalPages };
}

/**
 * Leaves that hold one value throughout would say nothing. So it finds, on a level above, the subtrees within which the
 * value changes, samples a leaf of each, and scales by their share of that level. Returns the estimate and the sample's size.
 */
function samplePrefix(tree: BTree, fieldCount: number, samplePages: number, leafPages: number): [number, number] {
  let changing: number[] = [];
  let subtrees = 0;
  for (let level = pageLevel(tree.root); level > 0; level--) {
    if (changing.length >= samplePages * DISTINCT_PER_SAMPLE || subtrees > samplePages) break;
    [changing, subtrees] = changingSubtrees(tree, fieldCount, (runs, visit) => runs.scanLevel(level, visit));
  }

  const picks = Math.min(samplePages, changing.length);
  const fields = new Tuple();
  let changes = 0;
  let overflowPages = 0;
  for (let pick = 0; pick < picks; pick++) {
    let page = tree.space.page(changing[Math.floor(((pick + 0.5) * changing.length) / picks)]);
    while (pageLevel(page) > 0) {
      const inner = page;
      const [children] = changingSubtrees(tree, fieldCount, (runs, visit) =>
        runs.scan(inner, (equal, record) => visit(equal, inner, record)),
      );
      page = tree.space.page(children[(children.length - 1) >> 1]);
    }
    let values = 0;
    new PrefixRuns(tree, fieldCount).scan(page, (equalFields, record) => {
      if (equalFields < fieldCount) values++;
      tree.layout.read(page.bytes, record, fields);
      for (let field = 0; field < fields.count; field++) {
        if (fields.isExternal(field)) overflowPages += externalPageCount(fields, field);
      }
    });
    // A leaf's first value is counted with the leaf before it.
    changes += Math.max(0, values - 1);
  }
  const recordPages = Math.floor((leafPages * picks) / (picks + overflowPages));
  return [Math.floor((Math.floor((recordPages * changing.length) / subtrees) * changes) / picks), picks];
}

type PointerVisitor = (equalFields: number, page: Page, record: number) => void;

/** The children of the last pointer of each run of equal keys, and the number of all pointers. */
function changingSubtrees(
  tree: BTree,
  fieldCount: number,
  walk: (runs: PrefixRuns, visit: PointerVisitor) => void,
): [number[], number] {
  const children: number[] = [];
  let pointers = 0;
  walk(new PrefixRuns(tree, fieldCount), (equalFields, page, record) => {
    if (equalFields === fieldCount) children.pop();
    children.push(tree.layout.pointers.child(page.bytes, record));
    pointers++;
  });
  return [children, pointers];
}
