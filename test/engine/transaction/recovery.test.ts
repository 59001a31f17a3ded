import { expect, test } from 'vitest';
import { DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import { INT, varcharType } from '../../../core/types/types.ts';
import { FaultyDisk } from '../../../engine/disk.ts';
import type { EngineSettings } from '../../../engine/runtime/settings.ts';
import { SimulatedClock, seededRandom } from '../../support/simulation.ts';
import {
  between,
  defineTable,
  drainMicrotasks,
  EVERYTHING,
  FOR_UPDATE,
  finish,
  indexOn,
  rowsOf,
  TestEngine,
} from '../engine-fixture.ts';

const DEFINITION = defineTable('t', { id: INT, text: varcharType(2000, DEFAULT_COLLATION) }, [
  indexOn('text', 'plain', 1, 10),
]);

const SECONDARY_ROOT = 4 * 16384;

/** Each reading of it takes a millisecond, so that long work meets the end of its time slice. */
class HurriedClock extends SimulatedClock {
  private readings = 0;

  override monotonic(): number {
    return super.monotonic() + this.readings++;
  }
}

function open(settings: Partial<EngineSettings> = {}, seed = 1, clock = new SimulatedClock()): Promise<TestEngine> {
  return TestEngine.open(settings, clock, new FaultyDisk(seededRandom(seed), clock));
}

function crash(world: TestEngine): Promise<TestEngine> {
  const disk = (world.disk as FaultyDisk).restart();
  world.engine.context.storage.stop(new Error('The power is off'));
  return TestEngine.open(world.settings, world.clock, disk);
}

test('an unfinished transaction rolls back while others already read and wait for its rows', async () => {
  let world = await open({}, 1, new HurriedClock());
  await world.create(
    DEFINITION,
    rowsOf(600, (id) => [id, 'old']),
  );
  const writer = world.connect();
  await writer.run(writer.change(world.table('t'), EVERYTHING, ([id]) => [id, 'new']));
  await world.engine.checkpoint(() => {});

  world = await crash(world);
  const connection = world.connect();
  expect(world.engine.activity.transactions()).toMatchObject([{ state: 'ROLLING BACK', clientId: 0 }]);
  expect(await connection.run(connection.scan(world.table('t'), between(0, 0)))).toEqual([[0, 'old']]);
  expect(await connection.run(connection.scan(world.table('t'), between(0, 0), FOR_UPDATE))).toEqual([[0, 'old']]);
  expect(world.engine.status().Innodb_row_lock_waits).toBe(1);
  expect(world.messages.join('\n')).toMatch(/Rolling back transaction \d+: 600 changes to undo/);
});

test.each([true, false])(
  'a commit cut at any step is in both table and binlog or in neither: binlog_in_redo %s',
  async (binlog_in_redo) => {
    const outcomes = new Set<string>();
    for (let attempt = 0; attempt < 12; attempt++) {
      let world = await open({ binlog_in_redo }, attempt);
      await world.create(DEFINITION);
      const writer = world.connect();
      await writer.run(writer.insert(world.table('t'), [[1, 'a']]));
      (world.disk as FaultyDisk).operationsLeft = 1 + (attempt % 6);
      const acknowledged = await writer.commit().then(
        () => true,
        () => false,
      );

      world = await crash(world);
      const reader = world.connect();
      const isStored = (await reader.run(reader.scan(world.table('t')))).length === 1;
      expect(String(world.engine.binlog?.executed).endsWith(':1-2')).toBe(isStored);
      outcomes.add(`${acknowledged ? 'acknowledged' : 'failed'} and ${isStored ? 'stored' : 'gone'}`);
    }
    outcomes.delete('failed and stored');
    expect([...outcomes].sort()).toEqual(['acknowledged and stored', 'failed and gone']);
  },
);

test('binlog_in_redo makes a commit with one sync, and recovery rebuilds what the binlog lost', async () => {
  let world = await open({ binlog_in_redo: true });
  const table = await world.create(DEFINITION);
  const writer = world.connect();
  const syncs: string[] = [];
  (world.disk as FaultyDisk).fails = (operation, path) => operation === 'sync' && syncs.push(path) < 0;
  for (let id = 0; id < 100; id++) {
    await writer.run(
      writer.insert(
        table,
        rowsOf(8, (at) => [id * 8 + at, 'x'.repeat(2000)]),
      ),
    );
    await writer.commit();
  }
  expect(world.engine.status().Binlog_groups_in_redo).toBe(101);
  expect(syncs.filter((path) => path.startsWith('binlog'))).toHaveLength(2);
  world = await crash(world);
  expect(String(world.engine.binlog?.executed)).toMatch(/:1-101$/);
});

test('a damaged page stops neither purge nor a rollback, and closes only a table that could not be put right', async () => {
  let world = await open();
  for (const name of ['t', 'purged', 'sound']) await world.create({ ...DEFINITION, name }, [[1, 'old']]);
  const [committer, unfinished] = [world.connect(), world.connect()];
  world.engine.pausePurge();
  await committer.run(committer.change(world.table('purged'), EVERYTHING, () => null));
  await committer.commit();
  for (const name of ['sound', 't'])
    await unfinished.run(unfinished.change(world.table(name), EVERYTHING, ([id]) => [id, 'new']));
  await finish(
    world.clock,
    world.engine.checkpoint(() => {}),
  );
  for (const name of ['t', 'purged']) {
    const file = world.disk.open(`db/${name}.ibd`);
    file.write(Uint8Array.of(0xff), 0, 1, SECONDARY_ROOT + 200);
    file.sync();
  }

  world = await crash(world);
  world.clock.advance(2000);
  expect([world.failures, world.engine.activity.historyLength]).toEqual([[], 0]);
  world = await crash(world);
  const reader = world.connect();
  expect(await reader.run(reader.scan(world.table('sound')))).toEqual([[1, 'old']]);
  expect(await reader.run(reader.scan(world.table('purged')))).toEqual([]);
  await expect(reader.run(reader.scan(world.table('t')))).rejects.toMatchObject({ errno: 1877 });
});

test('commits that come together share their syncs', async () => {
  const world = await open();
  const table = await world.create(DEFINITION);
  const connections = Array.from({ length: 20 }, () => world.connect());
  for (const [id, each] of connections.entries()) await each.run(each.insert(table, [[id, 'a']]));
  const sizes: number[] = [];
  world.engine.observe({ groupCommitted: (size) => sizes.push(size), lockWaitEnded() {} });
  await Promise.all(connections.map((each) => each.commit()));
  expect(sizes).toEqual([20]);
});

test('binlog_group_commit_sync_delay gathers commits that come apart', async () => {
  const world = await open();
  const table = await world.create(DEFINITION);
  Object.assign(world.settings, {
    binlog_group_commit_sync_delay: 1_000_000,
    binlog_group_commit_sync_no_delay_count: 3,
  });
  const sizes: number[] = [];
  world.engine.observe({ groupCommitted: (size) => sizes.push(size), lockWaitEnded() {} });
  for (let id = 0; id < 3; id++) {
    const connection = world.connect();
    await connection.run(connection.insert(table, [[id, 'a']]));
    void connection.fiber.complete(connection.transaction.commit());
    world.clock.advance(50);
    await drainMicrotasks();
  }
  expect(sizes).toEqual([3]);
});

test.each([true, false])('AUTO_INCREMENT does not go back over a crash, with log_bin %s', async (log_bin) => {
  let world = await open({ log_bin });
  const table = await world.create({
    ...DEFINITION,
    columns: DEFINITION.columns.map((column, at) => ({ ...column, autoIncrement: at === 0 })),
  });
  const connection = world.connect();
  await connection.run(connection.insert(table, [[41, 'a']]));
  await connection.run(connection.change(table, EVERYTHING, () => null));
  await connection.commit();
  world = await crash(world);
  expect(world.table('t').nextAutoIncrement).toBe(42);
});

test('a prepared XA transaction survives crashes with its rows locked', async () => {
  let world = await open();
  await world.create(DEFINITION, [[1, 'old']]);
  const xid = { formatId: 7, gtrid: 'g\xff', bqual: 'b' };
  let connection = world.connect();
  await connection.run(connection.change(world.table('t'), EVERYTHING, ([id]) => [id, 'new']));
  await connection.run(world.engine.prepared.prepare(connection.transaction, xid));

  world = await crash(await crash(world));
  connection = world.connect();
  connection.variables.innodb_lock_wait_timeout = 0.01;
  expect(world.engine.prepared.list()).toEqual([xid]);
  expect(await connection.run(connection.scan(world.table('t')))).toEqual([[1, 'old']]);
  await expect(connection.run(connection.scan(world.table('t'), EVERYTHING, FOR_UPDATE))).rejects.toMatchObject({
    errno: 1205,
  });
  await connection.rollback();
  expect(await connection.run(world.engine.prepared.decide(connection.transaction, xid, 'commit'))).toBe(true);

  world = await crash(world);
  connection = world.connect();
  expect(world.engine.prepared.list()).toEqual([]);
  expect(await connection.run(connection.scan(world.table('t')))).toEqual([[1, 'new']]);
});

test.each([
  ['a full disk', (disk: FaultyDisk) => Object.assign(disk, { freeBytes: 300_000 })],
  [
    'a failing binlog',
    (disk: FaultyDisk) =>
      Object.assign(disk, { fails: (_: string, path: string) => path.startsWith('binlog') && disk.random() < 0.05 }),
  ],
  [
    'failing syncs',
    (disk: FaultyDisk) =>
      Object.assign(disk, { fails: (operation: string) => operation === 'sync' && disk.random() < 0.05 }),
  ],
])('%s loses nothing that was acknowledged', async (_, spoil) => {
  let world = await open();
  const table = await world.create(DEFINITION);
  const writer = world.connect();
  spoil(world.disk as FaultyDisk);
  let acknowledged = 0;
  const write = async (): Promise<void> => {
    for (; acknowledged < 5000; acknowledged++) {
      await writer.run(writer.insert(table, [[acknowledged, 'x'.repeat(2000)]]));
      await writer.commit();
    }
  };
  await expect(write()).rejects.toThrow();
  expect(acknowledged).toBeGreaterThan(0);

  world = await crash(world);
  const reader = world.connect();
  expect(await reader.run(reader.scan(world.table('t'), between(0, acknowledged - 1)))).toHaveLength(acknowledged);
  expect(await reader.run(world.engine.checkTable(reader.transaction, world.table('t')))).toEqual([]);
});

test.each<Partial<EngineSettings>>([{ log_bin: false }, { log_bin_basename: 'other' }])(
  'a commit that only the binlog has decided survives a start with %j',
  async (changed) => {
    let world = await open();
    const table = await world.create(DEFINITION);
    const writer = world.connect();
    await writer.run(writer.insert(table, [[1, 'a']]));
    await writer.commit();
    Object.assign(world.settings, changed);
    world = await crash(world);
    const reader = world.connect();
    expect(await reader.run(reader.scan(world.table('t')))).toEqual([[1, 'a']]);
  },
);

test('a commit is durable as soon as sync_binlog is back at 1', async () => {
  for (let seed = 0; seed < 4; seed++) {
    let world = await open({ sync_binlog: 0, binlog_in_redo: true }, seed);
    const table = await world.create(DEFINITION);
    const writer = world.connect();
    for (let id = 0; id < 6; id++) {
      if (id === 5) world.settings.sync_binlog = 1;
      await writer.run(writer.insert(table, [[id, 'x'.repeat(1000)]]));
      await writer.commit();
    }
    world = await crash(world);
    const reader = world.connect();
    expect(await reader.run(reader.scan(world.table('t')))).toHaveLength(6);
  }
});

test('a rollback in a table whose file is missing closes that table, and not the server', async () => {
  let world = await open();
  for (const name of ['t', 'sound']) await world.create({ ...DEFINITION, name }, [[1, 'old']]);
  const writer = world.connect();
  await writer.run(writer.change(world.table('t'), EVERYTHING, ([id]) => [id, 'new']));
  await world.close();
  world.disk.remove('db/t.ibd');
  world.disk.syncDirectory('db');

  world = await crash(world);
  world.clock.advance(100);
  await drainMicrotasks();
  const reader = world.connect();
  expect(world.failures).toEqual([]);
  expect(await reader.run(reader.scan(world.table('sound')))).toEqual([[1, 'old']]);
});

test('recovery waits for a missing file that the log has changes for, unless an empty one takes its place', async () => {
  const world = await open();
  const table = await world.create(DEFINITION);
  const writer = world.connect();
  await writer.run(writer.insert(table, [[1, 'a']]));
  await writer.commit();
  const disk = (world.disk as FaultyDisk).restart();
  world.engine.context.storage.stop(new Error('The power is off'));
  disk.rename('db/t.ibd', 'elsewhere');
  await expect(TestEngine.open(world.settings, world.clock, disk)).rejects.toThrow("'db/t.ibd' is missing");

  const abandoned = disk.fork();
  abandoned.create('db/t.ibd').close();
  const without = await TestEngine.open(world.settings, world.clock, abandoned);
  const reader = without.connect();
  await expect(reader.run(reader.scan(without.table('t')))).rejects.toMatchObject({ errno: 1812 });

  disk.rename('elsewhere', 'db/t.ibd');
  const recovered = await TestEngine.open(world.settings, world.clock, disk);
  const connection = recovered.connect();
  expect(await connection.run(connection.scan(recovered.table('t')))).toEqual([[1, 'a']]);
});

test.each([
  { setting: 0, afterKill: 0, syncs: false },
  { setting: 1, afterKill: 1, syncs: true },
  { setting: 2, afterKill: 1, syncs: false },
])(
  'innodb_flush_log_at_trx_commit $setting: a commit syncs: $syncs, and a killed process keeps $afterKill',
  async (expected) => {
    for (const log_bin of [true, false]) {
      const world = await open({ log_bin, innodb_flush_log_at_trx_commit: expected.setting });
      const table = await world.create(DEFINITION);
      const { redo, counters } = world.engine.context.storage;
      const writer = world.connect();
      await writer.run(writer.insert(table, [[1, 'a']]));
      redo.flush();
      const { logSyncs } = counters;
      await writer.commit();
      expect(counters.logSyncs > logSyncs).toBe(expected.syncs);

      const clock = new SimulatedClock();
      const killed = await TestEngine.open(world.settings, clock, (world.disk as FaultyDisk).fork(clock));
      const reader = killed.connect();
      expect(await reader.run(reader.scan(killed.table('t')))).toHaveLength(expected.afterKill);
      world.clock.advance(1100);
      expect(counters.logSyncs).toBeGreaterThan(logSyncs);
    }
  },
);

test('recovery finds a file whose new name is in the log, and not yet on the disk', async () => {
  let world = await open();
  const { id } = await world.create(DEFINITION, [[1, 'a']]);
  const { storage } = world.engine.context;
  storage.checkpoint();
  (world.disk as FaultyDisk).fails = (operation) => operation === 'name';
  expect(() => storage.renameTablespace(id, 'db/t.ibd', 'db/u.ibd')).toThrow();
  world = await crash(world);
  const reader = world.connect();
  expect(await reader.run(reader.scan(world.table('t')))).toEqual([[1, 'a']]);
});
