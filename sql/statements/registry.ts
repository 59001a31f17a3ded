import type { StatementHandlers } from './handler.ts';

/** Every statement that runs here. Each folder brings its own table. */
export const STATEMENT_HANDLERS: StatementHandlers = {};
