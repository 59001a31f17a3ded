/**
 * What the engine should hold. Every transaction leaves its number in a journal, so the engine itself says which ones
 * committed, and the model says what must follow from that.
 */
import type { Row } from '../../../core/value.ts';
import type { TableDefinition } from '../../../engine/schema.ts';

/** A table keeps its lineage, which is its comment, through RENAME and ALTER, and gets a new one from TRUNCATE. */
export const lineageOf = (definition: TableDefinition): string => definition.comment;

export const describeTable = ({ comment, rowFormat, indexes }: TableDefinition): string =>
  `${comment} ${rowFormat} ${indexes.map((index) => index.name)}`;

export interface Attempt {
  readonly number: number;
  readonly rows: { readonly lineage: string; readonly id: number; readonly row: Row | null }[];
  readonly tables: { readonly name: string; readonly description: string | null }[];
  /** What its client was told, if anything. */
  outcome: 'unknown' | 'committed' | 'prepared' | 'rolled back';
  /** An XA transaction that is rolled back after PREPARE stays in the binlog. */
  mayBeLoggedInVain: boolean;
}

export class Model {
  /** In the order in which they began to commit, which their locks make a serial order. */
  readonly attempts: Attempt[] = [];
  private count = 0;

  begin(): Attempt {
    return { number: ++this.count, rows: [], tables: [], outcome: 'unknown', mayBeLoggedInVain: false };
  }

  rows(lineage: string, committed: ReadonlySet<number>): Row[] {
    const rows = new Map<number, Row>();
    for (const attempt of this.attempts) {
      if (!committed.has(attempt.number)) continue;
      for (const change of attempt.rows) {
        if (change.lineage !== lineage) continue;
        if (change.row === null) rows.delete(change.id);
        else rows.set(change.id, change.row);
      }
    }
    return [...rows].sort(([left], [right]) => left - right).map(([, row]) => row);
  }

  tables(committed: ReadonlySet<number>): Map<string, string> {
    const tables = new Map<string, string>();
    for (const attempt of this.attempts) {
      if (!committed.has(attempt.number)) continue;
      for (const { name, description } of attempt.tables) {
        if (description === null) tables.delete(name);
        else tables.set(name, description);
      }
    }
    return tables;
  }
}
