import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Capability, Command, ServerStatus } from '../../protocol/constants.ts';
import { connect, errno, errnoIn, startServer, Wire } from './harness.ts';

const uint32 = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer);
const NUMBERS = `CREATE TABLE n (id INT PRIMARY KEY); INSERT INTO n VALUES ${Array.from({ length: 500 }, (_, id) => `(${id})`)}`;

describe('text statements', () => {
  test('report rows, the insert id, warnings and the state of the transaction', async () => {
    const db = await connect(await startServer());
    const result = async (sql: string) => (await db.query(sql))[0];
    await db.query('CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, a INT) AUTO_INCREMENT = 300');
    expect(await result('BEGIN')).toMatchObject({
      serverStatus: ServerStatus.AUTOCOMMIT | ServerStatus.IN_TRANSACTION,
    });
    expect(await result("INSERT IGNORE INTO t (a) VALUES (1), ('x')")).toMatchObject({
      affectedRows: 2,
      insertId: 300,
      warningStatus: 1,
      info: 'Records: 2  Duplicates: 0  Warnings: 1',
    });
    expect(await result('COMMIT')).toMatchObject({ serverStatus: ServerStatus.AUTOCOMMIT });
    await expect(db.query('INSERT INTO t VALUES (300, 0)')).rejects.toMatchObject({ errno: 1062, sqlState: '23000' });
  });

  test('count matched rows only for a client that asks', async () => {
    const server = await startServer();
    const [matching, changing] = [await connect(server), await connect(server, { flags: ['-FOUND_ROWS'] })];
    await matching.query(NUMBERS);
    expect((await matching.query('UPDATE n SET id = id'))[0]).toMatchObject({ affectedRows: 500 });
    expect((await changing.query('UPDATE n SET id = id'))[0]).toMatchObject({ affectedRows: 0 });
  });

  test('several in one packet run until the first error, if the client allows them', async () => {
    const server = await startServer();
    const db = await connect(server);
    expect((await db.query("SELECT 1 AS a; SET @x = ';'; SELECT @x AS b;"))[0]).toMatchObject([
      [{ a: 1 }],
      {},
      [{ b: ';' }],
    ]);
    expect(await errno(db.query('SET @x = 1; SELECT nothing; SET @x = 2'))).toBe(1054);
    expect(await db.value('SELECT @x')).toBe(1);
    expect(await errno((await connect(server, { multipleStatements: false })).query('SELECT 1; SELECT 2'))).toBe(1064);
  });

  test.each([{}, { compress: true }])('a value larger than a packet goes in and out, with %o', async (options) => {
    const db = await connect(await startServer(), options);
    const text = '0123456789'.repeat(1_700_000);
    expect((await db.value(`SELECT '${text}' AS v`)) === text).toBe(true);
  });

  test("results and messages are in the client's character set", async () => {
    const server = await startServer();
    await (await connect(server)).query("CREATE TABLE t (é CHAR(2)); INSERT INTO t VALUES ('ß🐬')");
    const db = await connect(server, { charset: 'latin1_swedish_ci' });
    expect((await db.query('SELECT * FROM t'))[0]).toEqual([{ é: 'ß?' }]);
    await expect(db.query('SELECT ü')).rejects.toThrow("Unknown column 'ü'");
  });

  test('columns are described as MySQL describes them', async () => {
    const db = await connect(await startServer(), { charset: 'utf8mb4_general_ci' });
    await db.query(`CREATE TABLE m (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, a BOOLEAN NOT NULL, y YEAR, b BIT(5), d DECIMAL(10,2),
      f FLOAT, c CHAR(3) UNIQUE, vb VARBINARY(4), t TEXT, bl BLOB, e ENUM('a','bc'), s SET('a','bc'), dt DATETIME(3),
      ts TIMESTAMP NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP, tm TIME(2), da DATE, j JSON, KEY (a, y))`);
    const [, fields] = await db.query("SELECT x.*, id AS other, NULL, 1.5, 'a' AS text FROM m x");
    const described = fields.map((f) => [f.name, f.columnType, f.characterSet, f.columnLength, f.decimals, f.flags]);
    expect(described).toEqual([
      ['id', 3, 63, 10, 0, 0x4223],
      ['a', 1, 63, 1, 0, 0x5009],
      ['y', 13, 63, 4, 0, 0x4060],
      ['b', 16, 63, 5, 0, 0x20],
      ['d', 246, 63, 12, 2, 0],
      ['f', 4, 63, 12, 31, 0],
      ['c', 254, 45, 12, 0, 0x4004],
      ['vb', 253, 63, 4, 0, 0x80],
      ['t', 252, 45, 262_140, 0, 0x10],
      ['bl', 252, 63, 65_535, 0, 0x90],
      ['e', 254, 45, 8, 0, 0x100],
      ['s', 254, 45, 16, 0, 0x800],
      ['dt', 12, 63, 23, 3, 0x80],
      ['ts', 7, 63, 19, 0, 0x2480],
      ['tm', 11, 63, 13, 2, 0x80],
      ['da', 10, 63, 10, 0, 0x80],
      ['j', 245, 63, 4_294_967_295, 0, 0x90],
      ['other', 3, 63, 10, 0, 0x4223],
      ['NULL', 6, 63, 0, 0, 0x80],
      ['1.5', 246, 63, 4, 1, 0x81],
      ['text', 253, 45, 4, 31, 1],
    ]);
    expect(fields[17]).toMatchObject({ schema: 'test', table: 'x', orgTable: 'm', orgName: 'id' });
  });

  test('a driver learns of a new database and character set', async () => {
    const server = await startServer();
    const wire = await Wire.logIn(server, Capability.SESSION_TRACK);
    const changesAfter = async (sql: string) => (await wire.ask(1, Command.QUERY, sql))[0].toString('latin1', 7);
    expect(await changesAfter('USE mysql')).toBe('\0\x08\x01\x06\x05mysql');
    expect(await changesAfter('SET autocommit = 0, wait_timeout = 5')).toBe('\0\x11\0\x0f\x0aautocommit\x03OFF');
    expect(await changesAfter('DO 1')).toBe('');
    const db = await connect(server);
    await db.query('SET NAMES latin1');
    expect(await db.value("SELECT HEX('é')")).toBe('E9');
  });

  test('CLIENT_DEPRECATE_EOF leaves one OK in place of two EOFs', async () => {
    const server = await startServer();
    const hex = (packets: Buffer[]) => packets.slice(2).map((packet) => packet.toString('hex'));
    expect(hex(await (await Wire.logIn(server)).ask(5, Command.QUERY, 'SELECT 7'))).toEqual([
      'fe00000200',
      '0137',
      'fe00000200',
    ]);
    const modern = await Wire.logIn(server, Capability.DEPRECATE_EOF);
    expect(hex(await modern.ask(4, Command.QUERY, 'SELECT 7'))).toEqual(['0137', 'fe000002000000']);
  });
});

