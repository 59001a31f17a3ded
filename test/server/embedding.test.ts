import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { type Database, start } from '../../server/index.ts';
import { connect, errno, startServer, temporaryDirectory } from './harness.ts';

/** The package imports itself by name, from its build. */
const node = (...args: string[]) =>
  promisify(execFile)(process.execPath, args, { cwd: join(import.meta.dirname, '../..') });

async function forkOf(server: Database): Promise<Database> {
  const copy = await server.fork();
  onTestFinished(() => copy.close());
  return copy;
}

test('starts on a free port with a database, and takes variables', async () => {
  const server = await startServer({ innodb_lock_wait_timeout: 3, max_allowed_packet: '1M', autocommit: false });
  expect(server).toMatchObject({ url: `mysql://root@127.0.0.1:${server.port}/test`, httpPort: null });
  const db = await connect(server);
  expect(await db.rows('SELECT @@innodb_lock_wait_timeout, @@max_allowed_packet, @@autocommit, @@port')).toEqual([
    [3, 2 ** 20, 0, server.port],
  ]);
  await expect(start({ max_conections: 5 })).rejects.toThrow("Unknown system variable 'max_conections'");
});

test('takes a password, a database and an HTTP port', async () => {
  const server = await startServer({ password: 'p@ss', database: 'shop', http_port: 0 });
  expect(server.url).toBe(`mysql://root:p%40ss@127.0.0.1:${server.port}/shop`);
  expect(await errno(connect(server, { user: 'root' }))).toBe(1045);
  expect(await errno(connect(await forkOf(server), { user: 'root', password: 'p@ss' }))).toBe(0);
  expect((await fetch(`http://127.0.0.1:${server.httpPort}/healthz`)).status).toBe(200);
});

test.each(['memory', 'a directory'])(
  'a fork of a server in %s has its committed data, and then a life of its own',
  async (kind) => {
    const server = await startServer({
      datadir: kind === 'memory' ? undefined : temporaryDirectory(),
      innodb_log_file_size: '4M',
    });
    const [db, unfinished] = [await connect(server), await connect(server)];
    await db.query(
      'CREATE TABLE t (a INT PRIMARY KEY); INSERT INTO t VALUES (1); CREATE USER ann; SET GLOBAL wait_timeout = 77',
    );
    await unfinished.query('BEGIN; INSERT INTO t VALUES (2)');
    const copy = await forkOf(server);
    const forked = await connect(copy);
    expect(await forked.value('SELECT @@server_uuid')).not.toBe(await db.value('SELECT @@server_uuid'));
    await unfinished.query('COMMIT');
    await forked.query('INSERT INTO t VALUES (3)');
    expect([await db.rows('SELECT a FROM t'), await forked.rows('SELECT a FROM t')]).toEqual([
      [[1], [2]],
      [[1], [3]],
    ]);

    await server.close();
    const grandchild = await forkOf(copy);
    expect(await (await connect(grandchild)).rows('SELECT SUM(a), @@wait_timeout FROM t')).toEqual([['4', 77]]);
    expect(await errno(connect(grandchild, { user: 'ann' }))).toBe(0);
    await expect(server.fork()).rejects.toThrow('The server is closed');
  },
);

test('forks taken during commits each hold whole transactions', async () => {
  const server = await startServer();
  const db = await connect(server);
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t VALUES (1, 0), (2, 0)');
  const writing = db.query(
    'BEGIN; UPDATE t SET n = n + 1 WHERE id = 1; UPDATE t SET n = n - 1 WHERE id = 2; COMMIT;'.repeat(300),
  );
  for (const copy of await Promise.all([forkOf(server), forkOf(server), forkOf(server)])) {
    expect(await (await connect(copy)).value('SELECT SUM(n) FROM t')).toBe('0');
  }
  await writing;
});

test('closing interrupts statements, frees the directory, and keeps what SET PERSIST set', async () => {
  const options = { datadir: temporaryDirectory(), innodb_log_file_size: '4M' };
  const server = await startServer(options);
  const db = await connect(server);
  await db.query('SET PERSIST max_connections = 9');
  await expect(start(options)).rejects.toThrow('is in use by another server');
  const sleeping = db.query('SELECT SLEEP(1000), SLEEP(1000), SLEEP(1000)').catch((error) => error.fatal);
  await Promise.all([server.close(), server.close()]);
  expect(await sleeping).toBe(true);
  expect(readdirSync(options.datadir).filter((name) => name.startsWith('lock'))).toEqual([]);
  expect(await (await connect(await startServer(options))).value('SELECT @@max_connections')).toBe(9);
});

test('a fault in the init file names its line, and no password', async () => {
  const file = join(temporaryDirectory(), 'init.sql');
  writeFileSync(file, 'DO 1;\n\nSELECT * FROM missing;');
  await expect(start({ init_file: file })).rejects.toThrow(
    `${file}, line 3: error 1146: Table 'test.missing' doesn't exist`,
  );
  writeFileSync(file, "CREATE USER ann IDENTIFIED BY BY 'hidden'");
  await expect(start({ init_file: file })).rejects.toThrow(/near <secret>$/);
});

test('it is silent, sets no signal handlers, and leaves no handle or memory behind', async () => {
  const script = `
    import { start } from 'infimum';
    import mysql from 'mysql2/promise';
    const kept = [];
    async function memoryAfter(rounds) {
      for (let round = 0; round < rounds; round++) {
        const server = await start();
        const db = await mysql.createConnection(server.url);
        await db.query("CREATE TABLE t AS SELECT REPEAT('x', 1000000) AS a");
        await db.end();
        await (await server.fork()).close();
        await server.close();
        kept.push(server);
      }
      for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setTimeout(resolve, 10, gc()));
      return process.memoryUsage().arrayBuffers;
    }
    const before = await memoryAfter(2);
    const grew = (await memoryAfter(6)) - before > 4e6;
    await new Promise(setImmediate);
    const handles = process.getActiveResourcesInfo().filter((kind) => !['Immediate', 'PipeWrap'].includes(kind));
    console.log(JSON.stringify({ grew, handles, handlers: process.listenerCount('SIGINT') + process.listenerCount('SIGTERM') }));`;
  expect(await node('--expose-gc', '--input-type=module', '-e', script)).toEqual({
    stdout: '{"grew":false,"handles":[],"handlers":0}\n',
    stderr: '',
  });
});

test('the example of a database per test passes', async () => {
  expect((await node('--test', '--test-reporter=tap', 'examples/database-per-test.test.js')).stdout).toContain(
    '# pass 2\n# fail 0',
  );
});

test('damaged persisted variables end the start with the name of their file', async () => {
  const datadir = temporaryDirectory();
  await (await startServer({ datadir })).close();
  writeFileSync(join(datadir, 'mysqld-auto.cnf'), '{ "max_conn');
  await expect(startServer({ datadir })).rejects.toThrow(/^mysqld-auto.cnf in the data directory cannot be read/);
});
