import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { connect, openDatabase } from '../../support/database.ts';

const WORDS = ['ant', 'anteater', 'bee', 'beetle', 'cat', 'dog', 'eel', 'fox'];
const word = fc.constantFrom(...WORDS);
const text = fc.array(fc.oneof(word, word, word, fc.constant('the')), { maxLength: 7 });

interface Operand {
  readonly text: string;
  holds(words: string[]): boolean;
}

const { clauses } = fc.letrec<{ operand: Operand; clauses: Operand }>((tie) => ({
  operand: fc.oneof(
    { maxDepth: 2 },
    word.map((one) => ({ text: one, holds: (words) => words.includes(one) })),
    word.map((one) => ({
      text: `${one.slice(0, 2)}*`,
      holds: (words) => words.some((each) => each.startsWith(one.slice(0, 2))),
    })),
    fc.tuple(word, word).map(([one, other]) => ({
      text: `"${one} ${other}"`,
      holds: (words) => ` ${words.join(' ')} `.includes(` ${one} ${other} `),
    })),
    fc.tuple(word, word, fc.integer({ min: 1, max: 4 })).map(([one, other, span]) => ({
      text: `"${one} ${other}" @${span}`,
      holds: (words) => words.some((_, at) => [one, other].every((each) => words.slice(at, at + span).includes(each))),
    })),
    tie('clauses').map((inner) => ({ ...inner, text: `(${inner.text})` })),
  ),
  clauses: fc
    .array(fc.tuple(fc.constantFrom('', '', '+', '-'), tie('operand')), { minLength: 1, maxLength: 3 })
    .map((list) => ({
      text: list.map(([operator, operand]) => operator + operand.text).join(' '),
      holds: (words) =>
        list.every(([operator, operand]) => operator === '' || operand.holds(words) === (operator === '+')) &&
        list.some(([operator, operand]) => operator !== '-' && operand.holds(words)),
    })),
}));

test('boolean mode finds what a naive search finds, and the index scores as the text does', async () => {
  const { db } = await openDatabase();
  const documents = fc.sample(text, { seed: 1, numRuns: 60 });
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, body TEXT, FULLTEXT (body))');
  await db.query('INSERT INTO t VALUES ?', [documents.map((words, id) => [id, words.join(', ').toUpperCase()])]);
  const select = 'SELECT id, MATCH (body) AGAINST (? IN BOOLEAN MODE) AS score FROM t';
  const property = fc.asyncProperty(clauses, async (query) => {
    const found = await db.rows(`${select} WHERE MATCH (body) AGAINST (? IN BOOLEAN MODE)`, [query.text, query.text]);
    const expected = [...documents.keys()].filter((id) => query.holds(documents[id]));
    expect(found.map(([id]) => Number(id)).sort((left, right) => left - right)).toEqual(expected);
    expect(found).toEqual(await db.rows(`${select} HAVING score <> 0 ORDER BY score DESC, id`, [query.text]));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a locking search waits for a row, and judges it as it then is', async () => {
  const { server, db } = await openDatabase();
  const other = await connect(server.url);
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, body TEXT, FULLTEXT (body))');
  await db.query("INSERT INTO t VALUES (1, 'red'), (2, 'red'), (3, 'blue')");
  await other.query('BEGIN');
  await other.query("UPDATE t SET body = 'green' WHERE id = 1");
  const deleting = db.rows("DELETE FROM t WHERE MATCH (body) AGAINST ('red')");
  while ((await other.value('SELECT COUNT(*) FROM performance_schema.data_lock_waits')) === '0');
  await other.query('COMMIT');
  expect((await deleting).affectedRows).toBe(1);
  expect(await db.rows('SELECT id FROM t')).toEqual([['1'], ['3']]);
});

test('an index keeps the token sizes that it was made with, also in a fork', async () => {
  const { server, db } = await openDatabase({ innodb_ft_min_token_size: 2, innodb_ft_max_token_size: 10 });
  await db.query('CREATE TABLE t (body TEXT, FULLTEXT (body))');
  await db.query("INSERT INTO t VALUES ('x go unmistakably')");
  const fork = await server.fork();
  onTestFinished(() => fork.close());
  const forked = await connect(fork.url);
  const count = (word: string): Promise<string> =>
    forked.value('SELECT COUNT(*) FROM t WHERE MATCH (body) AGAINST (?)', [word]);
  expect([await count('x'), await count('go'), await count('unmistakably')]).toEqual(['0', '1', '0']);
});

test('a search with too many matches fails, and only when it has to hold them', async () => {
  const { db } = await openDatabase({ innodb_ft_result_cache_limit: 1_000_000 });
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, body TEXT)');
  await db.query('INSERT INTO t VALUES ?', [Array.from({ length: 4000 }, (_, id) => [id, `common word${id}`])]);
  await db.query('CREATE FULLTEXT INDEX words ON t (body)');
  expect(await db.errno("SELECT id FROM t WHERE MATCH (body) AGAINST ('common')")).toBe(188);
  expect(await db.value("SELECT SUM(MATCH (body) AGAINST ('common') > 0) FROM t")).toBe('4000');
  expect(await db.value("SELECT COUNT(*) FROM t WHERE MATCH (body) AGAINST ('word39*' IN BOOLEAN MODE)")).toBe('111');
});
