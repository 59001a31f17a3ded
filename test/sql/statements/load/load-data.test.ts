import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { connect, openDatabase } from '../../../support/database.ts';

const CSV = `FIELDS TERMINATED BY ',' OPTIONALLY ENCLOSED BY '"'`;

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'infimum-files-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function openWithFiles() {
  const folder = scratchFolder();
  const { server, db } = await openDatabase({ local_infile: true, secure_file_priv: folder });
  await db.rows("CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(20) DEFAULT 'none')");
  const send = (contents, rest = '', on = db) =>
    on.rows({
      sql: `LOAD DATA LOCAL INFILE 'any' ${rest.includes('INTO TABLE') ? '' : 'INTO TABLE t'} ${rest}`,
      infileStreamFactory: () => (contents instanceof Readable ? contents : Readable.from([Buffer.from(contents)])),
    });
  const warnings = async () => (await db.rows('SHOW WARNINGS')).map(([, code, message]) => `${code} ${message}`);
  return { server, db, folder, send, warnings };
}

describe('LOAD DATA', () => {
  it('fills columns, variables and SET, and reports what it skipped', async () => {
    const { db, send, warnings } = await openWithFiles();
    const result = await send(
      'id,name\n1,"a,b"\n1,again\n2\n3,c,extra\n',
      `${CSV} IGNORE 1 LINES (id, @name) SET name = CONCAT(UPPER(@name), id)`,
    );
    expect(result.info).toBe('Records: 4  Deleted: 0  Skipped: 1  Warnings: 3');
    expect((await warnings()).map((warning) => warning.slice(0, 4))).toEqual(['1062', '1261', '1262']);
    expect(await db.rows('SELECT * FROM t')).toEqual([
      ['1', 'A,B1'],
      ['2', null],
      ['3', 'C3'],
    ]);
    expect((await send('1\n4\td\n', 'REPLACE INTO TABLE t')).info).toBe(
      'Records: 2  Deleted: 1  Skipped: 0  Warnings: 1',
    );
    expect(await db.value('SELECT name FROM t WHERE id = 1')).toBe('none');
  });

  it.each([false, true])(
    'streams a long file, and takes all of one whose statement failed (compress: %s)',
    async (compress) => {
      const { server, send } = await openWithFiles();
      const db = await connect(server.url, { compress });
      const file = () =>
        Readable.from(
          Array.from({ length: 20 }, (_, piece) =>
            Buffer.from(Array.from({ length: 500 }, (_, at) => `${piece * 500 + at}\tname ${at}\n`).join('')),
          ),
        );
      await expect(
        send(file(), '(id, @name) SET name = (SELECT 1 UNION SELECT 2) + JSON_VALID(CAST(@name AS JSON))', db),
      ).rejects.toThrow();
      expect((await send(file(), '', db)).affectedRows).toBe(10_000);
      expect(await db.value('SELECT SUM(id) FROM t')).toBe('49995000');
    },
  );

  it('rolls back when the client goes away in the middle of its file', async () => {
    const { server, db, send } = await openWithFiles();
    const leaving = await connect(server.url);
    const file = new PassThrough();
    file.write(Array.from({ length: 3000 }, (_, id) => `${id}\tx\n`).join(''));
    send(file, '', leaving).catch(() => {});
    await vi.waitFor(async () => expect((await db.rows('SHOW PROCESSLIST')).flat()).toContain('Receiving from client'));
    await db.rows(`KILL ${leaving.threadId}`);
    expect(await db.value('SELECT COUNT(*) FROM t FOR UPDATE')).toBe('0');
  });

  it('skips a byte-order mark, as does a script of statements', async () => {
    const { db, send, warnings } = await openWithFiles();
    for (const n of ['1', '2']) expect(await db.value(`\ufeff-- saved on Windows\r\nSELECT ${n}\r\n`)).toBe(n);
    await send('\ufeff1\té\n');
    expect(await warnings()).toEqual([]);
    expect(await db.rows('SELECT * FROM t')).toEqual([['1', 'é']]);
  });

  it.each([
    ['1,a\r\n2,b\r\n', CSV, "LINES TERMINATED BY '\\r\\n'"],
    ['1,a\n2,b\r\n', CSV, "LINES TERMINATED BY '\\r\\n'"],
    ['1,a\r2,b\r', CSV, "LINES TERMINATED BY '\\r'"],
    ['1,a\n2,b\n', `${CSV} LINES TERMINATED BY '\\r\\n'`, "LINES TERMINATED BY '\\n'"],
    ['1, "a"\n', CSV, "FIELDS TERMINATED BY ', '"],
    ['1;a\n', CSV, "FIELDS TERMINATED BY ';'"],
    ['1\ta\n', CSV, "FIELDS TERMINATED BY '\\t'"],
    ['1\t"a"\n', '', `ENCLOSED BY '"'`],
    ['1,"a\n2,b\n', CSV, 'never closed'],
    ['ID,Name\n', CSV, 'IGNORE n LINES'],
    ['1,C:\\Users\n', CSV, "ESCAPED BY ''"],
    [Buffer.from('1,café\n', 'latin1'), CSV, 'CHARACTER SET latin1'],
    ['1,café\n', `CHARACTER SET latin1 ${CSV}`, 'CHARACTER SET utf8mb4'],
  ])('names the clause that %j needs', async (contents, clauses, advice) => {
    const { send, warnings } = await openWithFiles();
    await send(contents, clauses);
    expect((await warnings()).join('\n')).toContain(advice);
  });

  it('refuses UTF-16, and puts its advice in the error of a strict load', async () => {
    const { db, folder, send } = await openWithFiles();
    await expect(send(Buffer.from('\ufeff1\ta\n', 'utf16le'))).rejects.toThrow('UTF-16');
    writeFileSync(join(folder, 'people.csv'), '1;a\n');
    await expect(db.rows(`LOAD DATA INFILE ? INTO TABLE t ${CSV}`, [join(folder, 'people.csv')])).rejects.toMatchObject(
      {
        errno: 1261,
        message: expect.stringContaining("use FIELDS TERMINATED BY ';'"),
      },
    );
  });
});

