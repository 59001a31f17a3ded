/** SHOW CREATE and SHOW WARNINGS, and the table of SHOW statements. */

import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { wrongObject } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import { DEFAULT_COLLATION } from '../../../core/text/collations.ts';
import { blobType } from '../../../core/types/types.ts';
import type { ColumnDefinition, TableDefinition } from '../../../engine/schema.ts';
import type { Expression } from '../../parser/ast/expression.ts';
import type { ShowWarnings } from '../../parser/ast/show.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { requireDatabase } from '../../system/databases.ts';
import {
  createDatabaseText,
  createTableText,
  createViewText,
  textStyleOf,
} from '../../system/definitions/create-text.ts';
import { COUNT, PHRASE, POSITION, WORD } from '../../system/views/define.ts';
import type { Relation } from '../../system/views/relations.ts';
import { inspectView } from '../../system/views/relations.ts';
import type { VirtualTable } from '../../system/virtual-table.ts';
import { systemDefinition } from '../../system/virtual-table.ts';
import { plainColumn } from '../ddl/column.ts';
import { requireOnTable } from '../ddl/schema-change.ts';
import type { StatementHandlers } from '../handler.ts';
import { requireRelation, showColumns, showIndex, showList } from './lists.ts';
import { sendRows } from './rows.ts';

const DEFINITION = blobType('mediumtext', DEFAULT_COLLATION);

function showView(relation: Extract<Relation, { kind: 'view' }>, session: Session, sink: ResultSink): Task<null> {
  const { view } = relation;
  requireOnTable(session, relation, 'SELECT', 'SHOW VIEW');
  const broken = inspectView(relation, session);
  if (broken instanceof MysqlError) session.warnOnly(broken);
  const text = createViewText(relation, view, {
    ...textStyleOf(session),
    qualified: relation.database !== session.database,
  });
  const columns = { View: WORD, 'Create View': DEFINITION, character_set_client: WORD, collation_connection: WORD };
  return sendRows(sink, columns, [[relation.name, text, view.clientCharset, view.connectionCollation]]);
}

function definitionOfSystemTable({ database, name, columns }: VirtualTable): TableDefinition {
  const defined = columns.map((column) => plainColumn(column.name, column.type, column.nullable));
  return systemDefinition(database, name, defined);
}

function showCreateTable({ table }: StatementOf<'show-create-table'>, session: Session, sink: ResultSink): Task<null> {
  const relation = requireRelation(table, session);
  if (relation.kind === 'view') return showView(relation, session, sink);
  const definition = relation.kind === 'table' ? relation.table.definition : definitionOfSystemTable(relation.system);
  // Privileges on some columns do not reveal the others.
  const isHidden = ({ name }: ColumnDefinition): boolean =>
    !session.access.canSee(relation.database, relation.name, name);
  if (!definition.temporary && definition.columns.some(isHidden)) requireOnTable(session, relation, 'SELECT');
  const text = createTableText(
    definition,
    relation.kind === 'table' ? relation.table.nextAutoIncrement : 1,
    textStyleOf(session),
  );
  return sendRows(sink, { Table: WORD, 'Create Table': DEFINITION }, [[relation.name, text]]);
}

function showCreateView({ view }: StatementOf<'show-create-view'>, session: Session, sink: ResultSink): Task<null> {
  const relation = requireRelation(view, session);
  if (relation.kind !== 'view') throw wrongObject(relation.database, relation.name, 'VIEW');
  return showView(relation, session, sink);
}

function showCreateDatabase(
  { name, ifNotExists }: StatementOf<'show-create-database'>,
  session: Session,
  sink: ResultSink,
): Task<null> {
  const database = requireDatabase(session, name);
  const text = createDatabaseText(database, ifNotExists, textStyleOf(session));
  return sendRows(sink, { Database: WORD, 'Create Database': PHRASE }, [[database.name, text]]);
}

const limitOf = (bound: Expression | null | undefined): number | undefined =>
  bound?.kind === 'number' ? Number(bound.text) : undefined;

function showWarnings(
  { errorsOnly, count, limit }: ShowWarnings,
  { diagnostics }: Session,
  sink: ResultSink,
): Task<null> {
  if (count && errorsOnly) return sendRows(sink, { '@@session.error_count': COUNT }, [[diagnostics.errorCount]]);
  if (count) return sendRows(sink, { '@@session.warning_count': COUNT }, [[diagnostics.count]]);
  const rows = diagnostics.conditions
    .filter(({ level }) => !errorsOnly || level === 'Error')
    .slice(limitOf(limit?.offset))
    .slice(0, limitOf(limit?.count))
    .map(({ level, error }) => [level, error.errno, error.message]);
  return sendRows(sink, { Level: WORD, Code: POSITION, Message: PHRASE }, rows);
}

export const showStatements: StatementHandlers = {
  show: { run: showList },
  'show-columns': { run: showColumns },
  'show-index': { run: showIndex },
  'show-create-table': { run: showCreateTable },
  'show-create-view': { run: showCreateView },
  'show-create-database': { run: showCreateDatabase },
  'show-warnings': { keepsDiagnostics: true, run: showWarnings },
};
