/**
 * The cache of pages. Each extent belongs to one instance, which has its own frames, free list and LRU list. Frames are
 * allocated a chunk at a time as the pool fills, so an idle server is small.
 */

import { assert } from '../../core/assert.ts';
import { copyBytes } from '../../core/bytes/copy-bytes.ts';
import { CorruptPageError, diskFailure } from '../../core/errors/storage.ts';
import { read64 } from '../page/bytes.ts';
import { EXTENT_PAGES, initializePage, PAGE_LSN, PAGE_SIZE, pageFault } from '../page/file-page.ts';
import type { StorageContext, StorageCounters } from '../storage/context.ts';
import type { PoolCounters } from '../storage-admin.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import { FlushList } from './flush-list.ts';
import { FrameMemory } from './frame-memory.ts';
import { LruList, newPoolCounters } from './lru-list.ts';
import { BORROWED_PAGES, BORROWED_WINDOW, Page } from './page.ts';

const CHUNK_FRAMES = 64;
/** Three cache lines apart, or every page's header and directory would compete for the same few sets of the CPU's caches. */
const FRAME_STRIDE = PAGE_SIZE + 3 * 64;
/** Room for every borrowed page, and for those that one mini-transaction changes. */
const MIN_INSTANCE_FRAMES = BORROWED_WINDOW + 120;
/** How many dirty pages a search for a victim passes before it flushes them instead. */
const VICTIM_SEARCH_DEPTH = 256;
const FRAMES_PER_LOOK_AHEAD = 32;
/** With fewer old pages than this, an extent that is read ahead would be evicted before its first use. */
const MIN_OLD_PAGES_TO_READ_AHEAD = BORROWED_WINDOW + 2 * EXTENT_PAGES;

/** What the pool needs from the parts that are built on it. */
export interface PoolHooks {
  /** Dirty pages are nearing eviction. If `urgently`, the clean ones before them are about to run out. */
  wantCleanPages(urgently: boolean): void;
  pageCreated(): void;
  /** Blocks until some of the list's oldest pages are clean. */
  cleanOldestPages(lru: LruList): void;
  /** A page that was read is about to have its first use. */
  firstUse(page: Page): void;
}

export class PoolInstance {
  readonly lru = new LruList();
  readonly frames: Page[] = [];
  free: Page[] = [];
  capacity = 0;
  framesTaken = 0;
}

export class BufferPool {
  readonly instances: readonly PoolInstance[];
  readonly flushList = new FlushList();
  /** Milliseconds, as of the last miss or `configure`: reading the clock would double the cost of a hit. */
  private now = 0;
  /** Ticks when a page is fetched that has not been lately, so that fetching a few over and over costs none its frame. */
  private borrowClock = 0;
  private readonly memory = new FrameMemory(CHUNK_FRAMES * FRAME_STRIDE);
  private readAheadBuffer: Buffer | null = null;
  private readonly context: StorageContext;
  private readonly counters: StorageCounters;
  private readonly hooks: PoolHooks;

  constructor(context: StorageContext, hooks: PoolHooks) {
    const { innodb_buffer_pool_instances, innodb_buffer_pool_size } = context.settings;
    const mostInstances = Math.floor(innodb_buffer_pool_size / PAGE_SIZE / MIN_INSTANCE_FRAMES);
    const length = Math.max(1, Math.min(innodb_buffer_pool_instances, mostInstances));
    this.context = context;
    this.counters = context.counters;
    this.hooks = hooks;
    this.instances = Array.from({ length }, () => new PoolInstance());
    this.configure();
  }

  get capacity(): number {
    return this.instances.length * this.instances[0].capacity;
  }

  get residentCount(): number {
    return this.instances.reduce((count, instance) => count + instance.lru.length, 0);
  }

  /** The sums of the instances' counters. */
  get totals(): PoolCounters {
    const totals = newPoolCounters();
    for (const name of Object.keys(totals) as (keyof PoolCounters)[]) {
      for (const { lru } of this.instances) totals[name] += lru.counters[name];
    }
    return totals;
  }

  get isOversized(): boolean {
    return this.instances.some(({ frames, capacity }) => frames.length > capacity);
  }

  /** Takes up the settings. A pool that has become smaller gives up its frames through `shrink`. */
  configure(): void {
    const { settings, clock } = this.context;
    const frames = Math.floor(settings.innodb_buffer_pool_size / PAGE_SIZE / this.instances.length);
    this.now = clock.monotonic();
    for (const instance of this.instances) {
      instance.capacity = Math.max(frames, MIN_INSTANCE_FRAMES);
      instance.lru.configure(settings);
    }
  }

