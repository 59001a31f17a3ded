/** Questions about a table's indexes that both DDL and the catalog ask. */
import type { IndexDefinition, KeyPart, TableDefinition } from '../../../engine/schema.ts';

/** The primary key, or else the first unique index on whole values that cannot be NULL. */
export function clusteredIndexOf({ indexes, columns }: TableDefinition): IndexDefinition | undefined {
  const isWhole = ({ column, prefixLength }: KeyPart): boolean =>
    prefixLength === 0 && !columns[column].nullable && columns[column].generated?.stored !== false;
  return indexes.find(({ kind, parts }) => kind === 'primary' || (kind === 'unique' && parts.every(isWhole)));
}

/** An index that can serve a foreign key on these columns. A secondary index ends with the clustered key. */
export function indexStartingWith(table: TableDefinition, names: readonly string[]): IndexDefinition | undefined {
  const clustered = clusteredIndexOf(table)?.parts ?? [];
  return table.indexes.find(({ kind, parts: declared }) => {
    const parts = [...declared, ...clustered.filter((part) => !declared.some(({ column }) => column === part.column))];
    const matches = (name: string, at: number): boolean =>
      parts.at(at)?.prefixLength === 0 && table.columns[parts[at].column].name.toLowerCase() === name.toLowerCase();
    return kind !== 'fulltext' && names.every(matches);
  });
}

/** The Key column of DESCRIBE. */
export function keyRoleOf(table: TableDefinition, column: number): 'PRI' | 'UNI' | 'MUL' | '' {
  if (clusteredIndexOf(table)?.parts.some((part) => part.column === column)) return 'PRI';
  const led = table.indexes.filter(({ parts }) => parts[0].column === column);
  if (led.some(({ kind, parts }) => kind === 'unique' && parts.length === 1)) return 'UNI';
  return led.length > 0 ? 'MUL' : '';
}
