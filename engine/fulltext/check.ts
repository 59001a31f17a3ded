/** CHECK TABLE for an inverted index: as of one moment, it must have a posting for each word of each row, and no other. */

import type { Fiber, Task } from '../../core/fiber.ts';
import { TreeCursor } from '../btree/cursor.ts';
import type { Purge } from '../transaction/purge.ts';
import { ReadView } from '../transaction/read-view.ts';
import { type InvertedIndex, pauseAt } from './inverted-index.ts';

/** `purge` is null for a table that it cannot reach yet. */
export function* checkPostings(inverted: InvertedIndex, fiber: Fiber, purge: Purge | null): Task<string[]> {
  const { name, table } = inverted.index;
  const { transactions } = table.context;
  // The view belongs to no transaction, so purge would not wait for it.
  purge?.pause();
  try {
    const view = new ReadView();
    transactions.openView(view, 0);
    const { found, missing } = yield* findWords(inverted, view, fiber);
    const strays = (yield* countPostings(inverted, view, fiber)) - found;
    return [
      ...(missing > 0 ? [`Index '${name}': words that it lacks or miscounts: ${missing}`] : []),
      ...(strays > 0 ? [`Index '${name}': postings that match no row: ${strays}`] : []),
    ];
  } finally {
    purge?.resume();
  }
}

function* findWords(inverted: InvertedIndex, view: ReadView, fiber: Fiber): Task<{ found: number; missing: number }> {
  const { index } = inverted;
  const { clustered, versions } = index.table;
  const [rows, postings] = [new TreeCursor(clustered.tree), new TreeCursor(index.tree)];
  const [row, posting] = [clustered.newTuple(), index.newTuple()];
  const tally = { found: 0, missing: 0 };
  for (rows.seekFirst(); rows.nextUserRecord(); rows.restore()) {
    rows.save();
    const version = versions.visible(rows, view);
    if (version !== null) row.copyFrom(version);
    for (const { word, frequency } of inverted.wordsOf(version && row).values()) {
      let stored = 0;
      if (postings.seekRecord(inverted.buildKey(word, row, posting))) {
        index.layout.read(postings.page.bytes, postings.record, posting);
        inverted.resolve(postings, posting, view, (_, count) => {
          stored = count;
        });
      }
      if (stored > 0) tally.found++;
      if (stored !== frequency) tally.missing++;
      if (fiber.tick()) yield fiber.pause;
    }
    if (fiber.tick()) yield fiber.pause;
  }
  return tally;
}

function* countPostings(inverted: InvertedIndex, view: ReadView, fiber: Fiber): Task<number> {
  const { index } = inverted;
  const cursor = new TreeCursor(index.tree);
  const posting = index.newTuple();
  let count = 0;
  const visit = (): number => count++;
  for (cursor.seekFirst(); cursor.nextUserRecord(); ) {
    index.layout.read(cursor.page.bytes, cursor.record, posting);
    inverted.resolve(cursor, posting, view, visit);
    if (fiber.tick()) yield* pauseAt(cursor, fiber);
  }
  return count;
}
