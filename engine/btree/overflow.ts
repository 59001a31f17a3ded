/**
 * Values too long for their record lie in a chain of overflow pages. The field keeps the row format's prefix, and then
 * a reference.
 *
 *   reference   | tablespace:4 | first page:4 | offset:4 | flags:1, zeros:3, length:4 |
 *   page        | file header | bytes on this page:4 | next page:4 | bytes… |
 *
 * The chain is written before the record that refers to it. A crash between the two leaks it until the table is rebuilt.
 */

import { copyBytes } from '../../core/bytes/copy-bytes.ts';
import { recordTooLarge } from '../../core/errors/schema.ts';
import { CorruptPageError } from '../../core/errors/storage.ts';
import type { Page } from '../buffer/page.ts';
import { read32, write32 } from '../page/bytes.ts';
import { NO_PAGE, PAGE_DATA, PAGE_DATA_END, PAGE_TYPE, PageType } from '../page/file-page.ts';
import { pageLevel, recordSizeLimit } from '../page/index-page.ts';
import { Tuple } from '../record/tuple.ts';
import { reserveSpace } from '../tablespace/space-map.ts';
import type { BTree } from './tree.ts';

export const REFERENCE_SIZE = 20;
export const REFERENCE_SPACE = 0;
const REFERENCE_PAGE = 4;
const REFERENCE_OFFSET = 8;
const REFERENCE_FLAGS = 12;
const REFERENCE_LENGTH = 16;
/** Set by MySQL on a record that has passed its chain on to another. */
const NOT_OWNER = 0x80;

const PART_LENGTH = PAGE_DATA;
const NEXT_PART = PAGE_DATA + 4;
const PART_BYTES = PAGE_DATA + 8;
const PART_CAPACITY = PAGE_DATA_END - PART_BYTES;

/** Moves the longest fields out until the record is short enough, and returns what is left. */
export function moveLongFieldsOut(tree: BTree, tuple: Tuple, nearPage: number): Tuple {
  const prefixSize = tree.layout.inlinePrefixSize;
  const moving = chooseFields(tree, tuple);
  const pages = moving.reduce((sum, field) => sum + Math.ceil((tuple.length(field) - prefixSize) / PART_CAPACITY), 0);
  // With room for the split that may follow, so that a full disk leaves no chain behind.
  reserveSpace(tree.storage, tree.space, pages + pageLevel(tree.root) + 2);
  const stored = withReferences(tuple, moving, prefixSize);
  for (const field of moving) {
    const rest = tuple.bytes.subarray(tuple.start[field] + prefixSize, tuple.end[field]);
    const reference = stored.end[field] - REFERENCE_SIZE;
    write32(stored.bytes, reference + REFERENCE_SPACE, tree.space.id);
    write32(stored.bytes, reference + REFERENCE_PAGE, writeChain(tree, rest, nearPage));
    write32(stored.bytes, reference + REFERENCE_OFFSET, PAGE_DATA);
    write32(stored.bytes, reference + REFERENCE_LENGTH, rest.length);
  }
  return stored;
}

/** Whether `freeExternal` has begun on an external field, which then reads as its prefix alone. */
export function isFreed(tuple: Tuple, field: number): boolean {
  return externalPageCount(tuple, field) === 0;
}

/** The pages in the chain of an external field. */
export function externalPageCount(tuple: Tuple, field: number): number {
  return Math.ceil(read32(tuple.bytes, tuple.end[field] - REFERENCE_SIZE + REFERENCE_LENGTH) / PART_CAPACITY);
}

/** The whole value of an external field, or its first `limit` bytes. The page that the tuple points into stays borrowed. */
export function readExternal(tree: BTree, tuple: Tuple, field: number, limit = Number.POSITIVE_INFINITY): Buffer {
  const { bytes } = tuple;
  const start = tuple.start[field];
  const reference = tuple.end[field] - REFERENCE_SIZE;
  const value = Buffer.allocUnsafe(Math.min(limit, reference - start + read32(bytes, reference + REFERENCE_LENGTH)));
  let filled = copyBytes(bytes, start, Math.min(reference, start + value.length), value, 0);
  for (let pageNumber = read32(bytes, reference + REFERENCE_PAGE); filled < value.length; ) {
    const page = fetchPart(tree, pageNumber);
    const length = Math.min(page.read32(PART_LENGTH), value.length - filled);
    filled = copyBytes(page.bytes, PART_BYTES, PART_BYTES + length, value, filled);
    pageNumber = page.read32(NEXT_PART);
  }
  return value;
}

