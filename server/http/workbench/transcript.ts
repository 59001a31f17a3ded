/** Collects a script's results for the page, within fixed limits. Rows beyond them are counted and dropped. */
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { isNumeric } from '../../../core/types/types.ts';
import type { Row, Value } from '../../../core/value.ts';
import type { Outcome, ResultColumn, ResultSink } from '../../../sql/session/result.ts';
import type { Session } from '../../../sql/session/session.ts';
import type { Cell, Failure, StatementResult } from './api.ts';
import { cellWriter } from './cells.ts';

const MOST_RESULTS = 100;
const MOST_CHARACTERS = 8_000_000;
const LONGEST_CELL = 2_000_000;
const LONGEST_SQL = 500;

export const failureOf = ({ errno, message }: MysqlError): Failure => ({ errno, message });

export class Transcript implements ResultSink {
  readonly results: StatementResult[] = [];
  omittedResults = 0;
  private readonly session: Session;
  private readonly mostRows: number;
  private sql = '';
  private startedAt: number;
  private heading: readonly ResultColumn[] = [];
  private writers: ((value: Value) => Cell)[] = [];
  private rows: Cell[][] = [];
  private rowCount = 0;
  private characters = 0;

  constructor(session: Session, mostRows: number) {
    this.session = session;
    this.mostRows = mostRows;
    this.startedAt = session.instance.clock.monotonic();
  }

  columns(columns: readonly ResultColumn[]): void {
    this.heading = columns;
    this.writers = columns.map(({ type }) => cellWriter(type, this.session, LONGEST_CELL));
    this.sql = this.session.describeStatement() ?? '';
  }

  row(row: Row, firstSlot: number): null {
    if (this.rowCount++ >= this.mostRows || this.characters > MOST_CHARACTERS) return null;
    const cells = this.writers.map((write, at) => write(row[firstSlot + at]));
    this.characters += sizeOf(cells);
    this.rows.push(cells);
    return null;
  }

  endIntermediate(): void {
    this.end(this.sql, null, null);
  }

  end(sql: string, outcome: Outcome | null, error: MysqlError | null): void {
    const { diagnostics, instance } = this.session;
    const now = instance.clock.monotonic();
    const columns = error === null ? this.heading : [];
    this.results.push({
      sql: sql.trim().slice(0, LONGEST_SQL),
      milliseconds: now - this.startedAt,
      columns: columns.map(({ name, type }) => ({ name, type: type.name, numeric: isNumeric(type) })),
      rows: error === null ? this.rows : [],
      rowCount: outcome?.affectedRows ?? this.rowCount,
      info: outcome?.info ?? '',
      warnings: diagnostics.conditions.flatMap((each) => (each.level === 'Error' ? [] : failureOf(each.error))),
      error: error && failureOf(error),
    });
    [this.startedAt, this.heading, this.rows, this.rowCount] = [now, [], [], 0];
    if (this.results.length <= MOST_RESULTS) return;
    for (const cells of this.results.shift()?.rows ?? []) this.characters -= sizeOf(cells);
    this.omittedResults++;
  }
}

const sizeOf = (cells: readonly Cell[]): number => cells.reduce((size, cell) => size + (cell?.length ?? 0) + 1, 0);
