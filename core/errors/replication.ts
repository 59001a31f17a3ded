import { MysqlError } from './mysql-error.ts';

export const CANNOT_SEND_BINLOG = 1236;
export const REPLICA_FATAL = 1593;
export const CORRUPT_EVENT = 1610;

export const cannotSendBinlog = (reason: string): MysqlError => new MysqlError(CANNOT_SEND_BINLOG, 'HY000', reason);

export const unknownTargetLog = (): MysqlError => new MysqlError(1373, 'HY000', 'Target log not found in binlog index');

export const corruptEvent = (detail: string): MysqlError =>
  new MysqlError(CORRUPT_EVENT, 'HY000', `Corrupted replication event was detected: ${detail}`);

export const malformedGtidSet = (text: string): MysqlError =>
  new MysqlError(1772, 'HY000', `Malformed GTID set specification '${text.slice(0, 200)}'.`);

export const malformedGtid = (text: string): MysqlError =>
  new MysqlError(1774, 'HY000', `Malformed GTID specification '${text.slice(0, 200)}'.`);

export const replicaMustStop = (): MysqlError =>
  new MysqlError(1198, 'HY000', 'This operation cannot be performed with a running replica; run STOP REPLICA first');

export const replicaNotConfigured = (): MysqlError =>
  new MysqlError(
    1200,
    'HY000',
    'The server is not configured as replica; fix in config file or with CHANGE REPLICATION SOURCE TO',
  );

export const commandFailed = (command: string, reason: string): MysqlError =>
  new MysqlError(1220, 'HY000', `Error when executing command ${command}: ${reason}`);

export const binlogIsOff = (): MysqlError => new MysqlError(1381, 'HY000', 'You are not using binary logging');

export const rowNotFound = (table: string): MysqlError =>
  new MysqlError(1032, 'HY000', `Can't find record in '${table}'`);

export const badBase64 = (): MysqlError => new MysqlError(1575, 'HY000', 'Decoding of base64 string failed');

export const replicaFatal = (reason: string): MysqlError =>
  new MysqlError(REPLICA_FATAL, 'HY000', `Fatal error: ${reason}`);

export const noFormatDescription = (): MysqlError =>
  new MysqlError(1609, 'HY000', 'The BINLOG statement was not preceded by a format description BINLOG statement.');

export const columnMismatch = (column: number, table: string, type: string): MysqlError =>
  new MysqlError(
    1677,
    'HY000',
    `Column ${column} of table '${table}' cannot be converted from the source's type to type '${type}'`,
  );

export const notInBinlogStatement = (type: string): MysqlError =>
  new MysqlError(
    1730,
    'HY000',
    `Only Format_description_log_event and row events are allowed in BINLOG statements (but ${type} was provided)`,
  );

export const variableInsideTransaction = (name: string): MysqlError =>
  new MysqlError(1766, 'HY000', `The system variable ${name} cannot be set when there is an ongoing transaction.`);

export const positionWithAutoPosition = (): MysqlError =>
  new MysqlError(
    1776,
    'HY000',
    'Parameters SOURCE_LOG_FILE and SOURCE_LOG_POS cannot be set when SOURCE_AUTO_POSITION is active.',
  );

export const gtidStillOwned = (gtid: string): MysqlError =>
  new MysqlError(
    1790,
    'HY000',
    `@@SESSION.GTID_NEXT cannot be changed by a client that owns a GTID. The client owns ${gtid}. Ownership is released on COMMIT or ROLLBACK.`,
  );

export const gtidNextUsedUp = (gtid: string): MysqlError =>
  new MysqlError(
    1837,
    'HY000',
    `When @@SESSION.GTID_NEXT is set to a GTID, you must explicitly set it to a different value after a COMMIT or ROLLBACK. Current @@SESSION.GTID_NEXT is '${gtid}'.`,
  );

export const cannotSetPurged = (reason: string): MysqlError =>
  new MysqlError(3546, 'HY000', `@@GLOBAL.GTID_PURGED cannot be changed: ${reason}`);

export const backupFailed = (reason: string): MysqlError => new MysqlError(3862, 'HY000', `Clone failed: ${reason}`);

export const lostSource = (reason: string): MysqlError =>
  new MysqlError(2013, 'HY000', `No connection to the source: ${reason}`);

export const cannotLogIn = (reason: string): MysqlError => new MysqlError(2061, 'HY000', `Cannot log in: ${reason}`);

export const logSwitchInTransaction = (): MysqlError =>
  new MysqlError(1694, 'HY000', 'Cannot modify @@session.sql_log_bin inside a transaction');
