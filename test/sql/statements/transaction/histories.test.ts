/**
 * Connections read lists and append numbers to them, each number once. An append is a read and a write of the whole
 * list, as an application would do it. Every version then tells which one it replaced, so the history's dependencies
 * can be read off, and a cycle among them is an anomaly.
 */
import { expect, test } from 'vitest';
import { connect, openDatabase } from '../../../support/database.ts';
import { seededRandom } from '../../../support/simulation.ts';

const LISTS = 4;
const CONNECTIONS = 4;
const TRANSACTIONS = 40;

/** A version is the list's number and its items. */
interface Committed {
  readonly reads: string[];
  readonly writes: { readonly replaced: string; readonly made: string }[];
}

async function record(level: string, snapshotIsolation: boolean, seed: number): Promise<Committed[]> {
  const { server, db } = await openDatabase({
    transaction_isolation: level,
    innodb_snapshot_isolation: snapshotIsolation,
  });
  await db.query('CREATE TABLE list (id INT PRIMARY KEY, items TEXT)');
  for (let id = 0; id < LISTS; id++) await db.query('INSERT INTO list VALUES (?, ?)', [id, `${id}:`]);
  const history: Committed[] = [];
  let item = 0;

  async function work(random: () => number): Promise<void> {
    const connection = await connect(server.url);
    for (let done = 0; done < TRANSACTIONS; done++) {
      const transaction: Committed = { reads: [], writes: [] };
      const steps = Array.from({ length: 3 }, () => ({ id: Math.floor(random() * LISTS), appends: random() < 0.4 }));
      try {
        await connection.query('BEGIN');
        for (const { id, appends } of steps) {
          const seen = await connection.value('SELECT items FROM list WHERE id = ?', [id]);
          transaction.reads.push(seen);
          if (!appends) continue;
          const made = `${seen} ${++item}`;
          await connection.query('UPDATE list SET items = ? WHERE id = ?', [made, id]);
          transaction.writes.push({ replaced: seen, made });
        }
        await connection.query('COMMIT');
        history.push(transaction);
      } catch (error) {
        if (error.errno !== 1213 && error.errno !== 1020) throw error;
      }
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, (_, at) => work(seededRandom(seed * 100 + at))));
  expect(history.length).toBeGreaterThan(TRANSACTIONS);
  return history;
}

/** A transaction follows the writer of each version that it read, and precedes whoever replaced that version. */
function hasCycle(history: Committed[]): boolean {
  const precedes = (first: Committed, second: Committed): boolean =>
    first.writes.some(({ made }) => second.reads.includes(made)) ||
    second.writes.some(({ replaced }) => first.reads.includes(replaced));
  const left = new Set(history);
  for (;;) {
    const next = [...left].find((each) => ![...left].some((other) => other !== each && precedes(other, each)));
    if (next === undefined) return left.size > 0;
    left.delete(next);
  }
}

function hasLostUpdate(history: Committed[]): boolean {
  const replaced = history.flatMap(({ writes }) => writes.map((write) => write.replaced));
  return new Set(replaced).size < replaced.length;
}

function readsUncommitted(history: Committed[]): boolean {
  const versions = new Set(history.flatMap(({ writes }) => writes.map((write) => write.made)));
  return history.some(({ reads }) => reads.some((version) => !version.endsWith(':') && !versions.has(version)));
}

test.each([1, 2])('SERIALIZABLE has no dependency cycle: seed %i', async (seed) => {
  const history = await record('SERIALIZABLE', false, seed);
  expect([hasCycle(history), readsUncommitted(history)]).toEqual([false, false]);
});

test.each([1, 2])('snapshot isolation loses no update: seed %i', async (seed) => {
  const history = await record('REPEATABLE-READ', true, seed);
  expect([hasLostUpdate(history), readsUncommitted(history)]).toEqual([false, false]);
});

test('plain REPEATABLE READ loses updates, and the search finds them', async () => {
  const history = await record('REPEATABLE-READ', false, 1);
  expect([hasLostUpdate(history), hasCycle(history), readsUncommitted(history)]).toEqual([true, true, false]);
});
