/** A storage layer with a tree of text keys and values, for tests below the handler. */
import { Fiber } from '../../core/fiber.ts';
import { deleteRecord, insertRecord, updateRecord } from '../../engine/btree/change.ts';
import { TreeCursor } from '../../engine/btree/cursor.ts';
import { freeExternal, readExternal } from '../../engine/btree/overflow.ts';
import { BTree } from '../../engine/btree/tree.ts';
import { verifyTree } from '../../engine/btree/verify.ts';
import { type Disk, MemoryDisk } from '../../engine/disk.ts';
import { type FieldLayout, RecordLayout } from '../../engine/record/record-layout.ts';
import { Tuple } from '../../engine/record/tuple.ts';
import type { RowFormat } from '../../engine/schema.ts';
import { DEFAULT_STORAGE_SETTINGS, Storage, type StorageSettings } from '../../engine/storage/storage.ts';
import { SimulatedClock } from '../support/simulation.ts';

export const MEGABYTE = 1 << 20;

export interface Fixture {
  readonly storage: Storage;
  readonly disk: Disk;
  readonly clock: SimulatedClock;
  readonly settings: { -readonly [Name in keyof StorageSettings]: StorageSettings[Name] };
  readonly messages: string[];
}

export function openStorage(
  overrides: Partial<StorageSettings> = {},
  clock = new SimulatedClock(),
  disk: Disk = new MemoryDisk(clock),
): Fixture {
  const settings = { ...DEFAULT_STORAGE_SETTINGS, ...overrides };
  const messages: string[] = [];
  const storage = Storage.open({ disk, clock, settings, log: (_, message) => messages.push(message), onStop() {} });
  return { storage, disk, clock, settings, messages };
}

export const textField = (nullable: boolean): FieldLayout => ({
  fixedSize: 0,
  maxSize: 3072,
  blob: false,
  nullable,
  descending: false,
  compare: null,
});

export function tupleOf(...values: (string | null)[]): Tuple {
  const tuple = new Tuple();
  for (const value of values) {
    if (value === null) tuple.addNull();
    else tuple.add(Buffer.from(value, 'latin1'), 0, value.length);
  }
  return tuple;
}

/** A key that sorts as its number does. Padding makes a tree tall with few records. */
export const keyOf = (number: number, length = 8): string => String(number).padStart(8, '0').padEnd(length, '.');

export function problemsOf(tree: BTree): string[] {
  const task = verifyTree(tree, new Fiber(new SimulatedClock()));
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

const FIRST_ROOT = 3;

export class TextTree {
  readonly tree: BTree;
  readonly cursor: TreeCursor;

  /** Opens the tree in tablespace `id`, or makes it. */
  constructor({ storage, disk }: Fixture, id = 1, rowFormat: RowFormat = 'DYNAMIC') {
    const path = `db/t${id}.ibd`;
    const layout = new RecordLayout([textField(false), textField(true)], 1, rowFormat);
    if (!disk.exists(path)) BTree.create(storage, storage.createTablespace(id, path, rowFormat, 2), id, layout.compact);
    this.tree = new BTree(storage, storage.openTablespace(id, path), FIRST_ROOT, id, layout, true);
    this.cursor = new TreeCursor(this.tree);
  }

  put(key: string, value: string | null): void {
    const tuple = tupleOf(key, value);
    if (this.cursor.seekRecord(tuple)) updateRecord(this.cursor, tuple, 1);
    else insertRecord(this.cursor, tuple, 1);
  }

  /** Puts the keys from 0 up to `count`. */
  fill(count: number, valueLength: number): this {
    for (let number = 0; number < count; number++) this.put(keyOf(number), 'v'.repeat(valueLength));
    return this;
  }

  delete(key: string, freesOverflow = false): void {
    if (!this.cursor.seekRecord(tupleOf(key))) return;
    const fields = this.fields();
    if (freesOverflow && fields.isExternal(1)) freeExternal(this.tree, this.cursor.page, fields.end[1]);
    deleteRecord(this.cursor);
  }

  get(key: string): string | null | undefined {
    return this.cursor.seekRecord(tupleOf(key)) ? this.current()[1] : undefined;
  }

  current(): [string, string | null] {
    const fields = this.fields();
    const text = (field: number): string => fields.bytes.toString('latin1', fields.start[field], fields.end[field]);
    if (fields.isExternal(1)) return [text(0), readExternal(this.tree, fields, 1).toString('latin1')];
    return [text(0), fields.isNull(1) ? null : text(1)];
  }

  entries(): [string, string | null][] {
    const entries: [string, string | null][] = [];
    for (this.cursor.seekFirst(); this.cursor.nextUserRecord(); ) entries.push(this.current());
    return entries;
  }

  private fields(): Tuple {
    const fields = new Tuple();
    this.tree.layout.read(this.cursor.page.bytes, this.cursor.record, fields);
    return fields;
  }
}

export const sortedEntries = <T>(model: Map<string, T>): [string, T][] =>
  [...model].sort(([left], [right]) => (left < right ? -1 : 1));
