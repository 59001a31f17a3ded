/**
 * Short notes that take part in no transaction, in a B+tree of the system tablespace. Each is logged in redo at once, so
 * a rollback leaves it in place.
 */
import { deleteRecord, insertRecord, updateRecord } from '../btree/change.ts';
import { AT_OR_AFTER, TreeCursor } from '../btree/cursor.ts';
import { BTree } from '../btree/tree.ts';
import { fixedField } from '../record/field.ts';
import { RecordLayout } from '../record/record-layout.ts';
import { Tuple } from '../record/tuple.ts';
import { NOTEBOOK_ID } from '../runtime/system-header.ts';
import type { Storage } from '../storage/storage.ts';

/** The kinds of note. Each is about the table or the index with a given id. */
export const Note = {
  autoIncrement: 1,
  tableStatistics: 2,
  indexStatistics: 3,
  unsettledFile: 4,
  unsettledTree: 5,
  damaged: 6,
  /** Under id 0: the base name of the binlog that decides prepared transactions, or nothing. */
  coordinator: 7,
} as const;

const KIND_SIZE = 1;
const ID_SIZE = 4;
const ID_FIELD = 1;
const TEXT_FIELD = 2;
const LAYOUT = [fixedField(KIND_SIZE), fixedField(ID_SIZE), { ...fixedField(0), maxSize: 4096 }];

export class Notebook {
  private readonly cursor: TreeCursor;
  private readonly layout = new RecordLayout(LAYOUT, TEXT_FIELD, 'DYNAMIC');
  private readonly note = new Tuple(LAYOUT.length);

  constructor(storage: Storage, root: number) {
    this.cursor = new TreeCursor(new BTree(storage, storage.system, root, NOTEBOOK_ID, this.layout, true));
  }

  get(kind: number, id: number): string | null {
    return this.find(kind, id) ? this.readText() : null;
  }

  put(kind: number, id: number, text: string): void {
    const { cursor, note } = this;
    const exists = this.find(kind, id);
    const start = note.reserve(Buffer.byteLength(text));
    note.finish(start + note.bytes.write(text, start));
    if (exists) updateRecord(cursor, note, 0);
    else insertRecord(cursor, note, 0);
  }

  remove(kind: number, id: number): void {
    if (this.find(kind, id)) deleteRecord(this.cursor);
  }

  /** By id. */
  all(kind: number): Map<number, string> {
    const { cursor, note } = this;
    const notes = new Map<number, string>();
    note.clear();
    note.addUnsigned(kind, KIND_SIZE);
    cursor.seek(note, AT_OR_AFTER);
    for (let more = cursor.onUserRecord || cursor.nextUserRecord(); more; more = cursor.nextUserRecord()) {
      const text = this.readText();
      if (note.unsigned(0) !== kind) break;
      notes.set(note.unsigned(ID_FIELD), text);
    }
    return notes;
  }

  private find(kind: number, id: number): boolean {
    const { note } = this;
    note.clear();
    note.addUnsigned(kind, KIND_SIZE);
    note.addUnsigned(id, ID_SIZE);
    return this.cursor.seekRecord(note);
  }

  private readText(): string {
    const { cursor, note } = this;
    this.layout.read(cursor.page.bytes, cursor.record, note);
    return note.bytes.toString('utf8', note.start[TEXT_FIELD], note.end[TEXT_FIELD]);
  }
}
