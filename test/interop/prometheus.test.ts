/** Debian's Prometheus and mysqld_exporter against a real server, and the files of deploy/ against its metrics. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import mysql from 'mysql2/promise';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { start } from '../../dist/index.js';

const PATIENCE = { timeout: 60_000, interval: 250 };
const PASSWORD = 'open-sesame';
const root = join(import.meta.dirname, '../..');
const read = (path: string) => readFileSync(join(root, path), 'utf8');
/** Where install.sh unpacks them. */
const programs = join(import.meta.dirname, 'monitoring/usr/bin');
const scratch = mkdtempSync(join(tmpdir(), 'infimum-'));

// The replica starts from the SQL in docker-compose.yml.
const source = await start({ http_port: 0, password: PASSWORD });
const replicaSql = (/STOP REPLICA;.*START REPLICA;/s.exec(read('docker-compose.yml'))?.[0] ?? '')
  .replace("'infimum'", `'127.0.0.1', SOURCE_PORT = ${source.port}`)
  .replace(/\$\{MYSQL_ROOT_PASSWORD\}/, PASSWORD);
writeFileSync(join(scratch, 'replica.sql'), replicaSql);
const replica = await start({ http_port: 0, server_id: 2, read_only: true, init_file: join(scratch, 'replica.sql') });
const db = await mysql.createConnection({ uri: source.url, multipleStatements: true });
await db.query(`
  CREATE USER exporter IDENTIFIED BY 'secret'; GRANT PROCESS, REPLICATION CLIENT, SELECT ON *.* TO exporter;
  CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1), (2), (3)`);

afterAll(async () => {
  await db.end();
  await replica.close();
  await source.close();
  rmSync(scratch, { recursive: true });
});

const text = async (url: string) => (await fetch(url)).text();
const metricsOf = ({ httpPort }: { httpPort: number | null }) => text(`http://127.0.0.1:${httpPort}/metrics`);
const hasTheRows = (server: typeof source) =>
  expect.poll(() => metricsOf(server), PATIENCE).toContain('innodb_row_ops_total{operation="inserted"} 3');
const seriesIn = (metrics: string) => [...metrics.matchAll(/^([^#\n].*) \S+$/gm)].map(([, series]) => series);

/** Runs a program on a free loopback port until the test ends. */
async function serve(program: string, args: string[], env = {}) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const address = `127.0.0.1:${(probe.address() as AddressInfo).port}`;
  await once(probe.close(), 'close');
  const child = spawn(join(programs, program), [`--web.listen-address=${address}`, ...args], {
    env: { ...process.env, ...env },
  });
  const closed = once(child, 'close');
  let log = '';
  child.stderr.on('data', (piece) => {
    log += piece;
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });
  await expect.poll(() => text(`http://${address}/`), PATIENCE).toBeDefined();
  return { url: `http://${address}`, log: () => log };
}

const alertExpressions = [...read('deploy/alerts.yml').matchAll(/expr: (.*)/g)].map(([, expression]) => expression);
const { panels } = JSON.parse(read('deploy/grafana/dashboards/infimum.json')) as {
  panels: { targets: { expr: string }[] }[];
};
const panelExpressions = panels.flatMap(({ targets }) => targets.map(({ expr }) => expr));

test('promtool accepts the configuration and the alert rules', async () => {
  const { stdout } = await promisify(execFile)(join(programs, 'promtool'), [
    'check',
    'config',
    join(root, 'deploy/prometheus.yml'),
  ]);
  expect(stdout).toContain(`SUCCESS: ${alertExpressions.length} rules found`);
});

test("the compose file's replica follows its source, and every metric that deploy/ names exists", async () => {
  await hasTheRows(replica);
  const served = new Set(seriesIn(await metricsOf(replica)).map((series) => series.replace(/\{.*/, '')));
  const named = [...alertExpressions, ...panelExpressions].join().match(/\b(mysql|infimum)_\w+/g) ?? [];
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((name) => !served.has(name))).toEqual([]);
});

test('the compose file publishes ports on loopback alone', () => {
  const published = read('docker-compose.yml').match(/(?<=- )\S*\d:\d+$/gm) ?? [];
  expect(published.map((mapping) => mapping.split(':')[0])).toEqual(Array(6).fill('127.0.0.1'));
});

test.for([
  ['a source', source],
  ['a replica', replica],
] as const)('the stock exporter scrapes %s with no error, and /metrics has its names', async ([, server]) => {
  const collectors = [
    'info_schema.innodb_metrics',
    'info_schema.processlist',
    'info_schema.tables',
    'engine_innodb_status',
    'binlog_size',
    'perf_schema.eventsstatements',
    'auto_increment.columns',
  ];
  await hasTheRows(server);
  const exporter = await serve(
    'prometheus-mysqld-exporter',
    collectors.map((name) => `--collect.${name}`),
    { DATA_SOURCE_NAME: `exporter:secret@(127.0.0.1:${server.port})/` },
  );
  const scraped = await text(`${exporter.url}/metrics`);
  expect(exporter.log()).not.toMatch(/level=(error|warn)/);
  expect(scraped).toMatch(/^mysql_up 1$/m);
  expect(scraped).toMatch(/^mysql_exporter_last_scrape_error 0$/m);
  expect(/^mysql_slave_status_slave_io_running\S* 1$/m.test(scraped)).toBe(server === replica);

  const own = new Set(seriesIn(await metricsOf(server)));
  const shared = seriesIn(scraped).filter((series) => /^mysql_(global_|version_info)/.test(series));
  expect(shared.length).toBeGreaterThan(200);
  expect(shared.filter((series) => !own.has(series))).toEqual([]);
});

test('Prometheus scrapes the server, and answers the queries of the dashboard', async () => {
  const target = `127.0.0.1:${source.httpPort}`;
  const scrapes = [{ job_name: 'infimum', scrape_interval: '1s', static_configs: [{ targets: [target] }] }];
  writeFileSync(join(scratch, 'prometheus.yml'), JSON.stringify({ scrape_configs: scrapes }));
  const { url } = await serve('prometheus', [
    `--config.file=${scratch}/prometheus.yml`,
    `--storage.tsdb.path=${scratch}/data`,
  ]);
  const ask = async (query: string) => {
    const { data } = JSON.parse(await text(`${url}/api/v1/query?${new URLSearchParams({ query })}`));
    return data.result.map(({ value }: { value: string[] }) => value[1]);
  };
  await expect.poll(() => ask('count_over_time(mysql_up[1m]) > bool 1'), PATIENCE).toEqual(['1']);
  expect(await ask('mysql_global_status_innodb_row_ops_total{operation="inserted"}')).toEqual(['3']);
  for (const expression of panelExpressions.filter((each) => each.includes('$instance')))
    expect(
      await ask(expression.replaceAll('$instance', target).replaceAll('$__rate_interval', '1m')),
      expression,
    ).not.toEqual([]);
  for (const expression of alertExpressions.filter((each) => !each.includes('lag')))
    expect(await ask(expression), expression).toEqual([]);
});
