import { describe, expect, test } from 'vitest';
import type { PlanStep } from '../../../server/http/workbench/api.ts';
import { connect, errno, startServer } from '../harness.ts';
import { signIn } from './workbench-client.ts';

const NUMBERS = 'WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000)';

async function open() {
  const server = await startServer({ http_port: 0 });
  const db = await connect(server);
  await db.query(`
    CREATE TABLE t (id INT PRIMARY KEY, a INT, note VARCHAR(40));
    INSERT INTO t ${NUMBERS} SELECT i * 10, i % 100, REPEAT('x', 40) FROM n; ANALYZE TABLE t`);
  return { server, db, ...(await signIn(server)) };
}

describe('a console', () => {
  test('gives every value as text, and stops a script at its error', async () => {
    const { script } = await open();
    const { results, inTransaction } = await script(
      "BEGIN; SELECT 18446744073709551615, 1.50, NULL, 'é<b>', x'00ff', b'101', 1 / 0; -- on\nSELECT * FROM missing; DO 1",
    );
    expect(results.map(({ rows, error, warnings }) => [rows, error?.errno, warnings.length])).toEqual([
      [[], undefined, 0],
      [[['18446744073709551615', '1.50', null, 'é<b>', '0x00FF', '0x05', null]], undefined, 1],
      [[], 1146, 0],
    ]);
    expect(inTransaction).toBe(true);
    expect((await script('SELECT 1; -- the end')).results.map(({ error }) => error)).not.toContainEqual(
      expect.anything(),
    );
  });

  test('keeps the first rows and the last results, and all those of a CALL', async () => {
    const { run, script } = await open();
    const { rows, rowCount } = await run('SELECT t.id FROM t, (SELECT 1 UNION SELECT 2) two');
    expect([rows.length, rowCount]).toEqual([1000, 2000]);
    expect(await script('DO 1;'.repeat(130))).toMatchObject({ omittedResults: 30, results: { length: 100 } });
    await run('CREATE PROCEDURE p() BEGIN SELECT 1; SELECT 2; END');
    expect((await script('CALL p()')).results.map((result) => result.rows)).toEqual([[['1']], [['2']], []]);
  });

  test('can be stopped, killed and left', async () => {
    const { db, call, run, script } = await open();
    const waits = async () => (await call('locks', {})).waits.length;
    const { connectionId } = await script('BEGIN; DELETE FROM t WHERE id = 10', 'A');
    const blocked = run('DELETE FROM t WHERE id = 10; DELETE FROM t', 'B');
    await expect.poll(waits, { timeout: 20_000 }).toBe(1);
    await expect(run('DO 1', 'B')).rejects.toMatchObject({ status: 409 });
    await call('cancel', { console: 'B' });
    expect((await blocked).error?.errno).toBe(1317);

    await db.query(`KILL ${connectionId}`);
    await expect(run('COMMIT', 'A')).rejects.toMatchObject({ status: 410 });
    expect((await run('BEGIN; DELETE FROM t', 'A')).rowCount).toBe(1000);
    await call('leave', {});
    expect(await db.rows('SELECT COUNT(*) FROM t FOR UPDATE NOWAIT')).toEqual([[1000]]);
    await run('KILL CONNECTION_ID()');
    await expect
      .poll(() => db.value('SELECT COUNT(*) FROM information_schema.PROCESSLIST'), { timeout: 20_000 })
      .toBe(1);
  });

  test('does not hold up the shutdown', async () => {
    const { server, db, run } = await open();
    const sleeping = run('BEGIN; DELETE FROM t; DO SLEEP(1000); DO SLEEP(1000)').catch(() => {});
    const sleepers = "SELECT COUNT(*) FROM information_schema.PROCESSLIST WHERE INFO LIKE 'DO SLEEP%'";
    await expect.poll(() => db.value(sleepers), { timeout: 20_000 }).toBe(1);
    await server.close();
    await sleeping;
  });
});

