/** The SHOW statements that list things. Each is a query over a catalog view, so LIKE and WHERE need no code of their own. */

import { present } from '../../../core/assert.ts';
import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { noSuchTable } from '../../../core/errors/queries.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Expression } from '../../parser/ast/expression.ts';
import type { Select, SelectExpression, TableName } from '../../parser/ast/query.ts';
import type { ShowColumns, ShowFilter, ShowList, ShowSubject } from '../../parser/ast/show.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { parseExpressionText, parseQueryText } from '../../parser/parser.ts';
import { quoteIdentifier, quoteString } from '../../parser/print/quote.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { canonicalDatabase, INFORMATION_SCHEMA, PERFORMANCE_SCHEMA, requireDatabase } from '../../system/databases.ts';
import type { Relation } from '../../system/views/relations.ts';
import { findRelation, inspectView, isTemporary } from '../../system/views/relations.ts';
import { requireOnTable } from '../ddl/schema-change.ts';
import { runQuery } from '../query/run.ts';

interface Listing {
  /** The select list. LIKE applies to its first column, unless `likeColumn` names another. */
  readonly select: string;
  readonly from: string;
  readonly where?: string;
  readonly likeColumn?: string;
}

const catalog = (view: string): string => `${INFORMATION_SCHEMA}.${view}`;

const CREATION_CONTEXT =
  'CHARACTER_SET_CLIENT character_set_client, COLLATION_CONNECTION collation_connection, DATABASE_COLLATION `Database Collation`';
const SHOWN_STATEMENT_LENGTH = 100;

const databaseOf = (statement: ShowList, session: Session): string =>
  requireDatabase(session, session.databaseOf(statement)).name;

/** SHOW TABLES and SHOW DATABASES repeat the pattern in their heading. */
const heading = (name: string, filter: ShowFilter | null): string =>
  quoteIdentifier(filter?.kind === 'like' ? `${name} (${filter.pattern})` : name);

const routines = (type: string) => (): Listing => ({
  select: `ROUTINE_SCHEMA Db, ROUTINE_NAME Name, ROUTINE_TYPE Type, DEFINER Definer, LAST_ALTERED Modified, CREATED Created,
    SECURITY_TYPE Security_type, ROUTINE_COMMENT Comment, ${CREATION_CONTEXT}`,
  from: catalog('ROUTINES'),
  where: `ROUTINE_TYPE = '${type}'`,
  likeColumn: 'Name',
});

const namedValues = ({ subject, scope }: ShowList): Listing => ({
  select: 'VARIABLE_NAME Variable_name, VARIABLE_VALUE Value',
  from: `${PERFORMANCE_SCHEMA}.${scope}_${subject}`,
});

const LISTINGS: Readonly<Record<ShowSubject, (statement: ShowList, session: Session) => Listing>> = {
  databases: ({ filter }) => ({ select: `SCHEMA_NAME ${heading('Database', filter)}`, from: catalog('SCHEMATA') }),
  tables: (statement, session) => {
    const database = databaseOf(statement, session);
    return {
      select: `TABLE_NAME ${heading(`Tables_in_${database}`, statement.filter)}${statement.full ? ', TABLE_TYPE Table_type' : ''}`,
      from: catalog('TABLES'),
      where: `TABLE_SCHEMA = ${quoteString(database)}`,
    };
  },
  'table-status': (statement, session) => ({
    select: `TABLE_NAME Name, ENGINE Engine, VERSION Version, ROW_FORMAT Row_format, TABLE_ROWS \`Rows\`,
      AVG_ROW_LENGTH Avg_row_length, DATA_LENGTH Data_length, MAX_DATA_LENGTH Max_data_length, INDEX_LENGTH Index_length,
      DATA_FREE Data_free, AUTO_INCREMENT Auto_increment, CREATE_TIME Create_time, UPDATE_TIME Update_time,
      CHECK_TIME Check_time, TABLE_COLLATION Collation, CHECKSUM Checksum, CREATE_OPTIONS Create_options,
      TABLE_COMMENT Comment`,
    from: catalog('TABLES'),
    where: `TABLE_SCHEMA = ${quoteString(databaseOf(statement, session))}`,
  }),
  'open-tables': ({ database }) => ({
    select: 'TABLE_SCHEMA `Database`, TABLE_NAME `Table`, IN_USE In_use, 0 Name_locked',
    from: catalog('SHOW_OPEN_TABLES'),
    where: database === null ? undefined : `TABLE_SCHEMA = ${quoteString(database)}`,
    likeColumn: 'Table',
  }),
  triggers: (statement, session) => ({
    select: `TRIGGER_NAME \`Trigger\`, EVENT_MANIPULATION Event, EVENT_OBJECT_TABLE \`Table\`, ACTION_STATEMENT Statement,
      ACTION_TIMING Timing, CREATED Created, SQL_MODE sql_mode, DEFINER Definer, ${CREATION_CONTEXT}`,
    from: catalog('TRIGGERS'),
    where: `TRIGGER_SCHEMA = ${quoteString(databaseOf(statement, session))}`,
    likeColumn: 'Table',
  }),
  events: (statement, session) => ({
    select: `EVENT_SCHEMA Db, EVENT_NAME Name, DEFINER Definer, TIME_ZONE \`Time zone\`, EVENT_TYPE Type,
      EXECUTE_AT \`Execute at\`, INTERVAL_VALUE \`Interval value\`, INTERVAL_FIELD \`Interval field\`, STARTS Starts,
      ENDS Ends, STATUS Status, ORIGINATOR Originator, ${CREATION_CONTEXT}`,
    from: catalog('EVENTS'),
    where: `EVENT_SCHEMA = ${quoteString(databaseOf(statement, session))}`,
    likeColumn: 'Name',
  }),
  'procedure-status': routines('PROCEDURE'),
  'function-status': routines('FUNCTION'),
  variables: namedValues,
  status: namedValues,
  charsets: () => ({
    select:
      'CHARACTER_SET_NAME Charset, DESCRIPTION Description, DEFAULT_COLLATE_NAME `Default collation`, MAXLEN Maxlen',
    from: catalog('CHARACTER_SETS'),
  }),
  collations: () => ({
    select: `COLLATION_NAME Collation, CHARACTER_SET_NAME Charset, ID Id, IS_DEFAULT \`Default\`, IS_COMPILED Compiled,
      SORTLEN Sortlen, PAD_ATTRIBUTE Pad_attribute`,
    from: catalog('COLLATIONS'),
  }),
  engines: () => ({
    select: 'ENGINE Engine, SUPPORT Support, COMMENT Comment, TRANSACTIONS Transactions, XA, SAVEPOINTS Savepoints',
    from: catalog('ENGINES'),
  }),
  plugins: () => ({
    select: 'PLUGIN_NAME Name, PLUGIN_STATUS Status, PLUGIN_TYPE Type, PLUGIN_LIBRARY Library, PLUGIN_LICENSE License',
    from: catalog('PLUGINS'),
  }),
  privileges: () => ({
    select: 'PRIVILEGE Privilege, CONTEXT Context, COMMENT Comment',
    from: catalog('SHOW_PRIVILEGES'),
  }),
  processlist: ({ full }) => ({
    select: `ID Id, USER User, HOST Host, DB db, COMMAND Command, TIME Time, STATE State,
      ${full ? 'INFO' : `LEFT(INFO, ${SHOWN_STATEMENT_LENGTH})`} Info`,
    from: catalog('PROCESSLIST'),
  }),
};

