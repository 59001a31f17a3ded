/** An error or warning as a MySQL client sees it. Anything else that is thrown is a bug. */
export class MysqlError extends Error {
  readonly errno: number;
  readonly sqlState: string;

  constructor(errno: number, sqlState: string, message: string) {
    // A scan may warn on every row, and a stack trace would cost more than the row and be shown to nobody.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
    this.errno = errno;
    this.sqlState = sqlState;
  }
}

export const notSupported = (feature: string): MysqlError =>
  new MysqlError(1235, '42000', `This version of MySQL doesn't yet support '${feature}'`);

export const wrongArguments = (name: string): MysqlError =>
  new MysqlError(1210, 'HY000', `Incorrect arguments to ${name}`);

export const queryInterrupted = (): MysqlError => new MysqlError(1317, '70100', 'Query execution was interrupted');

export const internalError = (detail: string): MysqlError => new MysqlError(1815, 'HY000', `Internal error: ${detail}`);
