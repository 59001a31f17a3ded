// An index must find what a scan finds, whatever the types of the column and of the value that it is compared with.
import { expect, test } from 'vitest';
import { openDatabase } from '../../support/database.ts';

const NUMBERS = [-1, 0, 1, 2, 70, 127];
const WORDS = ["''", "'a'", "'A'", "'a '", "'a\\t'", "'ab'", "'abc'", "'b'", "'é'", "'1'", "'2'"];
const INSTANTS = ["'0000-00-00'", "'1999-12-31 23:59:59'", "'2000-01-01'", "'2000-01-01 00:00:01'", "'2000-01-02'"];

const COLUMNS = {
  TINYINT: NUMBERS,
  'BIGINT UNSIGNED': [0, 1, 2, '18446744073709551615'],
  'DECIMAL(4,1)': [...NUMBERS, 0.1, 1.5],
  FLOAT: [...NUMBERS, 0.1, 1.5],
  DOUBLE: [...NUMBERS, 0.1, 1.5],
  'BIT(8)': [0, 1, 2, 97],
  YEAR: [0, 1970, 2000, 2001],
  DATE: INSTANTS,
  'DATETIME(1)': [...INSTANTS, "'2000-01-01 00:00:00.5'"],
  'TIMESTAMP NULL': INSTANTS,
  TIME: ["'-01:00'", "'00:00:01'", "'00:00:02'", "'25:00'"],
  'VARCHAR(3)': WORDS,
  'VARCHAR(3) COLLATE utf8mb4_bin': WORDS,
  'CHAR(3) CHARSET latin1': WORDS,
  'VARCHAR(3) COLLATE utf8mb3_general_ci': WORDS,
  'VARBINARY(3)': WORDS,
  'BINARY(3)': WORDS,
  "ENUM('b','a','2')": ["'a'", "'b'", "'2'"],
  "SET('b','a')": ["''", "'a'", "'a,b'", "'b'"],
};

const VALUES = [
  ...['-1', '0', '1', '2', '70', '300', '0.1', '1.5', '0.1e0', '18446744073709551615', '20000101', 'NULL', "x'61'"],
  ...["''", "'a'", "'A '", "'abcd'", "'é'", "'😀'", "'1'", "'1x'", "'b,a'", "BINARY 'a'", "'a' COLLATE utf8mb4_bin"],
  ...[
    "'2000-01-01'",
    "'2000-01-01 00:00:00.45'",
    "DATE '2000-01-01'",
    "TIMESTAMP '2000-01-01 00:00:01'",
    "TIME '00:00:01'",
  ],
];

const CONDITIONS = [
  ...['=', '<=>', '<>', '<', '>='].flatMap((operator) => VALUES.map((value) => `v ${operator} ${value}`)),
  ...VALUES.flatMap((value, at) => {
    const other = VALUES[(at * 7 + 3) % VALUES.length];
    return [`v IN (${value}, ${other})`, `v NOT IN (${value}, ${other})`, `v BETWEEN ${value} AND ${other}`];
  }),
  ...["'a%'", "'a_'", "'a'", "'A %'", "'1%'", "'e%'", "'a\\%'"].map((pattern) => `v LIKE ${pattern}`),
];

async function openTables() {
  const { db } = await openDatabase({ sql_mode: '', time_zone: '+02:00' });
  for (const [at, [type, values]] of Object.entries(COLUMNS).entries()) {
    await db.query(`CREATE TABLE t${at} (id INT PRIMARY KEY, v ${type}, KEY v (v))`);
    await db.query(`INSERT INTO t${at} VALUES ${[...values, 'NULL'].map((value, id) => `(${id}, ${value})`)}`);
  }
  return db;
}

/** An error stands for itself, unless the index spared the plan the row that causes it. */
async function compare(db, query: (hint: string) => string, label: string, differences: string[]) {
  const run = (hint: string) => db.rows(query(hint)).then(String, () => null);
  const scanned = await run('IGNORE INDEX (v)');
  const searched = await run('FORCE INDEX (v)');
  if (scanned !== null && searched !== scanned) differences.push(`${label}: ${searched} instead of ${scanned}`);
}

test('a column against a constant', { timeout: 300_000 }, async () => {
  const db = await openTables();
  const differences = [];
  for (const [at, type] of Object.keys(COLUMNS).entries()) {
    // Each type takes a share of the conditions, or all of them with EXHAUSTIVE=1.
    for (const condition of CONDITIONS.filter((_, position) => process.env.EXHAUSTIVE || (position + at) % 7 === 0)) {
      await compare(
        db,
        (hint) => `SELECT id FROM t${at} ${hint} WHERE ${condition} ORDER BY id + 0`,
        `${type}, ${condition}`,
        differences,
      );
    }
  }
  expect(differences).toEqual([]);
});

test('a column against another table’s', { timeout: 300_000 }, async () => {
  const db = await openTables();
  const types = Object.keys(COLUMNS);
  const differences = [];
  for (const outer of types.keys()) {
    for (const inner of types.keys()) {
      for (const operator of process.env.EXHAUSTIVE ? ['=', '<'] : ['=']) {
        const query = (hint: string) =>
          `SELECT a.id, b.id FROM t${outer} a STRAIGHT_JOIN t${inner} b ${hint} ON a.v ${operator} b.v ORDER BY a.id + 0, b.id`;
        await compare(db, query, `${types[outer]} ${operator} ${types[inner]}`, differences);
      }
    }
  }
  expect(differences).toEqual([]);
});
