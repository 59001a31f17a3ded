// How soon an embedded server answers, and how soon a fork does. Each start is measured in a process of its own.
import { execFileSync } from 'node:child_process';
import mysql from 'mysql2/promise';
import { median, millisecondsOf, printHeading, printRow } from './measure.js';

const RUNS = 5;
const PACKAGE = new URL('../../dist/index.js', import.meta.url);
const FIRST_ANSWER = `
  import mysql from 'mysql2/promise';
  const began = performance.now();
  const server = await (await import(${JSON.stringify(PACKAGE)})).start();
  const db = await mysql.createConnection(server.url);
  await db.query('SELECT 1');
  console.log(performance.now() - began);
  await db.end();
  await server.close();`;

export async function embedding() {
  printHeading('Embedded', ['ms']);
  const starts = Array.from({ length: RUNS }, () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', FIRST_ANSWER])),
  );
  printRow('From import to first answer', [median(starts)]);

  const server = await (await import(PACKAGE)).start();
  const db = await mysql.createConnection(server.url);
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, k INT, note VARCHAR(100), KEY (k))');
  for (let first = 0; first < 100_000; first += 5000) {
    await db.query('INSERT INTO t VALUES ?', [
      Array.from({ length: 5000 }, (_, at) => [first + at, (at * 7919) % 5000, 'x'.repeat(80)]),
    ]);
  }
  const forks = [];
  for (let run = 0; run <= RUNS; run++) {
    let copy;
    forks.push(
      await millisecondsOf(async () => {
        copy = await server.fork();
      }),
    );
    await copy.close();
  }
  printRow('Fork of 100,000 rows that were just loaded', [forks[0]]);
  printRow('Each later fork', [median(forks.slice(1))]);
  await db.end();
  await server.close();
}
