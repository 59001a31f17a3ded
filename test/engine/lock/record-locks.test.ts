import { expect, test } from 'vitest';
import { DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import { INT, varcharType } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import { seededRandom } from '../../support/simulation.ts';
import {
  between,
  type Connection,
  defineTable,
  EVERYTHING,
  FOR_SHARE,
  FOR_UPDATE,
  indexOn,
  rowsOf,
  TestEngine,
} from '../engine-fixture.ts';

const WIDE = defineTable('t', { id: INT, filler: varcharType(2000, DEFAULT_COLLATION) });
const wideRow = (id: number, width = 900): Row => [id, 'x'.repeat(width)];

/** Runs a task that is undone afterwards, and says whether it had to wait until its time ran out. */
async function blocks(connection: Connection, task: Parameters<Connection['run']>[0]): Promise<boolean> {
  connection.variables.innodb_lock_wait_timeout = 0.002;
  const errno = await connection.run(task).then(
    () => 0,
    (error) => error.errno ?? Promise.reject(error),
  );
  await connection.rollback();
  return errno === 1205;
}

test.each([1, 2, 3])('locks follow their records and gaps through splits, merges and purge: seed %i', async (seed) => {
  const random = seededRandom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const world = await TestEngine.open();
  const table = await world.create(
    WIDE,
    rowsOf(200, (at) => wideRow(at * 10)),
  );
  const [holder, other, probe] = [world.connect(), world.connect(), world.connect()];
  // Each range is held up to the record after it.
  const ranges = [
    [200, 500],
    [900, 930],
    [1400, 1700],
  ];
  for (const [low, high] of ranges)
    await holder.run(holder.scan(table, { ...between(low, high - 10), lowInclusive: false }, FOR_UPDATE));
  const isHeld = (id: number): boolean => ranges.some(([low, high]) => id > low && id <= high);
  const existing = new Set(Array.from({ length: 200 }, (_, at) => at * 10));

  for (let step = 0; step < 500; step++) {
    const id = below(2000);
    const writer = isHeld(id) ? holder : other;
    if (!existing.has(id)) {
      await writer.run(writer.insert(table, [wideRow(id)]));
      existing.add(id);
    } else await writer.run(writer.change(table, between(id, id), () => wideRow(id, below(2000))));
    if (step % 100 === 99) {
      const doomed = [...existing].filter((each) => !isHeld(each) && !isHeld(each + 1) && random() < 0.7);
      for (const each of doomed) await other.run(other.change(table, between(each, each), () => null));
      for (const each of doomed) existing.delete(each);
    }
    await other.commit();
    world.engine.purge.drain();
  }

  for (let id = 0; id < 2000; id += 1 + below(6)) {
    const attempt = existing.has(id)
      ? probe.scan(table, between(id, id), FOR_SHARE)
      : probe.insert(table, [wideRow(id)]);
    expect(await blocks(probe, attempt), `id ${id}`).toBe(isHeld(id));
  }
  expect(await probe.run(world.engine.checkTable(probe.transaction, table))).toEqual([]);
});

test('the gap before a purged record passes to the next record', async () => {
  const world = await TestEngine.open();
  const table = await world.create(
    WIDE,
    [10, 20, 30].map((id) => wideRow(id)),
  );
  const [holder, other] = [world.connect(), world.connect()];
  await holder.run(holder.scan(table, between(15, 15), FOR_UPDATE));
  await other.run(other.change(table, between(20, 20), () => null));
  await other.commit();
  expect(await blocks(other, other.insert(table, [wideRow(25)]))).toBe(false);
  world.engine.purge.drain();
  expect([...world.engine.activity.locks()].map((lock) => lock.interval)).toEqual([null, '(10, 30)']);
  expect(await blocks(other, other.insert(table, [wideRow(25)]))).toBe(true);
});

test('a waiter stays with its record when the page splits, and sees the committed row', async () => {
  const world = await TestEngine.open();
  const table = await world.create(WIDE, [wideRow(1000)]);
  const [holder, waiter] = [world.connect(), world.connect()];
  await holder.run(holder.change(table, between(1000, 1000), () => [1000, 'new']));
  const read = waiter.fiber.complete(waiter.scan(table, between(1000, 1000), FOR_SHARE));
  await holder.run(holder.insert(table, rowsOf(100, wideRow)));
  expect(world.engine.activity.lockWaits().map(({ blocking }) => blocking.data)).toEqual(['1000']);
  await holder.commit();
  expect(await read).toEqual([[1000, 'new']]);
});

test('locking every row takes under a byte for each', async () => {
  const world = await TestEngine.open();
  const table = await world.create(
    defineTable('t', { id: INT }),
    rowsOf(50_000, (id) => [id]),
  );
  const connection = world.connect();
  await connection.run(connection.scan(table, EVERYTHING, FOR_UPDATE));
  const [{ rowsLocked, lockBytes }] = world.engine.activity.transactions();
  expect(rowsLocked).toBeGreaterThan(50_000);
  expect(lockBytes).toBeLessThan(50_000);
});

test('with detection off, a deadlock ends by a timeout', async () => {
  const world = await TestEngine.open({ innodb_deadlock_detect: false });
  const table = await world.create(WIDE, rowsOf(2, wideRow));
  const [first, second] = [world.connect(), world.connect()];
  await first.run(first.scan(table, between(0, 0), FOR_UPDATE));
  await second.run(second.scan(table, between(1, 1), FOR_UPDATE));
  const waiting = first.fiber.complete(first.scan(table, between(1, 1), FOR_UPDATE));
  expect(await blocks(second, second.scan(table, between(0, 0), FOR_UPDATE))).toBe(true);
  expect(await waiting).toHaveLength(1);
  expect(world.engine.status()).toMatchObject({
    Innodb_deadlocks: 0,
    Innodb_lock_timeouts: 1,
    Innodb_row_lock_waits: 2,
  });
});

test('a long queue for one row is no deadlock, but an upgrade behind it is', async () => {
  const world = await TestEngine.open();
  const table = await world.create(WIDE, [wideRow(0)]);
  const [holder, ...others] = Array.from({ length: 300 }, () => world.connect());
  await holder.run(holder.scan(table, between(0, 0), FOR_SHARE));
  for (const each of others) each.fiber.complete(each.scan(table, between(0, 0), FOR_UPDATE)).catch(() => {});
  expect(world.engine.status()).toMatchObject({ Innodb_deadlocks: 0, Innodb_row_lock_current_waits: 299 });
  await holder.run(holder.scan(table, between(0, 0), FOR_UPDATE));
  expect(world.engine.status()).toMatchObject({ Innodb_deadlocks: 299, Innodb_row_lock_current_waits: 0 });
});

test('innodb_print_all_deadlocks logs the cycle', async () => {
  const world = await TestEngine.open({ innodb_print_all_deadlocks: true });
  const table = await world.create(WIDE, rowsOf(3, wideRow));
  const connections = [world.connect(), world.connect(), world.connect()];
  for (const [id, each] of connections.entries()) await each.run(each.scan(table, between(id, id), FOR_UPDATE));
  const [, , last] = connections.map((each, id) =>
    each.fiber.complete(each.scan(table, between((id + 1) % 3, (id + 1) % 3), FOR_UPDATE)),
  );
  await expect(last).rejects.toMatchObject({ errno: 1213 });
  expect(world.messages.at(-1)).toMatch(
    /\(3\) HOLDS THE LOCK\(S\):\n.*X,REC_NOT_GAP on \[1\]\n[\s\S]*WE ROLL BACK TRANSACTION \(1\)/,
  );
});

test.each([
  [0, false, true],
  [1, false, false],
  [1, true, true],
  [2, true, false],
])('innodb_autoinc_lock_mode %i, bulk %s: holds the AUTO-INC lock for the statement: %s', async (mode, bulk, holds) => {
  const world = await TestEngine.open({ innodb_autoinc_lock_mode: mode });
  const table = await world.create(WIDE);
  const [first, second] = [world.connect(), world.connect()];
  expect(await first.run(table.reserveAutoIncrement(first.transaction, 3, bulk))).toBe(1);
  expect(await blocks(second, table.reserveAutoIncrement(second.transaction, 1, false))).toBe(holds);
  first.transaction.endStatement();
  expect(await second.run(table.reserveAutoIncrement(second.transaction, 1, false))).toBe(holds ? 4 : 5);
});

test('a gap stays locked when its holder’s insert moves the boundary between two leaves', async () => {
  const text = 'x'.repeat(5000);
  for (let low = 10; low < 50; low += 10) {
    const world = await TestEngine.open();
    const table = await world.create(
      defineTable('t', { id: INT, text: varcharType(5000, DEFAULT_COLLATION) }),
      rowsOf(5, (at) => [10 + at * 10, text]),
    );
    const [holder, other] = [world.connect(), world.connect()];
    await holder.run(holder.scan(table, between(low + 1, low + 8), FOR_UPDATE, 0, true));
    await holder.run(holder.insert(table, [[low + 2, text]]));
    other.variables.innodb_lock_wait_timeout = 0.01;
    await expect(other.run(other.insert(table, [[low + 5, '']]))).rejects.toMatchObject({ errno: 1205 });
  }
});

test('locking an entry again does not walk through the versions that the transaction has made', async () => {
  const world = await TestEngine.open();
  const table = await world.create(defineTable('t', { id: INT, k: INT, n: INT }, [indexOn('k', 'unique', 1)]), [
    [1, 1, 0],
  ]);
  const connection = world.connect();
  await connection.run(connection.insert(table, [[2, 2, 0]]));
  await connection.run(connection.scan(table, between(1, 1), FOR_UPDATE, 1));
  for (let n = 1; n <= 200; n++) await connection.run(connection.change(table, between(1, 1), () => [1, 1, n]));
  const { pool } = world.engine.context.storage;
  const { fetches } = pool.totals;
  await connection.run(connection.scan(table, between(1, 1), FOR_UPDATE, 1));
  expect(pool.totals.fetches - fetches).toBeLessThan(10);
});
