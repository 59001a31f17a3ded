import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BulkLoader } from '../../../engine/btree/bulk-load.ts';
import { insertRecord } from '../../../engine/btree/change.ts';
import { AFTER, AT_OR_AFTER, AT_OR_BEFORE, BEFORE, TreeCursor } from '../../../engine/btree/cursor.ts';
import { recordsInRange, sampleTree } from '../../../engine/btree/estimate.ts';
import { BTree } from '../../../engine/btree/tree.ts';
import { firstRecord, pageLevel } from '../../../engine/page/index-page.ts';
import { fixedField } from '../../../engine/record/field.ts';
import { RecordLayout } from '../../../engine/record/record-layout.ts';
import { seededRandom } from '../../support/simulation.ts';
import {
  keyOf,
  MEGABYTE,
  openStorage,
  problemsOf,
  sortedEntries,
  TextTree,
  textField,
  tupleOf,
} from '../storage-fixture.ts';

describe.each(['DYNAMIC', 'COMPACT', 'REDUNDANT'] as const)('%s', (rowFormat) => {
  test('behaves as a sorted map', () => {
    const run = fc.record({
      deletes: fc.boolean(),
      start: fc.nat(600),
      step: fc.constantFrom(1, -1, 7, 131),
      count: fc.integer({ min: 1, max: 300 }),
      length: fc.constantFrom(-1, 0, 20, 200, 3000, 5500, 20_000),
    });
    const property = fc.property(
      fc.constantFrom(8, 300, 2500),
      fc.array(run, { minLength: 4, maxLength: 12 }),
      (keyLength, runs) => {
        const table = new TextTree(openStorage({ innodb_buffer_pool_size: 5 * MEGABYTE }), 1, rowFormat);
        const model = new Map<string, string | null>();
        for (const { deletes, start, step, count, length } of runs) {
          for (let index = 0; index < count; index++) {
            const number = (start + (600 + step) * index) % 600;
            const key = keyOf(number, keyLength >> (number % 3));
            const value = length < 0 ? null : String(index % 10).repeat(length + (index % 3));
            if (deletes) {
              table.delete(key, true);
              model.delete(key);
            } else {
              table.put(key, value);
              model.set(key, value);
            }
          }
          expect(problemsOf(table.tree)).toEqual([]);
        }
        expect(table.entries()).toEqual(sortedEntries(model));
      },
    );
    fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 12) });
  });

  test('grows four levels tall and shrinks back to its root', () => {
    const table = new TextTree(openStorage(), 1, rowFormat);
    const random = seededRandom(2);
    const keys = Array.from({ length: 900 }, (_, number) => keyOf(number, 2000));
    for (const key of keys.sort(() => random() - 0.5)) table.put(key, 'x');
    expect(pageLevel(table.tree.root)).toBe(3);
    for (const [index, key] of keys.sort(() => random() - 0.5).entries()) {
      table.delete(key);
      if (index % 60 === 0) expect(problemsOf(table.tree)).toEqual([]);
    }
    expect([pageLevel(table.tree.root), table.tree.totalPages, table.entries()]).toEqual([0, 1, []]);
  });
});

test('a cursor seeks in four ways and walks in both', () => {
  const table = new TextTree(openStorage());
  for (let number = 0; number < 400; number += 2) table.put(keyOf(number), 'v'.repeat(900));
  const { cursor } = table;
  for (let number = 1; number < 398; number++) {
    const found = ([AT_OR_AFTER, AFTER, AT_OR_BEFORE, BEFORE] as const).map((mode) => {
      cursor.seek(tupleOf(keyOf(number)), mode);
      if (!cursor.onUserRecord) mode <= AFTER ? cursor.nextUserRecord() : cursor.previousUserRecord();
      return Number(table.current()[0]);
    });
    expect(found).toEqual(
      number % 2 ? [number + 1, number + 1, number - 1, number - 1] : [number, number + 2, number, number - 2],
    );
  }
  const backwards = [];
  for (cursor.seekLast(); cursor.previousUserRecord(); ) backwards.push(table.current());
  expect(backwards.reverse()).toEqual(table.entries());
});

test('a saved cursor finds its record after splits, or the one before it after a delete', () => {
  const table = new TextTree(openStorage()).fill(10, 100);
  const saved = new TreeCursor(table.tree);
  const savedKey = () => table.tree.keyOf(saved.page, saved.record).bytes.toString('latin1', 0, 8);
  saved.seekRecord(tupleOf(keyOf(7)));
  saved.save();
  table.fill(500, 2000);
  expect([saved.restore(), savedKey()]).toEqual([true, keyOf(7)]);
  table.delete(keyOf(7));
  expect(saved.restore()).toBe(false);
  saved.nextUserRecord();
  expect(savedKey()).toBe(keyOf(8));
});

test('runs of inserts in either direction leave pages fifteen sixteenths full', () => {
  const leaves = (order: (index: number) => number): number => {
    const table = new TextTree(openStorage());
    for (let index = 0; index < 5000; index++) table.put(keyOf(order(index)), 'v'.repeat(84));
    return table.tree.leafPages;
  };
  expect([leaves((index) => index), leaves((index) => 5000 - index)]).toEqual([34, 34]);
});

test('a record that cannot be shortened is refused', () => {
  expect(() => new TextTree(openStorage()).put('k'.repeat(8200), null)).toThrow('Row size too large (> 8126)');
});

test('freed pages are used again', () => {
  const fixture = openStorage();
  const table = new TextTree(fixture).fill(60, 100_000);
  const { space } = table.tree;
  const size = space.sizeInPages;
  for (let number = 0; number < 60; number++) table.delete(keyOf(number), true);
  table.fill(60, 100_000);
  for (let repeat = 0; repeat < 2; repeat++) BTree.drop(fixture.storage, space, 3, 1);
  expect(BTree.create(fixture.storage, space, 1)).toBe(3);
  table.fill(60, 100_000);
  expect([space.sizeInPages, problemsOf(table.tree)]).toEqual([size, []]);
});

