import { expect, it } from 'vitest';
import { connect, openDatabase } from '../../support/database.ts';

/** A clerk who may read one column of `people`, and nothing else. */
async function openAsClerk() {
  const { server, db: root } = await openDatabase();
  for (const sql of [
    'CREATE DATABASE hidden',
    'CREATE TABLE people (id INT PRIMARY KEY, name TEXT, salary INT)',
    'CREATE TABLE secret (id INT PRIMARY KEY)',
    'CREATE VIEW names AS SELECT name FROM people',
    'CREATE USER clerk',
    'GRANT SELECT (name) ON people TO clerk',
    'GRANT SELECT ON names TO clerk',
  ]) {
    await root.rows(sql);
  }
  return { root, clerk: await connect(server.url.replace('root', 'clerk')) };
}

it('shows an account only what it has a privilege on', async () => {
  const { clerk } = await openAsClerk();
  expect((await clerk.rows('SHOW DATABASES')).flat()).not.toContain('hidden');
  expect(await clerk.rows('SHOW TABLES')).toEqual([['names'], ['people']]);
  expect(
    await clerk.rows("SELECT COLUMN_NAME, PRIVILEGES FROM information_schema.COLUMNS WHERE TABLE_NAME = 'people'"),
  ).toEqual([['name', 'select']]);
  expect(await clerk.rows("SELECT * FROM information_schema.STATISTICS WHERE TABLE_NAME = 'secret'")).toEqual([]);
  expect(
    await clerk.rows(
      "SELECT * FROM information_schema.SHOW_COLUMNS WHERE TABLE_SCHEMA = 'test' AND TABLE_NAME = 'secret'",
    ),
  ).toEqual([]);
  expect(await clerk.rows('SELECT VIEW_DEFINITION FROM information_schema.VIEWS')).toEqual([['']]);
  expect((await clerk.rows('SHOW PROCESSLIST')).map((row) => row[1])).toEqual(['clerk']);
  expect(await clerk.rows("SHOW VARIABLES LIKE 'autocommit'")).toEqual([['autocommit', 'ON']]);
});

it('refuses what an account has no privilege for, whether or not it exists', async () => {
  const { root, clerk } = await openAsClerk();
  const refusals = {
    1044: [
      'USE hidden',
      'USE missing',
      'SHOW TABLES FROM hidden',
      'CREATE DATABASE mine',
      'DROP DATABASE test',
      'CREATE TEMPORARY TABLE t (a INT)',
    ],
    1095: [`KILL ${root.threadId}`],
    1142: [
      'DESCRIBE secret',
      'DESCRIBE missing',
      'SHOW CREATE TABLE people',
      'SHOW CREATE VIEW names',
      'SHOW INDEX FROM secret',
      'CREATE TABLE t (a INT)',
      'ALTER TABLE people ADD a INT',
      'CREATE INDEX i ON people (salary)',
      'TRUNCATE people',
      'DROP TABLE people',
      'RENAME TABLE people TO t',
      'DROP VIEW names',
      'CHECKSUM TABLE people',
    ],
    1227: [
      'SET GLOBAL max_connections = 5',
      'SET PERSIST max_connections = 5',
      'RESET PERSIST',
      'SET sql_log_bin = 0',
      'FLUSH STATUS',
    ],
  };
  for (const [errno, statements] of Object.entries(refusals)) {
    for (const sql of statements) expect(await clerk.errno(sql), sql).toBe(Number(errno));
  }
});

it("lets an account neither borrow another's rights for a view, nor copy what it cannot read", async () => {
  const { root, clerk } = await openAsClerk();
  await root.rows('GRANT CREATE, CREATE VIEW, INSERT ON test.* TO clerk');
  await clerk.rows('USE test');
  expect(await clerk.errno("CREATE DEFINER = root@'%' VIEW v AS SELECT name FROM people")).toBe(1227);
  expect(await clerk.errno('CREATE VIEW v AS SELECT salary FROM people')).toBe(1143);
  expect(await clerk.errno('CREATE TABLE t SELECT * FROM secret')).toBe(1142);
  expect(await clerk.errno('CREATE TABLE t LIKE secret')).toBe(1142);
  expect(await clerk.errno('CREATE TABLE t (id INT, FOREIGN KEY (id) REFERENCES secret (id))')).toBe(1142);
});
