import { MysqlError } from './mysql-error.ts';

export const noDatabaseSelected = (): MysqlError => new MysqlError(1046, '3D000', 'No database selected');

export const readOnlyTransaction = (): MysqlError =>
  new MysqlError(1792, '25006', 'Cannot execute statement in a READ ONLY transaction.');

export const unknownPreparedStatement = (name: string, verb: string): MysqlError =>
  new MysqlError(1243, 'HY000', `Unknown prepared statement handler (${name}) given to ${verb}`);
export const cannotBePrepared = (): MysqlError =>
  new MysqlError(1295, 'HY000', 'This command is not supported in the prepared statement protocol yet');
export const tooManyPlaceholders = (): MysqlError =>
  new MysqlError(1390, 'HY000', 'Prepared statement contains too many placeholders');
export const stackOverrun = (): MysqlError =>
  new MysqlError(1436, 'HY000', 'Thread stack overrun: the statement is nested too deeply');
export const tooManyPreparedStatements = (limit: number): MysqlError =>
  new MysqlError(1461, '42000', `Can't create more than max_prepared_stmt_count statements (current value: ${limit})`);

export const variableNotForHints = (name: string): MysqlError =>
  new MysqlError(3637, 'HY000', `Variable '${name}' cannot be set using SET_VAR hint.`);

export const placeholderOutsidePrepare = (): MysqlError =>
  new MysqlError(1064, '42000', "You have an error in your SQL syntax; a '?' can only stand in a prepared statement");
