/** The layout of the header on a tablespace's first page. */
import type { DiskFile } from '../disk/disk.ts';
import { read32 } from '../page/bytes.ts';
import { PAGE_DATA } from '../page/file-page.ts';
import type { RowFormat } from '../schema.ts';

export const SPACE_ID = PAGE_DATA;
export const SPACE_SIZE = PAGE_DATA + 8;
/** Extents from this page on have no descriptor yet, and are free. */
export const FREE_LIMIT = PAGE_DATA + 12;
export const SPACE_FLAGS = PAGE_DATA + 16;
/** Pages in use in the extents of FRAGMENT_EXTENTS. */
export const FRAGMENT_PAGES_USED = PAGE_DATA + 20;
export const FREE_EXTENTS = PAGE_DATA + 24;
export const FRAGMENT_EXTENTS = PAGE_DATA + 40;
export const FULL_FRAGMENT_EXTENTS = PAGE_DATA + 56;
export const NEXT_SEGMENT_ID = PAGE_DATA + 72;
export const FULL_INODE_PAGES = PAGE_DATA + 80;
export const FREE_INODE_PAGES = PAGE_DATA + 96;
export const SPACE_HEADER_END = PAGE_DATA + 112;

/** Two bits that together say that long values leave no prefix in the record. */
const DYNAMIC_FLAGS = 0x21;
/** Four bits: a compressed block is 512 bytes times two to this power. */
const BLOCK_SHIFT_POSITION = 1;
const BLOCK_SHIFT_MASK = 0xf;
const SMALLEST_BLOCK = 512;
const DEFAULT_KEY_BLOCK_SIZE = 8;

/** `keyBlockSize` is in KB, and 0 for the default. */
export function spaceFlags(rowFormat: RowFormat, keyBlockSize: number): number {
  if (rowFormat === 'DYNAMIC') return DYNAMIC_FLAGS;
  if (rowFormat !== 'COMPRESSED') return 0;
  const shift = Math.log2(((keyBlockSize || DEFAULT_KEY_BLOCK_SIZE) * 1024) / SMALLEST_BLOCK);
  return DYNAMIC_FLAGS | (shift << BLOCK_SHIFT_POSITION);
}

/** In bytes, or 0 if the tablespace is not compressed. */
export function compressedBlockSize(flags: number): number {
  const shift = (flags >> BLOCK_SHIFT_POSITION) & BLOCK_SHIFT_MASK;
  return shift === 0 ? 0 : SMALLEST_BLOCK << shift;
}

export function describeFlags(flags: number): string {
  if (compressedBlockSize(flags) > 0) return 'Compressed';
  return (flags & DYNAMIC_FLAGS) === DYNAMIC_FLAGS ? 'Dynamic' : 'Compact or Redundant';
}

export interface SpaceIdentity {
  readonly id: number;
  readonly flags: number;
}

/** It lies in the file's first sector and never changes, so it survives a torn write. Null if the file is too short. */
export function readIdentity(file: DiskFile): SpaceIdentity | null {
  const bytes = Buffer.alloc(SPACE_HEADER_END);
  if (file.read(bytes, 0, bytes.length, 0) < bytes.length) return null;
  return { id: read32(bytes, SPACE_ID), flags: read32(bytes, SPACE_FLAGS) };
}