/** Frees the chain of the field that ends at `fieldEnd`. The reference follows each step, so a crash can repeat it. */
export function freeExternal(tree: BTree, page: Page, fieldEnd: number): void {
  const reference = fieldEnd - REFERENCE_SIZE;
  if ((page.read8(reference + REFERENCE_FLAGS) & NOT_OWNER) !== 0) return;
  const segment = tree.segment(0);
  for (let part = page.read32(reference + REFERENCE_PAGE); part !== NO_PAGE && part !== 0; ) {
    const freed = part;
    page.space.pool.borrow(page);
    part = fetchPart(tree, freed).read32(NEXT_PART);
    segment.fetchAccounts(freed);
    tree.storage.change((mtr) => {
      segment.freePage(mtr, freed);
      mtr.write32(page, reference + REFERENCE_PAGE, part);
      mtr.write32(page, reference + REFERENCE_LENGTH, 0);
    });
  }
}

function fetchPart({ space }: BTree, pageNumber: number): Page {
  const page = space.pool.fetchBriefly(space, pageNumber);
  const length = page.read32(PART_LENGTH);
  if (page.read16(PAGE_TYPE) === PageType.blob && length > 0 && length <= PART_CAPACITY) return page;
  throw new CorruptPageError(space.path, pageNumber, 'it is not an overflow page');
}

function chooseFields({ layout, clustered }: BTree, tuple: Tuple): number[] {
  const limit = recordSizeLimit(layout.compact);
  const prefixSize = layout.inlinePrefixSize;
  const shortest = Math.max(prefixSize + REFERENCE_SIZE, 2 * REFERENCE_SIZE);
  const candidates = [...layout.fields.keys()]
    .filter((field) => clustered && field >= layout.keyFieldCount && layout.fields[field].long)
    .filter((field) => !tuple.isExternal(field) && tuple.length(field) > shortest)
    .sort((left, right) => tuple.length(right) - tuple.length(left));
  for (let count = 1; count <= candidates.length; count++) {
    const moving = candidates.slice(0, count);
    if (layout.measureTuple(withReferences(tuple, moving, prefixSize)) < limit) return moving;
  }
  throw recordTooLarge(limit, prefixSize);
}

/** The tuple with a prefix and a blank reference in place of each moving field. */
function withReferences(tuple: Tuple, moving: readonly number[], prefixSize: number): Tuple {
  const stored = new Tuple();
  for (let field = 0; field < tuple.count; field++) {
    if (!moving.includes(field)) stored.addFrom(tuple, field);
    else {
      const prefix = tuple.bytes.subarray(tuple.start[field], tuple.start[field] + prefixSize);
      stored.add(Buffer.concat([prefix], prefixSize + REFERENCE_SIZE), 0, prefixSize + REFERENCE_SIZE, true);
    }
  }
  return stored;
}

/** Returns the first page. */
function writeChain(tree: BTree, value: Buffer, nearPage: number): number {
  const segment = tree.segment(0);
  let first = NO_PAGE;
  let previous = NO_PAGE;
  for (let start = 0; start < value.length; start += PART_CAPACITY) {
    const end = Math.min(start + PART_CAPACITY, value.length);
    previous = tree.storage.change((mtr) => {
      const page = segment.allocatePage(mtr, (previous === NO_PAGE ? nearPage : previous) + 1);
      mtr.write16(page, PAGE_TYPE, PageType.blob);
      mtr.write32(page, PART_LENGTH, end - start);
      mtr.write32(page, NEXT_PART, NO_PAGE);
      mtr.writeBytes(page, PART_BYTES, value, start, end);
      if (previous !== NO_PAGE) mtr.write32(tree.space.page(previous), NEXT_PART, page.number);
      return page.number;
    });
    if (first === NO_PAGE) first = previous;
  }
  return first;
}
