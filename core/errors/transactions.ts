import { MysqlError } from './mysql-error.ts';

export const tableNotLockedForWrite = (alias: string): MysqlError =>
  new MysqlError(1099, 'HY000', `Table '${alias}' was locked with a READ lock and can't be updated`);

export const tableNotLocked = (alias: string): MysqlError =>
  new MysqlError(1100, 'HY000', `Table '${alias}' was not locked with LOCK TABLES`);

export const lockedOrInTransaction = (): MysqlError =>
  new MysqlError(
    1192,
    'HY000',
    "Can't execute the given command because you have active locked tables or an active transaction",
  );

export const conflictingReadLock = (): MysqlError =>
  new MysqlError(1223, 'HY000', "Can't execute the query because you have a conflicting read lock");

export const preventedByOption = (option: string): MysqlError =>
  new MysqlError(
    1290,
    'HY000',
    `The MySQL server is running with the ${option} option so it cannot execute this statement`,
  );

export const noSuchSavepoint = (name: string): MysqlError =>
  new MysqlError(1305, '42000', `SAVEPOINT ${name} does not exist`);

export const unknownXid = (): MysqlError => new MysqlError(1397, 'XAE04', 'XAER_NOTA: Unknown XID');

export const invalidXaArguments = (): MysqlError =>
  new MysqlError(1398, 'XAE05', 'XAER_INVAL: Invalid arguments (or unsupported command)');

export const wrongXaState = (state: string): MysqlError =>
  new MysqlError(
    1399,
    'XAE07',
    `XAER_RMFAIL: The command cannot be executed when global transaction is in the  ${state} state`,
  );

export const workOutsideXa = (): MysqlError =>
  new MysqlError(1400, 'XAE09', 'XAER_OUTSIDE: Some work is done outside global transaction');

export const duplicateXid = (): MysqlError => new MysqlError(1440, 'XAE08', 'XAER_DUPID: The XID already exists');

export const xaRolledBackByDeadlock = (): MysqlError =>
  new MysqlError(1614, 'XA102', 'XA_RBDEADLOCK: Transaction branch was rolled back: deadlock was detected');

export const snapshotIgnored = (): MysqlError =>
  new MysqlError(
    138,
    'HY000',
    'InnoDB: WITH CONSISTENT SNAPSHOT was ignored because this phrase can only be used with REPEATABLE READ isolation level.',
  );
