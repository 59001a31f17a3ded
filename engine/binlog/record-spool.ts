/** Tagged records that stay in memory up to a limit, and then move to a temporary file. */
import { present } from '../../core/assert.ts';
import { ByteWriter } from '../../core/bytes/byte-writer.ts';
import type { Disk, DiskFile } from '../disk/disk.ts';
import { FileWindow } from './file-window.ts';

const TAG = 0;
const SIZE = 4;
const RECORD_HEADER_SIZE = 8;
const REPLAYED_PIECE = 8 * 1024;
/** A buffer that one large row grew beyond this is not kept for the next transaction. */
const KEPT_CAPACITY = 256 * 1024;

export interface RecordVisitor {
  visit(tag: number, bytes: Buffer, start: number, end: number): void;
}

export class RecordSpool {
  /** The newest records. A record's body is written here, between `open` and `close`. */
  memory = new ByteWriter();
  private readonly disk: Disk;
  private file: DiskFile | null = null;
  private spilledSize = 0;

  constructor(disk: Disk) {
    this.disk = disk;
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
    this.memory.buffer.writeUInt32LE(tag, start + TAG);
    return start;
  }

  close(start: number): void {
    this.memory.buffer.writeUInt32LE(this.memory.length - start - RECORD_HEADER_SIZE, start + SIZE);
  }

  spill(): void {
    const { memory } = this;
    this.file ??= this.disk.createTemporary();
    this.file.write(memory.buffer, 0, memory.length, this.spilledSize);
    this.spilledSize += memory.length;
    memory.reset();
  }

  /** Goes back to an earlier size. */
  truncate(size: number): void {
    this.spilledSize = Math.min(this.spilledSize, size);
    this.memory.length = size - this.spilledSize;
  }

  clear(): void {
    this.truncate(0);
    this.file?.close();
    this.file = null;
    if (this.memory.buffer.length > KEPT_CAPACITY) this.memory = new ByteWriter();
  }

  replay(visitor: RecordVisitor): void {
    if (this.file !== null) this.replayFile(new FileWindow(this.file), visitor);
    visitWholeRecords(this.memory.buffer, this.memory.length, visitor);
  }

  private replayFile(window: FileWindow, visitor: RecordVisitor): void {
    const read = (at: number, size: number): Buffer =>
      present(window.read(at, size, this.spilledSize), 'spilled records');
    for (let at = 0; at < this.spilledSize; ) {
      const firstSize = RECORD_HEADER_SIZE + read(at, RECORD_HEADER_SIZE).readUInt32LE(SIZE);
      const piece = read(at, Math.max(firstSize, Math.min(REPLAYED_PIECE, this.spilledSize - at)));
      at += visitWholeRecords(piece, piece.length, visitor);
    }
  }
}

/** Returns where the last of them ends. */
function visitWholeRecords(bytes: Buffer, length: number, visitor: RecordVisitor): number {
  let at = 0;
  while (at + RECORD_HEADER_SIZE <= length) {
    const start = at + RECORD_HEADER_SIZE;
    const end = start + bytes.readUInt32LE(at + SIZE);
    if (end > length) break;
    visitor.visit(bytes.readUInt32LE(at + TAG), bytes, start, end);
    at = end;
  }
  return at;
}
