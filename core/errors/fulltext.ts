import { MysqlError } from './mysql-error.ts';

export const noFulltextIndex = (): MysqlError =>
  new MysqlError(1191, 'HY000', "Can't find FULLTEXT index matching the column list");

export const tableWithoutFulltext = (): MysqlError =>
  new MysqlError(1214, 'HY000', "The used table type doesn't support FULLTEXT indexes");

export const badFulltextColumn = (name: string): MysqlError =>
  new MysqlError(1283, 'HY000', `Column '${name}' cannot be part of FULLTEXT index`);

export const fulltextOnTemporaryTable = (): MysqlError =>
  new MysqlError(1796, 'HY000', 'Cannot create FULLTEXT index on temporary InnoDB table');

export const functionalFulltextIndex = (): MysqlError =>
  new MysqlError(3759, 'HY000', 'Fulltext functional index is not supported.');

export const searchSyntaxError = (unexpected: string, expected: string | null): MysqlError =>
  new MysqlError(1064, '42000', `syntax error, unexpected ${unexpected}${expected ? `, expecting ${expected}` : ''}`);

export const searchTooLarge = (): MysqlError => new MysqlError(188, 'HY000', 'FTS query exceeds result cache limit');

export const searchTooDeep = (): MysqlError =>
  new MysqlError(209, 'HY000', 'Too many nested sub-expressions in a full-text search');
