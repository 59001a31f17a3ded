/** One index of one version of a table: its tree, and the way between its records, rows and keys. */
import type { Value } from '../../core/value.ts';
import { readExternal } from '../btree/overflow.ts';
import { BTree } from '../btree/tree.ts';
import type { Index } from '../handler.ts';
import type { RecordLocks } from '../lock/record-locks.ts';
import { RecordLayout } from '../record/record-layout.ts';
import { Tuple } from '../record/tuple.ts';
import type { IndexDefinition, KeyPart } from '../schema.ts';
import type { Field, IndexShape } from './index-shape.ts';
import type { EngineTable } from './table.ts';

/** What the dictionary keeps of an index's tree. */
export interface IndexPlace {
  readonly id: number;
  readonly root: number;
  /** The transaction that built it. It lacks the versions that an older read view would need. */
  readonly createdBy: number;
}

export class TableIndex implements Index {
  readonly definition: IndexDefinition | null;
  readonly name: string;
  readonly clustered: boolean;
  readonly unique: boolean;
  readonly parts: readonly KeyPart[];
  readonly declaredPartCount: number;
  readonly fields: readonly Field[];
  readonly table: EngineTable;
  /** Among the table's indexes. */
  readonly position: number;
  readonly place: IndexPlace;
  readonly layout: RecordLayout;
  readonly tree: BTree;
  readonly locks: RecordLocks;
  /** For each field, the field of the clustered record that it is taken from. */
  readonly sources: readonly number[];
  /** For each field of the clustered key, the field here that holds it. */
  private readonly keyFields: readonly number[];

  constructor(table: EngineTable, shapes: readonly IndexShape[], position: number, place: IndexPlace) {
    const shape = shapes[position];
    const { context, state, definition } = table;
    this.definition = shape.definition;
    this.name = shape.name;
    this.clustered = shape.clustered;
    this.unique = shape.unique;
    this.parts = shape.parts;
    this.declaredPartCount = shape.declaredPartCount;
    this.fields = shape.fields;
    this.table = table;
    this.position = position;
    this.place = place;
    const layouts = shape.fields.map((field) => field.layout);
    this.layout = new RecordLayout(layouts, shape.parts.length, definition.rowFormat);
    this.tree = new BTree(context.storage, state.space, place.root, place.id, this.layout, shape.clustered);
    this.locks = context.recordLocks.of(state.space.id);
    const [clustered] = shapes;
    this.sources = shape.fields.map((field) => fieldHolding(clustered.fields, field));
    this.keyFields = clustered.parts.map((part) => fieldHolding(shape.fields, part));
  }

  /** The field that holds all of a column, or -1. */
  fieldOf(column: number): number {
    return this.fields.findIndex((field) => field.column === column && field.prefixLength === 0);
  }

  newTuple(): Tuple {
    return new Tuple(this.fields.length);
  }

  encodeKey(values: readonly Value[], key: Tuple): void {
    key.clear();
    for (let at = 0; at < values.length; at++) this.fields[at].encode(values[at], key);
  }

  /** This secondary index's record for a version of a clustered record. */
  buildEntry(row: Tuple, entry: Tuple): void {
    const { fields, sources } = this;
    entry.clear();
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at];
      const source = sources[at];
      if (row.isNull(source)) entry.addNull();
      else if (row.isExternal(source)) {
        const bytes = readExternal(this.table.clustered.tree, row, source, field.keyBytes);
        entry.add(bytes, 0, field.cut(bytes, 0, bytes.length));
      } else entry.add(row.bytes, row.start[source], field.cut(row.bytes, row.start[source], row.end[source]));
    }
  }

  buildClusteredKey(entry: Tuple, key: Tuple): void {
    const { fields } = this.table.clustered;
    key.clear();
    for (let at = 0; at < this.keyFields.length; at++) {
      const start = entry.start[this.keyFields[at]];
      key.add(entry.bytes, start, fields[at].cut(entry.bytes, start, entry.end[this.keyFields[at]]));
    }
  }

  /** Whether a key or an entry could collide with another: it fills a unique key, with no NULL. */
  identifiesRow(key: Tuple): boolean {
    if (!this.unique || key.count < this.declaredPartCount) return false;
    for (let at = 0; at < this.declaredPartCount; at++) if (key.isNull(at)) return false;
    return true;
  }
}

function fieldHolding(fields: readonly Field[], wanted: Pick<KeyPart, 'column' | 'prefixLength'>): number {
  const find = (prefixLength: number): number =>
    fields.findIndex((field) => field.column === wanted.column && field.prefixLength === prefixLength);
  const exact = find(wanted.prefixLength);
  return exact >= 0 ? exact : find(0);
}

/** Whether two tuples have the same bytes in a field, which is more than comparing equal. */
export function sameBytes(left: Tuple, right: Tuple, field: number): boolean {
  if (left.isNull(field) || right.isNull(field)) return left.isNull(field) === right.isNull(field);
  const length = left.end[field] - left.start[field];
  if (length !== right.end[field] - right.start[field] || left.isExternal(field) !== right.isExternal(field)) {
    return false;
  }
  const leftStart = left.start[field];
  const rightStart = right.start[field];
  for (let at = 0; at < length; at++) if (left.bytes[leftStart + at] !== right.bytes[rightStart + at]) return false;
  return true;
}

export function sameTuple(left: Tuple, right: Tuple): boolean {
  for (let field = 0; field < left.count; field++) if (!sameBytes(left, right, field)) return false;
  return true;
}
