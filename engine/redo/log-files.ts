/**
 * The redo log on disk: a ring of 512-byte blocks over the files ib_logfile0, ib_logfile1 and so on.
 *
 *   file    | checkpoint | checkpoint | unused | unused | block | block | …     (checkpoints in the first file only)
 *   block   | number:6 | bytes used:2 | epoch:4 | 496 bytes of records | CRC-32C:4 |
 *
 * An LSN counts bytes of records, so LSN n lies in block n / 496. The log ends at the first block that is not full, or
 * whose checksum, number or epoch is wrong. Every start begins a new epoch, so that a block which outlived a lost
 * predecessor in a crash is never mistaken for a later part of the log.
 */

import { copyBytes, viewOf } from '../../core/bytes/copy-bytes.ts';
import type { Disk, DiskFile } from '../disk/disk.ts';
import { isZeroed, read16, read32, read48, read64, write16, write32, write48, write64 } from '../page/bytes.ts';
import { crc32c } from '../page/crc32c.ts';

export const BLOCK_SIZE = 512;
const BLOCK_NUMBER = 0;
const BLOCK_USED = 6;
const BLOCK_EPOCH = 8;
const BLOCK_RECORDS = 12;
const BLOCK_CHECKSUM = BLOCK_SIZE - 4;
export const BLOCK_PAYLOAD = BLOCK_CHECKSUM - BLOCK_RECORDS;

const FILE_HEADER_SIZE = 4 * BLOCK_SIZE;
const CHECKPOINT_SLOTS = 2;
const MAGIC = 'Infimum redo 1';
const CHECKPOINT_NUMBER = 16;
const CHECKPOINT_LSN = 24;
const CHECKPOINT_EPOCH = 32;
const CHECKPOINT_FILE_COUNT = 36;
const CHECKPOINT_FILE_SIZE = 40;

/** Syncing a write that grew its file costs a second, journalled write. So on the first lap, zeros go ahead of it. */
const PREALLOCATION_STEP = 1 << 18;
/** For a write this long, the zeros would cost more than they save. */
const LONG_WRITE = 1 << 16;
const BLOCKS_PER_TRANSFER = 512;

export const logFilePath = (index: number): string => `ib_logfile${index}`;

/** Where recovery starts, and how to read the ring from there. */
export interface Checkpoint {
  readonly number: number;
  readonly lsn: number;
  readonly epoch: number;
  readonly fileCount: number;
  readonly fileSize: number;
}

export function readCheckpoint(file: DiskFile): Checkpoint | null {
  const block = Buffer.alloc(BLOCK_SIZE);
  let latest: Checkpoint | null = null;
  for (let slot = 0; slot < CHECKPOINT_SLOTS; slot++) {
    if (file.read(block, 0, BLOCK_SIZE, slot * BLOCK_SIZE) < BLOCK_SIZE) break;
    if (block.toString('latin1', 0, MAGIC.length) !== MAGIC) continue;
    if (read32(block, BLOCK_CHECKSUM) !== crc32c(viewOf(block), 0, BLOCK_CHECKSUM)) continue;
    const number = read64(block, CHECKPOINT_NUMBER);
    if (latest !== null && latest.number > number) continue;
    latest = {
      number,
      lsn: read64(block, CHECKPOINT_LSN),
      epoch: read32(block, CHECKPOINT_EPOCH),
      fileCount: read32(block, CHECKPOINT_FILE_COUNT),
      fileSize: read64(block, CHECKPOINT_FILE_SIZE),
    };
  }
  return latest;
}

/** Leaves the one before it in place. */
export function writeCheckpoint(file: DiskFile, checkpoint: Checkpoint): void {
  const block = Buffer.alloc(BLOCK_SIZE);
  block.write(MAGIC, 'latin1');
  write64(block, CHECKPOINT_NUMBER, checkpoint.number);
  write64(block, CHECKPOINT_LSN, checkpoint.lsn);
  write32(block, CHECKPOINT_EPOCH, checkpoint.epoch);
  write32(block, CHECKPOINT_FILE_COUNT, checkpoint.fileCount);
  write64(block, CHECKPOINT_FILE_SIZE, checkpoint.fileSize);
  write32(block, BLOCK_CHECKSUM, crc32c(viewOf(block), 0, BLOCK_CHECKSUM));
  file.write(block, 0, BLOCK_SIZE, (checkpoint.number % CHECKPOINT_SLOTS) * BLOCK_SIZE);
}

/** The ring, as one epoch uses it. */
export class LogFiles {
  readonly files: readonly DiskFile[];
  /** In bytes of records. */
  readonly capacity: number;
  /** The file that was last written, and the only one that may have unsynced blocks. */
  current: DiskFile;

  private readonly epoch: number;
  private readonly fileSize: number;
  private readonly blocksPerFile: number;
  private readonly allocated: number[];
  private readonly blocks = Buffer.allocUnsafeSlow(BLOCKS_PER_TRANSFER * BLOCK_SIZE);
  private readonly view = viewOf(this.blocks);

  constructor(disk: Disk, { epoch, fileCount, fileSize }: Checkpoint) {
    this.files = Array.from({ length: fileCount }, (_, index) => disk.open(logFilePath(index)));
    this.current = this.files[0];
    this.epoch = epoch;
    this.fileSize = fileSize;
    this.blocksPerFile = Math.floor((fileSize - FILE_HEADER_SIZE) / BLOCK_SIZE);
    this.capacity = (this.blocksPerFile * fileCount - 1) * BLOCK_PAYLOAD;
    this.allocated = this.files.map((file) => file.size());
  }

