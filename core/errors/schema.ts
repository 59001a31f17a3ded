/** Errors about databases, tables and views as wholes. */
import { MysqlError } from './mysql-error.ts';

export const databaseExists = (name: string): MysqlError =>
  new MysqlError(1007, 'HY000', `Can't create database '${name}'; database exists`);

export const noDatabaseToDrop = (name: string): MysqlError =>
  new MysqlError(1008, 'HY000', `Can't drop database '${name}'; database doesn't exist`);

export const unknownDatabase = (name: string): MysqlError =>
  new MysqlError(1049, '42000', `Unknown database '${name}'`);

export const tableExists = (name: string): MysqlError =>
  new MysqlError(1050, '42S01', `Table '${name}' already exists`);

export const noTableToDrop = (names: string): MysqlError => new MysqlError(1051, '42S02', `Unknown table '${names}'`);

export const identifierTooLong = (name: string): MysqlError =>
  new MysqlError(1059, '42000', `Identifier name '${name}' is too long`);

export const wrongDatabaseName = (name: string): MysqlError =>
  new MysqlError(1102, '42000', `Incorrect database name '${name}'`);

export const wrongTableName = (name: string): MysqlError =>
  new MysqlError(1103, '42000', `Incorrect table name '${name}'`);

export const orderByIgnored = (table: string): MysqlError =>
  new MysqlError(1105, 'HY000', `ORDER BY ignored as there is a user-defined clustered index in the table '${table}'`);

export const tableNeedsColumn = (): MysqlError => new MysqlError(1113, '42000', 'A table must have at least 1 column');

export const tooManyColumns = (): MysqlError => new MysqlError(1117, '42000', 'Too many columns');

export const rowTooLarge = (limit: number): MysqlError =>
  new MysqlError(
    1118,
    '42000',
    `Row size too large. The maximum row size for the used table type, not counting BLOBs, is ${limit}. This includes storage overhead, check the manual. You have to change some columns to TEXT or BLOBs`,
  );

export const recordTooLarge = (limit: number, prefix: number): MysqlError =>
  new MysqlError(
    1118,
    '42000',
    `Row size too large (> ${limit}). Changing some columns to TEXT or BLOB may help. In current row format, BLOB prefix of ${prefix} bytes is stored inline.`,
  );

export const optionNotInEngine = (table: string): MysqlError =>
  new MysqlError(1031, 'HY000', `Table storage engine for '${table}' doesn't have this option`);

export const engineSubstituted = (table: string): MysqlError =>
  new MysqlError(1266, 'HY000', `Using storage engine InnoDB for table '${table}'`);

export const unknownEngine = (name: string): MysqlError =>
  new MysqlError(1286, '42000', `Unknown storage engine '${name}'`);

export const wrongObject = (database: string, name: string, kind: string): MysqlError =>
  new MysqlError(1347, 'HY000', `'${database}.${name}' is not ${kind}`);

export const viewHasVariable = (): MysqlError =>
  new MysqlError(1351, 'HY000', "View's SELECT contains a variable or parameter");

export const viewOfTemporaryTable = (name: string): MysqlError =>
  new MysqlError(1352, 'HY000', `View's SELECT refers to a temporary table '${name}'`);

export const checkOptionOnReadOnlyView = (database: string, name: string): MysqlError =>
  new MysqlError(1368, 'HY000', `CHECK OPTION on non-updatable view '${database}.${name}'`);

export const viewChangesDatabase = (from: string, to: string): MysqlError =>
  new MysqlError(1450, 'HY000', `Changing schema from '${from}' to '${to}' is not allowed.`);

export const illegalTableOption = (option: string): MysqlError =>
  new MysqlError(1478, 'HY000', `Table storage engine 'InnoDB' does not support the create option '${option}'`);

export const tableCommentTooLong = (name: string, limit: number): MysqlError =>
  new MysqlError(1628, 'HY000', `Comment for table '${name}' is too long (max = ${limit})`);

export const alterNotPossible = (clause: string, instead: string): MysqlError =>
  new MysqlError(1845, '0A000', `${clause} is not supported for this operation. Try ${instead}.`);

export const alterNotPossibleBecause = (clause: string, reason: string, instead: string): MysqlError =>
  new MysqlError(1846, '0A000', `${clause} is not supported. Reason: ${reason}. Try ${instead}.`);

export const systemDatabase = (name: string): MysqlError =>
  new MysqlError(3552, 'HY000', `Access to system schema '${name}' is rejected.`);

export const primaryKeyRequired = (): MysqlError =>
  new MysqlError(
    3750,
    'HY000',
    "Unable to create or change a table without a primary key, when the system variable 'sql_require_primary_key' is set. Add a primary key to the table or unset this variable to avoid this message. Note that tables without a primary key can cause performance problems in row-based replication, so please consult your DBA before changing this setting.",
  );

export const tableNeedsVisibleColumn = (): MysqlError =>
  new MysqlError(4028, 'HY000', 'A table must have at least one visible column.');
