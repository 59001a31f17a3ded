/** Errors of LOAD DATA and SELECT ... INTO OUTFILE. */
import { MysqlError } from './mysql-error.ts';

export const cannotCreateFile = (path: string, cause: string): MysqlError =>
  new MysqlError(1, 'HY000', `Can't create/write to file '${path}' (${cause})`);

export const fileNotFound = (path: string, cause: string): MysqlError =>
  new MysqlError(29, 'HY000', `File '${path}' not found (${cause})`);

export const wrongFieldSeparator = (): MysqlError =>
  new MysqlError(1083, '42000', 'Field separator argument is not what is expected; check the manual');

export const blobInFixedRows = (): MysqlError =>
  new MysqlError(1084, '42000', "You can't use fixed rowlength with BLOBs; please use 'fields terminated by'");

export const fileExists = (path: string): MysqlError => new MysqlError(1086, 'HY000', `File '${path}' already exists`);

/** MySQL has no such error: it loads whatever comes out. */
export const misreadFile = (advice: string): MysqlError => new MysqlError(1105, 'HY000', advice);

export const tooFewFields = (row: number): MysqlError =>
  new MysqlError(1261, '01000', `Row ${row} doesn't contain data for all columns`);

export const tooManyFields = (row: number): MysqlError =>
  new MysqlError(1262, '01000', `Row ${row} was truncated; it contained more data than there were input columns`);

export const nullForNotNull = (column: string, row: number): MysqlError =>
  new MysqlError(
    1263,
    '22004',
    `Column set to default value; NULL supplied to NOT NULL column '${column}' at row ${row}`,
  );

export const variableInFixedRows = (): MysqlError =>
  new MysqlError(1409, 'HY000', "Can't load value from file with fixed size rows to variable");

export const localFilesDisabled = (remedy: string): MysqlError =>
  new MysqlError(
    3948,
    '42000',
    `Loading local data is disabled; this must be enabled on both the client and server sides: ${remedy}`,
  );
