/** The rules that a foreign key's two tables must keep. */

import { present } from '../../../core/assert.ts';
import {
  actionOnGeneratedColumn,
  cannotAddForeignKey,
  checkOnCascadedColumn,
  duplicateCheckName,
  duplicateForeignKeyName,
  incompatibleForeignKey,
  parentColumnMissing,
  parentIndexMissing,
  parentTableMissing,
  setNullOnNotNull,
  unknownKeyColumn,
  virtualColumnInForeignKey,
  wrongIndexName,
} from '../../../core/errors/constraints.ts';
import { columnCodec } from '../../../core/types/column-codec.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { isBlob } from '../../../core/types/types.ts';
import type { Table } from '../../../engine/handler.ts';
import type { ForeignKeyDefinition, ReferentialAction, TableDefinition } from '../../../engine/schema.ts';
import { quoteIdentifier } from '../../parser/print/quote.ts';
import type { Session } from '../../session/session.ts';
import { quoteTable } from '../../system/definitions/create-text.ts';
import { indexStartingWith } from '../../system/definitions/keys.ts';
import type { QualifiedName } from './names.ts';
import { checkName, findNamed, repeatedName, sameTable } from './names.ts';
import { mentions } from './stored-expressions.ts';

export const refersTo = (key: ForeignKeyDefinition, table: QualifiedName): boolean =>
  key.parentDatabase === table.database && key.parentTable === table.name;

export const parentNameOf = (key: ForeignKeyDefinition): QualifiedName => ({
  database: key.parentDatabase,
  name: key.parentTable,
});

const changesRows = (action: ReferentialAction): boolean => action === 'CASCADE' || action === 'SET NULL';

/** Returns the key with its columns spelled as the table spells them. */
export function checkChildSide(key: ForeignKeyDefinition, table: TableDefinition): ForeignKeyDefinition {
  if (table.temporary) throw cannotAddForeignKey();
  checkName(key.name, wrongIndexName);
  const setsNull = key.onDelete === 'SET NULL' || key.onUpdate === 'SET NULL';
  const isUpdated = setsNull || changesRows(key.onUpdate);
  const columns = key.columns.map((written) => {
    const column = findNamed(table.columns, written);
    if (column === undefined) throw unknownKeyColumn(written);
    const { name, nullable, generated } = column;
    if (setsNull && !nullable) throw setNullOnNotNull(name, key.name);
    if (generated?.stored === false) throw virtualColumnInForeignKey(key.name, name);
    if (generated !== null && isUpdated) {
      throw actionOnGeneratedColumn(changesRows(key.onUpdate) ? `ON UPDATE ${key.onUpdate}` : 'ON DELETE SET NULL');
    }
    const feedsStored = table.columns.some((other) => other.generated?.stored && mentions(other.generated.sql, name));
    if (feedsStored && (isUpdated || changesRows(key.onDelete))) throw cannotAddForeignKey();
    const check = isUpdated ? table.checks.find(({ sql }) => mentions(sql, name)) : undefined;
    if (check !== undefined) throw checkOnCascadedColumn(name, check.name, key.name);
    return name;
  });
  return { ...key, columns };
}

/** Strings may differ in length. Anything else must be stored alike. */
function compatible(child: SqlType, parent: SqlType): boolean {
  if (child.kind !== parent.kind || isBlob(child) || isBlob(parent)) return false;
  if (child.kind === 'string') return child.collation === parent.collation;
  if (child.kind === 'integer') return child.name === parent.name && child.unsigned === parent.unsigned;
  if (child.kind === 'decimal') return child.length === parent.length && child.scale === parent.scale;
  return columnCodec(child).fixedSize === columnCodec(parent).fixedSize;
}

/** Returns the key with the parent's columns spelled as the parent spells them. */
export function checkParentSide(
  key: ForeignKeyDefinition,
  child: TableDefinition,
  parent: TableDefinition,
): ForeignKeyDefinition {
  const parentColumns = key.parentColumns.map((written, position) => {
    const column = findNamed(parent.columns, written);
    if (column === undefined) throw parentColumnMissing(written, key.name, parent.name);
    if (column.generated?.stored === false) throw virtualColumnInForeignKey(key.name, column.name);
    const own = present(findNamed(child.columns, key.columns[position]), "a foreign key's column");
    if (!compatible(own.type, column.type)) throw incompatibleForeignKey(own.name, column.name, key.name);
    return column.name;
  });
  if (indexStartingWith(parent, parentColumns) === undefined) throw parentIndexMissing(key.name, parent.name);
  return { ...key, parentColumns };
}

export interface Reference {
  readonly child: TableDefinition;
  readonly key: ForeignKeyDefinition;
}

/** The foreign keys of other tables that refer to this one. */
export function referencesTo(table: QualifiedName, session: Session): Reference[] {
  return session.instance.engine.dictionary
    .childTables(table.database, table.name)
    .filter(({ definition }) => !sameTable(definition, table))
    .flatMap(({ definition: child }) =>
      child.foreignKeys.filter((key) => refersTo(key, table)).map((key) => ({ child, key })),
    );
}

/** A foreign key that forbids emptying the table, as an error names it. Null if there is none. */
export function enforcedReferenceTo(table: QualifiedName, session: Session): string | null {
  const [first] = session.variables.foreign_key_checks ? referencesTo(table, session) : [];
  return first === undefined ? null : `${quoteTable(first.child)}, CONSTRAINT ${quoteIdentifier(first.key.name)}`;
}

/** Checks each of a table's keys against its parent. Only a new key needs the parent to exist, and only under foreign_key_checks. */
export function withParentsChecked(
  table: TableDefinition,
  isNew: (key: ForeignKeyDefinition) => boolean,
  session: Session,
): TableDefinition {
  const { dictionary } = session.instance.engine;
  const foreignKeys = table.foreignKeys.map((key) => {
    const { parentDatabase: database, parentTable, parentColumns: columns } = key;
    if (isNew(key))
      session.access.require([{ privilege: 'REFERENCES', database, table: parentTable, columns, definer: null }]);
    const parent = refersTo(key, table) ? table : dictionary.table(database, parentTable)?.definition;
    if (parent !== undefined) return checkParentSide(key, table, parent);
    if (isNew(key) && session.variables.foreign_key_checks) throw parentTableMissing(parentTable);
    return key;
  });
  return { ...table, foreignKeys };
}

/** Foreign keys share one set of names in a database, and checks another. */
export function checkConstraintNames(table: TableDefinition, neighbours: () => readonly TableDefinition[]): void {
  if (table.foreignKeys.length === 0 && table.checks.length === 0) return;
  const tables = table.temporary ? [table] : [...neighbours(), table];
  const key = repeatedName(tables.flatMap(({ foreignKeys }) => foreignKeys.map(({ name }) => name)));
  if (key !== undefined) throw duplicateForeignKeyName(key);
  const check = repeatedName(tables.flatMap(({ checks }) => checks.map(({ name }) => name)));
  if (check !== undefined) throw duplicateCheckName(check);
}

/** A database's tables, but for the one that is being replaced. */
export function otherTables(database: string, replaced: Table | null, session: Session): TableDefinition[] {
  return session.instance.engine.dictionary
    .tables(database)
    .flatMap((table) => (table === replaced ? [] : [table.definition]));
}
