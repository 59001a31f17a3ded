import { describe, expect, test } from 'vitest';
import { connect, openDatabase } from '../../support/database.ts';

async function withNumbers(count) {
  const { server, db } = await openDatabase();
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, g INT, s VARCHAR(20), d DECIMAL(8,2), day DATE)');
  const row = (id) => [
    id,
    (id * 7919) % 1500,
    id % 50 ? `${id % 2 ? 'w' : 'W'}${(id * 31) % 4000}` : null,
    (id % 997) / 4,
    `2024-01-${10 + (id % 19)}`,
  ];
  await db.query('INSERT INTO t VALUES ?', [Array.from({ length: count }, (_, id) => row(id))]);
  return { server, db };
}

const spillFiles = async (db) => Number((await db.rows("SHOW STATUS LIKE 'Created_tmp_files'"))[0][1]);

test('operators give the same rows when they spill to disk', async () => {
  const { db } = await withNumbers(4000);
  for (const sql of [
    'SELECT * FROM t ORDER BY s DESC, d, id',
    'SELECT id FROM t ORDER BY s, id LIMIT 3900, 500',
    'SELECT g, COUNT(*), SUM(d), MIN(day), COUNT(DISTINCT s) FROM t GROUP BY g ORDER BY g',
    'SELECT COUNT(DISTINCT s), SUM(DISTINCT d) FROM t',
    'SELECT DISTINCT s, day FROM t',
    'SELECT g FROM t UNION SELECT id FROM t',
    'SELECT g FROM t INTERSECT ALL SELECT id % 700 FROM t',
    'SELECT id, SUM(d) OVER (ORDER BY id ROWS 3 PRECEDING), RANK() OVER (PARTITION BY day ORDER BY g) FROM t ORDER BY id',
    'SELECT SUM(id + 3 IN (SELECT id * 2 FROM t GROUP BY id)) FROM t',
    'SELECT COUNT(*), SUM(x.n) FROM (SELECT id, COUNT(*) AS n FROM t GROUP BY id, s) x',
  ]) {
    await db.query('SET tmp_table_size = DEFAULT');
    const inMemory = await db.rows(sql);
    await db.query('SET tmp_table_size = 10000');
    const before = await spillFiles(db);
    expect(await db.rows(sql), sql).toEqual(inMemory);
    expect(await spillFiles(db), sql).toBeGreaterThan(before);
  }
});

test('a sort with a small LIMIT keeps the first of equal rows', async () => {
  const { db } = await withNumbers(5000);
  const all = await db.rows('SELECT id FROM t ORDER BY day DESC');
  expect(await db.rows('SELECT id FROM t ORDER BY day DESC LIMIT 7, 300')).toEqual(all.slice(7, 307));
});

test('sliding frames agree with a subquery over the same rows', async () => {
  const { db } = await withNumbers(120);
  for (const [frame, low, high] of [
    ['3 PRECEDING AND 2 FOLLOWING', -3, 2],
    ['CURRENT ROW AND UNBOUNDED FOLLOWING', 0, 999],
    ['9 PRECEDING AND 4 PRECEDING', -9, -4],
    ['5 FOLLOWING AND 2 FOLLOWING', 5, 2],
  ]) {
    for (const aggregate of ['SUM(g)', 'AVG(d)', 'COUNT(s)', 'MIN(g)', 'MAX(s)', 'MAX(day)', 'BIT_XOR(g)']) {
      const over = `PARTITION BY id DIV 45 ORDER BY id ROWS BETWEEN ${frame}`;
      const inFrame = `id DIV 45 = o.id DIV 45 AND id - o.id BETWEEN ${low} AND ${high}`;
      expect(await db.rows(`SELECT ${aggregate} OVER (${over}) FROM t ORDER BY id`), aggregate + frame).toEqual(
        await db.rows(`SELECT (SELECT ${aggregate} FROM t WHERE ${inFrame}) FROM t o ORDER BY id`),
      );
    }
  }
});

describe('an expression that waits', () => {
  test('repeats no effect and no warning', async () => {
    const { db } = await openDatabase();
    await db.query('SET @n = 0');
    expect(await db.value("SELECT (@n := @n + 1) + ('1x' + @n) + SLEEP(0.001) + (@n := @n + 10) + SLEEP(0.001)")).toBe(
      '14',
    );
    expect(await db.rows('SHOW WARNINGS')).toHaveLength(1);
    expect(await db.value('SELECT @n')).toBe('11');
  });

  test('carries on inside a subquery that met a lock', async () => {
    const { server, db } = await withNumbers(5);
    const other = await connect(server.url);
    await other.query('BEGIN');
    await other.query('UPDATE t SET g = 100 WHERE id = 3');
    await db.query('SET @n = 0');
    const sum = db.value(
      'SELECT SUM((@n := @n + 1) * (SELECT g FROM t i WHERE i.id = o.id AND i.id = 3 FOR SHARE)) FROM t o',
    );
    await expect
      .poll(async () => (await other.rows("SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_current_waits'"))[0][1])
      .toBe('1');
    await other.query('COMMIT');
    expect(await sum).toBe('400');
    expect(await db.value('SELECT @n')).toBe('5');
  });

  test('can be killed, and its cached plan then runs afresh', async () => {
    const { server, db } = await withNumbers(3);
    const other = await connect(server.url);
    await other.query('BEGIN');
    await other.query('UPDATE t SET g = 7');
    const sql = 'SELECT id FROM t o WHERE id < (SELECT MIN(g) FROM t i WHERE i.id >= o.id FOR SHARE)';
    const killed = db.errno(sql);
    await expect
      .poll(async () => (await other.rows("SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_current_waits'"))[0][1])
      .toBe('1');
    await other.query(`KILL QUERY ${db.threadId}`);
    expect(await killed).toBe(1317);
    await other.query('COMMIT');
    expect(await db.rows(sql)).toEqual([['0'], ['1'], ['2']]);
  });
});

test('MAX_EXECUTION_TIME stops a query, and not the next', async () => {
  const { db } = await withNumbers(2000);
  expect(await db.errno('SELECT /*+ MAX_EXECUTION_TIME(20) */ SUM(a.g + b.g + c.g) FROM t a, t b, t c')).toBe(3024);
  expect(await db.value('SELECT COUNT(*) FROM t a, t b WHERE a.id < 100')).toBe('200000');
});
