import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ZongJi from '@vlasky/zongji';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryDirectory } from '../server/harness.ts';
import { serve } from '../server/replication/pair.ts';
import { runClient, type Target } from './target.ts';

test('a change-data-capture client sees every change', async () => {
  const { server, db } = await serve({});
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(20), price DECIMAL(6, 2), details JSON)');
  const [[filename, position]] = await db.rows('SHOW MASTER STATUS');
  const capture = new ZongJi({ host: '127.0.0.1', port: server.port, user: 'root' });
  onTestFinished(() => capture.stop());
  const seen: unknown[] = [];
  capture.on('error', (error: Error) => seen.push(error));
  capture.on('binlog', (event) => event.rows && seen.push([event.getEventName(), ...event.rows]));
  capture.start({
    serverId: 9,
    filename,
    position,
    includeEvents: ['tablemap', 'writerows', 'updaterows', 'deleterows'],
  });
  await db.query(`INSERT INTO t VALUES (1, 'café', 2.5, '{"a": [1]}'); UPDATE t SET name = NULL; DELETE FROM t`);
  const row = { id: 1, name: 'café', price: '2.50', details: { a: [1] } };
  await expect
    .poll(() => seen, { timeout: 30_000 })
    .toEqual([
      ['writerows', row],
      ['updaterows', { before: row, after: { ...row, name: null } }],
      ['deleterows', { ...row, name: null }],
    ]);
});

test('mysqlbinlog rolls a backup forward to just before a mistake', async () => {
  const [datadir, backup] = [temporaryDirectory(), temporaryDirectory()];
  const { db } = await serve({ datadir });
  await db.query("CREATE TABLE t (id INT PRIMARY KEY, name TEXT); INSERT INTO t VALUES (1, 'in the backup')");
  await db.query('CLONE LOCAL DATA DIRECTORY ?', [backup]);
  await db.query("INSERT INTO t VALUES (2, 'später'); ALTER TABLE t ADD n INT; UPDATE t SET n = id * 10");
  const wanted = await db.rows('TABLE t');
  const [[, beforeMistake]] = await db.rows('SHOW MASTER STATUS');
  await db.query('DELETE FROM t');

  const { file, position } = JSON.parse(readFileSync(join(backup, 'backup.json'), 'utf8'));
  const restored = await serve({ datadir: backup });
  const range = `--no-defaults --start-position=${position} --stop-position=${beforeMistake}`;
  const target = {
    host: '127.0.0.1',
    port: restored.server.port,
    user: 'root',
    password: '',
    database: 'test',
  } as Target;
  const replay = `mariadb-binlog ${range} '${join(datadir, file)}' | mysql --no-defaults -h"$DB_HOST" -P"$DB_PORT" -uroot`;
  await runClient(target, 'bash', ['-o', 'pipefail', '-c', replay]);
  expect(await restored.db.rows('TABLE t')).toEqual(wanted);
});
