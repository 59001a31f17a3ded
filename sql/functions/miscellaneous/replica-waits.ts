/** Functions that wait for this server, as a replica, to apply its source's changes up to some point. */
import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { delay, type Task } from '../../../core/fiber.ts';
import { GtidSet } from '../../../core/gtid-set.ts';
import type { Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import { requireBinlog } from '../../statements/replication/binlog-access.ts';
import { type ReplicaStatus, ReplicationServices } from '../../statements/replication/services.ts';
import { asDouble, asText } from '../arguments.ts';
import type { CallSite } from '../define.ts';
import { define, VOLATILE_WAITING } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { bigintOfWidth } from '../results.ts';

const STATE = 'Waiting for the replica SQL thread to advance position';
/** Not every event that moves the applier reaches this server's binlog, so there is no one signal to wait for. */
const POLL_MILLISECONDS = 10;
const TIMED_OUT = -1;

/** Null if the arguments name no point. */
type Goal = ((status: ReplicaStatus) => boolean) | null;

/** NULL if the applier is not running, or stops. With no timeout, or with zero, it waits for ever. */
function* waitFor(isReached: Goal, seconds: number, { instance }: Session): Task<Value> {
  const { clock, components } = instance;
  const deadline = clock.monotonic() + seconds * 1000;
  for (;;) {
    const status = components.get(ReplicationServices).replica?.status();
    if (isReached === null || !status?.applier.running) return null;
    if (isReached(status)) return 0;
    if (seconds > 0 && clock.monotonic() >= deadline) return TIMED_OUT;
    yield delay(clock, POLL_MILLISECONDS, STATE);
  }
}

function fileNumber(name: string | null): number | null {
  const digits = /\.(\d+)$/.exec(name ?? '')?.[1];
  return digits === undefined ? null : Number(digits);
}

function positionGoal([file, position]: readonly (string | null)[]): Goal {
  const wanted = fileNumber(file);
  if (wanted === null || position === null) return null;
  return ({ applied }) => {
    const current = fileNumber(applied.file) ?? -1;
    return current > wanted || (current === wanted && applied.position >= Number(position));
  };
}

function gtidGoal([text]: readonly (string | null)[], { instance }: Session): Goal {
  const wanted = text === null ? null : GtidSet.parse(text);
  return wanted && (() => wanted.isSubsetOf(requireBinlog(instance).executed));
}

/** The `width` arguments that name the point are followed by a timeout, and a channel. Only the default channel exists. */
function waitFunction(
  name: string,
  width: number,
  goalOf: (point: readonly (string | null)[], session: Session) => Goal,
): FunctionDefinition {
  function bind({ args, session }: CallSite): Binding {
    const compile = (compiler: Compiler): Evaluator => {
      const readers = args.slice(0, width).map((arg) => asText(arg, compiler));
      const timeout = args.length > width ? asDouble(args[width], compiler) : null;
      const channel = args.length > width + 1 ? asText(args[width + 1], compiler) : (): string => '';
      return compiler.waiting(() => {
        const seconds = timeout?.() ?? 0;
        if (seconds < 0) throw wrongArguments(`${name.toUpperCase()}.`);
        if (channel() !== '') return null;
        const point = readers.map((read) => read());
        return waitFor(goalOf(point, session), seconds, session);
      });
    };
    return { type: bigintOfWidth(21), nullable: true, compile };
  }
  return define(name, [width, width + 2], bind, VOLATILE_WAITING);
}

export const replicaWaitFunctions: readonly FunctionDefinition[] = [
  waitFunction('source_pos_wait', 2, positionGoal),
  waitFunction('master_pos_wait', 2, positionGoal),
  waitFunction('wait_until_sql_thread_after_gtids', 1, gtidGoal),
];
