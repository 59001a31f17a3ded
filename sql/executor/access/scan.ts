import { type Step, WAIT } from '../../../core/fiber.ts';
import type { Cursor } from '../../../engine/handler.ts';
import { EVERY_KEY } from '../../../engine/handler.ts';
import type { TableRead } from '../../optimizer/join-plan.ts';
import type { SessionStatus } from '../../system/status.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { openCursor } from './cursor.ts';

/** Reads a table from end to end. */
export class TableScanIterator implements RowIterator {
  private readonly cursor: Cursor;
  private readonly status: SessionStatus;

  constructor(read: TableRead, builder: Builder) {
    this.cursor = openCursor(read, builder);
    this.status = builder.session.status;
  }

  open(): void {
    this.status.Handler_read_first++;
    this.status.Handler_read_key++;
    this.cursor.seekRange(EVERY_KEY);
  }

  next(): Step {
    const step = this.cursor.next();
    if (step !== WAIT) this.status.Handler_read_rnd_next++;
    return step;
  }

  rejectRow(): void {
    this.cursor.releaseRow();
  }
}
