import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { connect, openDatabase } from '../../support/database.ts';

const stateOf = (db, other) =>
  db.value('SELECT STATE FROM information_schema.PROCESSLIST WHERE ID = ?', [other.threadId]);
const untilWaiting = (db, other) =>
  vi.waitFor(async () => expect(await stateOf(db, other)).toMatch(/^Waiting for .*lock/));

describe('DDL beside other connections', () => {
  it('waits for a transaction that is using the table, and keeps its rows', async () => {
    const { server, db } = await openDatabase();
    const altering = await connect(server.url);
    await db.rows('CREATE TABLE t (id INT PRIMARY KEY)');
    await db.rows('BEGIN');
    await db.rows('INSERT INTO t VALUES (1)');
    const altered = altering.errno('ALTER TABLE t ADD n INT DEFAULT 5');
    await untilWaiting(db, altering);
    await db.rows('COMMIT');
    expect(await altered).toBe(0);
    expect(await db.rows('SELECT * FROM t')).toEqual([['1', '5']]);
  });

  it('leaves the table as it was when it is killed with its copy made', async () => {
    const { server, db } = await openDatabase();
    const altering = await connect(server.url);
    await db.rows('CREATE TABLE t SELECT 1 AS id');
    await db.rows('BEGIN');
    await db.rows('SELECT * FROM t');
    const altered = altering.errno('ALTER TABLE t ADD n INT');
    await untilWaiting(db, altering);
    await db.rows(`KILL QUERY ${altering.threadId}`);
    expect(await altered).toBe(1317);
    await db.rows('COMMIT');
    expect(await altering.rows('SELECT * FROM t')).toEqual([['1']]);
  });

  it('lets exactly one of several connections create a table', async () => {
    const { server } = await openDatabase();
    const connections = await Promise.all([1, 2, 3, 4].map(() => connect(server.url)));
    const outcomes = await Promise.all(connections.map((db) => db.errno('CREATE TABLE t (id INT)')));
    expect(outcomes.sort()).toEqual([0, 1050, 1050, 1050]);
  });
});

describe('ALTER TABLE', () => {
  const column = fc.constantFrom('a', 'b', 'c', 'd');
  const index = fc.constantFrom('i', 'j');
  const type = fc.constantFrom(
    'INT',
    'BIGINT NOT NULL',
    "VARCHAR(9) DEFAULT '3'",
    'DECIMAL(5,1)',
    'CHAR(8) CHARSET latin1',
  );
  const place = fc.oneof(
    fc.constantFrom('', 'FIRST'),
    column.map((name) => `AFTER ${name}`),
  );
  const words = (...parts) =>
    fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(' '));
  const action = fc.oneof(
    words('ADD', column, type, place),
    words('CHANGE', column, column, type, place),
    words('DROP', column),
    words('ADD', fc.constantFrom('KEY', 'UNIQUE'), index, '(', column, fc.constantFrom('', 'DESC', ', id'), ')'),
    words('ADD KEY', index, '((', column, '+ 1))'),
    words('ADD CHECK (', column, '>= 0)'),
    words('DROP KEY', index),
    fc.constantFrom('DROP PRIMARY KEY', 'ADD PRIMARY KEY (id)', 'CONVERT TO CHARSET ascii', 'FORCE'),
  );

  it('either changes nothing, or leaves a sound table that SHOW CREATE describes', async () => {
    const { db } = await openDatabase();
    const definition = async () => (await db.rows('SHOW CREATE TABLE t'))[0][1];
    const statements = fc.array(fc.array(action, { minLength: 1, maxLength: 2 }), { minLength: 8, maxLength: 8 });
    const property = fc.asyncProperty(statements, async (all) => {
      await db.rows('DROP TABLE IF EXISTS t');
      await db.rows('CREATE TABLE t (id INT PRIMARY KEY, a INT, b VARCHAR(5))');
      await db.rows("INSERT INTO t VALUES (1, 10, '7'), (2, 20, '7'), (3, NULL, '8')");
      for (const actions of all) {
        const before = await definition();
        const errno = await db.errno(`ALTER TABLE t ${actions.join(', ')}`);
        expect(errno).not.toBe(1815);
        if (errno !== 0) expect(await definition()).toBe(before);
        expect(await db.rows('SELECT id FROM t ORDER BY id')).toEqual([['1'], ['2'], ['3']]);
        expect((await db.rows('CHECK TABLE t'))[0][3]).toBe('OK');
      }
      const text = await definition();
      await db.rows('DROP TABLE t');
      await db.rows(text);
      expect(await definition()).toBe(text);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

describe('named locks', () => {
  it('pass to the next in line when their connection ends', async () => {
    const { server, db } = await openDatabase();
    const holder = await connect(server.url);
    await holder.rows("SELECT GET_LOCK('job', 0)");
    expect(await db.rows("SELECT GET_LOCK('job', 0), RELEASE_LOCK('job'), IS_USED_LOCK('job')")).toEqual([
      ['0', '0', String(holder.threadId)],
    ]);
    const taken = db.value("SELECT GET_LOCK('job', -1)");
    await holder.end();
    expect(await taken).toBe('1');
  });

  it('report a deadlock', async () => {
    const { server, db } = await openDatabase();
    const other = await connect(server.url);
    await db.rows("SELECT GET_LOCK('a', 0)");
    await other.rows("SELECT GET_LOCK('b', 0)");
    const waited = other.errno("SELECT GET_LOCK('a', 60)");
    await vi.waitFor(async () => expect(await stateOf(db, other)).toBe('User lock'));
    expect(await db.errno("SELECT GET_LOCK('b', 60)")).toBe(3058);
    await db.rows("SELECT RELEASE_LOCK('a')");
    expect(await waited).toBe(0);
  });
});
