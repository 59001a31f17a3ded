/** Runs the built command, so `npm run build` must come first. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { connect, errno, startServer, temporaryDirectory } from './harness.ts';

const PROGRAM = join(import.meta.dirname, '../..', manifest.bin.infimum);

function launch(args: string[], env = {}) {
  const child = spawn(
    process.execPath,
    [PROGRAM, '--port=0', '--http-port=0', '--socket=', '--innodb-log-file-size=4M', ...args],
    { env },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (text) => {
      output[name] += text;
    });
  }
  return { child, output, exited: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

async function serve(args: string[], env = {}) {
  const running = launch(args, env);
  await Promise.race([once(running.child.stdout, 'data'), running.exited]);
  const { stdout, stderr } = running.output;
  expect(stdout, stderr).toContain('is ready');
  return { ...running, port: Number(/ -P(\d+)/.exec(stdout)?.[1]), metrics: /http:\S+metrics/.exec(stdout)?.[0] ?? '' };
}

async function expectRefusal(args: string[], message: string | RegExp, env = {}): Promise<void> {
  const { code, stdout, stderr } = await launch(args, env).exited;
  const lines = stderr.split('\n').filter((line) => line !== '' && !line.startsWith('{"level":"info"'));
  expect({ code, stdout, lines }).toEqual({ code: 1, stdout: '', lines: [expect.stringMatching(message)] });
}

test('--version and --help', async () => {
  expect(await launch(['--version']).exited).toMatchObject({
    code: 0,
    stdout: `infimum 8.0.40-Infimum-${manifest.version}\n`,
  });
  expect((await launch(['--help']).exited).stdout).toMatch(/--datadir=\.\/data[\s\S]*--innodb-buffer-pool-size=/);
});

test('a data directory serves one server at a time, and keeps its commits however that one ends', async () => {
  const home = temporaryDirectory();
  const flags = [`--datadir=${home}/data`, `--socket=${home}/socket`, `--pid-file=${home}/pid`];
  for (const [round, signal] of (['SIGKILL', 'SIGINT', 'SIGHUP', 'SIGTERM'] as const).entries()) {
    const server = await serve(flags, { MYSQL_DATABASE: 'test' });
    expect(readFileSync(`${home}/pid`, 'utf8')).toBe(`${server.child.pid}\n`);
    const db = await connect(server, { socketPath: `${home}/socket` });
    await db.query('CREATE TABLE IF NOT EXISTS t (a INT); INSERT INTO t VALUES (1)');
    expect(await db.value('SELECT COUNT(*) FROM t')).toBe(round + 1);
    await db.query('BEGIN; DELETE FROM t');
    if (round === 1) await expectRefusal([flags[0]], /data directory .* is in use by another server/);
    server.child.kill(signal);
    expect((await server.exited).code).toBe(signal === 'SIGKILL' ? null : 0);
  }
  expect(readdirSync(home)).toEqual(['data']);
  expect(spawnSync(process.execPath, [PROGRAM, 'inspect', `${home}/data/test/t.ibd`])).toMatchObject({ status: 0 });
  expect(spawnSync(process.execPath, [PROGRAM, 'inspect', `${home}/data/infimum.id`])).toMatchObject({ status: 1 });
});

test('libraries load from their real paths after a socket file was taken over', async () => {
  const home = temporaryDirectory();
  cpSync(dirname(PROGRAM), `${home}/dist`, { recursive: true });
  writeFileSync(`${home}/package.json`, '{ "type": "module" }');
  symlinkSync(join(PROGRAM, '../../node_modules'), `${home}/node_modules`);
  const killed = await serve(['--memory', `--socket=${home}/socket`]);
  killed.child.kill('SIGKILL');
  await killed.exited;
  const script = `
    const { start } = await import('./dist/index.js');
    await (await start({ socket: 'socket', http_port: 0 })).close();
    const { createRequire } = await import('node:module');
    const paths = Object.keys(createRequire(import.meta.url).cache);
    console.log(paths.length > 0, paths.some((path) => path.startsWith(process.cwd())));`;
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: home });
  expect(String(stdout), String(stderr)).toBe('true false\n');
});

test('a bad flag, a taken port or a foreign directory gets one line and exit code 1', async () => {
  const { port } = await startServer();
  const foreign = temporaryDirectory();
  writeFileSync(join(foreign, 'ibdata1'), 'not ours');
  await expectRefusal(['--no-such-flag'], /^infimum: Unknown flag --no-such-flag/);
  await expectRefusal(['--memory', '--max-connections=many'], /max_connections/);
  await expectRefusal(['--memory', `--port=${port}`], /^infimum: Port \d+ on 127.0.0.1 is in use.*--port$/);
  await expectRefusal(['--memory', `--http-port=${port}`], /is in use.*--http-port$/);
  await expectRefusal([`--datadir=${foreign}`], /is not an Infimum data directory/);
  expect(readdirSync(foreign)).toEqual(['ibdata1']);
});

test('another address is refused while root has no password', async () => {
  // The missing file stops a start that passes the check, before it listens.
  const flags = ['--memory', '--bind-address=0.0.0.0', '--init-file=missing.sql'];
  await expectRefusal(flags, /root has no password: set MYSQL_ROOT_PASSWORD/);
  await expectRefusal(flags, /--init-file/, { MYSQL_ALLOW_EMPTY_PASSWORD: '1' });
  await expectRefusal(flags, /--init-file/, { MYSQL_ROOT_PASSWORD: 'top' });
});

test('the first start reads the environment and the init file, and SHUTDOWN stops the server', async () => {
  const home = temporaryDirectory();
  writeFileSync(join(home, 'init.sql'), "\ufeffCREATE TABLE t (a TEXT);\r\nINSERT INTO t VALUES ('é');\r\n-- done\r\n");
  const env = { MYSQL_ROOT_PASSWORD: 'top', MYSQL_DATABASE: 'my_shop', MYSQL_USER: 'ann', MYSQL_PASSWORD: "it's" };
  const server = await serve(['--memory', `--init-file=${home}/init.sql`, '--log-error-verbosity=3'], env);
  expect(await errno(connect(server, { password: '' }))).toBe(1045);
  const ann = await connect(server, { user: 'ann', password: "it's", database: 'my_shop' });
  expect(await ann.value('SELECT a FROM t')).toBe('é');
  expect(await errno(ann.query('CREATE DATABASE myxshop'))).toBe(1044);
  await (await connect(server, { user: 'root', password: 'top' })).query('SHUTDOWN');
  const { code, stderr } = await server.exited;
  expect([code, /Access denied/.test(stderr), /\btop\b|it's/.test(stderr)]).toEqual([0, true, false]);
});

test('/healthz and /metrics', async () => {
  const server = await serve(['--memory']);
  expect(await (await fetch(new URL('/healthz', server.metrics))).text()).toBe('ok\n');
  const metric = async (name: string) =>
    Number(new RegExp(`^${name} (.*)$`, 'm').exec(await (await fetch(server.metrics)).text())?.[1]);
  const db = await connect(server, { database: undefined });
  const before = await metric('mysql_global_status_questions');
  await db.query('SELECT 1; SELECT 2');
  expect(await metric('mysql_global_status_questions')).toBe(before + 2);
  expect(await metric('mysql_global_status_threads_connected')).toBe(1);
  expect(await metric('mysql_global_status_innodb_buffer_pool_read_requests')).toBeGreaterThan(0);
  expect(await metric('mysql_global_status_innodb_os_log_written')).toBeGreaterThan(0);
});
