import type { DiskFile } from '../disk/disk.ts';

const READ_SIZE = 64 * 1024;

/** Reads a file forwards in large pieces. What it returns stays valid, since each piece has a buffer of its own. */
export class FileWindow {
  private readonly file: DiskFile;
  private bytes = Buffer.alloc(0);
  private start = 0;

  constructor(file: DiskFile) {
    this.file = file;
  }

  /** Null unless all `size` bytes lie before `limit`, past which the file may still change. */
  read(position: number, size: number, limit: number): Buffer | null {
    if (position + size > limit) return null;
    if (position < this.start || position + size > this.start + this.bytes.length) {
      const piece = Buffer.allocUnsafe(Math.min(Math.max(size, READ_SIZE), limit - position));
      this.bytes = piece.subarray(0, this.file.read(piece, 0, piece.length, position));
      this.start = position;
      if (this.bytes.length < size) return null;
    }
    return this.bytes.subarray(position - this.start, position - this.start + size);
  }
}
