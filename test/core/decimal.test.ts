import { expect, test } from 'vitest';
import { Decimal, type Rounding } from '../../core/decimal/decimal.ts';
import { readDecimal } from '../../core/types/number-text.ts';

const decimal = Decimal.parse;

test('arithmetic is exact', () => {
  expect(String(decimal('0.1').add(decimal('0.20')))).toBe('0.30');
  expect(String(decimal('99999999999999999999.99').multiply(decimal('-1.1')))).toBe('-109999999999999999999.989');
  expect(String(decimal('2').divide(decimal('-3'), 4))).toBe('-0.6667');
  expect(String(decimal('-7.5').remainder(decimal('2')))).toBe('-1.5');
});

test.each<[string, number, Rounding, string]>([
  ['2.5', 0, 'half-up', '3'],
  ['-2.5', 0, 'half-up', '-3'],
  ['-0.004', 2, 'half-up', '0.00'],
  ['1250', -2, 'half-up', '1300'],
  ['-1.99', 1, 'truncate', '-1.9'],
  ['-1.01', 0, 'floor', '-2'],
  ['1.01', 0, 'ceiling', '2'],
])('%s to scale %i by %s is %s', (text, scale, rounding, expected) => {
  expect(String(decimal(text).round(scale, rounding))).toBe(expected);
});

test.each([
  [' -1.50e1 ', '-15.0', 'whole'],
  ['.5x', '0.5', 'partial'],
  ['1e', '1', 'partial'],
  ['-', '0', 'none'],
  ['0e999999999999', '0', 'whole'],
  ['1e-999999999999', `0.${'0'.repeat(81)}`, 'whole'],
  ['1e999999999999', '9'.repeat(65), 'overflow'],
])('the string %j reads as %s', (text, expected, reading) => {
  const read = readDecimal(text);
  expect([String(read.value), read.reading]).toEqual([expected, reading]);
});
