import { expect, test } from 'vitest';
import { UTF8MB4 } from '../../../core/text/charsets.ts';
import { digestText } from '../../../sql/monitoring/digest.ts';

const options = {
  charset: UTF8MB4,
  ansiQuotes: false,
  pipesAsConcat: false,
  noBackslashEscapes: false,
  highNotPrecedence: false,
  ignoreSpace: false,
  realAsFloat: false,
};
const digest = (sql: string) => digestText(sql, options);

test.each([
  ["select a from t /* why */ where b = 'x';", 'SELECT `a` FROM `t` WHERE `b` = ?'],
  ['SELECT `a` FROM d.t WHERE b = ? LIMIT 1, 2', 'SELECT `a` FROM `d` . `t` WHERE `b` = ? LIMIT ?, ...'],
  ["SELECT a - 1, -1.5e3 FROM t WHERE b = -x'4D'", 'SELECT `a` - ?, ... FROM `t` WHERE `b` = ?'],
  ['DELETE FROM t WHERE a IN (1)', 'DELETE FROM `t` WHERE `a` IN (...)'],
  ['DELETE FROM t WHERE a IN (1, -2, NULL)', 'DELETE FROM `t` WHERE `a` IN (...)'],
  ['INSERT INTO t VALUES (1)', 'INSERT INTO `t` VALUES (?)'],
  ["INSERT INTO t VALUES (1, 'a'), (2, TRUE), (3, NULL)", 'INSERT INTO `t` VALUES (...) /* , ... */'],
  ['UPDATE t SET a = NULL WHERE b IS NOT NULL', 'UPDATE `t` SET `a` = ? WHERE `b` IS NOT NULL'],
  ["create user u identified by 'secret'", 'CREATE `user` `u` `identified` BY ?'],
  ['commit', 'COMMIT'],
  ["SELECT 'unclosed", 'SELECT ...'],
])('%s', (sql, text) => expect(digest(sql)).toBe(text));

test('long statements share a digest wherever the reading stops', () => {
  const insert = (negatives: number) =>
    `INSERT INTO t VALUES ${Array.from({ length: 500 }, (_, at) => `(${at < negatives ? '-' : ''}${at}, 'a')`)}`;
  const texts = new Set([0, 1, 2, 3, 4, 5, 6].map((negatives) => digest(insert(negatives))));
  expect([...texts]).toEqual(['INSERT INTO `t` VALUES (...) /* , ... */ ...']);
  expect(digest(`SELECT ${Array(200).fill('a_long_name')}`)).toHaveLength(1024);
});
