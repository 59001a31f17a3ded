// A short INSERT goes through the grammar, a longer one through the bare rows, and a very long one a window at a time.
import { expect, test } from 'vitest';
import { scanLongInsert } from '../../../sql/parser/long-insert.ts';
import { DEFAULT_PARSE_OPTIONS } from '../../../sql/parser/options.ts';
import { openDatabase } from '../../support/database.ts';
import { seededRandom } from '../../support/simulation.ts';

const PLAIN = ['0', '-0', '007', '-12', '999999999999999', '1.50', '5.', 'NULL', 'null', "''", "'é'", "'12'"].concat([
  "'it''s'",
  "'a\\'b'",
  "'\\\\'",
  "'\\n\\%'",
  "'),('",
  "' pad '",
  `'${'x'.repeat(200)}'`,
]);
const OTHER = ['1e2', '-1.5', '0x41', '"d"', "'a' 'b'", '1 + 1', 'DEFAULT', '9999999999999999', '/* c */ 1', 'TRUE'];

function rowsOf(values, count) {
  const random = seededRandom(count);
  const pick = (items) => items[Math.floor(random() * items.length)];
  return Array.from({ length: count }, (_, id) => `(${id},${pick(['', ' ', '\n'])}${pick(values)} ,${pick(values)})`);
}

test.each([
  ['plain literals', PLAIN, 400, ''],
  ['plain literals, in many windows', PLAIN, 5000, ' ;'],
  ['other values too', [...PLAIN, ...OTHER], 6000, ''],
  ['a clause after its rows', PLAIN, 5000, ' ON DUPLICATE KEY UPDATE id = id'],
])('a long INSERT of %s stores what short ones do', async (_, values, count, ending) => {
  const { db } = await openDatabase();
  const rows = rowsOf(values, count);
  await db.query('CREATE TABLE whole (id INT PRIMARY KEY, s VARCHAR(250), d DECIMAL(20,1))');
  await db.query('CREATE TABLE pieces LIKE whole');
  const [{ warningStatus }] = await db.query(`INSERT IGNORE INTO whole VALUES ${rows.join(', ')}${ending}`);
  let warnings = 0;
  for (let at = 0; at < count; at += 10) {
    const [outcome] = await db.query(`INSERT IGNORE INTO pieces VALUES ${rows.slice(at, at + 10)}`);
    warnings += outcome.warningStatus;
  }
  expect(JSON.stringify(await db.rows('TABLE whole'))).toBe(JSON.stringify(await db.rows('TABLE pieces')));
  expect(warningStatus).toBe(warnings);
});

test('a fault far into a long INSERT is reported, and nothing is stored', async () => {
  const { db } = await openDatabase();
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, a TEXT, b TEXT)');
  const insert = `INSERT INTO t VALUES ${rowsOf(PLAIN, 5000)}`;
  for (const ending of [',', ", (1, 'open", ' (1, 2, 3)', ', (1, 2, 3', '; junk']) {
    expect(await db.errno(insert + ending), ending).toBe(1064);
  }
  await expect(db.query(`${insert}, (1)`)).rejects.toThrow("Column count doesn't match value count at row 5001");
  expect(await db.errno(`${insert}, (1, 2, 3)`)).toBe(1062);
  expect(await db.value('SELECT COUNT(*) FROM t')).toBe('0');
});

test('the windows join up to the statement, wherever they are cut', () => {
  for (let shift = 0; shift < 24; shift++) {
    const text = `REPLACE t${' '.repeat(shift)}(a, b) VALUES ${Array(9000).fill("( -12 , 'a''b' )").join(' , ')}`;
    const bytes = Buffer.from(`xx${text};xx`);
    const insert = scanLongInsert(bytes, 2, bytes.length - 2, DEFAULT_PARSE_OPTIONS);
    expect(insert.text).toBe(text);
    expect(JSON.stringify(insert.statement.source.rows)).toBe(JSON.stringify(Array(9000).fill([-12, "a'b"])));
  }
});
