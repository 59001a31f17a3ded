/**
 * Decides which dirty pages to write and when, and takes checkpoints. As the log fills, it presses harder:
 *
 *   0 ── paced by flush-pacing.ts ── 60% ── flat out ── 75% ── writers wait between rows ── 85% ── all work blocks
 *
 * It runs one job at a time in the background. Work that cannot wait takes that job over and goes on by blocking.
 */
import type { Resume, Wait } from '../../core/fiber.ts';
import { runBlocking, SyncJob, type SyncSteps } from '../disk/sync-job.ts';
import { EXTENT_PAGES } from '../page/file-page.ts';
import type { RedoLog } from '../redo/redo-log.ts';
import type { StorageContext } from '../storage/context.ts';
import type { BufferPool } from './buffer-pool.ts';
import { pagesToFlush } from './flush-pacing.ts';
import type { LruList } from './lru-list.ts';
import type { Page } from './page.ts';
import { BATCH_PAGES, PageWriter } from './page-writer.ts';

export const ASYNC_FLUSH_FILL = 0.6;
const THROTTLE_FILL = 0.75;
export const SYNC_FLUSH_FILL = 0.85;
/** Under pressure, a checkpoint is worth its syncs once it frees this share of the log. */
const CHECKPOINT_STEP = 1 / 32;
/** The weight of the last second in a moving average. */
const AVERAGING = 1 / 8;
const CONTIGUOUS_NEIGHBOURS = 1;
/** More than one, since pages that keep changing take their turns too. */
const WRITES_PER_NEW_PAGE = 2;

const isWritable = (page: Page | undefined): page is Page => page?.dirty === true && !page.changing;

export class PageCleaner {
  readonly writer: PageWriter;
  /** Ends when the cleaner has caught up. */
  readonly progress: Wait;

  private readonly context: StorageContext;
  private readonly pool: BufferPool;
  private readonly redo: RedoLog;
  private job: SyncJob | null = null;
  private waking = false;
  private closed = false;
  private waiters: Resume[] = [];
  /** Pages still to write in this second. */
  private budget = 0;
  private roomWanted = false;
  /** The pool is almost out of clean pages, until the next job ends. */
  private starved = false;
  private checkpointWanted = false;
  private lastLsn: number;
  private lastDirtied = 0;
  private averageRedoRate = 0;
  private averageDirtyRate = 0;

  constructor(context: StorageContext, pool: BufferPool, redo: RedoLog) {
    this.context = context;
    this.pool = pool;
    this.redo = redo;
    this.writer = new PageWriter(context, pool, redo);
    this.lastLsn = redo.lsn;
    this.progress = {
      state: 'waiting for page flushing',
      begin: (resume: Resume): void => {
        this.waiters.push(resume);
        this.wake();
      },
    };
  }

  get isBehind(): boolean {
    return this.starved || this.redo.fill > THROTTLE_FILL;
  }

  /** Called once a second. */
  pace(idle: boolean): void {
    const { pool, redo } = this;
    const redoRate = redo.lsn - this.lastLsn;
    const dirtied = pool.totals.written + this.writer.pending + pool.flushList.length;
    this.averageRedoRate += (redoRate - this.averageRedoRate) * AVERAGING;
    this.averageDirtyRate += (Math.max(0, dirtied - this.lastDirtied) - this.averageDirtyRate) * AVERAGING;
    this.lastLsn = redo.lsn;
    this.lastDirtied = dirtied;
    const load = {
      dirtyPages: pool.flushList.length,
      poolPages: pool.capacity,
      logFill: redo.fill,
      idle,
      redoRate,
      averageRedoRate: this.averageRedoRate,
      averageDirtyRate: this.averageDirtyRate,
      pagesWithin: (bytes: number): number => this.countBefore(this.writer.flushedLsn + bytes),
    };
    this.budget = pagesToFlush(load, this.context.settings);
    this.checkpointWanted = true;
    this.wake();
  }

  /** Called before a mini-transaction, which cannot wait once it has begun. */
  secureLogSpace(): void {
    const { redo } = this;
    if (redo.fill < ASYNC_FLUSH_FILL) return;
    this.wake();
    if (redo.fill < SYNC_FLUSH_FILL) return;
    this.context.counters.logSpaceWaits++;
    this.checkpointNow(redo.lsn - redo.capacity * THROTTLE_FILL);
  }

  wantCleanPages(urgently: boolean): void {
    this.starved ||= urgently;
    this.roomWanted = true;
    this.wake();
  }

  /** A disk in memory has no I/O to spare, so writing keeps up with growth, and a fork finds little left to write. */
  pageCreated(): void {
    if (this.context.disk.persistent) return;
    this.budget += WRITES_PER_NEW_PAGE;
    if (this.budget >= BATCH_PAGES) this.wake();
  }

  cleanOldestPages(lru: LruList): void {
    if (this.job !== null) this.finishJob();
    else this.runNow(this.writer.write(this.leastUsed(lru, lru.length)));
  }

