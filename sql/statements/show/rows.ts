import type { Task } from '../../../core/fiber.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Row } from '../../../core/value.ts';
import type { ResultSink } from '../../session/result.ts';
import { computedColumn } from '../../session/result.ts';

/** Sends a result that a statement has made up in full. */
export function* sendRows(
  sink: ResultSink,
  columns: Readonly<Record<string, SqlType>>,
  rows: Iterable<Row>,
): Task<null> {
  sink.columns(Object.entries(columns).map(([name, type]) => computedColumn(name, type, true)));
  for (const row of rows) {
    const wait = sink.row(row, 0);
    if (wait !== null) yield wait;
  }
  return null;
}
