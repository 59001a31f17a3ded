/** Tagged records that stay in memory up to a limit, and then move to a temporary file. */

import { assert } from '../../core/assert.ts';
import { ByteWriter } from '../../core/bytes/byte-writer.ts';
import { viewOf } from '../../core/bytes/copy-bytes.ts';
import type { DiskFile } from '../disk/disk.ts';
import type { TemporaryFiles } from '../disk/temporary-files.ts';

const TAG = 0;
const SIZE = 4;
const RECORD_HEADER_SIZE = 8;
const REPLAYED_PIECE = 64 * 1024;
const ALWAYS_KEPT_CAPACITY = 64 * 1024;
const LARGEST_KEPT_CAPACITY = 2 * 1024 * 1024;

export interface RecordVisitor {
  visit(tag: number, bytes: DataView, start: number, end: number): void;
}

export class RecordSpool {
  /** The newest records. A record's body is written here, between `open` and `close`. */
  memory = new ByteWriter();
  private readonly files: TemporaryFiles;
  private file: DiskFile | null = null;
  private spilledSize = 0;

  constructor(files: TemporaryFiles) {
    this.files = files;
  }

  get size(): number {
    return this.spilledSize + this.memory.length;
  }

  get hasSpilled(): boolean {
    return this.file !== null;
  }

  /** Returns what `close` needs. */
  open(tag: number): number {
    const start = this.memory.reserve(RECORD_HEADER_SIZE);
    this.memory.dataView.setUint32(start + TAG, tag, true);
    return start;
  }

  close(start: number): void {
    this.memory.dataView.setUint32(start + SIZE, this.memory.length - start - RECORD_HEADER_SIZE, true);
  }

  spill(): void {
    const { memory } = this;
    this.file ??= this.files.take();
    this.file.write(memory.buffer, 0, memory.length, this.spilledSize);
    this.spilledSize += memory.length;
    memory.reset();
  }

  /** Goes back to an earlier size. */
  truncate(size: number): void {
    this.spilledSize = Math.min(this.spilledSize, size);
    this.memory.length = size - this.spilledSize;
  }

  /** A large buffer is kept only while transactions go on needing it, as those of a bulk load do. */
  clear(): void {
    const capacity = this.memory.buffer.length;
    const wasNeeded = capacity <= Math.min(4 * this.size, LARGEST_KEPT_CAPACITY);
    if (capacity > ALWAYS_KEPT_CAPACITY && !wasNeeded) this.memory = new ByteWriter();
    this.truncate(0);
    if (this.file !== null) this.files.giveBack(this.file);
    this.file = null;
  }

  replay(visitor: RecordVisitor): void {
    if (this.file !== null) this.replayFile(this.file, visitor);
    visitWholeRecords(this.memory.dataView, this.memory.length, visitor);
  }

  private replayFile(file: DiskFile, visitor: RecordVisitor): void {
    let piece = Buffer.allocUnsafe(REPLAYED_PIECE);
    for (let at = 0; at < this.spilledSize; ) {
      const wanted = Math.min(piece.length, this.spilledSize - at);
      assert(file.read(piece, 0, wanted, at) === wanted, 'spilled records are in their file');
      const visited = visitWholeRecords(viewOf(piece), wanted, visitor);
      if (visited === 0) piece = Buffer.allocUnsafe(RECORD_HEADER_SIZE + piece.readUInt32LE(SIZE));
      at += visited;
    }
  }
}

/** Returns where the last of them ends. */
function visitWholeRecords(bytes: DataView, length: number, visitor: RecordVisitor): number {
  let at = 0;
  while (at + RECORD_HEADER_SIZE <= length) {
    const start = at + RECORD_HEADER_SIZE;
    const end = start + bytes.getUint32(at + SIZE, true);
    if (end > length) break;
    visitor.visit(bytes.getUint32(at + TAG, true), bytes, start, end);
    at = end;
  }
  return at;
}
