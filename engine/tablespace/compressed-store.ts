/**
 * The file of a COMPRESSED table. Its pages are ordinary DYNAMIC ones in the pool, and are deflated on their way to the
 * disk into as few blocks of KEY_BLOCK_SIZE as will hold them.
 *
 *   block 0: the root, one sector ──> the map: for each page, its first block and its length ──> the pages
 *
 * Nothing is overwritten but the root. New versions go to free blocks, and a sync makes them and a new map durable
 * before it points the root at that map. So no page is ever torn, and the doublewrite file is not needed.
 */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { viewOf } from '../../core/bytes/copy-bytes.ts';
import type { DiskFile } from '../disk/disk.ts';
import type { SyncSteps } from '../disk/sync-job.ts';
import { read16, read32, write16, write32 } from '../page/bytes.ts';
import { crc32c } from '../page/crc32c.ts';
import { PAGE_SIZE } from '../page/file-page.ts';
import type { StorageSettings } from '../storage/settings.ts';
import type { PageStore } from './page-store.ts';
import { compressedBlockSize, SPACE_FLAGS, SPACE_ID, type SpaceIdentity } from './space-header.ts';

/** The root also has the tablespace's id and flags, where a first page would. */
const ROOT_SIZE = 512;
const MAP_BLOCK = 0;
const MAP_LENGTH = 4;
const MAP_CHECKSUM = 8;

const ENTRY_SIZE = 6;
const ENTRY_LENGTH = 4;
/** What a page that cannot be inflated reads as, so that it fails its checksum. */
const DAMAGED = 0xff;

export class CompressionCounters {
  compressions = 0;
  /** Those that fitted one block. */
  compressionsThatFit = 0;
  compressionMilliseconds = 0;
  decompressions = 0;
  decompressionMilliseconds = 0;
}

export interface CompressionOptions {
  readonly settings: Pick<StorageSettings, 'innodb_compression_level'>;
  readonly counters: CompressionCounters;
  now(): number;
}

export class CompressedStore implements PageStore {
  readonly file: DiskFile;
  readonly tearsPages = false;

  private readonly options: CompressionOptions;
  private readonly blockSize: number;
  private readonly root = Buffer.alloc(ROOT_SIZE);
  private readonly stored = Buffer.alloc(PAGE_SIZE);
  private readonly damaged: boolean;
  private map: Buffer;
  private readonly inUse: boolean[] = [true];
  /** No block before this one is free. */
  private lowestFree = 1;
  /** Blocks and byte lengths of old versions, which the durable map still points at. */
  private superseded: [number, number][] = [];

  constructor(file: DiskFile, identity: SpaceIdentity, options: CompressionOptions) {
    const { root } = this;
    this.file = file;
    this.options = options;
    this.blockSize = compressedBlockSize(identity.flags);
    file.read(root, 0, ROOT_SIZE, 0);
    write32(root, SPACE_ID, identity.id);
    write32(root, SPACE_FLAGS, identity.flags);

    this.map = Buffer.alloc(Math.min(read32(root, MAP_LENGTH), file.size()));
    file.read(this.map, 0, this.map.length, read32(root, MAP_BLOCK) * this.blockSize);
    this.damaged = crc32c(viewOf(this.map), 0, this.map.length) !== read32(root, MAP_CHECKSUM);
    if (this.damaged) return;
    this.mark(read32(root, MAP_BLOCK), this.map.length, true);
    for (let at = 0; at < this.map.length; at += ENTRY_SIZE) {
      this.mark(read32(this.map, at), read16(this.map, at + ENTRY_LENGTH), true);
    }
  }

  read(first: number, target: Buffer): void {
    for (let at = 0; at < target.length; at += PAGE_SIZE) {
      this.readPage(first + at / PAGE_SIZE, target.subarray(at, at + PAGE_SIZE));
    }
  }

  write(pageNumber: number, page: Buffer): void {
    // Without the map there is no telling which blocks are free, and what is left of the file is best left alone.
    if (this.damaged) return;
    const { counters, settings } = this.options;
    const started = this.options.now();
    const deflated = deflateRawSync(page, { level: settings.innodb_compression_level });
    counters.compressionMilliseconds += this.options.now() - started;
    counters.compressions++;
    if (deflated.length <= this.blockSize) counters.compressionsThatFit++;

    const bytes = deflated.length < PAGE_SIZE ? deflated : page;
    const entry = pageNumber * ENTRY_SIZE;
    if (entry >= this.map.length) this.map = Buffer.concat([this.map], entry + ENTRY_SIZE);
    this.superseded.push([read32(this.map, entry), read16(this.map, entry + ENTRY_LENGTH)]);
    write32(this.map, entry, this.put(bytes));
    write16(this.map, entry + ENTRY_LENGTH, bytes.length);
  }

  /** Secures one block a page. A page that needs more takes them when it is written. */
  allocate(pages: number): void {
    this.file.allocate(pages * this.blockSize);
  }

  *sync(): SyncSteps {
    if (this.damaged) return;
    const { root, map } = this;
    const superseded = this.superseded;
    this.superseded = [];
    superseded.push([read32(root, MAP_BLOCK), read32(root, MAP_LENGTH)]);
    write32(root, MAP_BLOCK, this.put(map));
    write32(root, MAP_LENGTH, map.length);
    write32(root, MAP_CHECKSUM, crc32c(viewOf(map), 0, map.length));
    yield this.file;
    this.file.write(root, 0, ROOT_SIZE, 0);
    yield this.file;
    for (const [block, length] of superseded) this.mark(block, length, false);
  }

  private readPage(pageNumber: number, target: Buffer): void {
    const entry = pageNumber * ENTRY_SIZE;
    const length = entry < this.map.length ? read16(this.map, entry + ENTRY_LENGTH) : 0;
    if (this.damaged || length === 0) {
      target.fill(this.damaged ? DAMAGED : 0);
      return;
    }
    this.file.read(length === PAGE_SIZE ? target : this.stored, 0, length, read32(this.map, entry) * this.blockSize);
    if (length === PAGE_SIZE) return;
    const { counters } = this.options;
    const started = this.options.now();
    try {
      target.set(inflateRawSync(this.stored.subarray(0, length), { maxOutputLength: PAGE_SIZE }));
    } catch {
      target.fill(DAMAGED);
    }
    counters.decompressionMilliseconds += this.options.now() - started;
    counters.decompressions++;
  }

  /** Writes the bytes to the first run of free blocks that holds them, and returns where it starts. */
  private put(bytes: Buffer): number {
    const blocks = Math.ceil(bytes.length / this.blockSize);
    while (this.inUse[this.lowestFree]) this.lowestFree++;
    let start = this.lowestFree;
    for (let block = start; block < start + blocks; block++) if (this.inUse[block]) start = block + 1;
    this.mark(start, bytes.length, true);
    this.file.write(bytes, 0, bytes.length, start * this.blockSize);
    return start;
  }

  private mark(start: number, length: number, inUse: boolean): void {
    if (length === 0) return;
    const end = start + Math.ceil(length / this.blockSize);
    while (this.inUse.length < end) this.inUse.push(false);
    this.inUse.fill(inUse, start, end);
    if (!inUse) this.lowestFree = Math.min(this.lowestFree, start);
  }
}
