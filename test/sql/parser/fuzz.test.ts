import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GBK } from '../../../core/text/charsets.ts';
import { DEFAULT_PARSE_OPTIONS } from '../../../sql/parser/options.ts';
import { scanShape } from '../../../sql/parser/shape.ts';
import { SAMPLES } from './samples.ts';
import { failure, parse } from './support.ts';

const tokensOf = (sql: string) => sql.match(/\w+|'[^']*'|\S/g) ?? [];
const VOCABULARY = [...new Set(SAMPLES.flatMap(([, sql]) => tokensOf(sql)))];
const FRAGMENTS = [
  ...'\'"`\\@.;#-+/*!()019exbn_ \n\0\x95\xff',
  '/*',
  '*/',
  '/*!',
  '/*+',
  '-- ',
  '0x',
  '_utf8',
  ',',
  ' AS ',
];

const options = fc.record({
  charset: fc.constantFrom(DEFAULT_PARSE_OPTIONS.charset, GBK),
  ansiQuotes: fc.boolean(),
  noBackslashEscapes: fc.boolean(),
});

const mutated = fc
  .tuple(
    fc.constantFrom(...SAMPLES),
    fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...VOCABULARY)), { minLength: 1, maxLength: 3 }),
  )
  .map(([[, sql], edits]) => {
    const tokens: string[] = [...tokensOf(sql)];
    for (const [at, removed, inserted] of edits) tokens.splice(at % (tokens.length + 1), removed, inserted);
    return tokens.join(' ');
  });

const noise = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 8 }).map((parts) => `SELECT ${parts.join('')}`);

test('only MySQL errors come out', () => {
  fc.assert(
    fc.property(fc.oneof(mutated, noise), options, (sql, mode) => {
      failure(sql, mode);
    }),
    { seed: 1, numRuns: 20_000 },
  );
});

function literalsOf(node: unknown): { start: number }[] {
  if (typeof node !== 'object' || node === null) return [];
  return 'start' in node && typeof node.start === 'number'
    ? [node as { start: number }]
    : Object.values(node).flatMap(literalsOf);
}

test('the shape scanner and the lexer find the same literals', () => {
  let compared = 0;
  fc.assert(
    fc.property(fc.oneof(mutated, noise), options, (sql, mode) => {
      const shape = scanShape(sql, { ...DEFAULT_PARSE_OPTIONS, ...mode });
      if (shape === null || failure(sql, mode) !== null) return;
      for (const literal of literalsOf(parse(sql, mode))) {
        const scanned = shape.literals.find(({ start }) => start === literal.start);
        if (scanned === undefined) continue;
        expect(scanned).toEqual(literal);
        compared++;
      }
    }),
    { seed: 2, numRuns: 20_000 },
  );
  expect(compared).toBeGreaterThan(300);
});

test.each([
  ["SELECT t1.2a, 1, 1.5, 1e3, 'it''s' -- 7", 'SELECT t1.2a, ?i, ?d, ?f, ?s -- 7'],
  ["SELECT x'41', _utf8 'a', @'v', @1, `2`, 0x41 /* 3 */;", "SELECT x'41', _utf8 'a', @'v', @1, `2`, 0x41 /* 3 */;"],
  ['DO 9223372036854775807, 9223372036854775808, 18446744073709551616', 'DO ?i, ?u, ?l'],
  ['DO 1; DO 2', undefined],
  ['DO /*!50000 1 */', undefined],
  ['DO \0i', undefined],
])('the shape of %s', (sql, key) => {
  expect(scanShape(sql, DEFAULT_PARSE_OPTIONS)?.key.replaceAll('\0', '?')).toBe(key);
});
