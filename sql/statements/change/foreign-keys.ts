/** A foreign key with its two ends found in the dictionary. */
import type { Dictionary } from '../../../engine/dictionary.ts';
import type { Index, Table } from '../../../engine/handler.ts';
import type { ForeignKeyDefinition } from '../../../engine/schema.ts';
import { quoteIdentifier } from '../../parser/print/quote.ts';
import type { Resolution } from '../../resolver/resolution.ts';

export interface KeyEnd {
  readonly table: Table;
  readonly columns: readonly number[];
  /** It begins with those columns. */
  readonly index: Index;
}

export interface ForeignKey {
  readonly definition: ForeignKeyDefinition;
  readonly child: KeyEnd;
  /** Null if the parent was dropped, or never made, while foreign_key_checks was off. */
  readonly parent: KeyEnd | null;
}

function endOf(table: Table | undefined, names: readonly string[]): KeyEnd | null {
  if (table === undefined) return null;
  const columns = names.map((name) =>
    table.definition.columns.findIndex((column) => column.name.toLowerCase() === name.toLowerCase()),
  );
  const index = table.indexes.find(
    ({ parts, definition }) =>
      definition?.kind !== 'fulltext' &&
      columns.every((column, at) => parts[at]?.column === column && parts[at].prefixLength === 0),
  );
  return index === undefined ? null : { table, columns, index };
}

export function keysOfChild(table: Table, dictionary: Dictionary): ForeignKey[] {
  return table.definition.foreignKeys.flatMap((definition) => {
    const { parentDatabase, parentTable, parentColumns } = definition;
    const isOwnParent = parentDatabase === table.definition.database && parentTable === table.definition.name;
    const child = endOf(table, definition.columns);
    const parent = endOf(isOwnParent ? table : dictionary.table(parentDatabase, parentTable), parentColumns);
    return child === null ? [] : { definition, child, parent };
  });
}

export function keysOfParent(table: Table, dictionary: Dictionary): ForeignKey[] {
  if (table.definition.temporary) return [];
  const children = dictionary.childTables(table.definition.database, table.definition.name);
  return children.flatMap((child) => keysOfChild(child, dictionary)).filter((key) => key.parent?.table === table);
}

export const changesChildren = (action: ForeignKeyDefinition['onDelete']): boolean =>
  action === 'CASCADE' || action === 'SET NULL';

/** As errors 1451 and 1452 show it. */
export function describeKey({ definition, child }: ForeignKey): string {
  const { database, name } = child.table.definition;
  const list = (names: readonly string[]): string => names.map(quoteIdentifier).join(', ');
  const parent = (definition.parentDatabase === database ? [] : [definition.parentDatabase])
    .concat(definition.parentTable)
    .map(quoteIdentifier)
    .join('.');
  const actions = [`ON DELETE ${definition.onDelete}`, `ON UPDATE ${definition.onUpdate}`].filter(
    (action) => !action.endsWith('NO ACTION'),
  );
  return [
    `${quoteIdentifier(database)}.${quoteIdentifier(name)}, CONSTRAINT ${quoteIdentifier(definition.name)}`,
    `FOREIGN KEY (${list(definition.columns)}) REFERENCES ${parent} (${list(definition.parentColumns)})`,
    ...actions,
  ].join(' ');
}

/** Adds the tables that checks and cascades may reach to those whose definitions the statement holds still. */
export function useRelatedTables(target: Table, resolution: Resolution): void {
  const { dictionary } = resolution.session.instance.engine;
  const changed = new Set([target]);
  const use = ({ definition: { database, name } }: Table, writes: boolean): void => {
    resolution.useTable(database, name, name, false).mode = writes ? 'write' : 'read';
  };
  for (const table of changed) {
    for (const { parent } of keysOfChild(table, dictionary)) if (parent !== null) use(parent.table, false);
    for (const { child, definition } of keysOfParent(table, dictionary)) {
      const cascades = changesChildren(definition.onDelete) || changesChildren(definition.onUpdate);
      use(child.table, cascades);
      if (cascades) changed.add(child.table);
    }
  }
}
