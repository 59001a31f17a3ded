import { accountStatements } from './account/handlers.ts';
import type { StatementHandlers } from './handler.ts';
import { shutdownStatements } from './shutdown.ts';

/** Every statement that runs here. Each folder brings its own table. */
export const STATEMENT_HANDLERS: StatementHandlers = {
  ...accountStatements,
  ...shutdownStatements,
};
