import { expect, test } from 'vitest';
import { type Client, connect, errno, startServer } from '../../server/harness.ts';

async function shop(setup: string) {
  const server = await startServer();
  const root = await connect(server);
  await root.query(`CREATE TABLE item (id INT PRIMARY KEY, name TEXT, cost INT); INSERT INTO item VALUES (1, 'pen', 3);
    CREATE TABLE secret (id INT); CREATE DATABASE other; CREATE TABLE other.t (id INT); CREATE USER ann, bob; ${setup}`);
  return { server, root, ann: await connect(server, { user: 'ann', database: 'test' }) };
}

async function expectErrors(db: Client, expected: Record<string, number>): Promise<void> {
  const found: Record<string, number> = {};
  for (const sql of Object.keys(expected)) found[sql] = await errno(db.query(sql));
  expect(found).toEqual(expected);
}

const lines = async (db: Client, sql: string) => (await db.rows(sql)).flat();

test('a table privilege opens no other path to data', async () => {
  const { ann } = await shop('GRANT SELECT ON item TO ann');
  await expectErrors(ann, {
    'SELECT * FROM item': 0,
    'SELECT * FROM secret': 1142,
    'SELECT * FROM missing': 1142,
    'SELECT * FROM other.t': 1142,
    'SELECT (SELECT 1 FROM secret)': 1142,
    'SELECT 1 FROM item WHERE id IN (SELECT id FROM secret)': 1142,
    'WITH s AS (SELECT id FROM secret) SELECT * FROM s': 1142,
    'SET @x = (SELECT id FROM secret)': 1142,
    'DO (SELECT id FROM secret)': 1142,
    "PREPARE s FROM 'SELECT * FROM secret'": 1142,
    'EXPLAIN SELECT * FROM secret': 1142,
    'EXPLAIN DELETE FROM item': 1142,
    'SHOW CREATE TABLE secret': 1142,
    'SHOW COLUMNS FROM secret': 1142,
    'SHOW INDEX FROM secret': 1142,
    'SHOW TABLES FROM other': 1044,
    'CHECKSUM TABLE secret': 1142,
    'CHECK TABLE secret': 1142,
    'ANALYZE TABLE item': 1142,
    'LOCK TABLES item READ': 1044,
    'SELECT * FROM item FOR UPDATE': 1142,
    'INSERT INTO item (id) VALUES (2)': 1142,
    'REPLACE INTO item (id) VALUES (2)': 1142,
    'UPDATE item SET cost = 0': 1142,
    'DELETE FROM item': 1142,
    'TRUNCATE item': 1142,
    'ALTER TABLE item ADD x INT': 1142,
    'RENAME TABLE item TO mine': 1142,
    'DROP TABLE item': 1142,
    'CREATE TABLE mine (a INT)': 1142,
    'CREATE TEMPORARY TABLE mine (a INT)': 1044,
    'CREATE VIEW mine AS SELECT 1': 1142,
    'DROP DATABASE other': 1044,
    'USE other': 1044,
    'SELECT * FROM mysql.user': 1142,
    'SHOW GRANTS FOR bob': 1142,
    'CREATE USER eve': 1227,
    'GRANT SELECT ON item TO bob': 1142,
    'SET GLOBAL max_connections = 5': 1227,
    'FLUSH TABLES': 1227,
    SHUTDOWN: 1227,
  });
  expect(await lines(ann, 'SHOW DATABASES')).toEqual(['information_schema', 'performance_schema', 'test']);
  expect(
    await lines(
      ann,
      "SELECT DISTINCT table_name FROM information_schema.columns WHERE table_schema IN ('test', 'other')",
    ),
  ).toEqual(['item']);
  expect(await lines(ann, 'SELECT user FROM information_schema.processlist')).toEqual(['ann']);
  expect(await lines(ann, 'SELECT DISTINCT grantee FROM information_schema.user_privileges')).toEqual(["'ann'@'%'"]);
});

