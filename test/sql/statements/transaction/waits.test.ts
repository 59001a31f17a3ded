import { expect, test } from 'vitest';
import { openSessions } from './sessions.ts';

test('a gap lock stops inserts into its gap, and nothing else', async () => {
  const { a, blocks } = await openSessions();
  await a.query('BEGIN');
  await a.query('UPDATE t SET d = 0 WHERE id = 7');
  expect(await blocks('INSERT INTO t (id) VALUES (6)')).toBe(true);
  expect(await blocks('INSERT INTO t (id) VALUES (11)')).toBe(false);
  expect(await blocks('SELECT * FROM t WHERE id IN (5, 8, 10) FOR UPDATE')).toBe(false);
});

test('an implicit lock on a secondary entry becomes explicit, and the views show the wait', async () => {
  const { db, a, b, send } = await openSessions();
  await a.query('BEGIN');
  await a.query('INSERT INTO t VALUES (7, 7, 7, 7)');
  const locks =
    'SELECT thread_id, lock_mode, lock_status, lock_data FROM performance_schema.data_locks WHERE index_name IS NOT NULL';
  expect(await db.rows(locks)).toEqual([]);
  const { errno } = await send(b, 'SELECT u FROM t WHERE u = 7 FOR SHARE');
  const [holder, waiter] = [String(a.threadId), String(b.threadId)];
  expect(await db.rows(`${locks} ORDER BY lock_status`)).toEqual([
    [holder, 'X,REC_NOT_GAP', 'GRANTED', '7, 7'],
    [waiter, 'S,REC_NOT_GAP', 'WAITING', '7, 7'],
  ]);
  expect(
    await db.rows(`SELECT trx_query, blocking_thread_id FROM performance_schema.data_lock_waits
      JOIN information_schema.INNODB_TRX ON trx_requested_lock_id = requesting_engine_lock_id`),
  ).toEqual([['SELECT u FROM t WHERE u = 7 FOR SHARE', holder]]);
  expect(await db.rows("SHOW STATUS LIKE 'Innodb_row_lock_current_waits'")).toEqual([
    ['Innodb_row_lock_current_waits', '1'],
  ]);
  await a.query('COMMIT');
  expect(await errno).toBe(0);
});

test('a timeout undoes the statement, and keeps the transaction', async () => {
  const { a, b } = await openSessions();
  await a.query('BEGIN');
  await a.query('DELETE FROM t WHERE id = 10');
  await b.query('SET innodb_lock_wait_timeout = 1, autocommit = 0');
  await b.query('UPDATE t SET d = 1 WHERE id = 0');
  expect(await b.errno('UPDATE t SET d = d + 100')).toBe(1205);
  expect(await b.value('SELECT GROUP_CONCAT(d ORDER BY id) FROM t')).toBe('1,5,10,15,20');
});

test('a deadlock undoes the lighter transaction, even when the other closes the cycle', async () => {
  const { db, a, b, send } = await openSessions();
  await a.query('BEGIN');
  await b.query('BEGIN');
  await a.query('UPDATE t SET d = 1 WHERE id = 0');
  await b.query('UPDATE t SET d = 2 WHERE id IN (5, 10, 15)');
  const { errno } = await send(a, 'UPDATE t SET d = 1 WHERE id = 5');
  expect(await b.errno('UPDATE t SET d = d + 2 WHERE id = 0')).toBe(0);
  expect(await errno).toBe(1213);
  expect(await b.value('SELECT d FROM t WHERE id = 0')).toBe('2');
  const [[, , status]] = await db.rows('SHOW ENGINE INNODB STATUS');
  expect(status).toMatch(
    /LATEST DETECTED DEADLOCK[\s\S]*UPDATE t SET d = 1 WHERE id = 5[\s\S]*WE ROLL BACK TRANSACTION \(2\)/,
  );
  expect(status).toContain('undo log entries 4');
});

test('READ COMMITTED takes no gaps, frees rows that do not match, and passes locked ones in an UPDATE', async () => {
  const { a, b, send, blocks } = await openSessions({ transaction_isolation: 'READ-COMMITTED' });
  await a.query('BEGIN');
  await a.query('UPDATE t SET d = 6 WHERE d = 5');
  expect(await blocks('INSERT INTO t (id) VALUES (3)')).toBe(false);
  expect(await blocks('DELETE FROM t WHERE id = 10')).toBe(false);
  expect(await blocks('UPDATE t SET d = 0 WHERE d = 6')).toBe(false);
  const { state, errno } = await send(b, 'UPDATE t SET d = 0 WHERE d = 5');
  expect(state).toBe('LOCK WAIT');
  await a.query('COMMIT');
  await errno;
  expect(await b.value('SELECT d FROM t WHERE id = 5')).toBe('6');
});

