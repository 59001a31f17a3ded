import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { expect, test } from 'vitest';
import { UTF8MB4 } from '../../core/text/charsets.ts';
import { Capability, Command, Marker } from '../../protocol/constants.ts';
import { start } from '../../server/index.ts';
import { hashPassword, type PluginName } from '../../sql/accounts/password.ts';
import { connect, errno, errnoIn, startServer, temporaryDirectory, Wire } from './harness.ts';

const TLS = { ssl: { rejectUnauthorized: false } };
const ANN = { user: 'ann', password: 'sécret' };

async function withAnn(clauses = "IDENTIFIED BY 'sécret'", options = {}) {
  const server = await startServer(options);
  const root = await connect(server, TLS);
  await root.query(`CREATE USER ann ${clauses}`);
  return { server, root };
}

/** Given only a hash, the server has nothing in its cache, as after a restart. */
const byHash = (plugin: PluginName) =>
  `IDENTIFIED WITH ${plugin} AS '${hashPassword(plugin, UTF8MB4.toBytes('sécret'))}'`;

test.each<[PluginName, string, object]>([
  ['caching_sha2_password', 'RSA', { allowPublicKeyRetrieval: true }],
  ['caching_sha2_password', 'TLS', TLS],
  ['mysql_native_password', 'a switch of plugin', {}],
])('%s over %s takes the right password alone, and later needs only its hash', async (plugin, _, options) => {
  const { server, root } = await withAnn(byHash(plugin));
  const attempt = (password: string, extra = {}) => errno(connect(server, { ...extra, user: 'ann', password }));
  expect([await attempt('wrong', options), await attempt('sécret', options)]).toEqual([1045, 0]);
  expect([await attempt('sécret'), await attempt('wrong'), await attempt('')]).toEqual([0, 1045, 1045]);
  await root.query("ALTER USER ann IDENTIFIED BY 'new'");
  expect([await attempt('sécret'), await attempt('new')]).toEqual([1045, 0]);
});

test('an unknown user, and a password for an account with none, are denied alike', async () => {
  const server = await startServer();
  await expect(connect(server, { ...ANN, ...TLS })).rejects.toThrow(
    "Access denied for user 'ann'@'localhost' (using password: YES)",
  );
  expect(await errno(connect(server, { password: 'any', ...TLS }))).toBe(1045);
  expect(await errno(connect(server, { database: 'nowhere' }))).toBe(1049);
});

test('the most specific host wins', async () => {
  const { server, root } = await withAnn('');
  await root.query("CREATE USER ann@'127.0.%', ann@'10.0.0.1', bob@'10.%'");
  expect(await (await connect(server, { user: 'ann' })).rows('SELECT USER(), CURRENT_USER()')).toEqual([
    ['ann@localhost', 'ann@127.0.%'],
  ]);
  expect(await errno(connect(server, { user: 'bob' }))).toBe(1045);
});

test('a Unix socket counts as secure', async () => {
  const socket = join(temporaryDirectory(), 'socket');
  const { server } = await withAnn(byHash('caching_sha2_password'), { socket, require_secure_transport: true });
  expect(await errno(connect(server))).toBe(3159);
  expect(await errno(connect(server, { ...ANN, socketPath: socket }))).toBe(0);
});

test('REQUIRE SSL and X509, with a certificate that is given', async () => {
  const directory = temporaryDirectory();
  const options = { keyType: 'ec', algorithm: 'sha256' } as const;
  const [own, client] = await Promise.all(
    ['localhost', 'ann'].map((value) => generate([{ name: 'commonName', value }], options)),
  );
  const save = (name: string, text: string) => {
    writeFileSync(join(directory, name), text);
    return join(directory, name);
  };
  const files = {
    ssl_cert: save('cert', own.cert),
    ssl_key: save('key', own.private),
    ssl_ca: save('ca', client.cert),
  };
  const { server, root } = await withAnn('REQUIRE SSL', files);
  expect(await errno(connect(server, { user: 'ann' }))).toBe(1045);
  const ann = await connect(server, { user: 'ann', ssl: { ca: own.cert } });
  expect(await ann.rows("SHOW STATUS LIKE 'Ssl_version'")).toEqual([['Ssl_version', 'TLSv1.3']]);
  await root.query('ALTER USER ann REQUIRE X509');
  expect(await errno(connect(server, { user: 'ann', ssl: { ca: own.cert } }))).toBe(1045);
  expect(
    await errno(connect(server, { user: 'ann', ssl: { ca: own.cert, cert: client.cert, key: client.private } })),
  ).toBe(0);
  await expect(start({ ...files, ssl_key: files.ssl_ca })).rejects.toThrow(/^Cannot use .* for TLS/);
});

