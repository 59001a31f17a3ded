/**
 * Takes dirty pages to the disk, one batch at a time. The invariants that make recovery right:
 *
 * 1. A page is written only once the log is durable up to its last change.
 * 2. A page is written in place only once a whole copy is durable in the doublewrite file, unless the log since the
 *    checkpoint builds it from nothing.
 * 3. Until its write is synced, a page stays in the pool and holds the checkpoint back.
 * 4. No page is written while a mini-transaction is changing it, and nothing is written after the instance stops.
 */
import type { SyncSteps } from '../disk/sync-job.ts';
import { PAGE_SIZE, sealPage } from '../page/file-page.ts';
import type { RedoLog } from '../redo/redo-log.ts';
import type { StorageContext } from '../storage/context.ts';
import type { BufferPool } from './buffer-pool.ts';
import { Doublewrite } from './doublewrite.ts';
import type { Page } from './page.ts';

export const BATCH_PAGES = 128;

export class PageWriter {
  readonly doublewrite: Doublewrite;
  /** How many pages the batch under way holds. */
  pending = 0;
  private pendingLsn = Number.POSITIVE_INFINITY;
  private copies = Buffer.alloc(0);
  private readonly context: StorageContext;
  private readonly pool: BufferPool;
  private readonly redo: RedoLog;

  constructor(context: StorageContext, pool: BufferPool, redo: RedoLog) {
    this.context = context;
    this.pool = pool;
    this.redo = redo;
    this.doublewrite = new Doublewrite(context);
  }

  /** Every change before this is durable in its page, so a checkpoint may be taken here. */
  get flushedLsn(): number {
    return Math.min(this.pendingLsn, this.pool.flushList.oldest?.oldestLsn ?? this.redo.lsn);
  }

  /** The pages may change again as soon as the first step has copied them. */
  *write(batch: readonly Page[]): SyncSteps {
    const { context } = this;
    const byPlace = (left: Page, right: Page): number => left.spaceId - right.spaceId || left.number - right.number;
    const guarding = this.doublewrite.enabled;
    const needsCopy = ({ space, fresh }: Page): boolean => guarding && space.logged && space.store.tearsPages && !fresh;
    const guarded = batch.filter(needsCopy).sort(byPlace);
    const pages = [...guarded, ...batch.filter((page) => !needsCopy(page)).sort(byPlace)];
    const newestLsn = this.takeCopies(pages);

    if (!this.redo.isDurable(newestLsn)) yield this.redo.upTo(newestLsn);
    context.checkRunning();
    if (guarded.length > 0) yield this.doublewrite.write(this.copies, guarded.length);
    context.checkRunning();
    for (const [index, page] of pages.entries()) page.space.store.write(page.number, this.copy(index));
    for (const space of new Set(pages.map((page) => page.space))) {
      if (!space.logged) continue;
      yield* space.store.sync();
      context.counters.dataSyncs++;
    }

    for (const page of pages) {
      page.writing = false;
      page.lru.counters.written++;
    }
    this.pending = 0;
    this.pendingLsn = Number.POSITIVE_INFINITY;
  }

  /** Returns the LSN up to which the log must be durable. */
  private takeCopies(pages: readonly Page[]): number {
    if (this.copies.length < pages.length * PAGE_SIZE) this.copies = Buffer.allocUnsafeSlow(pages.length * PAGE_SIZE);
    let newestLsn = 0;
    for (const [index, page] of pages.entries()) {
      const copy = this.copy(index);
      copy.set(page.bytes);
      sealPage(copy, page.newestLsn);
      if (page.space.logged) {
        newestLsn = Math.max(newestLsn, page.newestLsn);
        this.pendingLsn = Math.min(this.pendingLsn, page.oldestLsn);
      }
      this.pool.markClean(page);
      page.writing = true;
    }
    this.pending = pages.length;
    return newestLsn;
  }

  private copy(index: number): Buffer {
    return this.copies.subarray(index * PAGE_SIZE, (index + 1) * PAGE_SIZE);
  }
}
