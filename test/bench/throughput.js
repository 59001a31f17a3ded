// sysbench and scans. The servers take turns, and each figure is the median of three rounds.
import assert from 'node:assert/strict';
import { writeChart } from './chart.js';
import { each, load, loadScanTables, median, millisecondsOf, oltp, printHeading, printRow } from './measure.js';
import { INSTALLED, withServers } from './servers.js';

const ROUNDS = 3;
const QUERIES_PER_ROUND = 3;

const transactions = (workload, threads, flags) => async (server, seconds) =>
  (await oltp(server, workload, { threads, seconds, flags })).rate;

/** No two queries are the same, and every server must give the same answers. */
function scan(query) {
  const answers = new Map();
  return async ({ db }, _, round) => {
    const time = await millisecondsOf(async () => {
      for (let n = round * QUERIES_PER_ROUND; n < (round + 1) * QUERIES_PER_ROUND; n++) {
        const [rows] = await db.query(query(n));
        assert.deepEqual(rows, answers.get(n) ?? rows, query(n));
        answers.set(n, rows);
      }
    });
    return (QUERIES_PER_ROUND * 1000) / time;
  };
}

const WORKLOADS = {
  'Scan: filter': scan((n) => `SELECT COUNT(*), SUM(k) FROM scan1 WHERE c LIKE '%${100 + n}%'`),
  'Scan: group': scan(
    (n) => `SELECT k % ${100 + n} AS g, COUNT(*), MAX(c) FROM scan1 GROUP BY g ORDER BY 2 DESC, g LIMIT 5`,
  ),
  'Scan: join': scan((n) => `SELECT COUNT(*), MAX(b.pad) FROM scan1 a JOIN scan2 b ON a.k = b.id WHERE a.id > ${n}`),
  'Scan: sort': scan((n) => `SELECT id, c FROM scan1 ORDER BY pad LIMIT ${50_000 + n}, 10`),
  'Point select, prepared, 1 client': transactions('oltp_point_select', 1),
  'Point select, prepared, 16 clients': transactions('oltp_point_select', 16),
  'Point select, text, 16 clients': transactions('oltp_point_select', 16, ['--db-ps-mode=disable']),
  'Read only, 16 clients': transactions('oltp_read_only', 16),
  'Read and write, 1 client': transactions('oltp_read_write', 1),
  'Read and write, 16 clients': transactions('oltp_read_write', 16),
  'Write only, 16 clients': transactions('oltp_write_only', 16),
  'Insert, 16 clients': transactions('oltp_insert', 16),
};

export const throughput = ({ seconds, chart }) =>
  withServers(async (servers) => {
    const hasPeers = servers.length > 1;
    const ratios = [];
    const report = (name, rates) => {
      const ratio = rates[0] / Math.max(...rates.slice(1));
      ratios.push([name, ratio]);
      printRow(name, hasPeers ? [...rates, `${ratio.toFixed(2)}x`] : rates);
    };
    printHeading('A second', hasPeers ? [...INSTALLED, 'Of the faster peer'] : INSTALLED);
    report('Rows loaded, with index build', await each(servers, (server) => load(server)));
    await each(servers, loadScanTables);
    for (const [name, workload] of Object.entries(WORKLOADS)) {
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++)
        rounds.push(await each(servers, (server) => workload(server, seconds, round)));
      report(
        name,
        servers.map((_, at) => median(rounds.map((rates) => rates[at]))),
      );
    }
    printHeading('Footprint');
    printRow(
      'Peak memory, MiB',
      servers.map((server) => server.memoryMiB('VmHWM')),
    );
    printRow(
      'First start on an empty directory, ms',
      servers.map((server) => server.firstStartMs),
    );
    if (chart !== undefined && hasPeers) writeChart(chart, ratios);
  });
