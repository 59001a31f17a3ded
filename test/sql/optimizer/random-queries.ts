/** Seeded tables and queries, each query in a form whose hints can vary and in one that leaves the optimizer no choice. */

export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = seed * 7919 + 1;
  }

  below(limit: number): number {
    this.state = (this.state * 48271) % 0x7fffffff;
    return Math.floor(this.state / 7) % limit;
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}

const COLUMNS = 'id INT NOT NULL, a INT, b INT, c INT NOT NULL, s VARCHAR(6), d DECIMAL(4,1)';

/** Every table has indexes of these names, in different shapes. */
export const INDEX_NAMES = ['i', 'j', 'k'];

const TABLES = {
  t1: { rows: 40, keys: 'PRIMARY KEY (id), KEY i (a), KEY j (b), KEY k (s, a)' },
  t2: { rows: 25, keys: 'PRIMARY KEY (c, id), KEY i (a, b, c), KEY j (s(1), d), UNIQUE KEY k (id)' },
  t3: { rows: 12, keys: 'KEY i (b DESC, a), KEY j (d), KEY k (c, s DESC)' },
  t4: { rows: 3, keys: 'PRIMARY KEY (id DESC), KEY i (a), UNIQUE KEY j (b, id), KEY k (c)' },
};

const WORDS = ['', 'a', 'A', 'ab', 'abc', 'b', 'ba', 'c'];

/** `plain_` tables hold the same rows with no index. */
export function setUpStatements(dice: Dice): string[] {
  const orNull = (value: unknown) => (dice.oneIn(6) ? 'NULL' : value);
  return Object.entries(TABLES).flatMap(([name, { rows, keys }]) => {
    const values = Array.from({ length: rows }, (_, id) => {
      const numbers = [id, orNull(dice.below(8)), orNull(dice.below(5)), dice.below(4)];
      return `(${[...numbers, orNull(`'${dice.pick(WORDS)}'`), orNull(dice.below(12) / 2)]})`;
    });
    return [
      `CREATE TABLE ${name} (${COLUMNS}, ${keys})`,
      `CREATE TABLE plain_${name} (${COLUMNS})`,
      `INSERT INTO ${name} VALUES ${values}`,
      `INSERT INTO plain_${name} VALUES ${values}`,
      `ANALYZE TABLE ${name}`,
    ];
  });
}

/** Writes `{t1 x0}` for a table, which `render` fills in. */
export class QueryWriter {
  private readonly dice: Dice;
  private aliasCount = 0;

  constructor(dice: Dice) {
    this.dice = dice;
  }

  /** `ordered` if its ORDER BY decides the order of all rows. */
  query(): { sql: string; ordered: boolean; aliases: string[] } {
    const { dice } = this;
    const { sql: from, aliases } = this.from(dice.pick([1, 1, 1, 2, 2, 3, 4]), 2);
    const rest = `FROM ${from}${dice.oneIn(8) ? '' : ` WHERE ${this.condition(aliases, 2, 2)}`}`;
    const keys = [...new Set(Array.from({ length: 1 + dice.below(3) }, () => this.number(aliases)))];
    const direction = dice.pick(['', ' DESC']);
    const order = keys.map((key) => key + (dice.oneIn(5) ? ' DESC' : direction));
    const limit = dice.oneIn(2) ? ` LIMIT ${dice.below(3)}, ${1 + dice.below(5)}` : '';
    const extreme = () => `${dice.pick(['MIN', 'MAX'])}(${this.number(aliases)})`;
    const sql = dice.pick([
      `SELECT ${aliases.map((alias) => `${alias}.id`)} ${rest}`,
      `SELECT ${aliases.map((alias) => `${alias}.*`)} ${rest}`,
      `SELECT ${keys} ${rest} ORDER BY ${order}${limit}`,
      `SELECT DISTINCT ${keys} ${rest}${dice.oneIn(2) ? ` ORDER BY ${order}${limit}` : ''}`,
      `SELECT ${keys}, ${dice.pick([extreme(), 'COUNT(*)'])} ${rest} GROUP BY ${keys}${dice.oneIn(2) ? ` ORDER BY ${order}${limit}` : ''}`,
      `SELECT ${extreme()}, ${extreme()} ${rest}`,
      `SELECT ${aliases[0]}.id, ${this.subquery(aliases, 1)} ${rest}`,
    ]);
    return { sql, ordered: sql.includes(' ORDER BY '), aliases };
  }

  change(): { sql: string; table: string } {
    const { dice } = this;
    const table = dice.pick(Object.keys(TABLES));
    const where = this.condition(['t'], 2, 1);
    const joined = `{${table} t} JOIN {${dice.pick(Object.keys(TABLES))} o} ON ${this.number(['t'])} = ${this.number(['o'])}`;
    const assignment = dice.pick(['t.a = t.a + 1', 't.b = t.b - 1, t.s = NULL', 't.id = t.id + 100', 't.d = 1']);
    const limit = dice.oneIn(3) ? ` ORDER BY ${dice.pick(['', 't.a, '])}t.id${dice.pick(['', ' DESC'])} LIMIT 3` : '';
    const sql = dice.pick([
      `UPDATE {${table} t} SET ${assignment} WHERE ${where}${limit}`,
      `DELETE FROM {${table} t} WHERE ${where}${limit}`,
      `UPDATE ${joined} SET ${assignment} WHERE ${where}`,
      `DELETE t FROM ${joined} WHERE ${where}`,
    ]);
    return { sql, table };
  }

