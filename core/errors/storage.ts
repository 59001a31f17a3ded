import { tableIsFull } from './capacity.ts';
import { internalError, MysqlError } from './mysql-error.ts';

const tableOf = (path: string): string => path.replace(/^.*\/|\.ibd$/g, '');

/** A page whose bytes cannot be trusted. It is never served. */
export class CorruptPageError extends MysqlError {
  constructor(path: string, page: number, reason: string) {
    super(1877, 'HY000', `Operation cannot be performed. Page ${page} of '${path}' is corrupt: ${reason}`);
  }
}

export const tablespaceFull = (path: string): MysqlError => tableIsFull(tableOf(path));

export const diskFailure = (path: string, cause: unknown): MysqlError =>
  new MysqlError(1030, 'HY000', `Got error '${(cause as Error).message}' on '${path}' from storage engine`);

const TABLESPACE_MISSING = 1812;

export const tablespaceMissing = (path: string): MysqlError =>
  new MysqlError(TABLESPACE_MISSING, 'HY000', `Tablespace is missing for table ${path.replace(/\.ibd$/, '')}.`);

/** Whether trying again, even after a restart, would meet the same error. */
export const isLastingDamage = (error: unknown): error is MysqlError =>
  error instanceof CorruptPageError || (error instanceof MysqlError && error.errno === TABLESPACE_MISSING);

export const tablespaceFileExists = (path: string): MysqlError =>
  new MysqlError(1813, 'HY000', `Tablespace '${path}' exists.`);

export const schemaMismatch = (detail: string): MysqlError =>
  new MysqlError(1808, 'HY000', `Schema mismatch (${detail})`);

export const tablespaceDiscarded = (path: string): MysqlError =>
  new MysqlError(1814, 'HY000', `Tablespace has been discarded for table '${tableOf(path)}'`);

export const unusableImport = (path: string, reason: string): MysqlError =>
  internalError(`Cannot import '${path}': ${reason}`);

export const tableInSharedTablespace = (table: string): MysqlError =>
  new MysqlError(1809, 'HY000', `Table '${table}' in system tablespace`);

export const transportOfTemporaryTable = (): MysqlError =>
  new MysqlError(3007, 'HY000', 'Cannot DISCARD/IMPORT tablespace associated with temporary table');

export const wrongTablespaceName = (name: string): MysqlError =>
  new MysqlError(3119, '42000', `Incorrect tablespace name \`${name}\``);

export const tablespaceNotEmpty = (name: string): MysqlError =>
  new MysqlError(3120, 'HY000', `Tablespace \`${name}\` is not empty.`);

export const wrongTablespaceFile = (file: string): MysqlError =>
  new MysqlError(3121, 'HY000', `Incorrect File Name '${file}'.`);

export const noSuchTablespace = (name: string): MysqlError =>
  new MysqlError(3510, 'HY000', `Tablespace ${name} doesn't exist.`);
