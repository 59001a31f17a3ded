// A bare text column stays encoded on its way up a plan, and CONCAT of it does not. Both must give the same.
import { expect, test } from 'vitest';
import { connect, openDatabase } from '../../support/database.ts';
import { seededRandom } from '../../support/simulation.ts';

const PIECES = ['a', 'A', 'b', 'ab', ' ', '@', '`', '1', '105', '%', 'é', 'É', 'ß', '\t', 'commonprefix'];

async function withWords(definition, count) {
  const random = seededRandom(definition.length);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const word = () => Array.from({ length: pick([0, 1, 2, 3, 9]) }, () => pick(PIECES)).join('');
  const { server, db } = await openDatabase();
  await db.query(`CREATE TABLE t (id INT PRIMARY KEY, g INT, s ${definition})`);
  const isLong = (id) => definition.includes('TEXT') && id % 97 === 0;
  const row = (id) => [id, (id * 7919) % count, id % 23 === 0 ? null : word().padEnd(isLong(id) ? 9000 : 0, 'x')];
  await db.query('INSERT INTO t VALUES ?', [Array.from({ length: count }, (_, id) => row(id))]);
  return { server, db };
}

const QUERIES = [
  'SELECT id, {s} FROM t',
  'SELECT {s} FROM t WHERE id = 7',
  'SELECT {s}, id, {s} FROM t ORDER BY {s}, id',
  'SELECT {s} FROM t ORDER BY {s} DESC, id LIMIT 3, 9',
  'SELECT id, {s} FROM t ORDER BY g LIMIT 4200, 50',
  'SELECT DISTINCT {s} FROM t',
  'SELECT DISTINCT {s} AS d FROM t WHERE id BETWEEN 5 AND 12 ORDER BY d',
  'SELECT MIN({s}), MAX({s}), COUNT(DISTINCT {s}), MAX(DISTINCT {s}) FROM t',
  'SELECT g % 700 AS k, MIN({s}), MAX({s}) FROM t GROUP BY k ORDER BY k',
  'SELECT id, MAX({s}) FROM t GROUP BY id',
  'SELECT {s} AS k, COUNT(*) FROM t GROUP BY k ORDER BY k',
  'SELECT a.id, {b.s} FROM t a LEFT JOIN t b ON b.id = a.g + 99 ORDER BY a.id',
  'SELECT COUNT(*), MAX({b.s}) FROM t a JOIN t b ON b.id = a.g',
  "SELECT id, LENGTH({s}), {s} IS NULL, {s} IN ('a', 'ab') FROM t WHERE {s} > 'A'",
  ...['%a%', '%105%', 'ab%', '%B', '%@a%b%`', 'a', '', '%', '%nprefix1%', 'a_%', '%\\\\%%', '%é%'].map(
    (pattern) => `SELECT id FROM t WHERE {s} LIKE '${pattern}'`,
  ),
];

async function expectSameAsDecoded(db) {
  for (const query of QUERIES) {
    const decoded = await db.rows(query.replace(/\{(.*?)\}/g, 'CONCAT($1)'));
    expect(JSON.stringify(await db.rows(query.replace(/[{}]/g, ''))), query).toBe(JSON.stringify(decoded));
  }
}

test.each([
  'VARCHAR(120) COLLATE utf8mb4_0900_ai_ci',
  'CHAR(120) COLLATE utf8mb4_general_ci',
  'CHAR(120) COLLATE latin1_swedish_ci',
  'VARCHAR(120) COLLATE utf8mb4_0900_as_cs',
  'TEXT COLLATE utf8mb4_bin',
  'VARBINARY(250)',
])('%s gives the same encoded as decoded', async (definition) => {
  const { db } = await withWords(definition, 700);
  await expectSameAsDecoded(db);
});

test('so it does in a sort of many runs, and when every operator spills', async () => {
  const { db } = await withWords('TEXT COLLATE utf8mb4_general_ci', 4400);
  await db.query('SET tmp_table_size = 30000');
  await expectSameAsDecoded(db);
});

test('so it does for a client of another character set, and under an old snapshot', async () => {
  const { server, db } = await withWords('VARCHAR(120)', 500);
  const reader = await connect(server.url);
  await reader.query('SET character_set_results = latin1');
  await reader.query('START TRANSACTION WITH CONSISTENT SNAPSHOT');
  const before = await reader.rows('SELECT s FROM t');
  await db.query("UPDATE t SET s = 'changed' WHERE id % 3 = 0");
  expect(await reader.rows('SELECT s FROM t')).toEqual(before);
  await expectSameAsDecoded(reader);
});

test('a row that waits keeps its text, whatever happens to its page meanwhile', async () => {
  const { server, db } = await openDatabase();
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, s CHAR(3))');
  await db.query("INSERT INTO t VALUES (1, 'old'), (2, 'old')");
  await db.query("DO GET_LOCK('gate', 0)");
  const reader = await connect(server.url);
  const read = reader.rows("SELECT GET_LOCK('gate', 9), s FROM t");
  const waiting = "SELECT COUNT(*) FROM information_schema.PROCESSLIST WHERE STATE = 'User lock'";
  await expect.poll(() => db.value(waiting)).toBe('1');
  await db.query("UPDATE t SET s = 'new'");
  await db.query("DO RELEASE_LOCK('gate')");
  expect((await read).map(([, text]) => text)).toEqual(['old', 'old']);
});

test('prepared statements and stored programs get the text too', async () => {
  const { db } = await openDatabase();
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(9))');
  await db.query("INSERT INTO t VALUES (1, 'b'), (2, 'é'), (3, NULL)");
  expect((await db.execute('SELECT s FROM t WHERE id < ? ORDER BY s', [9]))[0]).toEqual([[null], ['b'], ['é']]);
  await db.query(`CREATE FUNCTION f() RETURNS TEXT READS SQL DATA BEGIN
    DECLARE one, two TEXT; DECLARE c CURSOR FOR SELECT s FROM t;
    OPEN c; FETCH c INTO one; FETCH c INTO two; RETURN CONCAT(one, two); END`);
  expect(await db.value('SELECT f()')).toBe('bé');
});
