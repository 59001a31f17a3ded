/** Errors of SET TRANSACTION, KILL and user locks. */
import { MysqlError } from './mysql-error.ts';

export const unknownThread = (id: string): MysqlError => new MysqlError(1094, 'HY000', `Unknown thread id: ${id}`);

export const notOwnerOfThread = (id: string): MysqlError =>
  new MysqlError(1095, 'HY000', `You are not owner of thread ${id}`);

export const transactionInProgress = (): MysqlError =>
  new MysqlError(1568, '25001', "Transaction characteristics can't be changed while a transaction is in progress");

export const wrongUserLockName = (name: string): MysqlError =>
  new MysqlError(3057, '42000', `Incorrect user-level lock name '${name}'.`);

export const userLockDeadlock = (): MysqlError =>
  new MysqlError(
    3058,
    'HY000',
    'Deadlock found when trying to get user-level lock; try rolling back transaction/releasing locks and restarting lock acquisition.',
  );
