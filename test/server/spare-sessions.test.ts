import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Server } from '../../server/server.ts';
import { AccountAccess } from '../../sql/accounts/account-access.ts';
import { SqlConnection } from '../../sql/connection.ts';
import { PlanBuilder } from '../../sql/executor/plan-builder.ts';
import { DISCARD_ROWS } from '../../sql/session/result.ts';
import { NO_LINK } from '../../sql/session/session.ts';
import { connect, errno } from './harness.ts';

const SCHEMA = `
  CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(10), at TIMESTAMP NULL);
  INSERT INTO t VALUES (1, 'one', '2020-01-01 00:00:00'), (2, 'two', NULL);
  CREATE DATABASE other;
  CREATE TABLE other.t (id INT PRIMARY KEY, name VARCHAR(10));
  INSERT INTO other.t VALUES (1, 'uno');
  CREATE USER ann;
  GRANT SELECT ON test.* TO ann`;

/** From the source and not the bundle, so that the tests can look inside. */
async function startInstance() {
  const server = await Server.start({
    flags: new Map([['port', '0']]),
    http: false,
    memory: true,
    environment: { MYSQL_DATABASE: 'test', MYSQL_ROOT_PASSWORD: '' },
    logger: () => ({ info() {}, warn() {}, error: console.error }),
  });
  onTestFinished(() => server.close());
  return server.instance;
}

async function setUp() {
  const server = (await startInstance()).globals;
  const admin = await connect(server);
  await admin.query(SCHEMA);
  const status = async (name) => Number((await admin.rows(`SHOW GLOBAL STATUS LIKE '${name}'`))[0][1]);
  /** Runs `work` on a connection of its own, and waits until the server has let that go. */
  const visit = async (work, options = {}) => {
    const client = await connect(server, options);
    const result = await work(client);
    await client.end();
    await vi.waitFor(async () => expect(await status('Threads_connected')).toBe(1), { interval: 2 });
    return result;
  };
  return { admin, status, visit };
}

/** Counts the plans that `work` had made for statements on `t`. */
async function plansMade(work) {
  const planner = vi.spyOn(PlanBuilder.prototype, 'buildWithEncodedText');
  await work();
  const builders = [...planner.mock.contexts];
  planner.mockRestore();
  return builders.filter(({ encodedRead }) => encodedRead?.source.table.definition.name === 't').length;
}

const nameOf = async (client, id) => (await client.execute('SELECT name FROM t WHERE id = ?', [id]))[0][0]?.name;

describe('a later connection', () => {
  test('runs the plans of an earlier one that had its settings', async () => {
    const { visit, status } = await setUp();
    const request = (id) => async (client) => {
      await client.query("SET NAMES latin1, time_zone = '+02:00'");
      return [await client.value(`SELECT name FROM t WHERE id = ${id}`), await nameOf(client, id)];
    };
    expect(await plansMade(async () => expect(await visit(request(1))).toEqual(['one', 'one']))).toBe(2);
    await visit((client) => client.ping());
    expect(await plansMade(async () => expect(await visit(request(2))).toEqual(['two', 'two']))).toBe(0);
    expect([await status('Threads_created'), await status('Threads_cached')]).toEqual([2, 1]);
    expect(await status('Prepared_stmt_count')).toBe(0);
  });

  test('plans anew under another database, setting or schema', async () => {
    const { visit, admin } = await setUp();
    const both = (sql) => async (client) => [
      await client.value(sql),
      Object.values((await client.execute(sql))[0][0])[0],
    ];
    const name = both('SELECT name FROM t WHERE id = 1');
    expect(await visit(name)).toEqual(['one', 'one']);
    expect(await visit(name, { database: 'other' })).toEqual(['uno', 'uno']);

    const pipes = both('SELECT id || id FROM t WHERE id = 1');
    expect(await visit(async (client) => client.query("SET sql_mode = 'ANSI'").then(() => pipes(client)))).toEqual([
      '11',
      '11',
    ]);
    expect(await visit(pipes)).toEqual([1, 1]);

    const width = async (client) => (await client.prepare('SELECT * FROM t')).statement.columns.length;
    expect(await visit(async (client) => client.execute('SELECT * FROM t').then(() => width(client)))).toBe(3);
    await admin.query('ALTER TABLE t ADD extra INT');
    expect(await visit(width)).toBe(4);
  });

  test('has its own id, and none of the state of the earlier one', async () => {
    const { visit, admin } = await setUp();
    const probe = `SELECT CONNECTION_ID(), @v, LAST_INSERT_ID(), @@warning_count, @@autocommit, IS_USED_LOCK('l'),
      (SELECT COUNT(*) FROM t)`;
    const first = await visit(async (client) => {
      await client.query(`INSERT INTO t (name) VALUES ('three'); SET @v = 1, autocommit = 0; DO GET_LOCK('l', 0);
        PREPARE s FROM 'DO 1'; INSERT INTO t (name) VALUES ('lost'); CREATE TEMPORARY TABLE t (a INT); LOCK TABLES other.t READ`);
      await client.query(probe);
      await client.query("DO 1 + 'x'");
      return client.threadId;
    });
    await visit(async (client) => {
      expect(await client.rows(probe)).toEqual([[first + 1, null, 0, 0, 1, null, 4]]);
      expect(await errno(client.query('EXECUTE s'))).toBe(1243);
      expect(await client.rows("SHOW SESSION STATUS LIKE 'Com_insert'")).toEqual([['Com_insert', '0']]);
    });
    await admin.query('DELETE FROM other.t');
  });

  test('is checked against the privileges of the moment', async () => {
    const { visit, admin } = await setUp();
    const ann = { user: 'ann', database: 'test' };
    const read = async (client) => [await errno(client.query('SELECT name FROM t')), await errno(nameOf(client, 1))];
    await admin.query('CREATE TABLE u (a INT)');
    expect(await visit(read, ann)).toEqual([0, 0]);
    await admin.query('REVOKE SELECT ON test.* FROM ann; GRANT SELECT ON test.u TO ann');
    expect(await visit(read, ann)).toEqual([1142, 1142]);
  });

  test('takes no session of another account, and none at all without a cache', async () => {
    const { visit, admin, status } = await setUp();
    await visit(() => {});
    await visit(() => {}, { user: 'ann' });
    expect([await status('Threads_created'), await status('Threads_cached')]).toEqual([3, 2]);
    await admin.query('SET GLOBAL thread_cache_size = 0');
    await visit(() => {});
    await visit(() => {});
    expect([await status('Threads_created'), await status('Threads_cached')]).toEqual([4, 0]);
  });
});

