/** RENAME TABLE, which moves any number of tables and views at once. */

import { noSuchTable } from '../../../core/errors/queries.ts';
import { tableExists, viewChangesDatabase } from '../../../core/errors/schema.ts';
import type { Task } from '../../../core/fiber.ts';
import type { SchemaChange } from '../../../engine/dictionary.ts';
import type { Table } from '../../../engine/handler.ts';
import { EXCLUSIVE } from '../../../engine/metadata-locks.ts';
import type { DictionaryObject, ForeignKeyDefinition, TableDefinition } from '../../../engine/schema.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { moveTriggers } from '../../programs/table-triggers.ts';
import { VIEW } from '../../resolver/view.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { constraintsAfterRename } from './draft.ts';
import { checkConstraintNames, checkParentSide, referencesTo, refersTo } from './foreign-keys.ts';
import type { QualifiedName } from './names.ts';
import { qualify, sameTable } from './names.ts';
import { changeSchema, databaseCollation, lockNames, nameIsTaken, requireOnTable, tableKey } from './schema-change.ts';

export function requireRenamePrivileges(from: QualifiedName, to: QualifiedName, session: Session): void {
  requireOnTable(session, from, 'ALTER', 'DROP');
  requireOnTable(session, to, 'CREATE', 'INSERT');
}

export function renamedTable(table: TableDefinition, to: QualifiedName): TableDefinition {
  return { ...table, database: to.database, name: to.name, ...constraintsAfterRename(table, to) };
}

export function withParentRenamed(child: TableDefinition, from: QualifiedName, to: QualifiedName): TableDefinition {
  const follow = (key: ForeignKeyDefinition): ForeignKeyDefinition =>
    refersTo(key, from) ? { ...key, parentDatabase: to.database, parentTable: to.name } : key;
  return { ...child, foreignKeys: child.foreignKeys.map(follow) };
}

/** The tables and views as the renames so far have left them, which the dictionary does not show until the commit. */
class Renaming {
  private readonly session: Session;
  private readonly change: SchemaChange;
  private readonly originals: readonly Table[];
  private readonly tables: Table[];
  private views: DictionaryObject[];

  constructor(session: Session, change: SchemaChange, names: readonly QualifiedName[]) {
    const { dictionary } = session.instance.engine;
    this.session = session;
    this.change = change;
    const involved = names.flatMap(({ database, name }) => [
      dictionary.table(database, name) ?? [],
      dictionary.childTables(database, name),
    ]);
    this.originals = [...new Set(involved.flat())];
    this.tables = [...this.originals];
    this.views = [...new Set(names.flatMap(({ database, name }) => dictionary.object(VIEW, database, name) ?? []))];
  }

  *rename(from: QualifiedName, to: QualifiedName): Task<void> {
    const table = this.tables.find(({ definition }) => sameTable(definition, from));
    const view = this.views.find((each) => sameTable(each, from));
    if ([...this.tables.map(({ definition }) => definition), ...this.views].some((each) => sameTable(each, to)))
      throw tableExists(to.name);
    databaseCollation(this.session, to.database);
    if (table !== undefined) yield* this.renameTable(table, to);
    else if (view !== undefined) this.renameView(view, to);
    else throw noSuchTable(from.database, from.name);
  }

  /** Once every table has its last name. */
  moveTriggers(): void {
    const { dictionary } = this.session.instance.engine;
    for (const [at, { definition }] of this.tables.entries()) {
      const original = this.originals[at].definition;
      if (!sameTable(original, definition)) moveTriggers(this.change, original, definition, dictionary);
    }
  }

  private renameView(view: DictionaryObject, { database, name }: QualifiedName): void {
    if (database !== view.database) throw viewChangesDatabase(view.database, database);
    const renamed = { ...view, name };
    this.change.removeObject(VIEW, view.database, view.name);
    this.change.putObject(renamed);
    this.views = this.views.map((each) => (each === view ? renamed : each));
  }

  private *renameTable(table: Table, to: QualifiedName): Task<void> {
    const from = table.definition;
    const renamed = renamedTable(from, to);
    checkConstraintNames(renamed, () => this.neighboursOf(table, to.database));
    for (const [at, each] of this.tables.entries()) {
      const child = each.definition;
      if (each === table) this.tables[at] = yield* this.change.alterTable(table, renamed);
      else {
        for (const key of child.foreignKeys) if (refersTo(key, to)) checkParentSide(key, child, renamed);
        if (!child.foreignKeys.some((key) => refersTo(key, from))) continue;
        this.tables[at] = yield* this.change.alterTable(each, withParentRenamed(child, from, to));
      }
    }
  }

  private neighboursOf(table: Table, database: string): TableDefinition[] {
    const stored = this.session.instance.engine.dictionary.tables(database);
    const current = new Map([...stored, ...this.tables].map(({ id, definition }) => [id, definition]));
    current.delete(table.id);
    return [...current.values()].filter((definition) => definition.database === database);
  }
}

export function* renameTables(statement: StatementOf<'rename-table'>, session: Session): Task<Outcome> {
  const renames = statement.renames.map(({ from, to }) => ({ from: qualify(from, session), to: qualify(to, session) }));
  for (const { from, to } of renames) requireRenamePrivileges(from, to, session);
  const names = renames.flatMap(({ from, to }) => [from, to]);
  const existing = renames.map(({ from }) => from).filter((name) => nameIsTaken(session, name));
  yield* lockNames(session, existing, EXCLUSIVE);
  const children = names.flatMap((name) => referencesTo(name, session).map(({ child }) => child));
  yield* lockNames(session, [...names, ...children], EXCLUSIVE, false);
  yield* changeSchema(session, function* (change) {
    const renaming = new Renaming(session, change, names);
    for (const { from, to } of renames) yield* renaming.rename(from, to);
    renaming.moveTriggers();
  });
  for (const { from, to } of renames) session.control.tableRenamed(tableKey(session, from), tableKey(session, to));
  return NOTHING_CHANGED;
}
