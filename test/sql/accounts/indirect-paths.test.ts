/** Paths to data that do not go through the tables that a statement names. */
import { expect, test } from 'vitest';
import { hidePasswords } from '../../../sql/accounts/redact.ts';
import { connect, errno, startServer } from '../../server/harness.ts';

async function office(setup: string) {
  const server = await startServer();
  const root = await connect(server);
  await root.query(`CREATE TABLE pay (id INT PRIMARY KEY, amount INT, note TEXT); INSERT INTO pay VALUES (7, 4200, '');
    CREATE TABLE own (id INT PRIMARY KEY, n INT); INSERT INTO own VALUES (1, 1); CREATE USER ann, bob; GRANT ALL ON own TO ann;
    SET GLOBAL log_bin_trust_function_creators = ON; ${setup}`);
  return { server, root, ann: await connect(server, { user: 'ann', database: 'test' }) };
}

test("a trigger reads and sets a row's columns with its definer's rights", async () => {
  const { root, ann } = await office('GRANT TRIGGER ON pay TO ann');
  await ann.query('CREATE TRIGGER copy BEFORE UPDATE ON pay FOR EACH ROW SET NEW.note = OLD.amount');
  const fire = () => errno(root.query('UPDATE pay SET amount = amount + 1'));
  expect(await fire()).toBe(1142);
  await root.query('GRANT UPDATE (note), SELECT (id) ON pay TO ann');
  expect(await fire()).toBe(1143);
  await root.query('GRANT SELECT (amount) ON pay TO ann');
  expect(await fire()).toBe(0);
  await root.query('REVOKE SELECT (amount) ON pay FROM ann');
  expect(await fire()).toBe(1143);
});

test('EXPLAIN FORMAT=LOCKS shows keys only to those who may read them', async () => {
  const { root, ann } = await office('CREATE VIEW notes AS SELECT note FROM pay; GRANT ALL ON notes TO ann');
  const intervals = async (sql: string) => (await ann.rows(`EXPLAIN FORMAT=LOCKS ${sql}`)).map((row) => row[3]);
  expect(await intervals('SELECT * FROM notes FOR UPDATE')).toEqual([]);
  await root.query('GRANT DELETE ON pay TO ann');
  expect(new Set(await intervals('DELETE FROM pay'))).toEqual(new Set([null]));
  await root.query('GRANT SELECT ON pay TO ann');
  expect(await intervals('DELETE FROM pay')).toContain('(-inf, 7]');
});

test("the optimizer trace withholds what a definer's routine reads", async () => {
  const { ann } = await office(`CREATE PROCEDURE peek() SELECT 1 FROM pay, own WHERE pay.id = 7 AND own.n < amount;
    GRANT EXECUTE ON PROCEDURE peek TO ann`);
  await ann.query("SET optimizer_trace = 'enabled=on'; CALL peek()");
  expect(await ann.rows('SELECT * FROM information_schema.OPTIMIZER_TRACE')).toEqual([['', '', 0, 1]]);
});

test.each([
  ['shop\\_a', 'shop\\_a', 0],
  ['shop\\_a', 'shop_a', 1044],
  ['shop_a', 'shop\\_a', 0],
  ['shop_', 'shop%', 1044],
  ['shop%', 'shop_a%', 0],
])('holding `%s`, a grant on `%s` gives %i', async (held, granted, expected) => {
  const { ann } = await office(`GRANT SELECT ON \`${held}\`.* TO ann WITH GRANT OPTION`);
  expect(await errno(ann.query(`GRANT SELECT ON \`${granted}\`.* TO bob`))).toBe(expected);
});