describe('prepared statements', () => {
  test('give the same values as text statements, for every type', async () => {
    const db = await connect(await startServer(), { dateStrings: true, supportBigNumbers: true });
    await db.query(`SET time_zone = '+02:00'; CREATE TABLE t (a TINYINT, b SMALLINT UNSIGNED, c MEDIUMINT, d INT UNSIGNED, e BIGINT,
      f FLOAT, g DOUBLE, h DECIMAL(5,2), i YEAR, j DATE, k DATETIME(6), l TIMESTAMP, m TIME(6), n BIT(9), o SET('x','y'), p BLOB, q JSON)`);
    const row = [
      -128,
      65_535,
      -8_388_608,
      4_294_967_295,
      '-9223372036854775808',
      0.5,
      1e300,
      '-1.50',
      2155,
      '2024-02-29',
    ];
    const rest = [
      '2024-02-29 01:02:03.000004',
      '2024-06-01 12:00:00',
      '-100:00:01.250000',
      Buffer.of(1, 2),
      'x,y',
      Buffer.of(0, 255),
    ];
    await db.execute(`INSERT INTO t VALUES (${Array(17).fill('?')}), (${Array(17).fill('NULL')})`, [
      ...row,
      ...rest,
      '[1]',
    ]);
    const expected = [[...row, ...rest, [1]], Array(17).fill(null)];
    expect(await db.rows('SELECT * FROM t')).toEqual(expected);
    const [binary] = await db.execute({ sql: 'SELECT * FROM t', rowsAsArray: true });
    // The driver drops the zeros that end a binary TIME's fraction.
    expect(binary).toEqual([expected[0].with(12, expect.stringMatching(/^-100:00:01\.250*$/)), expected[1]]);
  });

  test('follow the types of their parameters, and changes of the schema', async () => {
    const db = await connect(await startServer());
    for (const value of [1.5, 'text', null, 2])
      expect((await db.execute('SELECT ? AS v', [value]))[0]).toEqual([{ v: value }]);
    await db.query('CREATE TABLE t (a INT); INSERT INTO t VALUES (1)');
    expect((await db.execute('SELECT * FROM t'))[0]).toEqual([{ a: 1 }]);
    await db.query('ALTER TABLE t ADD b INT DEFAULT 2');
    expect((await db.execute('SELECT * FROM t'))[0]).toEqual([{ a: 1, b: 2 }]);
    await db.query('DROP TABLE t');
    expect(await errno(db.execute('SELECT * FROM t'))).toBe(1146);
  });

  test("flag the result that holds a procedure's OUT parameters", async () => {
    const wire = await Wire.logIn(await startServer(), Capability.PS_MULTI_RESULTS | Capability.MULTI_RESULTS);
    await wire.ask(1, Command.QUERY, 'CREATE PROCEDURE p(OUT n INT) SET n = 7');
    await wire.ask(3, Command.STMT_PREPARE, 'CALL p(?)');
    const [, , afterColumns, row, afterRows] = await wire.ask(
      6,
      Command.STMT_EXECUTE,
      uint32(1),
      0,
      uint32(1),
      1,
      1,
      6,
      0,
    );
    expect(row.readInt32LE(2)).toBe(7);
    expect([afterColumns, afterRows].map((eof) => eof.readUInt16LE(3) & ServerStatus.OUT_PARAMETERS)).toEqual([
      4096, 4096,
    ]);
  });

  test('take long data in pieces, once', async () => {
    const wire = await Wire.logIn(await startServer(), Capability.DEPRECATE_EOF);
    await wire.ask(3, Command.STMT_PREPARE, 'SELECT CONCAT(?)');
    const execute = (...value: (number | string)[]) =>
      wire.ask(4, Command.STMT_EXECUTE, uint32(1), 0, uint32(1), 0, 1, 253, 0, ...value);
    for (const piece of ['one ', 'two']) wire.send(0, Command.STMT_SEND_LONG_DATA, uint32(1), 0, 0, piece);
    expect(String((await execute())[2].subarray(3))).toBe('one two');
    expect(String((await execute(5, 'plain'))[2].subarray(3))).toBe('plain');
    wire.send(0, Command.STMT_CLOSE, uint32(1));
    expect(errnoIn((await wire.ask(1, Command.STMT_RESET, uint32(1)))[0])).toBe(1243);
  });

  test.each([1, 1000])('a cursor hands out rows of %i bytes as they are fetched', async (width) => {
    const server = await startServer();
    const db = await connect(server);
    await db.query(NUMBERS);
    const wire = await Wire.logIn(server, Capability.DEPRECATE_EOF);
    await wire.ask(3, Command.STMT_PREPARE, `SELECT id, REPEAT('x', ${width}) FROM n ORDER BY id`);
    const opened = await wire.ask(4, Command.STMT_EXECUTE, uint32(1), 1, uint32(1));
    expect(opened[3].readUInt16LE(3) & ServerStatus.CURSOR_EXISTS).not.toBe(0);
    await db.query('DROP TABLE n');
    const first = await wire.ask(301, Command.STMT_FETCH, uint32(1), uint32(300));
    const second = await wire.ask(201, Command.STMT_FETCH, uint32(1), uint32(300));
    const ids = [...first.slice(0, -1), ...second.slice(0, -1)].map((row) => row.readInt32LE(2));
    expect(ids).toEqual(Array.from({ length: 500 }, (_, id) => id));
    expect([first[300], second[200]].map((end) => end.readUInt16LE(3) & ServerStatus.LAST_ROW_SENT)).toEqual([0, 128]);
    expect(errnoIn((await wire.ask(1, Command.STMT_FETCH, uint32(1), uint32(1)))[0])).toBe(1421);
  });
});