  /** Drops frames beyond the capacity, from the last chunk backwards. Returns the dirty pages that stand in the way. */
  shrink(): Page[] {
    const obstacles: Page[] = [];
    for (const instance of this.instances) {
      const { frames, capacity } = instance;
      if (frames.length <= capacity) continue;
      for (const page of frames.slice(capacity)) {
        if (page.dirty) obstacles.push(page);
        else if (page.resident && page.pins === 0 && !page.writing) this.evict(page);
      }
      while (frames.length > capacity && !frames[frames.length - 1].resident) frames.pop();
      instance.free = frames.filter((page, index) => !page.resident && index < capacity);
    }
    return obstacles;
  }

  fetch(space: Tablespace, pageNumber: number): Page {
    const page = space.frames.get(pageNumber) ?? this.miss(space, pageNumber);
    const unused = page.touches === 0;
    this.touch(page);
    if (unused) this.firstUse(page);
    return page;
  }

  /** For a page that is needed only until the next fetch. However many there are, other pages stay borrowed. */
  fetchBriefly(space: Tablespace, pageNumber: number): Page {
    const page = space.frames.get(pageNumber) ?? this.miss(space, pageNumber);
    page.lru.counters.fetches++;
    page.lru.touch(page, this.now);
    return page;
  }

  /** Counts an access to a page that the caller found without `fetch`. */
  touch(page: Page): void {
    page.lru.counters.fetches++;
    this.borrow(page);
    page.lru.touch(page, this.now);
  }

  /** Renews the loan of a page that the caller remembered. */
  borrow(page: Page): void {
    if (this.borrowClock - page.fetchedAt >= BORROWED_PAGES) page.fetchedAt = ++this.borrowClock;
  }

  /** A zeroed frame for a page whose old contents do not matter. */
  create(space: Tablespace, pageNumber: number): Page {
    const page = space.frames.get(pageNumber) ?? this.install(this.takeFrame(space, pageNumber), space, pageNumber);
    page.advanceClock();
    initializePage(page.bytes, space.id, pageNumber);
    page.fresh = true;
    page.lru.counters.created++;
    this.hooks.pageCreated();
    this.touch(page);
    return page;
  }

  /** Installs a page from a copy that has been checked. It does not count as used. */
  private adopt(space: Tablespace, pageNumber: number, source: Buffer): Page {
    const page = this.takeFrame(space, pageNumber);
    copyBytes(source, 0, PAGE_SIZE, page.bytes, 0);
    return this.installRead(page, space, pageNumber);
  }

  /** Reads a page that is not in the pool. It does not count as used. */
  read(space: Tablespace, pageNumber: number): Page {
    const { store } = space;
    const page = this.takeFrame(space, pageNumber);
    let failure: unknown;
    try {
      store.read(pageNumber, page.bytes);
      const fault = pageFault(page.bytes, space.id, pageNumber);
      if (fault === null) return this.installRead(page, space, pageNumber);
      failure = new CorruptPageError(space.path, pageNumber, fault);
    } catch (error) {
      failure = diskFailure(space.path, error);
    }
    this.instanceOf(space, pageNumber).free.push(page);
    throw failure;
  }

  frame(frameNumber: number): Page | undefined {
    const count = this.instances.length;
    if (count === 1) return this.instances[0].frames[frameNumber];
    return this.instances[frameNumber % count].frames[(frameNumber / count) | 0];
  }

  markDirty(page: Page, startLsn: number): void {
    page.dirty = true;
    page.oldestLsn = startLsn;
    if (page.space.logged) this.flushList.add(page);
  }

  markClean(page: Page): void {
    page.dirty = false;
    page.fresh = false;
    if (page.space.logged) this.flushList.remove(page);
  }

  /** Forgets a page, with any change that it has not written. */
  discard(page: Page): void {
    if (page.dirty) this.markClean(page);
    this.evict(page);
    this.instanceOf(page.space, page.number).free.push(page);
  }

  private instanceOf(space: Tablespace, pageNumber: number): PoolInstance {
    return this.instances[(space.id + Math.floor(pageNumber / EXTENT_PAGES)) % this.instances.length];
  }

  private miss(space: Tablespace, pageNumber: number): Page {
    this.instanceOf(space, pageNumber).lru.counters.misses++;
    this.now = this.context.clock.monotonic();
    try {
      return this.read(space, pageNumber);
    } catch (error) {
      if (!space.discarded) this.context.log('error', (error as Error).message);
      throw error;
    }
  }

  private firstUse(page: Page): void {
    page.pin();
    try {
      this.hooks.firstUse(page);
      this.readAheadOf(page);
    } catch (error) {
      page.touches = 0;
      throw error;
    } finally {
      page.unpin();
    }
  }