  private from(count: number, depth: number): { sql: string; aliases: string[] } {
    const { dice } = this;
    if (count === 1) {
      const alias = `x${this.aliasCount++}`;
      const table = dice.pick(Object.keys(TABLES));
      if (!dice.oneIn(8)) return { sql: `{${table} ${alias}}`, aliases: [alias] };
      const inner = `x${this.aliasCount++}`;
      const where = this.condition([inner], 1, 0);
      return {
        sql: `(SELECT ${dice.pick(['', 'DISTINCT '])}* FROM {${table} ${inner}} WHERE ${where}) ${alias}`,
        aliases: [alias],
      };
    }
    const leftCount = 1 + dice.below(count - 1);
    const [left, right] = [this.from(leftCount, depth), this.from(count - leftCount, depth)];
    const aliases = [...left.aliases, ...right.aliases];
    const link = `${this.number(left.aliases)} = ${this.number(right.aliases)}`;
    const other = this.condition(aliases, 1, depth - 1);
    const on = dice.pick([link, link, `${link} AND ${other}`, `${link} AND ${other}`, count > 2 ? link : other]);
    return {
      sql: `(${left.sql} ${dice.pick(['JOIN', 'JOIN', 'LEFT JOIN', 'RIGHT JOIN'])} ${right.sql} ON ${on})`,
      aliases,
    };
  }

  private number(aliases: readonly string[]): string {
    return `${this.dice.pick(aliases)}.${this.dice.pick(['id', 'a', 'a', 'b', 'b', 'c', 'd'])}`;
  }

  private literal(): string {
    const { dice } = this;
    return dice.oneIn(6) ? dice.pick(['NULL', '2.5', "'3'", '-1', '1e0', '9999999999']) : String(dice.below(7));
  }

  private condition(aliases: readonly string[], depth: number, subqueries: number): string {
    const { dice } = this;
    if (depth > 0 && !dice.oneIn(3)) {
      const terms = Array.from({ length: 2 + Number(dice.oneIn(4)) }, () =>
        this.condition(aliases, depth - 1, subqueries),
      );
      return `${dice.oneIn(10) ? 'NOT ' : ''}(${terms.join(dice.pick([' AND ', ' AND ', ' OR ']))})`;
    }
    if (subqueries > 0 && dice.oneIn(5)) return this.subquery(aliases, subqueries);
    const column = this.number(aliases);
    const text = `${dice.pick(aliases)}.s`;
    const operator = dice.pick(['=', '=', '=', '<=>', '<>', '<', '<=', '>', '>=']);
    const not = dice.oneIn(4) ? 'NOT ' : '';
    return dice.pick([
      `${column} ${operator} ${this.literal()}`,
      `${this.literal()} ${operator} ${column}`,
      `${column} = ${dice.below(4)}`,
      `${column} ${operator} ${this.number(aliases)}`,
      `${column} ${not}BETWEEN ${this.literal()} AND ${this.literal()}`,
      `${column} ${not}IN (${this.literal()}, ${this.literal()}, ${this.literal()})`,
      `${column} IS ${not}NULL`,
      `(${column} = ${dice.oneIn(2) ? this.literal() : this.number(aliases)} OR ${column} IS NULL)`,
      `${text} ${operator} '${dice.pick(WORDS)}'`,
      `${text} ${not}LIKE '${dice.pick(WORDS)}${dice.pick(['%', '_', ''])}'`,
      `${text} = ${dice.pick(aliases)}.s`,
      `(${column}, ${this.number(aliases)}) ${operator} (${dice.below(5)}, ${dice.below(5)})`,
    ]);
  }

  private subquery(outer: readonly string[], depth: number): string {
    const { dice } = this;
    const { sql: from, aliases } = this.from(dice.oneIn(4) ? 2 : 1, depth - 1);
    const terms = [this.condition(dice.oneIn(4) ? [...aliases, ...outer] : aliases, dice.below(2), depth - 1)];
    if (dice.oneIn(3)) terms.push(`${this.number(aliases)} = ${this.number(outer)}`);
    const rest = `FROM ${from} WHERE ${terms.join(' AND ')}`;
    const not = dice.oneIn(3) ? 'NOT ' : '';
    return dice.pick([
      `${this.number(outer)} ${not}IN (SELECT ${this.number(aliases)} ${rest})`,
      `${this.number(outer)} IN (SELECT ${this.number(aliases)} ${rest})`,
      `(${this.number(outer)}, ${this.number(outer)}) ${not}IN (SELECT ${this.number(aliases)}, ${this.number(aliases)} ${rest})`,
      `${not}EXISTS (SELECT 1 ${rest})`,
      `${this.number(outer)} ${dice.pick(['=', '<'])} (SELECT MAX(${this.number(aliases)}) ${rest})`,
    ]);
  }
}

export const render = (sql: string, table: (name: string, alias: string) => string): string =>
  sql.replace(/\{(\w+) (\w+)\}/g, (_, name, alias) => table(name, alias));