describe('other commands', () => {
  test('COM_RESET_CONNECTION rolls back and forgets, but keeps the database', async () => {
    const db = await connect(await startServer());
    await db.query('CREATE TABLE t (a INT); SET @x = 1; BEGIN; INSERT INTO t VALUES (1)');
    await db.reset();
    expect(await db.rows('SELECT @x, COUNT(*), DATABASE() FROM t')).toEqual([[null, 0, 'test']]);
  });

  test('COM_INIT_DB, COM_FIELD_LIST, COM_STATISTICS and COM_SET_OPTION', async () => {
    const wire = await Wire.logIn(await startServer());
    expect(errnoIn((await wire.ask(1, Command.INIT_DB, 'nowhere'))[0])).toBe(1049);
    await wire.ask(1, Command.QUERY, 'CREATE TABLE t (apple INT DEFAULT 42, pear INT)');
    expect(String((await wire.ask(2, Command.FIELD_LIST, 't\0a%'))[0])).toMatch(/apple.*42$/s);
    expect(String((await wire.ask(1, Command.STATISTICS))[0])).toMatch(/^Uptime: \d+ {2}Threads: 1 {2}Questions: \d+/);
    await wire.ask(1, Command.SET_OPTION, 0, 0);
    expect((await wire.ask(2, Command.QUERY, 'DO 1; DO 2')).map(errnoIn)).toEqual([0, 0]);
    expect(errnoIn((await wire.ask(1, 0x60))[0])).toBe(1047);
  });

  test('COM_PROCESS_KILL ends another connection', async () => {
    const server = await startServer();
    const victim = await connect(server);
    const sleeping = victim.query('SELECT SLEEP(100)').catch((error) => error.fatal);
    await (await Wire.logIn(server)).ask(1, Command.PROCESS_KILL, uint32(victim.threadId));
    expect(await sleeping).toBe(true);
  });

  test('commands sent ahead are answered in order', async () => {
    const wire = await Wire.logIn(await startServer());
    wire.send(0, Command.QUERY, 'DO SLEEP(0.01)');
    for (let n = 0; n < 5000; n++) wire.send(0, Command.QUERY, n % 2 ? 'DO nothing + 1000000' : 'DO 1000000');
    await wire.read();
    for (let n = 0; n < 5000; n++) expect(errnoIn(await wire.read())).toBe(n % 2 ? 1054 : 0);
  });

  test('connection attributes reach performance_schema', async () => {
    const db = await connect(await startServer(), { connectAttributes: { program_name: 'shop' } });
    const sql = "SELECT attr_value FROM performance_schema.session_connect_attrs WHERE attr_name = 'program_name'";
    expect(await db.value(sql)).toBe('shop');
  });
});

