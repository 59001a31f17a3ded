import { describe, expect, test } from 'vitest';
import { GBK } from '../../../core/text/charsets.ts';
import { DEFAULT_PARSE_OPTIONS } from '../../../sql/parser/options.ts';
import { parseExpressionText, parseQueryText, parseStatement } from '../../../sql/parser/parser.ts';
import { printExpression, printQuery } from '../../../sql/parser/print/printer.ts';
import { SAMPLES } from './samples.ts';
import { bracketed, failure, firstItem, parse, query, reprinted } from './support.ts';

describe('tokens', () => {
  test.each([
    [String.raw`'a''b\'c\n\%\q'`, "a'b'c\n\\%q"],
    [String.raw`'\\' "x"`, '\\x'],
    ["'\xff\0'", '\xff\0'],
    ["x'4D79'", 'My'],
    ['0x123', '\x01\x23'],
    ["b'100000001'", '\x01\x01'],
  ])('%s holds its bytes', (sql, bytes) => {
    expect(firstItem(sql).expression).toMatchObject({ bytes });
  });

  test.each([
    ['1e0', { form: 'float' }],
    ['.5', { form: 'decimal' }],
    ['1.', { form: 'decimal' }],
    ['1e', { kind: 'column', name: '1e' }],
    ['0xG', { kind: 'column' }],
    ['t.1e3', { table: 't', name: '1e3' }],
    ['order.select', { table: 'order', name: 'select' }],
    ['`a``b`', { name: 'a`b' }],
    ['caf\xc3\xa9', { name: 'café' }],
    ['@a.b', { kind: 'user-variable', name: 'a.b' }],
    ['@@GLOBAL.Sql_Mode', { scope: 'global', name: 'sql_mode' }],
    ["_Latin1 'a'", { introducer: 'latin1' }],
  ])('%s', (sql, node) => {
    expect(firstItem(sql).expression).toMatchObject(node);
  });

  test('the second byte of a gbk character is no backslash', () => {
    expect(firstItem("'\x95\x5c'", { charset: GBK }).expression).toMatchObject({ bytes: '\x95\x5c' });
    expect(failure("SELECT '\x95\x5c'")?.errno).toBe(1064);
  });

  test('comments', () => {
    expect(bracketed('1 /*!80040 + 2 */ /*!80041 + 3 /* inner */ */ /*!100100 + 4 */ # x\n--5')).toBe(
      '((1 + 2) - -(5))',
    );
  });

  test('sql_mode', () => {
    expect(bracketed('"a" || \'\\\'', { ansiQuotes: true, pipesAsConcat: true, noBackslashEscapes: true })).toBe(
      "concat(a,'\\\\')",
    );
    expect(bracketed('NOT a = b', { highNotPrecedence: true })).toBe('((not(a)) = b)');
    expect(bracketed('COUNT (*)', { ignoreSpace: true })).toBe('count(0)');
  });
});

test.each([
  ['1 | 2 & 3', '(1 | (2 & 3))'],
  ['1 - 2 - 3 * -4 ^ 5', '((1 - 2) - (3 * (-(4) ^ 5)))'],
  ['a OR b XOR c AND NOT d = e', '(a or (b xor (c and (not((d = e))))))'],
  ['a AND (b AND c) && d', '(a and b and c and d)'],
  ['!a = b', '((not(a)) = b)'],
  ['a = b IN (1, 2) IS NULL', '((a = (b in (1,2))) is null)'],
  ['a NOT BETWEEN 1 AND 2 AND b', '((a not between 1 and 2) and b)'],
  ['BINARY a = b COLLATE x', '(cast(a as char charset binary) = (b collate x))'],
  ['@a := 1 + 2', '(@a:=(1 + 2))'],
  ['INTERVAL 1 DAY + a - INTERVAL (1 + 1) MONTH', '((a + interval 1 day) - interval (1 + 1) month)'],
  ['INTERVAL(1, 2) + ADDDATE(a, 1)', '(interval(1,2) + (a + interval 1 day))'],
  ["a->>'$.b'", "json_unquote(json_extract(a,'$.b'))"],
  ['a <> ALL (SELECT 1)', '(not((a in (select 1))))'],
  ['a IN ((SELECT 1) UNION SELECT 2)', '(a in (select 1 union select 2))'],
  ["JSON_VALUE(a, '$' RETURNING SIGNED ERROR ON ERROR)", "json_value(a, '$' returning signed error on error)"],
  ['((SELECT 1) + 1)', '((select 1) + 1)'],
  ['POSITION(a IN b) + SUBSTRING(a FROM 1 FOR 2)', '(locate(a,b) + substr(a,1,2))'],
])('%s', (sql, tree) => {
  expect(bracketed(sql)).toBe(tree);
});

