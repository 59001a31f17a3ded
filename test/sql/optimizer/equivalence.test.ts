// Whatever the optimizer chooses, a query's rows are those that the same query finds in tables with no index.
import { describe, expect, test } from 'vitest';
import { connect, openDatabase } from '../../support/database.ts';
import { Dice, INDEX_NAMES, QueryWriter, render, setUpStatements } from './random-queries.ts';

const SWITCHES = [
  'index_merge',
  'index_merge_union',
  'index_condition_pushdown',
  'block_nested_loop',
  'materialization',
  'semijoin',
  'loosescan',
  'firstmatch',
  'duplicateweedout',
  'subquery_materialization_cost_based',
  'use_index_extensions',
  'condition_fanout_filter',
  'derived_merge',
  'prefer_ordering_index',
  'row_ranges',
];

const QUERIES = Number(process.env.QUERIES ?? 80);
const SEEDS = (process.env.SEEDS ?? '1').split(',').map(Number);

const indexed = (sql: string) => render(sql, (name, alias) => `${name} ${alias}`);
const plain = (sql: string) => render(sql, (name, alias) => `plain_${name} ${alias}`);

async function rowsOf(db, sql: string, ordered: boolean) {
  const rows = (await db.rows(sql).catch((error) => [[error.message]])).map((row) => row.join('|').toLowerCase());
  return ordered ? rows : rows.sort();
}

async function setUp(seed: number) {
  const { server, db } = await openDatabase({ sql_mode: '' });
  const reference = await connect(server.url);
  const dice = new Dice(seed);
  for (const statement of setUpStatements(dice)) await db.query(statement);
  await reference.query(
    "SET optimizer_switch = 'semijoin=off,block_nested_loop=off,derived_merge=off,subquery_materialization_cost_based=off'",
  );
  return { db, reference, dice };
}

describe.each(SEEDS)('seed %i', { timeout: 600_000 }, (seed) => {
  test('under every hint, join order and switch', async () => {
    const { db, reference, dice } = await setUp(seed);
    const indexHint = () =>
      `${dice.pick(['FORCE', 'FORCE', 'USE', 'IGNORE'])} INDEX (${dice.pick(INDEX_NAMES)}, ${dice.pick(INDEX_NAMES)})`;
    for (let count = 0; count < QUERIES; count++) {
      const { sql, ordered, aliases } = new QueryWriter(dice).query();
      const expected = await rowsOf(reference, plain(sql), ordered);
      for (let variant = 0; variant < 2; variant++) {
        const switches = SWITCHES.map((name) => `${name}=${dice.pick(['on', 'on', 'off'])}`);
        const settings = `SET optimizer_switch = '${switches}', optimizer_search_depth = ${dice.pick([1, 2, 62])}`;
        const order = aliases.toSorted(() => dice.below(3) - 1);
        const comment = dice.pick([
          `JOIN_ORDER(${order})`,
          `JOIN_PREFIX(${order[0]})`,
          `INDEX_MERGE(${order[0]})`,
          'JOIN_FIXED_ORDER()',
        ]);
        const hinted = render(sql, (name, alias) => `${name} ${alias}${dice.oneIn(2) ? ` ${indexHint()}` : ''}`);
        const text = hinted.replace('SELECT', `SELECT /*+ ${comment} */`);
        await db.query(settings);
        expect(await rowsOf(db, text, ordered), `${settings};\n${text}`).toEqual(expected);
        const explained = `EXPLAIN ${dice.pick(['', 'FORMAT=JSON', 'FORMAT=TREE', 'FORMAT=ADVICE', 'ANALYZE'])} ${text}`;
        expect(await db.errno(explained), `${settings};\n${explained}`).toBe(0);
      }
    }
  });

  test('from a cached plan with other literals', async () => {
    const { db, reference, dice } = await setUp(seed + 1000);
    for (let count = 0; count < QUERIES; count++) {
      const { sql, ordered } = new QueryWriter(dice).query();
      const history = [];
      for (let run = 0; run < 4; run++) {
        const varied = sql.replace(/(?<=[ (])\d(?=[ ,)]|$)/g, (digit) =>
          dice.oneIn(2) ? digit : String(dice.below(7)),
        );
        history.push(indexed(varied));
        expect(await rowsOf(db, indexed(varied), ordered), history.join(';\n')).toEqual(
          await rowsOf(reference, plain(varied), ordered),
        );
      }
    }
  });

  test('in UPDATE and DELETE', async () => {
    const { db, reference, dice } = await setUp(seed + 2000);
    await db.query("SET optimizer_trace = 'enabled=on'");
    for (let count = 0; count < QUERIES; count++) {
      const { sql, table } = new QueryWriter(dice).change();
      const outcomeOn = async (connection, write) => {
        await connection.query('BEGIN');
        const errno = await connection.errno(write(sql));
        const rows = await rowsOf(connection, write(`SELECT * FROM {${table} t}`), false);
        await connection.query('ROLLBACK');
        return { errno, rows };
      };
      expect(await outcomeOn(db, indexed), indexed(sql)).toEqual(await outcomeOn(reference, plain));
    }
  });
});
