/** FLUSH, but for FLUSH TABLES. */

import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import type { FlushTarget } from '../../parser/ast/admin.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { Outcome } from '../../session/result.ts';
import { NOTHING_CHANGED } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { retireStatus } from '../../system/status.ts';
import { flushCosts } from '../optimizer/flush-costs.ts';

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

/** The privileges that allow one kind of flush without RELOAD. */
const NARROW_PRIVILEGES: Readonly<Partial<Record<FlushTarget, readonly string[]>>> = {
  optimizer_costs: ['FLUSH_OPTIMIZER_COSTS'],
  status: ['FLUSH_STATUS'],
  user_resources: ['FLUSH_USER_RESOURCES'],
};

function allowedFlusher(target: FlushTarget, { access }: Session): Flusher {
  access.requireGlobal('RELOAD', ...(NARROW_PRIVILEGES[target] ?? []));
  const flusher = FLUSHERS[target];
  if (flusher === undefined) throw notSupported(`FLUSH ${target.toUpperCase()}`);
  return flusher;
}

/** Every target is checked before the first is flushed. */
export function* flush({ targets }: StatementOf<'flush'>, session: Session): Task<Outcome> {
  const flushers = targets.map((target) => allowedFlusher(target, session));
  for (const flusher of flushers) {
    const task = flusher(session);
    if (task) yield* task;
  }
  return NOTHING_CHANGED;
}
