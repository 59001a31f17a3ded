/**
 * Keeps an inverted index in step with its rows: through a change, its rollback and its purge. Like the secondary
 * entries, postings are written after the clustered record, whose undo record tells how to take them back. Rollback and
 * purge may find their work half done, or all done.
 */
import type { Task } from '../../core/fiber.ts';
import { deleteRecord, insertRecord, updateRecord } from '../btree/change.ts';
import { TreeCursor } from '../btree/cursor.ts';
import type { Tuple } from '../record/tuple.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { type UndoRecord, UndoType } from '../undo/undo-record.ts';
import type { InvertedIndex } from './inverted-index.ts';
import type { CountedWord, WordCounts } from './vocabulary.ts';

/** Writing a posting, in rows read. */
const POSTING_COST = 8;

/** One for each index. It keeps nothing from one posting to the next, so changes that pause can share it. */
export class PostingWriter {
  readonly inverted: InvertedIndex;
  private readonly cursor: TreeCursor;
  private readonly posting: Tuple;
  /** Points into the page. */
  private readonly stored: Tuple;

  constructor(inverted: InvertedIndex) {
    this.inverted = inverted;
    this.cursor = new TreeCursor(inverted.index.tree);
    this.posting = inverted.index.newTuple();
    this.stored = inverted.index.newTuple();
  }

  /** The rows have the same key. Null stands for no row. Words that keep their frequency are left alone. */
  *change(transaction: EngineTransaction, before: Tuple | null, after: Tuple | null): Task<void> {
    const row = after ?? before;
    if (row === null || transaction.rehearsal !== null) return;
    const { fiber } = transaction.client;
    const [old, current] = [this.inverted.wordsOf(before), this.inverted.wordsOf(after)];
    for (const [key, { word }] of old) {
      if (current.has(key)) continue;
      if (this.find(word, row)) this.mark(transaction.id);
      if (fiber.tick(POSTING_COST)) yield fiber.pause;
    }
    for (const [key, counted] of current) {
      if (old.get(key)?.frequency === counted.frequency) continue;
      this.put(counted, row, transaction.id);
      if (fiber.tick(POSTING_COST)) yield fiber.pause;
    }
  }

  /** Goes back from `row` to `previous`. An insert needs only `remove`. */
  rollBack(undo: UndoRecord, row: Tuple, previous: Tuple): void {
    const { inverted } = this;
    if (undo.type === UndoType.update && !undo.changesAny(inverted.textFields)) return;
    const undone = inverted.wordsOf(undo.type === UndoType.deleteMark ? null : row);
    const restored = inverted.wordsOf(undo.type === UndoType.reinsert ? null : previous);
    const writer = inverted.index.table.versions.writerOf(previous);
    for (const [key, counted] of restored) {
      if (undone.get(key)?.frequency !== counted.frequency) this.put(counted, previous, writer);
    }
    const revived: WordCounts = new Map();
    for (const [key, counted] of undone) {
      if (restored.has(key) || !this.find(counted.word, row) || this.cursor.deleteMarked) continue;
      if (this.stored.unsigned(inverted.wasMarkedField) === 0) deleteRecord(this.cursor);
      else revived.set(key, counted);
    }
    this.markAgain(revived, row, previous);
  }

  /** Removes the postings that an update left marked. It must run before the old values are freed. */
  purge(undo: UndoRecord): void {
    const { inverted } = this;
    if (!undo.changesAny(inverted.textFields)) return;
    const { clustered, context } = inverted.index.table;
    const [blank, replaced] = [clustered.newTuple(), clustered.newTuple()];
    undo.readKey(blank);
    while (blank.count < clustered.fields.length) blank.addNull();
    undo.readPrevious(blank, replaced);
    for (const { word } of inverted.wordsOf(replaced).values()) {
      if (!this.find(word, replaced) || !this.cursor.deleteMarked) continue;
      if (context.transactions.purgeView.sees(this.stored.unsigned(inverted.writerField))) deleteRecord(this.cursor);
    }
  }

  /** For a clustered record that is about to go for good. */
  remove(row: Tuple): void {
    for (const { word } of this.inverted.wordsOf(row).values()) if (this.find(word, row)) deleteRecord(this.cursor);
  }

  /** Gives each posting back to the transaction that had marked it, or removes it if purge has passed that one. */
  private markAgain(words: WordCounts, row: Tuple, previous: Tuple): void {
    const { versions, context } = this.inverted.index.table;
    let version: Tuple | null = previous;
    while (words.size > 0 && version !== null) {
      const successor = versions.writerOf(version);
      if (context.transactions.purgeView.sees(successor)) break;
      version = versions.previous(version);
      for (const [key, { word }] of this.inverted.wordsOf(versions.deleted ? null : version)) {
        if (words.delete(key) && this.find(word, row)) this.mark(successor);
      }
    }
    for (const { word } of words.values()) if (this.find(word, row)) deleteRecord(this.cursor);
  }

  /** Leaves the key in `posting`, and what it finds in `stored`. */
  private find(word: string, row: Tuple): boolean {
    const { cursor, inverted } = this;
    if (!cursor.seekRecord(inverted.buildKey(word, row, this.posting))) return false;
    inverted.index.layout.read(cursor.page.bytes, cursor.record, this.stored);
    return true;
  }

  private put({ word, frequency }: CountedWord, row: Tuple, writer: number): void {
    const { cursor, inverted, posting } = this;
    const exists = this.find(word, row);
    inverted.complete(posting, frequency, writer, exists && this.stored.unsigned(inverted.wasMarkedField) === 1);
    if (exists) updateRecord(cursor, posting, writer);
    else insertRecord(cursor, posting, writer);
  }

  /** Delete-marks the posting that was just found. */
  private mark(writer: number): void {
    this.inverted.complete(this.posting, 0, writer, true);
    updateRecord(this.cursor, this.posting, writer, true);
  }
}
