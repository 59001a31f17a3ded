/** Functions on sets of GTIDs. */
import { wrongArguments } from '../../../core/errors/mysql-error.ts';
import { malformedGtidSet } from '../../../core/errors/replication.ts';
import { delay, type Task } from '../../../core/fiber.ts';
import { GtidSet } from '../../../core/gtid-set.ts';
import type { Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import { requireBinlog } from '../../statements/replication/binlog-access.ts';
import { asDouble, asText } from '../arguments.ts';
import { type CallSite, define, scalar, VOLATILE_WAITING } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, connectionText, UNKNOWN_LENGTH } from '../results.ts';

const STATE = 'Waiting for GTID to be committed';

/** 1 on a timeout. With none, or with zero, it waits for ever. */
function* waitForGtids(text: string | null, seconds: number | null, { instance }: Session): Task<Value> {
  if (text === null) throw malformedGtidSet('NULL');
  if (seconds === null || seconds < 0) throw wrongArguments('WAIT_FOR_EXECUTED_GTID_SET.');
  const wanted = GtidSet.parse(text);
  const binlog = requireBinlog(instance);
  const { clock } = instance;
  const deadline = clock.monotonic() + seconds * 1000;
  while (!wanted.isSubsetOf(binlog.executed)) {
    const left = deadline - clock.monotonic();
    if (seconds > 0 && left <= 0) return 1;
    yield binlog.growth(STATE, seconds > 0 ? delay(clock, left, STATE) : null);
  }
  return 0;
}

function bindWait({ args, session }: CallSite): Binding {
  const compile = (compiler: Compiler): Evaluator => {
    const gtids = asText(args[0], compiler);
    const seconds = args.length > 1 ? asDouble(args[1], compiler) : (): number => 0;
    return compiler.waiting(() => waitForGtids(gtids(), seconds(), session));
  };
  return { type: bigintOfWidth(21), nullable: true, compile };
}

export const gtidFunctions: readonly FunctionDefinition[] = [
  scalar(
    'gtid_subset',
    [asText, asText],
    bigintOfWidth(21),
    () => (part, whole) => Number(GtidSet.parse(part).isSubsetOf(GtidSet.parse(whole))),
  ),
  scalar(
    'gtid_subtract',
    [asText, asText],
    connectionText(UNKNOWN_LENGTH),
    () => (whole, part) => GtidSet.parse(whole).subtract(GtidSet.parse(part)).toString(),
  ),
  define('wait_for_executed_gtid_set', [1, 2], bindWait, VOLATILE_WAITING),
];