test.each([
  ['a, b JOIN c ON x', '(a join (b join c on(x)))'],
  ['a JOIN b JOIN c ON x', '((a join b) join c on(x))'],
  ['a JOIN (b JOIN c ON x)', '(a join (b join c on(x)))'],
  ['a LEFT JOIN b JOIN c ON x ON y', '(a left join (b join c on(x)) on(y))'],
  ['a JOIN b NATURAL RIGHT JOIN c', '((a join b) natural right join c)'],
  ['((TABLE a) d JOIN b)', '((select * from a) d join b)'],
  ['((TABLE a) UNION (TABLE b)) d', '(select * from a union select * from b) d'],
  ['a UNION TABLE b INTERSECT TABLE c LIMIT 1', 'a union (select * from b intersect select * from c) limit 1'],
])('FROM %s', (sql, tree) => {
  expect(reprinted(`SELECT * FROM ${sql}`)).toBe(`select * from ${tree}`);
});

describe('statements', () => {
  test.each(SAMPLES)('%s: %s', (kind, sql) => {
    expect(parse(sql).kind).toBe(kind);
  });

  test('an outer ORDER BY keeps clear of an inner LIMIT', () => {
    expect(query('(SELECT a FROM t LIMIT 5) ORDER BY a').kind).toBe('nested');
    expect(query('(SELECT a FROM t ORDER BY a) LIMIT 5').kind).toBe('select');
  });

  test('a select item keeps its text', () => {
    expect(firstItem('a  +  1 /* c */ FROM t').text).toBe('a  +  1');
  });

  test("a column's constraints follow it", () => {
    expect(parse('CREATE TABLE t (a BLOB(9) PRIMARY KEY CHECK (a) NOT NULL)')).toMatchObject({
      elements: [
        { name: 'a', nullable: false, type: { name: 'text', length: 9, charset: 'binary' } },
        { kind: 'index', type: 'primary' },
        { kind: 'check', column: 'a', enforced: true },
      ],
    });
  });

  test("a body's text has no version marks", () => {
    const sql = '/*!50003 CREATE*/ /*!50003 TRIGGER g AFTER DELETE ON t FOR EACH ROW BEGIN DO 1; */ /*!50003 END */';
    expect(parse(sql)).toMatchObject({ body: { text: 'BEGIN DO 1;   END' } });
  });

  test('hints', () => {
    expect(query('SELECT /*+ NO_INDEX(@q t a, `b`) SET_VAR(x = 1M) JOIN_ORDER(t@q, u) oops */ 1')).toMatchObject({
      hints: [
        { name: 'no_index', block: 'q', tables: [{ name: 't' }], args: ['a', 'b'] },
        { name: 'set_var', args: ['x', '1M'] },
        { name: 'join_order', tables: [{ name: 't', block: 'q' }, { name: 'u' }] },
        { name: 'invalid', args: ["Optimizer hint syntax error near 'oops */ 1' at line 1"] },
      ],
    });
  });

  test('several are read one at a time', () => {
    const source = "DO ?, ';'; DO 2 ; 'unclosed";
    expect(parseStatement(source, DEFAULT_PARSE_OPTIONS, 0, true)).toMatchObject({
      end: 9,
      next: 10,
      parameterCount: 1,
    });
    expect(parseStatement(source, DEFAULT_PARSE_OPTIONS, 10, true)).toMatchObject({ start: 11, next: 17 });
    expect(failure('DO 1;; ')).toBeNull();
    expect(failure('DO 1; DO 2')?.message).toMatch(/near 'DO 2' at line 1$/);
  });
});

