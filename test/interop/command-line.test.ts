import { beforeAll, expect, test } from 'vitest';
import { newTarget, runClient } from './target.ts';

const target = await newTarget({ cached: false });
const { host, port, user, password, database } = target;
const tool = (name: string, ...args: string[]) =>
  runClient(target, name, ['--no-defaults', `-h${host}`, `-P${port}`, `-u${user}`, `--password=${password}`, ...args]);
const mysql = (sql: string, ...flags: string[]) =>
  tool('mysql', '--default-character-set=utf8mb4', ...flags, database, '-e', sql);

beforeAll(() =>
  mysql(
    "CREATE TABLE pet (id INT PRIMARY KEY, name VARCHAR(20), KEY (name)); INSERT INTO pet VALUES (1, 'Zoë'), (2, NULL)",
  ),
);

test.each(['--skip-ssl', '--ssl', '--compress'])('mysql %s', async (flag) => {
  expect(await mysql('SELECT * FROM pet ORDER BY id', flag)).toBe('id\tname\n1\tZoë\n2\tNULL\n');
});

test("mysql's own commands", async () => {
  expect(await mysql(`use ${database}\nstatus`)).toMatch(
    new RegExp(`Current database:\\s+${database}[^]*Threads: \\d+`),
  );
  expect(await mysql('UPDATE pet SET id = id', '-vv')).toContain('Rows matched: 2  Changed: 0  Warnings: 0');
  await expect(mysql('SELECT * FROM missing')).rejects.toThrow('ERROR 1146 (42S02)');
});

test('mysqladmin', async () => {
  expect(await tool('mysqladmin', 'ping')).toBe('mysqld is alive\n');
  expect(await tool('mysqladmin', 'version')).toMatch(/Protocol version\s+10[\s\S]*Uptime:/);
  expect(await tool('mysqladmin', 'processlist')).toContain('show processlist');
  expect(await tool('mysqladmin', 'variables')).toMatch(/\| max_connections +\| \d+/);
  expect(await tool('mysqladmin', 'extended-status')).toMatch(/\| Questions +\| \d+/);
});

test('mysqlshow', async () => {
  expect(await tool('mysqlshow')).toContain(`| ${database} `);
  expect(await tool('mysqlshow', '--count', `${database.replaceAll('_', '\\_')}`)).toMatch(/\| pet +\| +2 \| +2 \|/);
  expect(await tool('mysqlshow', '--keys', database, 'pet')).toMatch(/\| name +\| varchar\(20\) [\s\S]*\| PRIMARY /);
  expect(await tool('mysqlshow', '--status', database)).toMatch(/\| pet +\| InnoDB /);
});

test.each(['--check', '--analyze', '--optimize'])('mysqlcheck %s', async (action) => {
  expect(await tool('mysqlcheck', action, database)).toMatch(new RegExp(`^${database}.pet[^]*OK\\n$`));
});
