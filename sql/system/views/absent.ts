import { INFORMATION_SCHEMA } from '../databases.ts';
import { emptyView, NAME, POSITION, WORD } from './define.ts';

/** Views of what this server has none of. They are empty, and have MySQL's columns, because tools read them. */
export const ABSENT_VIEWS = [
  emptyView(INFORMATION_SCHEMA, 'ST_GEOMETRY_COLUMNS', {
    TABLE_CATALOG: NAME,
    TABLE_SCHEMA: NAME,
    TABLE_NAME: NAME,
    COLUMN_NAME: WORD,
    SRS_NAME: WORD,
    SRS_ID: POSITION,
    GEOMETRY_TYPE_NAME: WORD,
  }),
];
