/** Faults in calls of functions and operators. */
import { MysqlError } from './mysql-error.ts';

export const operandColumns = (count: number): MysqlError =>
  new MysqlError(1241, '21000', `Operand should contain ${count} column(s)`);

export const wrongParameterCount = (name: string): MysqlError =>
  new MysqlError(1582, '42000', `Incorrect parameter count in the call to native function '${name}'`);

export const valueOutOfRange = (type: string, expression: string): MysqlError =>
  new MysqlError(1690, '22003', `${type} value is out of range in '${expression.slice(0, 192)}'`);

export const divisionByZero = (): MysqlError => new MysqlError(1365, '22012', 'Division by 0');

export const invalidLogarithm = (): MysqlError => new MysqlError(3020, '2201E', 'Invalid argument for logarithm');

export const resultTooLarge = (name: string, limit: number): MysqlError =>
  new MysqlError(1301, 'HY000', `Result of ${name}() was larger than max_allowed_packet (${limit}) - truncated`);

export const wrongValueForFunction = (type: string, value: string, name: string): MysqlError =>
  new MysqlError(1411, 'HY000', `Incorrect ${type} value: '${value.slice(0, 128)}' for function ${name}`);

export const groupConcatCut = (row: number): MysqlError =>
  new MysqlError(1260, 'HY000', `Row ${row} was cut by GROUP_CONCAT()`);

export const nullJsonKey = (): MysqlError =>
  new MysqlError(3158, '22032', 'JSON documents may not contain NULL member names.');

export const castToComplement = (toUnsigned: boolean): MysqlError =>
  new MysqlError(
    1105,
    'HY000',
    toUnsigned
      ? "Cast to unsigned converted negative integer to it's positive complement"
      : "Cast to signed converted positive out-of-range integer to it's negative complement",
  );

export const unknownLocale = (name: string): MysqlError => new MysqlError(1649, 'HY000', `Unknown locale: '${name}'`);

export const bitwiseLengthsDiffer = (): MysqlError =>
  new MysqlError(3513, 'HY000', 'Binary operands of bitwise operators must be of equal length');

export const bitwiseAggregateTooLong = (): MysqlError =>
  new MysqlError(
    3514,
    'HY000',
    'Aggregate bitwise functions cannot accept arguments longer than 511 bytes; consider using the SUBSTRING() function',
  );

export const uncompressedTooLarge = (limit: number): MysqlError =>
  new MysqlError(
    1256,
    'HY000',
    `Uncompressed data size too large; the maximum size is ${limit} (probably, length of uncompressed data was corrupted)`,
  );

export const corruptCompressedData = (): MysqlError => new MysqlError(1259, 'HY000', 'ZLIB: Input data corrupted');

export const initializationVectorTooShort = (name: string, bytes: number): MysqlError =>
  new MysqlError(
    1882,
    'HY000',
    `The initialization vector supplied to ${name} is too short. Must be at least ${bytes} bytes long`,
  );

export const optionIgnored = (option: string): MysqlError =>
  new MysqlError(1618, 'HY000', `<${option}> option ignored`);

export const regexpIllegalArgument = (): MysqlError =>
  new MysqlError(3685, 'HY000', 'Illegal argument to a regular expression.');

export const regexpIndexOutOfBounds = (): MysqlError =>
  new MysqlError(3686, 'HY000', 'Index out of bounds in regular expression search.');

export const regexpSyntax = (): MysqlError => new MysqlError(3688, 'HY000', 'Syntax error in regular expression.');

export const regexpBadEscape = (): MysqlError =>
  new MysqlError(3689, 'HY000', 'Unrecognized escape sequence in regular expression.');

export const regexpMismatchedParenthesis = (): MysqlError =>
  new MysqlError(3691, 'HY000', 'Mismatched parenthesis in regular expression.');

export const regexpBadInterval = (): MysqlError =>
  new MysqlError(3692, 'HY000', 'Incorrect description of a {min,max} interval.');

export const regexpUnclosedBracket = (): MysqlError =>
  new MysqlError(3696, 'HY000', 'The regular expression contains an unclosed bracket expression.');

export const regexpInvalidRange = (): MysqlError =>
  new MysqlError(3697, 'HY000', 'The regular expression contains an [x-y] character range where x comes after y.');

export const regexpTooBig = (): MysqlError =>
  new MysqlError(3700, 'HY000', 'The regular expression pattern exceeds limits on size or complexity.');

export const regexpInvalidGroupName = (): MysqlError =>
  new MysqlError(3887, 'HY000', 'A capture group has an invalid name.');

export const scaleTooBig = (scale: number, name: string, limit: number): MysqlError =>
  new MysqlError(1425, '42000', `Too big scale ${scale} specified for column '${name}'. Maximum is ${limit}.`);

export const precisionTooBig = (precision: number, name: string, limit: number): MysqlError =>
  new MysqlError(1426, '42000', `Too-big precision ${precision} specified for '${name}'. Maximum is ${limit}.`);

export const precisionBelowScale = (name: string): MysqlError =>
  new MysqlError(1427, '42000', `For float(M,D), double(M,D) or decimal(M,D), M must be >= D (column '${name}').`);

export const wrongCollationForCharset = (collation: string, charset: string): MysqlError =>
  new MysqlError(1253, '42000', `COLLATION '${collation}' is not valid for CHARACTER SET '${charset}'`);

export const impossibleConversion = (from: string, to: string): MysqlError =>
  new MysqlError(3988, 'HY000', `Conversion from collation ${from} into ${to} impossible for parameter`);

export const unparsableDigestArgument = (reason: string): MysqlError =>
  new MysqlError(3676, 'HY000', `Could not parse argument to digest function: "${reason}".`);
