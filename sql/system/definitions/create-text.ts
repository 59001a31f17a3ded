/** Writes definitions back as CREATE statements, as MySQL 8.0 prints them. */

import { isAscii } from '../../../core/text/characters.ts';
import { UTF8MB4 } from '../../../core/text/charsets.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { collationNamed, DEFAULT_COLLATION, defaultCollation } from '../../../core/text/collations.ts';
import type { ConversionContext } from '../../../core/types/conversion-context.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { typeText } from '../../../core/types/type-text.ts';
import { isBinaryString, isBlob } from '../../../core/types/types.ts';
import type { Integer } from '../../../core/value.ts';
import type {
  CheckDefinition,
  ColumnDefinition,
  DatabaseDefinition,
  ForeignKeyDefinition,
  IndexDefinition,
  TableDefinition,
} from '../../../engine/schema.ts';
import { RESERVED_WORDS } from '../../parser/lexer/keywords.ts';
import { parseQueryText } from '../../parser/parser.ts';
import { printQuery } from '../../parser/print/printer.ts';
import { quoteIdentifier } from '../../parser/print/quote.ts';
import type { ViewDefinition } from '../../resolver/view.ts';
import type { Session } from '../../session/session.ts';
import type { QualifiedName } from '../../statements/ddl/names.ts';
import { currentTimestampText, hasCharset, hexadecimalText, quoteDefinitionText, shownDefault } from './column-text.ts';

export interface TextStyle {
  readonly quote: (name: string) => string;
  /** Whether the object's name has its database before it. */
  readonly qualified: boolean;
  /** Gives TIMESTAMP defaults their time zone. */
  readonly context: ConversionContext;
}

export const quoteTable = ({ database, name }: QualifiedName): string =>
  `${quoteIdentifier(database)}.${quoteIdentifier(name)}`;

export function textStyleOf(session: Session): TextStyle {
  function quote(name: string): string {
    const isPlain = /^[a-z_$][\w$]*$/i.test(name) && !RESERVED_WORDS.has(name.toLowerCase());
    if (isPlain && !session.variables.sql_quote_show_create) return name;
    return session.sqlMode.ansiQuotes ? `"${name.replaceAll('"', '""')}"` : quoteIdentifier(name);
  }
  return { quote, qualified: false, context: session };
}

const nameText = ({ database, name }: QualifiedName, { quote, qualified }: TextStyle): string =>
  qualified ? `${quote(database)}.${quote(name)}` : quote(name);

/** Joins the clauses that are present. */
const words = (...clauses: (string | false | null)[]): string => clauses.filter(Boolean).join(' ');

const commentText = (comment: string): string | false => comment !== '' && `COMMENT ${quoteDefinitionText(comment)}`;

/** 8.0 leaves out a character set's default collation, unless it is the one that 5.7 would not assume. */
const needsCollate = (collation: Collation): boolean =>
  collation !== defaultCollation(collation.charset) || collation === DEFAULT_COLLATION;

function collationText(type: SqlType, table: TableDefinition): string | false {
  // No name of a type says that an ENUM or a SET holds bytes.
  if (!hasCharset(type)) return type.members.length > 0 && 'CHARACTER SET binary';
  const { name, charset } = type.collation;
  if (name !== table.collation) return `CHARACTER SET ${charset.name} COLLATE ${name}`;
  return type.collation !== defaultCollation(charset) && `COLLATE ${name}`;
}

function defaultClause(
  { type, default: initial, generated, autoIncrement }: ColumnDefinition,
  style: TextStyle,
): string | false {
  if (initial === null || generated !== null || autoIncrement) return false;
  if (initial.kind === 'expression') return `DEFAULT (${initial.sql})`;
  if (initial.kind === 'current-timestamp') return `DEFAULT ${currentTimestampText(type)}`;
  if (initial.text === null) return (!isBlob(type) || type.kind === 'json') && 'DEFAULT NULL';
  if (isBinaryString(type) && !isAscii(initial.text)) return `DEFAULT ${hexadecimalText(initial.text)}`;
  const shown = shownDefault(type, initial.text, style.context);
  return `DEFAULT ${type.kind === 'bit' ? shown : quoteDefinitionText(shown)}`;
}

function columnText(column: ColumnDefinition, table: TableDefinition, style: TextStyle): string {
  const { type, generated } = column;
  return words(
    style.quote(column.name),
    typeText(type),
    collationText(type, table),
    generated && `GENERATED ALWAYS AS (${generated.sql}) ${generated.stored ? 'STORED' : 'VIRTUAL'}`,
    column.nullable ? type.kind === 'timestamp' && 'NULL' : 'NOT NULL',
    defaultClause(column, style),
    column.onUpdateCurrentTimestamp && `ON UPDATE ${currentTimestampText(type)}`,
    column.autoIncrement && 'AUTO_INCREMENT',
    column.visibility === 'invisible' && '/*!80023 INVISIBLE */',
    commentText(column.comment),
  );
}

const INDEX_KEYWORDS = { primary: 'PRIMARY KEY', unique: 'UNIQUE KEY', plain: 'KEY', fulltext: 'FULLTEXT KEY' };

