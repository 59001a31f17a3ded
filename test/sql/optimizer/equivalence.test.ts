import { expect, test } from 'vitest';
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

const QUERIES = Number(process.env.QUERIES ?? 100);
const SEEDS = (process.env.SEEDS ?? '1,2').split(',').map(Number);

test.each(SEEDS)(
  'every hint, join order and switch gives the same rows (seed %i)',
  { timeout: 600_000 },
  async (seed) => {
    const { server, db } = await openDatabase();
    const reference = await connect(server.url);
    const dice = new Dice(seed);
    for (const statement of setUpStatements(dice)) await db.query(statement);
    await reference.query(
      "SET optimizer_switch = 'semijoin=off,block_nested_loop=off,derived_merge=off,subquery_materialization_cost_based=off'",
    );

    for (let count = 0; count < QUERIES; count++) {
      const { sql, ordered, aliases } = new QueryWriter(dice).query();
      const rowsOf = async (connection, text: string) => {
        const rows = (await connection.rows(text).catch((error) => [[error.message]])).map((row) =>
          row.join('|').toLowerCase(),
        );
        return ordered ? rows : rows.sort();
      };
      const expected = await rowsOf(
        reference,
        render(sql, (name, alias) => `plain_${name} ${alias}`),
      );

      for (const varies of [false, true, true]) {
        const switches = SWITCHES.map((name) => `${name}=${varies ? dice.pick(['on', 'on', 'off']) : 'default'}`).join(
          ',',
        );
        const indexHint = () =>
          `${dice.pick(['FORCE', 'FORCE', 'USE', 'IGNORE'])} INDEX (${dice.pick(INDEX_NAMES)}, ${dice.pick(INDEX_NAMES)})`;
        const order = aliases.toSorted(() => dice.below(3) - 1);
        const comment = dice.pick([
          `JOIN_ORDER(${order})`,
          `JOIN_PREFIX(${order[0]})`,
          `INDEX_MERGE(${order[0]})`,
          'JOIN_FIXED_ORDER()',
        ]);
        const text = render(
          sql,
          (name, alias) => `${name} ${alias}${varies && dice.oneIn(2) ? ` ${indexHint()}` : ''}`,
        ).replace('SELECT', varies ? `SELECT /*+ ${comment} */` : 'SELECT');
        const settings = `SET optimizer_switch = '${switches}', optimizer_search_depth = ${varies ? dice.pick([1, 2, 62]) : 62}`;
        await db.query(settings);
        expect(await rowsOf(db, text), `${settings};\n${text}`).toEqual(expected);
        const format = dice.pick(['', 'FORMAT=JSON', 'FORMAT=TREE', 'ANALYZE']);
        expect(await db.errno(`EXPLAIN ${format} ${text}`), `${settings};\nEXPLAIN ${format} ${text}`).toBe(0);
      }
    }
  },
);
