import { Readable } from 'node:stream';
import mariadb from 'mariadb';
import { expect, test } from 'vitest';
import { newTarget } from './target.ts';

const target = { ...(await newTarget({ cached: false })), allowPublicKeyRetrieval: true, connectTimeout: 30_000 };

test.each([
  ['plainly', {}],
  ['over TLS', { ssl: { rejectUnauthorized: false } }],
  ['compressed', { compress: true }],
])('runs batches, prepared statements and streams, %s', async (_, options) => {
  const db = await mariadb.createConnection({ ...target, ...options });
  await db.query(
    'CREATE TEMPORARY TABLE item (id BIGINT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(20) UNIQUE, body LONGBLOB, doc JSON)',
  );
  await db.batch('INSERT INTO item (name, doc) VALUES (?, ?)', [
    ['één', '{"n": 1}'],
    ['two', null],
  ]);
  const body = Buffer.alloc(300_000, Buffer.from([0, 200, 255]));
  const inserted = await db.execute('INSERT INTO item (name, body) VALUES (?, ?)', ['long', Readable.from([body])]);
  expect(inserted.insertId).toBe(3n);
  expect((await db.execute('SELECT body FROM item WHERE id = ?', [3]))[0].body.equals(body)).toBe(true);
  expect(await db.query('SELECT id, name, doc FROM item WHERE id = 1')).toEqual([
    { id: 1n, name: 'één', doc: { n: 1 } },
  ]);

  const names = [];
  for await (const { name } of db.queryStream('SELECT name FROM item ORDER BY id')) names.push(name);
  expect(names).toEqual(['één', 'two', 'long']);
  await expect(db.execute('INSERT INTO item (name) VALUES (?)', ['two'])).rejects.toMatchObject({
    errno: 1062,
    sqlState: '23000',
  });
  await db.end();
});

test('a pool rolls back what a borrower left open', async () => {
  const pool = mariadb.createPool({ ...target, connectionLimit: 1 });
  await pool.query('CREATE TABLE note (id INT PRIMARY KEY)');
  const db = await pool.getConnection();
  await db.beginTransaction();
  await db.query('INSERT INTO note VALUES (1)');
  await db.release();
  expect(await pool.query('SELECT COUNT(*) AS n FROM note')).toEqual([{ n: 0n }]);
  await pool.end();
});
