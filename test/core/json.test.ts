import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { formatJson, type JsonValue } from '../../core/json/json.ts';
import { decodeJson, encodeJson } from '../../core/json/json-binary.ts';
import { compareJson } from '../../core/json/json-compare.ts';
import { parseJson } from '../../core/json/json-parser.ts';
import { findJsonValues, parseJsonPath } from '../../core/json/json-path.ts';
import { SEEDED } from './context.ts';

const json = (text: string) => parseJson(text) as JsonValue;

test('text is normalised: keys sorted, the last duplicate kept, numbers exact', () => {
  expect(formatJson(json('{"bb":1.0,"c":1,"c":[18446744073709551615,1e20,"\\u00e9"]}'))).toBe(
    '{"c": [18446744073709551615, 1e20, "é"], "bb": 1.0}',
  );
});

test.each([
  ['', 'The document is empty.', 0],
  ['[1,]', 'Invalid value.', 3],
  ['{"é" 1}', 'Missing a colon after a name of object member.', 6],
  ['1 2', 'The document root must not be followed by other values.', 2],
])('%j is refused', (text, reason, position) => {
  expect(parseJson(text)).toEqual({ reason, position });
});

test('nesting stops at 100', () => {
  expect(() => parseJson('['.repeat(101))).toThrow('maximum depth');
});

test("the binary form is MySQL's", () => {
  expect(encodeJson(json('{"a":[1,"x"]}')).toString('hex')).toBe('00010018000b000100020c006102000c000501000c0a000178');
});

test('documents survive the binary form, past 64 KB too', () => {
  fc.assert(
    fc.property(fc.json(), fc.constantFrom(0, 70_000), (text, padding) => {
      const value = [json(text), 'x'.repeat(padding), -70_000n, -1n];
      expect(formatJson(decodeJson(encodeJson(value)))).toBe(formatJson(value));
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test('a document that is cut short is a MySQL error', () => {
  const bytes = encodeJson(json('{"a":[1,"x"]}'));
  for (let end = 1; end < bytes.length; end++) expect(() => decodeJson(bytes, 0, end)).toThrow(MysqlError);
});

test('values sort by kind, and then within it', () => {
  const sorted = ['null', '-1', '0.5', '"a"', '{}', '[]', '[1]', 'false', 'true'];
  expect(sorted.toReversed().sort((left, right) => compareJson(json(left), json(right)))).toEqual(sorted);
});

test.each([
  ['$.a[last]', '[{"b": 3}]'],
  ['$.a[0 to 1]', '[1, 2]'],
  ['$**.b', '[4, 3]'],
  ['$.b[0][0]', '[4]'],
  ['$."a"[9]', '[]'],
])('the path %s finds %s', (path, expected) => {
  expect(formatJson(findJsonValues(json('{"a":[1,2,{"b":3}],"b":4}'), parseJsonPath(path)))).toBe(expected);
});

test.each(['a', '$[', '$**', '$.a b', '$[2 to 1]', '$.1'])('%s is no path', (path) => {
  expect(() => parseJsonPath(path)).toThrow('Invalid JSON path');
});
