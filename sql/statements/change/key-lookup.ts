import { END, type Task, WAIT } from '../../../core/fiber.ts';
import type { Row, Value } from '../../../core/value.ts';
import type { Cursor, Index, ReadLock, Table } from '../../../engine/handler.ts';
import type { Session } from '../../session/session.ts';

export const allColumns = (table: Table): number[] =>
  Array.from({ length: table.definition.columns.length + Number(table.hasRowId) }, (_, column) => column);

/** A row as the engine takes it: every column, then the hidden row id. */
export const blankRow = (table: Table): Row => new Array(table.definition.columns.length + 1).fill(null);

/** The columns that identify a record of a unique index. */
export const keyColumns = (index: Index): number[] =>
  index.parts.slice(0, index.clustered ? undefined : index.declaredPartCount).map((part) => part.column);

/** A locking read by key, outside any plan. */
export class KeyLookup {
  readonly row: Row;
  private readonly session: Session;
  private readonly cursor: Cursor;

  constructor(
    table: Table,
    index: Index,
    columns: readonly number[],
    mode: ReadLock['mode'],
    checksConstraint: boolean,
    session: Session,
  ) {
    this.row = blankRow(table);
    this.session = session;
    this.cursor = table.openCursor(session.transaction, {
      index,
      row: this.row,
      firstSlot: 0,
      columns,
      lock: { mode, whenLocked: 'wait' },
      backward: false,
      checksConstraint,
    });
  }

  first(key: readonly Value[]): Task<boolean> {
    this.cursor.seekKey(key);
    return this.next();
  }

  *next(): Task<boolean> {
    for (;;) {
      const step = this.cursor.next();
      if (step !== WAIT) return step !== END;
      yield this.session.fiber.takeParked();
    }
  }
}
