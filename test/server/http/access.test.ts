import { describe, expect, test } from 'vitest';
import { connect, errno, startServer } from '../harness.ts';
import { http, pageHeaders, signIn } from './workbench-client.ts';

const ROOT = JSON.stringify({ user: 'root', password: '' });

describe('another web site', () => {
  test('cannot call the workbench', async () => {
    const server = await startServer({ http_port: 0 });
    const own = pageHeaders(server);
    const login = async (headers: Record<string, string>) => (await http(server, '/api/login', headers, ROOT)).status;
    expect(await login(own)).toBe(200);
    expect(await login({ 'content-type': 'application/json' })).toBe(403);
    for (const origin of ['http://site.example', 'null', 'http://127.0.0.1:1', `${own.origin}.site.example`])
      expect(await login({ ...own, origin })).toBe(403);
    expect(await login({ ...own, 'content-type': 'text/plain' })).toBe(400);
  });

  test('cannot reach it under a name of its own', async () => {
    const server = await startServer({ http_port: 0, workbench_hosts: 'db.example, other.example' });
    const statuses = async (host: string) => [
      (await http(server, '/', { host })).status,
      (await http(server, '/api/login', { ...pageHeaders(server), host, origin: `http://${host}` }, ROOT)).status,
    ];
    for (const host of ['localhost:9104', '[::1]:9104', 'db.example', 'other.example:80'])
      expect(await statuses(host)).toEqual([200, 200]);
    for (const host of ['site.example', 'localhost.site.example', '127.0.0.1.site.example', 'a@localhost'])
      expect(await statuses(host)).toEqual([403, 403]);
    expect((await http(server, '/metrics', { host: 'infimum:9104' })).status).toBe(200);
  });

  test('cannot frame the page, which runs only its own script', async () => {
    const server = await startServer({ http_port: 0 });
    const [page, again] = [await http(server, '/'), await http(server, '/')];
    const policy = String(page.headers['content-security-policy']);
    for (const rule of ["default-src 'none';", "script-src 'self';", "frame-ancestors 'none';"])
      expect(policy).toContain(rule);
    expect(policy).not.toContain('unsafe');
    expect(page.text).toContain(`content="${/'nonce-(.*?)'/.exec(policy)?.[1]}"`);
    expect(again.headers['content-security-policy']).not.toBe(policy);
    expect(page.text).not.toMatch(/https?:/);
  });
});

test('--workbench=OFF leaves only the metrics', async () => {
  const server = await startServer({ http_port: 0, workbench: false });
  const statuses = await Promise.all(['/', '/metrics'].map(async (path) => (await http(server, path)).status));
  expect(statuses).toEqual([404, 200]);
  await expect(signIn(server)).rejects.toMatchObject({ status: 404 });
});

test('signing in follows the rules of the MySQL port', async () => {
  const server = await startServer({ http_port: 0 });
  const root = await connect(server);
  await root.query(`
    CREATE USER ann IDENTIFIED BY 'pä', old IDENTIFIED WITH mysql_native_password BY 'x', far@'192.0.2.%';
    CREATE USER shut ACCOUNT LOCK; CREATE USER lapsed PASSWORD EXPIRE; CREATE USER tls REQUIRE SSL;
    CREATE USER one WITH MAX_USER_CONNECTIONS 1; GRANT SELECT ON test.* TO one`);
  const attempts = [
    ['ann', 'pä', 0],
    ['old', 'x', 0],
    ['ann', 'pa', 1045],
    ['ann', '', 1045],
    ['root', 'x', 1045],
    ['nobody', '', 1045],
    ['far', '', 1045],
    ['shut', '', 3118],
    ['lapsed', '', 1862],
    ['tls', '', 1045],
  ] as const;
  for (const [user, password, expected] of attempts)
    expect([user, await errno(signIn(server, user, password))]).toEqual([user, expected]);

  const one = await signIn(server, 'one');
  await one.run('DO 1', 'A');
  expect(await errno(one.run('DO 1', 'B'))).toBe(1226);

  const ann = await signIn(server, 'ann', 'pä');
  await root.query("ALTER USER ann IDENTIFIED BY 'new'");
  await expect(ann.call('activity', {})).rejects.toMatchObject({ status: 401 });
  await one.call('logout', {});
  await expect(one.run('DO 1')).rejects.toMatchObject({ status: 401 });
  expect((await http(server, '/api/activity', pageHeaders(server), '{}')).status).toBe(401);

  await root.query('SET GLOBAL require_secure_transport = ON');
  expect(await errno(signIn(server))).toBe(3159);
});

test("every view has only the account's rights", async () => {
  const server = await startServer({ http_port: 0 });
  const root = await connect(server);
  await root.query(`
    CREATE TABLE open (id INT PRIMARY KEY); CREATE TABLE pay (id INT PRIMARY KEY, salary INT); CREATE TABLE hidden (a INT);
    INSERT INTO pay VALUES (1, 99), (2, 98); CREATE USER ann;
    GRANT SELECT ON test.open TO ann; GRANT SELECT (id) ON test.pay TO ann`);
  const ann = await signIn(server, 'ann');
  const storage = (table: string) => {
    const place = { database: 'test', table, index: null, page: 3, heapNumber: 2 };
    return Promise.all((['tree', 'page', 'versions'] as const).map((name) => errno(ann.call(name, place))));
  };

  expect((await ann.run('SELECT salary FROM pay')).error?.errno).toBe(1143);
  const { tables } = await ann.call('schema', { database: 'test' });
  expect(tables.map(({ name, columns }) => [name, columns.length])).toEqual([
    ['open', 1],
    ['pay', 1],
  ]);
  expect(
    await errno(ann.call('plan', { database: 'test', sql: 'SELECT * FROM hidden', analyze: false, indexes: [] })),
  ).toBe(1142);
  expect(await errno(ann.call('sample', {}))).toBe(1044);
  expect((await ann.call('activity', {})).statements).toBeNull();
  expect(await storage('open')).toEqual([1227, 1227, 1227]);
  expect(await errno(ann.call('locks', {}))).toBe(1227);

  await root.query('GRANT PROCESS ON *.* TO ann');
  expect(await storage('open')).toEqual([0, 0, 0]);
  for (const table of ['pay', 'hidden', 'missing']) expect(await storage(table)).toEqual([1142, 1142, 1142]);
  expect(await errno(ann.call('locks', {}))).toBe(1142);

  await root.query('GRANT SELECT ON performance_schema.* TO ann; BEGIN; DELETE FROM pay WHERE id = 1');
  expect((await ann.call('locks', {})).indexes).toMatchObject([{ table: 'test.pay', lockCount: 1, pages: null }]);
  expect((await ann.call('activity', {})).statements).not.toBeNull();
});
