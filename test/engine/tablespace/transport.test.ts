/** mysql-5.7.ibd.br is the file that MySQL 5.7.29 wrote for `TABLE` and `INSERTS`, compressed with Brotli. */
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../support/database.ts';

const PAGE = 16384;
const MYSQL_FILE = brotliDecompressSync(readFileSync(new URL('mysql-5.7.ibd.br', import.meta.url)));
const TABLE = '(id INT PRIMARY KEY, n INT, name VARCHAR(300), body BLOB, KEY (n, name(200))) CHARSET=latin1';
const INSERTS = Array.from({ length: 400 }, (_, index) => index + 1).map(
  (row) =>
    `(${(row * 37) % 401}, NULLIF(${row % 9}, 0), REPEAT('n', ${row % 250}), REPEAT('b', ${row % 100 ? 3 : 20_000}))`,
);

async function openOnDisk(datadir = mkdtempSync(join(tmpdir(), 'infimum-transport-'))) {
  onTestFinished(() => rmSync(datadir, { recursive: true, force: true }));
  const { server, db } = await openDatabase({ datadir, logger: undefined });
  const fileOf = (table: string): string => join(datadir, 'test', `${table}.ibd`);
  const exported = async (table: string): Promise<Buffer> => {
    await db.query(`FLUSH TABLES ${table} FOR EXPORT`);
    const bytes = readFileSync(fileOf(table));
    await db.query('UNLOCK TABLES');
    return bytes;
  };
  const offer = async (table: string, definition: string, bytes: Buffer): Promise<void> => {
    await db.query(`CREATE TABLE ${table} ${definition}`);
    await db.query(`ALTER TABLE ${table} DISCARD TABLESPACE`);
    writeFileSync(fileOf(table), bytes);
  };
  return { server, db, datadir, fileOf, exported, offer };
}

test("the same rows give MySQL's pages: allocation, splits, secondary records and overflow chains", async () => {
  const { db, exported } = await openOnDisk();
  await db.query(`CREATE TABLE t ${TABLE}`);
  await db.query(`INSERT INTO t VALUES ${INSERTS}`);
  const shapes = (file: Buffer): string[] =>
    Array.from({ length: file.length / PAGE }, (_, number) => file.subarray(number * PAGE, (number + 1) * PAGE))
      .filter((page) => page.readUInt16BE(24) !== 0)
      .map((page) => {
        const hex = (start: number, end: number): string => page.toString('hex', start, end);
        const type = page.readUInt16BE(24);
        if (type === 3) return hex(38, 16376);
        if (type === 8) return hex(50, 16376);
        // Of an index page: its place, its number of records and its level.
        return type === 17855 ? hex(4, 16) + hex(54, 56) + hex(64, 66) : hex(4, 8) + hex(24, 26) + hex(38, 46);
      });
  expect(shapes(await exported('t'))).toEqual(shapes(MYSQL_FILE));
});

test("MySQL's file is imported, changed, and still there after a restart", async () => {
  const { server, db, datadir, offer } = await openOnDisk();
  await db.query(`CREATE TABLE expected ${TABLE}`);
  await db.query(`INSERT INTO expected VALUES ${INSERTS}`);
  await offer('t', TABLE, MYSQL_FILE);
  await db.query('ALTER TABLE t IMPORT TABLESPACE');
  for (const table of ['t', 'expected'])
    await db.query(`UPDATE ${table} SET n = id, body = REPEAT('c', 30000) WHERE id % 3 = 0`);
  await server.close();

  const again = (await openOnDisk(datadir)).db;
  expect(await again.rows('SELECT * FROM t')).toEqual(await again.rows('SELECT * FROM expected'));
  expect((await again.rows('CHECK TABLE t'))[0][3]).toBe('OK');
});

