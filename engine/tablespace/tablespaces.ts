/** The open tablespaces, and the making, renaming and removing of their files. Each of these is durable on return. */
import {
  diskFailure,
  tablespaceDiscarded,
  tablespaceFileExists,
  tablespaceFull,
  tablespaceMissing,
} from '../../core/errors/storage.ts';
import type { BufferPool } from '../buffer/buffer-pool.ts';
import type { PageCleaner } from '../buffer/page-cleaner.ts';
import { type DiskFile, directoryOf, isDiskFull } from '../disk/disk.ts';
import { runBlocking } from '../disk/sync-job.ts';
import { write32 } from '../page/bytes.ts';
import { initializePage, PAGE_SIZE, sealPage } from '../page/file-page.ts';
import type { RedoLog } from '../redo/redo-log.ts';
import type { StorageContext } from '../storage/context.ts';
import { CompressedStore, CompressionCounters } from './compressed-store.ts';
import { type PageStore, PlainStore } from './page-store.ts';
import { compressedBlockSize, readIdentity, SPACE_FLAGS, SPACE_ID, type SpaceIdentity } from './space-header.ts';
import { Tablespace } from './tablespace.ts';

/** A first page that says only whose it is, which is all that recovery needs to apply redo to the file. */
export function identityPage({ id, flags }: SpaceIdentity): Buffer {
  const bytes = Buffer.alloc(PAGE_SIZE);
  initializePage(bytes, id, 0);
  write32(bytes, SPACE_ID, id);
  write32(bytes, SPACE_FLAGS, flags);
  sealPage(bytes, 0);
  return bytes;
}

export class Tablespaces {
  readonly opened = new Map<number, Tablespace>();
  /** By block size. */
  readonly compression = new Map<number, CompressionCounters>();

  private readonly context: StorageContext;
  private readonly pool: BufferPool;
  private readonly redo: RedoLog;
  private readonly cleaner: PageCleaner;

  constructor(context: StorageContext, pool: BufferPool, redo: RedoLog, cleaner: PageCleaner) {
    this.context = context;
    this.pool = pool;
    this.redo = redo;
    this.cleaner = cleaner;
  }

  open(id: number, path: string): Tablespace {
    return this.opened.get(id) ?? this.register(id, path, true);
  }

  /** Null if there is no such file, or it is another tablespace's. */
  openIfPresent(id: number, path: string): Tablespace | null {
    return this.ownerOf(path) === id ? this.open(id, path) : null;
  }

  /** The id in a file. Null if the file is missing, and 0 if its creation was cut short. */
  ownerOf(path: string): number | null {
    if (!this.context.disk.exists(path)) return null;
    const file = this.context.disk.open(path);
    try {
      return readIdentity(file)?.id ?? 0;
    } finally {
      file.close();
    }
  }

  /** The caller formats it. */
  create(identity: SpaceIdentity, path: string, logged: boolean): Tablespace {
    const { disk } = this.context;
    if (disk.exists(path)) throw tablespaceFileExists(path);
    let file: DiskFile | null = null;
    try {
      this.ensureDirectory(path);
      file = disk.create(path);
      const store = this.storeFor(file, identity);
      if (logged) {
        store.write(0, identityPage(identity));
        runBlocking(store.sync());
        disk.syncDirectory(directoryOf(path));
      }
      const space = this.register(identity.id, path, logged);
      space.attach(store);
      space.wholeInPool = true;
      return space;
    } catch (error) {
      if (file !== null) {
        file.close();
        disk.remove(path);
        this.syncDirectories(path);
      }
      throw isDiskFull(error) ? tablespaceFull(path) : diskFailure(path, error);
    }
  }

  /** Moves the file only if it is at `from`. */
  rename(id: number, from: string, to: string, replaces = false): void {
    const { disk } = this.context;
    const space = this.openIfPresent(id, from);
    if (space === null || from === to) {
      const fileless = this.opened.get(id);
      if (fileless?.path === from) fileless.path = to;
      return;
    }
    if (!replaces && disk.exists(to)) throw tablespaceFileExists(to);
    // Recovery must find the file whether or not the move reaches the disk.
    this.redo.name(space, from);
    this.redo.name(space, to);
    this.redo.buffer.commit();
    this.redo.flush();
    try {
      this.ensureDirectory(to);
      disk.rename(from, to);
    } catch (error) {
      throw diskFailure(to, error);
    }
    space.path = to;
    this.syncDirectories(from, to);
  }

  /** Does nothing to a file that is another tablespace's. */
  drop(id: number, path: string): void {
    const { disk } = this.context;
    const space = this.opened.get(id);
    if (space !== undefined && space.path !== path) return;
    if (space !== undefined) this.close(space);
    const owner = this.ownerOf(path);
    if (owner !== id && owner !== 0) return;
    // Whatever decided that the file may go must outlive it.
    this.redo.flush();
    disk.remove(path);
    this.syncDirectories(path);
  }

  /** Before its file is removed: forgets its pages, written or not. */
  close(space: Tablespace): void {
    this.cleaner.finishJob();
    for (const page of space.frames.values()) this.pool.discard(page);
    this.redo.forget(space);
    this.opened.delete(space.id);
    space.closeFile();
  }

  /** Closes the files beyond `innodb_open_files` that have gone longest without a change. They open again when needed. */
  closeSpareFiles(): void {
    const limit = this.context.settings.innodb_open_files;
    if (this.opened.size <= limit) return;
    const open = [...this.opened.values()].filter((space) => space.isOpen && space.logged);
    if (open.length <= limit) return;
    this.cleaner.finishJob();
    for (const space of open.sort((left, right) => right.newestLsn - left.newestLsn).slice(limit)) space.closeFile();
  }

  storeFor(file: DiskFile, identity: SpaceIdentity): PageStore {
    const blockSize = compressedBlockSize(identity.flags);
    if (blockSize === 0) return new PlainStore(file);
    const { settings, clock } = this.context;
    const counters = this.compression.get(blockSize) ?? new CompressionCounters();
    this.compression.set(blockSize, counters);
    return new CompressedStore(file, identity, { settings, counters, now: () => clock.monotonic() });
  }

  private register(id: number, path: string, logged: boolean): Tablespace {
    const space = new Tablespace(id, path, logged, this.pool, (opening) => this.connect(opening));
    this.opened.set(id, space);
    return space;
  }

  private connect({ id, path, discarded }: Tablespace): PageStore {
    if (discarded) throw tablespaceDiscarded(path);
    if (!this.context.disk.exists(path)) throw tablespaceMissing(path);
    const file = this.context.disk.open(path);
    const identity = readIdentity(file);
    if (identity?.id === id) return this.storeFor(file, identity);
    file.close();
    throw tablespaceMissing(path);
  }

  private ensureDirectory(path: string): void {
    const directory = directoryOf(path);
    if (this.context.disk.exists(directory)) return;
    this.context.disk.makeDirectory(directory);
    this.context.disk.syncDirectory(directoryOf(directory));
  }

  private syncDirectories(...paths: string[]): void {
    try {
      for (const directory of new Set(paths.map(directoryOf))) this.context.disk.syncDirectory(directory);
    } catch (error) {
      throw this.context.stop(error);
    }
  }
}