test('accounts and the generated certificate outlive a restart, and no file holds a password', async () => {
  const datadir = temporaryDirectory();
  await (await withAnn(undefined, { datadir })).server.close();
  const ca = readFileSync(join(datadir, 'server-cert.pem'));
  const server = await startServer({ datadir });
  expect(await errno(connect(server, { ...ANN, ssl: { ca } }))).toBe(0);
  const binlog = readFileSync(join(datadir, 'binlog.000001'));
  expect([binlog.includes('CREATE USER `ann`'), binlog.includes('cret')]).toEqual([true, false]);
});

test('a locked account, and one at its limit of connections', async () => {
  const { server, root } = await withAnn('WITH MAX_USER_CONNECTIONS 1 ACCOUNT LOCK');
  expect(await errno(connect(server, { user: 'ann' }))).toBe(3118);
  await root.query('ALTER USER ann ACCOUNT UNLOCK');
  await connect(server, { user: 'ann' });
  expect(await errno(connect(server, { user: 'ann' }))).toBe(1226);
});

test('an expired password allows nothing but setting a new one', async () => {
  const { server, root } = await withAnn('PASSWORD EXPIRE');
  await root.query('GRANT SELECT ON test.* TO ann');
  const oldClient = Wire.logIn(server, Capability.PLUGIN_AUTH, 'ann');
  expect(await errno(oldClient)).toBe(1862);
  const wire = await Wire.logIn(server, Capability.CAN_HANDLE_EXPIRED_PASSWORDS, 'ann');
  const run = async (sql: string) => errnoIn((await wire.ask(1, Command.QUERY, sql))[0]);
  expect([await run('DO 1'), await run("ALTER USER USER() IDENTIFIED BY 'new'"), await run('DO 1')]).toEqual([
    1820, 0, 0,
  ]);
});

test('COM_CHANGE_USER starts afresh as the new user, or ends the connection', async () => {
  const { server } = await withAnn();
  const db = await connect(server, TLS);
  await db.query('SET @x = 1');
  await db.changeUser({ ...ANN, database: 'information_schema' });
  expect(await db.rows('SELECT CURRENT_USER(), @x')).toEqual([['ann@%', null]]);
  expect(await errno(db.changeUser({ user: 'root', password: 'wrong' }))).toBe(1045);
  await expect(db.query('SELECT 1')).rejects.toThrow();
});

test('init_connect runs for ordinary accounts', async () => {
  const { server, root } = await withAnn('', { init_connect: 'SET @a = 1; SET @b = @a + 1' });
  expect([await (await connect(server, { user: 'ann' })).value('SELECT @b'), await root.value('SELECT @b')]).toEqual([
    2,
    null,
  ]);
});

test('a client that names an unknown plugin is asked to switch, even for an account with no password', async () => {
  const wire = new Wire((await startServer()).port);
  await wire.read();
  const fixedPart = Buffer.alloc(32);
  fixedPart.writeUInt32LE(Capability.PROTOCOL_41 | Capability.SECURE_CONNECTION | Capability.PLUGIN_AUTH);
  wire.send(1, fixedPart, 'root\0\0some_other_plugin\0');
  expect((await wire.read())[0]).toBe(Marker.AUTHENTICATION_SWITCH);
  wire.send(3);
  expect((await wire.read())[0]).toBe(Marker.OK);
});
