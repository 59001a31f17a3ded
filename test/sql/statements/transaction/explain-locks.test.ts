import { expect, test } from 'vitest';
import { openSessions } from './sessions.ts';

const CONDITIONS = ['? = 10', '? = 7', '? > 5', '? >= 5 AND ? < 15', '? IN (0, 12)', '? <= 10 AND d <> 5'];
const INDEXES = { id: 'PRIMARY', c: 'c', u: 'u' };

const STATEMENTS = [
  ...Object.entries(INDEXES).flatMap(([column, index]) =>
    CONDITIONS.flatMap((condition) => {
      const [table, where] = [`t FORCE INDEX (${index})`, `WHERE ${condition.replaceAll('?', column)}`];
      return [
        `SELECT * FROM ${table} ${where} FOR UPDATE`,
        `SELECT id FROM ${table} ${where} ORDER BY ${column} DESC LIMIT 1 FOR SHARE`,
        `SELECT * FROM ${table} ${where}`,
        `UPDATE ${table} SET d = d + 1 ${where}`,
        `DELETE FROM t ${where}`,
      ];
    }),
  ),
  'INSERT INTO t VALUES (7, 7, 7, 7)',
  'INSERT INTO t VALUES (5, 7, 7, 7)',
  'INSERT INTO t VALUES (5, 7, 7, 7) ON DUPLICATE KEY UPDATE d = 0',
];

test.each(['READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE'])(
  'the locks listed are the locks taken under %s',
  async (level) => {
    const { a } = await openSessions();
    await a.query(`SET SESSION TRANSACTION ISOLATION LEVEL ${level}`);
    const held = async (): Promise<string[]> =>
      (await a.rows('SELECT object_name, index_name, lock_mode, lock_interval FROM performance_schema.data_locks'))
        .map(String)
        .sort();
    for (const sql of STATEMENTS) {
      await a.query('BEGIN');
      const listed = (await a.rows(`EXPLAIN FORMAT=LOCKS ${sql}`)).map((row) => String(row.slice(0, 4))).sort();
      expect(await held()).toEqual([]);
      await a.errno(sql);
      expect(listed, sql).toEqual(await held());
      await a.query('ROLLBACK');
    }
  },
);

test('it names whom the statement would wait for, and does not wait', async () => {
  const { a, b } = await openSessions();
  await a.query('BEGIN');
  await a.query('INSERT INTO t VALUES (3, 3, 3, 3)');
  await a.query('SELECT * FROM t WHERE id = 12 FOR UPDATE');
  const blocker = `connection ${a.threadId}`;
  expect(await b.rows('EXPLAIN FORMAT=LOCKS UPDATE t SET id = 13 WHERE id = 3')).toEqual([
    ['t', null, 'IX', null, null],
    ['t', 'PRIMARY', 'X,REC_NOT_GAP', '[3]', blocker],
    ['t', 'PRIMARY', 'X,GAP,INSERT_INTENTION', '(10, 15)', blocker],
    ['t', 'u', 'S', '((0, 0), (3, 3)]', blocker],
    ['t', 'u', 'S', '((3, 3), (5, 5)]', null],
  ]);
});
