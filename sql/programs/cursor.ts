import { cursorAlreadyOpen, cursorNotOpen, wrongFetchCount } from '../../core/errors/programs.ts';
import { noData } from '../../core/errors/queries.ts';
import type { Task } from '../../core/fiber.ts';
import type { Row } from '../../core/value.ts';
import { RowStore } from '../executor/spill/row-store.ts';
import type { ResultColumn, ResultSink } from '../session/result.ts';
import type { Session } from '../session/session.ts';
import type { Variable } from './variable.ts';

/** OPEN runs the whole query, so a cursor holds no locks of its own and sees no later change. */
export class Cursor implements ResultSink {
  private readonly runQuery: (sink: ResultSink) => Task<unknown>;
  private readonly rows: RowStore;
  private resultColumns: readonly ResultColumn[] = [];
  /** Null while it is closed. */
  private position: number | null = null;

  constructor(runQuery: (sink: ResultSink) => Task<unknown>, session: Session) {
    this.runQuery = runQuery;
    this.rows = new RowStore(session);
  }

  *open(): Task<void> {
    if (this.position !== null) throw cursorAlreadyOpen();
    this.rows.clear();
    yield* this.runQuery(this);
    this.position = 0;
  }

  fetch(targets: readonly Variable[]): void {
    if (this.position === null) throw cursorNotOpen();
    if (targets.length !== this.resultColumns.length) throw wrongFetchCount();
    if (this.position === this.rows.count) throw noData();
    const values = this.rows.at(this.position++);
    for (const [at, target] of targets.entries())
      target.store({ type: this.resultColumns[at].type, value: values[at] });
  }

  close(): void {
    if (this.position === null) throw cursorNotOpen();
    this.release();
  }

  release(): void {
    this.position = null;
    this.rows.clear();
  }

  columns(columns: readonly ResultColumn[]): void {
    this.resultColumns = columns;
  }

  row(row: Row, firstSlot: number): null {
    this.rows.append(row.slice(firstSlot, firstSlot + this.resultColumns.length));
    return null;
  }

  endIntermediate(): void {}
}
