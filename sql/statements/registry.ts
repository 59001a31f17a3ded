import { accountStatements } from './account/handlers.ts';
import { adminStatements } from './admin/handlers.ts';
import { ddlStatements } from './ddl/handlers.ts';
import type { StatementHandlers } from './handler.ts';
import { loadStatements } from './load/load-data.ts';
import { optimizerStatements } from './optimizer/handlers.ts';
import { preparedStatements } from './prepared.ts';
import { programStatements } from './program/handlers.ts';
import { doStatements } from './query/do.ts';
import { replicationStatements } from './replication/handlers.ts';
import { setStatements } from './set/handlers.ts';
import { showStatements } from './show/handlers.ts';
import { shutdownStatements } from './shutdown.ts';
import { transactionStatements } from './transaction/handlers.ts';

/** Every statement that runs here. Each folder brings its own table. */
export const STATEMENT_HANDLERS: StatementHandlers = {
  ...doStatements,
  ...transactionStatements,
  ...preparedStatements,
  ...programStatements,
  ...accountStatements,
  ...adminStatements,
  ...showStatements,
  ...setStatements,
  ...ddlStatements,
  ...loadStatements,
  ...optimizerStatements,
  ...replicationStatements,
  ...shutdownStatements,
};
