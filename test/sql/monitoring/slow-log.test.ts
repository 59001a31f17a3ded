import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connect, errno, startServer, temporaryDirectory } from '../../server/harness.ts';

async function withSlowLog(options = {}) {
  const path = join(temporaryDirectory(), 'slow.log');
  const server = await startServer({ slow_query_log: true, slow_query_log_file: path, ...options });
  const db = await connect(server);
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, name VARBINARY(9)); INSERT INTO t VALUES (1, 1), (2, 2), (3, 3)');
  const log = () => readFileSync(path, 'utf8');
  const statements = () => [...log().matchAll(/^SET timestamp=\d+;\n(.*)$/gm)].map(([, sql]) => sql);
  return { server, db, path, log, statements };
}

test("an entry is in MySQL's format", async () => {
  const { db, log } = await withSlowLog();
  await db.query('SET long_query_time = 0.01; SELECT id, SLEEP(0.02) FROM t WHERE name = 2; SET long_query_time = 10');
  expect(log()).toMatch(
    /^infimum, Version: 8\.0\.40.* started with:\nTcp port: \d+ {2}Unix socket: \nTime +Id Command +Argument\n/,
  );
  expect(log()).toMatch(
    new RegExp(
      [
        '# Time: \\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{6}Z',
        '# User@Host: root\\[root\\] @ localhost \\[\\]  Id: +\\d+',
        '# Query_time: \\d+\\.\\d{6}  Lock_time: 0\\.000000 Rows_sent: 1  Rows_examined: 3',
        '(use test;\n)?SET timestamp=\\d{10};',
        'SELECT id, SLEEP\\(0.02\\) FROM t WHERE name = 2;\n',
      ].join('\n'),
    ),
  );
  expect(log()).toContain('\nuse test;\n');
  expect(Number((await db.rows("SHOW STATUS LIKE 'Slow_queries'"))[0][1])).toBeGreaterThan(0);
});

test('parameters are written in, passwords are not, and a rotated file starts afresh', async () => {
  const { db, path, log, statements } = await withSlowLog({ long_query_time: 0 });
  rmSync(path);
  await db.execute("SELECT '?', ?, ?, ? FROM t WHERE id = ?", ["it's", null, Buffer.of(255), 2]);
  await db.query("CREATE USER u IDENTIFIED BY 'hush'; ANALYZE TABLE t");
  expect(statements()).toEqual([
    expect.stringMatching(/^SELECT '\?', 'it['\\]'s', NULL, x'ff' FROM t WHERE id = 2;$/),
    'CREATE USER u IDENTIFIED BY <secret>;',
  ]);
  expect(log()).toMatch(/^infimum, Version[\s\S]*\nuse test;\n/);
});

test('scans can be logged however fast they are, above a number of rows', async () => {
  const { db, statements } = await withSlowLog({ log_queries_not_using_indexes: true });
  await db.query('SELECT * FROM t WHERE id = 1; SELECT * FROM t; SET min_examined_row_limit = 4; SELECT name FROM t');
  expect(statements()).toEqual(['SELECT * FROM t;']);
});

test('the time spent waiting for a lock is reported', async () => {
  const { server, db, log } = await withSlowLog({ long_query_time: 0.5, innodb_lock_wait_timeout: 1 });
  await db.query('BEGIN; DELETE FROM t');
  expect(await errno((await connect(server)).query('DELETE FROM t WHERE id = 1'))).toBe(1205);
  expect(Number(/Lock_time: (\S+).*\n(?:use test;\n)?.*\nDELETE FROM t WHERE/.exec(log())?.[1])).toBeGreaterThan(0.9);
});

test('a file that cannot be written turns the log off, and fails no statement', async () => {
  const { db, path } = await withSlowLog();
  expect(await errno(db.query("SET GLOBAL slow_query_log_file = 'test/t.ibd'"))).toBe(1231);
  await db.query('SET GLOBAL slow_query_log_file = ?; SET long_query_time = 0; DO 1', [`${path}/missing/slow.log`]);
  expect(await db.value('SELECT @@slow_query_log')).toBe(0);
});

test('digests beyond the limit share one row', async () => {
  const db = await connect(await startServer({ performance_schema_digests_size: 2, database: null }), {
    database: undefined,
  });
  await db.query('DO 1; DO 1 + 1; DO 1 * 1; DO 1 / 1; DO 2');
  expect(
    await db.rows('SELECT DIGEST_TEXT, COUNT_STAR FROM performance_schema.events_statements_summary_by_digest'),
  ).toEqual([
    ['DO ?', 2],
    ['DO ? + ?', 1],
    [null, 2],
  ]);
});