test('column privileges hold wherever a column is read or written', async () => {
  const { ann } = await shop('GRANT SELECT (id, name), UPDATE (name), INSERT (id), DELETE ON item TO ann');
  await expectErrors(ann, {
    'SELECT id, name FROM item': 0,
    'SELECT COUNT(*) FROM item': 0,
    'SELECT cost FROM item': 1143,
    'SELECT id FROM item WHERE cost > 1': 1143,
    'SELECT id FROM item ORDER BY cost': 1143,
    'SELECT a.id FROM item a JOIN item b USING (cost)': 1143,
    "UPDATE item SET name = 'ink' WHERE id = 1": 0,
    'UPDATE item SET name = cost': 1143,
    'UPDATE item SET cost = 1': 1143,
    'DELETE FROM item WHERE cost = 9': 1143,
    'INSERT INTO item (id) VALUES (2)': 0,
    'INSERT INTO item (id, cost) VALUES (3, 3)': 1143,
    'INSERT INTO item (id) VALUES (1) ON DUPLICATE KEY UPDATE name = cost': 1143,
  });
  expect([1142, 1143]).toContain(await errno(ann.query('SELECT * FROM item')));
  expect(await lines(ann, "SELECT column_name FROM information_schema.columns WHERE table_name = 'item'")).toEqual([
    'id',
    'name',
  ]);
});

test('cached plans and prepared statements lose a privilege at once', async () => {
  const { root, ann } = await shop('GRANT SELECT ON test.* TO ann');
  await ann.query("PREPARE s FROM 'SELECT name FROM item'");
  const attempt = () =>
    Promise.all(
      [
        ann.query('SELECT name FROM item WHERE id = 1'),
        ann.execute('SELECT ? FROM item', [1]),
        ann.query('EXECUTE s'),
      ].map(errno),
    );
  expect([await attempt(), await attempt()].flat()).toEqual([0, 0, 0, 0, 0, 0]);
  await root.query('REVOKE SELECT ON test.* FROM ann');
  expect(await attempt()).toEqual([1142, 1142, 1142]);
});

test("a view runs with its definer's rights, or its invoker's", async () => {
  const { root, ann } =
    await shop(`GRANT SELECT ON item TO bob; CREATE DEFINER = bob VIEW by_bob AS SELECT name FROM item;
    CREATE SQL SECURITY INVOKER VIEW by_invoker AS SELECT name FROM item;
    GRANT SELECT ON by_bob TO ann; GRANT SELECT ON by_invoker TO ann; GRANT CREATE VIEW ON test.* TO ann`);
  expect(await lines(ann, 'SELECT * FROM by_bob')).toEqual(['pen']);
  await expectErrors(ann, {
    'SELECT * FROM by_invoker': 1356,
    'EXPLAIN SELECT * FROM by_bob': 1345,
    'SHOW CREATE VIEW by_bob': 1142,
    'CREATE VIEW mine AS SELECT * FROM secret': 1142,
    'CREATE DEFINER = root@localhost VIEW mine AS SELECT 1': 1227,
  });
  await root.query('REVOKE SELECT ON item FROM bob');
  expect(await errno(ann.query('SELECT * FROM by_bob'))).toBe(1356);
  await root.query('DROP USER bob');
  expect(await errno(ann.query('SELECT * FROM by_bob'))).toBe(1449);
});

test('a routine is granted by itself, and its creator gets it until it is dropped', async () => {
  const { root, ann } = await shop(`CREATE PROCEDURE peek() SELECT cost FROM item; CREATE PROCEDURE other() DO 1;
    CREATE FUNCTION peek() RETURNS INT DETERMINISTIC RETURN 1; GRANT EXECUTE ON PROCEDURE PEEK TO ann`);
  await expectErrors(ann, {
    'CALL peek()': 0,
    'CALL other()': 1370,
    'SELECT peek()': 1370,
    'DROP PROCEDURE peek': 1370,
    'GRANT EXECUTE ON PROCEDURE peek TO bob': 1370,
  });
  await expectErrors(root, {
    'GRANT EXECUTE ON PROCEDURE missing TO ann': 1305,
    'GRANT SELECT ON PROCEDURE peek TO ann': 1144,
    'GRANT CREATE ROUTINE ON test.* TO ann': 0,
    'REVOKE EXECUTE ON PROCEDURE peek FROM ann': 0,
  });
  await expectErrors(ann, { 'CALL peek()': 1370, 'CREATE PROCEDURE mine() DO 1': 0, 'CALL mine()': 0 });
  expect(await lines(ann, 'SHOW GRANTS')).toContain(
    'GRANT EXECUTE, ALTER ROUTINE ON PROCEDURE `test`.`mine` TO `ann`@`%`',
  );
  expect(await lines(root, 'SELECT routine_name FROM mysql.procs_priv')).toEqual(['mine']);
  await ann.query('DROP PROCEDURE mine');
  expect(await lines(root, 'SELECT routine_name FROM mysql.procs_priv')).toEqual([]);
});

