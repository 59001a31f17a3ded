/**
 * The fixed bytes before a record's origin, which is the offset that stands for the record.
 *
 *   compact     … | flags:4 owned:4 | heap number:13 status:3               | next, relative:16 | origin
 *   redundant   … | flags:4 owned:4 | heap number:13 fields:10 short ends:1 | next, absolute:16 | origin
 *
 * COMPACT, DYNAMIC and COMPRESSED rows have the compact header. In both forms the heap number follows the flags byte.
 */
import { read16, write16 } from '../page/bytes.ts';

export const COMPACT_HEADER_SIZE = 5;
export const REDUNDANT_HEADER_SIZE = 6;
/** Counted back from the origin, as are the next two. */
export const NEXT_POINTER = 2;
export const COMPACT_STATUS = 3;
export const REDUNDANT_SHAPE = 4;

export const DELETE_MARK = 0x20;
/** On the first node pointer of a level: it sorts before every key, whatever its own. */
export const MINIMUM_MARK = 0x10;
export const OWNED_MASK = 0x0f;
export const NODE_POINTER_STATUS = 1;
export const SHORT_ENDS_BIT = 1;
export const FIELD_COUNT_SHIFT = 1;
const HEAP_NUMBER_SHIFT = 3;
const BELOW_HEAP_NUMBER = (1 << HEAP_NUMBER_SHIFT) - 1;

/** `flagsAt` is the origin less the header's size. */
export function readHeapNumber(bytes: Buffer, flagsAt: number): number {
  return read16(bytes, flagsAt + 1) >>> HEAP_NUMBER_SHIFT;
}

export function writeHeapNumber(bytes: Buffer, flagsAt: number, heapNumber: number): void {
  write16(bytes, flagsAt + 1, (heapNumber << HEAP_NUMBER_SHIFT) | (bytes[flagsAt + 2] & BELOW_HEAP_NUMBER));
}
