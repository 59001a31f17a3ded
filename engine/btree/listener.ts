import type { Page } from '../buffer/page.ts';

/**
 * How the lock system learns that records have moved. Locks name a record by its page and heap number, and the gap
 * after a page's last record by its supremum. Splits, merges and the rest are all told in these few steps.
 */
export interface RecordListener {
  /** Nothing else is called about a page for which this is false. */
  hasLocks(page: Pick<Page, 'spaceId' | 'number'>): boolean;
  /** All at once, and `from` may be `to`. The infimum keeps a record's locks while an update moves the record. */
  move(from: Page, fromHeapNumbers: readonly number[], to: Page, toHeapNumbers: readonly number[]): void;
  /** Whoever has locked the donor gets a lock on the gap before the heir. */
  inheritGap(heirPage: Page, heir: number, donorPage: Page, donor: number): void;
  /** A new record has cut the gap before `next` in two. */
  splitGap(page: Page, inserted: number, next: number): void;
  /** The record is going: its locks go, and whoever waits for one looks again. */
  release(page: Page, heapNumber: number): void;
}

export const NO_LISTENER: RecordListener = {
  hasLocks: (): boolean => false,
  move(): void {},
  inheritGap(): void {},
  splitGap(): void {},
  release(): void {},
};