test('roles count while they are active, through other roles too', async () => {
  const { server, root, ann } = await shop(`GRANT INSERT ON item TO ann; CREATE ROLE reader, staff;
    GRANT SELECT ON test.* TO reader; GRANT reader TO staff; GRANT staff TO ann`);
  await expectErrors(ann, {
    'SELECT 1 FROM item': 1142,
    'SET ROLE reader': 3530,
    'SET ROLE staff': 0,
    'SELECT 2 FROM item': 0,
    'GRANT staff TO bob': 1227,
  });
  expect(await ann.value('SELECT CURRENT_ROLE()')).toBe('`staff`@`%`');
  await expectErrors(ann, { 'SET ROLE NONE': 0, 'SELECT 2 FROM item': 1142, 'SET DEFAULT ROLE ALL TO ann': 0 });
  const again = await connect(server, { user: 'ann', database: 'test' });
  expect(await errno(again.query('SELECT 1 FROM item'))).toBe(0);
  await expectErrors(root, { 'GRANT staff TO reader': 4027, 'GRANT nobody TO ann': 3523, 'DROP ROLE reader': 0 });
  expect(await errno(again.query('SELECT 1 FROM item'))).toBe(1142);
  expect(await errno(connect(server, { user: 'staff' }))).toBe(3118);
});

test('only what is held WITH GRANT OPTION can be passed on', async () => {
  const { ann } = await shop('GRANT SELECT ON test.* TO ann WITH GRANT OPTION');
  await expectErrors(ann, {
    'GRANT SELECT ON test.* TO bob': 0,
    'GRANT SELECT (name) ON item TO bob': 0,
    'GRANT INSERT ON test.* TO bob': 1044,
    'GRANT SELECT ON `te%`.* TO bob': 1044,
    'GRANT SELECT ON *.* TO bob': 1045,
    'GRANT SELECT ON test.* TO eve': 1410,
    'REVOKE SELECT ON test.* FROM bob': 0,
    "ALTER USER bob IDENTIFIED BY 'x'": 1227,
    "SET PASSWORD FOR bob = 'x'": 1044,
  });
});

test('grants are shown as statements and as tables', async () => {
  const { root } =
    await shop(`GRANT PROCESS, BACKUP_ADMIN ON *.* TO ann; GRANT ALL ON \`te%\`.* TO ann WITH GRANT OPTION;
    GRANT DELETE, SELECT (NAME, id) ON item TO ann; CREATE ROLE r; GRANT r TO ann; RENAME USER bob TO rob@localhost`);
  expect(await lines(root, 'SHOW GRANTS FOR ann')).toEqual([
    'GRANT PROCESS ON *.* TO `ann`@`%`',
    'GRANT BACKUP_ADMIN ON *.* TO `ann`@`%`',
    'GRANT ALL PRIVILEGES ON `te%`.* TO `ann`@`%` WITH GRANT OPTION',
    'GRANT SELECT (`id`, `name`), DELETE ON `test`.`item` TO `ann`@`%`',
    'GRANT `r`@`%` TO `ann`@`%`',
  ]);
  expect(await root.rows('SELECT user, host, Process_priv, account_locked FROM mysql.user ORDER BY user')).toEqual([
    ['ann', '%', 'Y', 'N'],
    ['r', '%', 'N', 'Y'],
    ['rob', 'localhost', 'N', 'N'],
    ['root', 'localhost', 'Y', 'N'],
  ]);
  expect(await root.rows('SELECT table_name, table_priv, column_priv FROM mysql.tables_priv')).toEqual([
    ['item', 'Delete', 'Select'],
  ]);
  expect(await lines(root, 'SELECT column_name FROM information_schema.column_privileges ORDER BY 1')).toEqual([
    'id',
    'name',
  ]);
  await root.query('REVOKE ALL, GRANT OPTION FROM ann; REVOKE r FROM ann');
  expect(await lines(root, 'SHOW GRANTS FOR ann')).toEqual(['GRANT USAGE ON *.* TO `ann`@`%`']);
});

