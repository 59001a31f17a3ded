import type { Clock } from '../../core/clock.ts';
import type { Disk } from '../../engine/disk.ts';
import type { Engine, Logger } from '../../engine/engine.ts';
import { createServerStatus } from '../system/status.ts';
import type { GlobalVariables } from '../system/variables/variables.ts';
import { SYSTEM_TABLES } from '../system/views/registry.ts';
import { Components } from './components.ts';
import type { Session } from './session.ts';

export interface InstanceParts {
  readonly engine: Engine;
  readonly globals: GlobalVariables;
  readonly disk: Disk;
  readonly clock: Clock;
  readonly logger: Logger;
}

/** What the sessions of one server share. */
export class Instance {
  readonly engine: Engine;
  readonly globals: GlobalVariables;
  readonly disk: Disk;
  readonly clock: Clock;
  readonly logger: Logger;
  /** Milliseconds since 1970. */
  readonly startedAt: number;
  readonly systemTables = SYSTEM_TABLES;
  readonly status = createServerStatus();
  readonly sessions = new Map<number, Session>();
  readonly components: Components<Instance> = new Components<Instance>(this);
  /** Raised by a change that the dictionary does not see and that may change plans, such as a global setting. */
  planVersion = 0;
  preparedStatementCount = 0;
  /** By clients. A long statement gives way more often while this moves. */
  statementsBegun = 0;
  private lastSessionId = 0;

  constructor(parts: InstanceParts) {
    this.engine = parts.engine;
    this.globals = parts.globals;
    this.disk = parts.disk;
    this.clock = parts.clock;
    this.logger = parts.logger;
    this.startedAt = parts.clock.now();
  }

  nextSessionId(): number {
    return ++this.lastSessionId;
  }
}
