import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connect, openDatabase } from '../support/database.ts';

const TABLE = '(id INT PRIMARY KEY, tag VARCHAR(400) CHARSET ascii, KEY (tag))';

/** A server whose index `tag` has dozens of leaves, none of them in the pool. */
async function withColdIndex() {
  const datadir = mkdtempSync(join(tmpdir(), 'infimum-buffering-'));
  onTestFinished(() => rmSync(datadir, { recursive: true, force: true }));
  const options = { datadir, innodb_buffer_pool_load_at_startup: false };
  const first = await openDatabase(options);
  await first.db.query(`CREATE TABLE t ${TABLE}`);
  await first.db.query(
    'INSERT INTO t WITH RECURSIVE s (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < 1000) SELECT n, REPEAT(MD5(n), 12) FROM s',
  );
  await first.server.close();
  const { server, db } = await openDatabase(options);
  const buffered = async () =>
    Number(await db.value("SELECT `COUNT` FROM information_schema.INNODB_METRICS WHERE NAME = 'ibuf_buffered'"));
  return { server, db, datadir, buffered };
}

test('buffered changes are locked, rolled back and read as any others', async () => {
  const { server, db, buffered } = await withColdIndex();
  const other = await connect(server.url);
  await db.query('BEGIN');
  await db.query('DELETE FROM t WHERE id <= 100');
  expect(await buffered()).toBe(100);
  expect(await other.errno('SELECT id FROM t WHERE tag = REPEAT(MD5(5), 12) FOR SHARE NOWAIT')).toBe(3572);
  expect(await other.value("SELECT COUNT(*) FROM t FORCE INDEX (tag) WHERE tag < '8'")).toBe(
    await other.value("SELECT COUNT(*) FROM t IGNORE INDEX (tag) WHERE tag < '8'"),
  );
  await db.query('ROLLBACK');
  expect(await db.value('SELECT COUNT(*) FROM t FORCE INDEX (tag)')).toBe('1000');
  expect((await db.rows('CHECK TABLE t'))[0][3]).toBe('OK');
});

test('an exported file holds the changes that were buffered', async () => {
  const { db, datadir, buffered } = await withColdIndex();
  await db.query('UPDATE t SET tag = MD5(-id) WHERE id <= 100');
  expect(await buffered()).toBeGreaterThan(100);
  await db.query(`CREATE TABLE copy ${TABLE}`);
  await db.query('ALTER TABLE copy DISCARD TABLESPACE');
  await db.query('FLUSH TABLES t FOR EXPORT');
  writeFileSync(join(datadir, 'test/copy.ibd'), readFileSync(join(datadir, 'test/t.ibd')));
  await db.query('UNLOCK TABLES');
  await db.query('ALTER TABLE copy IMPORT TABLESPACE');
  expect(await db.value('SELECT id FROM copy WHERE tag = MD5(-42)')).toBe('42');
});

test("the engine's status has InnoDB's sections, in its order", async () => {
  const { db } = await openDatabase();
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, parent INT, FOREIGN KEY (parent) REFERENCES t (id))');
  expect(await db.errno('INSERT INTO t VALUES (1, 2)')).toBe(1452);
  const [[, , status]] = await db.rows('SHOW ENGINE INNODB STATUS');
  expect([...status.matchAll(/^-+\n(.+)\n-+$/gm)].map(([, title]) => title)).toEqual([
    'BACKGROUND THREAD',
    'SEMAPHORES',
    'LATEST FOREIGN KEY ERROR',
    'TRANSACTIONS',
    'FILE I/O',
    'INSERT BUFFER AND ADAPTIVE HASH INDEX',
    'LOG',
    'BUFFER POOL AND MEMORY',
    'ROW OPERATIONS',
  ]);
  expect(status).toContain('Buffer pool size   8192');
});
