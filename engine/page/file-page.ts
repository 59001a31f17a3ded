/**
 * What every page begins and ends with.
 *
 *   0         4       8         12    16   24    26         34        38         16376     16380
 *   checksum  number  previous  next  LSN  type  flush LSN  space id  contents…  checksum  low half of the LSN
 */

import { viewOf } from '../../core/bytes/copy-bytes.ts';
import { isZeroed, read32, write32, write64 } from './bytes.ts';
import { crc32c } from './crc32c.ts';

export const PAGE_SIZE = 16384;
export const NO_PAGE = 0xffffffff;

const PAGE_CHECKSUM = 0;
export const PAGE_NUMBER = 4;
export const PAGE_PREVIOUS = 8;
export const PAGE_NEXT = 12;
export const PAGE_LSN = 16;
export const PAGE_TYPE = 24;
const PAGE_FLUSH_LSN = 26;
export const PAGE_SPACE_ID = 34;
export const PAGE_DATA = 38;
export const PAGE_DATA_END = PAGE_SIZE - 8;
const TRAILER_CHECKSUM = PAGE_DATA_END;
const TRAILER_LSN = PAGE_DATA_END + 4;

/** An extent is 64 pages in a row. Every 16,384 pages begin with a page that describes their extents, and a bitmap. */
export const EXTENT_PAGES = 64;
export const PAGES_PER_DESCRIPTOR_PAGE = PAGE_SIZE;

export const PageType = {
  allocated: 0,
  undoLog: 2,
  inode: 3,
  changeBufferBitmap: 5,
  system: 6,
  transactionSystem: 7,
  spaceHeader: 8,
  extentDescriptor: 9,
  blob: 10,
  index: 17855,
} as const;

const TYPE_NAMES: ReadonlyMap<number, string> = new Map([
  [PageType.allocated, 'ALLOCATED'],
  [PageType.undoLog, 'UNDO_LOG'],
  [PageType.inode, 'INODE'],
  [PageType.changeBufferBitmap, 'IBUF_BITMAP'],
  [PageType.system, 'SYSTEM'],
  [PageType.transactionSystem, 'TRX_SYSTEM'],
  [PageType.spaceHeader, 'FILE_SPACE_HEADER'],
  [PageType.extentDescriptor, 'EXTENT_DESCRIPTOR'],
  [PageType.blob, 'BLOB'],
  [PageType.index, 'INDEX'],
]);

export const pageTypeName = (type: number): string => TYPE_NAMES.get(type) ?? 'UNKNOWN';

export function initializePage(bytes: Buffer, spaceId: number, pageNumber: number): void {
  bytes.fill(0);
  write32(bytes, PAGE_NUMBER, pageNumber);
  write32(bytes, PAGE_SPACE_ID, spaceId);
}

function checksumOf(bytes: Buffer): number {
  const view = viewOf(bytes);
  return (crc32c(view, PAGE_NUMBER, PAGE_FLUSH_LSN) ^ crc32c(view, PAGE_DATA, PAGE_DATA_END)) >>> 0;
}

/** Readies a copy of a page for the disk. */
export function sealPage(bytes: Buffer, lsn: number): void {
  write64(bytes, PAGE_LSN, lsn);
  write32(bytes, TRAILER_LSN, lsn);
  const checksum = checksumOf(bytes);
  write32(bytes, PAGE_CHECKSUM, checksum);
  write32(bytes, TRAILER_CHECKSUM, checksum);
}

export const isBlankPage = (bytes: Buffer): boolean => isZeroed(bytes, 0, PAGE_SIZE);

/** Why bytes that were read from the disk are not the page that was asked for, or null if they are. */
export function pageFault(bytes: Buffer, spaceId: number, pageNumber: number): string | null {
  const stored = read32(bytes, PAGE_CHECKSUM);
  if (stored === 0 && isBlankPage(bytes)) return 'it is blank';
  if (stored !== read32(bytes, TRAILER_CHECKSUM) || stored !== checksumOf(bytes)) return 'its checksum is wrong';
  if (read32(bytes, PAGE_LSN + 4) !== read32(bytes, TRAILER_LSN)) return 'its two LSNs differ';
  if (read32(bytes, PAGE_NUMBER) !== pageNumber) return `it holds page ${read32(bytes, PAGE_NUMBER)}`;
  if (read32(bytes, PAGE_SPACE_ID) !== spaceId) return `it belongs to tablespace ${read32(bytes, PAGE_SPACE_ID)}`;
  return null;
}
