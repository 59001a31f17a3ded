/** Runs the built command, so `npm run build` must come first. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import manifest from '../../../package.json' with { type: 'json' };
import { connect, errno, temporaryDirectory } from '../harness.ts';
import { expectSame, follow, serve } from './pair.ts';

const PROGRAM = join(import.meta.dirname, '../../..', manifest.bin.infimum);
const backup = (...args: string[]) => promisify(execFile)(process.execPath, [PROGRAM, 'backup', ...args]);

test('a backup taken under writes and DDL is consistent, and catches up as a replica', async () => {
  const { server, db } = await serve({ server_id: 1, datadir: temporaryDirectory() });
  await db.query(`CREATE TABLE account (id INT PRIMARY KEY, balance INT, filler TEXT, KEY (balance));
    INSERT INTO account WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 499)
    SELECT i, 0, REPEAT('x', 4000) FROM n`);
  await (await connect(server)).query("BEGIN; INSERT INTO account VALUES (1000, 99, '')");
  let writing = true;
  const writer = (async () => {
    for (let turn = 0; writing; turn++) {
      await db.query(`BEGIN; UPDATE account SET balance = balance - 1 WHERE id = ${(turn * 7) % 500};
        UPDATE account SET balance = balance + 1 WHERE id = ${(turn * 13) % 500}; COMMIT;
        ${turn % 2 === 0 ? 'CREATE TABLE passing (a INT)' : 'DROP TABLE passing'}`);
    }
  })();
  const directory = join(temporaryDirectory(), 'copy');
  const { stdout } = await backup(directory, `--port=${server.port}`).finally(() => {
    writing = false;
  });
  await writer;
  const { gtids } = JSON.parse(readFileSync(join(directory, 'backup.json'), 'utf8'));
  expect(stdout).toContain('(100%)');
  expect(stdout).toContain(gtids);

  const { db: restored } = await serve({ server_id: 2, datadir: directory });
  expect(await restored.rows('SELECT COUNT(*), SUM(balance), @@gtid_executed FROM account')).toEqual([
    [500, '0', gtids],
  ]);
  expect((await restored.rows('CHECK TABLE account'))[0][3]).toBe('OK');
  await follow(restored, server);
  await expectSame(db, restored, 'SELECT id, balance FROM account ORDER BY id', 'SHOW TABLES');
});

test('a backup needs the privilege, and an empty directory elsewhere', async () => {
  const datadir = temporaryDirectory();
  const { server, db } = await serve({ datadir });
  await expect(backup(join(datadir, 'inside'), `--port=${server.port}`)).rejects.toThrow(
    'is inside the data directory',
  );
  await expect(db.query('CLONE LOCAL DATA DIRECTORY ?', [join(datadir, '..')])).rejects.toThrow('is not empty');
  await db.query('CREATE USER plain');
  const plain = await connect(server, { user: 'plain' });
  expect(await errno(plain.query('CLONE LOCAL DATA DIRECTORY ?', [temporaryDirectory()]))).toBe(1227);
});

test("a backup and a fork keep tablespaces that are named like the server's own files", async () => {
  const { server, db } = await serve({ datadir: temporaryDirectory() });
  await db.query(`
    CREATE TABLESPACE one ADD DATAFILE 'relay-bin.ibd'; CREATE TABLE a TABLESPACE one AS SELECT 1 AS a;
    CREATE TABLESPACE two ADD DATAFILE 'infimum.id.ibd'; CREATE TABLE b TABLESPACE two AS SELECT 2 AS b`);
  const datadir = temporaryDirectory();
  await db.query('CLONE LOCAL DATA DIRECTORY ?', [datadir]);
  const fork = await server.fork();
  onTestFinished(() => fork.close());
  for (const copy of [(await serve({ datadir })).db, await connect(fork)])
    expect(await copy.rows('SELECT * FROM a, b')).toEqual([[1, 2]]);
});
