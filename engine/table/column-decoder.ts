/** Turns the asked columns of one index's records into values in a row. */

import type { TextWindow } from '../../core/bytes/text.ts';
import { EncodedText, isAsciiRange } from '../../core/text/encoded-text.ts';
import type { ColumnCodec } from '../../core/types/column-codec.ts';
import type { Row, Value } from '../../core/value.ts';
import { readExternal } from '../btree/overflow.ts';
import type { CursorOptions } from '../handler.ts';
import { EXTERNAL_FIELD, INLINE_FIELD, type Tuple } from '../record/tuple.ts';
import type { TableIndex } from './table-index.ts';

interface Target {
  readonly field: number;
  readonly slot: number;
  readonly decode: ColumnCodec['decode'];
  /** Null unless it is a string. */
  readonly textEnd: NonNullable<ColumnCodec['textEnd']> | null;
  /** Pointed at each row's value in turn, if the string may stay encoded. */
  readonly encoded: EncodedText | null;
}

export class ColumnDecoder {
  /** How many of a record's fields must be located. */
  readonly fieldCount: number;
  readonly hasAllColumns: boolean;
  private readonly row: Row;
  private readonly targets: readonly Target[];
  private readonly index: TableIndex;

  /** Columns that the index does not hold whole are left out. */
  constructor(
    index: TableIndex,
    {
      columns,
      row,
      firstSlot,
      leavesTextEncoded,
    }: Pick<CursorOptions, 'columns' | 'row' | 'firstSlot' | 'leavesTextEncoded'>,
  ) {
    const { bytes, view } = index.tree.storage.scratch;
    this.index = index;
    this.row = row;
    this.targets = columns.flatMap((column) => {
      const field = index.fieldOf(column);
      if (field < 0) return [];
      const { codec, charset } = index.fields[field];
      const encoded = leavesTextEncoded && charset !== null ? new EncodedText(charset, bytes, view, 0, 0) : null;
      return [{ field, slot: firstSlot + column, decode: codec.decode, textEnd: codec.textEnd ?? null, encoded }];
    });
    this.hasAllColumns = this.targets.length === columns.length;
    this.fieldCount = this.targets.reduce((count, { field }) => Math.max(count, field + 1), 0);
  }

  /** For any record, such as an older version. */
  decode(record: Tuple): void {
    const { row, targets } = this;
    const { bytes, start, end } = record;
    for (const { field, slot, decode } of targets) {
      if (record.isNull(field)) row[slot] = null;
      else if (record.isExternal(field)) row[slot] = this.decodeExternal(record, field);
      else row[slot] = decode(bytes, start[field], end[field]);
    }
  }

  /** The quick way, for a record whose bytes stay as they are for now. False if one of its values lies elsewhere. */
  decodeInPlace({ kind, start, end }: Tuple, bytes: Buffer, view: DataView, window: TextWindow | null): boolean {
    const { row, targets } = this;
    for (let at = 0; at < targets.length; at++) {
      const { field, slot, decode, textEnd, encoded } = targets[at];
      const from = start[field];
      if (kind[field] !== INLINE_FIELD) {
        if (kind[field] === EXTERNAL_FIELD) return false;
        row[slot] = null;
      } else if (textEnd !== null && encoded !== null) {
        if (encoded.bytes !== bytes) {
          encoded.bytes = bytes;
          encoded.view = view;
        }
        encoded.start = from;
        encoded.end = textEnd(bytes, from, end[field]);
        row[slot] = encoded.asValue;
      } else if (textEnd !== null && window !== null && isAsciiRange(view, from, end[field])) {
        row[slot] = window.read(bytes, from, textEnd(bytes, from, end[field]));
      } else row[slot] = decode(bytes, from, end[field]);
    }
    return true;
  }

  private decodeExternal(record: Tuple, field: number): Value {
    const bytes = readExternal(this.index.tree, record, field);
    return this.index.fields[field].codec.decode(bytes, 0, bytes.length);
  }
}
