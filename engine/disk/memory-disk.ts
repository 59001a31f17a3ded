/** The disk of an embedded server. A fork shares every byte with its parent until one of them writes. */
import { type Clock, systemClock } from '../../core/clock.ts';
import { type DirectoryEntry, type Disk, type DiskFile, directoryOf, diskError, type SyncCallback } from './disk.ts';
import { SharedBytes } from './shared-bytes.ts';

export class MemoryFile implements DiskFile {
  readonly contents: SharedBytes;
  protected readonly clock: Clock;

  constructor(contents: SharedBytes, clock: Clock) {
    this.contents = contents;
    this.clock = clock;
  }

  size(): number {
    return this.contents.size;
  }

  allocatedSize(): number {
    return this.contents.allocatedSize;
  }

  read(target: Uint8Array, offset: number, length: number, position: number): number {
    return this.contents.read(target, offset, length, position);
  }

  write(source: Uint8Array, offset: number, length: number, position: number): void {
    this.contents.write(source, offset, length, position);
  }

  truncate(size: number): void {
    this.contents.truncate(size);
  }

  allocate(size: number): void {
    if (size > this.size()) this.truncate(size);
  }

  sync(): void {}

  syncInBackground(done: SyncCallback): void {
    this.clock.soon(done);
  }

  close(): void {}
}

const normalize = (path: string): string => path.replace(/^\.\//, '') || '.';

export class MemoryDisk implements Disk {
  readonly persistent: boolean = false;
  protected readonly clock: Clock;
  protected readonly files = new Map<string, MemoryFile>();
  protected readonly directories = new Set<string>(['.']);

  constructor(clock: Clock = systemClock) {
    this.clock = clock;
  }

  /** An independent disk with the same contents. */
  fork(clock = this.clock): MemoryDisk {
    const fork = new MemoryDisk(clock);
    for (const directory of this.directories) fork.directories.add(directory);
    for (const [path, file] of this.files) fork.files.set(path, fork.newFile(file.contents.copy()));
    return fork;
  }

  open(path: string): DiskFile {
    return this.existing(path);
  }

  create(path: string): DiskFile {
    this.requireDirectory(directoryOf(normalize(path)));
    const file = this.files.get(normalize(path)) ?? this.newFile(new SharedBytes());
    if (file.size() > 0) file.truncate(0);
    this.files.set(normalize(path), file);
    return file;
  }

  createTemporary(): DiskFile {
    return new MemoryFile(new SharedBytes(), this.clock);
  }

  exists(path: string): boolean {
    return this.files.has(normalize(path)) || this.directories.has(normalize(path));
  }

  list(directory: string): DirectoryEntry[] {
    const parent = normalize(directory);
    this.requireDirectory(parent);
    return [...this.directories, ...this.files.keys()]
      .filter((path) => path !== '.' && directoryOf(path) === parent)
      .map((path) => ({ name: path.slice(path.lastIndexOf('/') + 1), isDirectory: this.directories.has(path) }));
  }

  rename(from: string, to: string): void {
    const file = this.existing(from);
    this.requireDirectory(directoryOf(normalize(to)));
    this.files.delete(normalize(from));
    this.files.set(normalize(to), file);
  }

  remove(path: string): void {
    this.files.delete(normalize(path));
  }

  makeDirectory(path: string): void {
    for (let missing = normalize(path); !this.directories.has(missing); missing = directoryOf(missing)) {
      this.directories.add(missing);
    }
  }

  removeDirectory(path: string): void {
    if (!this.exists(path)) return;
    if (this.list(path).length > 0) throw diskError('ENOTEMPTY', path);
    this.directories.delete(normalize(path));
  }

  syncDirectory(path: string): void {
    this.requireDirectory(normalize(path));
  }

  protected newFile(contents: SharedBytes): MemoryFile {
    return new MemoryFile(contents, this.clock);
  }

  private existing(path: string): MemoryFile {
    const file = this.files.get(normalize(path));
    if (file === undefined) throw diskError('ENOENT', path);
    return file;
  }

  private requireDirectory(path: string): void {
    if (!this.directories.has(path)) throw diskError('ENOENT', path);
  }
}