test('a plan has its steps, what was rejected, and advice that can be tried', async () => {
  const { db, call } = await open();
  const request = {
    database: 'test',
    sql: 'SELECT * FROM t JOIN t u ON u.id = t.id WHERE t.a = 7;',
    analyze: true,
    indexes: [],
  };
  const outline = ({ text, actual, inputs }: PlanStep): unknown[] => [text, actual?.rows, ...inputs.map(outline)];
  const before = await call('plan', request);
  expect(before.steps.map(outline)).toEqual([
    [
      'Nested loop inner join',
      10,
      ['Filter: (t.a = 7)', 10, ['Table scan on t', 1000]],
      ['Single-row index lookup on u using PRIMARY (id=t.id)', 1],
    ],
  ]);
  expect(before.alternatives[0].orders).toMatchObject([
    { tables: ['t', 'u'], verdict: 'chosen' },
    { tables: { 0: 'u' } },
  ]);
  expect(before.advice).toMatchObject([{ statement: 'CREATE INDEX `idx_a` ON `test`.`t` (`a`)' }]);

  const after = await call('plan', { ...request, analyze: false, indexes: [before.advice[0].statement] });
  expect(after.steps[0].estimate?.cost).toBeLessThan((before.steps[0].estimate?.cost ?? 0) / 5);
  expect(after.alternatives[0].tables[0].paths).toMatchObject([
    { type: 'ref', index: 'idx_a', chosen: true },
    { type: 'scan', chosen: false },
  ]);

  const attempt = (sql: string, indexes: string[] = []) => call('plan', { ...request, sql, indexes, analyze: false });
  expect((await attempt('DELETE FROM t WHERE a = 7')).steps[0].text).toBe('Delete from t');
  expect(await errno(attempt('SELECT 1; DROP TABLE t'))).toBe(1064);
  expect(await errno(attempt('SELECT 1', ['CREATE INDEX i ON t (a); DROP TABLE t']))).toBe(1064);
  await expect(attempt('SELECT 1', ['DROP TABLE t'])).rejects.toMatchObject({ status: 400 });
  expect([await db.value('SELECT COUNT(*) FROM t'), (await db.rows('SHOW INDEX FROM t')).length]).toEqual([1000, 1]);
});

test('locks are pictured among their neighbours', async () => {
  const { call, run, script } = await open();
  const { connectionId: holder } = await script('BEGIN; SELECT * FROM t WHERE id = 105 FOR UPDATE', 'A');
  const insert = run('INSERT INTO t (id) VALUES (101)', 'B');
  await expect.poll(async () => (await call('locks', {})).waits.length, { timeout: 20_000 }).toBe(1);
  const { indexes, waits, consoles } = await call('locks', {});
  const slots = indexes[0].pages?.[0].slots ?? [];
  expect(
    slots.map((slot) => ('key' in slot ? [slot.key, ...slot.locks.map(({ mode }) => mode)].join(' ') : slot.count)),
  ).toEqual([8, '90', '100', '110 X,GAP X,GAP,INSERT_INTENTION', '120', '130', expect.any(Number)]);
  expect(waits).toMatchObject([{ place: 't.PRIMARY', held: { connectionId: holder, interval: '(100, 110)' } }]);
  expect(consoles).toMatchObject([
    { name: 'A', waitsForLock: false },
    { name: 'B', waitsForLock: true },
  ]);
  await call('reset', { console: 'A' });
  expect((await insert).rowCount).toBe(1);
});

test("storage goes from the root to a row's versions", async () => {
  const { db, call } = await open();
  const name = { database: 'test', table: 't', index: null };
  const [root, leaves] = await call('tree', name);
  expect(leaves.pages.reduce((sum, { records }) => sum + records, 0)).toBe(1000);
  const pointers = await call('page', { ...name, page: root.pages[0].number });
  expect(pointers.records.flatMap(({ child }) => child ?? [])).toEqual(leaves.pages.map(({ number }) => number));

  await db.query('BEGIN; UPDATE t SET a = -1 WHERE id = 10');
  const leaf = await call('page', { ...name, page: leaves.pages[0].number });
  expect([leaf.columns, leaf.records[0].kind, leaf.directory[0]]).toEqual([['id', 'a', 'note'], 'infimum', 99]);
  const { versions } = await call('versions', { ...name, page: leaf.number, heapNumber: leaf.records[1].heapNumber });
  expect(versions.map(({ committed, cells }) => [committed, cells[1]])).toEqual([
    [false, '-1'],
    [true, '1'],
  ]);

  for (const page of [0, 2, 9999, 2 ** 32 - 1])
    await expect(call('page', { ...name, page })).rejects.toMatchObject({ status: 404 });
  await expect(call('page', { ...name, page: -1 })).rejects.toMatchObject({ status: 400 });
  await expect(call('tree', { ...name, index: 'none' })).rejects.toMatchObject({ status: 404 });
  for (const heapNumber of [0, 1, 9999])
    expect((await call('versions', { ...name, page: leaf.number, heapNumber })).versions).toEqual([]);
});

test('storage shows every type, and a table with no key', async () => {
  const { db, call } = await open();
  await db.query(`
    CREATE TABLE odd (j JSON, b LONGBLOB, e ENUM('p', 'q'), d DECIMAL(4, 2), at TIME, s VARCHAR(9), KEY s (s(2)));
    INSERT INTO odd VALUES ('[1]', REPEAT('z', 20000), 'q', 1.5, '01:02:03', 'hello')`);
  const cells = async (index: string | null) => {
    const name = { database: 'test', table: 'odd', index };
    return (await call('page', { ...name, page: (await call('tree', name))[0].pages[0].number })).records[1].cells;
  };
  const rowId = expect.stringMatching(/^\d+$/);
  expect(await cells(null)).toEqual([
    rowId,
    '[1]',
    expect.stringMatching(/^z+… \(on overflow pages\)$/),
    'q',
    '1.50',
    '01:02:03',
    'hello',
  ]);
  expect(await cells('s')).toEqual(['he', rowId]);
});
