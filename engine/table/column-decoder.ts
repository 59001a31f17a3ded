/** Turns the asked columns of one index's records into values in a row. */
import type { ColumnCodec } from '../../core/types/column-codec.ts';
import type { Row, Value } from '../../core/value.ts';
import { readExternal } from '../btree/overflow.ts';
import type { Tuple } from '../record/tuple.ts';
import type { TableIndex } from './table-index.ts';

interface Target {
  readonly field: number;
  readonly slot: number;
  readonly decode: ColumnCodec['decode'];
  readonly textEnd: ColumnCodec['textEnd'];
}

export class ColumnDecoder {
  /** How many of a record's fields must be located. */
  readonly fieldCount: number;
  readonly hasAllColumns: boolean;
  readonly row: Row;
  readonly targets: readonly Target[];
  private readonly index: TableIndex;

  /** Columns that the index does not hold whole are left out. */
  constructor(index: TableIndex, columns: readonly number[], row: Row, firstSlot: number) {
    this.index = index;
    this.row = row;
    this.targets = columns.flatMap((column) => {
      const field = index.fieldOf(column);
      if (field < 0) return [];
      const { decode, textEnd } = index.fields[field].codec;
      return [{ field, slot: firstSlot + column, decode, textEnd }];
    });
    this.hasAllColumns = this.targets.length === columns.length;
    this.fieldCount = this.targets.reduce((count, { field }) => Math.max(count, field + 1), 0);
  }

  decode(record: Tuple): void {
    const { row, targets } = this;
    const { bytes, start, end } = record;
    for (let at = 0; at < targets.length; at++) {
      const { field, slot, decode } = targets[at];
      if (record.isNull(field)) row[slot] = null;
      else if (record.isExternal(field)) row[slot] = this.decodeExternal(record, field);
      else row[slot] = decode(bytes, start[field], end[field]);
    }
  }

  private decodeExternal(record: Tuple, field: number): Value {
    const bytes = readExternal(this.index.tree, record, field);
    return this.index.fields[field].codec.decode(bytes, 0, bytes.length);
  }
}