test('a bad account statement changes nothing', async () => {
  const { root } = await shop('GRANT SELECT ON test.* TO ann');
  await expectErrors(root, {
    'CREATE USER eve, ann': 1396,
    'DROP USER bob, eve': 1396,
    'CREATE USER IF NOT EXISTS ann': 0,
    'CREATE USER eve IDENTIFIED WITH kerberos': 1524,
    "CREATE USER eve IDENTIFIED WITH mysql_native_password AS 'short'": 1827,
    [`CREATE USER ${'e'.repeat(33)}`]: 1470,
    'CREATE USER eve WITH MAX_QUERIES_PER_HOUR 5': 1235,
    'GRANT SUPER ON test.* TO bob': 1221,
    'GRANT EXECUTE ON item TO bob': 1144,
    'GRANT SELECT ON missing TO bob': 1146,
    'GRANT SELECT (missing) ON item TO bob': 1054,
    'REVOKE SELECT ON other.* FROM ann': 1141,
    'REVOKE SELECT ON item FROM ann': 1147,
  });
  expect(await lines(root, 'SELECT user FROM mysql.user ORDER BY 1')).toEqual(['ann', 'bob', 'root']);
});

test('password history, the reuse interval and REQUIRE CURRENT', async () => {
  const { root, ann } = await shop(
    'GRANT SELECT ON test.* TO ann; ALTER USER ann PASSWORD HISTORY 2 PASSWORD REQUIRE CURRENT',
  );
  await expectErrors(ann, {
    "SET PASSWORD = 'one'": 3892,
    "SET PASSWORD = 'one' REPLACE ''": 0,
    "SET PASSWORD = 'two' REPLACE 'wrong'": 3891,
    "ALTER USER USER() IDENTIFIED BY 'two' REPLACE 'one'": 0,
    "SET PASSWORD = 'one' REPLACE 'two'": 3638,
    "SET PASSWORD = 'three' REPLACE 'two'": 0,
    "SET PASSWORD = 'one' REPLACE 'three'": 0,
  });
  await expectErrors(root, {
    "ALTER USER ann IDENTIFIED BY 'x' REPLACE 'one'": 3893,
    "ALTER USER bob IDENTIFIED BY 'a' PASSWORD REUSE INTERVAL 1 DAY": 0,
    "ALTER USER bob IDENTIFIED BY 'b'": 0,
    "ALTER USER bob IDENTIFIED BY 'a'": 3638,
  });
});

test('SHOW CREATE USER makes the same account again', async () => {
  const { server, root } = await shop(
    "GRANT SELECT ON test.* TO ann; ALTER USER bob IDENTIFIED BY 'x' REQUIRE SSL PASSWORD EXPIRE INTERVAL 9 DAY",
  );
  const created = await root.value('SHOW CREATE USER bob');
  await root.query(`DROP USER bob; ${created}`);
  expect(await root.value('SHOW CREATE USER bob')).toBe(created);
  expect(await errno(connect(server, { user: 'bob', password: 'x', ssl: { rejectUnauthorized: false } }))).toBe(0);
});

test('a FLUSH privilege allows its own kind of flush, and no other', async () => {
  const { root, ann } = await shop('GRANT SELECT ON item TO ann; GRANT FLUSH_STATUS ON *.* TO ann');
  await expectErrors(ann, { 'FLUSH STATUS': 0, 'FLUSH OPTIMIZER_COSTS': 1227, 'FLUSH USER_RESOURCES': 1227 });
  await ann.query('SELECT 1');
  await expectErrors(ann, { 'FLUSH STATUS, LOGS': 1227 });
  expect(await lines(ann, "SHOW STATUS LIKE 'Com_select'")).toEqual(['Com_select', '1']);
  await root.query('GRANT FLUSH_OPTIMIZER_COSTS, FLUSH_USER_RESOURCES ON *.* TO ann');
  await expectErrors(ann, { 'FLUSH OPTIMIZER_COSTS, STATUS': 0, 'FLUSH USER_RESOURCES': 1235 });
});
