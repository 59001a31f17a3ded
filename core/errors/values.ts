/** Faults in values: conversion, storage, character sets and JSON. */
import { MysqlError } from './mysql-error.ts';

/** Messages quote at most this much of a value. */
const clip = (value: string): string => value.slice(0, 128);

const at = (column: string, row: number): string => `for column '${column}' at row ${row}`;

export const unknownCharacterSet = (name: string): MysqlError =>
  new MysqlError(1115, '42000', `Unknown character set: '${name}'`);

export const unknownCollation = (name: string): MysqlError =>
  new MysqlError(1273, 'HY000', `Unknown collation: '${name}'`);

/** Each operand is written as `(collation,COERCIBILITY)`. */
export function illegalMixOfCollations(operands: readonly string[], operation: string): MysqlError {
  const message = (listed: string): string => `Illegal mix of collations${listed} for operation '${operation}'`;
  if (operands.length === 2) return new MysqlError(1267, 'HY000', message(` ${operands.join(' and ')}`));
  if (operands.length === 3) return new MysqlError(1270, 'HY000', message(` ${operands.join(', ')}`));
  return new MysqlError(1271, 'HY000', message(''));
}

export const invalidCharacterString = (charset: string, hex: string): MysqlError =>
  new MysqlError(1300, 'HY000', `Invalid ${charset} character string: '${hex.slice(0, 64)}'`);

export const truncatedWrongValue = (type: string, value: string): MysqlError =>
  new MysqlError(1292, '22007', `Truncated incorrect ${type} value: '${clip(value)}'`);

export const incorrectValue = (type: string, value: string): MysqlError =>
  new MysqlError(1292, '22007', `Incorrect ${type} value: '${clip(value)}'`);

export const outOfRangeForColumn = (column: string, row: number): MysqlError =>
  new MysqlError(1264, '22003', `Out of range value ${at(column, row)}`);

export const dataTruncated = (column: string, row: number): MysqlError =>
  new MysqlError(1265, '01000', `Data truncated ${at(column, row)}`);

export const dataTooLong = (column: string, row: number): MysqlError =>
  new MysqlError(1406, '22001', `Data too long ${at(column, row)}`);

export const incorrectValueForColumn = (type: string, value: string, column: string, row: number): MysqlError =>
  new MysqlError(1366, 'HY000', `Incorrect ${type} value: '${clip(value)}' ${at(column, row)}`);

export const incorrectTemporalForColumn = (type: string, value: string, column: string, row: number): MysqlError =>
  new MysqlError(1292, '22007', `Incorrect ${type} value: '${clip(value)}' ${at(column, row)}`);

export const invalidTimestampForColumn = (column: string, row: number): MysqlError =>
  new MysqlError(1299, 'HY000', `Invalid TIMESTAMP value in column '${column}' at row ${row}`);

export const invalidJsonForColumn = (reason: string, position: number, column: string): MysqlError =>
  new MysqlError(
    3140,
    '22032',
    `Invalid JSON text: "${reason}" at position ${position} in value for column '${column}'.`,
  );

export const invalidJsonInArgument = (argument: number, name: string, reason: string, position: number): MysqlError =>
  new MysqlError(
    3141,
    '22032',
    `Invalid JSON text in argument ${argument} to function ${name}: "${reason}" at position ${position}.`,
  );

export const invalidJsonBinary = (): MysqlError =>
  new MysqlError(3142, 'HY000', 'The JSON binary value contains invalid data.');

export const invalidJsonPath = (position: number): MysqlError =>
  new MysqlError(3143, '42000', `Invalid JSON path expression. The error is around character position ${position}.`);

export const jsonFromBinaryString = (): MysqlError =>
  new MysqlError(3144, '22032', "Cannot create a JSON value from a string with CHARACTER SET 'binary'.");

export const jsonKeyTooLarge = (): MysqlError =>
  new MysqlError(3151, '22032', 'The JSON object contains a key name that is too long.');

export const invalidJsonForCast = (type: string, row: number): MysqlError =>
  new MysqlError(3156, '22018', `Invalid JSON value for CAST to ${type} from column ? at row ${row}`);

export const jsonTooDeep = (): MysqlError =>
  new MysqlError(3157, '22032', 'The JSON document exceeds the maximum depth.');
