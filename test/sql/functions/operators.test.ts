import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openDatabase } from '../../support/database.ts';

const SIGNED = [-(2n ** 63n), 2n ** 63n - 1n];
const UNSIGNED = [0n, 2n ** 64n - 1n];

/** Integers around the places where the fast paths end. */
const edgy = ([least, most]: bigint[]) =>
  fc
    .tuple(fc.constantFrom(0n, 26n, 31n, 32n, 53n, 63n, 64n), fc.constantFrom(1n, -1n), fc.bigInt(-2n, 2n))
    .map(([bits, sign, offset]) => sign * 2n ** bits + offset)
    .filter((value) => value >= least && value <= most);

const MODEL: Record<string, (a: bigint, b: bigint) => bigint | null> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  DIV: (a, b) => (b === 0n ? null : a / b),
  '%': (a, b) => (b === 0n ? null : a % b),
  '<': (a, b) => BigInt(a < b),
  '=': (a, b) => BigInt(a === b),
};

it('computes on 64-bit integers exactly, or reports overflow', async () => {
  const { db } = await openDatabase();
  const operand = fc
    .boolean()
    .chain((unsigned) => edgy(unsigned ? UNSIGNED : SIGNED).map((value) => ({ value, unsigned })));
  const text = ({ value, unsigned }) => `CAST(${value} AS ${unsigned ? 'UNSIGNED' : 'SIGNED'})`;
  const property = fc.asyncProperty(
    operand,
    fc.constantFrom(...Object.keys(MODEL)),
    operand,
    async (a, operator, b) => {
      const exact = MODEL[operator](a.value, b.value);
      const [least, most] = a.unsigned || (b.unsigned && operator !== '%') ? UNSIGNED : SIGNED;
      const expected = exact === null ? null : exact < least || exact > most ? 1690 : String(exact);
      expect(await db.value(`SELECT ${text(a)} ${operator} ${text(b)}`).catch((error) => error.errno)).toBe(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 600 });
});

it('gives `=` one answer, whether it is tested, hashed in a join or looked up in a list', async () => {
  const { db } = await openDatabase();
  await db.rows(
    'CREATE TABLE t (i INT, u BIGINT UNSIGNED, d DECIMAL(6, 2), f DOUBLE, s VARCHAR(12), e ENUM("2", "a"))',
  );
  await db.rows(`INSERT INTO t VALUES (1, 1, 1, 1, '1', '2'), (2, 0, 2.5, 2.5, '2.50', 'a'), (0, 2, 0, 0, 'A', NULL)`);
  const columns = ['i', 'u', 'd', 'f', 's', 'e', 'd / 3 * 3'];
  for (const left of columns) {
    for (const right of columns) {
      const tested = await db.value(`SELECT SUM(a.${left} = b.${right}) FROM t a, t b`);
      expect(await db.value(`SELECT COUNT(*) FROM t a JOIN t b ON a.${left} = b.${right}`), `${left} = ${right}`).toBe(
        tested,
      );
    }
    const listed = await db.rows(`SELECT ${left} IN (1, 2.5, 'a', 0e0) FROM t`);
    expect(listed).toEqual(
      await db.rows(`SELECT ${left} = 1 OR ${left} = 2.5 OR ${left} = 'a' OR ${left} = 0e0 FROM t`),
    );
  }
});

it('reads parameters anew in each execution', async () => {
  const { db } = await openDatabase();
  await db.rows('CREATE TABLE t (n INT, s VARCHAR(5))');
  await db.rows("INSERT INTO t VALUES (1, 'ab'), (2, 'cd'), (3, 'ce')");
  await db.rows("PREPARE p FROM 'SELECT GROUP_CONCAT(n) FROM t WHERE n IN (?, ? + 1) AND s LIKE ? AND s REGEXP ?'");
  await db.rows("SET @a = 1, @b = 'a%', @c = 3, @d = '%e', @e = 'b', @f = '^c'");
  expect(await db.value('EXECUTE p USING @a, @a, @b, @e')).toBe('1');
  expect(await db.value('EXECUTE p USING @c, @a, @d, @f')).toBe('3');
});

it('takes long flat lists', async () => {
  const { db } = await openDatabase();
  const numbers = Array.from({ length: 20_000 }, (_, number) => number);
  expect(await db.value(`SELECT 19999 IN (${numbers})`)).toBe('1');
  expect(await db.value(`SELECT (7, 7) IN (${numbers.slice(0, 2000).map((number) => `(${number}, ${number})`)})`)).toBe(
    '1',
  );
  expect(await db.value(`SELECT 19999 = ${numbers.join(' OR 19999 = ')}`)).toBe('1');
});

it('reports the types that MySQL reports', async () => {
  const { db } = await openDatabase();
  await db.rows('CREATE TABLE t (i INT NOT NULL, u INT UNSIGNED, d DECIMAL(10, 2), s VARCHAR(10))');
  const [BIGINT, DOUBLE, DECIMAL, VARCHAR] = [8, 5, 246, 253];
  const expected = {
    'i + 1': [BIGINT, 12, 0],
    'i + u': [BIGINT, 11, 0],
    'i / 2': [DECIMAL, 16, 4],
    'd * d': [DECIMAL, 22, 4],
    's + 1': [DOUBLE, 23, 31],
    'i = 1': [BIGINT, 1, 0],
    'ROUND(d, 1)': [DECIMAL, 12, 1],
    'SUM(i)': [DECIMAL, 33, 0],
    'AVG(d)': [DECIMAL, 16, 6],
    'CONCAT(s, i)': [VARCHAR, 84, 31],
    'LEFT(s, 2)': [VARCHAR, 8, 31],
  };
  for (const [expression, metadata] of Object.entries(expected)) {
    const [, [{ columnType, columnLength, decimals }]] = await db.query(`SELECT ${expression} FROM t`);
    expect([columnType, columnLength, decimals], expression).toEqual(metadata);
  }
});