test('a foreign key’s check locks the parent row, and INSERT ... SELECT its source', async () => {
  const { a, blocks } = await openSessions();
  await a.query('CREATE TABLE child (id INT, FOREIGN KEY (id) REFERENCES t (id))');
  await a.query('BEGIN');
  await a.query('INSERT INTO child VALUES (5)');
  await a.query('INSERT INTO child SELECT d FROM t WHERE id = 15');
  expect(await blocks('UPDATE t SET d = 0 WHERE id = 5')).toBe(true);
  expect(await blocks('UPDATE t SET d = 0 WHERE id = 15')).toBe(true);
  expect(await blocks('INSERT INTO t (id) VALUES (4)')).toBe(false);
});

test('DDL queues for its metadata lock, and readers queue behind it', async () => {
  const { db, a, b, c, send } = await openSessions();
  await a.query('BEGIN');
  await a.query('SELECT * FROM t');
  const alter = await send(b, 'ALTER TABLE t ADD e INT');
  const other = await send(c, 'SELECT * FROM t');
  expect([alter.state, other.state]).toEqual(['Waiting for table metadata lock', 'Waiting for table metadata lock']);
  expect(
    await db.rows("SELECT lock_type FROM performance_schema.metadata_locks WHERE lock_status = 'PENDING'"),
  ).toEqual([['EXCLUSIVE'], ['SHARED_READ']]);
  await a.query('COMMIT');
  expect([await alter.errno, await other.errno]).toEqual([0, 0]);
});

test('LOCK TABLES keeps others out until UNLOCK TABLES, through COMMIT and through a view', async () => {
  const { db, a, blocks } = await openSessions();
  await a.query('CREATE VIEW v AS SELECT id FROM t');
  await a.query('LOCK TABLES v READ');
  await a.query('COMMIT');
  expect([await blocks('SELECT * FROM t'), await blocks('DELETE FROM t')]).toEqual([false, true]);
  await a.query('SET autocommit = 0');
  await a.query('LOCK TABLES t WRITE');
  expect(await db.rows('SELECT lock_type, lock_mode FROM performance_schema.data_locks')).toEqual([['TABLE', 'X']]);
  expect(await blocks('SELECT * FROM t')).toBe(true);
  await a.query('UNLOCK TABLES');
  expect(await blocks('DELETE FROM t')).toBe(false);
});

test('the global read lock stops changes and commits, and the backup lock only DDL', async () => {
  const { a, b, send, blocks } = await openSessions();
  await b.query('BEGIN');
  await b.query('DELETE FROM t WHERE id = 0');
  await a.query('FLUSH TABLES WITH READ LOCK');
  expect([await blocks('SELECT * FROM t'), await blocks('DELETE FROM t WHERE id = 5')]).toEqual([false, true]);
  const commit = await send(b, 'COMMIT');
  expect(commit.state).toBe('Waiting for commit lock');
  await a.query('UNLOCK TABLES');
  expect(await commit.errno).toBe(0);

  await a.query('LOCK INSTANCE FOR BACKUP');
  expect(await blocks('DELETE FROM t')).toBe(false);
  const drop = await send(b, 'DROP TABLE t');
  expect(drop.state).toBe('Waiting for backup lock');
  await a.end();
  expect(await drop.errno).toBe(0);
});

test('a connection that drops gives up its changes and its locks', async () => {
  const { a, b, send } = await openSessions();
  await a.query('BEGIN');
  await a.query('DELETE FROM t');
  const { errno } = await send(b, 'SELECT * FROM t FOR UPDATE');
  a.destroy();
  expect(await errno).toBe(0);
  expect(await b.value('SELECT COUNT(*) FROM t')).toBe('5');
});

test('COMMIT RELEASE answers, and then closes the connection', async () => {
  const { a } = await openSessions();
  const closed = new Promise((resolve) => a.connection.stream.on('close', resolve));
  expect(await a.errno('COMMIT RELEASE')).toBe(0);
  await closed;
});
