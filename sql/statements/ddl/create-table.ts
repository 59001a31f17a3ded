/** CREATE TABLE, with its LIKE and SELECT forms. */

import { wrongColumnName } from '../../../core/errors/columns.ts';
import { duplicateCheckName } from '../../../core/errors/constraints.ts';
import { duplicateAlias } from '../../../core/errors/queries.ts';
import { tableExists, tooManyColumns } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Integer } from '../../../core/value.ts';
import type { SchemaChange } from '../../../engine/dictionary.ts';
import type { Table } from '../../../engine/handler.ts';
import { EXCLUSIVE } from '../../../engine/metadata-locks.ts';
import type { TableDefinition } from '../../../engine/schema.ts';
import type { CreateTable, CreateTableLike } from '../../parser/ast/ddl.ts';
import { isLoadingDump } from '../../session/dump-mode.ts';
import type { Outcome, ResultColumn } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { createTableText, textStyleOf } from '../../system/definitions/create-text.ts';
import { insertFromQuery } from '../change/fill.ts';
import { describeQuery } from '../query/run.ts';
import { columnForResult } from './column.ts';
import type { DraftColumn, TableDraft } from './draft.ts';
import {
  addCheck,
  addForeignKey,
  addIndex,
  checkClauseCount,
  draftColumn,
  draftOf,
  emptyDraft,
  findColumn,
  nextCheckName,
} from './draft.ts';
import { finishTable, MAX_COLUMNS } from './finish-table.ts';
import {
  checkConstraintNames,
  checkParentSide,
  otherTables,
  referencesTo,
  withParentsChecked,
} from './foreign-keys.ts';
import type { QualifiedName } from './names.ts';
import { findNamed, isValidName, qualify, sameTable } from './names.ts';
import {
  changeSchema,
  databaseCollation,
  lockNames,
  lockRelatives,
  loggedStatement,
  nameIsTaken,
  requireBaseTable,
  requireOnDatabase,
  requireOnTable,
} from './schema-change.ts';
import { applyTableOptions } from './table-options.ts';

/** Takes the new name. False if IF NOT EXISTS found it in use. */
function* claimName(
  { temporary, ifNotExists }: CreateTable | CreateTableLike,
  name: QualifiedName,
  session: Session,
): Task<boolean> {
  if (temporary) requireOnDatabase(session, name.database, 'CREATE TEMPORARY TABLES');
  else requireOnTable(session, name, 'CREATE');
  // A table that exists is reported at once, not after the transactions that are using it.
  if (!temporary && !nameIsTaken(session, name)) yield* lockNames(session, [name], EXCLUSIVE);
  const taken = temporary
    ? session.temporaryTables.find(name.database, name.name) !== undefined
    : nameIsTaken(session, name);
  if (taken && !ifNotExists) throw tableExists(name.name);
  if (taken) session.note(tableExists(name.name));
  return !taken;
}

type Fill = (table: Table) => Task<Outcome>;

function* createTemporary(
  definition: TableDefinition,
  autoIncrement: Integer | undefined,
  fill: Fill | null,
  session: Session,
): Task<Outcome> {
  const { engine } = session.instance;
  session.temporaryTables.requireRoom();
  const table = engine.createTemporaryTable(definition, autoIncrement);
  const start = session.transaction.savepoint();
  try {
    const outcome = fill === null ? NOTHING_CHANGED : yield* fill(table);
    session.temporaryTables.add(table);
    return outcome;
  } catch (error) {
    yield* session.transaction.rollbackTo(start);
    engine.dropTemporaryTable(table);
    throw error;
  }
}

