/** FLUSH, but for FLUSH TABLES. */

import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import type { FlushTarget } from '../../parser/ast/admin.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { retireStatus } from '../../system/status.ts';
import { flushCosts } from '../explain/flush-costs.ts';

type Flusher = (session: Session) => Task<void> | void;

/** For what is never cached or buffered here, and so is always as a flush would leave it. */
const alwaysCurrent: Flusher = () => {};

const rotateBinlog: Flusher = ({ instance }) => instance.engine.rotateBinlog();

const FLUSHERS: Readonly<Partial<Record<FlushTarget, Flusher>>> = {
  privileges: alwaysCurrent,
  hosts: alwaysCurrent,
  optimizer_costs: flushCosts,
  'error logs': alwaysCurrent,
  'slow logs': alwaysCurrent,
  'general logs': alwaysCurrent,
  logs: rotateBinlog,
  'binary logs': rotateBinlog,
  status({ instance }: Session): void {
    for (const { status } of instance.sessions.values()) retireStatus(instance.status, status);
    instance.status.Max_used_connections = instance.sessions.size;
  },
};

export function* flush({ targets }: StatementOf<'flush'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('RELOAD');
  for (const target of targets) {
    const flusher = FLUSHERS[target];
    if (flusher === undefined) throw notSupported(`FLUSH ${target.toUpperCase()}`);
    const task = flusher(session);
    if (task) yield* task;
  }
  return NOTHING_CHANGED;
}
