import { MysqlError } from './mysql-error.ts';

export const cannotSendBinlog = (reason: string): MysqlError => new MysqlError(1236, 'HY000', reason);

export const unknownTargetLog = (): MysqlError => new MysqlError(1373, 'HY000', 'Target log not found in binlog index');

export const corruptEvent = (detail: string): MysqlError =>
  new MysqlError(1610, 'HY000', `Corrupted replication event was detected: ${detail}`);

export const malformedGtidSet = (text: string): MysqlError =>
  new MysqlError(1772, 'HY000', `Malformed GTID set specification '${text.slice(0, 200)}'.`);

export const malformedGtid = (text: string): MysqlError =>
  new MysqlError(1774, 'HY000', `Malformed GTID specification '${text.slice(0, 200)}'.`);
