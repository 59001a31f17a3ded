/** The schema list. It is read from information_schema, which shows an account only what it may see. */
import type { Schema, SchemaTable } from './api.ts';
import type { Console } from './console.ts';

export async function describeSchema(opened: Console, database: string | null): Promise<Schema> {
  const databases = (await opened.rows('SHOW DATABASES')).map(([name]) => String(name));
  if (database === null || !databases.includes(database)) return { databases, tables: [] };
  opened.use(database);
  const read = async (columns: string, view: string, order: string): Promise<string[][]> => {
    const from = `FROM information_schema.${view} WHERE TABLE_SCHEMA = DATABASE()`;
    const rows = await opened.rows(`SELECT TABLE_NAME, ${columns} ${from} ORDER BY ${order}`);
    return rows.map((row) => row.map((cell) => cell ?? ''));
  };

  const tables = new Map<string, SchemaTable>();
  for (const [name, type, rows] of await read('TABLE_TYPE, TABLE_ROWS', 'TABLES', 'TABLE_NAME')) {
    const isView = type !== 'BASE TABLE';
    tables.set(name, { name, isView, rows: isView || rows === '' ? null : Number(rows), columns: [], indexes: [] });
  }
  const columns = await read('COLUMN_NAME, COLUMN_TYPE, COLUMN_KEY', 'COLUMNS', 'ORDINAL_POSITION');
  for (const [table, name, type, key] of columns) tables.get(table)?.columns.push({ name, type, key });
  const keyOrder = "INDEX_NAME <> 'PRIMARY', INDEX_NAME, SEQ_IN_INDEX";
  const keyParts = await read('INDEX_NAME, COALESCE(COLUMN_NAME, EXPRESSION)', 'STATISTICS', keyOrder);
  for (const [table, name, column] of keyParts) {
    const indexes = tables.get(table)?.indexes ?? [];
    if (indexes.at(-1)?.name !== name) indexes.push({ name, columns: [] });
    indexes.at(-1)?.columns.push(column);
  }
  return { databases, tables: [...tables.values()] };
}
