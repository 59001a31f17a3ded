// The CPU time of planning wide joins. Run it after `npm run build`: node test/bench/planning.js
import mysql from 'mysql2/promise';
import { start } from '../../dist/index.js';

const RUNS = 11;
const TARGET = { tables: 30, milliseconds: 50 };

/** The condition that joins table `at` to one before it. */
const SHAPES = {
  chain: (at) => `t${at}.id = t${at - 1}.parent`,
  star: (at) => `t${at}.parent = t0.id + ${at}`,
  'one key for all': (at) => `t${at}.parent = t${at - 1}.parent`,
};

const numbers = (count) => Array.from({ length: count }, (_, at) => at);

const server = await start({ logger: { info() {}, warn() {}, error: console.error } });
const db = await mysql.createConnection(server.url);
for (const at of numbers(61)) {
  const rows = 100 + ((at * 37) % 61) * 20;
  await db.query(`CREATE TABLE t${at} (id INT PRIMARY KEY, parent INT, note INT, KEY (parent))`);
  await db.query(`INSERT INTO t${at} VALUES ?`, [numbers(rows).map((id) => [id, id % (50 + at), id])]);
  await db.query(`ANALYZE TABLE t${at}`);
}

for (const tables of [10, 30, 61]) {
  for (const [shape, link] of Object.entries(SHAPES)) {
    const from = numbers(tables).map((at) => `t${at}`);
    const sql = `EXPLAIN SELECT SUM(t0.note) FROM ${from} WHERE ${numbers(tables).slice(1).map(link).join(' AND ')}`;
    const times = [];
    for (let run = 0; run < RUNS; run++) {
      const begin = process.cpuUsage();
      await db.query(sql);
      const { user, system } = process.cpuUsage(begin);
      times.push((user + system) / 1000);
    }
    const median = times.sort((left, right) => left - right)[RUNS >> 1];
    console.log(`${tables} tables, ${shape}: ${median.toFixed(1)} ms of CPU`);
    if (tables === TARGET.tables && median >= TARGET.milliseconds) process.exitCode = 1;
  }
}
await db.end();
await server.close();