describe('INTO OUTFILE', () => {
  it.each([
    '',
    CSV,
    `FIELDS TERMINATED BY '|' ENCLOSED BY '"' ESCAPED BY '"' LINES STARTING BY '>' TERMINATED BY '\\r\\n'`,
  ])('writes what LOAD DATA reads back with %j', async (clauses) => {
    const { db, folder, warnings } = await openWithFiles();
    const path = join(folder, 'out');
    await db.rows(
      'CREATE TABLE source (a TEXT, b BLOB, c DECIMAL(4,2), d TIMESTAMP(1), e JSON, f BIT(9), g ENUM("x,y"))',
    );
    await db.rows('CREATE TABLE back LIKE source');
    const awkward = [
      'é\t,|"\\\n\\N',
      Buffer.from([255, 10, 92, 34, 9]),
      -1.5,
      '2020-01-02 03:04:05.6',
      '{"k": "\\n"}',
      266,
      'x,y',
    ];
    await db.rows('INSERT INTO source VALUES ?', [
      [awkward, Array(7).fill(null), ['NULL', '', 0, null, 'null', 0, null]],
    ]);
    expect((await db.rows(`SELECT * FROM source INTO OUTFILE ? ${clauses}`, [path])).affectedRows).toBe(3);
    await db.rows(`LOAD DATA INFILE ? INTO TABLE back ${clauses}`, [path]);
    expect(await warnings()).toEqual([]);
    const [[, before], [, after]] = await db.rows('CHECKSUM TABLE source, back');
    expect(after).toBe(before);
  });

  it("writes MySQL's bytes, and never replaces a file or leaves part of one", async () => {
    const { db, folder } = await openWithFiles();
    const [csv, raw] = [join(folder, 'csv'), join(folder, 'raw')];
    await db.rows(`SELECT 1, 'a"b,\\0', NULL, DATE '2020-01-02' INTO OUTFILE ? ${CSV}`, [csv]);
    expect(readFileSync(csv, 'utf8')).toBe('1,"a\\"b,\\0",\\N,"2020-01-02"\n');
    expect(await db.errno('SELECT 1 INTO OUTFILE ?', [csv])).toBe(1086);
    expect(await db.errno('SELECT 1 UNION SELECT 2 INTO DUMPFILE ?', [raw])).toBe(1172);
    await db.rows("SELECT x'00ff0a' INTO DUMPFILE ?", [raw]);
    expect(readFileSync(raw, 'hex')).toBe('00ff0a');
  });
});

describe('access to files', () => {
  it('is off by default, and the refusal names the switch', async () => {
    const { db } = await openDatabase();
    const path = join(scratchFolder(), 'out');
    await db.rows('CREATE TABLE t (a INT)');
    await expect(db.rows("LOAD DATA LOCAL INFILE 'any' INTO TABLE t")).rejects.toThrow('local_infile');
    await expect(db.rows('LOAD DATA INFILE ? INTO TABLE t', [path])).rejects.toThrow('--secure-file-priv');
    await expect(db.rows('SELECT 1 INTO OUTFILE ?', [path])).rejects.toThrow('--secure-file-priv');
  });

  it('takes the FILE privilege, and stays inside the directory', async () => {
    const { server, db, folder } = await openWithFiles();
    const outside = scratchFolder();
    writeFileSync(join(outside, 'rows'), '1\ta\n');
    symlinkSync(outside, join(folder, 'link'));
    symlinkSync(join(outside, 'new'), join(folder, 'dangling'));
    for (const path of [
      join(outside, 'rows'),
      join(folder, 'link/rows'),
      `${folder}/../rows`,
      `${folder}-sibling/rows`,
    ]) {
      expect(await db.errno('LOAD DATA INFILE ? INTO TABLE t', [path])).toBe(1290);
    }
    expect(await db.errno('SELECT 1 INTO OUTFILE ?', [join(folder, 'link/new')])).toBe(1290);
    expect(await db.errno('SELECT 1 INTO OUTFILE ?', [join(folder, 'dangling')])).toBe(1086);
    expect(existsSync(join(outside, 'new'))).toBe(false);
    expect(await db.errno('LOAD DATA INFILE ? INTO TABLE t', [folder])).toBe(29);
    await db.rows('CREATE USER clerk');
    await db.rows('GRANT ALL ON test.* TO clerk');
    const clerk = await connect(server.url.replace('root', 'clerk'));
    expect(await clerk.errno('SELECT 1 INTO OUTFILE ?', [join(folder, 'out')])).toBe(1227);
  });
});
