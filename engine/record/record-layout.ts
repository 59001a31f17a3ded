/**
 * The shape of one index's records. A record is named by its origin, the offset of its first field in a page's bytes.
 * Everything here works on those bytes, and allocates nothing.
 */
import { read32 } from '../page/bytes.ts';
import type { RowFormat } from '../schema.ts';
import { CompactFormat } from './compact-format.ts';
import { Field, type FieldLayout, fixedField, type RecordFormat } from './field.ts';
import { COMPACT_HEADER_SIZE, DELETE_MARK, NODE_POINTER_STATUS, REDUNDANT_HEADER_SIZE } from './record-header.ts';
import { RedundantFormat } from './redundant-format.ts';
import { Tuple } from './tuple.ts';

export type { ByteComparison, FieldLayout } from './field.ts';

export const CHILD_POINTER_SIZE = 4;
/** What COMPACT and REDUNDANT keep in the record of a value that moves to overflow pages. */
const INLINE_PREFIX_SIZE = 768;

export class RecordLayout {
  readonly fields: readonly Field[];
  /** The leading fields that order the tree, and tell its records apart. */
  readonly keyFieldCount: number;
  readonly rowFormat: RowFormat;
  readonly compact: boolean;
  readonly headerSize: number;
  readonly inlinePrefixSize: number;
  readonly format: RecordFormat;
  /** The layout of the tree's node pointers: the key, then a child's page number. */
  readonly pointers: RecordLayout;
  /** Of the record that `measure` last saw: its bytes before the origin, and all of its bytes. */
  extraSize = 0;
  size = 0;

  /** Where the leading fields start that have a fixed size and cannot be NULL, and where the last of them ends. */
  private readonly fixedStarts: number[] = [0];
  /** How many of those sort ascending by their bytes, so that one loop compares them all. */
  private readonly plainFieldCount: number;
  private readonly scratch = new Tuple();

  constructor(fields: readonly FieldLayout[], keyFieldCount: number, rowFormat: RowFormat, leaves?: RecordLayout) {
    let nullableCount = 0;
    this.fields = fields.map((field) => new Field(field, field.nullable ? nullableCount++ : 0));
    this.keyFieldCount = keyFieldCount;
    this.rowFormat = rowFormat;
    this.compact = rowFormat !== 'REDUNDANT';
    this.headerSize = this.compact ? COMPACT_HEADER_SIZE : REDUNDANT_HEADER_SIZE;
    this.inlinePrefixSize = rowFormat === 'COMPACT' || rowFormat === 'REDUNDANT' ? INLINE_PREFIX_SIZE : 0;
    const bitmapBits = (leaves ?? this).fields.filter((field) => field.nullMask !== 0).length;
    this.format = this.compact
      ? new CompactFormat(this.fields, bitmapBits, leaves === undefined ? 0 : NODE_POINTER_STATUS)
      : new RedundantFormat(this.fields);

    let plainFieldCount = 0;
    for (const [index, field] of this.fields.entries()) {
      if (field.fixedSize === 0 || field.nullMask !== 0) break;
      this.fixedStarts.push(this.fixedStarts[index] + field.fixedSize);
      if (plainFieldCount === index && field.comparison === null && !field.descending) plainFieldCount++;
    }
    this.plainFieldCount = plainFieldCount;

    const pointerFields = [...fields.slice(0, keyFieldCount), fixedField(CHILD_POINTER_SIZE)];
    this.pointers = leaves === undefined ? new RecordLayout(pointerFields, keyFieldCount, rowFormat, this) : this;
  }

  /** Points the tuple at the record's first `count` fields, with no copy. */
  read(bytes: Buffer, record: number, tuple: Tuple, count = this.fields.length): void {
    tuple.bytes = bytes;
    tuple.count = count;
    this.format.read(bytes, record, tuple, count);
  }

  fieldStart(bytes: Buffer, record: number, field: number): number {
    if (field < this.fixedStarts.length) return record + this.fixedStarts[field];
    this.format.read(bytes, record, this.scratch, field + 1);
    return this.scratch.start[field];
  }

  /** Sets `extraSize` and `size`, and returns the latter. */
  measure(bytes: Buffer, record: number): number {
    this.format.read(bytes, record, this.scratch, this.fields.length);
    return this.measureTuple(this.scratch);
  }

  /** The same for the record that would hold a tuple. */
  measureTuple(tuple: Tuple): number {
    this.extraSize = this.format.extraSize(tuple);
    this.size = this.extraSize + this.format.dataSize(tuple);
    return this.size;
  }

  isDeleteMarked(bytes: Buffer, record: number): boolean {
    return (bytes[record - this.headerSize] & DELETE_MARK) !== 0;
  }

  /** For the layout of node pointers. */
  child(bytes: Buffer, record: number): number {
    return read32(bytes, this.fieldStart(bytes, record, this.keyFieldCount));
  }

  /** Copies the record's key into the tuple's own bytes. */
  copyKey(bytes: Buffer, record: number, key: Tuple): void {
    if (this.keyFieldCount >= this.fixedStarts.length) {
      this.read(bytes, record, this.scratch, this.keyFieldCount);
      key.copyFrom(this.scratch);
      return;
    }
    key.clear();
    for (let field = 0; field < this.keyFieldCount; field++) {
      key.add(bytes, record + this.fixedStarts[field], record + this.fixedStarts[field + 1]);
    }
  }

  /**
   * The order of a key's first `count` fields against a record's: 0 if they are equal, otherwise negative when the key
   * comes first, with a magnitude of one more than the number of fields that were equal.
   */
  compare(key: Tuple, count: number, bytes: Buffer, record: number): number {
    const size = this.plainSize(key, count);
    if (size === 0) return this.format.compare(key, count, bytes, record);
    const keyStart = key.start[0];
    const keyBytes = key.bytes;
    for (let at = 0; at < size; at++) {
      const difference = keyBytes[keyStart + at] - bytes[record + at];
      if (difference === 0) continue;
      let rank = 1;
      while (this.fixedStarts[rank] <= at) rank++;
      return difference < 0 ? -rank : rank;
    }
    return 0;
  }

  /** The size of a key's first `count` fields if they compare as one run of bytes, and otherwise 0. */
  plainSize(key: Tuple, count: number): number {
    if (count === 0 || count > this.plainFieldCount) return 0;
    // A key is shorter than its fields' sizes if it holds a NULL.
    return key.end[count - 1] - key.start[0] === this.fixedStarts[count] ? this.fixedStarts[count] : 0;
  }

  compareTuples(left: Tuple, right: Tuple, count: number): number {
    for (let index = 0; index < count; index++) {
      const order = this.fields[index].order(
        left,
        index,
        right.bytes,
        right.start[index],
        right.end[index],
        right.isNull(index),
      );
      if (order !== 0) return order < 0 ? -index - 1 : index + 1;
    }
    return 0;
  }
}