function indexText(index: IndexDefinition, table: TableDefinition, { quote }: TextStyle): string {
  const parts = index.parts.map(({ column, prefixLength, descending }) => {
    const { name, visibility, generated } = table.columns[column];
    const part =
      visibility === 'hidden' ? `(${generated?.sql})` : quote(name) + (prefixLength > 0 ? `(${prefixLength})` : '');
    return words(part, descending && 'DESC');
  });
  return words(
    INDEX_KEYWORDS[index.kind],
    index.kind !== 'primary' && quote(index.name),
    `(${parts.join(',')})`,
    commentText(index.comment),
    !index.visible && '/*!80000 INVISIBLE */',
  );
}

function foreignKeyText(key: ForeignKeyDefinition, table: TableDefinition, style: TextStyle): string {
  const list = (names: readonly string[]): string => `(${names.map(style.quote).join(', ')})`;
  const parent = { database: key.parentDatabase, name: key.parentTable };
  return words(
    `CONSTRAINT ${style.quote(key.name)} FOREIGN KEY ${list(key.columns)}`,
    `REFERENCES ${nameText(parent, { ...style, qualified: parent.database !== table.database })} ${list(key.parentColumns)}`,
    key.onDelete !== 'NO ACTION' && `ON DELETE ${key.onDelete}`,
    key.onUpdate !== 'NO ACTION' && `ON UPDATE ${key.onUpdate}`,
  );
}

const checkText = ({ name, sql, enforced }: CheckDefinition, { quote }: TextStyle): string =>
  words(`CONSTRAINT ${quote(name)} CHECK (${sql})`, !enforced && '/*!80016 NOT ENFORCED */');

const OPTION_ORDER = [
  'MIN_ROWS',
  'MAX_ROWS',
  'AVG_ROW_LENGTH',
  'PACK_KEYS',
  'STATS_PERSISTENT',
  'STATS_AUTO_RECALC',
  'STATS_SAMPLE_PAGES',
  'CHECKSUM',
  'DELAY_KEY_WRITE',
  'ROW_FORMAT',
  'KEY_BLOCK_SIZE',
];

export function createTableText(table: TableDefinition, nextAutoIncrement: Integer, style: TextStyle): string {
  const collation = collationNamed(table.collation);
  const elements = [
    ...table.columns
      .filter((column) => column.visibility !== 'hidden')
      .map((column) => columnText(column, table, style)),
    ...table.indexes.map((index) => indexText(index, table, style)),
    ...table.foreignKeys.map((key) => foreignKeyText(key, table, style)),
    ...table.checks.map((check) => checkText(check, style)),
  ];
  const options = new Map(table.options);
  const tablespace = options.get('TABLESPACE');
  return words(
    'CREATE',
    table.temporary && 'TEMPORARY',
    `TABLE ${nameText(table, style)} (\n  ${elements.join(',\n  ')}\n)`,
    tablespace !== undefined && `/*!50100 TABLESPACE ${style.quote(tablespace)} */`,
    'ENGINE=InnoDB',
    nextAutoIncrement > 1 &&
      table.columns.some((column) => column.autoIncrement) &&
      `AUTO_INCREMENT=${nextAutoIncrement}`,
    `DEFAULT CHARSET=${collation.charset.name}`,
    needsCollate(collation) && `COLLATE=${collation.name}`,
    ...OPTION_ORDER.map((name) => options.has(name) && `${name}=${options.get(name)}`),
    table.comment !== '' && `COMMENT=${quoteDefinitionText(table.comment)}`,
  );
}

export function createDatabaseText(database: DatabaseDefinition, ifNotExists: boolean, { quote }: TextStyle): string {
  const collation = collationNamed(database.collation);
  return words(
    'CREATE DATABASE',
    ifNotExists && '/*!32312 IF NOT EXISTS*/',
    quote(database.name),
    `/*!40100 DEFAULT CHARACTER SET ${collation.charset.name}`,
    needsCollate(collation) && `COLLATE ${collation.name}`,
    "*/ /*!80016 DEFAULT ENCRYPTION='N' */",
  );
}

/** A view's query with its database before every table, so that it means the same from anywhere. */
export function qualifiedViewQuery({ sql, defaultDatabase }: ViewDefinition): string {
  return printQuery(parseQueryText(sql), {
    charset: UTF8MB4,
    introducers: false,
    database: defaultDatabase ?? undefined,
  });
}

export function createViewText(name: QualifiedName, view: ViewDefinition, style: TextStyle): string {
  const { quote } = style;
  return words(
    `CREATE ALGORITHM=${view.algorithm.toUpperCase()} DEFINER=${quote(view.definer.user)}@${quote(view.definer.host)}`,
    `SQL SECURITY ${view.security.toUpperCase()} VIEW ${nameText(name, style)}`,
    view.listsColumns && `(${view.columns.map(quote).join(',')})`,
    `AS ${style.qualified || view.defaultDatabase !== name.database ? qualifiedViewQuery(view) : view.sql}`,
    view.checkOption !== 'none' && `WITH ${view.checkOption.toUpperCase()} CHECK OPTION`,
  );
}
