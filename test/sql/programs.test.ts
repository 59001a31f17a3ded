import { expect, test } from 'vitest';
import { connect, openDatabase } from '../support/database.ts';

const lockWaits = (db) => async () => (await db.rows("SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_current_waits'"))[0][1];

async function withGuest() {
  const { server, db } = await openDatabase({ log_bin_trust_function_creators: true });
  await db.query('CREATE TABLE secret (id INT PRIMARY KEY, v INT)');
  await db.query('INSERT INTO secret VALUES (1, 42)');
  await db.query("CREATE USER guest@'%'");
  await db.query("GRANT EXECUTE ON test.* TO guest@'%'");
  return { db, guest: await connect(server.url.replace('root@', 'guest@')) };
}

test("a routine has its definer's rights, or its caller's", async () => {
  const { db, guest } = await withGuest();
  await db.query('CREATE FUNCTION as_caller() RETURNS INT SQL SECURITY INVOKER RETURN (SELECT v FROM secret)');
  await db.query('CREATE FUNCTION as_definer() RETURNS INT RETURN as_caller()');
  expect(await guest.value('SELECT as_definer()')).toBe('42');
  expect(await guest.errno('SELECT as_caller()')).toBe(1142);
  expect((await guest.rows('SHOW CREATE FUNCTION as_definer'))[0][2]).toBeNull();
  expect(await guest.errno('DROP FUNCTION as_definer')).toBe(1370);
  await db.query("REVOKE EXECUTE ON test.* FROM guest@'%'");
  expect(await guest.errno('SELECT as_definer()')).toBe(1370);
});

test("a function waits for a lock, and KILL gives the caller's own rights back", async () => {
  const { db, guest } = await withGuest();
  await db.query('CREATE FUNCTION locked() RETURNS INT RETURN (SELECT v FROM secret FOR UPDATE)');
  await db.query('BEGIN');
  await db.query('UPDATE secret SET v = 43');
  const killed = guest.errno('SELECT (SELECT locked())');
  await expect.poll(lockWaits(db)).toBe('1');
  await db.query(`KILL QUERY ${guest.threadId}`);
  expect(await killed).toBe(1317);
  expect(await guest.errno('SELECT * FROM secret')).toBe(1142);
  const waiting = guest.value('SELECT locked() + 1');
  await expect.poll(lockWaits(db)).toBe('1');
  await db.query('COMMIT');
  expect(await waiting).toBe('44');
});

test('an endless loop starves nobody, and no handler outlives KILL', async () => {
  const { server, db } = await openDatabase();
  await db.query(
    'CREATE PROCEDURE spin() BEGIN DECLARE CONTINUE HANDLER FOR SQLEXCEPTION BEGIN END; LOOP DO 1; END LOOP; END',
  );
  const busy = await connect(server.url);
  const killed = busy.errno('CALL spin()');
  await expect
    .poll(() => db.value("SELECT COUNT(*) FROM information_schema.processlist WHERE info = 'DO 1'"))
    .toBe('1');
  await db.query(`KILL QUERY ${busy.threadId}`);
  expect(await killed).toBe(1317);
});

test('OUT parameters come back over the binary protocol', async () => {
  const db = await connect((await openDatabase()).server.url, { typeCast: true });
  await db.query(
    "CREATE PROCEDURE p(n INT, OUT twice INT, INOUT word TEXT) BEGIN SELECT 'first'; SET twice = 2 * n, word = UPPER(word); END",
  );
  const [[first, outputs]] = await db.execute('CALL p(?, ?, ?)', [21, null, 'up']);
  expect([first, outputs]).toEqual([[['first']], [[42, 'UP']]]);
});

test('events run when they are due, and a single one then goes or is disabled', async () => {
  const { db } = await openDatabase();
  await db.query('CREATE TABLE runs (name TEXT)');
  await db.query("CREATE EVENT once ON SCHEDULE AT NOW() DO INSERT INTO runs VALUES ('once')");
  await db.query("CREATE EVENT kept ON SCHEDULE AT NOW() ON COMPLETION PRESERVE DO INSERT INTO runs VALUES ('kept')");
  await db.query("CREATE EVENT often ON SCHEDULE EVERY 1 SECOND DO INSERT INTO runs VALUES ('often')");
  await db.query("CREATE EVENT never ON SCHEDULE EVERY 1 SECOND DISABLE DO INSERT INTO runs VALUES ('never')");
  const runs = () => db.rows('SELECT name, LEAST(COUNT(*), 2) FROM runs GROUP BY name ORDER BY name');
  await expect.poll(runs, { timeout: 20_000 }).toEqual([
    ['kept', '1'],
    ['often', '2'],
    ['once', '1'],
  ]);
  expect(
    await db.rows('SELECT event_name, status, last_executed IS NULL FROM information_schema.events ORDER BY 1'),
  ).toEqual([
    ['kept', 'DISABLED', '0'],
    ['never', 'DISABLED', '1'],
    ['often', 'ENABLED', '0'],
  ]);
});

test("an event's last run follows the event, not its name", async () => {
  const { db } = await openDatabase();
  const haveRun = () =>
    db.rows('SELECT event_name, last_executed IS NOT NULL FROM information_schema.events ORDER BY 1');
  const createIdle = (name: string) => db.query(`CREATE EVENT ${name} ON SCHEDULE EVERY 1 DAY DISABLE DO DO 1`);
  await db.query('CREATE DATABASE jobs');
  await db.query('CREATE EVENT jobs.a ON SCHEDULE AT NOW() ON COMPLETION PRESERVE DO DO 1');
  await expect.poll(() => db.value('SELECT status FROM information_schema.events')).toBe('DISABLED');
  await db.query('ALTER EVENT jobs.a RENAME TO jobs.b');
  await createIdle('jobs.a');
  expect(await haveRun()).toEqual([
    ['a', '0'],
    ['b', '1'],
  ]);
  await db.query('DROP DATABASE jobs');
  await db.query('CREATE DATABASE jobs');
  await createIdle('jobs.b');
  expect(await haveRun()).toEqual([['b', '0']]);
});
