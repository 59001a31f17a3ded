/** Errors in the definition of a column. */
import { MysqlError } from './mysql-error.ts';

export const wrongColumnSpecifier = (name: string): MysqlError =>
  new MysqlError(1063, '42000', `Incorrect column specifier for column '${name}'`);

export const invalidDefault = (name: string): MysqlError =>
  new MysqlError(1067, '42000', `Invalid default value for '${name}'`);

export const columnTooLong = (name: string, limit: number): MysqlError =>
  new MysqlError(
    1074,
    '42000',
    `Column length too big for column '${name}' (max = ${limit}); use BLOB or TEXT instead`,
  );

export const wrongAutoIncrement = (): MysqlError =>
  new MysqlError(
    1075,
    '42000',
    'Incorrect table definition; there can be only one auto column and it must be defined as a key',
  );

export const cannotDropAllColumns = (): MysqlError =>
  new MysqlError(1090, '42000', "You can't delete all columns with ALTER TABLE; use DROP TABLE instead");

export const nothingToDrop = (name: string): MysqlError =>
  new MysqlError(1091, '42000', `Can't DROP '${name}'; check that column/key exists`);

export const tooManySetMembers = (name: string): MysqlError =>
  new MysqlError(1097, 'HY000', `Too many strings for column ${name} and SET`);

export const blobWithDefault = (name: string): MysqlError =>
  new MysqlError(1101, '42000', `BLOB, TEXT, GEOMETRY or JSON column '${name}' can't have a default value`);

export const wrongColumnName = (name: string): MysqlError =>
  new MysqlError(1166, '42000', `Incorrect column name '${name}'`);

export const columnConverted = (name: string, from: string, to: string): MysqlError =>
  new MysqlError(1246, 'HY000', `Converting column '${name}' from ${from} to ${to}`);

export const duplicateMember = (name: string, member: string, kind: string): MysqlError =>
  new MysqlError(1291, 'HY000', `Column '${name}' has duplicated value '${member}' in ${kind}`);

export const invalidOnUpdate = (name: string): MysqlError =>
  new MysqlError(1294, 'HY000', `Invalid ON UPDATE clause for '${name}' column`);

export const illegalSetMember = (member: string): MysqlError =>
  new MysqlError(1367, '22007', `Illegal set '${member}' value found during parsing`);

export const displayWidthTooLarge = (name: string, limit: number): MysqlError =>
  new MysqlError(1439, '42000', `Display width out of range for column '${name}' (max = ${limit})`);

export const columnCommentTooLong = (name: string, limit: number): MysqlError =>
  new MysqlError(1629, 'HY000', `Comment for field '${name}' is too long (max = ${limit})`);

export const deprecatedFeature = (feature: string): MysqlError =>
  new MysqlError(1681, 'HY000', `${feature} is deprecated and will be removed in a future release.`);

export const invalidYearWidth = (): MysqlError =>
  new MysqlError(1818, 'HY000', 'Invalid display width. Use YEAR instead.');

export const invalidColumnSize = (name: string): MysqlError =>
  new MysqlError(3013, 'HY000', `Invalid size for column '${name}'.`);

export const generatedFunctionNotAllowed = (name: string): MysqlError =>
  new MysqlError(3102, 'HY000', `Expression of generated column '${name}' contains a disallowed function.`);

export const notForGeneratedColumns = (action: string): MysqlError =>
  new MysqlError(3106, 'HY000', `'${action}' is not supported for generated columns.`);

export const generatedRefersForward = (): MysqlError =>
  new MysqlError(3107, 'HY000', 'Generated column can refer only to generated columns defined prior to it.');

export const generatedDependsOnColumn = (name: string): MysqlError =>
  new MysqlError(3108, 'HY000', `Column '${name}' has a generated column dependency.`);

export const generatedRefersToAutoIncrement = (name: string): MysqlError =>
  new MysqlError(3109, 'HY000', `Generated column '${name}' cannot refer to auto-increment column.`);

export const memberTooLong = (name: string): MysqlError =>
  new MysqlError(3505, 'HY000', `Too long enumeration/set value for column ${name}.`);

export const defaultRefersForward = (name: string): MysqlError =>
  new MysqlError(
    3767,
    'HY000',
    `Default value expression of column '${name}' cannot refer to a column defined after it if that column is a generated column or has an expression as default value.`,
  );

export const defaultRefersToAutoIncrement = (name: string): MysqlError =>
  new MysqlError(
    3768,
    'HY000',
    `Default value expression of column '${name}' cannot refer to an auto-increment column.`,
  );

export const defaultFunctionNotAllowed = (name: string): MysqlError =>
  new MysqlError(3769, 'HY000', `Default value expression of column '${name}' contains a disallowed function.`);

export const defaultHasVariable = (name: string): MysqlError =>
  new MysqlError(3772, 'HY000', `Default value expression of column '${name}' cannot refer user or system variables.`);

export const defaultDependsOnColumn = (name: string, table: string): MysqlError =>
  new MysqlError(
    3773,
    'HY000',
    `Column '${name}' of table '${table}' has a default value expression dependency and cannot be dropped or renamed.`,
  );

export const generatedNamedFunctionNotAllowed = (name: string, call: string): MysqlError =>
  new MysqlError(3763, 'HY000', `Expression of generated column '${name}' contains a disallowed function: ${call}.`);

export const defaultNeedsParentheses = (name: string): MysqlError =>
  new MysqlError(
    1064,
    '42000',
    `You have an error in your SQL syntax; the default expression of '${name}' needs parentheses`,
  );
