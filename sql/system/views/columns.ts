/** The catalog of columns. */

import type { SqlType, TypeName } from '../../../core/types/sql-type.ts';
import { FLOATING_SCALE } from '../../../core/types/sql-type.ts';
import { typeName, typeText } from '../../../core/types/type-text.ts';
import { BIGINT, BIGINT_UNSIGNED, isBinaryString, isBlob, isTemporal, isTextual } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { ColumnDefinition } from '../../../engine/schema.ts';
import type { Session } from '../../session/session.ts';
import { columnForResult, plainColumn } from '../../statements/ddl/column.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { currentTimestampText, hasCharset, hexadecimalText, shownDefault } from '../definitions/column-text.ts';
import { keyRoleOf } from '../definitions/keys.ts';
import type { ViewColumn, Wanted } from './define.ts';
import {
  CATALOG,
  COUNT,
  column,
  defineView,
  fixed,
  LONG_TEXT,
  NAME,
  optional,
  PHRASE,
  POSITION,
  WORD,
  yesOrNo,
} from './define.ts';
import type { Relation } from './relations.ts';
import { inspectView, isTemporary, relationsIn, shownRelation } from './relations.ts';

interface ListedColumn {
  readonly relation: Relation;
  readonly position: number;
  readonly definition: ColumnDefinition;
}

function definitionsOf(relation: Relation, session: Session): readonly ColumnDefinition[] {
  if (relation.kind === 'table') return relation.table.definition.columns;
  if (relation.kind === 'system')
    return relation.system.columns.map(({ name, type, nullable }) => plainColumn(name, type, nullable));
  const found = inspectView(relation, session);
  if ('columns' in found)
    return found.columns.map((result, at) => columnForResult({ ...result, name: relation.view.columns[at] }, session));
  session.warnOnly(found);
  return [];
}

function* columnsOf(relations: Iterable<Relation>, session: Session): Generator<ListedColumn> {
  for (const relation of relations) {
    for (const [position, definition] of definitionsOf(relation, session).entries()) {
      if (definition.visibility === 'hidden') continue;
      if (isTemporary(relation) || session.access.canSee(relation.database, relation.name, definition.name))
        yield { relation, position, definition };
    }
  }
}

function listedDefault({ type, default: initial }: ColumnDefinition, session: Session): string | null {
  if (initial === null) return null;
  if (initial.kind === 'expression') return initial.sql;
  if (initial.kind === 'current-timestamp') return currentTimestampText(type);
  if (initial.text && isBinaryString(type)) return hexadecimalText(initial.text);
  return initial.text && shownDefault(type, initial.text, session);
}

function extraOf({ type, default: initial, generated, ...column }: ColumnDefinition): string {
  const notes = [
    initial !== null && initial.kind !== 'literal' && 'DEFAULT_GENERATED',
    column.onUpdateCurrentTimestamp && `on update ${currentTimestampText(type)}`,
    column.autoIncrement && 'auto_increment',
    generated !== null && `${generated.stored ? 'STORED' : 'VIRTUAL'} GENERATED`,
    column.visibility === 'invisible' && 'INVISIBLE',
  ];
  return notes.filter(Boolean).join(' ');
}

const INTEGER_DIGITS = new Map<TypeName, number>([
  ['tinyint', 3],
  ['smallint', 5],
  ['mediumint', 7],
  ['int', 10],
  ['bigint', 19],
]);

function numericPrecision(type: SqlType): number | undefined {
  if (type.name === 'bigint' && type.unsigned) return BIGINT_UNSIGNED.length;
  return ['decimal', 'double', 'bit'].includes(type.kind) ? type.length : INTEGER_DIGITS.get(type.name);
}

function numericScale({ kind, scale }: SqlType): number | null {
  return kind === 'integer' || kind === 'decimal' || (kind === 'double' && scale < FLOATING_SCALE) ? scale : null;
}

function privilegesOn({ relation: { database, name, kind }, definition }: ListedColumn, session: Session): string {
  if (kind === 'system') return 'select';
  const allows = (privilege: string): boolean =>
    session.access.allows({ privilege, database, table: name, columns: [definition.name], definer: null });
  return ['SELECT', 'INSERT', 'UPDATE', 'REFERENCES'].filter(allows).join(',').toLowerCase();
}

/** The columns that describe a type, here and in the views of routines. They are NULL for a subject with no type. */
export function typeColumns<Subject>(
  typeOf: (subject: Subject) => SqlType | null,
): Record<string, ViewColumn<Subject>> {
  const ofType = (shown: SqlType, read: (type: SqlType) => Value | undefined): ViewColumn<Subject> =>
    optional(shown, (subject: Subject) => {
      const type = typeOf(subject);
      return type && read(type);
    });
  return {
    DATA_TYPE: ofType(LONG_TEXT, typeName),
    CHARACTER_MAXIMUM_LENGTH: ofType(BIGINT, (type) => (isTextual(type) ? type.length : null)),
    CHARACTER_OCTET_LENGTH: ofType(BIGINT, (type) =>
      isTextual(type) ? type.length * (isBlob(type) ? 1 : type.collation.charset.maxBytesPerCharacter) : null,
    ),
    NUMERIC_PRECISION: ofType(COUNT, numericPrecision),
    NUMERIC_SCALE: ofType(COUNT, numericScale),
    DATETIME_PRECISION: ofType(POSITION, (type) => (isTemporal(type) && type.kind !== 'date' ? type.scale : null)),
    CHARACTER_SET_NAME: ofType(WORD, (type) => (hasCharset(type) ? type.collation.charset.name : null)),
    COLLATION_NAME: ofType(WORD, (type) => (hasCharset(type) ? type.collation.name : null)),
  };
}

const COLUMNS: Record<string, ViewColumn<ListedColumn>> = {
  TABLE_CATALOG: CATALOG,
  TABLE_SCHEMA: column(NAME, ({ relation }) => relation.database),
  TABLE_NAME: column(NAME, ({ relation }) => relation.name),
  COLUMN_NAME: column(WORD, ({ definition }) => definition.name),
  ORDINAL_POSITION: column(POSITION, ({ position }) => position + 1),
  COLUMN_DEFAULT: optional(LONG_TEXT, ({ definition }, session) => listedDefault(definition, session)),
  IS_NULLABLE: column(WORD, ({ definition }) => yesOrNo(definition.nullable)),
  ...typeColumns(({ definition }: ListedColumn) => definition.type),
  COLUMN_TYPE: column(LONG_TEXT, ({ definition }) => typeText(definition.type)),
  COLUMN_KEY: column(WORD, ({ relation, position }) =>
    relation.kind === 'table' ? keyRoleOf(relation.table.definition, position) : '',
  ),
  EXTRA: column(PHRASE, ({ definition }) => extraOf(definition)),
  PRIVILEGES: column(PHRASE, privilegesOn),
  COLUMN_COMMENT: column(LONG_TEXT, ({ definition }) => definition.comment),
  GENERATION_EXPRESSION: column(LONG_TEXT, ({ definition }) => definition.generated?.sql ?? ''),
  SRS_ID: fixed(POSITION, null),
};

export const COLUMN_VIEWS = [
  defineView(
    INFORMATION_SCHEMA,
    'COLUMNS',
    (session: Session, wanted: Wanted) => columnsOf(relationsIn(session, wanted), session),
    COLUMNS,
  ),
  defineView(
    INFORMATION_SCHEMA,
    'SHOW_COLUMNS',
    (session: Session, wanted: Wanted) => columnsOf(shownRelation(session, wanted), session),
    COLUMNS,
  ),
];
