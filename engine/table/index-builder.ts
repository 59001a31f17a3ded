/** Fills a new secondary index: scans the rows, sorts their entries, and loads the tree from the bottom up. */
import type { Task } from '../../core/fiber.ts';
import type { Row } from '../../core/value.ts';
import { BulkLoader } from '../btree/bulk-load.ts';
import { TreeCursor } from '../btree/cursor.ts';
import { DuplicateKeyInBuild } from '../dictionary.ts';
import type { Tuple } from '../record/tuple.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { EntrySorter } from './entry-sorter.ts';
import type { TableIndex } from './table-index.ts';

/** Nobody may be writing to the table, so that the latest version of every row is committed. */
export function* buildIndex(index: TableIndex, transaction: EngineTransaction): Task<void> {
  const { disk, settings } = index.table.context;
  const sorter = new EntrySorter(disk, index.layout, index.declaredPartCount, settings.innodb_sort_buffer_size);
  try {
    yield* collectEntries(index, sorter, transaction);
    yield* loadEntries(index, sorter, transaction);
  } finally {
    sorter.close();
  }
}

function* collectEntries(index: TableIndex, sorter: EntrySorter, { client }: EngineTransaction): Task<void> {
  const { clustered } = index.table;
  const cursor = new TreeCursor(clustered.tree);
  const row = clustered.newTuple();
  const entry = index.newTuple();
  const inverted = index.table.fulltext.find((each) => each.index === index);
  const fieldCount = Math.max(...(inverted?.textFields ?? []), ...index.sources) + 1;
  for (cursor.seekFirst(); cursor.nextUserRecord(); ) {
    if (!cursor.deleteMarked) {
      clustered.layout.read(cursor.page.bytes, cursor.record, row, fieldCount);
      if (inverted === undefined) {
        index.buildEntry(row, entry);
        sorter.add(entry);
      } else {
        for (const word of inverted.wordsOf(row).values()) sorter.add(inverted.buildPosting(word, row, entry));
      }
    }
    if (!client.fiber.tick()) continue;
    cursor.save();
    yield client.fiber.pause;
    cursor.restore();
  }
}

function* loadEntries(index: TableIndex, sorter: EntrySorter, { client, id }: EngineTransaction): Task<void> {
  const { storage } = index.table.context;
  const loader = new BulkLoader(index.tree, id);
  const previous = index.newTuple();
  for (let entry = sorter.next(); entry !== null; entry = sorter.next()) {
    if (index.identifiesRow(entry)) {
      if (previous.count > 0 && index.layout.compareTuples(previous, entry, index.declaredPartCount) === 0) {
        throw new DuplicateKeyInBuild(index, rowOf(index, entry));
      }
      previous.copyFrom(entry);
    }
    loader.add(entry);
    if (client.fiber.tick()) yield storage.throttle() ?? client.fiber.pause;
  }
  loader.finish();
}

function rowOf(index: TableIndex, entry: Tuple): Row {
  const row: Row = index.table.definition.columns.map(() => null);
  index.fields.slice(0, index.declaredPartCount).forEach(({ column, codec }, at) => {
    row[column] = codec.decode(entry.bytes, entry.start[at], entry.end[at]);
  });
  return row;
}