  /** Writes `records[start, end)`, which begin with the first byte of block `firstBlock`. Returns the bytes written. */
  write(firstBlock: number, records: Buffer, start: number, end: number): number {
    let block = firstBlock;
    for (let at = start; at < end; ) {
      const count = Math.min(Math.ceil((end - at) / BLOCK_PAYLOAD), this.blocksInOneTransfer(block));
      const size = Math.min(count * BLOCK_PAYLOAD, end - at);
      // One copy in, and then each block's share moves up to its place: the runtime does both faster than a loop.
      copyBytes(records, at, at + size, this.blocks, 0);
      for (let index = count - 1; index >= 0; index--) {
        const from = index * BLOCK_PAYLOAD;
        this.formatBlock(index * BLOCK_SIZE, block + index, from, Math.min(from + BLOCK_PAYLOAD, size));
      }
      at += size;
      const position = this.positionOf(block);
      this.prepareFile(this.fileOf(block), position + count * BLOCK_SIZE, end - start >= LONG_WRITE);
      this.current.write(this.blocks, 0, count * BLOCK_SIZE, position);
      block += count;
    }
    return (block - firstBlock) * BLOCK_SIZE;
  }

  /** The records from `lsn` to the end of the log, in pieces that are cut anywhere. */
  *read(lsn: number): Generator<Buffer, void, void> {
    const { blocks } = this;
    let skip = lsn % BLOCK_PAYLOAD;
    for (let block = Math.floor(lsn / BLOCK_PAYLOAD), ended = false; !ended; skip = 0) {
      const wanted = this.blocksInOneTransfer(block) * BLOCK_SIZE;
      const size = this.files[this.fileOf(block)].read(blocks, 0, wanted, this.positionOf(block));
      const piece = Buffer.allocUnsafe(size);
      let length = 0;
      for (let at = 0; at < wanted && !ended; at += BLOCK_SIZE, block++) {
        const used = at + BLOCK_SIZE <= size && this.isIntact(at, block) ? read16(blocks, at + BLOCK_USED) : 0;
        length = copyBytes(blocks, at + BLOCK_RECORDS, at + BLOCK_RECORDS + used, piece, length);
        ended = used < BLOCK_PAYLOAD;
        if (used === 0 && at + BLOCK_SIZE <= size) this.refuseDamage(at, block);
      }
      if (length > skip) yield piece.subarray(skip, length);
    }
  }

  close(): void {
    for (const file of this.files) file.close();
  }

  private fileOf(block: number): number {
    return Math.floor(block / this.blocksPerFile) % this.files.length;
  }

  private positionOf(block: number): number {
    return FILE_HEADER_SIZE + (block % this.blocksPerFile) * BLOCK_SIZE;
  }

  private blocksInOneTransfer(block: number): number {
    return Math.min(BLOCKS_PER_TRANSFER, this.blocksPerFile - (block % this.blocksPerFile));
  }

  private prepareFile(index: number, end: number, isLong: boolean): void {
    const file = this.files[index];
    if (file !== this.current) {
      this.current.sync();
      this.current = file;
    }
    if (end <= this.allocated[index] || isLong) return;
    this.allocated[index] = Math.min(this.fileSize, end + PREALLOCATION_STEP);
    file.allocate(this.allocated[index]);
  }

  private formatBlock(at: number, number: number, start: number, end: number): void {
    const { blocks } = this;
    blocks.copyWithin(at + BLOCK_RECORDS, start, end);
    write48(blocks, at + BLOCK_NUMBER, number);
    write16(blocks, at + BLOCK_USED, end - start);
    write32(blocks, at + BLOCK_EPOCH, this.epoch);
    const used = at + BLOCK_RECORDS + end - start;
    if (used < at + BLOCK_CHECKSUM) blocks.fill(0, used, at + BLOCK_CHECKSUM);
    write32(blocks, at + BLOCK_CHECKSUM, crc32c(this.view, at, at + BLOCK_CHECKSUM));
  }

  /**
   * A lost write leaves zeros or an old block. Anything else, with the log going on after it, was damaged later, and
   * taking it for the end would silently drop commits.
   */
  private refuseDamage(at: number, block: number): void {
    if (this.hasChecksum(at) || isZeroed(this.blocks, at, at + BLOCK_SIZE)) return;
    const size = this.files[this.fileOf(block + 1)].read(this.blocks, at, BLOCK_SIZE, this.positionOf(block + 1));
    if (size < BLOCK_SIZE || !this.isIntact(at, block + 1)) return;
    throw new Error(`The redo log is damaged at byte ${this.positionOf(block)} of ${logFilePath(this.fileOf(block))}`);
  }

  private hasChecksum(at: number): boolean {
    return read32(this.blocks, at + BLOCK_CHECKSUM) === crc32c(this.view, at, at + BLOCK_CHECKSUM);
  }

  private isIntact(at: number, number: number): boolean {
    return (
      read48(this.blocks, at + BLOCK_NUMBER) === number &&
      read32(this.blocks, at + BLOCK_EPOCH) === this.epoch &&
      this.hasChecksum(at)
    );
  }
}
