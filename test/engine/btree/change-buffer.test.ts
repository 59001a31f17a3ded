import { expect, test } from 'vitest';
import { BufferedChange } from '../../../engine/btree/buffered-change.ts';
import { deleteRecord, insertRecord, setDeleteMark, updateRecord } from '../../../engine/btree/change.ts';
import { TreeCursor } from '../../../engine/btree/cursor.ts';
import { BTree } from '../../../engine/btree/tree.ts';
import { FaultyDisk } from '../../../engine/disk.ts';
import { maxTransactionId } from '../../../engine/page/index-page.ts';
import { RecordLayout } from '../../../engine/record/record-layout.ts';
import { SimulatedClock, seededRandom } from '../../support/simulation.ts';
import {
  type Fixture,
  keyOf,
  MEGABYTE,
  openStorage,
  problemsOf,
  sortedEntries,
  textField,
  tupleOf,
} from '../storage-fixture.ts';

const SMALL_POOL = { innodb_buffer_pool_size: 5 * MEGABYTE, innodb_buffer_pool_load_at_startup: false };
const { insert, deleteMark, purge } = BufferedChange;

/** A secondary index, changed as the row layer changes one. */
class Entries {
  readonly tree: BTree;
  private readonly cursor: TreeCursor;

  constructor({ storage, disk }: Fixture) {
    if (!disk.exists('t.ibd')) BTree.create(storage, storage.createTablespace(1, 't.ibd', 'DYNAMIC'), 1);
    const layout = new RecordLayout([textField(false), textField(true)], 2, 'DYNAMIC');
    this.tree = new BTree(storage, storage.openTablespace(1, 't.ibd'), 3, 1, layout, false);
    this.cursor = new TreeCursor(this.tree);
  }

  /** Returns whether the change was buffered. */
  change(change: BufferedChange, number: number, transactionId = 1): boolean {
    const { cursor, tree } = this;
    const entry = tupleOf(keyOf(number, 300), null);
    if (tree.storage.changeBuffer.absorb(tree, change, entry, transactionId)) return true;
    const exists = cursor.seekRecord(entry);
    if (change === insert) (exists ? updateRecord : insertRecord)(cursor, entry, transactionId);
    else if (exists && change === deleteMark) setDeleteMark(cursor, true, transactionId);
    else if (exists && cursor.deleteMarked) deleteRecord(cursor);
    return false;
  }

  /** Each entry's number, and whether it is marked. */
  all(): [string, boolean][] {
    const { cursor } = this;
    const entries: [string, boolean][] = [];
    for (cursor.seekFirst(); cursor.nextUserRecord(); ) {
      entries.push([cursor.page.bytes.toString('latin1', cursor.record, cursor.record + 8), cursor.deleteMarked]);
    }
    return entries;
  }
}

/** An index of every tenth number, none of whose leaves is in the pool. */
function coldIndex(count: number, settings = {}): [Entries, Fixture] {
  const first = openStorage();
  const entries = new Entries(first);
  for (let index = 0; index < count; index++) entries.change(insert, ((index * 7919) % count) * 10);
  first.storage.close();
  const fixture = openStorage({ ...SMALL_POOL, ...settings }, first.clock, first.disk);
  return [new Entries(fixture), fixture];
}

test('buffering saves most reads of an index that is larger than the pool', () => {
  const reads = (mode: string): number => {
    const [entries, { storage }] = coldIndex(20_000, { innodb_change_buffering: mode });
    for (let index = 0; index < 2500; index++) entries.change(insert, ((index * 104_729) % 20_000) * 10 + 1);
    const { read } = storage.pool.totals;
    expect(entries.all()).toHaveLength(22_500);
    return read;
  };
  expect(reads('all')).toBeLessThan(reads('none') / 3);
});

