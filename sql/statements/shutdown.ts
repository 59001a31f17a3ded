import { notSupported } from '../../core/errors/mysql-error.ts';
import { NOTHING_CHANGED, type Outcome } from '../session/result.ts';
import type { StatementHandlers } from './handler.ts';

/** Whoever runs the server says here how to stop it. */
export class ShutdownSwitch {
  stop: (() => void) | null = null;
}

export const shutdownStatements: StatementHandlers = {
  shutdown: {
    run(_statement, { access, instance }): Outcome {
      access.requireGlobal('SHUTDOWN');
      const { stop } = instance.components.get(ShutdownSwitch);
      if (stop === null) throw notSupported('SHUTDOWN with no server');
      // The client gets its answer first.
      instance.clock.soon(stop);
      return NOTHING_CHANGED;
    },
  },
};
