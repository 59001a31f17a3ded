/** Views of what this server has none of. They are empty, and have MySQL's columns, because tools read them. */

import type { SqlType } from '../../../core/types/sql-type.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { emptyView, NAME, POSITION, WORD } from './define.ts';

const columnsOf = (type: SqlType, names: string): Record<string, SqlType> =>
  Object.fromEntries(names.split(' ').map((name) => [name, type]));

export const ABSENT_VIEWS = [
  emptyView(INFORMATION_SCHEMA, 'ST_GEOMETRY_COLUMNS', {
    ...columnsOf(NAME, 'TABLE_CATALOG TABLE_SCHEMA TABLE_NAME'),
    ...columnsOf(WORD, 'COLUMN_NAME SRS_NAME'),
    SRS_ID: POSITION,
    GEOMETRY_TYPE_NAME: WORD,
  }),
];
