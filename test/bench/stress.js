// What throughput does not show: tail latency, many connections, recovery, more data, and a long run.
import { setTimeout as sleep } from 'node:timers/promises';
import { each, load, loadScanTables, millisecondsOf, oltp, printHeading, printRow, ROWS_PER_TABLE } from './measure.js';
import { INSTALLED, startServer, withServers } from './servers.js';

const WARM_UP_SECONDS = 2;
const LONG_SCAN = "SELECT COUNT(*) FROM scan1 a JOIN scan2 b ON b.id BETWEEN a.k AND a.k + 9 WHERE b.c LIKE '%x%'";

async function warm(server, workload, options) {
  await oltp(server, workload, { ...options, seconds: WARM_UP_SECONDS });
  return oltp(server, workload, options);
}

async function duringScans(server, measure) {
  const db = await server.connect('sbtest');
  let done = false;
  const scans = (async () => {
    while (!done) await db.query(LONG_SCAN);
  })();
  const result = await measure();
  done = true;
  await scans;
  await db.end();
  return result;
}

/** The time from the start of the process to its first answer, after it was killed in the middle of writes. */
async function recoveryMs(server, seconds) {
  const writes = oltp(server, 'oltp_write_only', { threads: 16, seconds: seconds + 10 }).catch(() => {});
  await sleep(seconds * 1000);
  await server.stop('SIGKILL');
  await writes;
  return millisecondsOf(() => server.launch());
}

export const latency = ({ seconds }) =>
  withServers(async (servers) => {
    await each(servers, (server) => load(server));
    await each(servers, loadScanTables);
    printHeading('Under stress');
    const measure = async (name, work) => printRow(name, await each(servers, work));
    await measure(
      'p99 of read and write, 16 clients, ms',
      async (server) => (await warm(server, 'oltp_read_write', { threads: 16, seconds })).p99,
    );
    await measure('p99 of point selects during long scans, ms', (server) =>
      duringScans(server, async () => (await warm(server, 'oltp_point_select', { threads: 4, seconds })).p99),
    );
    await measure(
      'Point selects a second, 1,000 clients',
      async (server) => (await oltp(server, 'oltp_point_select', { threads: 1000, seconds: 3 * seconds })).rate,
    );
    await measure('Memory after that, MiB', (server) => server.memoryMiB('VmRSS'));
    await measure('Recovery after kill -9 under writes, ms', (server) => recoveryMs(server, seconds));
  });

/** Ten times the rows, which take about 1 GB: first inside the pool, then with a pool of a tenth of them. */
export async function scale({ seconds }) {
  const rows = 10 * ROWS_PER_TABLE;
  const columns = [];
  for (const name of INSTALLED) {
    const server = await startServer(name, '2G');
    const figures = new Map([['Rows loaded a second', await load(server, rows)]]);
    for (const pool of ['2G', '100M']) {
      if (pool !== server.poolSize) {
        await server.stop();
        await server.launch(pool);
      }
      const scan = () => server.db.query("SELECT COUNT(*), SUM(k) FROM sbtest1 WHERE c LIKE '%123%'");
      await scan();
      figures.set(`Pool ${pool}: scan of a million rows, ms`, await millisecondsOf(scan));
      figures.set(
        `Pool ${pool}: point selects a second`,
        (await warm(server, 'oltp_point_select', { threads: 16, seconds, rows })).rate,
      );
      figures.set(
        `Pool ${pool}: read and write a second`,
        (await warm(server, 'oltp_read_write', { threads: 16, seconds, rows })).rate,
      );
      figures.set(`Pool ${pool}: peak memory, MiB`, server.memoryMiB('VmHWM'));
    }
    columns.push(figures);
    server.discard();
  }
  printHeading('4 million rows');
  for (const name of columns[0].keys())
    printRow(
      name,
      columns.map((figures) => figures.get(name)),
    );
}

/** Infimum alone, for ten minutes: memory and the history list must stay flat. */
export async function soak() {
  const server = await startServer('Infimum');
  await load(server);
  printHeading('Minute', ['Read and write a second', 'Memory, MiB', 'History length']);
  const history = async () =>
    Number(/History list length (\d+)/.exec((await server.db.query('SHOW ENGINE INNODB STATUS'))[0][0][2])[1]);
  for (let minute = 1; minute <= 10; minute++) {
    const [{ rate }, length] = await Promise.all([
      oltp(server, 'oltp_read_write', { threads: 16, seconds: 60 }),
      sleep(55_000).then(history),
    ]);
    printRow(minute, [rate, server.memoryMiB('VmRSS'), length]);
  }
  server.discard();
}
