import { present } from '../../../core/assert.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Session } from '../../session/session.ts';
import { requireScalars } from '../call.ts';
import type { CallSite } from '../define.ts';
import type { AggregateBinding } from '../definition.ts';
import { AND, OR, XOR } from '../numeric/bits.ts';
import { bindCount, bitwise, extreme } from './folds.ts';
import { type AggregateOptions, bindGroupConcat } from './group-concat.ts';
import { bindJsonArray, bindJsonObject } from './json.ts';
import { bindAverage, bindSum, dispersion } from './numeric.ts';

type AggregateBinder = (site: CallSite, options: AggregateOptions) => AggregateBinding;

const variance = (value: number): number => value;

export const AGGREGATES: ReadonlyMap<string, AggregateBinder> = new Map<string, AggregateBinder>([
  ['count', bindCount],
  ['sum', bindSum],
  ['avg', bindAverage],
  ['min', extreme(-1)],
  ['max', extreme(1)],
  ['bit_and', bitwise(AND, -1)],
  ['bit_or', bitwise(OR, 0)],
  ['bit_xor', bitwise(XOR, 0)],
  ['var_pop', dispersion('population', variance)],
  ['var_samp', dispersion('sample', variance)],
  ['stddev_pop', dispersion('population', Math.sqrt)],
  ['stddev_samp', dispersion('sample', Math.sqrt)],
  ['group_concat', bindGroupConcat],
  ['json_arrayagg', bindJsonArray],
  ['json_objectagg', bindJsonObject],
]);

/** COUNT(*) has no arguments. */
export function bindAggregate(
  name: string,
  args: readonly Expression[],
  options: AggregateOptions,
  session: Session,
): AggregateBinding {
  requireScalars(args);
  return present(AGGREGATES.get(name), `the aggregate ${name}`)({ name, args, session }, options);
}
