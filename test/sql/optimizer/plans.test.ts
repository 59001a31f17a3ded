import { expect, test } from 'vitest';
import { connect, openDatabase } from '../../support/database.ts';

const numbers = (count: number) => Array.from({ length: count }, (_, at) => at);

/** Four users with a thousand orders each, in a table with no index but its two keys. */
async function openOrders() {
  const { server, db } = await openDatabase();
  await db.query(
    'CREATE TABLE orders (id INT PRIMARY KEY, user_id INT NOT NULL, item INT, note CHAR(40), KEY by_user (user_id, id))',
  );
  await db.query('INSERT INTO orders VALUES ?', [
    numbers(4000).map((id) => [id, id % 4, (id * 7) % 500, `note ${id % 1500}`]),
  ]);
  await db.query('ANALYZE TABLE orders');
  return { server, db };
}

async function rowsRead(db, sql: string): Promise<number> {
  const total = async () => Number((await db.rows("SHOW GLOBAL STATUS LIKE 'Innodb_rows_read'"))[0][1]);
  const before = await total();
  await db.query(sql);
  return (await total()) - before;
}

/** The table, type, key and Extra of each row of EXPLAIN. */
const planOf = async (db, sql: string) =>
  (await db.rows(`EXPLAIN ${sql}`)).map((row) => [2, 4, 6, 11].map((at) => row[at]).join(' '));

test("the trace has MySQL's costs for a scan, a range and a covering range", async () => {
  const { db } = await openDatabase();
  await db.query(
    'CREATE TABLE nkeys (c1 INT PRIMARY KEY, c2 INT, c3 INT, c4 INT, c5 INT, UNIQUE KEY c3 (c3), KEY nkey1 (c3, c5))',
  );
  await db.query('INSERT INTO nkeys VALUES ?', [numbers(6).map((at) => Array(5).fill(at + 1))]);
  await db.query('ANALYZE TABLE nkeys');
  await db.query("SET optimizer_trace = 'enabled=on'");
  async function trace(sql: string) {
    await db.query(sql);
    const [[query, text]] = await db.rows('SELECT QUERY, TRACE FROM information_schema.OPTIMIZER_TRACE');
    expect(query).toBe(sql);
    const [{ rows_estimation }, { considered_execution_plans }] = JSON.parse(text).steps[1].join_optimization.steps;
    return { ...rows_estimation[0].range_analysis, plans: considered_execution_plans };
  }

  const whole = await trace('SELECT * FROM nkeys WHERE c3 > 3');
  expect(whole.table_scan).toEqual({ rows: 6, cost: 4.3 });
  expect(whole.analyzing_range_alternatives.range_scan_alternatives[0]).toMatchObject({
    ranges: ['3 < c3'],
    rows: 3,
    cost: 4.61,
    chosen: false,
  });
  expect(whole.plans).toMatchObject([{ table: '`nkeys`', cost_for_plan: 2.2, chosen: true }]);
  const covered = await trace('SELECT c3 FROM nkeys WHERE c3 > 3');
  expect(covered.analyzing_range_alternatives.range_scan_alternatives[0]).toMatchObject({ cost: 1.6122, chosen: true });
});

test('a page of one user’s newest orders reads only that page', async () => {
  const { db } = await openOrders();
  for (const below of [900, 2000, 99999]) {
    expect(
      await rowsRead(db, `SELECT * FROM orders WHERE user_id = 1 AND id < ${below} ORDER BY id DESC LIMIT 100`),
    ).toBe(100);
  }
});

test('NOT IN reads no more with GROUP BY than with DISTINCT', async () => {
  const { db } = await openOrders();
  const query = (inner: string) => `SELECT COUNT(*) FROM orders WHERE id NOT IN (${inner})`;
  expect(await rowsRead(db, query('SELECT DISTINCT item FROM orders'))).toBe(8000);
  expect(await rowsRead(db, query('SELECT item FROM orders GROUP BY item'))).toBe(8000);
});

