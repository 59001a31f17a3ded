import { MysqlError } from './mysql-error.ts';

export const outOfMemory = (): MysqlError =>
  new MysqlError(
    1041,
    'HY000',
    "Out of memory; free what this connection holds, or raise Node's --max-old-space-size for the server",
  );

export const statementTooLarge = (reason: string): MysqlError =>
  new MysqlError(3170, 'HY000', `Memory capacity exceeded: the statement ${reason}`);

export const tooManyTemporaryTables = (limit: number): MysqlError =>
  new MysqlError(1005, 'HY000', `Can't create table: a connection can have ${limit} temporary tables`);

export const tableIsFull = (name: string): MysqlError => new MysqlError(1114, 'HY000', `The table '${name}' is full`);
