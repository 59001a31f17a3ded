/**
 * The order in which one pool instance gives up its pages.
 *
 *   newest ──── young ────┬──── old ──── oldest
 *                         └ midpoint: pages come in here
 *
 * A page must earn its way into the young part, so a scan passes through the old part and leaves the hot set alone.
 * Under the midpoint policy it earns that by being used again after `innodb_old_blocks_time`. Under the touch-count
 * policy nothing moves on access: touches are counted, one per such interval, and judged when the page is the oldest.
 */

import type { StorageSettings } from '../storage/settings.ts';
import type { PoolCounters } from '../storage-admin.ts';
import type { Page } from './page.ts';

const HOT_TOUCHES = 2;

export function newPoolCounters(): PoolCounters {
  return {
    fetches: 0,
    misses: 0,
    read: 0,
    created: 0,
    written: 0,
    readAhead: 0,
    readAheadEvicted: 0,
    madeYoung: 0,
    notMadeYoung: 0,
  };
}

export class LruList {
  /** Those of the whole instance. */
  readonly counters = newPoolCounters();
  newest: Page | null = null;
  oldest: Page | null = null;
  length = 0;
  oldLength = 0;

  private midpoint: Page | null = null;
  private youngArrivals = 0;
  private evicting = false;
  private oldShare = 0;
  private oldBlocksTime = 0;
  private countsTouches = false;

  configure(settings: StorageSettings): void {
    this.oldShare = settings.innodb_old_blocks_pct / 100;
    this.oldBlocksTime = settings.innodb_old_blocks_time;
    this.countsTouches = settings.innodb_lru_policy === 'touch_count';
    this.balance();
  }

  add(page: Page): void {
    const older = this.midpoint;
    this.link(page, older === null ? this.oldest : older.newer, older);
    page.old = true;
    page.touches = 0;
    this.midpoint = page;
    this.oldLength++;
    this.balance();
  }

  remove(page: Page): void {
    if (page === this.midpoint) this.midpoint = page.older;
    if (page.newer === null) this.newest = page.older;
    else page.newer.older = page.older;
    if (page.older === null) this.oldest = page.newer;
    else page.older.newer = page.newer;
    page.newer = null;
    page.older = null;
    this.length--;
    if (page.old) this.oldLength--;
  }

  touch(page: Page, now: number): void {
    if (page.touches === 0) {
      page.touches = 1;
      page.accessedAt = now;
    } else if (this.countsTouches) {
      if (now - page.accessedAt < this.oldBlocksTime) return;
      page.touches++;
      page.accessedAt = now;
    } else if (!page.old) {
      // A page is in no danger in the first quarter of the young part, or while the pool has room, so it stays put.
      if (this.evicting && this.youngArrivals - page.youngSince > (this.length - this.oldLength) >> 2)
        this.makeYoung(page);
    } else if (now - page.accessedAt >= this.oldBlocksTime) {
      this.counters.madeYoung++;
      this.makeYoung(page);
    } else {
      this.counters.notMadeYoung++;
    }
  }

  /** Asked of a page that is about to be evicted. True if it has earned another round instead. */
  reprieve(page: Page): boolean {
    this.evicting = true;
    if (!this.countsTouches || page.touches < HOT_TOUCHES) return false;
    page.touches = 1;
    this.counters.madeYoung++;
    this.makeYoung(page);
    return true;
  }

  private makeYoung(page: Page): void {
    this.remove(page);
    this.link(page, null, this.newest);
    page.old = false;
    page.youngSince = ++this.youngArrivals;
    this.balance();
  }

  private link(page: Page, newer: Page | null, older: Page | null): void {
    page.newer = newer;
    page.older = older;
    if (newer === null) this.newest = page;
    else newer.older = page;
    if (older === null) this.oldest = page;
    else older.newer = page;
    this.length++;
  }

  /** Moves the midpoint. One page of slack keeps a newcomer from being pushed straight into the young part. */
  private balance(): void {
    const target = Math.floor(this.length * this.oldShare);
    while (this.oldLength > target + 1 && this.midpoint !== null) {
      this.midpoint.old = false;
      this.midpoint.youngSince = this.youngArrivals - this.length;
      this.midpoint = this.midpoint.older;
      this.oldLength--;
    }
    while (this.oldLength < target) {
      const page: Page | null = this.midpoint === null ? this.oldest : this.midpoint.newer;
      if (page === null) return;
      page.old = true;
      this.midpoint = page;
      this.oldLength++;
    }
  }
}
