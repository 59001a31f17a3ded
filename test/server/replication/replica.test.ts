import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { connect, errno, temporaryDirectory } from '../harness.ts';
import { caughtUp, eventsSince, eventually, expectSame, follow, pair, serve, statusOf } from './pair.ts';

const EVERY_TYPE = `
  CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, a TINYINT, b SMALLINT UNSIGNED, c MEDIUMINT, d BIGINT, e DECIMAL(30, 8),
    f FLOAT, g DOUBLE, h BIT(50), i CHAR(100), j BINARY(3), k VARCHAR(9) CHARSET latin1, l LONGBLOB, m ENUM('x', 'y'),
    n SET('p', 'q'), o YEAR, p DATE, q DATETIME(3), r TIMESTAMP(6) NULL, s TIME(1), u JSON, v INT AS (a + 1));
  INSERT INTO t VALUES (NULL, -1, 65535, -70000, -9007199254740993, -1.5, 0.25, 1e100, 5, '数据', 'a', 'é', REPEAT(x'ff', 70000),
    'y', 'p,q', 2024, '2024-02-29', '2024-01-02 03:04:05.678', NOW(6), '-838:00:00.5', '{"a": [1, 2.5]}', DEFAULT);
  INSERT INTO t () VALUES (), ();
  UPDATE t SET a = id, u = JSON_SET(u, '$.b', 'c');
  DELETE FROM t WHERE id = 2`;

/** An account made from a hash is not in the password cache, so its first login needs TLS or the public key. */
const SHA2_HASH_OF_P = '$A$005$abcdefghijklmnopqrst2iia0BCQFvYlrNGQbaYi7JpxWJ8gJq8MU8FviTrL215';