test('verification notices records out of order', () => {
  const { tree } = new TextTree(openStorage()).fill(300, 200);
  const leaf = tree.edgePage('last');
  leaf.bytes[firstRecord(leaf)] = 0x39;
  expect(problemsOf(tree)).toEqual([`Page ${leaf.number} of 'db/t1.ibd' has records out of order`]);
});

test.each([0, 1, 7, 8, 2000])('a bulk load of %i records makes a sound tree', (count) => {
  const table = new TextTree(openStorage());
  const loader = new BulkLoader(table.tree, 1);
  const entries = Array.from({ length: count }, (_, number) => [
    keyOf(number, 2000),
    'v'.repeat(number % 500 ? 5 : 40_000),
  ]);
  for (const entry of entries) loader.add(tupleOf(...entry));
  loader.finish();
  expect([problemsOf(table.tree), table.entries()]).toEqual([[], entries]);
});

describe('estimates', () => {
  const { storage } = openStorage();
  const space = storage.createTablespace(1, 't.ibd', 'DYNAMIC');
  const layout = new RecordLayout([textField(false), textField(false), textField(false)], 3, 'DYNAMIC');
  const tree = new BTree(storage, space, BTree.create(storage, space, 1), 1, layout, false);
  const loader = new BulkLoader(tree, 1);
  for (let row = 0; row < 40_000; row++)
    loader.add(tupleOf(keyOf(Math.floor(row / 10_000)), keyOf(Math.floor(row / 10)), keyOf(row, 40)));
  loader.finish();
  const bound = (group: number) => tupleOf(keyOf(Math.floor(group / 1000)), keyOf(group));

  test('a short range is counted exactly', () => {
    for (let group = 0; group < 3900; group += 13) {
      expect(recordsInRange(tree, bound(group), true, bound(group), true)).toBe(10);
      expect(recordsInRange(tree, bound(group), false, bound(group + 90), false)).toBe(890);
    }
    expect(recordsInRange(tree, bound(9), true, bound(3), true)).toBe(0);
    expect(recordsInRange(tree, tupleOf(), true, bound(3), false)).toBe(30);
  });

  test('a long range is doubled, and capped at half of the table', () => {
    expect(recordsInRange(tree, bound(500), true, bound(1000), false) / 10_000).toBeCloseTo(1, 0);
    expect(recordsInRange(tree, tupleOf(), true, tupleOf(), true, 40_000)).toBe(20_000);
  });

  test('sampling finds the distinct values of each prefix', () => {
    const [few, some, all] = sampleTree(tree, 3, 20).distinct;
    expect(few).toBe(3);
    expect(some / 4000).toBeCloseTo(1, 1);
    expect(all / 40_000).toBeCloseTo(1, 1);
    expect(sampleTree(tree, 3, 1000).distinct).toEqual([4, 4000, 40_000]);
  });
});

test('the adaptive hash index spares descents, and stays right through splits, deletes and eviction', () => {
  const fixture = openStorage({ innodb_buffer_pool_size: 5 * MEGABYTE });
  const { counters } = fixture.storage;
  const table = new TextTree(fixture).fill(300, 50);
  const readAll = () => Array.from({ length: 300 }, (_, number) => table.get(keyOf(number))?.length);
  readAll();
  readAll();
  const descents = counters.treeSearches;
  readAll();
  expect(counters.treeSearches - descents).toBeLessThan(30);

  table.fill(300, 700);
  table.delete(keyOf(0));
  expect(readAll()).toEqual([undefined, ...new Array(299).fill(700)]);
  new TextTree(fixture, 2).fill(2000, 7000);
  expect(readAll()).toEqual([undefined, ...new Array(299).fill(700)]);
});

test.each([[[4]], [[4, 1]], [[2, 4]], [[8]], [[4, 4]], [[4, 8]]])(
  'keys of fields of sizes %j are found by any prefix',
  (sizes) => {
    const { storage } = openStorage();
    const space = storage.createTablespace(1, 't.ibd', 'DYNAMIC');
    const layout = new RecordLayout([...sizes.map(fixedField), fixedField(900)], sizes.length, 'DYNAMIC');
    const cursor = new TreeCursor(new BTree(storage, space, BTree.create(storage, space, 1), 1, layout, true));
    const random = seededRandom(3);
    const randomKey = (): string[] =>
      sizes.map((size) => Array.from({ length: size }, () => '\x00\x7f\x80\xff'[Math.floor(random() * 4)]).join(''));
    const keys: string[] = [];
    for (let count = 0; count < 200; count++) {
      const key = randomKey();
      const tuple = tupleOf(...key, ' '.repeat(900));
      if (cursor.seekRecord(tuple)) continue;
      insertRecord(cursor, tuple, 1);
      keys.push(key.join(''));
    }
    keys.sort();
    for (let probe = 0; probe < 400; probe++) {
      const parts = randomKey().slice(0, 1 + (probe % sizes.length));
      const prefix = parts.join('');
      const mode = probe % 4 < 2 ? AT_OR_AFTER : AFTER;
      cursor.seek(tupleOf(...parts), mode);
      const found = cursor.onUserRecord || cursor.nextUserRecord();
      const actual = found
        ? cursor.page.bytes.toString('latin1', cursor.record, cursor.record + keys[0].length)
        : undefined;
      expect(actual).toBe(keys.find((key) => key >= prefix && (mode === AT_OR_AFTER || !key.startsWith(prefix))));
    }
  },
);
