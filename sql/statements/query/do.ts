import type { Task } from '../../../core/fiber.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { StatementHandlers } from '../handler.ts';
import { evaluate } from './run.ts';

/** The statements that run for no result. */
export const doStatements: StatementHandlers = {
  do: {
    *run({ expressions }, session): Task<Outcome> {
      for (const expression of expressions) yield* evaluate(expression, session);
      return NOTHING_CHANGED;
    },
  },
  empty: { keepsDiagnostics: true, run: (): Outcome => NOTHING_CHANGED },
};
