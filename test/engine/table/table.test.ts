import { expect, test } from 'vitest';
import { BINARY_COLLATION, collationNamed, DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import { blobType, INT, stringType, varcharType } from '../../../core/types/types.ts';
import { deleteRecord, insertRecord } from '../../../engine/btree/change.ts';
import { TreeCursor } from '../../../engine/btree/cursor.ts';
import { DuplicateKeyInBuild } from '../../../engine/dictionary.ts';
import type { IndexDefinition } from '../../../engine/schema.ts';
import type { EngineTable } from '../../../engine/table/table.ts';
import { seededRandom } from '../../support/simulation.ts';
import { between, defineTable, EVERYTHING, indexOn, rowsOf, TestEngine } from '../engine-fixture.ts';

const COLUMNS = { id: INT, number: INT, word: varcharType(50, DEFAULT_COLLATION) };

function addIndexes(world: TestEngine, ...indexes: IndexDefinition[]): Promise<void> {
  const connection = world.connect();
  return connection.run(
    connection.changeSchema((change) => change.alterTable(world.table('t'), defineTable('t', COLUMNS, indexes))),
  );
}

test('an index that is built from many sorted runs has every row, in order', async () => {
  const random = seededRandom(1);
  const world = await TestEngine.open({ innodb_sort_buffer_size: 20_000 });
  const rows = [
    ...rowsOf(6000, (id) => [
      id,
      random() < 0.1 ? null : Math.floor(random() * 500) - 250,
      random().toString(36).slice(2),
    ]),
  ];
  await world.create(defineTable('t', COLUMNS), rows);
  const descending = { ...indexOn('number', 'plain', 1), parts: [{ column: 1, prefixLength: 0, descending: true }] };
  await addIndexes(world, descending, indexOn('word', 'plain', 2, 3));
  const connection = world.connect();
  const rank = (value: unknown): number => (value as number | null) ?? -1000;
  expect(await connection.run(connection.scan(world.table('t'), EVERYTHING, null, 1))).toEqual(
    rows.toSorted((a, b) => rank(b[1]) - rank(a[1])),
  );
  expect(await connection.run(world.engine.checkTable(connection.transaction, world.table('t')))).toEqual([]);
});

test('a scan decodes text of every kind, and minds delete marks, versions and its bound', async () => {
  const random = seededRandom(2);
  const text = (): string | null => {
    const length = [0, 3, 4, 7, 40, 190][Math.floor(random() * 6)];
    return random() < 0.1
      ? null
      : `${random()}`
          .padEnd(length, random() < 0.8 ? 'a b' : 'aé')
          .slice(0, length)
          .trim();
  };
  const columns = {
    id: INT,
    padded: stringType('char', 200, DEFAULT_COLLATION),
    latin: stringType('char', 200, collationNamed('latin1_swedish_ci')),
    bytes: varcharType(200, BINARY_COLLATION),
    long: blobType('longtext', DEFAULT_COLLATION),
  };
  const rows = [...rowsOf(900, (id) => [id, text(), text(), text(), id % 97 === 0 ? 'x'.repeat(20_000) : text()])];
  const world = await TestEngine.open();
  const table = await world.create(defineTable('t', columns), rows);
  const [reader, writer] = [world.connect(), world.connect()];
  await reader.run(reader.change(table, between(100, 120), () => null));
  await writer.run(writer.change(table, between(300, 320), ([id]) => [id, 'unseen', null, null, null]));
  const expected = rows.filter(([id]) => (id as number) < 100 || (id as number) > 120);
  expect(await reader.run(reader.scan(table))).toEqual(expected);
  expect(await reader.run(reader.scan(table, { ...between(0, 50), highInclusive: false }))).toEqual(rows.slice(0, 50));
});

test('a unique index that meets a duplicate is not made, and NULLs are no duplicates', async () => {
  const world = await TestEngine.open();
  await world.create(defineTable('t', COLUMNS), [
    [1, null, 'a'],
    [2, null, 'b'],
    [3, 7, 'A'],
  ]);
  await expect(addIndexes(world, indexOn('word', 'unique', 2))).rejects.toBeInstanceOf(DuplicateKeyInBuild);
  expect(world.table('t').indexes).toHaveLength(1);
  await addIndexes(world, indexOn('number', 'unique', 1));
  expect(world.table('t').indexes).toHaveLength(2);
});

test('a snapshot cannot use an index that is newer than it', async () => {
  const world = await TestEngine.open();
  await world.create(defineTable('t', COLUMNS), [[1, 1, 'a']]);
  const reader = world.connect();
  reader.transaction.takeSnapshot();
  await addIndexes(world, indexOn('number', 'plain', 1));
  expect(await reader.run(reader.scan(world.table('t')))).toHaveLength(1);
  await expect(reader.run(reader.scan(world.table('t'), EVERYTHING, null, 1))).rejects.toMatchObject({ errno: 1412 });
});

test('CHECK TABLE finds entries that are missing, stray or duplicated', async () => {
  const world = await TestEngine.open();
  const table = (await world.create(
    defineTable('t', COLUMNS, [indexOn('number', 'unique', 1)]),
    rowsOf(5, (id) => [id, id, 'a']),
  )) as EngineTable;
  const [index] = table.secondaries;
  const [cursor, entry] = [new TreeCursor(index.tree), index.newTuple()];
  index.encodeKey([2, 2], entry);
  cursor.seekRecord(entry);
  deleteRecord(cursor);
  index.encodeKey([3, 4], entry);
  cursor.seekRecord(entry);
  insertRecord(cursor, entry, 1);
  const connection = world.connect();
  expect(await connection.run(world.engine.checkTable(connection.transaction, table))).toEqual([
    "Index 'number': rows that it lacks: 1",
    "Index 'number': duplicate keys: 1",
    "Index 'number': entries that match no row: 1",
  ]);
});

test('statistics are refreshed once a tenth of the rows have changed, and outlast a restart', async () => {
  let world = await TestEngine.open();
  const table = await world.create(
    defineTable('t', COLUMNS, [indexOn('number', 'plain', 1)]),
    rowsOf(1000, (id) => [id, id % 10, 'a']),
  );
  const connection = world.connect();
  const spread = async (first: number, last: number): Promise<number> => {
    await connection.run(
      connection.change(table, between(first, last), ([id, , word]) => [id, -1 - (id as number), word]),
    );
    await connection.commit();
    world.clock.advance(11_000);
    return table.recPerKey(table.indexes[1], 1);
  };
  const { version } = table.statistics;
  expect(await spread(0, 89)).toBe(100);
  expect(table.statistics.version).toBe(version);
  expect(await spread(90, 189)).toBe(5);
  expect(table.statistics.version).toBe(version + 1);

  await world.close();
  world = await TestEngine.open({}, world.clock, world.disk);
  expect([world.table('t').statistics.rows, world.table('t').recPerKey(world.table('t').indexes[1], 1)]).toEqual([
    1000, 5,
  ]);
});

test('a temporary table rolls back, and writes neither redo nor binlog', async () => {
  const world = await TestEngine.open();
  await world.create(defineTable('other', COLUMNS));
  world.clock.advance(2000);
  const { redo } = world.engine.context.storage;
  const before = [redo.lsn, world.engine.binlog?.end];
  const table = world.engine.createTemporaryTable(defineTable('t', COLUMNS, [indexOn('number', 'plain', 1)]));
  const connection = world.connect();
  await connection.run(
    connection.insert(
      table,
      rowsOf(2000, (id) => [id, id, 'a']),
    ),
  );
  await connection.commit();
  await connection.run(connection.change(table, EVERYTHING, () => null));
  await connection.rollback();
  expect(await connection.run(connection.scan(table, EVERYTHING, null, 1))).toHaveLength(2000);
  world.engine.dropTemporaryTable(table);
  expect([redo.lsn, world.engine.binlog?.end]).toEqual(before);
});
