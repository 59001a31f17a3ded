import type { StatementHandlers } from '../handler.ts';
import { alterTable } from './alter-table.ts';
import { createTable, createTableLike } from './create-table.ts';
import { alterDatabase, createDatabase, dropDatabase } from './database.ts';
import { dropTable, truncateTable } from './drop-table.ts';
import { renameTables } from './rename-table.ts';
import { tablespaceStatements } from './tablespace.ts';
import { createView, dropView } from './view.ts';

const unlessTemporary = ({ temporary }: { readonly temporary: boolean }): boolean => !temporary;

export const ddlStatements: StatementHandlers = {
  ...tablespaceStatements,
  'create-database': { commitsImplicitly: true, run: createDatabase },
  'alter-database': { commitsImplicitly: true, run: alterDatabase },
  'drop-database': { commitsImplicitly: true, run: dropDatabase },
  'create-table': { commitsImplicitly: unlessTemporary, run: createTable },
  'create-table-like': { commitsImplicitly: unlessTemporary, run: createTableLike },
  'alter-table': { commitsImplicitly: true, run: alterTable },
  'drop-table': { commitsImplicitly: unlessTemporary, run: dropTable },
  'rename-table': { commitsImplicitly: true, run: renameTables },
  'truncate-table': { commitsImplicitly: true, run: truncateTable },
  'create-view': { commitsImplicitly: true, run: createView },
  'drop-view': { commitsImplicitly: true, run: dropView },
};