/** Dump tools ask for each table by a pattern without wildcards. As an equality, it is pushed down to the view. */
function matching(column: string, pattern: string): Expression {
  const like = `${column} LIKE ${quoteString(pattern)}`;
  if (/[%_]/.test(pattern.replace(/\\./gs, ''))) return parseExpressionText(like);
  return parseExpressionText(`${like} AND ${column} = ${quoteString(pattern.replace(/\\(.)/gs, '$1'))}`);
}

function runListing(
  { select, from, where, likeColumn }: Listing,
  filter: ShowFilter | null,
  session: Session,
  sink: ResultSink,
): Task<null> {
  const listing = `SELECT ${select} FROM ${from} WHERE ${where ?? 'TRUE'}`;
  const query = parseQueryText(`SELECT * FROM (${listing}) AS shown`) as Select;
  if (filter?.kind !== 'like') return runQuery({ ...query, where: filter?.condition ?? null }, session, sink);
  const [first] = (parseQueryText(listing) as Select).items as SelectExpression[];
  const column = quoteIdentifier(likeColumn ?? present(first.alias, 'the heading'));
  return runQuery({ ...query, where: matching(column, filter.pattern) }, session, sink);
}

export function showList(statement: ShowList, session: Session, sink: ResultSink): Task<null> {
  return runListing(LISTINGS[statement.subject](statement, session), statement.filter, session, sink);
}

/** The table or view that a SHOW names. An account with no privilege on it does not learn whether it exists. */
export function requireRelation(table: TableName, session: Session): Relation {
  const name = { database: canonicalDatabase(session.databaseOf(table)), name: table.name };
  const relation = findRelation(session, name);
  if (relation !== undefined && isTemporary(relation)) return relation;
  if (!session.access.canSee(name.database, name.name)) requireOnTable(session, name, 'SELECT');
  if (relation !== undefined) return relation;
  requireDatabase(session, name.database);
  throw noSuchTable(name.database, name.name);
}

const isAbout = ({ database, name }: Relation): string =>
  `TABLE_SCHEMA = ${quoteString(database)} AND TABLE_NAME = ${quoteString(name)}`;

export function showColumns({ table, full, filter }: ShowColumns, session: Session, sink: ResultSink): Task<null> {
  const relation = requireRelation(table, session);
  const broken = relation.kind === 'view' && inspectView(relation, session);
  if (broken instanceof MysqlError) throw broken;
  const select = `COLUMN_NAME Field, COLUMN_TYPE Type, ${full ? 'COLLATION_NAME Collation,' : ''} IS_NULLABLE \`Null\`,
    COLUMN_KEY \`Key\`, COLUMN_DEFAULT \`Default\`, EXTRA Extra ${full ? ', PRIVILEGES Privileges, COLUMN_COMMENT Comment' : ''}`;
  return runListing({ select, from: catalog('SHOW_COLUMNS'), where: isAbout(relation) }, filter, session, sink);
}

export function showIndex(
  { table, filter }: StatementOf<'show-index'>,
  session: Session,
  sink: ResultSink,
): Task<null> {
  const select = `TABLE_NAME \`Table\`, NON_UNIQUE Non_unique, INDEX_NAME Key_name, SEQ_IN_INDEX Seq_in_index,
    COLUMN_NAME Column_name, COLLATION Collation, CARDINALITY Cardinality, SUB_PART Sub_part, PACKED Packed,
    NULLABLE \`Null\`, INDEX_TYPE Index_type, COMMENT Comment, INDEX_COMMENT Index_comment, IS_VISIBLE Visible,
    EXPRESSION Expression`;
  const where = isAbout(requireRelation(table, session));
  return runListing({ select, from: catalog('SHOW_STATISTICS'), where }, filter, session, sink);
}
