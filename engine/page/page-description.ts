/** A B+tree page as plain data, for people to look at. It needs no record layout. */
import type { Page } from '../buffer/page.ts';
import { DELETE_MARK, MINIMUM_MARK } from '../record/record-header.ts';
import { NO_PAGE } from './file-page.ts';
import {
  dataSize,
  flagsOffset,
  GARBAGE_SIZE,
  HEAP_TOP,
  heapCount,
  heapNumber,
  indexIdOf,
  infimum,
  isCompact,
  isInfimum,
  isSupremum,
  LAST_INSERT,
  maxTransactionId,
  nextRecord,
  ownedCount,
  pageLevel,
  recordCount,
  roomWhenReorganized,
  slotCount,
  slotRecord,
} from './index-page.ts';

export interface PageSummary {
  readonly number: number;
  readonly level: number;
  readonly records: number;
  readonly dataBytes: number;
  readonly previous: number | null;
  readonly next: number | null;
}

export interface RecordHeader {
  readonly offset: number;
  readonly kind: 'infimum' | 'supremum' | 'record' | 'node pointer';
  readonly heapNumber: number;
  readonly owned: number;
  readonly deleteMarked: boolean;
  readonly minimum: boolean;
}

export interface PageAnatomy extends PageSummary {
  readonly indexId: number;
  readonly compact: boolean;
  readonly heapTop: number;
  readonly garbageBytes: number;
  readonly freeBytes: number;
  readonly lastInsert: number;
  readonly maxTransactionId: number;
  /** The offsets of the records that own a slot. */
  readonly directory: readonly number[];
  /** In key order. */
  readonly headers: readonly RecordHeader[];
}

const orNull = (pageNumber: number): number | null => (pageNumber === NO_PAGE ? null : pageNumber);

export function summarizePage(page: Page): PageSummary {
  return {
    number: page.number,
    level: pageLevel(page),
    records: recordCount(page),
    dataBytes: dataSize(page),
    previous: orNull(page.previous),
    next: orNull(page.next),
  };
}

export function dissectPage(page: Page): PageAnatomy {
  const headers = [headerOf(page, infimum(page))];
  for (let record = infimum(page); !isSupremum(record) && headers.length < heapCount(page); ) {
    record = nextRecord(page, record);
    headers.push(headerOf(page, record));
  }
  return {
    ...summarizePage(page),
    indexId: indexIdOf(page),
    compact: isCompact(page),
    heapTop: page.read16(HEAP_TOP),
    garbageBytes: page.read16(GARBAGE_SIZE),
    freeBytes: roomWhenReorganized(page, 0),
    lastInsert: page.read16(LAST_INSERT),
    maxTransactionId: maxTransactionId(page),
    directory: Array.from({ length: slotCount(page) }, (_, slot) => slotRecord(page, slot)),
    headers,
  };
}

function headerOf(page: Page, record: number): RecordHeader {
  const flags = page.read8(flagsOffset(page, record));
  const userKind = pageLevel(page) === 0 ? 'record' : 'node pointer';
  return {
    offset: record,
    kind: isInfimum(record) ? 'infimum' : isSupremum(record) ? 'supremum' : userKind,
    heapNumber: heapNumber(page, record),
    owned: ownedCount(page, record),
    deleteMarked: (flags & DELETE_MARK) !== 0,
    minimum: (flags & MINIMUM_MARK) !== 0,
  };
}
