import mysql from 'mysql2/promise';
import { expect, test } from 'vitest';
import { newTarget } from './target.ts';

const target = await newTarget();

test.each([
  ['plainly', {}],
  ['over TLS', { ssl: { rejectUnauthorized: false } }],
  ['compressed', { compress: true }],
])('converts every type the same way for text and prepared statements, %s', async (_, options) => {
  const db = await mysql.createConnection({ ...target, ...options, timezone: 'Z', supportBigNumbers: true });
  await db.query(`CREATE TEMPORARY TABLE kinds (
    id INT AUTO_INCREMENT PRIMARY KEY, flag BOOLEAN, big BIGINT UNSIGNED, price DECIMAL(8,2), ratio DOUBLE, name VARCHAR(20),
    bytes BLOB, moment DATETIME(3), span TIME, mood ENUM('sad','glad'), doc JSON, nothing INT)`);
  const row = {
    id: 1,
    flag: 1,
    big: '18446744073709551615',
    price: '12.50',
    ratio: 0.25,
    name: 'Zoë 🐬',
    bytes: Buffer.from([0, 255, 128, 39]),
    moment: new Date('2024-02-29T12:34:56.789Z'),
    span: '-100:00:01',
    mood: 'glad',
    doc: { tags: ['a', 1] },
    nothing: null,
  };
  const values = Object.values({ ...row, doc: JSON.stringify(row.doc) });
  const [result] = await db.execute(`INSERT INTO kinds VALUES (${values.map(() => '?')})`, values);
  expect(result).toMatchObject({ affectedRows: 1, insertId: 1 });
  expect((await db.query('SELECT * FROM kinds'))[0]).toEqual([row]);
  expect((await db.execute('SELECT * FROM kinds WHERE id = ? LIMIT ?', [1, '1']))[0]).toEqual([row]);
  await db.end();
});

test('a pool runs transactions side by side', async () => {
  const pool = mysql.createPool({ ...target, connectionLimit: 4 });
  await pool.query('CREATE TABLE counter (id INT PRIMARY KEY, n INT)');
  await pool.query('INSERT INTO counter VALUES (1, 0)');
  const increment = async () => {
    const db = await pool.getConnection();
    await db.beginTransaction();
    const [[{ n }]] = await db.query('SELECT n FROM counter WHERE id = 1 FOR UPDATE');
    await db.execute('UPDATE counter SET n = ? WHERE id = 1', [n + 1]);
    await db.commit();
    db.release();
  };
  await Promise.all(Array.from({ length: 20 }, increment));
  expect((await pool.query('SELECT n FROM counter'))[0]).toEqual([{ n: 20 }]);
  await expect(pool.query('INSERT INTO counter VALUES (1, 0)')).rejects.toMatchObject({ code: 'ER_DUP_ENTRY' });
  await pool.end();
});