test('a cached plan is kept only while it is the one that EXPLAIN shows', async () => {
  const { db } = await openOrders();
  await db.query('CREATE INDEX item ON orders (item)');
  const counters = async () => Object.fromEntries(await db.rows("SHOW STATUS LIKE 'Select_%'"));
  for (const [limit, type, count] of [
    [2, 'range', 16],
    [5, 'range', 40],
    [450, 'ALL', 3600],
    [1, 'range', 8],
    [-1, 'range', 0],
  ]) {
    await db.query('FLUSH STATUS');
    const [rows] = await db.execute('SELECT note FROM orders WHERE item < ?', [limit]);
    const { Select_range } = await counters();
    expect([rows.length, Select_range]).toEqual([count, type === 'range' ? '1' : '0']);
    expect((await planOf(db, `SELECT note FROM orders WHERE item < ${limit}`))[0]).toContain(type);
  }
  for (const [low, high, count] of [
    [5, 9, 5],
    [9, 5, 0],
    [3998, 9000, 2],
    [7, 7, 1],
  ]) {
    expect(await db.rows(`SELECT note FROM orders WHERE id BETWEEN ${low} AND ${high}`)).toHaveLength(count);
  }
  for (const [id, item] of [
    [1, '49'],
    [2, '98'],
    [4000, undefined],
    [3, '147'],
  ]) {
    const rows = await db.rows(`SELECT b.item FROM orders a JOIN orders b ON b.id = a.item WHERE a.id = ${id}`);
    expect(rows[0]?.[0]).toBe(item);
  }
});

test('hash joins give the same rows when they spill', async () => {
  const { db } = await openOrders();
  const queries = [
    'SELECT COUNT(*), SUM(a.id * b.id) FROM orders a JOIN orders b ON a.note = b.note AND a.item <= b.item',
    'SELECT COUNT(*), COUNT(b.id), SUM(b.id) FROM orders a LEFT JOIN orders b ON a.note = b.note AND a.id + 0 < b.id + 0',
    'SELECT COUNT(*), SUM(id) FROM orders a WHERE EXISTS (SELECT 1 FROM orders b WHERE a.note = b.note AND a.id + 0 < b.id + 0)',
    'SELECT COUNT(*), SUM(id) FROM orders a WHERE NOT EXISTS (SELECT 1 FROM orders b WHERE a.note = b.note AND a.id + 0 < b.id + 0)',
  ];
  const inMemory = [];
  for (const sql of queries) {
    expect((await planOf(db, sql))[1]).toContain('hash join');
    inMemory.push(await db.rows(sql));
  }
  expect(inMemory.slice(2).map(([[count]]) => count)).toEqual(['2500', '1500']);
  await db.query('SET join_buffer_size = 32768, tmp_table_size = 32768');
  for (const [at, sql] of queries.entries()) expect(await db.rows(sql)).toEqual(inMemory[at]);
  expect(Number((await db.rows("SHOW STATUS LIKE 'Created_tmp_files'"))[0][1])).toBeGreaterThan(0);
});

test('a keyed temporary table finds its rows on disk too', async () => {
  const { db } = await openOrders();
  const sql =
    'SELECT COUNT(*), SUM(d.n) FROM orders a STRAIGHT_JOIN (SELECT note, COUNT(*) n FROM orders GROUP BY note) d USING (note) WHERE a.id < 300';
  await db.query('SET tmp_table_size = 16384');
  expect((await planOf(db, sql))[1]).toContain('<auto_key0>');
  expect(await db.rows(sql)).toEqual([['300', '900']]);
});

test('a subquery with effects runs for each row', async () => {
  const { db } = await openOrders();
  await db.query('SET @n = 0');
  const sql = 'SELECT (SELECT @n := @n + 1 FROM orders WHERE id = 0) FROM orders WHERE id < 3';
  expect(await db.rows(sql)).toEqual([['1'], ['2'], ['3']]);
  expect((await db.rows(`EXPLAIN ${sql}`))[1][1]).toBe('UNCACHEABLE SUBQUERY');
});

test('a hypothetical index predicts the plan of the real one', async () => {
  const { db } = await openOrders();
  const queries = [
    'SELECT * FROM orders WHERE item = 7',
    'SELECT * FROM orders WHERE item BETWEEN 10 AND 14',
    'SELECT * FROM orders WHERE item > 10',
    "SELECT id FROM orders WHERE item = 7 AND note LIKE 'note 1%'",
    'SELECT * FROM orders ORDER BY item DESC LIMIT 3',
    'SELECT item, MAX(note) FROM orders GROUP BY item',
    'SELECT * FROM orders a JOIN orders b ON b.item = a.id WHERE a.id < 5',
  ];
  const explainAll = () => Promise.all(queries.map((sql) => db.rows(`EXPLAIN ${sql}`)));
  const without = await explainAll();
  await db.query('CREATE HYPOTHETICAL INDEX wanted ON orders (item, note)');
  const predicted = await explainAll();
  expect(predicted).not.toEqual(without);
  await db.query('DROP HYPOTHETICAL INDEX wanted');
  expect(await explainAll()).toEqual(without);

  await db.query('CREATE INDEX wanted ON orders (item, note)');
  await db.query('ANALYZE TABLE orders');
  const ROWS = 9;
  const shapes = (plans) => plans.flat().map((row) => row.toSpliced(ROWS, 2));
  const real = await explainAll();
  expect(shapes(predicted)).toEqual(shapes(real));
  for (const [at, row] of real.flat().entries()) expect(predicted.flat()[at][ROWS] / row[ROWS]).toBeCloseTo(1, 0);
});

