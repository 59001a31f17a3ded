import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { Cursor } from '../../../engine/handler.ts';
import type { IndexRange, RangeList, TableRead } from '../../optimizer/join-plan.ts';
import type { SessionStatus } from '../../system/status.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { openCursor } from './cursor.ts';

/** Reads an index's ranges one after another, in either direction. A whole index is one range with no bounds. */
export class RangeIterator implements RowIterator {
  private readonly cursor: Cursor;
  private readonly builder: Builder;
  private readonly status: SessionStatus;
  private readonly list: RangeList;
  private readonly backward: boolean;
  /** The parts of a key that matches at most one row, or 0. */
  private readonly uniqueParts: number;
  private rangesBegun = 0;
  private state: 'between' | 'first' | 'further' = 'between';
  private isUnique = false;

  constructor(read: TableRead, list: RangeList, builder: Builder) {
    this.cursor = openCursor(read, builder);
    this.builder = builder;
    this.status = builder.session.status;
    this.list = list;
    this.backward = read.backward;
    this.uniqueParts = read.index.unique ? read.index.declaredPartCount : 0;
  }

  open(): void {
    this.rangesBegun = 0;
    this.state = 'between';
  }

  next(): Step {
    for (;;) {
      if (this.state === 'between') {
        const { ranges } = this.list;
        if (this.rangesBegun === ranges.length) return END;
        const { fiber } = this.builder;
        if (this.rangesBegun > 0 && fiber.tick()) return fiber.park(fiber.pause);
        this.rangesBegun++;
        this.seek(ranges[this.backward ? ranges.length - this.rangesBegun : this.rangesBegun - 1]);
      }
      const step = this.cursor.next();
      if (step === WAIT) return WAIT;
      if (this.state === 'further') {
        if (this.backward) this.status.Handler_read_prev++;
        else this.status.Handler_read_next++;
      }
      this.state = step === END || this.isUnique ? 'between' : 'further';
      if (step === ROW) return ROW;
    }
  }

  rejectRow(): void {
    this.cursor.releaseRow();
  }

  private seek(range: IndexRange): void {
    const { status, backward } = this;
    const { low, point } = range;
    if (point) this.cursor.seekKey(low);
    else this.cursor.seekRange(range);
    this.isUnique = point && low.length === this.uniqueParts && !low.includes(null);
    this.state = 'first';
    status.Handler_read_key++;
    if ((backward ? range.high : low).length > 0) return;
    if (backward) status.Handler_read_last++;
    else status.Handler_read_first++;
  }
}
