/** WITH ROLLUP: after grouping, a key is read from a slot of its own, which is NULL in the rows that total it. */
import { groupingArgumentNotKey, misplacedAggregate } from '../../core/errors/queries.ts';
import { BIGINT } from '../../core/types/types.ts';
import { bindCall } from '../functions/call.ts';
import { constant } from '../functions/constants.ts';
import type { Evaluator, FunctionDefinition } from '../functions/definition.ts';
import type { Call, Expression, SlotReference } from './expression.ts';
import { rewrite } from './rewrite.ts';
import type { Scope } from './scope.ts';
import { sameExpression } from './walk.ts';

/** Stands for GROUPING(...) until the keys are known. If it is still there when the plan is built, there was no ROLLUP. */
const UNBOUND_GROUPING: FunctionDefinition = {
  name: 'grouping',
  minArguments: 1,
  maxArguments: 64,
  bind: () => ({
    type: BIGINT,
    nullable: false,
    compile(): never {
      throw misplacedAggregate();
    },
  }),
};

/** Its arguments are the level, then the position of each key asked about. */
const GROUPING: FunctionDefinition = {
  name: 'grouping',
  minArguments: 2,
  maxArguments: 65,
  bind: (args) => ({
    type: BIGINT,
    nullable: false,
    compile(compiler): Evaluator {
      const [level, ...positions] = args.map((arg) => compiler.value(arg));
      return () => positions.reduce((bits, position) => 2 * bits + Number(Number(position()) >= Number(level())), 0);
    },
  }),
};

export function groupingPlaceholder(args: readonly Expression[], scope: Scope): Call {
  if (!scope.allowsAggregates || scope.insideAggregate) throw misplacedAggregate();
  return bindCall(UNBOUND_GROUPING, args, scope.session);
}

export class Rollup {
  readonly keys: readonly SlotReference[];
  readonly level: SlotReference;
  private readonly groupBy: readonly Expression[];
  private readonly scope: Scope;

  constructor(groupBy: readonly Expression[], scope: Scope) {
    this.groupBy = groupBy;
    this.scope = scope;
    this.keys = groupBy.map((key) => scope.resolution.newSlotReference('<rollup key>', { ...key, nullable: true }));
    this.level = scope.resolution.newSlotReference('<rollup level>', constant(0, BIGINT));
  }

  /** Undefined for a node that is neither a key nor GROUPING. */
  replacement(node: Expression): Expression | undefined {
    if (node.kind === 'call' && node.definition === UNBOUND_GROUPING) {
      const positions = node.args.map((arg, at) => {
        const position = this.positionOf(arg);
        if (position < 0) throw groupingArgumentNotKey(at + 1);
        return constant(position, BIGINT);
      });
      return bindCall(GROUPING, [this.level, ...positions], this.scope.session);
    }
    return this.keys[this.positionOf(node)];
  }

  apply(expression: Expression): Expression {
    return rewrite(expression, this.scope.session, (node) => this.replacement(node));
  }

  private positionOf(node: Expression): number {
    // Equal constants are not the same key, unless GROUP BY named that very item.
    return this.groupBy.findIndex((key) => (node.kind === 'constant' ? key === node : sameExpression(key, node)));
  }
}
