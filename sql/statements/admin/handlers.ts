import type { StatementHandlers } from '../handler.ts';
import { flush } from './flush.ts';
import { kill } from './kill.ts';
import { analyzeTables, checksumTables, checkTables, optimizeTables, repairTables } from './maintenance.ts';

export const adminStatements: StatementHandlers = {
  'check-table': { commitsImplicitly: true, run: checkTables },
  'analyze-table': { commitsImplicitly: true, run: analyzeTables },
  'optimize-table': { commitsImplicitly: true, run: optimizeTables },
  'repair-table': { commitsImplicitly: true, run: repairTables },
  'checksum-table': { run: checksumTables },
  flush: { commitsImplicitly: true, run: flush },
  kill: { run: kill },
};