  /** When a scan has gone up through most of an extent and reaches its end, one read fetches all of the next. */
  private readAheadOf({ space, number, next }: Page): void {
    const upwards = number > space.lastMiss && number - space.lastMiss <= number % EXTENT_PAGES;
    space.sequentialMisses = upwards ? space.sequentialMisses + 1 : 1;
    space.lastMiss = number;
    if (number % EXTENT_PAGES !== EXTENT_PAGES - 1 || next === 0 || next % EXTENT_PAGES !== 0) return;
    const threshold = this.context.settings.innodb_read_ahead_threshold;
    if (threshold === 0 || space.sequentialMisses < threshold) return;
    const { lru, capacity } = this.instanceOf(space, next);
    if (lru.length + EXTENT_PAGES > capacity && lru.oldLength < MIN_OLD_PAGES_TO_READ_AHEAD) return;

    // A page that is resident now may be written and evicted below, which would make the copy that is read here stale.
    const absent = Array.from({ length: EXTENT_PAGES }, (_, index) => next + index).filter((n) => !space.frames.has(n));
    this.readAheadBuffer ??= Buffer.allocUnsafeSlow(EXTENT_PAGES * PAGE_SIZE);
    try {
      space.store.read(next, this.readAheadBuffer);
    } catch {
      // Whoever needs one of these pages will meet the error.
      return;
    }
    for (const pageNumber of absent) {
      const start = (pageNumber - next) * PAGE_SIZE;
      const bytes = this.readAheadBuffer.subarray(start, start + PAGE_SIZE);
      if (pageFault(bytes, space.id, pageNumber) !== null) continue;
      this.adopt(space, pageNumber, bytes).lru.counters.readAhead++;
    }
  }

  private installRead(page: Page, space: Tablespace, pageNumber: number): Page {
    page.lru.counters.read++;
    page.newestLsn = read64(page.bytes, PAGE_LSN);
    return this.install(page, space, pageNumber);
  }

  private install(page: Page, space: Tablespace, pageNumber: number): Page {
    page.space = space;
    page.spaceId = space.id;
    page.number = pageNumber;
    page.resident = true;
    page.fetchedAt = -BORROWED_WINDOW;
    space.frames.add(page);
    page.lru.add(page);
    return page;
  }

  private evict(page: Page): void {
    page.space.frames.remove(page);
    page.space.wholeInPool = false;
    page.lru.remove(page);
    page.resident = false;
    page.advanceClock();
  }

  private takeFrame(space: Tablespace, pageNumber: number): Page {
    const instance = this.instanceOf(space, pageNumber);
    if (instance.free.length === 0 && instance.frames.length < instance.capacity) this.addChunk(instance, space);
    const nearlyFull = instance.lru.length + CHUNK_FRAMES >= instance.capacity;
    if (nearlyFull && ++instance.framesTaken % FRAMES_PER_LOOK_AHEAD === 0) this.lookAhead(instance.lru);
    const free = instance.free.pop();
    if (free !== undefined) return free;

    let victim = this.findVictim(instance.lru);
    for (let attempt = 0; victim === null; attempt++) {
      assert(attempt < instance.capacity, 'the buffer pool has a page that is not in use');
      this.counters.freeFrameWaits++;
      this.hooks.cleanOldestPages(instance.lru);
      victim = this.findVictim(instance.lru);
    }
    this.counters.pagesEvicted++;
    if (victim.touches === 0) victim.lru.counters.readAheadEvicted++;
    this.evict(victim);
    return victim;
  }

  private addChunk(instance: PoolInstance, space: Tablespace): void {
    const count = Math.min(CHUNK_FRAMES, instance.capacity - instance.frames.length);
    const chunk = this.memory.take(
      count * FRAME_STRIDE,
      (instance.capacity - instance.frames.length - count) * FRAME_STRIDE,
    );
    for (let index = 0; index < count; index++) {
      const frameNumber = instance.frames.length * this.instances.length + this.instances.indexOf(instance);
      instance.frames.push(
        new Page(Buffer.from(chunk, index * FRAME_STRIDE, PAGE_SIZE), instance.lru, frameNumber, space),
      );
    }
    instance.free = instance.frames.slice(-count).reverse();
  }

  /** Sets the cleaner going early, since a fetch that finds no clean page has to block for one. */
  private lookAhead(lru: LruList): void {
    const depth = Math.min(lru.oldLength, 2 * VICTIM_SEARCH_DEPTH);
    let clean = 0;
    for (let page = lru.oldest, seen = 0; page !== null && seen < depth; page = page.newer, seen++) {
      if (!page.dirty && !page.writing) clean++;
    }
    if (clean < depth) this.hooks.wantCleanPages(clean < Math.min(depth / 2, 2 * FRAMES_PER_LOOK_AHEAD));
  }

  private findVictim(lru: LruList): Page | null {
    const borrowedSince = this.borrowClock - BORROWED_WINDOW;
    let unclean = 0;
    for (let page = lru.oldest; page !== null && unclean < VICTIM_SEARCH_DEPTH; ) {
      const newer: Page | null = page.newer;
      if (page.pins === 0 && !page.changing && page.fetchedAt <= borrowedSince && !lru.reprieve(page)) {
        if (!page.dirty && !page.writing) return page;
        unclean++;
      }
      page = newer;
    }
    return null;
  }
}
