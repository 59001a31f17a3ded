import { MysqlError } from './mysql-error.ts';

/** A page whose bytes cannot be trusted. It is never served. */
export class CorruptPageError extends MysqlError {
  constructor(path: string, page: number, reason: string) {
    super(1877, 'HY000', `Operation cannot be performed. Page ${page} of '${path}' is corrupt: ${reason}`);
  }
}

export const tablespaceFull = (path: string): MysqlError =>
  new MysqlError(1114, 'HY000', `The table '${path.replace(/^.*\/|\.ibd$/g, '')}' is full`);

export const recordTooBig = (limit: number, prefixSize: number): MysqlError =>
  new MysqlError(
    1118,
    '42000',
    `Row size too large (> ${limit}). Changing some columns to TEXT or BLOB ${
      prefixSize > 0 ? 'or using ROW_FORMAT=DYNAMIC or ROW_FORMAT=COMPRESSED ' : ''
    }may help. In current row format, BLOB prefix of ${prefixSize} bytes is stored inline.`,
  );

export const diskFailure = (path: string, cause: unknown): MysqlError =>
  new MysqlError(1030, 'HY000', `Got error '${(cause as Error).message}' on '${path}' from storage engine`);

export const tablespaceMissing = (path: string): MysqlError =>
  new MysqlError(1812, 'HY000', `Tablespace is missing for table ${path.replace(/\.ibd$/, '')}.`);

export const tablespaceFileExists = (path: string): MysqlError =>
  new MysqlError(1813, 'HY000', `Tablespace '${path}' exists.`);

export const schemaMismatch = (detail: string): MysqlError =>
  new MysqlError(1808, 'HY000', `Schema mismatch (${detail})`);
