import { describe, expect, test } from 'vitest';
import { type Sabotage, simulate } from './simulator.ts';

/** SEEDS=200 runs more of them, from FIRST_SEED on. */
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 10) }, (_, at) => FIRST_SEED + at);

test.each(SEEDS)(
  'tables, indexes and binlog agree with the model after power losses: seed %i',
  (seed) => simulate(seed),
  60_000,
);

describe('the simulation notices', () => {
  async function failsForSomeSeed(sabotage: Sabotage): Promise<boolean> {
    for (let seed = 1; seed <= 60; seed++) {
      try {
        await simulate(seed, sabotage);
      } catch {
        return true;
      }
    }
    return false;
  }

  test.each<[string, Sabotage]>([
    ['redo that is not synced', { ignoresSync: (path) => path.startsWith('ib_logfile') }],
    ['a binlog that is not synced', { ignoresSync: (path) => /^binlog\.\d/.test(path) }],
    ['no doublewrite', { settings: { innodb_doublewrite: false } }],
  ])('%s', async (_, sabotage) => expect(await failsForSomeSeed(sabotage)).toBe(true), 120_000);
});
