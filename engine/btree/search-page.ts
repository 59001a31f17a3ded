/** Finds a key's place on one page: it bisects the directory, and then walks the few records of one slot. */
import type { Page } from '../buffer/page.ts';
import { read16, read32 } from '../page/bytes.ts';
import { nextRecord, slotCount, slotOffset } from '../page/index-page.ts';
import { MINIMUM_MARK } from '../record/record-header.ts';
import type { RecordLayout } from '../record/record-layout.ts';
import type { Tuple } from '../record/tuple.ts';

const WORD_SIZE = 4;

/** The last record that comes before the key's first `count` fields, or equals them if `inclusive`; or the infimum. */
export function searchPage(page: Page, layout: RecordLayout, key: Tuple, count: number, inclusive: boolean): number {
  const size = layout.plainSize(key, count);
  if (size >= WORD_SIZE && size <= 2 * WORD_SIZE) return searchByWords(page, layout, key, size, inclusive);
  const bytes = page.bytes;
  const least = inclusive ? 0 : 1;
  let low = 0;
  let high = slotCount(page) - 1;
  // A record that owns a slot has three or more before it, so it is never the one with the minimum mark.
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (layout.compare(key, count, bytes, read16(bytes, slotOffset(middle))) >= least) low = middle;
    else high = middle;
  }
  page.slotHint = high;

  const limit = read16(bytes, slotOffset(high));
  let record = read16(bytes, slotOffset(low));
  for (let next = nextRecord(page, record); next !== limit; next = nextRecord(page, next)) {
    if (layout.compare(key, count, bytes, next) < least && (bytes[next - layout.headerSize] & MINIMUM_MARK) === 0)
      break;
    record = next;
  }
  return record;
}

/**
 * The same for the commonest keys, one or two integers, which are compared as their first four bytes and then their
 * last four. It does no harm if those overlap.
 */
function searchByWords(page: Page, layout: RecordLayout, key: Tuple, size: number, inclusive: boolean): number {
  const { view } = page;
  const tailAt = size - WORD_SIZE;
  const head = read32(key.bytes, key.start[0]);
  const tailLimit = read32(key.bytes, key.start[0] + tailAt) + (inclusive ? 1 : 0);
  let low = 0;
  let high = slotCount(page) - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (precedes(view, view.getUint16(slotOffset(middle)), head, tailAt, tailLimit)) low = middle;
    else high = middle;
  }
  page.slotHint = high;

  const limit = view.getUint16(slotOffset(high));
  let record = view.getUint16(slotOffset(low));
  for (let next = nextRecord(page, record); next !== limit; next = nextRecord(page, next)) {
    if (
      !precedes(view, next, head, tailAt, tailLimit) &&
      (view.getUint8(next - layout.headerSize) & MINIMUM_MARK) === 0
    )
      break;
    record = next;
  }
  return record;
}

function precedes(view: DataView, record: number, head: number, tailAt: number, tailLimit: number): boolean {
  const word = view.getUint32(record);
  return word < head || (word === head && view.getUint32(record + tailAt) < tailLimit);
}
