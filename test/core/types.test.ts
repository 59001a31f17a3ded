import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ByteReader } from '../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../core/bytes/byte-writer.ts';
import { Decimal } from '../../core/decimal/decimal.ts';
import { Json } from '../../core/json/json.ts';
import { SqlMode } from '../../core/sql-mode.ts';
import { BINARY_COLLATION, collationNamed, DEFAULT_COLLATION } from '../../core/text/collations.ts';
import { assigner } from '../../core/types/assign.ts';
import { columnCodec } from '../../core/types/column-codec.ts';
import { commonType } from '../../core/types/common-type.ts';
import { comparator } from '../../core/types/compare.ts';
import { textConverter } from '../../core/types/convert.ts';
import { formatDouble, formatDoubleWithin, formatFixed, formatFloat } from '../../core/types/double-text.ts';
import { keyConverter } from '../../core/types/key-conversion.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { typeText } from '../../core/types/type-text.ts';
import * as types from '../../core/types/types.ts';
import { readValue, writeValue } from '../../core/types/value-codec.ts';
import type { Value } from '../../core/value.ts';
import { dateTime, SEEDED, testContext } from './context.ts';

const {
  BIGINT,
  BIGINT_UNSIGNED,
  DATE,
  DATETIME,
  DOUBLE,
  FLOAT,
  INT,
  TIME,
  YEAR,
  decimalType,
  integerType,
  temporalType,
} = types;
const TEXT = types.varcharType(100, DEFAULT_COLLATION);
const CHAR3 = types.stringType('char', 3, DEFAULT_COLLATION);
const ENUM = types.enumType('enum', ['a', 'b'], DEFAULT_COLLATION);
const SET = types.enumType('set', ['a', 'b'], DEFAULT_COLLATION);
const TINYINT = integerType('tinyint');
const MONEY = decimalType(5, 2);

const stored = (text: string, type: SqlType, context = testContext()) =>
  assigner(TEXT, { name: 'c', type }, context)(text);
const shown = (value: Value, type: SqlType) => textConverter(type, testContext())(value);

function encoded(value: Value, type: SqlType): Buffer {
  const codec = columnCodec(type);
  const bytes = Buffer.alloc(codec.byteLength(value));
  expect(codec.encodeInto(value, bytes, 0)).toBe(bytes.length);
  return bytes;
}

describe('column bytes', () => {
  test.each<[string, SqlType, string]>([
    ['-1', INT, '7fffffff'],
    ['258', integerType('mediumint', true), '000102'],
    ['-9223372036854775808', BIGINT, '0000000000000000'],
    ['18446744073709551615', BIGINT_UNSIGNED, 'ffffffffffffffff'],
    ['-1234567890.1234', decimalType(14, 4), '7ef204c72dfb2d'],
    ['1.5', FLOAT, '0000c03f'],
    ['2019-09-01', DATE, '8fc721'],
    ['2019-12-19 03:14:07.12', temporalType('datetime', 2), '99a4e633870c'],
    ['2038-01-19 03:14:07', temporalType('timestamp'), '7fffffff'],
    ['-00:00:01.10', temporalType('time', 2), '7ffffef6'],
    ['2155', YEAR, 'ff'],
    ['é', CHAR3, 'c3a920'],
    ['a,b', SET, '03'],
  ])('%s', (text, type, hex) => {
    const bytes = encoded(stored(text, type), type);
    expect(bytes.toString('hex')).toBe(hex);
    expect(shown(columnCodec(type).decode(bytes, 0, bytes.length), type)).toBe(text);
  });

  const scaled = fc
    .tuple(fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.nat(20))
    .map(([digits, scale]) => String(new Decimal(digits, scale)));
  test.each(
    [TINYINT, INT, BIGINT, BIGINT_UNSIGNED, MONEY, decimalType(40, 12), DOUBLE, temporalType('time', 5), CHAR3].map(
      (type) => [typeText(type), type] as const,
    ),
  )('%s sorts by its bytes as by its values', (_, type) => {
    const codec = columnCodec(type);
    fc.assert(
      fc.property(scaled, scaled, (leftText, rightText) => {
        const [left, right] = [stored(leftText, type), stored(rightText, type)];
        const [leftBytes, rightBytes] = [encoded(left, type), encoded(right, type)];
        expect(codec.decode(leftBytes, 0, leftBytes.length)).toEqual(left);
        const order = codec.compareBytes(leftBytes, 0, leftBytes.length, rightBytes, 0, rightBytes.length);
        expect(Math.sign(order)).toBe(Math.sign(comparator(type)(left, right)));
      }),
      SEEDED,
    );
  });
});

