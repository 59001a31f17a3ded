/** The catalog of databases, tables and views. */

import { collationNamed } from '../../../core/text/collations.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT, DATETIME, INT } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Table } from '../../../engine/handler.ts';
import type { DatabaseDefinition } from '../../../engine/schema.ts';
import { accountText, sameAccount } from '../../accounts/account.ts';
import { needOn } from '../../accounts/privileges.ts';
import { parseQueryText } from '../../parser/parser.ts';
import type { ViewDefinition } from '../../resolver/view.ts';
import type { Session } from '../../session/session.ts';
import type { QualifiedName } from '../../statements/ddl/names.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import { qualifiedViewQuery, quoteTable } from '../definitions/create-text.ts';
import { tablesNamedIn } from '../definitions/view-query.ts';
import type { ViewColumn, Wanted } from './define.ts';
import {
  CATALOG,
  COUNT,
  capitalized,
  column,
  defineView,
  fixed,
  LONG_TEXT,
  localTime,
  NAME,
  optional,
  PHRASE,
  POSITION,
  WORD,
  yesOrNo,
} from './define.ts';
import type { Relation } from './relations.ts';
import { databasesIn, inspectView, relationsIn } from './relations.ts';

const DICTIONARY_VERSION = 10;

function* visibleDatabases(session: Session, wanted: Wanted): Generator<DatabaseDefinition> {
  const seesAll = session.access.hasGlobal('SHOW DATABASES');
  for (const database of databasesIn(session, wanted, 'SCHEMA_NAME')) {
    if (seesAll || session.access.canSee(database.name, null)) yield database;
  }
}

const SCHEMATA = defineView(INFORMATION_SCHEMA, 'SCHEMATA', visibleDatabases, {
  CATALOG_NAME: CATALOG,
  SCHEMA_NAME: column(NAME, (database) => database.name),
  DEFAULT_CHARACTER_SET_NAME: column(WORD, (database) => collationNamed(database.collation).charset.name),
  DEFAULT_COLLATION_NAME: column(WORD, (database) => database.collation),
  SQL_PATH: fixed(PHRASE, null),
  DEFAULT_ENCRYPTION: fixed(WORD, 'NO'),
});

/** A column that only a stored table has a value for. */
const ofStored = (type: SqlType, read: (table: Table, session: Session) => Value | undefined): ViewColumn<Relation> =>
  optional(type, (relation: Relation, session) => (relation.kind === 'table' ? read(relation.table, session) : null));

const bytes = (pages: number, session: Session): number => pages * session.instance.globals.innodb_page_size;

const SIZES = {
  TABLE_ROWS: ofStored(COUNT, ({ statistics }) => Math.round(statistics.rows)),
  AVG_ROW_LENGTH: ofStored(COUNT, ({ statistics: { rows, clusteredPages } }, session) =>
    rows < 1 ? 0 : Math.floor(bytes(clusteredPages, session) / rows),
  ),
  DATA_LENGTH: ofStored(COUNT, ({ statistics }, session) => bytes(statistics.clusteredPages, session)),
  MAX_DATA_LENGTH: ofStored(COUNT, () => 0),
  INDEX_LENGTH: ofStored(COUNT, ({ statistics }, session) => bytes(statistics.secondaryPages, session)),
  DATA_FREE: ofStored(COUNT, (table, { instance }) => instance.engine.storage.freeBytes(table)),
};

const TIMES = {
  CREATE_TIME: ofStored(DATETIME, ({ definition }, session) => localTime(definition.created, session)),
  UPDATE_TIME: fixed(DATETIME, null),
  CHECK_TIME: fixed(DATETIME, null),
};

const IDENTITY = {
  TABLE_CATALOG: CATALOG,
  TABLE_SCHEMA: column(NAME, (relation: QualifiedName) => relation.database),
  TABLE_NAME: column(NAME, (relation: QualifiedName) => relation.name),
};

const TABLE_TYPES = { table: 'BASE TABLE', view: 'VIEW', system: 'SYSTEM VIEW' };

