/** How statements hand their results to whoever asked: a connection, or the server itself. */
import type { Wait } from '../../core/fiber.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Integer, Row } from '../../core/value.ts';
import type { TableDefinition } from '../../engine/schema.ts';

export interface ResultColumn {
  readonly name: string;
  readonly type: SqlType;
  readonly nullable: boolean;
  /** These four are empty for a computed column. */
  readonly database: string;
  readonly tableAlias: string;
  readonly originalTable: string;
  readonly originalName: string;
  /** The stored column, from which its key, default and AUTO_INCREMENT flags follow. */
  readonly stored: { readonly table: TableDefinition; readonly column: number } | null;
}

/** What an OK packet says. */
export interface Outcome {
  readonly affectedRows: number;
  readonly insertId: Integer;
  readonly info: string;
}

export const NOTHING_CHANGED: Outcome = { affectedRows: 0, insertId: 0, info: '' };

/**
 * A statement either returns an Outcome, or sends `columns` and rows and returns null. Its caller ends the result,
 * since only it knows whether the commit succeeded and whether more results follow.
 */
export interface ResultSink {
  /** Whether a string may come as an `EncodedText`. */
  readonly takesEncodedText?: boolean;
  /** A cached plan passes the same array each time. */
  columns(columns: readonly ResultColumn[], purpose?: 'out-parameters'): void;
  /** Takes the values from `row[firstSlot]` on. Returns what to wait for when the reader has fallen behind. */
  row(row: Row, firstSlot: number): Wait | null;
  /** Ends a result set that is not the statement's last result, as in CALL. */
  endIntermediate(): void;
}

export function computedColumn(name: string, type: SqlType, nullable: boolean): ResultColumn {
  return { name, type, nullable, database: '', tableAlias: '', originalTable: '', originalName: '', stored: null };
}

export const DISCARD_ROWS: ResultSink = { columns(): void {}, row: (): null => null, endIntermediate(): void {} };
