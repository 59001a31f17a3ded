/**
 * ALTER TABLE, CREATE INDEX and DROP INDEX. Others may read the table until the new definition is swapped in:
 *
 *   lock out DDL ──> plan ──> lock out writers ──> build indexes, or copy the rows ──> lock out all ──> commit
 */

import { present } from '../../../core/assert.ts';
import { indexNeededByForeignKey } from '../../../core/errors/constraints.ts';
import { notSupported } from '../../../core/errors/mysql-error.ts';
import { optionNotInEngine, orderByIgnored, tableExists } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import type { Integer } from '../../../core/value.ts';
import type { LoggedStatement, SchemaChange } from '../../../engine/dictionary.ts';
import { DuplicateKeyInBuild } from '../../../engine/dictionary.ts';
import type { Table } from '../../../engine/handler.ts';
import { EXCLUSIVE, SHARED_NO_WRITE, SHARED_UPGRADABLE } from '../../../engine/metadata-locks.ts';
import type { TableDefinition } from '../../../engine/schema.ts';
import { needOn } from '../../accounts/privileges.ts';
import type { AlterTable } from '../../parser/ast/ddl.ts';
import type { OrderItem } from '../../parser/ast/query.ts';
import { parseQueryText } from '../../parser/parser.ts';
import { quoteIdentifier } from '../../parser/print/quote.ts';
import { moveTriggers } from '../../programs/table-triggers.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { quoteTable } from '../../system/definitions/create-text.ts';
import { indexStartingWith } from '../../system/definitions/keys.ts';
import { duplicateKeyError } from '../change/duplicate.ts';
import { copyRows, insertFromQuery } from '../change/fill.ts';
import { Alteration } from './alter-actions.ts';
import type { TableChange } from './alter-method.ts';
import { checkRequestedMethod, keepsRows, reasonToCopy, unmetClauses } from './alter-method.ts';
import type { TableDraft } from './draft.ts';
import { checkClauseCount } from './draft.ts';
import { finishTable } from './finish-table.ts';
import {
  checkConstraintNames,
  checkParentSide,
  otherTables,
  parentNameOf,
  referencesTo,
  refersTo,
  withParentsChecked,
} from './foreign-keys.ts';
import type { QualifiedName } from './names.ts';
import { findNamed, qualify, sameTable } from './names.ts';
import { renamedTable, requireRenamePrivileges, withParentRenamed } from './rename-table.ts';
import {
  changed,
  changeSchema,
  databaseCollation,
  lockNames,
  lockRelatives,
  loggedStatement,
  nameIsTaken,
  requireBaseTable,
  requireOnTable,
  tableKey,
} from './schema-change.ts';
import { transportTable } from './tablespace.ts';

interface AlterPlan extends TableChange {
  readonly table: Table;
  readonly autoIncrement: Integer | null;
  readonly order: readonly OrderItem[];
  /** Other tables whose foreign keys follow a renamed column or table. */
  readonly children: readonly TableDefinition[];
}

/** A hidden column is kept if the same expression stood at the same place. */
function sourcesOf(before: TableDefinition, after: TableDefinition, draft: TableDraft): (number | null)[] {
  return after.columns.map((column, position) => {
    if (column.visibility !== 'hidden') return draft.columns[position].source;
    const old = before.columns.at(position);
    return old?.visibility === 'hidden' && old.generated?.sql === column.generated?.sql ? position : null;
  });
}

/** Both ends of a foreign key need an index. */
function checkIndexKept(
  before: TableDefinition,
  after: TableDefinition,
  columns: readonly string[],
  alteration: Alteration,
): void {
  const renamed = columns.map((column) => alteration.nameAfter(column) ?? column);
  const index = indexStartingWith(before, columns);
  if (index !== undefined && indexStartingWith(after, renamed) === undefined) throw indexNeededByForeignKey(index.name);
}

function checkForeignKeysSurvive(
  before: TableDefinition,
  after: TableDefinition,
  alteration: Alteration,
  session: Session,
): TableDefinition[] {
  for (const key of before.foreignKeys) {
    if (findNamed(after.foreignKeys, key.name) === undefined || alteration.addedForeignKeys.has(key.name)) continue;
    checkIndexKept(before, after, key.columns, alteration);
    if (refersTo(key, before)) checkIndexKept(before, after, key.parentColumns, alteration);
  }
  const children = before.temporary ? [] : new Set(referencesTo(before, session).map(({ child }) => child));
  return [...children].map((child) => {
    const foreignKeys = child.foreignKeys.map((key) => {
      if (!refersTo(key, before)) return key;
      const followed = alteration.followParentColumns(key, child.name);
      checkIndexKept(before, after, key.parentColumns, alteration);
      return checkParentSide(followed, child, after);
    });
    return { ...child, foreignKeys };
  });
}

