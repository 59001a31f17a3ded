/**
 * Decodes a run of a page's records in one go, for a consistent read that has turned out to be a scan. The cursor then
 * stores its position once for the run rather than for each row, which saves a third of the cost of a narrow row.
 */

import type { Value } from '../../core/value.ts';
import type { TreeCursor } from '../btree/cursor.ts';
import type { Page } from '../buffer/page.ts';
import { isUserRecord, nextRecord } from '../page/index-page.ts';
import { EXTERNAL_FIELD, NULL_FIELD, type Tuple } from '../record/tuple.ts';
import type { ReadView } from '../transaction/read-view.ts';
import { readTransactionId } from '../undo/system-fields.ts';
import type { ColumnDecoder } from './column-decoder.ts';
import type { TableIndex } from './table-index.ts';
import { TextWindow } from './text-window.ts';

const MOST_VALUES = 512;

export class ReadAhead {
  /** The rows that are decoded and not yet taken. */
  remaining = 0;
  private readonly index: TableIndex;
  private readonly decoder: ColumnDecoder;
  private readonly fieldCount: number;
  private readonly fields: Tuple;
  private readonly values: Value[] = [];
  private readonly window = new TextWindow();
  private taken = 0;

  constructor(index: TableIndex, decoder: ColumnDecoder) {
    this.index = index;
    this.decoder = decoder;
    this.fields = index.newTuple();
    this.fieldCount = Math.max(decoder.fieldCount, index.clustered ? index.table.transactionField + 1 : 0);
  }

  take(): void {
    const { row, targets } = this.decoder;
    const { values } = this;
    for (let at = 0; at < targets.length; at++) {
      row[targets[at].slot] = values[this.taken];
      // A cached plan keeps its cursor, and the collector would go on copying these.
      values[this.taken++] = null;
    }
    this.remaining--;
  }

  /**
   * Reads up to `wanted` rows after the cursor's record, and leaves the cursor on the last record that it has dealt
   * with. It stops before any that needs more than its page. A secondary page must be one that the view can trust.
   */
  fill(cursor: TreeCursor, view: ReadView, wanted: number, high: Tuple, highInclusive: boolean): void {
    const { fields } = this;
    const { layout, clustered, table } = this.index;
    const { page } = cursor;
    const { bytes } = page;
    const width = this.decoder.targets.length;
    const limit = Math.min(wanted, Math.ceil(MOST_VALUES / (width + 1)));
    const lowestOrder = highInclusive ? 0 : 1;
    let count = 0;
    for (let record = nextRecord(page, cursor.record); isUserRecord(record); record = nextRecord(page, record)) {
      if (count >= limit || (high.count > 0 && layout.compare(high, high.count, bytes, record) < lowestOrder)) break;
      layout.read(bytes, record, fields, this.fieldCount);
      if (clustered && !view.sees(readTransactionId(bytes, fields.start[table.transactionField]))) break;
      if (!layout.isDeleteMarked(bytes, record)) {
        if (!this.decode(page, count * width)) break;
        count++;
      }
      cursor.record = record;
    }
    this.window.reset();
    this.remaining = count;
    this.taken = 0;
  }

  /** False if a value is off the page. */
  private decode(page: Page, first: number): boolean {
    const { targets } = this.decoder;
    const { bytes, kind, start, end } = this.fields;
    for (let at = 0; at < targets.length; at++) {
      const { field, decode, textEnd } = targets[at];
      if (kind[field] === EXTERNAL_FIELD) return false;
      if (kind[field] === NULL_FIELD) {
        this.values[first + at] = null;
        continue;
      }
      const text = textEnd && this.window.read(page, start[field], textEnd(bytes, start[field], end[field]));
      this.values[first + at] = text ?? decode(bytes, start[field], end[field]);
    }
    return true;
  }
}
