/** The files that hold tables. mysqldump reads this view, in search of tablespaces that it must create. */

import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT } from '../../../core/types/types.ts';
import type { TablespaceDescription } from '../../../engine/storage-admin.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import type { ViewColumn } from './define.ts';
import { column, defineView, fixed, NAME, PHRASE, WORD } from './define.ts';
import { storageOf } from './innodb-tables.ts';

const PAGES_PER_EXTENT = 64;

const unused = (type: SqlType, names: string): Record<string, ViewColumn<unknown>> =>
  Object.fromEntries(names.split(' ').map((name) => [name, fixed(type, null)]));

const files = (session: Session): TablespaceDescription[] =>
  storageOf(session)
    .tablespaces()
    .filter(({ file }) => file !== null);

export const FILES = defineView(INFORMATION_SCHEMA, 'FILES', files, {
  FILE_ID: column(BIGINT, ({ id }) => id),
  FILE_NAME: column(PHRASE, ({ path }) => `./${path}`),
  FILE_TYPE: column(WORD, ({ kind }) => (kind === 'Undo' ? 'UNDO LOG' : 'TABLESPACE')),
  TABLESPACE_NAME: column(PHRASE, ({ name }) => name),
  TABLE_CATALOG: fixed(NAME, ''),
  ...unused(NAME, 'TABLE_SCHEMA TABLE_NAME LOGFILE_GROUP_NAME'),
  LOGFILE_GROUP_NUMBER: fixed(BIGINT, null),
  ENGINE: fixed(WORD, 'InnoDB'),
  ...unused(BIGINT, 'FREE_EXTENTS TOTAL_EXTENTS'),
  EXTENT_SIZE: column(BIGINT, (_, session) => PAGES_PER_EXTENT * session.instance.globals.innodb_page_size),
  ...unused(BIGINT, 'INITIAL_SIZE MAXIMUM_SIZE AUTOEXTEND_SIZE DATA_FREE'),
  STATUS: fixed(WORD, 'NORMAL'),
  EXTRA: fixed(PHRASE, null),
});
