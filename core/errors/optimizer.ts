import { MysqlError } from './mysql-error.ts';

export const hintSyntaxError = (message: string): MysqlError => new MysqlError(1064, '42000', message);

export const unresolvedHintName = (path: string, hint: string): MysqlError =>
  new MysqlError(3128, 'HY000', `Unresolved name ${path} for ${hint.toUpperCase()} hint`);

export const rewrittenQuery = (sql: string): MysqlError => new MysqlError(1003, 'HY000', sql);

export const explainLacksPrivileges = (): MysqlError =>
  new MysqlError(1345, 'HY000', 'EXPLAIN/SHOW can not be issued; lacking privileges for underlying table');

export const ambiguousHypotheticalIndex = (name: string): MysqlError =>
  new MysqlError(1052, '23000', `Hypothetical index '${name}' is ambiguous: name its table with ON`);
