/**
 * A disk for tests that keeps only its promises. When the power fails, each unsynced write is kept, dropped or torn at
 * sector boundaries, whatever became of its neighbours. Unsynced changes of names are kept up to a random point, as a
 * journal would keep them. Every choice comes from `random`, so a seed replays a failure.
 */
import { type Clock, systemClock } from '../../core/clock.ts';
import { type DiskFile, directoryOf, diskError, type SyncCallback } from './disk.ts';
import { MemoryDisk, MemoryFile } from './memory-disk.ts';
import type { SharedBytes } from './shared-bytes.ts';

const SECTOR_SIZE = 512;

export type DiskOperation = 'read' | 'write' | 'sync' | 'name';

/** A write, or without `bytes` a truncation to `position`. */
interface UnsyncedChange {
  readonly position: number;
  readonly bytes: Uint8Array | null;
}

interface Names {
  readonly files: ReadonlyMap<string, MemoryFile>;
  readonly directories: ReadonlySet<string>;
}

class FaultyFile extends MemoryFile {
  private readonly disk: FaultyDisk;
  private readonly synced: SharedBytes;
  private readonly unsynced: UnsyncedChange[] = [];
  private syncedCount = 0;

  constructor(contents: SharedBytes, clock: Clock, disk: FaultyDisk) {
    super(contents, clock);
    this.disk = disk;
    this.synced = contents.copy();
  }

  override read(target: Uint8Array, offset: number, length: number, position: number): number {
    this.disk.perform('read', this);
    return super.read(target, offset, length, position);
  }

  override write(source: Uint8Array, offset: number, length: number, position: number): void {
    this.disk.perform('write', this, position + length - this.size());
    this.unsynced.push({ position, bytes: new Uint8Array(source.subarray(offset, offset + length)) });
    super.write(source, offset, length, position);
  }

  override truncate(size: number): void {
    this.disk.perform('write', this, size - this.size());
    this.unsynced.push({ position: size, bytes: null });
    super.truncate(size);
  }

  override sync(): void {
    this.syncUpTo(this.syncedCount + this.unsynced.length);
  }

  override syncInBackground(done: SyncCallback): void {
    const count = this.syncedCount + this.unsynced.length;
    const finish = (): void => {
      if (this.disk.random() < 0.5) {
        this.clock.soon(finish);
        return;
      }
      try {
        this.syncUpTo(count);
      } catch (error) {
        done(error);
        return;
      }
      done();
    };
    this.clock.soon(finish);
  }

  afterPowerLoss(): SharedBytes {
    const random = this.disk.random;
    const survivor = this.synced.copy();
    for (const { position, bytes } of this.unsynced) {
      const fate = random();
      if (fate < 1 / 3) continue;
      if (bytes === null) {
        survivor.truncate(position);
        continue;
      }
      const torn = fate < 2 / 3;
      for (let done = 0; done < bytes.length; ) {
        const count = Math.min(bytes.length - done, SECTOR_SIZE - ((position + done) % SECTOR_SIZE));
        if (!torn || random() < 0.5) survivor.write(bytes, done, count, position + done);
        done += count;
      }
    }
    return survivor;
  }

  private syncUpTo(count: number): void {
    this.disk.perform('sync', this);
    if (this.disk.ignoresSync?.(this.disk.pathOf(this))) return;
    for (const { position, bytes } of this.unsynced.splice(0, count - this.syncedCount)) {
      if (bytes === null) this.synced.truncate(position);
      else this.synced.write(bytes, 0, bytes.length, position);
      this.syncedCount++;
    }
  }
}

export class FaultyDisk extends MemoryDisk {
  override readonly persistent = true;
  readonly random: () => number;
  /** The power fails at this many more writes, syncs and changes of names. From then on every operation throws. */
  operationsLeft = Number.POSITIVE_INFINITY;
  /** How much the files may still grow. */
  freeBytes = Number.POSITIVE_INFINITY;
  /** Picks operations that fail with EIO. */
  fails: ((operation: DiskOperation, path: string) => boolean) | null = null;
  /** Picks files whose syncs do nothing, to prove that a test notices. */
  ignoresSync: ((path: string) => boolean) | null = null;

  /** Every state of the names that a power loss may leave, oldest first, with the directory that changed to give it. */
  private history: { readonly names: Names; readonly directory: string | null }[] = [];

  constructor(random: () => number, clock: Clock = systemClock) {
    super(clock);
    this.random = random;
    this.remember(null);
  }

  get powerLost(): boolean {
    return this.operationsLeft <= 0;
  }

  /** Cuts the power, if it is still on, and returns the disk as the next start finds it. */
  restart(): FaultyDisk {
    this.operationsLeft = 0;
    const { names } = this.history[Math.floor(this.random() * this.history.length)];
    const next = new FaultyDisk(this.random, this.clock);
    for (const directory of names.directories) next.directories.add(directory);
    for (const [path, file] of names.files) next.files.set(path, next.newFile((file as FaultyFile).afterPowerLoss()));
    next.history = [];
    next.remember(null);
    return next;
  }

  override create(path: string): DiskFile {
    return this.changeName(path, () => super.create(path));
  }

  override rename(from: string, to: string): void {
    this.changeName(to, () => super.rename(from, to));
  }

  override remove(path: string): void {
    this.changeName(path, () => super.remove(path));
  }

  override makeDirectory(path: string): void {
    this.changeName(path, () => super.makeDirectory(path));
  }

  override removeDirectory(path: string): void {
    this.changeName(path, () => super.removeDirectory(path));
  }

  override syncDirectory(path: string): void {
    this.perform('sync', path);
    super.syncDirectory(path);
    const last = this.history.findLastIndex(({ directory }) => directory === path);
    if (last > 0) this.history.splice(0, last);
  }

  /** Accounts for one operation, or throws the fault that it meets. */
  perform(operation: DiskOperation, target: MemoryFile | string, growth = 0): void {
    if (operation !== 'read') this.operationsLeft--;
    if (this.powerLost) throw diskError('EIO', 'the power is off');
    if (this.fails?.(operation, this.pathOf(target))) throw diskError('EIO', this.pathOf(target));
    if (growth > this.freeBytes) throw diskError('ENOSPC', this.pathOf(target));
    this.freeBytes -= Math.max(0, growth);
  }

  pathOf(target: MemoryFile | string): string {
    if (typeof target === 'string') return target;
    for (const [path, file] of this.files) if (file === target) return path;
    return '';
  }

  protected override newFile(contents: SharedBytes): MemoryFile {
    return new FaultyFile(contents, this.clock, this);
  }

  private changeName<T>(path: string, change: () => T): T {
    this.perform('name', path);
    const result = change();
    this.remember(directoryOf(path));
    return result;
  }

  private remember(directory: string | null): void {
    this.history.push({ names: { files: new Map(this.files), directories: new Set(this.directories) }, directory });
  }
}
