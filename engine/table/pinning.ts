import type { Page } from '../buffer/page.ts';

/** Keeps a page in the pool during work that may fetch any number of others, such as a walk through versions. */
export function whilePinned<T>(page: Page, work: () => T): T {
  page.pin();
  try {
    return work();
  } finally {
    page.space.pool.borrow(page);
    page.unpin();
  }
}
