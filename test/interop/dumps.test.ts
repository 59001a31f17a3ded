// Dumps go out and come back. With DUMP_PEER=mysql://root@HOST:PORT they also go to a real MySQL, and come from it.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { afterAll, describe, expect, test } from 'vitest';
import { start } from '../../dist/index.js';
import { runClient, type Target, urlOf } from './target.ts';

const DATABASE = 'dumped';
const folder = mkdtempSync(join(tmpdir(), 'infimum-dumps-'));
afterAll(() => rmSync(folder, { recursive: true }));

function targetAt(url: string): Target {
  const { hostname: host, port, username: user, password } = new URL(url);
  return { host, port: Number(port), user, password, database: DATABASE };
}

async function newServer(): Promise<Target> {
  const server = await start({ collation_server: 'utf8mb4_general_ci' });
  afterAll(() => server.close());
  return targetAt(server.url);
}

const login = ({ host, port, user, password }: Target) => [
  '-h',
  host,
  '-P',
  String(port),
  '-u',
  user,
  ...(password ? [`--password=${password}`] : []),
];
const tool = (name: string, target: Target, ...args: string[]) =>
  runClient(target, name, ['--no-defaults', ...login(target), ...args]);
const source = (target: Target, file: string) =>
  tool('mysql', target, '--default-character-set=utf8mb4', '--abort-source-on-error', DATABASE, '-e', `source ${file}`);
const empty = (target: Target) =>
  tool('mysql', target, '-e', `DROP DATABASE IF EXISTS ${DATABASE}; CREATE DATABASE ${DATABASE}`);

async function contents(target: Target) {
  const db = await mysql.createConnection({
    uri: urlOf(target),
    rowsAsArray: true,
    dateStrings: true,
    multipleStatements: true,
  });
  const [results] = await db.query(`
    SELECT * FROM author ORDER BY id; SELECT * FROM book ORDER BY id; SELECT * FROM priced; SELECT * FROM a_view_of_a_view;
    CALL count_books(@total); SELECT @total, twice(2);
    SELECT event_name, status FROM information_schema.events WHERE event_schema = DATABASE();
    BEGIN; INSERT INTO author VALUES (9, 'new'); SELECT * FROM \`odd name\`;
    DELETE FROM author WHERE id = 1; SELECT id FROM book; ROLLBACK`);
  await db.end();
  return results.filter(Array.isArray);
}

const ours = await newServer();
const routes: [string, Target, Target][] = [['between two servers', ours, await newServer()]];
if (process.env.DUMP_PEER) {
  const peer = targetAt(process.env.DUMP_PEER);
  routes.push(['to MySQL', ours, peer], ['from MySQL', peer, ours]);
}

describe.each(routes)('%s', (_, from, to) => {
  async function arrives(move: (scratch: string) => Promise<unknown>) {
    await empty(from);
    await empty(to);
    await source(from, join(import.meta.dirname, 'dumped-schema.sql'));
    await move(mkdtempSync(join(folder, 'dump-')));
    const expected = await contents(from);
    expect(expected[1][0][3].toString('hex')).toBe('00ff27225c0a0d1ac328');
    expect(await contents(to)).toEqual(expected);
  }

  const mysqldump = (file: string, ...flags: string[]) =>
    tool('mysqldump', from, '--routines', '--triggers', '--events', `--result-file=${file}`, ...flags, DATABASE);

  test.each([
    ['--single-transaction', '--hex-blob'],
    ['--lock-tables'],
    ['--lock-all-tables', '--skip-extended-insert', '--databases'],
  ])('mysqldump %s', (...flags) =>
    arrives(async (scratch) => {
      await mysqldump(join(scratch, 'dump.sql'), ...flags);
      await source(to, join(scratch, 'dump.sql'));
    }),
  );

  test('a dump that was saved with a byte-order mark and CRLF', () =>
    arrives(async (scratch) => {
      const file = join(scratch, 'dump.sql');
      await mysqldump(file, '--hex-blob');
      writeFileSync(file, `\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`);
      await source(to, file);
    }));

  test('mydumper and myloader', () =>
    arrives(async (scratch) => {
      await runClient(from, 'mydumper', [
        ...login(from),
        '-B',
        DATABASE,
        '-o',
        scratch,
        '--triggers',
        '--events',
        '--routines',
      ]);
      await runClient(to, 'myloader', [...login(to), '-d', scratch, '--overwrite-tables', '--enable-binlog']);
    }));
});
