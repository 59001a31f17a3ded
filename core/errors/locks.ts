import { MysqlError } from './mysql-error.ts';

export const LOCK_WAIT_TIMEOUT = 1205;
export const LOCK_DEADLOCK = 1213;
export const RECORD_CHANGED = 1020;

export const recordChanged = (table: string): MysqlError =>
  new MysqlError(RECORD_CHANGED, 'HY000', `Record has changed since last read in table '${table}'`);

export const lockWaitTimeout = (): MysqlError =>
  new MysqlError(LOCK_WAIT_TIMEOUT, 'HY000', 'Lock wait timeout exceeded; try restarting transaction');

export const tooManyLocks = (): MysqlError =>
  new MysqlError(1206, 'HY000', 'The total number of locks exceeds the lock table size');

export const deadlock = (): MysqlError =>
  new MysqlError(LOCK_DEADLOCK, '40001', 'Deadlock found when trying to get lock; try restarting transaction');

export const tableDefinitionChanged = (): MysqlError =>
  new MysqlError(1412, 'HY000', 'Table definition has changed, please retry transaction');

export const tooManyTransactions = (): MysqlError =>
  new MysqlError(1637, 'HY000', 'Too many active concurrent transactions');

export const lockNowait = (): MysqlError =>
  new MysqlError(
    3572,
    'HY000',
    'Statement aborted because lock(s) could not be acquired immediately and NOWAIT is set.',
  );
