import { expect, test } from 'vitest';
import { SCENARIOS } from '../../../workbench/views/locks/scenarios.ts';
import { startServer } from '../harness.ts';
import { signIn } from './workbench-client.ts';

/** The step of each example that has to wait, counted from 0. */
const WAITING_STEPS = [1, 2, 1, 1];

test("the Locks view's examples wait where they say, and leave nothing behind", async () => {
  const { call } = await signIn(await startServer({ http_port: 0 }));
  const { database } = await call('sample', {});
  const accounts = async () =>
    (await call('query', { console: 'query', database, sql: 'TABLE accounts' })).results[0].rows;
  const before = await accounts();
  expect(before).toHaveLength(6);

  for (const [at, { title, steps }] of SCENARIOS.entries()) {
    const waiting = new Map<string, Promise<unknown>>();
    for (const [step, [name, sql]] of steps.entries()) {
      await waiting.get(name);
      const running = call('query', { console: name, database, sql });
      if (step !== WAITING_STEPS[at]) await running;
      else {
        waiting.set(name, running);
        await expect.poll(async () => (await call('locks', {})).waits, { timeout: 20_000 }).toHaveLength(1);
      }
    }
    expect((await call('locks', {})).indexes, title).toEqual([]);
    expect(await accounts(), title).toEqual(before);
  }
});
