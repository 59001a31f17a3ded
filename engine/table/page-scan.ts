/**
 * The short way for a consistent read to take its next row: along a page that has not changed since the last one.
 * Whatever needs more than that page, such as an older version or a long value, is left to the cursor.
 */
import { TextWindow } from '../../core/bytes/text.ts';
import type { TreeCursor } from '../btree/cursor.ts';
import { searchPage } from '../btree/search-page.ts';
import { isUserRecord, nextRecord } from '../page/index-page.ts';
import type { Tuple } from '../record/tuple.ts';
import type { ReadView } from '../transaction/read-view.ts';
import { readTransactionId } from '../undo/system-fields.ts';
import type { ColumnDecoder } from './column-decoder.ts';
import type { TableIndex } from './table-index.ts';

const NO_FIELD = -1;
const NOT_SOUGHT = -1;
/** This many of a page's records are compared with the range's end. If it goes on, one search finds where it ends. */
const COMPARED_RECORDS = 4;

export class PageScan {
  private readonly index: TableIndex;
  private readonly cursor: TreeCursor;
  private readonly decoder: ColumnDecoder;
  private readonly transactionField: number;
  private readonly fieldCount: number;
  private readonly fields: Tuple;
  private readonly window = new TextWindow();
  private pageLsn = Number.NaN;
  private compared = 0;
  /** The page's first record beyond the range, or its supremum. */
  private beyond = NOT_SOUGHT;

  constructor(index: TableIndex, cursor: TreeCursor, decoder: ColumnDecoder) {
    this.index = index;
    this.cursor = cursor;
    this.decoder = decoder;
    this.transactionField = index.clustered ? index.table.transactionField : NO_FIELD;
    this.fieldCount = Math.max(decoder.fieldCount, this.transactionField + 1);
    this.fields = index.newTuple();
  }

  /** The cursor has just saved its place. A secondary page must be one that the view can trust. */
  begin(): void {
    this.pageLsn = this.cursor.page.newestLsn;
    this.compared = 0;
    this.beyond = NOT_SOUGHT;
    this.window.reset();
  }

  /** Decodes the next row into its slots. If it cannot, the cursor's saved place is just before what stopped it. */
  next(view: ReadView, high: Tuple, highInclusive: boolean): boolean {
    const { cursor, fields, transactionField } = this;
    const { layout } = this.index;
    const { page } = cursor;
    if (!cursor.isOnSavedRecord || page.newestLsn !== this.pageLsn) return false;
    const { bytes } = page;
    for (let record = nextRecord(page, cursor.record); isUserRecord(record); record = nextRecord(page, record)) {
      if (high.count > 0 && this.isBeyond(record, high, highInclusive)) break;
      layout.format.read(bytes, record, fields, this.fieldCount);
      if (transactionField !== NO_FIELD && !view.sees(readTransactionId(bytes, fields.start[transactionField]))) break;
      if (layout.isDeleteMarked(bytes, record)) continue;
      if (!this.decoder.decodeInPlace(fields, bytes, page.view, this.window)) break;
      cursor.slideTo(record);
      return true;
    }
    return false;
  }

  private isBeyond(record: number, high: Tuple, inclusive: boolean): boolean {
    if (this.beyond !== NOT_SOUGHT) return record === this.beyond;
    const { page } = this.cursor;
    const { layout } = this.index;
    if (++this.compared <= COMPARED_RECORDS)
      return layout.compare(high, high.count, page.bytes, record) < (inclusive ? 0 : 1);
    this.beyond = nextRecord(page, searchPage(page, layout, high, high.count, inclusive));
    return record === this.beyond;
  }
}
