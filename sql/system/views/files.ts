/** The files that hold tables. mysqldump reads this view, in search of tablespaces that it must create. */

import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT } from '../../../core/types/types.ts';
import type { Table } from '../../../engine/handler.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import type { ViewColumn } from './define.ts';
import { column, defineView, fixed, NAME, PHRASE, WORD } from './define.ts';

const PAGES_PER_EXTENT = 64;

const unused = (type: SqlType, names: string): Record<string, ViewColumn<unknown>> =>
  Object.fromEntries(names.split(' ').map((name) => [name, fixed(type, null)]));

function tablesWithFiles(session: Session): Iterable<Table> {
  session.access.requireGlobal('PROCESS');
  const { dictionary } = session.instance.engine;
  return dictionary.databases().flatMap(({ name }) => dictionary.tables(name));
}

export const FILES = defineView(INFORMATION_SCHEMA, 'FILES', tablesWithFiles, {
  FILE_ID: column(BIGINT, ({ id }) => id),
  FILE_NAME: column(PHRASE, ({ definition }) => `./${definition.database}/${definition.name}.ibd`),
  FILE_TYPE: fixed(WORD, 'TABLESPACE'),
  TABLESPACE_NAME: column(PHRASE, ({ definition }) => `${definition.database}/${definition.name}`),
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