test('a statement that is prepared for each execution is planned once', async () => {
  const { admin } = await setUp();
  const once = async (id) => {
    const name = await nameOf(admin, id);
    admin.unprepare('SELECT name FROM t WHERE id = ?');
    return name;
  };
  expect(
    await plansMade(async () =>
      expect([await once(1), await once(2), await once(3)]).toEqual(['one', 'two', undefined]),
    ),
  ).toBe(1);
});

test('two open statements of one text keep apart', async () => {
  const { admin } = await setUp();
  const text = "'SELECT name FROM t WHERE id = ?'";
  await admin.query(`SET @one = 1, @two = 2; PREPARE a FROM ${text}; EXECUTE a USING @one; DEALLOCATE PREPARE a;
    PREPARE a FROM ${text}; PREPARE b FROM ${text}; DEALLOCATE PREPARE a`);
  expect(await admin.value('EXECUTE b USING @two')).toBe('two');
  expect(await admin.rows("SHOW GLOBAL STATUS LIKE 'Prepared_stmt_count'")).toEqual([['Prepared_stmt_count', '1']]);
});

test('new statistics end only the plans that rest on them', async () => {
  const { admin } = await setUp();
  const grow = async (table) => {
    const sampled = () =>
      admin.value(
        `SELECT n_rows FROM mysql.innodb_table_stats WHERE table_name = '${table}' AND database_name = 'test'`,
      );
    await admin.query(
      `INSERT INTO ${table} (name) WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 500) SELECT i FROM n`,
    );
    await vi.waitFor(async () => expect(await sampled()).toBeGreaterThan(400), { timeout: 5000 });
  };
  await admin.query('CREATE TABLE u LIKE t');
  const byKey = () => admin.query('SELECT name FROM t WHERE id = 1');
  const byScan = () => admin.query('SELECT name FROM t WHERE at IS NOT NULL');
  expect([await plansMade(byKey), await plansMade(byScan)]).toEqual([1, 1]);
  await grow('u');
  expect([await plansMade(byKey), await plansMade(byScan)]).toEqual([0, 0]);
  await grow('t');
  expect([await plansMade(byKey), await plansMade(byScan)]).toEqual([0, 1]);
});

test('purge goes on when a client leaves during FLUSH TABLES FOR EXPORT', async () => {
  const { admin, visit, status } = await setUp();
  await visit((client) => client.query('FLUSH TABLES other.t FOR EXPORT'));
  await admin.query('DELETE FROM t');
  await vi.waitFor(async () => expect(await status('Innodb_history_list_length')).toBe(0), { timeout: 5000 });
});

/** So that a field which is added to a session, and not reset, fails here. */
test('a reopened session is like a new one', async () => {
  const instance = await startInstance();
  const access = new AccountAccess(instance, null);
  const used = new SqlConnection(instance, 1, access, NO_LINK);
  const script = [
    'CREATE DATABASE d',
    'USE d',
    'CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY)',
    'INSERT INTO t VALUES (NULL)',
    'SELECT * FROM t',
    "SET @a = GET_LOCK('l', 0), sql_mode = '', timestamp = 5, optimizer_trace = 'enabled=on'",
    'LOCK INSTANCE FOR BACKUP',
    'FLUSH TABLES t FOR EXPORT',
    'SET TRANSACTION ISOLATION LEVEL SERIALIZABLE, READ ONLY',
    "DO LAST_INSERT_ID(7), 1 + 'x'",
  ];
  for (const sql of script) await used.session.fiber.complete(used.query(sql, 0, false, DISCARD_ROWS));
  await used.session.fiber.complete(used.reset(access));

  const stateOf = ({ session }) => {
    const { instance, fiber, transaction, dispatcher, metadataLocks, planVersions, temporaryTables, ...rest } = session;
    const { control, components, status, statementStartedAt, ...plain } = rest;
    const { session: _session, transaction: _transaction, locks, keys, explicitLocks, ...controlState } = control;
    const { holder, keys: _keys, ...lockState } = explicitLocks;
    const counts = [...Object.values(status), ...[...status.commands.values()].map(({ count }) => count)];
    return {
      plain,
      controlState,
      lockState,
      made: components.made,
      held: metadataLocks.tickets,
      counted: counts.some((count) => count > 0),
    };
  };
  expect(stateOf(used)).toEqual(stateOf(new SqlConnection(instance, 1, access, NO_LINK)));
});
