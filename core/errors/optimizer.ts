import { MysqlError } from './mysql-error.ts';

export const hintSyntaxError = (message: string): MysqlError => new MysqlError(1064, '42000', message);

export const unresolvedHintName = (path: string, hint: string): MysqlError =>
  new MysqlError(3128, 'HY000', `Unresolved name ${path} for ${hint.toUpperCase()} hint`);