function* planAlter(
  { actions, algorithm }: AlterTable,
  table: Table,
  target: QualifiedName,
  session: Session,
): Task<AlterPlan> {
  const before = table.definition;
  checkClauseCount(actions);
  const alteration = new Alteration(before, actions, session);
  const { draft, addedForeignKeys } = alteration;
  const namesOption = (name: string): boolean =>
    actions.some((action) => action.kind === 'options' && new Map(action.options).has(name));
  const order = actions.flatMap((action) => (action.kind === 'order-by' ? action.items : []));
  const forced =
    algorithm === 'copy' || order.length > 0 || namesOption('ENGINE') || actions.some(({ kind }) => kind === 'force');
  const choosesFormat = forced || ['ROW_FORMAT', 'KEY_BLOCK_SIZE', 'TABLESPACE'].some(namesOption);
  const finished = finishTable(draft, session, choosesFormat ? undefined : before.rowFormat);
  if (!before.temporary) yield* lockRelatives(session, [before, finished], SHARED_UPGRADABLE);
  const children = checkForeignKeysSurvive(before, finished, alteration, session);
  const checked = withParentsChecked(finished, (key) => addedForeignKeys.has(key.name), session);
  const after = renamedTable(checked, target);
  checkConstraintNames(after, () => otherTables(target.database, table, session));
  if (!before.temporary && !sameTable(before, target)) {
    for (const { key, child } of referencesTo(target, session)) checkParentSide(key, child, after);
  }
  return {
    table,
    before,
    after,
    sources: sourcesOf(before, after, draft),
    verifiesForeignKeys: addedForeignKeys.size > 0 && session.variables.foreign_key_checks,
    forced,
    autoIncrement: draft.autoIncrement,
    order,
    children: children.map((child) => withParentRenamed(child, before, target)),
  };
}

/** ORDER BY matters only where rows are kept in the order of their arrival. */
function* fillCopy(
  { table, before, after, sources, order, verifiesForeignKeys }: AlterPlan,
  copy: Table,
  session: Session,
): Task<number> {
  const copied = after.columns.flatMap(({ name, generated }, at) => {
    const source = sources[at];
    return source === null || generated !== null ? [] : [{ name, source: before.columns[source].name }];
  });
  if (order.length === 0 || !copy.hasRowId) {
    if (order.length > 0) session.warnOnly(orderByIgnored(before.name));
    return yield* copyRows(table, copy, sources, session, { checkForeignKeys: verifiesForeignKeys });
  }
  const select = parseQueryText(
    `SELECT ${copied.map(({ source }) => quoteIdentifier(source)).join(', ')} FROM ${quoteTable(before)}`,
  );
  const names = copied.map(({ name }) => name);
  return (yield* insertFromQuery(copy, names, { ...select, orderBy: order }, session, 'error')).affectedRows;
}

/** The counter goes on from where it was, unless its column is dropped. */
function firstAutoIncrement({ table, before, sources, autoIncrement }: AlterPlan): Integer | undefined {
  const isKept = sources.some((source) => source !== null && before.columns[source].autoIncrement);
  return autoIncrement ?? (isKept ? table.nextAutoIncrement : undefined);
}

function* alterInPlace({ table, after, autoIncrement }: AlterPlan, change: SchemaChange, session: Session): Task<void> {
  try {
    const altered = yield* change.alterTable(table, after);
    if (autoIncrement !== null) change.setAutoIncrement(altered, autoIncrement);
  } catch (error) {
    throw error instanceof DuplicateKeyInBuild ? duplicateKeyError(after, error.index, error.row, session) : error;
  }
}

