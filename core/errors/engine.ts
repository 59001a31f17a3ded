import { MysqlError } from './mysql-error.ts';

export const undoRecordTooBig = (): MysqlError => new MysqlError(1713, 'HY000', 'Undo log record is too big.');

export const autoIncrementExhausted = (): MysqlError =>
  new MysqlError(1467, 'HY000', 'Failed to read auto-increment value from storage engine');

export const tableDamaged = (database: string, table: string): MysqlError =>
  new MysqlError(
    1877,
    'HY000',
    `Operation cannot be performed. The table '${database}.${table}' is missing, corrupt or contains bad data.`,
  );
