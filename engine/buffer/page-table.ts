import { EXTENT_PAGES } from '../page/file-page.ts';
import type { Page } from './page.ts';

const EXTENT_BITS = Math.log2(EXTENT_PAGES);

/**
 * A tablespace's pages in the pool, by number: an array for each extent that has any. Page numbers are dense, so this
 * is several times smaller than a hash table, and more of it stays in the CPU's caches.
 */
export class PageTable {
  size = 0;
  private readonly extents: ((Page | undefined)[] | undefined)[] = [];

  get(pageNumber: number): Page | undefined {
    return this.extents[pageNumber >>> EXTENT_BITS]?.[pageNumber & (EXTENT_PAGES - 1)];
  }

  has(pageNumber: number): boolean {
    return this.get(pageNumber) !== undefined;
  }

  add(page: Page): void {
    const extent = page.number >>> EXTENT_BITS;
    this.extents[extent] ??= new Array(EXTENT_PAGES).fill(undefined);
    this.extents[extent][page.number & (EXTENT_PAGES - 1)] = page;
    this.size++;
  }

  remove(page: Page): void {
    const extent = page.number >>> EXTENT_BITS;
    const pages = this.extents[extent] ?? [];
    pages[page.number & (EXTENT_PAGES - 1)] = undefined;
    if (pages.every((other) => other === undefined)) this.extents[extent] = undefined;
    this.size--;
  }

  values(): Page[] {
    return this.extents.flat().filter((page) => page !== undefined);
  }
}
