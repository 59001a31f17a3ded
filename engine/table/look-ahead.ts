/**
 * For a join that finds a row by its key for each row of a scan. Each such search waits for main memory several times,
 * one wait after another. So when the scan reaches a page, the searches for all of its rows are begun together, which
 * lets the CPU overlap their waits. It changes nothing but what is in the CPU's caches.
 */
import type { Page } from '../buffer/page.ts';
import { isUserRecord, nextRecord } from '../page/index-page.ts';
import type { Tuple } from '../record/tuple.ts';
import type { TableIndex } from './table-index.ts';

export class LookAhead {
  private readonly scanned: TableIndex;
  private readonly field: number;
  private readonly sought: TableIndex;
  private readonly fields: Tuple;
  private readonly hashes: number[] = [];

  /** `field` of the scanned records is encoded as the whole key of `sought` is. */
  constructor(scanned: TableIndex, field: number, sought: TableIndex) {
    this.scanned = scanned;
    this.field = field;
    this.sought = sought;
    this.fields = scanned.newTuple();
  }

  /** For the records that follow `record`. */
  prefetch(page: Page, record: number): void {
    const { fields, field, hashes } = this;
    const { tree } = this.sought;
    const { adaptiveHash } = tree.storage;
    if (adaptiveHash.size === 0) return;
    const { bytes } = page;
    let count = 0;
    for (let next = nextRecord(page, record); isUserRecord(next); next = nextRecord(page, next)) {
      this.scanned.layout.format.read(bytes, next, fields, field + 1);
      hashes[count++] = adaptiveHash.hashOfBytes(tree, bytes, fields.start[field], fields.end[field]);
    }
    adaptiveHash.prefetch(hashes, count);
  }
}
