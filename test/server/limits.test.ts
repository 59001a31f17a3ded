/** The limits on statements and schemas in docs/limits.md. Those on connections are in protocol.test.ts. */
import { expect, test } from 'vitest';
import { connect, errno, startServer } from './harness.ts';

const list = (count: number, item: (at: number) => string, separator = ', '): string =>
  Array.from({ length: count }, (_, at) => item(at)).join(separator);

test.each<[string, number, number, (size: number) => string]>([
  ['nested expressions', 900, 1436, (size) => `SELECT ${'-('.repeat(size / 2)}1${')'.repeat(size / 2)}`],
  ['nested queries', 60, 1473, (size) => `SELECT ${'(SELECT '.repeat(size)}1${')'.repeat(size)}`],
  ['tables in a join', 61, 1116, (size) => `SELECT 1 FROM ${list(size, (at) => `t t${at}`)}`],
  [
    'recursion',
    1000,
    3636,
    (size) => `WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < ${size}) SELECT MAX(n) FROM r`,
  ],
  ['nested JSON', 99, 3157, (size) => `SELECT CAST('${'['.repeat(size)}${']'.repeat(size)}' AS JSON)`],
  ['columns of a result', 4096, 1117, (size) => `SELECT ${list(size, () => 'a')} FROM t`],
  [
    'CTEs that each read the last twice',
    7,
    3170,
    (size) =>
      `WITH c0 AS (SELECT 1 x), ${list(size, (at) => `c${at + 1} AS (SELECT x FROM c${at} UNION SELECT x FROM c${at})`)} SELECT * FROM c${size}`,
  ],
  [
    'merged columns that each read the last twice',
    12,
    3170,
    (size) =>
      `WITH c0 AS (SELECT a x FROM t), ${list(size, (at) => `c${at + 1} AS (SELECT x + x x FROM c${at})`)} SELECT * FROM c${size}`,
  ],
  ['windows', 127, 3170, (size) => `SELECT ${list(size, (at) => `RANK() OVER (ORDER BY a + ${at})`)} FROM t`],
  ['clauses', 1200, 3170, (size) => `ALTER TABLE t ${list(size, () => 'ALTER a SET DEFAULT 1')}`],
  ['the database of a grant', 64, 1059, (size) => `GRANT SELECT ON ${'n'.repeat(size)}.* TO root@localhost`],
  ['a name', 64, 1059, (size) => `CREATE TABLE ${'n'.repeat(size)} (a INT)`],
  ['columns', 1017, 1117, (size) => `CREATE TABLE t${size} (${list(size, (at) => `c${at} TINYINT`)})`],
  ['a row', 16_000, 1118, (size) => `CREATE TABLE t${size} (${list(2, (at) => `c${at} VARCHAR(${size / 2})`)})`],
  ['indexes', 64, 1069, (size) => `CREATE TABLE t${size} (${list(size, (at) => `c${at} INT UNIQUE`)})`],
  [
    'parts of an index',
    16,
    1070,
    (size) => `CREATE TABLE t${size} (${list(size, (at) => `c${at} INT`)}, KEY (${list(size, (at) => `c${at}`)}))`,
  ],
  ['a key', 768, 1071, (size) => `CREATE TABLE t${size} (a VARCHAR(${size}) UNIQUE)`],
  ['a password', 256, 1819, (size) => `CREATE USER u${size} IDENTIFIED BY '${'p'.repeat(size)}'`],
])('%s: %i is allowed, and twice that is error %i', async (_, size, error, statement) => {
  const db = await connect(await startServer());
  await db.query('CREATE TABLE t (a INT)');
  expect([await errno(db.query(statement(size))), await errno(db.query(statement(2 * size)))]).toEqual([0, error]);
});

test('long flat lists are ordinary input', async () => {
  const db = await connect(await startServer());
  await db.query(`CREATE TABLE t (a INT PRIMARY KEY); INSERT INTO t VALUES ${list(5000, (at) => `(${at})`)}`);
  expect(await db.value(`SELECT COUNT(*) FROM t WHERE a IN (${list(20_000, (at) => `${2 * at}`)})`)).toBe(2500);
  expect(await db.value(`SELECT COUNT(*) FROM t WHERE ${list(3000, (at) => `a = ${2 * at}`, ' OR ')}`)).toBe(2500);
  expect(await errno(db.prepare(`SELECT 1 IN (${list(65_536, () => '?')})`))).toBe(1390);
});

test('a long chain of OR gives the answers of its terms, NULLs and conversions too', async () => {
  const db = await connect(await startServer());
  await db.query(`CREATE TABLE t (n INT, s VARCHAR(9), d DATE);
    INSERT INTO t VALUES (1, 'a', '2020-01-02'), (20, '3x', '2020-01-03'), (3, 'B', NULL), (NULL, NULL, '1999-01-01')`);
  for (const values of [
    ['1', "'b'", '2.5', '3e0', "'2020-01-02'", '20200103', "x'61'", '9'],
    ['NULL', ...'4567891'],
  ]) {
    for (const column of ['n', 's', 'd']) {
      const usable =
        column === 'd' ? values.map((value) => (/2020|NULL/.test(value) ? value : "'2001-01-01'")) : values;
      const chain = (test: string) =>
        `SELECT ${usable.map((value) => `(${column} = ${value})${test}`).join(' OR ')} FROM t`;
      expect(await db.rows(chain(''))).toEqual(await db.rows(chain(' + 0')));
    }
  }
});

test('views that each read the last twice stop at a limit', async () => {
  const db = await connect(await startServer());
  await db.query(`CREATE TABLE t (x INT); CREATE VIEW v0 AS SELECT x FROM t`);
  const views = list(30, (at) => `CREATE VIEW v${at + 1} AS SELECT x + x + x + x AS x FROM v${at}`, ';');
  expect(await errno(db.query(views))).toBe(3170);
});

test('a statement has at most five million tokens', async () => {
  const db = await connect(await startServer());
  expect(await errno(db.query(`SELECT ${"'' ".repeat(5_000_000)}`))).toBe(3170);
});

test('a connection has at most 4,096 temporary tables', async () => {
  const db = await connect(await startServer());
  await db.query(list(4096, (at) => `CREATE TEMPORARY TABLE t${at} (a INT)`, ';'));
  expect(await errno(db.query('CREATE TEMPORARY TABLE last (a INT)'))).toBe(1005);
  expect(await errno(db.query('DROP TABLE t0; CREATE TEMPORARY TABLE last (a INT)'))).toBe(0);
});

test('the variable max_execution_time stops a SELECT, however dear each row is', async () => {
  const db = await connect(await startServer());
  await db.query(
    `CREATE TABLE t (a INT); INSERT INTO t VALUES ${list(300, (at) => `(${at})`)}; SET max_execution_time = 20`,
  );
  const never = list(2000, (at) => `t.a + u.a = -${at + 1}`, ' OR ');
  expect(await errno(db.query(`SELECT COUNT(*) FROM t, t u WHERE ${never}`))).toBe(3024);
});
