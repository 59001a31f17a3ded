import { Fiber } from '../../core/fiber.ts';
import type { Client } from '../handler.ts';
import type { EngineContext } from '../runtime/context.ts';

/** For the engine's own work, and for transactions that have lost their connection. */
export const internalClient = ({ clock }: EngineContext): Client => ({
  id: 0,
  fiber: new Fiber(clock),
  variables: {
    innodb_lock_wait_timeout: 50,
    lock_wait_timeout: 50,
    sql_log_bin: false,
    auto_increment_increment: 1,
    auto_increment_offset: 1,
    innodb_snapshot_isolation: false,
  },
});