test('an ordinary account administers nothing, and reaches no other table by a side door', async () => {
  const { ann } = await office('GRANT SELECT (id), INSERT (id), UPDATE (note) ON pay TO ann');
  const statements = [
    'SELECT id FROM pay ORDER BY amount',
    'SELECT SUM(id) OVER (ORDER BY amount) FROM pay',
    'SELECT 1 FROM pay a NATURAL JOIN pay b',
    'SELECT 1 FROM pay, JSON_TABLE(amount, "$" COLUMNS (a INT PATH "$")) j',
    'TABLE pay',
    'UPDATE pay SET note = amount',
    'UPDATE own, pay SET n = amount',
    'INSERT INTO pay (id) VALUES (7) ON DUPLICATE KEY UPDATE note = amount',
    'INSERT INTO pay (id) VALUES (7) ON DUPLICATE KEY UPDATE amount = 0',
    'REPLACE INTO pay (id) VALUES (7)',
    'DELETE pay FROM pay, own',
    'CHECKSUM TABLE pay',
    'LOCK TABLES pay READ',
    'TRUNCATE pay',
    'RENAME TABLE pay TO own2',
    'ALTER TABLE own ADD FOREIGN KEY (n) REFERENCES pay (id)',
    'ANALYZE TABLE pay UPDATE HISTOGRAM ON amount',
    'CREATE HYPOTHETICAL INDEX h ON pay (amount)',
    'EXPLAIN ANALYZE SELECT amount FROM pay',
    "SELECT 1 INTO OUTFILE 'out.txt'",
    "LOAD DATA INFILE 'in.txt' INTO TABLE own",
    'CREATE EVENT e ON SCHEDULE EVERY 1 DAY DO DO 1',
    'CREATE DEFINER = root@localhost TRIGGER t BEFORE INSERT ON own FOR EACH ROW DO 1',
    'SET GLOBAL max_connections = 9',
    'SET PERSIST_ONLY max_connections = 9',
    'RESET PERSIST',
    'SET sql_log_bin = 0',
    "SET gtid_next = 'ANONYMOUS'",
    'FLUSH LOGS',
    'FLUSH TABLES',
    'FLUSH TABLES WITH READ LOCK',
    'FLUSH TABLES pay FOR EXPORT',
    'LOCK INSTANCE FOR BACKUP',
    'SHOW BINLOG EVENTS',
    'SHOW BINARY LOGS',
    'SHOW MASTER STATUS',
    'SHOW REPLICA STATUS',
    'SHOW ENGINE INNODB STATUS',
    'PURGE BINARY LOGS BEFORE NOW()',
    'RESET MASTER',
    'START REPLICA',
    'STOP REPLICA',
    'RESET REPLICA',
    'CHANGE REPLICATION SOURCE TO SOURCE_AUTO_POSITION = 1',
    "BINLOG ''",
    'XA RECOVER',
    'SHUTDOWN',
    'UPDATE mysql.server_cost SET cost_value = 1',
    ...['user', 'password_history', 'innodb_index_stats'].map((name) => `SELECT * FROM mysql.${name}`),
    ...['data_locks', 'events_statements_summary_by_digest'].map((name) => `SELECT * FROM performance_schema.${name}`),
    ...['INNODB_TRX', 'INNODB_TABLES'].map((name) => `SELECT * FROM information_schema.${name}`),
  ];
  const notRefused: [string, number][] = [];
  for (const sql of statements) {
    const found = await errno(ann.query(sql));
    if (![1044, 1045, 1142, 1143, 1227].includes(found)) notRefused.push([sql, found]);
  }
  expect(notRefused).toEqual([]);
});

test('no catalog view that an account may read names a table that it may not', async () => {
  const { root, ann } = await office(`CREATE TABLE classified (id INT PRIMARY KEY, n INT CHECK (n > 0), KEY (n));
    CREATE VIEW classified_view AS SELECT * FROM classified; ANALYZE TABLE classified UPDATE HISTOGRAM ON n;
    CREATE TRIGGER t BEFORE INSERT ON classified FOR EACH ROW DO 1; CREATE PROCEDURE p(classified INT) DO 1;
    CREATE EVENT classified_event ON SCHEDULE EVERY 1 DAY DISABLE DO DO 1; GRANT SELECT (id) ON classified TO bob;
    BEGIN; INSERT INTO classified VALUES (1, 1)`);
  const views = await root.rows(
    "SELECT TABLE_SCHEMA, TABLE_NAME FROM information_schema.TABLES WHERE TABLE_SCHEMA <> 'test'",
  );
  const telling: string[] = [];
  for (const name of views.map((row) => row.join('.'))) {
    const rows = await ann.rows(`SELECT * FROM ${name}`).catch(() => []);
    if (JSON.stringify(rows).includes('classified')) telling.push(name);
  }
  expect(views.length).toBeGreaterThan(40);
  expect(telling).toEqual([]);
});

test.each([
  "SET /* mine */ PASSWORD = 'sesame'",
  "SET\n-- hers\nPASSWORD FOR ann = 'sesame'",
  "CREATE USER ann /*!80000IDENTIFIED*/ BY 'sesame'",
  "START REPLICA USER = 'ann' PASSWORD = 'sesame'",
])('the password is hidden in %j', (sql) => {
  expect(hidePasswords(sql)).not.toContain('sesame');
});
