/** Indexes that exist only for EXPLAIN, and only in the session that created them. */

import type { Task } from '../../../core/fiber.ts';
import type { Table } from '../../../engine/handler.ts';
import type { IndexDefinition } from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';
import { SampledIndex, sampleForIndexes } from './sampled-index.ts';

/** A sample is taken again once the table's rows have grown or shrunk by this share. */
const STALE_SHARE = 0.1;

export interface HypotheticalIndex {
  /** Any DDL on the table replaces this object, which ends the index. */
  readonly table: Table;
  readonly definition: IndexDefinition;
  sampled: { readonly index: SampledIndex; readonly rows: number } | null;
}

export class HypotheticalIndexes {
  private readonly session: Session;
  private indexes: HypotheticalIndex[] = [];

  constructor(session: Session) {
    this.session = session;
  }

  list(): readonly HypotheticalIndex[] {
    this.indexes = this.indexes.filter(
      ({ table }) => this.session.findTable(table.definition.database, table.definition.name) === table,
    );
    return this.indexes;
  }

  add(table: Table, definition: IndexDefinition): void {
    this.indexes.push({ table, definition, sampled: null });
  }

  remove(index: HypotheticalIndex): void {
    this.indexes = this.indexes.filter((each) => each !== index);
  }

  /** Those of one table, with current samples. */
  *of(table: Table): Task<SampledIndex[]> {
    const found: SampledIndex[] = [];
    const { rows } = table.statistics;
    for (const each of this.list()) {
      if (each.table !== table) continue;
      if (each.sampled === null || Math.abs(each.sampled.rows - rows) > rows * STALE_SHARE) {
        const sample = yield* sampleForIndexes(
          table,
          each.definition.parts.map(({ column }) => column),
          this.session,
        );
        each.sampled = { index: new SampledIndex(table, each.definition, sample), rows };
      }
      found.push(each.sampled.index);
    }
    return found;
  }
}
