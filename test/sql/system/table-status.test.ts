import { expect, test } from 'vitest';
import { openDatabase } from '../../support/database.ts';

test('SHOW TABLE STATUS reports the format, the rows, the pages and the counter', async () => {
  const { db } = await openDatabase();
  await db.rows("CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, k INT, KEY (k)) ROW_FORMAT=COMPACT COMMENT 'note'");
  await db.rows('CREATE TABLE other (id INT)');
  await db.rows('INSERT INTO t (k) VALUES (1), (2), (3), (4)');
  await db.rows('ANALYZE TABLE t');
  const rows = await db.rows("SHOW TABLE STATUS LIKE 't'");
  expect(rows.map((row) => [...row.slice(0, 11), row.at(-1)].join(' '))).toEqual([
    't InnoDB 10 Compact 4 4096 16384 0 16384 0 5 note',
  ]);
});