describe('limits', () => {
  test('a dropped connection stops its statement and rolls back', async () => {
    const server = await startServer();
    const [db, gone] = [await connect(server), await connect(server)];
    await gone.query(`${NUMBERS}; BEGIN; DELETE FROM n WHERE id = 1`);
    gone.query('SELECT SLEEP(1000)').catch(() => {});
    await expect
      .poll(() => db.value("SELECT COUNT(*) FROM information_schema.processlist WHERE info LIKE 'SELECT SLEEP%'"))
      .toBe(1);
    gone.destroy();
    expect(await db.value('SELECT id FROM n WHERE id = 1 FOR UPDATE')).toBe(1);
  });

  test('a result waits for a client that does not read, until net_write_timeout', async () => {
    const server = await startServer({ net_write_timeout: 1 });
    const db = await connect(server);
    await db.query(NUMBERS);
    (await Wire.logIn(server)).send(0, Command.QUERY, "SELECT REPEAT('x', 1000) FROM n a, n b, n c");
    const states = () => db.rows('SELECT state FROM information_schema.processlist WHERE id <> CONNECTION_ID()');
    await expect.poll(states, { timeout: 20_000 }).toEqual([['Sending to client']]);
    await expect.poll(states, { timeout: 20_000 }).toEqual([]);
  });

  test('a packet over max_allowed_packet, or a large one before login, ends the connection', async () => {
    const server = await startServer({ max_allowed_packet: 4096 });
    const wire = await Wire.logIn(server);
    expect(errnoIn((await wire.ask(1, Command.QUERY, 'x'.repeat(5000)))[0])).toBe(1153);
    const stranger = new Wire(server.port);
    await stranger.read();
    stranger.socket.write(Buffer.of(0, 0, 2, 1));
    expect(errnoIn(await stranger.read())).toBe(1153);
    await Promise.all([wire.closed(), stranger.closed()]);
  });

  test('silence ends a connection, before login and after', async () => {
    const server = await startServer({ connect_timeout: 2, wait_timeout: 1 });
    const [stranger, idle] = [new Wire(server.port), await Wire.logIn(server)];
    await stranger.read();
    expect([errnoIn(await idle.read()), errnoIn(await stranger.read())]).toEqual([4031, 1159]);
  });

  test('max_connections keeps one connection for an administrator', async () => {
    const server = await startServer({ max_connections: 1 });
    const db = await connect(server);
    await db.query('CREATE USER ann');
    expect(await errno(connect(server, { user: 'ann' }))).toBe(1040);
    await expect.poll(() => errno(connect(server))).toBe(0);
    expect(await errno(connect(server))).toBe(1040);
  });

  test('max_prepared_stmt_count counts those of every connection', async () => {
    const server = await startServer({ max_prepared_stmt_count: 1 });
    const [first, second] = [await connect(server), await connect(server)];
    await first.prepare('SELECT 1');
    expect(await errno(second.prepare('SELECT 2'))).toBe(1461);
    await first.end();
    await expect.poll(() => errno(second.prepare('SELECT 2'))).toBe(0);
  });

  test('random commands get errors, and never expose a bug', async () => {
    const faults: string[] = [];
    const server = await startServer({ logger: { info() {}, warn() {}, error: (message) => faults.push(message) } });
    const spared: number[] = [
      Command.QUIT,
      Command.SHUTDOWN,
      Command.CHANGE_USER,
      Command.PROCESS_KILL,
      Command.RESET_CONNECTION,
      Command.STMT_CLOSE,
    ];
    const command = fc.nat(0x20).filter((code) => !spared.includes(code));
    const wire = await Wire.logIn(server);
    wire.send(0, Command.STMT_PREPARE, 'SELECT ?, ?');
    for (const [code, prefix, body] of fc.sample(
      fc.tuple(command, fc.constantFrom('', '01000000', '0100000000010000000001'), fc.uint8Array({ maxLength: 40 })),
      { seed: 9, numRuns: 3000 },
    )) {
      wire.send(0, code, Buffer.from(prefix, 'hex'), Buffer.from(body));
    }
    wire.send(0, Command.QUERY, "SELECT 'still here' AS x");
    while (!String(await wire.read()).includes('still here'));
    expect(faults).toEqual([]);
  });
});