describe('errors', () => {
  test.each([
    [' ;', 1065],
    ['SELECT a IS NULL + 1', 1064],
    ['SELECT * FROM a LEFT JOIN b', 1064],
    ['SELECT 1 AS rank', 1064],
    ['SELECT 1 /* open', 1064],
    ['SELECT * FROM (SELECT 1)', 1248],
    ['SELECT (SELECT 1 INTO @a)', 3954],
    ['UPDATE a, b SET x = 1 LIMIT 1', 1221],
    ['CREATE TABLE t (a POINT)', 1235],
    ['CREATE TABLE t (a INT) /*!50100 PARTITION BY HASH (a) */', 1235],
    ['CREATE RESOURCE GROUP g TYPE = USER', 1235],
  ])('%s', (sql, errno) => {
    expect(failure(sql)?.errno).toBe(errno);
  });

  test('1064 quotes the text and the line', () => {
    expect(failure('SELECT 1\nFROM WHERE a;')?.message).toMatch(/syntax to use near 'WHERE a' at line 2$/);
  });

  test.each([
    ['parentheses', `SELECT ${'-('.repeat(1e5)}1`, 1436],
    ['a chain', `SELECT ${'1+'.repeat(1e5)}1`, 1436],
    ['chains in parentheses', `SELECT ${'('.repeat(50)}1${`${'+1'.repeat(50)})`.repeat(50)}`, 1436],
    ['tables', `SELECT * FROM ${'('.repeat(1e5)}`, 1436],
    ['calls', `SELECT ${'IF(1,1,'.repeat(1e5)}`, 1436],
    ['blocks', `CREATE PROCEDURE p() ${'BEGIN '.repeat(1e5)}`, 1436],
    ['programs', 'CREATE PROCEDURE p() '.repeat(1e5), 1436],
    ['subqueries', `SELECT ${'(SELECT '.repeat(64)}`, 1473],
  ])('too many %s', (_, sql, errno) => {
    expect(failure(sql)?.errno).toBe(errno);
  });

  test('long flat lists are ordinary input', () => {
    expect(
      failure(`SELECT 1 IN (${'1,'.repeat(2e5)}1) ${'OR a = 1 '.repeat(2e4)}${'UNION SELECT 1 '.repeat(5000)}`),
    ).toBeNull();
  });
});

describe('printing', () => {
  test.each(SAMPLES.filter(([kind]) => kind === 'query'))('%s: %s reads back', (_, sql) => {
    const text = printQuery(query(sql));
    expect(printQuery(parseQueryText(text))).toBe(text);
  });

  test('stored strings keep their bytes', () => {
    const text = printExpression(firstItem("CONCAT('a', '\xc3\xa9', _latin1'\xe9')").expression, { introducers: true });
    expect(text).toBe("concat(_utf8mb4'a',_utf8mb4'é',_latin1 0xe9)");
    expect(parseExpressionText(text)).toMatchObject({
      args: [{ bytes: 'a' }, { bytes: '\xc3\xa9' }, { bytes: '\xe9' }],
    });
  });

  test('common tables take no database', () => {
    expect(printQuery(query('WITH c AS (TABLE c) TABLE c'), { database: 'd' })).toBe(
      'with `c` as (select * from `d`.`c`) select * from `c`',
    );
  });
});