/** `describeInLog`: a replica could not run the statement as written, and gets the definition, then the rows. */
function* create(draft: TableDraft, fill: Fill | null, describeInLog: boolean, session: Session): Task<Outcome> {
  const finished = finishTable(draft, session);
  if (!draft.temporary) yield* lockRelatives(session, [finished], EXCLUSIVE);
  const definition = withParentsChecked(finished, () => true, session);
  checkConstraintNames(definition, () => otherTables(draft.database, null, session));
  const autoIncrement = draft.autoIncrement ?? undefined;
  if (draft.temporary) return yield* createTemporary(definition, autoIncrement, fill, session);
  for (const { key, child } of referencesTo(definition, session)) checkParentSide(key, child, definition);
  let outcome = NOTHING_CHANGED;
  function* work(change: SchemaChange): Task<void> {
    const table = yield* change.createTable(definition, { autoIncrement, logRows: fill !== null });
    if (fill !== null) outcome = yield* fill(table);
  }
  const style = { ...textStyleOf(session), qualified: true };
  const sql = describeInLog ? createTableText(definition, autoIncrement ?? 1, style) : undefined;
  yield* changeSchema(session, work, loggedStatement(session, sql));
  return outcome;
}

/** The declared columns that the query does not give come first, then the query's, each as declared if it is. */
function addSelectedColumns(draft: TableDraft, selected: readonly ResultColumn[], session: Session): void {
  for (const { name } of selected) if (!isValidName(name)) throw wrongColumnName(name);
  const columns = selected.map(
    (column): DraftColumn =>
      findColumn(draft, column.name) ?? {
        definition: columnForResult(column, session),
        source: null,
        declaredNull: false,
      },
  );
  draft.columns = [...draft.columns.filter((column) => !columns.includes(column)), ...columns];
}

/** In MariaDB each table has its own names for checks, so its dumps use the same ones again and again. */
function renameTakenChecks(draft: TableDraft, session: Session): void {
  const taken =
    draft.checks.length === 0 ? [] : otherTables(draft.database, null, session).flatMap(({ checks }) => checks);
  for (const [at, check] of draft.checks.entries()) {
    if (findNamed(taken, check.name) === undefined) continue;
    session.warnOnly(duplicateCheckName(check.name));
    draft.checks[at] = { ...check, name: nextCheckName(draft) };
  }
}

export function* createTable(statement: CreateTable, session: Session): Task<Outcome> {
  const { query } = statement;
  const name = qualify(statement.table, session);
  if (statement.elements.filter(({ kind }) => kind === 'column').length > MAX_COLUMNS) throw tooManyColumns();
  checkClauseCount(statement.elements);
  const selected = query === null ? [] : (yield* describeQuery(query, session)).columns;
  if (!(yield* claimName(statement, name, session))) return NOTHING_CHANGED;
  const draft = emptyDraft(name, databaseCollation(session, name.database), statement.temporary);
  applyTableOptions(draft, statement.options, draft.collation, session);
  for (const element of statement.elements) {
    if (element.kind === 'column') draft.columns.push(draftColumn(draft, element, null, session));
    else if (element.kind === 'index') addIndex(draft, element, session);
    else if (element.kind === 'check') addCheck(draft, element, session);
    else addForeignKey(draft, element);
  }
  if (isLoadingDump(session)) renameTakenChecks(draft, session);
  if (query === null) return yield* create(draft, null, false, session);
  if (!statement.temporary) requireOnTable(session, name, 'INSERT');
  addSelectedColumns(draft, selected, session);
  const names = selected.map((column) => column.name);
  return yield* create(
    draft,
    (table) => insertFromQuery(table, names, query, session, statement.onDuplicate),
    true,
    session,
  );
}

export function* createTableLike(statement: CreateTableLike, session: Session): Task<Outcome> {
  const name = qualify(statement.table, session);
  const sourceName = qualify(statement.source, session);
  if (sameTable(name, sourceName)) throw duplicateAlias(name.name);
  const temporarySource = session.temporaryTables.find(sourceName.database, sourceName.name);
  if (temporarySource === undefined) requireOnTable(session, sourceName, 'SELECT');
  const source = (temporarySource ?? requireBaseTable(session, sourceName)).definition;
  if (!(yield* claimName(statement, name, session))) return NOTHING_CHANGED;
  databaseCollation(session, name.database);
  const draft: TableDraft = {
    ...draftOf(source),
    ...name,
    foreignKeys: [],
    checks: [],
    temporary: statement.temporary,
  };
  for (const check of source.checks) draft.checks.push({ ...check, name: nextCheckName(draft) });
  return yield* create(draft, null, source.temporary, session);
}
