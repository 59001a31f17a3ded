import { MysqlError } from './mysql-error.ts';

export const noDatabaseSelected = (): MysqlError => new MysqlError(1046, '3D000', 'No database selected');

export const readOnlyTransaction = (): MysqlError =>
  new MysqlError(1792, '25006', 'Cannot execute statement in a READ ONLY transaction.');
