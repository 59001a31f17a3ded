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
