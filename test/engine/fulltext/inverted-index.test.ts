import { expect, test } from 'vitest';
import type { Task } from '../../../core/fiber.ts';
import { DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import { INT, varcharType } from '../../../core/types/types.ts';
import { deleteRecord } from '../../../engine/btree/change.ts';
import { TreeCursor } from '../../../engine/btree/cursor.ts';
import { FaultyDisk } from '../../../engine/disk.ts';
import type { Table } from '../../../engine/handler.ts';
import type { EngineTable } from '../../../engine/table/table.ts';
import { SimulatedClock, seededRandom } from '../../support/simulation.ts';
import { between, type Connection, defineTable, finish, indexOn, TestEngine } from '../engine-fixture.ts';

const WORDS = Array.from({ length: 12 }, (_, at) => `word${at}`);
const TEXT = varcharType(8000, DEFAULT_COLLATION);
const DEFINITION = defineTable('t', { id: INT, title: TEXT, body: TEXT }, [
  {
    ...indexOn('words', 'fulltext', 1),
    parts: [1, 2].map((column) => ({ column, prefixLength: 0, descending: false })),
    words: { shortest: 3, longest: 84, skipsStopWords: true },
  },
]);
const WRITERS = 3;
const IDS_PER_WRITER = 4;

/** Now and then long enough for overflow pages, with words enough to split the index's. */
function randomText(random: () => number): string | null {
  if (random() < 0.1) return null;
  const words = Array.from({ length: Math.floor(random() * 5) }, () => WORDS[Math.floor(random() * WORDS.length)]);
  if (random() < 0.15) for (let at = 0; at < 100; at++) words.push(`${'é'.repeat(65)}${Math.floor(random() * 200)}`);
  return words.join(' ');
}

/** One statement of a writer on its own rows, or the end of its transaction. */
function* step(connection: Connection, table: Table, firstId: number, random: () => number): Task<void> {
  const { transaction } = connection;
  const dice = random();
  if (dice < 0.2) return yield* transaction.commit();
  if (dice < 0.3) return yield* transaction.rollback();
  transaction.isolation = 'READ-COMMITTED';
  const savepoint = transaction.savepoint();
  for (let changes = 1 + Math.floor(random() * 3); changes > 0; changes--) {
    const [id, otherId] = [0, 0].map(() => firstId + Math.floor(random() * IDS_PER_WRITER));
    const choice = random();
    if (choice < 0.35) yield* table.insert(transaction, [id, randomText(random), randomText(random)], 'shared');
    else {
      yield* connection.change(table, between(id, id), (row) => {
        if (choice < 0.55) return null;
        return choice < 0.65 ? row.with(0, otherId) : row.with(choice < 0.8 ? 1 : 2, randomText(random));
      });
    }
  }
  if (random() < 0.25) yield* transaction.rollbackTo(savepoint);
  transaction.endStatement();
}

function* expectIndexToMatchRows(connection: Connection, table: Table): Task<void> {
  const [fulltext] = table.fulltext;
  const rows = yield* connection.scan(table);
  for (const word of WORDS) {
    const found: unknown[] = [];
    yield* fulltext.search(connection.transaction, 'snapshot', { word, isPrefix: false }, (document, frequency) => {
      found.push([fulltext.keyOf(document)[0], frequency]);
    });
    const counts = rows.map(([id, ...texts]) => [
      id,
      texts
        .join(' ')
        .split(' ')
        .filter((each) => each === word).length,
    ]);
    expect(found).toEqual(counts.filter(([, count]) => count !== 0));
  }
}

async function expectNothingLeftOver(world: TestEngine): Promise<void> {
  const table = world.table('t') as EngineTable;
  const connection = world.connect();
  // Waits for the transactions that recovery rolls back.
  await connection.run(connection.transaction.lockWholeTable(table, 'exclusive'));
  expect(await connection.run(world.engine.checkTable(connection.transaction, table))).toEqual([]);
  await connection.run(expectIndexToMatchRows(connection, table));
  await connection.commit();
  world.engine.purge.drain();
  const cursor = new TreeCursor(table.indexes[1].tree);
  let marked = 0;
  for (cursor.seekFirst(); cursor.nextUserRecord(); ) if (cursor.deleteMarked) marked++;
  expect(marked).toBe(0);
}

async function work(world: TestEngine, random: () => number, steps: number): Promise<void> {
  const table = world.table('t');
  const writers = Array.from({ length: WRITERS }, () => world.connect());
  const readers = [world.connect(), world.connect()];
  for (let at = 0; at < steps; at++) {
    const number = Math.floor(random() * WRITERS);
    const writer = writers[number];
    await writer.run(step(writer, table, number * IDS_PER_WRITER, random));
    const reader = [...readers, writer][Math.floor(random() * 6)];
    if (reader !== undefined) await reader.run(expectIndexToMatchRows(reader, table));
    writer.transaction.endStatement();
    if (random() < 0.1) await readers[at % 2].commit();
    if (random() < 0.05) expect(await writer.run(world.engine.checkTable(writer.transaction, table))).toEqual([]);
    if (random() < 0.3) world.engine.purge.drain();
  }
  for (const connection of [...writers, ...readers]) await connection.commit();
}

const seeds = (count: number): number[] =>
  Array.from({ length: Number(process.env.SEEDS ?? count) }, (_, at) => at + 1);

test.each(seeds(2))('each snapshot finds its own words, and purge leaves no posting behind: seed %i', async (seed) => {
  const world = await TestEngine.open();
  await world.create(DEFINITION);
  await work(world, seededRandom(seed), 250);
  await expectNothingLeftOver(world);
  await world.close();
});

test.each(seeds(2))('the index agrees with the rows after each power loss: seed %i', async (seed) => {
  const random = seededRandom(seed);
  const clock = new SimulatedClock();
  let disk = new FaultyDisk(random, clock);
  let world = await TestEngine.open({}, clock, disk);
  await world.create(DEFINITION);
  for (let round = 0; round < 4; round++) {
    const running = disk;
    running.operationsLeft = 1 + Math.floor(random() * 60);
    const working = work(world, random, 80).catch((error) => {
      if (!running.powerLost) throw error;
    });
    // A connection that waits for the disk when the power fails is never heard of again.
    const powerFailure = new Promise<void>((resolve) => {
      const watch = (): void => void (running.powerLost ? resolve() : clock.after(1, watch));
      watch();
    });
    await finish(clock, Promise.race([working, powerFailure]));
    disk = running.restart();
    world.engine.context.storage.stop(new Error('The power is off'));
    world = await TestEngine.open({}, clock, disk);
    await expectNothingLeftOver(world);
  }
  await world.close();
});

test('CHECK TABLE notices a missing posting and a stray one', async () => {
  const world = await TestEngine.open();
  const table = (await world.create(DEFINITION, [
    [1, 'one two', null],
    [2, 'two', 'three'],
  ])) as EngineTable;
  const connection = world.connect();
  const removeFirst = (index: number): void => {
    const cursor = new TreeCursor(table.indexes[index].tree);
    cursor.seekFirst();
    cursor.nextUserRecord();
    deleteRecord(cursor);
  };
  const check = (): Promise<string[]> => connection.run(world.engine.checkTable(connection.transaction, table));
  removeFirst(1);
  expect(await check()).toEqual(["Index 'words': words that it lacks or miscounts: 1"]);
  removeFirst(0);
  expect(await check()).toEqual(["Index 'words': postings that match no row: 1"]);
  await world.close();
});