function* alterStored(
  statement: AlterTable,
  name: QualifiedName,
  target: QualifiedName,
  session: Session,
  logged: LoggedStatement | null,
): Task<number> {
  const { dictionary } = session.instance.engine;
  yield* lockNames(session, [name], SHARED_UPGRADABLE);
  const table = requireBaseTable(session, name);
  if (!sameTable(name, target)) {
    yield* lockNames(session, [target], EXCLUSIVE, false);
    databaseCollation(session, target.database);
    if (nameIsTaken(session, target)) throw tableExists(target.name);
  }
  const plan = yield* planAlter(statement, table, target, session);
  const reason = reasonToCopy(plan);
  checkRequestedMethod(statement, plan, reason);
  yield* lockNames(session, [name], statement.lock === 'exclusive' ? EXCLUSIVE : SHARED_NO_WRITE);
  if (plan.verifiesForeignKeys) yield* lockRelatives(session, [plan.after], SHARED_NO_WRITE);
  let rows = 0;
  function* work(change: SchemaChange): Task<void> {
    const isInPlace = reason === null && keepsRows(plan) && change.canAlterInPlace(table, plan.after);
    for (const clause of unmetClauses(statement, plan, !isInPlace)) session.warnOnly(notSupported(clause));
    if (isInPlace) {
      yield* alterInPlace(plan, change, session);
    } else {
      const copy = yield* change.createTable(plan.after, { autoIncrement: firstAutoIncrement(plan) });
      rows = yield* fillCopy(plan, copy, session);
      change.dropTable(table);
    }
    yield* lockNames(session, [name], EXCLUSIVE);
    if (!sameTable(name, target)) moveTriggers(change, name, target, dictionary);
    for (const child of plan.children) {
      const current = present(dictionary.table(child.database, child.name), 'a locked table');
      if (JSON.stringify(child.foreignKeys) === JSON.stringify(current.definition.foreignKeys)) continue;
      yield* lockNames(session, [child], EXCLUSIVE, false);
      yield* change.alterTable(current, child);
    }
    const newKeys = plan.after.foreignKeys.filter((key) => findNamed(plan.before.foreignKeys, key.name) === undefined);
    yield* lockNames(session, newKeys.map(parentNameOf), EXCLUSIVE, false);
  }
  yield* changeSchema(session, work, logged);
  if (!sameTable(name, target)) session.control.tableRenamed(tableKey(session, name), tableKey(session, target));
  return reason !== null || statement.algorithm === 'copy' ? rows : 0;
}

function* alterTemporary(statement: AlterTable, table: Table, target: QualifiedName, session: Session): Task<number> {
  const { engine } = session.instance;
  const { temporaryTables, transaction } = session;
  if (!sameTable(table.definition, target) && temporaryTables.find(target.database, target.name))
    throw tableExists(target.name);
  const plan = yield* planAlter(statement, table, target, session);
  const copy = engine.createTemporaryTable(plan.after, firstAutoIncrement(plan));
  try {
    const rows = yield* fillCopy(plan, copy, session);
    yield* transaction.commit();
    temporaryTables.drop(table);
    temporaryTables.add(copy);
    return rows;
  } catch (error) {
    yield* transaction.rollback();
    engine.dropTemporaryTable(copy);
    throw error;
  }
}

function requirePrivileges(
  { actions }: AlterTable,
  name: QualifiedName,
  target: QualifiedName,
  session: Session,
): void {
  const onlyIndexes = actions.length === 1 && (actions[0].kind === 'add-index' || actions[0].kind === 'drop-index');
  const mayIndex = onlyIndexes && session.access.allows(needOn('INDEX', name.database, name.name));
  if (!mayIndex) requireOnTable(session, name, 'ALTER');
  if (!sameTable(name, target)) requireRenamePrivileges(name, target, session);
}

export function* alterTable(statement: AlterTable, session: Session): Task<Outcome> {
  const name = qualify(statement.table, session);
  let target = name;
  for (const action of statement.actions) {
    if (action.kind === 'rename-table') target = qualify(action.to, session);
    if (action.kind === 'discard-tablespace' || action.kind === 'import-tablespace') {
      if (statement.actions.length > 1) throw notSupported('DISCARD or IMPORT TABLESPACE with other changes');
      return yield* transportTable(name, action.kind, session);
    }
  }
  const temporary = session.temporaryTables.find(name.database, name.name);
  if (temporary === undefined) requirePrivileges(statement, name, target, session);
  const rows = temporary
    ? yield* alterTemporary(statement, temporary, target, session)
    : yield* alterStored(statement, name, target, session, loggedStatement(session));
  if (statement.actions.some(({ kind }) => kind === 'enable-keys' || kind === 'disable-keys'))
    session.note(optionNotInEngine(name.name));
  return changed(rows, `Records: ${rows}  Duplicates: 0  Warnings: ${session.diagnostics.count}`);
}

/** OPTIMIZE TABLE: copies the rows into fresh, full pages. The caller has checked its own privileges. */
export function* rebuildTable(name: QualifiedName, session: Session): Task<void> {
  const statement: AlterTable = {
    kind: 'alter-table',
    table: name,
    actions: [{ kind: 'force' }],
    algorithm: 'default',
    lock: 'default',
  };
  const temporary = session.temporaryTables.find(name.database, name.name);
  yield* temporary
    ? alterTemporary(statement, temporary, name, session)
    : alterStored(statement, name, name, session, null);
}
