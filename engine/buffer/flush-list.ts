import type { Page } from './page.ts';

/** The dirty pages of logged tablespaces, in the order of their first change. The oldest holds the checkpoint back. */
export class FlushList {
  oldest: Page | null = null;
  length = 0;
  private newest: Page | null = null;

  add(page: Page): void {
    // Only recovery, which works page by page, adds out of order; it takes no checkpoint until the list is empty.
    page.dirtiedBefore = this.newest;
    if (this.newest === null) this.oldest = page;
    else this.newest.dirtiedAfter = page;
    this.newest = page;
    this.length++;
  }

  remove(page: Page): void {
    if (page.dirtiedBefore === null) this.oldest = page.dirtiedAfter;
    else page.dirtiedBefore.dirtiedAfter = page.dirtiedAfter;
    if (page.dirtiedAfter === null) this.newest = page.dirtiedBefore;
    else page.dirtiedAfter.dirtiedBefore = page.dirtiedBefore;
    page.dirtiedBefore = null;
    page.dirtiedAfter = null;
    this.length--;
  }
}
