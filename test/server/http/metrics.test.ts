import { expect, test } from 'vitest';
import { connect, errno, startServer, temporaryDirectory } from '../harness.ts';
import { http } from './workbench-client.ts';

async function scrape(server: { httpPort: number | null }): Promise<Map<string, number>> {
  const lines = (await http(server, '/metrics')).text.matchAll(/^([^#\n].*) (\S+)$/gm);
  return new Map([...lines].map(([, series, value]) => [series, Number(value)]));
}

test('metrics count what happened', async () => {
  const server = await startServer({ http_port: 0, datadir: temporaryDirectory(), innodb_lock_wait_timeout: 1 });
  const [db, other] = [await connect(server), await connect(server)];
  await db.query('CREATE TABLE t (id INT PRIMARY KEY)');
  const before = await scrape(server);
  await db.query('INSERT INTO t VALUES (1), (2); INSERT INTO t VALUES (3); SELECT * FROM t; BEGIN; DELETE FROM t');
  expect(await errno(other.query('UPDATE t SET id = 9 WHERE id = 1'))).toBe(1205);
  await db.query('ROLLBACK');
  const after = await scrape(server);
  const growth = (series: string) => (after.get(series) ?? Number.NaN) - (before.get(series) ?? 0);

  const expected = {
    'mysql_global_status_commands_total{command="insert"}': 2,
    'mysql_global_status_innodb_row_ops_total{operation="inserted"}': 3,
    'infimum_statement_duration_seconds_count{kind="insert"}': 2,
    'infimum_statement_duration_seconds_count{kind="select"}': 1,
    'infimum_statement_duration_seconds_count{kind="transaction"}': 2,
    'infimum_statement_duration_seconds_count{kind="ddl"}': 0,
    'infimum_statement_duration_seconds_bucket{kind="update",le="0.5"}': 0,
    'infimum_statement_duration_seconds_bucket{kind="update",le="+Inf"}': 1,
    'infimum_lock_wait_duration_seconds_bucket{le="0.5"}': 0,
    infimum_lock_wait_duration_seconds_count: 1,
    'infimum_commit_group_size_bucket{le="1"}': 2,
  };
  expect(Object.fromEntries(Object.keys(expected).map((series) => [series, growth(series)]))).toEqual(expected);
  expect(growth('infimum_sync_duration_seconds_count{file="redo"}')).toBeGreaterThanOrEqual(2);
  expect(after.get('mysql_global_variables_innodb_lock_wait_timeout')).toBe(1);
  expect(after.get('mysql_global_variables_autocommit')).toBe(1);
  for (const gauge of ['checkpoint_age_bytes', 'history_length', 'event_loop_lag_seconds'])
    expect(after.get(`infimum_${gauge}`)).toBeGreaterThanOrEqual(0);
});

test('no series is named after data', async () => {
  const server = await startServer({ http_port: 0 });
  const db = await connect(server);
  const work = (name: string) =>
    db.query(`CREATE TABLE ${name} (a INT); INSERT INTO ${name} VALUES (1); SELECT * FROM ${name}`);
  await work('one');
  const series = [...(await scrape(server)).keys()];
  await work('two');
  expect([...(await scrape(server)).keys()]).toEqual(series);
});
