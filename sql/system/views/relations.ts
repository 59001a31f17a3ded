/** Finds the databases, tables and views that a catalog query is about: those that it names, and that the account may see. */

import { MysqlError } from '../../../core/errors/mysql-error.ts';
import { compareCodePoints, trimTrailingSpaces } from '../../../core/text/characters.ts';
import type { Table } from '../../../engine/handler.ts';
import type { DatabaseDefinition, DictionaryObject } from '../../../engine/schema.ts';
import type { ViewDefinition } from '../../resolver/view.ts';
import { VIEW } from '../../resolver/view.ts';
import type { ResultColumn } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { QualifiedName } from '../../statements/ddl/names.ts';
import { describeView } from '../../statements/query/run.ts';
import { findDatabase, SYSTEM_DATABASES } from '../databases.ts';
import type { VirtualTable } from '../virtual-table.ts';
import type { Wanted } from './define.ts';

export type Relation = QualifiedName &
  (
    | { readonly kind: 'table'; readonly table: Table }
    | { readonly kind: 'view'; readonly view: ViewDefinition }
    | { readonly kind: 'system'; readonly system: VirtualTable }
  );

const byName = (left: { readonly name: string }, right: { readonly name: string }): number =>
  compareCodePoints(left.name, right.name);

/** Comparisons in the catalog ignore trailing spaces, and no name ends in one. */
function wantedName(wanted: Wanted, column: string): string | undefined {
  const name = wanted.get(column);
  return name && trimTrailingSpaces(name);
}

export function databasesIn(session: Session, wanted: Wanted, column: string): DatabaseDefinition[] {
  const { dictionary } = session.instance.engine;
  const name = wantedName(wanted, column);
  const names =
    name === undefined ? [...SYSTEM_DATABASES, ...dictionary.databases().map((database) => database.name)] : [name];
  return names.flatMap((each) => findDatabase(dictionary, each) ?? []).sort(byName);
}

const ofTable = (table: Table): Relation => ({
  kind: 'table',
  database: table.definition.database,
  name: table.definition.name,
  table,
});
const ofSystem = (system: VirtualTable): Relation => ({
  kind: 'system',
  database: system.database,
  name: system.name,
  system,
});
const ofView = ({ database, name, body }: DictionaryObject): Relation => ({
  kind: 'view',
  database,
  name,
  view: body as ViewDefinition,
});

function findStored({ instance }: Session, database: string, name: string): Relation | undefined {
  const system = instance.systemTables.find(database, name);
  if (system !== undefined) return ofSystem(system);
  const table = instance.engine.dictionary.table(database, name);
  if (table !== undefined) return ofTable(table);
  const view = instance.engine.dictionary.object(VIEW, database, name);
  return view && ofView(view);
}

function allIn({ instance }: Session, database: string): Relation[] {
  const { dictionary } = instance.engine;
  const system = instance.systemTables.list(database).map(ofSystem);
  return [
    ...system,
    ...dictionary.tables(database).map(ofTable),
    ...dictionary.objects(VIEW, database).map(ofView),
  ].sort(byName);
}

/** What a name means to this session, whose temporary tables come first. Undefined if there is nothing of that name. */
export function findRelation(session: Session, { database, name }: QualifiedName): Relation | undefined {
  const temporary = session.temporaryTables.find(database, name);
  return temporary ? ofTable(temporary) : findStored(session, database, name);
}

export const isTemporary = (relation: Relation): boolean =>
  relation.kind === 'table' && relation.table.definition.temporary;

/** `databaseColumn` is the view's column that holds the database. The table's name is always in TABLE_NAME. */
export function* relationsIn(session: Session, wanted: Wanted, databaseColumn = 'TABLE_SCHEMA'): Generator<Relation> {
  const name = wantedName(wanted, 'TABLE_NAME');
  for (const { name: database } of databasesIn(session, wanted, databaseColumn)) {
    for (const relation of name === undefined ? allIn(session, database) : [findStored(session, database, name)]) {
      if (relation !== undefined && session.access.canSee(database, relation.name)) yield relation;
    }
  }
}

export function* tablesIn(session: Session, wanted: Wanted, databaseColumn = 'TABLE_SCHEMA'): Generator<Table> {
  for (const relation of relationsIn(session, wanted, databaseColumn))
    if (relation.kind === 'table') yield relation.table;
}

/** The one relation that a SHOW statement names, which may be a temporary table. */
export function shownRelation(session: Session, wanted: Wanted): Relation[] {
  const relation = findRelation(session, {
    database: wanted.get('TABLE_SCHEMA') ?? '',
    name: wanted.get('TABLE_NAME') ?? '',
  });
  return relation !== undefined && (isTemporary(relation) || session.access.canSee(relation.database, relation.name))
    ? [relation]
    : [];
}

/** A view's columns as its tables now give them, or the error that using it would meet. */
export function inspectView(
  { database, name }: QualifiedName,
  session: Session,
): { columns: readonly ResultColumn[]; updatable: boolean } | MysqlError {
  try {
    return describeView(database, name, session);
  } catch (error) {
    if (error instanceof MysqlError) return error;
    throw error;
  }
}
