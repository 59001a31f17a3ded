/** Stands in for an index that does not exist: a sorted sample of its keys, from which the estimates are scaled up. */
import type { Task } from '../../../core/fiber.ts';
import { leftCharacters } from '../../../core/text/characters.ts';
import type { Value } from '../../../core/value.ts';
import type { Index, KeyRange, Table } from '../../../engine/handler.ts';
import type { IndexDefinition } from '../../../engine/schema.ts';
import { rowOrder } from '../../executor/keys.ts';
import type { Session } from '../../session/session.ts';
import type { TableFacts } from '../plan.ts';
import { estimateDistinct, type Sample, sampleTable } from './sample.ts';

type Key = readonly Value[];

export class SampledIndex {
  readonly index: Index;
  private readonly sample: Sample;
  private readonly keys: readonly Key[];
  /** The order of keys by their first 1, 2, ... parts. */
  private readonly orders: readonly ((left: Key, right: Key) => number)[];
  private readonly rowsPerKey: number[] = [];

  constructor(table: Table, definition: IndexDefinition, sample: Sample) {
    const declared = definition.parts;
    const suffix = keyParts(table).filter(
      ({ column }) => !declared.some((part) => part.column === column && part.prefixLength === 0),
    );
    const parts = [...declared, ...suffix];
    const { name, kind } = definition;
    this.index = {
      definition,
      name,
      clustered: false,
      unique: kind === 'unique',
      parts,
      declaredPartCount: declared.length,
    };
    this.sample = sample;
    const typed = parts.map(({ column, descending }) => ({ type: table.definition.columns[column].type, descending }));
    this.orders = typed.map((_, at) => rowOrder(typed.slice(0, at + 1)));
    this.keys = sample.rows
      .map((row) =>
        parts.map(({ column, prefixLength }) => {
          const value = row[column];
          return prefixLength > 0 && typeof value === 'string' ? leftCharacters(value, prefixLength) : value;
        }),
      )
      .sort(this.orders[parts.length - 1]);
  }

  recordsInRange({ low, lowInclusive, high, highInclusive }: KeyRange): number {
    const from = low.length === 0 ? 0 : this.positionOf(low, !lowInclusive);
    const to = high.length === 0 ? this.keys.length : this.positionOf(high, highInclusive);
    return Math.round((Math.max(0, to - from) * this.sample.tableRows) / Math.max(1, this.keys.length));
  }

  recPerKey(partCount: number): number {
    this.rowsPerKey[partCount] ??= Math.max(1, this.sample.tableRows) / this.distinctKeys(partCount);
    return this.rowsPerKey[partCount];
  }

  private distinctKeys(partCount: number): number {
    const { keys } = this;
    const differs = (at: number): boolean =>
      at <= 0 || at >= keys.length || this.orders[partCount - 1](keys[at - 1], keys[at]) !== 0;
    let distinct = 0;
    let singles = 0;
    for (let at = 0; at < keys.length; at++) {
      if (!differs(at)) continue;
      distinct++;
      if (differs(at + 1)) singles++;
    }
    return estimateDistinct(keys.length, keys.length / this.sample.tableRows, distinct, singles);
  }

  /** The keys before those that begin with `bound`, or with `after`, those too. */
  private positionOf(bound: Key, after: boolean): number {
    let low = 0;
    for (let high = this.keys.length; low < high; ) {
      const middle = (low + high) >> 1;
      const order = this.orders[bound.length - 1](this.keys[middle], bound);
      if (order < 0 || (order === 0 && after)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const keyParts = (table: Table): Index['parts'] => (table.hasRowId ? [] : table.indexes[0].parts);

/** A sample with what indexes on these columns would hold. */
export function sampleForIndexes(table: Table, columns: readonly number[], session: Session): Task<Sample> {
  const all = new Set([...columns, ...keyParts(table).map(({ column }) => column)]);
  return sampleTable(
    table,
    [...all].sort((left, right) => left - right),
    session,
  );
}

/** The table as it would be with the indexes. */
export function supposing(table: Table, sampled: readonly SampledIndex[]): TableFacts {
  const find = (index: Index): SampledIndex | undefined => sampled.find((each) => each.index === index);
  return {
    indexes: [...table.indexes, ...sampled.map(({ index }) => index)],
    recordsInRange: (index, range) => find(index)?.recordsInRange(range) ?? table.recordsInRange(index, range),
    recPerKey: (index, partCount) => find(index)?.recPerKey(partCount) ?? table.recPerKey(index, partCount),
  };
}
