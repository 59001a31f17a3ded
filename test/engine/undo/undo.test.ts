import { expect, test } from 'vitest';
import { DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import { blobType, INT } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import type { EngineTable } from '../../../engine/table/table.ts';
import { between, defineTable, EVERYTHING, finish, indexOn, rowsOf, TestEngine } from '../engine-fixture.ts';

const DEFINITION = defineTable('t', { id: INT, value: INT, body: blobType('longtext', DEFAULT_COLLATION) }, [
  indexOn('value', 'plain', 1),
]);
const increment = ([id, value, body]: Row): Row => [id, (value as number) + 1, body];
const undoPages = (world: TestEngine): number =>
  world.engine.context.undo.tablespaces.reduce((sum, space) => sum + space.frames.size, 0);

test('a snapshot holds purge back, and reads through the whole chain of versions', async () => {
  const world = await TestEngine.open();
  const table = await world.create(DEFINITION, [[1, 0, 'first']]);
  const [reader, writer] = [world.connect(), world.connect()];
  world.clock.advance(100);
  reader.transaction.takeSnapshot();
  for (let round = 0; round < 300; round++) {
    await writer.run(writer.change(table, EVERYTHING, increment));
    await writer.commit();
  }
  world.clock.advance(100);
  expect(world.engine.activity.historyLength).toBe(300);
  expect(await reader.run(reader.scan(table, between(0, 1000), null, 1))).toEqual([[1, 0, 'first']]);
  expect(table.recordsInRange(table.indexes[1], EVERYTHING)).toBe(301);
  await reader.commit();
  world.clock.advance(100);
  expect(world.engine.activity.historyLength).toBe(0);
  expect(table.recordsInRange(table.indexes[1], EVERYTHING)).toBe(1);
});

test('small transactions share undo pages, and inserts leave no history', async () => {
  const world = await TestEngine.open();
  const table = await world.create(DEFINITION);
  const connection = world.connect();
  world.connect().transaction.takeSnapshot();
  const history = world.engine.activity.historyLength;
  const pages = undoPages(world);
  for (let id = 0; id < 200; id++) {
    await connection.run(connection.insert(table, [[id, 0, null]]));
    await connection.commit();
  }
  expect([world.engine.activity.historyLength, undoPages(world)]).toEqual([history, pages]);
  for (let id = 0; id < 200; id++) {
    await connection.run(connection.change(table, between(id, id), increment));
    await connection.commit();
  }
  expect(undoPages(world) - pages).toBeLessThanOrEqual(3);
});

test('purge and rollback free long values', async () => {
  const world = await TestEngine.open();
  const table = (await world.create(DEFINITION, [[1, 0, 'a'.repeat(200_000)]])) as EngineTable;
  const connection = world.connect();
  const usedPages = (): number => table.clustered.tree.segment(0).usedPages;
  const before = usedPages();
  for (const letter of 'bcdefg') {
    await connection.run(connection.change(table, EVERYTHING, ([id, value]) => [id, value, letter.repeat(200_000)]));
    await (letter < 'e' ? connection.commit() : connection.rollback());
  }
  world.engine.purge.drain();
  expect(usedPages()).toBe(before);
  await connection.run(connection.change(table, EVERYTHING, () => null));
  await connection.commit();
  world.engine.purge.drain();
  expect(usedPages()).toBe(0);
});

test('more transactions than one rollback segment has slots', async () => {
  const world = await TestEngine.open();
  const table = await world.create(DEFINITION);
  const connections = Array.from({ length: 1100 }, () => world.connect());
  for (const [id, each] of connections.entries()) await each.run(each.insert(table, [[id, id, null]]));
  expect(new Set(connections.map((each) => each.transaction.undoLogs[0].segment.id)).size).toBe(2);
  for (const [id, each] of connections.entries()) if (id % 2 === 1) await each.rollback();
  await Promise.all(connections.map((each) => each.commit()));
  expect(await connections[0].run(connections[0].scan(table))).toHaveLength(550);
});

test('an undo tablespace that has grown too big is removed once purge has emptied it', async () => {
  const world = await TestEngine.open({ innodb_max_undo_log_size: 1 << 20 });
  const table = await world.create(
    DEFINITION,
    rowsOf(500, (id) => [id, 0, 'a'.repeat(4000)]),
  );
  const [reader, writer] = [world.connect(), world.connect()];
  reader.transaction.takeSnapshot();
  await writer.run(writer.change(table, EVERYTHING, ([id, value]) => [id, value, 'b']));
  await writer.commit();
  world.clock.advance(200);
  await writer.run(writer.change(table, between(0, 0), increment));
  await writer.commit();
  expect([world.disk.exists('undo_001'), world.disk.exists('undo_002')]).toEqual([true, true]);
  expect((await reader.run(reader.scan(table, between(0, 0))))[0][2]).toHaveLength(4000);
  await reader.commit();
  world.clock.advance(200);
  expect(world.disk.exists('undo_001')).toBe(false);
  expect(world.engine.status().Innodb_undo_truncations).toBe(1);
});

test('innodb_max_purge_lag delays writers while purge is behind', async () => {
  const world = await TestEngine.open({ innodb_max_purge_lag: 10, innodb_max_purge_lag_delay: 20_000 });
  const table = await world.create(
    DEFINITION,
    rowsOf(200, (id) => [id, 0, null]),
  );
  const connection = world.connect();
  const resumePurge = world.engine.pausePurge();
  for (let round = 0; round < 100; round++) {
    await connection.run(connection.change(table, EVERYTHING, ([id, value]) => [id, value, String(round)]));
    await connection.commit();
  }
  resumePurge();
  world.clock.turn(5);
  expect(world.engine.status().Innodb_purge_dml_delay_usec).toBe(20_000);
  const insert = connection.fiber.complete(connection.insert(table, [[1000, 0, null]]));
  expect(connection.fiber.waitingFor?.state).toBe('Waiting for purge');
  world.clock.advance(20);
  expect(world.engine.status().Innodb_purge_dml_delay_usec).toBe(0);
  await finish(world.clock, insert);
});
