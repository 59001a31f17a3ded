/** Where a table's file lies: `<database>/<table>.ibd`, with other characters escaped as MySQL does (`@002f`). */
import { createHash } from 'node:crypto';

/** File systems allow 255 bytes, and a suffix or two must still fit. */
const LONGEST_NAME = 220;
const ENGINE_FILE = /^(undo_\d+|ibdata\d+|ibtmp\d+|ib_\w+)$/i;

const escaped = (character: string): string => `@${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

function fileName(name: string): string {
  const whole = name.replace(/\W/g, escaped);
  if (whole.length <= LONGEST_NAME) return whole;
  return `${whole.slice(0, LONGEST_NAME - 20)}~${createHash('sha256').update(name).digest('hex').slice(0, 16)}`;
}

export function databaseDirectory(database: string): string {
  return ENGINE_FILE.test(database) ? escaped(database) + database.slice(1) : fileName(database);
}

export const tablePath = (database: string, table: string): string =>
  `${databaseDirectory(database)}/${fileName(table)}.ibd`;

/** For a table whose own name is taken. No escaped name has a `#`. */
export const sparePath = (directory: string, tableId: number): string => `${directory}/#sql-ib${tableId}.ibd`;