test('a purge spares an entry that was put back, and never takes a page whole', () => {
  const [entries] = coldIndex(500);
  expect(entries.change(deleteMark, 100)).toBe(true);
  expect(entries.change(deleteMark, 110)).toBe(true);
  expect(entries.change(purge, 100)).toBe(true);
  expect(entries.change(insert, 100, 77)).toBe(true);
  expect(entries.change(purge, 100)).toBe(true);
  // Nothing that is buffered proves that this page would keep a record.
  expect(entries.change(purge, 4000)).toBe(false);
  expect(entries.all().slice(10, 12)).toEqual([
    [keyOf(100), false],
    [keyOf(110), true],
  ]);
  expect(maxTransactionId(entries.tree.edgePage('first'))).toBe(77);
});

test('inserts are buffered only while the page is sure to have room', () => {
  const [entries, { storage }] = coldIndex(500);
  const buffered = [1, 2, 3, 4, 5, 6, 7].map((number) => entries.change(insert, number));
  expect(buffered).toEqual([true, true, true, true, true, true, false]);
  expect([storage.changeBuffer.merged[insert], storage.counters.pageSplits]).toEqual([6, 0]);
});

test('changes are merged in the background and at the size limit, and dropped with their index', () => {
  const [entries, { storage, clock, settings }] = coldIndex(3000);
  const { changeBuffer } = storage;
  entries.change(insert, 1);
  clock.advance(1000);
  expect(changeBuffer.merges).toBe(1);

  entries.change(insert, 10_001);
  settings.innodb_change_buffer_max_size = 0;
  expect([entries.change(insert, 20_001), changeBuffer.merges]).toEqual([false, 2]);

  settings.innodb_change_buffer_max_size = 25;
  entries.change(deleteMark, 25_000);
  BTree.drop(storage, entries.tree.space, 3, 1);
  expect(changeBuffer.discarded).toEqual([0, 1, 0]);
});

test('buffered changes survive power losses, in the middle of a merge too', () => {
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 2); seed++) {
    const random = seededRandom(seed);
    const clock = new SimulatedClock();
    const model = new Map<string, boolean>();
    let disk = new FaultyDisk(random, clock);
    let buffered = 0;
    for (let round = 0; round < 8; round++) {
      // Recovery leaves its pages in the pool, and a second start does not.
      openStorage(SMALL_POOL, clock, disk).storage.close();
      const fixture = openStorage(SMALL_POOL, clock, disk);
      const { storage } = fixture;
      const entries = new Entries(fixture);
      for (let step = 0; step < (round === 0 ? 4000 : 500); step++) {
        const number = Math.floor(random() * 4000);
        const change = round === 0 ? insert : [insert, deleteMark, deleteMark, purge, purge][Math.floor(random() * 5)];
        const key = keyOf(number);
        if (change === insert) model.set(key, false);
        else if (!model.has(key)) continue;
        else if (change === deleteMark) model.set(key, true);
        else if (model.get(key)) model.delete(key);
        buffered += Number(entries.change(change, number));
      }
      storage.redo.flush();
      if (round % 2 === 1) {
        expect(entries.all()).toEqual(sortedEntries(model));
        expect(problemsOf(entries.tree)).toEqual([]);
        // The power fails with any part of the merges' redo on the disk.
        storage.redo.write();
      }
      storage.stop(new Error('power loss'));
      storage.close();
      disk = disk.restart();
    }
    expect(buffered).toBeGreaterThan(1000);
  }
}, 0);

test('a page that recovery builds from nothing still gets the changes that wait for it', () => {
  const clock = new SimulatedClock();
  const disk = new FaultyDisk(seededRandom(1), clock);
  const fixture = openStorage(SMALL_POOL, clock, disk);
  const { storage } = fixture;
  const entries = new Entries(fixture);
  for (let index = 0; index < 200; index++) entries.change(insert, index * 10);
  // The leaf is written and evicted, but no checkpoint passes its birth.
  const leaf = entries.tree.edgePage('first');
  storage.cleaner.flushNow([leaf]);
  storage.pool.discard(leaf);
  expect(entries.change(deleteMark, 10)).toBe(true);
  storage.redo.flush();
  storage.stop(new Error('power loss'));

  const recovered = new Entries(openStorage(SMALL_POOL, clock, disk.restart()));
  expect(recovered.all()[1]).toEqual([keyOf(10), true]);
});