const TABLES = defineView(INFORMATION_SCHEMA, 'TABLES', relationsIn, {
  ...IDENTITY,
  TABLE_TYPE: column(WORD, ({ kind }) => TABLE_TYPES[kind]),
  ENGINE: ofStored(WORD, () => 'InnoDB'),
  VERSION: ofStored(INT, () => DICTIONARY_VERSION),
  ROW_FORMAT: ofStored(WORD, ({ definition: { rowFormat } }) => capitalized(rowFormat)),
  ...SIZES,
  AUTO_INCREMENT: ofStored(COUNT, (table) =>
    table.definition.columns.some((each) => each.autoIncrement) ? table.nextAutoIncrement : null,
  ),
  ...TIMES,
  TABLE_COLLATION: ofStored(WORD, ({ definition }) => definition.collation),
  CHECKSUM: fixed(BIGINT, null),
  CREATE_OPTIONS: ofStored(PHRASE, ({ definition }) =>
    definition.options
      .filter(([name]) => name !== 'TABLESPACE')
      .map(([name, value]) => `${name.toLowerCase()}=${value}`)
      .join(' '),
  ),
  TABLE_COMMENT: column(PHRASE, (relation) =>
    relation.kind === 'table' ? relation.table.definition.comment : relation.kind === 'view' ? 'VIEW' : '',
  ),
});

/** A table that is not partitioned has one row here. */
const PARTITIONS = defineView(INFORMATION_SCHEMA, 'PARTITIONS', relationsIn, {
  ...IDENTITY,
  PARTITION_NAME: fixed(WORD, null),
  SUBPARTITION_NAME: fixed(WORD, null),
  PARTITION_ORDINAL_POSITION: fixed(POSITION, null),
  SUBPARTITION_ORDINAL_POSITION: fixed(POSITION, null),
  PARTITION_METHOD: fixed(WORD, null),
  SUBPARTITION_METHOD: fixed(WORD, null),
  PARTITION_EXPRESSION: fixed(PHRASE, null),
  SUBPARTITION_EXPRESSION: fixed(PHRASE, null),
  PARTITION_DESCRIPTION: fixed(PHRASE, null),
  ...SIZES,
  ...TIMES,
  CHECKSUM: fixed(BIGINT, null),
  PARTITION_COMMENT: fixed(PHRASE, ''),
  NODEGROUP: fixed(PHRASE, ''),
  TABLESPACE_NAME: fixed(PHRASE, null),
});

function* viewsIn(session: Session, wanted: Wanted): Generator<Extract<Relation, { kind: 'view' }>> {
  for (const relation of relationsIn(session, wanted)) if (relation.kind === 'view') yield relation;
}

function maySeeQuery({ database, name }: QualifiedName, { definer }: ViewDefinition, { access }: Session): boolean {
  const allows = (privilege: string): boolean => access.allows(needOn(privilege, database, name));
  return sameAccount(definer, access.account) || (allows('SHOW VIEW') && allows('SELECT'));
}

const VIEWS = defineView(INFORMATION_SCHEMA, 'VIEWS', viewsIn, {
  ...IDENTITY,
  VIEW_DEFINITION: column(LONG_TEXT, (relation, session) =>
    maySeeQuery(relation, relation.view, session) ? qualifiedViewQuery(relation.view) : '',
  ),
  CHECK_OPTION: column(WORD, ({ view }) => view.checkOption.toUpperCase()),
  IS_UPDATABLE: column(WORD, (relation, session) => {
    const found = inspectView(relation, session);
    return yesOrNo('updatable' in found && found.updatable);
  }),
  DEFINER: column(PHRASE, ({ view }) => accountText(view.definer)),
  SECURITY_TYPE: column(WORD, ({ view }) => view.security.toUpperCase()),
  CHARACTER_SET_CLIENT: column(WORD, ({ view }) => view.clientCharset),
  COLLATION_CONNECTION: column(WORD, ({ view }) => view.connectionCollation),
});

function* viewUses(session: Session): Generator<{ view: QualifiedName; table: QualifiedName }> {
  for (const relation of viewsIn(session, new Map())) {
    const tables = tablesNamedIn(parseQueryText(relation.view.sql), relation.view.defaultDatabase);
    for (const table of new Map(tables.map((each) => [quoteTable(each), each])).values()) {
      if (session.access.canSee(table.database, table.name)) yield { view: relation, table };
    }
  }
}

const VIEW_TABLE_USAGE = defineView(INFORMATION_SCHEMA, 'VIEW_TABLE_USAGE', viewUses, {
  VIEW_CATALOG: CATALOG,
  VIEW_SCHEMA: column(NAME, ({ view }) => view.database),
  VIEW_NAME: column(NAME, ({ view }) => view.name),
  TABLE_CATALOG: CATALOG,
  TABLE_SCHEMA: column(NAME, ({ table }) => table.database),
  TABLE_NAME: column(NAME, ({ table }) => table.name),
});

export const TABLE_VIEWS = [SCHEMATA, TABLES, PARTITIONS, VIEWS, VIEW_TABLE_USAGE];
