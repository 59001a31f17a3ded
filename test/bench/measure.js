// The load generators, and how figures are printed.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { INSTALLED } from './servers.js';

export const ROWS_PER_TABLE = 100_000;
export const TABLES = 4;

export const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1];

export async function millisecondsOf(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

async function sysbench(server, rows, args) {
  const target = ['--db-driver=mysql', '--mysql-host=127.0.0.1', `--mysql-port=${server.port}`, '--mysql-user=root'];
  const { stdout } = await promisify(execFile)('sysbench', [
    ...target,
    `--tables=${TABLES}`,
    `--table-size=${rows}`,
    ...args,
  ]);
  return stdout;
}

/** Fills sysbench's tables and builds their indexes. Returns rows a second. */
export async function load(server, rows = ROWS_PER_TABLE) {
  return (TABLES * rows * 1000) / (await millisecondsOf(() => sysbench(server, rows, ['oltp_read_write', 'prepare'])));
}

export async function oltp(server, workload, { threads, seconds, rows = ROWS_PER_TABLE, flags = [] }) {
  const report = await sysbench(server, rows, [
    workload,
    `--threads=${threads}`,
    `--time=${seconds}`,
    '--rand-type=uniform',
    '--percentile=99',
    ...flags,
    'run',
  ]);
  return {
    rate: Number(/transactions:.*\(([\d.]+)/.exec(report)[1]),
    p99: Number(/99th percentile:\s+([\d.]+)/.exec(report)[1]),
  };
}

/** Two tables of sysbench's shape with the same rows on every server. */
export async function loadScanTables({ db }) {
  let state = 5;
  const next = (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const digits = (groups) => Array.from({ length: groups }, () => 1e10 + next(2e9)).join('-');
  for (const table of ['scan1', 'scan2']) {
    await db.query(
      `CREATE TABLE ${table} (id INT PRIMARY KEY, k INT NOT NULL, c CHAR(120) NOT NULL, pad CHAR(60) NOT NULL)`,
    );
    for (let first = 1; first <= ROWS_PER_TABLE; first += 5000) {
      const rows = Array.from({ length: 5000 }, (_, at) => [
        first + at,
        1 + next(ROWS_PER_TABLE),
        digits(10),
        digits(5),
      ]);
      await db.query(`INSERT INTO ${table} VALUES ?`, [rows]);
    }
    await db.query(`ANALYZE TABLE ${table}`);
  }
}

const figure = (value) =>
  typeof value === 'string' ? value : value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export const printRow = (name, values) => console.log(`| ${[name, ...values.map(figure)].join(' | ')} |`);

/** Starts a Markdown table, by default with a column for each server. */
export function printHeading(title, columns = INSTALLED) {
  console.log();
  printRow(title, columns);
  printRow(
    '---',
    columns.map(() => '---:'),
  );
}

/** Measures the servers one after another. */
export async function each(servers, measure) {
  const results = [];
  for (const server of servers) results.push(await measure(server));
  return results;
}