test('a damaged or mismatched file is refused, and left as it was', async () => {
  const { db, datadir, fileOf, offer } = await openOnDisk();
  const flipped = Buffer.from(MYSQL_FILE);
  flipped[6 * PAGE + 999] ^= 1;
  const cases: [string, Buffer, string][] = [
    [TABLE, flipped, 'page 6 is corrupt: its checksum is wrong'],
    [TABLE, MYSQL_FILE.subarray(0, 5 * PAGE), 'page 5 is corrupt: it is blank'],
    [TABLE, Buffer.from('junk'), 'the file is too short'],
    [`${TABLE} ROW_FORMAT=COMPACT`, MYSQL_FILE, 'Table has Compact or Redundant row format, .ibd file has Dynamic'],
    [TABLE.replace(', KEY (n, name(200))', ''), MYSQL_FILE, 'table has 1 indexes but the tablespace has 2'],
    [TABLE.replace('body BLOB', 'body BIGINT'), MYSQL_FILE, 'Schema mismatch'],
    [TABLE.replace('name(200)', 'name(100)'), MYSQL_FILE, "Index 'n'"],
  ];
  for (const [number, [definition, bytes, message]] of cases.entries()) {
    await offer(`t${number}`, definition, bytes);
    await expect(db.query(`ALTER TABLE t${number} IMPORT TABLESPACE`)).rejects.toThrow(message);
    expect(readFileSync(fileOf(`t${number}`)).equals(bytes)).toBe(true);
    expect(await db.errno(`SELECT * FROM t${number}`)).toBe(1814);
  }
  expect(readdirSync(join(datadir, 'test'))).toHaveLength(cases.length);
});

test('an import purges rows that were deleted, and moves AUTO_INCREMENT past the rest', async () => {
  const { db, exported, offer } = await openOnDisk();
  const definition = '(id INT AUTO_INCREMENT PRIMARY KEY, body TEXT, KEY (body(5))) KEY_BLOCK_SIZE=4';
  await db.query(`CREATE TABLE source ${definition}`);
  await db.query("INSERT INTO source (body) VALUES ('a'), (REPEAT('b', 30000)), ('c')");
  await db.query('DELETE FROM source WHERE id = 2');
  await offer('t', definition, await exported('source'));
  await db.query('ALTER TABLE t IMPORT TABLESPACE');
  await db.query("INSERT INTO t (body) VALUES ('d')");
  expect(await db.value('SELECT GROUP_CONCAT(id, body ORDER BY id) FROM t')).toBe('1a,3c,4d');
  expect(
    await db.rows("SELECT NUMBER_RECORDS FROM information_schema.INNODB_BUFFER_PAGE WHERE TABLE_NAME = '`test`.`t`'"),
  ).toEqual([['3'], ['3']]);
});

test('a compressed table takes a fraction of the disk', async () => {
  const { db, exported } = await openOnDisk();
  const rows =
    'WITH RECURSIVE s (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < 1000) SELECT n, REPEAT(MD5(n), 150) FROM s';
  const sizes = [];
  for (const [table, options] of [
    ['plain', ''],
    ['packed', 'KEY_BLOCK_SIZE=2'],
  ]) {
    await db.query(`CREATE TABLE ${table} (id INT PRIMARY KEY, body TEXT) ${options}`);
    await db.query(`INSERT INTO ${table} ${rows}`);
    sizes.push((await exported(table)).length);
  }
  expect(sizes[0] / sizes[1]).toBeCloseTo(8, 0);
  expect(await db.rows('SELECT page_size, compress_ops > 300 FROM information_schema.INNODB_CMP')).toEqual([
    ['2048', '1'],
  ]);
});

test('a missing file and a flipped bit fail only their own tables, which can still be dropped', async () => {
  const { server, db, datadir, fileOf } = await openOnDisk();
  for (const table of ['missing', 'damaged', 'sound']) await db.query(`CREATE TABLE ${table} AS SELECT 1 AS n`);
  await db.query('CREATE TABLESPACE shared');
  await db.query('CREATE TABLE member TABLESPACE shared AS SELECT 2 AS n');
  await server.close();
  rmSync(fileOf('missing'));
  const bytes = readFileSync(fileOf('damaged'));
  bytes[3 * PAGE + 130] ^= 4;
  writeFileSync(fileOf('damaged'), bytes);

  const again = (await openOnDisk(datadir)).db;
  expect(await again.errno('SELECT * FROM missing')).toBe(1812);
  await expect(again.query('SELECT * FROM damaged')).rejects.toThrow("Page 3 of 'test/damaged.ibd' is corrupt");
  expect(String(await again.rows('CHECK TABLE damaged'))).toContain('its checksum is wrong');
  expect(await again.rows('SELECT * FROM sound, member')).toEqual([['1', '2']]);
  await again.query('DROP TABLE missing, damaged');
  expect(statSync(fileOf('damaged'), { throwIfNoEntry: false })).toBeUndefined();
});