test('advice names indexes that then get used, and none when none helps', async () => {
  const { db } = await openOrders();
  const sql = 'SELECT * FROM orders a JOIN orders b ON b.note = a.note WHERE a.item = 7';
  const advice = await db.rows(`EXPLAIN FORMAT=ADVICE ${sql}`);
  expect(advice.map(([statement]) => statement).sort()).toEqual([
    'CREATE INDEX `idx_item` ON `test`.`orders` (`item`)',
    'CREATE INDEX `idx_note` ON `test`.`orders` (`note`)',
  ]);
  for (const [statement] of advice) await db.query(statement);
  const { cost_info } = JSON.parse(await db.value(`EXPLAIN FORMAT=JSON ${sql}`)).query_block;
  expect(cost_info.query_cost / advice.at(-1)[2]).toBeCloseTo(1, 1);
  expect(await db.rows(`EXPLAIN FORMAT=ADVICE ${sql}`)).toEqual([]);
});

test('EXPLAIN ANALYZE counts the rows and loops that ran', async () => {
  const { db } = await openOrders();
  const text = await db.value(
    'EXPLAIN ANALYZE SELECT b.note FROM orders a JOIN orders b ON b.id = a.item WHERE a.id < 10 AND a.note > "note 4"',
  );
  expect(text.replaceAll(/ {2}\(cost.*? \(actual time=\S+/g, ' (').split('\n')).toEqual([
    '-> Nested loop inner join ( rows=5 loops=1)',
    "    -> Filter: ((a.id < 10) and (a.note > 'note 4') and (a.item is not null)) ( rows=5 loops=1)",
    '        -> Index range scan on a using PRIMARY over (id < 10) ( rows=10 loops=1)',
    '    -> Single-row index lookup on b using PRIMARY (id=a.item) ( rows=1 loops=5)',
    '',
  ]);
});

test('wide joins and long lists are ordinary input', async () => {
  const { db } = await openOrders();
  const tables = numbers(61).map((at) => `orders t${at}`);
  const links = numbers(60).map((at) => `t${at + 1}.id = t${at}.item`);
  expect(await db.value(`SELECT COUNT(*) FROM ${tables.toReversed()} WHERE t0.id < 3 AND ${links.join(' AND ')}`)).toBe(
    '3',
  );
  expect(await db.value(`SELECT COUNT(*) FROM orders WHERE id IN (${numbers(50_000).map((at) => at * 2)})`)).toBe(
    '2000',
  );
  const chain = numbers(10_000).map((at) => `id = ${-at}`);
  expect(await db.value(`SELECT COUNT(*) FROM orders FORCE INDEX (PRIMARY) WHERE ${chain.join(' OR ')}`)).toBe('1');
});

test('costs, edited statistics and histograms are stored', async () => {
  const { server, db } = await openOrders();
  await db.query("UPDATE mysql.server_cost SET cost_value = 1 WHERE cost_name = 'row_evaluate_cost'");
  await db.query('FLUSH OPTIMIZER_COSTS');
  await db.query(
    "UPDATE mysql.innodb_table_stats SET n_rows = 100, clustered_index_size = 7 WHERE table_name = 'orders'",
  );
  await db.query('FLUSH TABLE orders');
  await db.query('ANALYZE TABLE orders UPDATE HISTOGRAM ON item');
  const copy = await server.fork();
  const other = await connect(copy.url);
  const tree = await other.value('EXPLAIN FORMAT=TREE SELECT * FROM orders WHERE item < 125');
  await copy.close();
  expect(tree).toBe(
    '-> Filter: (orders.item < 125)  (cost=107 rows=25)\n    -> Table scan on orders  (cost=107 rows=100)\n',
  );
});