describe('a replica', () => {
  test.each(['FULL', 'MINIMAL', 'NOBLOB'])('gets every type under binlog_row_image = %s', async (image) => {
    const { source, replica } = await pair();
    await source.query(`SET binlog_row_image = ${image}; ${EVERY_TYPE}`);
    await expectSame(source, replica, 'SELECT * FROM t');
  });

  test('keeps a FULLTEXT index of its own from the rows it gets', async () => {
    const { source, replica } = await pair();
    await source.query(`
      SET binlog_row_image = MINIMAL; CREATE TABLE t (id INT PRIMARY KEY, title TEXT, body TEXT, FULLTEXT (title, body));
      INSERT INTO t VALUES (1, 'red', 'fox'), (2, 'red', 'hen'), (3, 'blue', 'fox');
      UPDATE t SET title = 'red fox' WHERE id = 3; DELETE FROM t WHERE id = 2`);
    await expectSame(
      source,
      replica,
      "SELECT id FROM t WHERE MATCH (title, body) AGAINST ('red fox hen')",
      'CHECK TABLE t',
    );
  });

  test('gets schema changes, cascades, rows with no key, accounts and XA', async () => {
    const { source, replica } = await pair();
    await replica.query('SET GLOBAL super_read_only = ON');
    await source.query(`
      SET default_collation_for_utf8mb4 = utf8mb4_general_ci; CREATE TABLE parent (id INT PRIMARY KEY) CHARSET utf8mb4;
      CREATE TABLE child (id INT, FOREIGN KEY (id) REFERENCES parent (id) ON UPDATE CASCADE ON DELETE CASCADE);
      INSERT INTO parent VALUES (1), (2); INSERT INTO child VALUES (1), (1), (2), (NULL);
      UPDATE parent SET id = 3 WHERE id = 1; DELETE FROM parent WHERE id = 2;
      CREATE TABLE copy SELECT id, RAND() AS r FROM child; DELETE FROM copy WHERE id IS NULL;
      CREATE TEMPORARY TABLE scratch SELECT 1 AS a; INSERT INTO copy SELECT a, a FROM scratch; DROP TABLE scratch;
      FLUSH BINARY LOGS; ALTER TABLE copy ADD c INT DEFAULT 7; CREATE VIEW v AS SELECT * FROM copy;
      BEGIN; INSERT INTO parent VALUES (4); SAVEPOINT s; INSERT INTO parent VALUES (5); ROLLBACK TO s; COMMIT;
      XA START 'x'; INSERT INTO parent VALUES (6); XA END 'x'; XA PREPARE 'x'; XA COMMIT 'x';
      XA START 'y'; INSERT INTO parent VALUES (7); XA END 'y'; XA PREPARE 'y';
      CREATE USER u IDENTIFIED BY 'open-sesame'; GRANT SELECT ON test.* TO u`);
    await expectSame(
      source,
      replica,
      'TABLE parent',
      'SHOW CREATE TABLE parent',
      'TABLE child',
      'TABLE v',
      'SELECT DEFINER FROM information_schema.VIEWS',
      'XA RECOVER',
      'SHOW CREATE USER u',
      'SHOW GRANTS FOR u',
      'SELECT @@gtid_executed',
    );
    expect((await eventsSince(source, ['binlog.000002', 4])).join()).not.toContain('open-sesame');
    expect(await errno(replica.query('DELETE FROM parent'))).toBe(1290);
  });

  test('gets safe statements as text, and unsafe ones as rows', async () => {
    const { source, replica } = await pair();
    await source.query('CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, a VARCHAR(40)); SET binlog_format = MIXED');
    const [start] = await source.rows('SHOW MASTER STATUS');
    for (const sql of [
      "INSERT INTO t (a) VALUES (NOW(6)), ('é')",
      'INSERT INTO t (a) VALUES (UUID())',
      "UPDATE t SET a = CONCAT(a, 'x') WHERE id > 1",
      'DELETE FROM t WHERE id = 2 LIMIT 1',
    ])
      await source.query(sql);
    expect(
      (await eventsSince(source, start)).filter((event) => !/^(Gtid|Xid|Table_map|Query BEGIN)/.test(event)),
    ).toEqual([
      'Intvar INSERT_ID=1',
      "Query use `test`; INSERT INTO t (a) VALUES (NOW(6)), ('é')",
      expect.stringMatching(/^Write_rows/),
      "Query use `test`; UPDATE t SET a = CONCAT(a, 'x') WHERE id > 1",
      expect.stringMatching(/^Delete_rows/),
    ]);
    await expectSame(source, replica, 'TABLE t');
  });

  test.each(['ROW', 'MIXED'])('gets stored programs, and runs none of them again, under %s', async (format) => {
    const { source, replica } = await pair();
    await source.query(`SET binlog_format = ${format};
      CREATE TABLE t (a INT); CREATE TABLE audit (a INT);
      CREATE PROCEDURE put(n INT) BEGIN INSERT INTO audit VALUES (n); END;
      CREATE FUNCTION twice(n INT) RETURNS INT DETERMINISTIC RETURN 2 * n;
      CREATE EVENT e ON SCHEDULE EVERY 1 DAY STARTS NOW() + INTERVAL 1 DAY DO DELETE FROM t;
      CALL put(5); INSERT INTO t VALUES (twice(1));
      CREATE TRIGGER i BEFORE INSERT ON t FOR EACH ROW SET NEW.a = NEW.a + 1;
      CREATE TRIGGER u AFTER UPDATE ON t FOR EACH ROW CALL put(NEW.a);
      CREATE TRIGGER d AFTER DELETE ON t FOR EACH ROW CALL put(-OLD.a);
      INSERT INTO t VALUES (10); UPDATE t SET a = a + 1; DELETE FROM t WHERE a < 5`);
    await expectSame(source, replica, 'TABLE t', 'TABLE audit', 'SHOW CREATE PROCEDURE put', 'SELECT twice(4)');
    expect(await replica.value('SELECT STATUS FROM information_schema.EVENTS')).toMatch(/_DISABLED$/);
  });

  test('stops at a change that it cannot apply, and goes on once that is skipped', async () => {
    const { source, replica } = await pair();
    await source.query('CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1)');
    await caughtUp(source, replica);
    await replica.query('DELETE FROM t');
    await source.query('UPDATE t SET id = 2; INSERT INTO t VALUES (3)');
    await eventually(replica).toMatchObject({
      Replica_SQL_Running: 'No',
      Last_SQL_Errno: 1032,
      Seconds_Behind_Source: null,
    });
    const [, gtid] =
      /Update_rows event of transaction '(.*?)'/.exec(String((await statusOf(replica)).Last_SQL_Error)) ?? [];
    await replica.query(`SET gtid_next = '${gtid}'; BEGIN; COMMIT; SET gtid_next = AUTOMATIC; START REPLICA`);
    await caughtUp(source, replica);
    expect(await replica.rows('TABLE t')).toEqual([[3]]);
  });

  test('refuses a column of another type, and fills in one that the source lacks', async () => {
    const { source, replica } = await pair();
    await source.query('CREATE TABLE t (id INT)');
    await caughtUp(source, replica);
    await replica.query('ALTER TABLE t MODIFY id BIGINT');
    await source.query('INSERT INTO t VALUES (1)');
    await eventually(replica).toMatchObject({ Last_SQL_Errno: 1677 });
    await replica.query('ALTER TABLE t MODIFY id INT, ADD extra INT DEFAULT 5; START REPLICA SQL_THREAD');
    await caughtUp(source, replica);
    expect(await replica.rows('TABLE t')).toEqual([[1, 5]]);
  });

  test('says so when the source has purged what it needs', async () => {
    const { source, replica } = await pair();
    await replica.query('STOP REPLICA');
    await expect.poll(() => source.rows('SHOW REPLICAS'), { timeout: 30_000 }).toEqual([]);
    await source.query("CREATE TABLE t (id INT); FLUSH LOGS; PURGE BINARY LOGS TO 'binlog.000002'");
    await replica.query('START REPLICA');
    await eventually(replica).toMatchObject({ Replica_IO_Running: 'No', Last_IO_Errno: 1236 });
    expect(await errno(replica.query('RESET REPLICA ALL'))).toBe(1198);
    await replica.query('STOP REPLICA; RESET REPLICA ALL');
    expect(await statusOf(replica)).toBeUndefined();
  });

  test.each([
    ['caching_sha2_password', 'SOURCE_SSL = 1', 0],
    ['caching_sha2_password', 'GET_SOURCE_PUBLIC_KEY = 1', 0],
    ['caching_sha2_password', 'SOURCE_SSL = 0', 2061],
    ['mysql_native_password', 'SOURCE_SSL = 0', 0],
    ['mysql_native_password', "SOURCE_USER = 'weak'", 1227],
  ])('logs in with %s and %s', async (plugin, option, error) => {
    const [{ server, db: source }, { db: replica }] = [await serve({ server_id: 1 }), await serve({ server_id: 2 })];
    const secret = plugin === 'caching_sha2_password' ? `AS '${SHA2_HASH_OF_P}'` : "BY 'p'";
    await source.query(`CREATE USER copier IDENTIFIED WITH ${plugin} ${secret}, weak IDENTIFIED WITH ${plugin} ${secret};
      GRANT REPLICATION SLAVE ON *.* TO copier`);
    await follow(replica, server, `SOURCE_USER = 'copier', SOURCE_PASSWORD = 'p', ${option}`);
    await eventually(replica).toMatchObject({ Replica_IO_Running: error ? 'Connecting' : 'Yes', Last_IO_Errno: error });
  });

  test('resumes by position after both restart, and applies nothing twice from a stale checkpoint', async () => {
    const [sourceDirectory, replicaDirectory] = [temporaryDirectory(), temporaryDirectory()];
    const source = await serve({ server_id: 1, datadir: sourceDirectory });
    const replica = await serve({ server_id: 2, datadir: replicaDirectory, max_relay_log_size: 2000 });
    await follow(replica.db, source.server, 'SOURCE_AUTO_POSITION = 0');
    const checkpoint = join(replicaDirectory, 'replica.json');
    const stale = readFileSync(checkpoint);
    await source.db.query(`CREATE TABLE t (a INT); ${'INSERT INTO t VALUES (1);'.repeat(20)}`);
    await caughtUp(source.db, replica.db);
    await Promise.all([source.server.close(), replica.server.close()]);
    writeFileSync(checkpoint, stale);
    const { db: resumed } = await serve({ server_id: 2, datadir: replicaDirectory });
    await eventually(resumed).toMatchObject({ Replica_IO_Running: 'Connecting', Last_IO_Errno: 2013 });
    const { db } = await serve({ server_id: 1, datadir: sourceDirectory, port: source.server.port });
    await db.query('INSERT INTO t VALUES (2)');
    await expectSame(db, resumed, 'SELECT COUNT(*), SUM(a) FROM t');
    const [[file, position]] = await db.rows('SHOW MASTER STATUS');
    await eventually(resumed).toMatchObject({
      Relay_Source_Log_File: file,
      Exec_Source_Log_Pos: position,
      Seconds_Behind_Source: 0,
    });
  });

  test("lets a session wait for a place in the source's log", async () => {
    const { source, replica } = await pair();
    await source.query('CREATE TABLE t (a INT); INSERT INTO t VALUES (1)');
    const [[file, position]] = (await source.query({ sql: 'SHOW MASTER STATUS', rowsAsArray: true }))[0];
    const executed = await source.value('SELECT @@gtid_executed');
    expect(await replica.value(`SELECT SOURCE_POS_WAIT('${file}', ${position})`)).toBe(0);
    expect(await replica.value('SELECT a FROM t')).toBe(1);
    expect(await replica.value(`SELECT WAIT_UNTIL_SQL_THREAD_AFTER_GTIDS('${executed}')`)).toBe(0);
    expect(await replica.value(`SELECT MASTER_POS_WAIT('${file}', ${position} + 1, 0.02)`)).toBe(-1);
    await replica.query('STOP REPLICA');
    expect(await replica.value(`SELECT SOURCE_POS_WAIT('${file}', 4)`)).toBe(null);
  });

  test('can be promoted, and then followed by its old source', async () => {
    const { source, replica, replicaServer } = await pair();
    await source.query('CREATE TABLE t (a INT); INSERT INTO t VALUES (1); SET GLOBAL super_read_only = ON');
    const executed = await source.value('SELECT @@gtid_executed');
    expect(await replica.value(`SELECT WAIT_FOR_EXECUTED_GTID_SET('${executed}')`)).toBe(0);
    await replica.query('STOP REPLICA; RESET REPLICA ALL; INSERT INTO t VALUES (2)');
    await follow(source, replicaServer);
    await expectSame(replica, source, 'TABLE t');
    expect(await replica.rows('SHOW REPLICAS')).toHaveLength(1);
  });

  test('retries after a lock timeout', async () => {
    const [{ server, db: source }, copy] = [
      await serve({ server_id: 1 }),
      await serve({ server_id: 2, innodb_lock_wait_timeout: 1 }),
    ];
    await follow(copy.db, server);
    await source.query('CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1)');
    await caughtUp(source, copy.db);
    const blocker = await connect(copy.server);
    await blocker.query('BEGIN; SELECT * FROM t WHERE id = 1 FOR UPDATE');
    await source.query('BEGIN; INSERT INTO t VALUES (5); DELETE FROM t WHERE id = 1; COMMIT');
    await expect
      .poll(async () => Number((await blocker.rows("SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_waits'"))[0][1]), {
        timeout: 30_000,
      })
      .toBeGreaterThan(1);
    await blocker.query('COMMIT');
    await expectSame(source, copy.db, 'TABLE t');
  });

  test('names a damaged checkpoint, and does not quote it', async () => {
    const datadir = temporaryDirectory();
    await (await serve({ datadir })).server.close();
    writeFileSync(join(datadir, 'replica.json'), '{ "password": secret');
    await expect(serve({ datadir })).rejects.toThrow(/^replica.json in the data directory is damaged/);
  });

  test('can be set up by an init file', async () => {
    const { server, db: source } = await serve({ server_id: 1 });
    const script = join(temporaryDirectory(), 'replica.sql');
    writeFileSync(
      script,
      `STOP REPLICA; CHANGE MASTER TO MASTER_HOST = '127.0.0.1', MASTER_PORT = ${server.port}, MASTER_USER = 'root'; START SLAVE;`,
    );
    const { db: replica } = await serve({ server_id: 2, init_file: script });
    await source.query('CREATE TABLE t (a INT)');
    await expectSame(source, replica, 'SHOW TABLES');
  });

  test('shows its lag in /metrics', async () => {
    const [{ server, db: source }, copy] = [await serve({ server_id: 1 }), await serve({ server_id: 2, http_port: 0 })];
    await follow(copy.db, server, 'SOURCE_DELAY = 3600');
    await source.query('CREATE TABLE t (a INT)');
    await eventually(copy.db).toMatchObject({ Replica_SQL_Running_State: expect.stringContaining('SOURCE_DELAY') });
    const metrics = await (await fetch(`http://127.0.0.1:${copy.server.httpPort}/metrics`)).text();
    expect(metrics).toMatch(/^mysql_slave_status_seconds_behind_master \d+$/m);
    expect(await copy.db.rows('SHOW TABLES')).toEqual([]);
  });
});
