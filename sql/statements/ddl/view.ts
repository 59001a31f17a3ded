/** CREATE, ALTER and DROP VIEW. A view is kept as text, which the resolver expands where the view is used. */

import { wrongColumnName } from '../../../core/errors/columns.ts';
import { columnListMismatch, duplicateColumn, noSuchTable } from '../../../core/errors/queries.ts';
import {
  checkOptionOnReadOnlyView,
  tableExists,
  viewHasVariable,
  viewOfTemporaryTable,
  wrongObject,
} from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import { leftCharacters } from '../../../core/text/characters.ts';
import type { Dictionary } from '../../../engine/dictionary.ts';
import { EXCLUSIVE } from '../../../engine/metadata-locks.ts';
import type { CreateView } from '../../parser/ast/ddl.ts';
import type { Query, Select, SelectItem } from '../../parser/ast/query.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { parseQueryText } from '../../parser/parser.ts';
import { printQuery } from '../../parser/print/printer.ts';
import type { ViewDefinition } from '../../resolver/view.ts';
import { findView, VIEW } from '../../resolver/view.ts';
import type { Outcome, ResultColumn } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { createViewText, textStyleOf } from '../../system/definitions/create-text.ts';
import { nodesIn, tablesNamedIn } from '../../system/definitions/view-query.ts';
import { describeQuery } from '../query/run.ts';
import { definerOf } from './definer.ts';
import { qualifyDistinct, reportMissing } from './drop-table.ts';
import type { QualifiedName } from './names.ts';
import { isValidName, MAX_NAME_LENGTH, qualify, repeatedName, sameTable } from './names.ts';
import {
  changeSchema,
  databaseCollation,
  lockNames,
  loggedStatement,
  nameIsTaken,
  requireOnTable,
} from './schema-change.ts';

const VARIABLE_KINDS = new Set<unknown>(['user-variable', 'system-variable', 'assign', 'parameter']);

/** Whether the query reaches the view, directly or through others. */
function reaches(query: Query, defaultDatabase: string | null, target: QualifiedName, dictionary: Dictionary): boolean {
  return tablesNamedIn(query, defaultDatabase).some((name) => {
    if (sameTable(name, target)) return true;
    const view = findView(dictionary, name.database, name.name);
    return view !== undefined && reaches(parseQueryText(view.sql), view.defaultDatabase, target, dictionary);
  });
}

function firstSelect(query: Query): Select | null {
  if (query.kind === 'select') return query;
  if (query.kind === 'values') return null;
  return firstSelect(query.kind === 'nested' ? query.query : query.operands[0]);
}

/** The query with these aliases on its outputs, so that its text alone gives the view's columns their names. */
function withAliases(query: Query, names: readonly string[]): Query {
  if (query.kind === 'values') return query;
  if (query.kind === 'nested') return { ...query, query: withAliases(query.query, names) };
  if (query.kind === 'set-operation')
    return { ...query, operands: query.operands.with(0, withAliases(query.operands[0], names)) };
  return {
    ...query,
    items: query.items.map((item, at) => (item.kind === 'star' ? item : { ...item, alias: names[at] })),
  };
}

/** A name taken from an expression's text is replaced if it is no valid name, or is taken. */
function outputNames(query: Query, columns: readonly ResultColumn[]): string[] {
  const items = firstSelect(query)?.items ?? [];
  const isAutomatic = (item: SelectItem | undefined): boolean =>
    item?.kind === 'expression' &&
    item.alias === null &&
    (item.expression.kind !== 'column' || !isValidName(item.expression.name));
  const taken = new Set(columns.filter((_, at) => !isAutomatic(items[at])).map(({ name }) => name.toLowerCase()));
  return columns.map(({ name }, at) => {
    if (!isAutomatic(items[at])) return name;
    let unique = isValidName(name) ? name : `Name_exp_${at + 1}`;
    for (let attempt = 0; taken.has(unique.toLowerCase()); attempt++) {
      unique = leftCharacters(`Name_exp_${attempt === 0 ? '' : `${attempt}_`}${name}`, MAX_NAME_LENGTH);
    }
    taken.add(unique.toLowerCase());
    return unique;
  });
}