test.each<[string, SqlType, string, string, number | null]>([
  ['1.5', INT, '2', '', null],
  ['1x', INT, '1', 'W1265', 1265],
  ['', INT, '0', 'W1366', 1366],
  ['128', TINYINT, '127', 'W1264', 1264],
  ['1.555', MONEY, '1.56', 'N1265', null],
  ['999.995', MONEY, '999.99', 'W1264', 1264],
  ['1x', MONEY, '1.00', 'N1265', 1366],
  ['1e39', FLOAT, '3.40282e38', 'W1264', 1264],
  ['00', YEAR, '2000', '', null],
  ['0000', YEAR, '0000', '', null],
  ['abcd', CHAR3, 'abc', 'W1265', 1406],
  ['abc  ', types.varcharType(4, DEFAULT_COLLATION), 'abc ', 'N1265', null],
  ['a😀', types.varcharType(4, collationNamed('latin1_bin')), 'a?', 'W1366', 1366],
  ['a', types.stringType('char', 2, BINARY_COLLATION), 'a\0', '', null],
  ['B ', ENUM, 'b', '', null],
  ['c', ENUM, '', 'W1265', 1265],
  ['b,x,a', SET, 'a,b', 'W1265', 1265],
  ['2001-02-30', DATE, '0000-00-00', 'W1264', 1292],
  ['2001-00-00', DATE, '2001-00-00', '', 1292],
  ['2001-01-01 23:59:59.9', DATE, '2001-01-02', '', null],
  ['2001-01-01 10:00:00+02:00', DATETIME, '2001-01-01 08:00:00', '', null],
  ['9999-12-31 23:00:00-02:00', DATETIME, '0000-00-00 00:00:00', 'W1265', 1292],
  ['1960-01-01', temporalType('timestamp'), '0000-00-00 00:00:00', 'W1264', 1292],
  ['900:00:00', TIME, '838:59:59', 'W1264', 1292],
])('storing %j (%#)', (text, type, expected, warning, strictError) => {
  const lenient = testContext();
  expect([shown(stored(text, type, lenient), type), lenient.heard.join()]).toEqual([expected, warning]);
  const strictly = () => shown(stored(text, type, testContext(true)), type);
  if (strictError === null) expect(strictly()).toBe(expected);
  else expect(strictly).toThrow(expect.objectContaining({ errno: strictError }));
});

test.each<[string, SqlType, string | null, string]>([
  ['7', TINYINT, '7', 'exact'],
  ['1.4', TINYINT, '1', 'above'],
  ['-500', TINYINT, '-128', 'below'],
  ['1.005', MONEY, '1.01', 'below'],
  ['2001-01-01 10:00', DATE, '2001-01-01', 'above'],
  ['2050-01-01', temporalType('timestamp'), '2038-01-19 03:14:07', 'above'],
  ['abcd', CHAR3, 'abc', 'above'],
  ['99', YEAR, '1999', 'exact'],
  ['2', ENUM, null, 'none'],
  ['soon', DATE, '0000-00-00', 'exact'],
])('the key for %j (%#)', (text, type, expected, fit) => {
  const key = keyConverter(TEXT, type, testContext(true))(text);
  expect([key.value === null ? null : shown(key.value, type), key.fit]).toEqual([expected, fit]);
});

test('a FLOAT with a scale equals a number within half of their last digit', () => {
  const keyFor = (text: string, scale: number) =>
    keyConverter(decimalType(5, scale), types.floatType(2, 5), testContext())(Decimal.parse(text));
  expect(keyFor('1.1', 1)).toEqual({ value: Math.fround(1.1), fit: 'exact' });
  expect(keyFor('1.101', 3)).toEqual({ value: Math.fround(1.1), fit: 'above' });
});

test.each<[SqlType[], string]>([
  [[TINYINT, integerType('int', true)], 'bigint'],
  [[BIGINT, BIGINT_UNSIGNED], 'decimal(20,0)'],
  [[INT, MONEY, types.NULL_TYPE], 'decimal(12,2)'],
  [[FLOAT, INT], 'double'],
  [[DATE, temporalType('timestamp', 3)], 'datetime(3)'],
  [[CHAR3, DATE], 'varchar(10)'],
  [[CHAR3, types.blobType('text', BINARY_COLLATION)], 'blob'],
])('a common type (%#)', (given, expected) => {
  expect(typeText(commonType(given))).toBe(expected);
});

test("doubles print as MySQL's do", () => {
  expect([1e14, 1e15, 1e-15, 1e-16, 1234567890123456.5, -0].map(formatDouble)).toEqual([
    '100000000000000',
    '1e15',
    '0.000000000000001',
    '1e-16',
    '1234567890123456.5',
    '-0',
  ]);
  expect([formatFixed(0.125, 2), formatFixed(1.005, 2), formatFixed(1e21, 1)]).toEqual([
    '0.12',
    '1.00',
    '1000000000000000000000.0',
  ]);
});

test('a double gives up digits for room, and an exact half goes to the even digit', () => {
  expect([150.5, 0.0187, 12345.678].map((value) => formatDoubleWithin(value, 3))).toEqual(['150', '0', '1e4']);
  expect([300102.5, 300103.5].map(formatFloat)).toEqual(['300102', '300104']);
});

test('every kind of value survives a spill', () => {
  const values = [
    null,
    7,
    -0,
    -1.5,
    2n ** 63n,
    'é',
    '😀\udcff',
    Decimal.parse('-1.50'),
    dateTime('2001-00-03 04:05:06.7'),
    new Json([1n, null]),
  ];
  const writer = new ByteWriter();
  for (const value of values) writeValue(writer, value);
  const reader = new ByteReader(writer.view());
  expect(values.map(() => readValue(reader))).toEqual(values);
});

test('sql_mode expands combinations and prints in a fixed order', () => {
  const mode = SqlMode.parse('no_zero_date,ANSI,NO_AUTO_CREATE_USER');
  expect(mode.text).toBe('REAL_AS_FLOAT,PIPES_AS_CONCAT,ANSI_QUOTES,IGNORE_SPACE,ONLY_FULL_GROUP_BY,ANSI,NO_ZERO_DATE');
  expect(SqlMode.fromBits(mode.bits)).toEqual(mode);
  expect(() => SqlMode.parse('ANSI,LAX')).toThrow("can't be set to the value of 'LAX'");
});
