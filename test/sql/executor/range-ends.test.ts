// A scan finds a range's end by comparing a page's first records, and then by one search of the page.
import { expect, test } from 'vitest';
import { openDatabase } from '../../support/database.ts';

const ROWS = 600;

test.each([
  ['an integer primary key', 'PRIMARY KEY (id)', 'id'],
  ['a descending primary key', 'PRIMARY KEY (id DESC)', 'id'],
  ['the first part of a primary key', 'PRIMARY KEY (third, id)', 'third'],
  ['a secondary index', 'PRIMARY KEY (id), KEY (third, pad)', 'third'],
])('a range of %s ends at the right row, wherever in a page that lies', async (_, keys, column) => {
  const { db } = await openDatabase();
  const all = Array.from({ length: ROWS }, (_, id) => ({ id, third: Math.floor(id / 3) }));
  await db.query(`CREATE TABLE t (id INT, third INT NOT NULL, pad CHAR(200) NOT NULL, ${keys})`);
  await db.query('INSERT INTO t VALUES ?', [all.map(({ id, third }) => [id, third, ''])]);
  await db.query('DELETE FROM t WHERE id % 7 = 0');
  const kept = all.filter(({ id }) => id % 7 !== 0);

  const entriesRead = async () => {
    const [rows] = await db.query({ sql: "SHOW STATUS LIKE 'Handler_read_next'", rowsAsArray: true });
    return Number(rows[0][1]);
  };
  for (let high = 12; high < 120; high++) {
    for (const operator of ['<', '<=']) {
      const before = await entriesRead();
      const sql = `SELECT id FROM t WHERE ${column} > 10 AND ${column} ${operator} ${high}`;
      const [rows] = await db.query({ sql, rowsAsArray: true });
      const wanted = kept.filter((row) => row[column] > 10 && row[column] < high + Number(operator === '<='));
      expect(
        rows
          .flat()
          .map(Number)
          .sort((a, b) => a - b),
      ).toEqual(wanted.map(({ id }) => id));
      // The filter above would hide a scan that ran on.
      expect((await entriesRead()) - before).toBe(wanted.length);
    }
  }
});

test('a cached plan for a narrow range gives way to a covering index when the range is wide', async () => {
  const { db } = await openDatabase();
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, k INT, pad CHAR(200), KEY (k))');
  await db.query('INSERT INTO t VALUES ?', [Array.from({ length: ROWS }, (_, id) => [id, ROWS - id, ''])]);
  await db.query('ANALYZE TABLE t');
  for (const [low, high] of [
    [5, 9],
    [20, 30],
    [0, ROWS],
    [7, 8],
  ]) {
    const sql = `SELECT k FROM t WHERE id BETWEEN ${low} AND ${high}`;
    const [[{ key }]] = await db.query({ sql: `EXPLAIN ${sql}`, rowsAsArray: false });
    const [[first, second]] = await db.query({ sql, rowsAsArray: true });
    expect(Number(first[0]) < Number(second[0]) ? 'k' : 'PRIMARY').toBe(key);
  }
});