function checkColumnNames(names: readonly string[], count: number): void {
  if (names.length !== count) throw columnListMismatch();
  const invalid = names.find((name) => !isValidName(name));
  if (invalid !== undefined) throw wrongColumnName(invalid);
  const repeated = repeatedName(names);
  if (repeated !== undefined) throw duplicateColumn(repeated);
}

export function* createView(statement: CreateView, session: Session): Task<Outcome> {
  const { dictionary } = session.instance.engine;
  const { mode, query, checkOption } = statement;
  const name = qualify(statement.view, session);
  requireOnTable(session, name, 'CREATE VIEW', ...(mode === 'create' ? [] : ['DROP']));
  if ([...nodesIn(query)].some(({ kind }) => VARIABLE_KINDS.has(kind))) throw viewHasVariable();
  const { columns, expanded, updatable } = yield* describeQuery(query, session);
  const temporary = tablesNamedIn(query, session.database).find((each) =>
    session.temporaryTables.find(each.database, each.name),
  );
  if (temporary !== undefined) throw viewOfTemporaryTable(temporary.name);
  const outputs = outputNames(expanded, columns);
  checkColumnNames(statement.columns ?? outputs, columns.length);
  if (checkOption !== 'none' && (!updatable || statement.algorithm === 'temptable'))
    throw checkOptionOnReadOnlyView(name.database, name.name);

  yield* lockNames(session, [name], EXCLUSIVE);
  databaseCollation(session, name.database);
  const old = findView(dictionary, name.database, name.name);
  const isTaken = nameIsTaken(session, name);
  if (isTaken && mode === 'create') throw tableExists(name.name);
  if (isTaken && old === undefined) throw wrongObject(name.database, name.name, 'VIEW');
  if (old === undefined && mode === 'alter') throw noSuchTable(name.database, name.name);
  if (reaches(query, session.database, name, dictionary)) throw noSuchTable(name.database, name.name);

  const kept = mode === 'alter' ? old : undefined;
  const charset = session.variables.character_set_client;
  const view: ViewDefinition = {
    sql: printQuery(withAliases(expanded, outputs), { charset, introducers: false }),
    columns: statement.columns ?? outputs,
    listsColumns: statement.columns !== null,
    defaultDatabase: session.database,
    algorithm: statement.algorithm,
    checkOption,
    definer: definerOf(statement.definer ?? kept?.definer ?? null, session),
    security: statement.security ?? kept?.security ?? 'definer',
    clientCharset: charset.name,
    connectionCollation: session.variables.collation_connection.name,
  };
  const text = createViewText(name, view, { ...textStyleOf(session), qualified: true });
  const logged = loggedStatement(session, text.replace(/^CREATE/, 'CREATE OR REPLACE'));
  yield* changeSchema(session, (change) => change.putObject({ kind: VIEW, ...name, body: view }), logged);
  return NOTHING_CHANGED;
}

export function* dropView(statement: StatementOf<'drop-view'>, session: Session): Task<Outcome> {
  const { dictionary } = session.instance.engine;
  const names = qualifyDistinct(statement.views, session);
  for (const name of names) requireOnTable(session, name, 'DROP');
  yield* lockNames(session, names, EXCLUSIVE);
  const table = names.find(({ database, name }) => dictionary.table(database, name) !== undefined);
  if (table !== undefined) {
    if (!statement.ifExists) throw wrongObject(table.database, table.name, 'VIEW');
    session.note(wrongObject(table.database, table.name, 'VIEW'));
  }
  reportMissing(
    names.filter((name) => !nameIsTaken(session, name)),
    statement.ifExists,
    session,
  );
  const views = names.filter(({ database, name }) => findView(dictionary, database, name) !== undefined);
  if (views.length === 0) return NOTHING_CHANGED;
  yield* changeSchema(session, (change) => {
    for (const { database, name } of views) change.removeObject(VIEW, database, name);
  });
  return NOTHING_CHANGED;
}
