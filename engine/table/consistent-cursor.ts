/** A read that takes no locks, and sees each row as its transaction's read view does. */

import { tableDefinitionChanged } from '../../core/errors/locks.ts';
import { END, type Step } from '../../core/fiber.ts';
import { whilePinned } from '../buffer/page.ts';
import type { CursorOptions } from '../handler.ts';
import { NO_PAGE } from '../page/file-page.ts';
import { maxTransactionId } from '../page/index-page.ts';
import type { ReadView } from '../transaction/read-view.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { LookAhead } from './look-ahead.ts';
import { PageScan } from './page-scan.ts';
import { FINISHED, PAST_RECORD, RangeCursor, UNOPENED } from './range-cursor.ts';
import { recordWriter } from './record-locking.ts';
import type { TableIndex } from './table-index.ts';

export class ConsistentCursor extends RangeCursor {
  /** Null to see the latest versions: under READ UNCOMMITTED, and in a temporary table. */
  private view: ReadView | null = null;
  private scan: PageScan | null = null;
  /** Whether `scan` has begun on the page of the last row. */
  private isScanning = false;
  private readonly lookAhead: LookAhead | null;
  /** The last one that a scan began on, since the seek. */
  private scannedPage = NO_PAGE;

  constructor(transaction: EngineTransaction, options: CursorOptions) {
    super(transaction, options);
    const { leadsTo } = options;
    const field = leadsTo === undefined ? -1 : this.index.fieldOf(leadsTo.column);
    this.lookAhead =
      leadsTo === undefined || field < 0 ? null : new LookAhead(this.index, field, leadsTo.index as TableIndex);
  }

  next(): Step {
    const { scan, view, fiber } = this;
    if (this.isScanning && scan !== null && view !== null) {
      if (fiber.tick()) return fiber.park(fiber.pause);
      if (scan.next(view, this.high, this.highInclusive)) return this.countRow();
      this.isScanning = false;
    }
    return this.search();
  }

  releaseRow(): void {}

  protected override restart(equality: boolean): void {
    super.restart(equality);
    this.scannedPage = NO_PAGE;
    this.isScanning = false;
  }

  private search(): Step {
    while (this.state !== FINISHED) {
      if (this.fiber.tick()) return this.fiber.park(this.fiber.pause);
      if (!this.advance() || this.isPastEnd()) break;
      // A unique key has one clustered record, but may have delete-marked entries beside the live one.
      if (this.unique && this.index.clustered) this.state = FINISHED;
      else this.records.save();
      if (this.index.clustered ? this.readRow() : this.readThroughEntry()) {
        if (this.unique) this.state = FINISHED;
        else this.beginScan();
        return this.countRow();
      }
    }
    this.state = FINISHED;
    return END;
  }

  private beginScan(): void {
    const { records, view, index } = this;
    if (view === null || this.backward || this.indexCondition !== null || !this.entryDecoder.hasAllColumns) return;
    if (!index.clustered && maxTransactionId(records.page) >= view.firstActiveId) return;
    this.scan ??= new PageScan(index, records, this.entryDecoder);
    this.scan.begin();
    this.isScanning = true;
    // A read that ends on its first page is too short to gain by it.
    const { page, record } = records;
    if (this.scannedPage !== NO_PAGE && this.scannedPage !== page.number) this.lookAhead?.prefetch(page, record);
    this.scannedPage = page.number;
  }

  /** Moves to the next user record. */
  private advance(): boolean {
    const { records } = this;
    if (this.state === UNOPENED) {
      this.takeView();
      this.open();
      this.state = PAST_RECORD;
      if (records.onUserRecord) return true;
    } else if (!records.restore() && this.backward && records.onUserRecord) return true;
    return this.backward ? records.previousUserRecord() : records.nextUserRecord();
  }

  private takeView(): void {
    const view = this.table.definition.temporary ? null : this.transaction.readView();
    if (view !== null && !view.sees(this.index.place.createdBy)) throw tableDefinitionChanged();
    this.view = view;
  }

  private readRow(): boolean {
    const { rows, view, table } = this;
    if (view === null || view.sees(recordWriter(table.clustered, rows))) {
      if (rows.deleteMarked) return false;
      this.decodeRow();
    } else {
      const version = table.versions.visible(rows, view);
      if (version === null) return false;
      this.rowDecoder.decode(version);
    }
    return this.indexCondition === null || !this.index.clustered || this.indexCondition();
  }

  private readThroughEntry(): boolean {
    const { records, view } = this;
    // If nobody whom the view might not see has touched the page, its entries are as good as the rows.
    const trusted = view === null || maxTransactionId(records.page) < view.firstActiveId;
    if (trusted && records.deleteMarked) return false;
    this.readEntry();
    const covered = trusted && this.entryDecoder.hasAllColumns;
    if (covered || this.indexCondition !== null) this.entryDecoder.decode(this.entry);
    if (this.indexCondition !== null && !this.indexCondition()) return false;
    if (covered) return true;
    if (!this.findRow()) return false;
    return trusted && view !== null ? this.readRow() : this.readMatchingVersion();
  }

  private readMatchingVersion(): boolean {
    const { versions } = this.table;
    return whilePinned(this.records.page, () => {
      const version = this.view === null ? versions.latest(this.rows) : versions.visible(this.rows, this.view);
      if (version === null || versions.deleted || !versions.matches(this.index, version, this.entry)) return false;
      this.rowDecoder.decode(version);
      return true;
    });
  }
}