  /** Blocks until those of the pages that are dirty are durable. */
  flushNow(pages: Iterable<Page>): void {
    this.finishJob();
    const dirty = [...pages].filter(isWritable);
    for (let at = 0; at < dirty.length; at += BATCH_PAGES) {
      this.runNow(this.writer.write(dirty.slice(at, at + BATCH_PAGES)));
    }
  }

  /** Blocks until the checkpoint has reached `lsn`. Not within a mini-transaction. */
  checkpointNow(lsn: number): void {
    this.finishJob();
    while (this.writer.flushedLsn < lsn) this.runNow(this.writer.write(this.longestDirty(BATCH_PAGES)));
    if (this.writer.flushedLsn > this.redo.checkpointLsn) this.runNow(this.redo.checkpoint(this.writer.flushedLsn));
  }

  /** Blocks until no write is under way. */
  finishJob(): void {
    this.context.checkRunning();
    const job = this.job;
    if (job === null) return;
    this.job = null;
    try {
      job.finishNow();
    } catch (error) {
      throw this.context.stop(error);
    } finally {
      this.wake();
    }
  }

  close(): void {
    this.closed = true;
    this.job?.abandon();
    this.writer.doublewrite.close();
    this.resumeWaiters();
  }

  private runNow(steps: SyncSteps): void {
    this.context.checkRunning();
    try {
      runBlocking(steps);
    } catch (error) {
      throw this.context.stop(error);
    }
  }

  private wake(): void {
    if (this.waking || this.job !== null || this.closed) return;
    this.waking = true;
    this.context.clock.soon(() => {
      this.waking = false;
      this.work();
    });
  }

  private work(): void {
    if (this.job !== null || this.closed) return;
    const steps = this.context.failure === null ? this.nextJob() : null;
    if (steps === null) this.starved = false;
    if (steps === null || !this.isBehind) this.resumeWaiters();
    if (steps === null) return;
    this.job = new SyncJob(steps, (error) => {
      this.job = null;
      this.starved = false;
      if (error !== undefined) this.context.stop(error);
      this.wake();
    });
    this.job.start();
  }

  private resumeWaiters(): void {
    const waiters = this.waiters;
    this.waiters = [];
    for (const resume of waiters) resume(this.context.failure ?? undefined);
  }

  private nextJob(): SyncSteps | null {
    const { redo, writer } = this;
    const pressed = redo.fill > ASYNC_FLUSH_FILL;
    const gain = writer.flushedLsn - redo.checkpointLsn;
    if (pressed && gain > redo.capacity * CHECKPOINT_STEP) return redo.checkpoint(writer.flushedLsn);

    const depth = this.context.settings.innodb_lru_scan_depth;
    for (const { lru } of this.roomWanted ? this.pool.instances : []) {
      const pages = this.leastUsed(lru, Math.min(depth, lru.oldLength));
      if (pages.length === 0) continue;
      this.roomWanted = pages.length === BATCH_PAGES;
      return writer.write(pages);
    }
    this.roomWanted = false;

    const pages = this.longestDirty(pressed ? BATCH_PAGES : Math.min(this.budget, BATCH_PAGES));
    this.budget = Math.max(0, this.budget - pages.length);
    if (pages.length > 0) return writer.write(pages);

    const wanted = this.checkpointWanted && gain > 0;
    this.checkpointWanted = false;
    return wanted ? redo.checkpoint(writer.flushedLsn) : null;
  }

  private countBefore(lsn: number): number {
    let count = 0;
    for (let page = this.pool.flushList.oldest; page !== null && page.oldestLsn < lsn; page = page.dirtiedAfter)
      count++;
    return count;
  }

  private longestDirty(count: number): Page[] {
    const batch = new Set<Page>();
    for (let page = this.pool.flushList.oldest; page !== null && batch.size < count; page = page.dirtiedAfter) {
      this.addWithNeighbours(batch, page);
    }
    this.context.counters.pagesFlushedForAge += batch.size;
    return [...batch];
  }

  private leastUsed(lru: LruList, depth: number): Page[] {
    const batch = new Set<Page>();
    let page = lru.oldest;
    for (let seen = 0; page !== null && seen < depth && batch.size < BATCH_PAGES; seen++, page = page.newer) {
      this.addWithNeighbours(batch, page);
    }
    this.context.counters.pagesFlushedForRoom += batch.size;
    return [...batch];
  }

  /** A spinning disk writes the dirty pages of one extent for little more than the cost of one. */
  private addWithNeighbours(batch: Set<Page>, page: Page): void {
    if (!isWritable(page) || batch.has(page)) return;
    batch.add(page);
    const reach = this.context.settings.innodb_flush_neighbors;
    if (reach === 0) return;
    const first = page.number - (page.number % EXTENT_PAGES);
    for (const step of [-1, 1]) {
      for (let at = page.number + step; at >= first && at < first + EXTENT_PAGES; at += step) {
        const neighbour = page.space.frames.get(at);
        if (!isWritable(neighbour)) {
          if (reach === CONTIGUOUS_NEIGHBOURS) break;
        } else if (batch.size < BATCH_PAGES && !batch.has(neighbour)) {
          batch.add(neighbour);
          this.context.counters.neighboursFlushed++;
        }
      }
    }
  }
}
