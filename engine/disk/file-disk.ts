/** The disk as a directory of the file system. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import type { DirectoryEntry, Disk, DiskFile, SyncCallback } from './disk.ts';

const FILE_MODE = 0o640;
const DIRECTORY_MODE = 0o750;
/** Never written to. A fresh buffer for each use would cost a page fault for every 4 KB. */
const ZEROS = Buffer.alloc(1 << 18);
const STAT_BLOCK_SIZE = 512;
const CLOSED = -1;

class SystemFile implements DiskFile {
  private descriptor: number;
  private syncsUnderWay = 0;
  private closing = false;

  constructor(descriptor: number) {
    this.descriptor = descriptor;
  }

  size(): number {
    return fs.fstatSync(this.descriptor).size;
  }

  allocatedSize(): number {
    return fs.fstatSync(this.descriptor).blocks * STAT_BLOCK_SIZE;
  }

  read(target: Uint8Array, offset: number, length: number, position: number): number {
    let done = 0;
    while (done < length) {
      const count = fs.readSync(this.descriptor, target, offset + done, length - done, position + done);
      if (count === 0) break;
      done += count;
    }
    return done;
  }

  write(source: Uint8Array, offset: number, length: number, position: number): void {
    for (let done = 0; done < length; ) {
      done += fs.writeSync(this.descriptor, source, offset + done, length - done, position + done);
    }
  }

  truncate(size: number): void {
    fs.ftruncateSync(this.descriptor, size);
  }

  allocate(size: number): void {
    const start = this.size();
    if (start >= size) return;
    try {
      for (let position = start; position < size; position += ZEROS.length) {
        this.write(ZEROS, 0, Math.min(ZEROS.length, size - position), position);
      }
    } catch (error) {
      // Give back the last of the disk, which the logs need more.
      this.truncate(start);
      throw error;
    }
  }

  sync(): void {
    fs.fdatasyncSync(this.descriptor);
  }

  syncInBackground(done: SyncCallback): void {
    this.syncsUnderWay++;
    fs.fdatasync(this.descriptor, (error) => {
      this.syncsUnderWay--;
      if (this.closing) this.close();
      done(error ?? undefined);
    });
  }

  close(): void {
    this.closing = true;
    if (this.syncsUnderWay > 0 || this.descriptor === CLOSED) return;
    fs.closeSync(this.descriptor);
    this.descriptor = CLOSED;
  }
}

export class FileDisk implements Disk {
  readonly persistent = true;
  readonly root: string;

  private readonly readOnly: boolean;

  constructor(root: string, { readOnly = false } = {}) {
    this.root = root;
    this.readOnly = readOnly;
  }

  open(path: string): DiskFile {
    return new SystemFile(fs.openSync(join(this.root, path), this.readOnly ? 'r' : 'r+'));
  }

  create(path: string): DiskFile {
    return new SystemFile(fs.openSync(join(this.root, path), 'w+', FILE_MODE));
  }

  createTemporary(): DiskFile {
    const path = `#temporary-${randomUUID()}`;
    const file = this.create(path);
    this.remove(path);
    return file;
  }

  exists(path: string): boolean {
    return fs.existsSync(join(this.root, path));
  }

  list(directory: string): DirectoryEntry[] {
    return fs
      .readdirSync(join(this.root, directory), { withFileTypes: true })
      .map((entry) => ({ name: entry.name, isDirectory: entry.isDirectory() }));
  }

  rename(from: string, to: string): void {
    fs.renameSync(join(this.root, from), join(this.root, to));
  }

  remove(path: string): void {
    fs.rmSync(join(this.root, path), { force: true });
  }

  makeDirectory(path: string): void {
    fs.mkdirSync(join(this.root, path), { recursive: true, mode: DIRECTORY_MODE });
  }

  removeDirectory(path: string): void {
    if (this.exists(path)) fs.rmdirSync(join(this.root, path));
  }

  syncDirectory(path: string): void {
    // Windows cannot open a directory, and journals names by itself.
    if (process.platform === 'win32') return;
    const descriptor = fs.openSync(join(this.root, path), 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }
}
