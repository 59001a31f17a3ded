import { expect, test } from 'vitest';
import { Fiber } from '../../../core/fiber.ts';
import type { Client } from '../../../engine/handler.ts';
import { MetadataLockTable } from '../../../engine/lock/metadata-lock-table.ts';
import {
  EXCLUSIVE,
  type MetadataKey,
  type MetadataMode,
  SHARED_READ,
  SHARED_WRITE,
} from '../../../engine/metadata-locks.ts';
import { SimulatedClock } from '../../support/simulation.ts';

function setUp() {
  const clock = new SimulatedClock();
  const locks = new MetadataLockTable(clock);
  const [a, b, c] = [1, 2, 3].map((id) => {
    const fiber = new Fiber(clock);
    const holder = locks.newHolder({ id, fiber, variables: { lock_wait_timeout: 5 } } as Client);
    const take = (key: MetadataKey, mode: MetadataMode) => fiber.complete(holder.acquire(key, mode, 'TRANSACTION'));
    return { fiber, holder, take };
  });
  return { clock, locks, a, b, c, t: locks.key('TABLE', 'db', 't'), u: locks.key('TABLE', 'db', 'u') };
}

test('a waiting exclusive request holds new readers back, but not the present ones', async () => {
  const { locks, a, b, c, t } = setUp();
  await a.take(t, SHARED_WRITE);
  const exclusive = b.take(t, EXCLUSIVE);
  expect(c.holder.tryAcquire(t, SHARED_READ, 'TRANSACTION')).toBe(false);
  expect(a.holder.tryAcquire(t, SHARED_READ, 'STATEMENT')).toBe(true);
  a.holder.releaseStatement();
  expect(locks.owners(t)).toEqual([1]);
  a.holder.releaseTransaction();
  await exclusive;
  expect(locks.owners(t)).toEqual([2]);
});

test('a request that times out or is killed lets those behind it through', async () => {
  const { clock, a, b, c, t } = setUp();
  await a.take(t, SHARED_READ);
  const timedOut = b.take(t, EXCLUSIVE);
  clock.turn(1000);
  const reader = c.take(t, SHARED_READ);
  clock.turn(4000);
  await expect(timedOut).rejects.toMatchObject({ errno: 1205 });
  await reader;
  c.holder.releaseAll();

  const killed = b.take(t, EXCLUSIVE);
  const writer = c.take(t, SHARED_WRITE);
  b.fiber.interrupt(new Error('killed'));
  await expect(killed).rejects.toThrow('killed');
  await writer;
});

test('a deadlock fails the query rather than the schema change that closed it', async () => {
  const { a, b, t, u } = setUp();
  await a.take(t, SHARED_READ);
  await b.take(u, EXCLUSIVE);
  const query = a.take(u, SHARED_READ);
  const change = b.take(t, EXCLUSIVE);
  await expect(query).rejects.toMatchObject({ errno: 1213 });
  a.holder.releaseTransaction();
  await change;
});

test('a kept key still works after idle queues have been swept', async () => {
  const { locks, a, b, t } = setUp();
  await a.take(t, SHARED_READ);
  a.holder.releaseAll();
  for (let at = 0; at < 3000; at++) locks.owners(locks.key('TABLE', 'db', `other${at}`));
  await a.take(t, SHARED_READ);
  expect(b.holder.tryAcquire(locks.key('TABLE', 'db', 't'), EXCLUSIVE, 'STATEMENT')).toBe(false);
});
