import type { Task } from '../../../core/fiber.ts';
import type { Value } from '../../../core/value.ts';
import { Executable, type ResolvedStatement, type Runner } from '../../executor/executable.ts';
import { SUSPENDED } from '../../executor/iterator.ts';
import type { Expression } from '../../parser/ast/expression.ts';
import { resolveValue } from '../../resolver/expressions.ts';
import { Scope } from '../../resolver/scope.ts';
import { DISCARD_ROWS } from '../../session/result.ts';
import type { Session, TypedValue } from '../../session/session.ts';
import { resumed } from '../change/assignments.ts';
import { resolveWith } from '../resolve.ts';

/** An expression outside any query, as in SET or a stored program's IF. It is resolved and planned once, if it can be. */
export class StandaloneExpression {
  private readonly node: Expression;
  private readonly session: Session;
  private executable: Executable | null = null;
  private value: Value = null;

  constructor(node: Expression, session: Session) {
    this.node = node;
    this.session = session;
  }

  *evaluate(): Task<TypedValue> {
    for (;;) {
      const executable = this.executable?.reuse()
        ? this.executable
        : new Executable(() => this.resolve(), this.session);
      this.executable = executable;
      if (executable.tryOpen()) {
        yield* executable.execute(DISCARD_ROWS);
        return { type: executable.statement.expressions[0].type, value: this.value };
      }
      yield* executable.waitForTables();
    }
  }

  private resolve(): ResolvedStatement {
    const keep = (value: Value): null => {
      this.value = value;
      return null;
    };
    return resolveWith(this.session, false, 'SELECT', (environment) => {
      const scope = new Scope(environment, null, false);
      scope.clause = 'field list';
      const expression = resolveValue(this.node, scope);
      return {
        kind: 'query',
        resolution: environment.resolution,
        query: null,
        expressions: [expression],
        targets: [],
        isStrict: false,
        build(_, builder): Runner {
          const evaluate = builder.resumable(expression);
          return function* (): Task<null> {
            const value = evaluate();
            return keep(value === SUSPENDED ? yield* resumed(evaluate, builder) : value);
          };
        },
      };
    });
  }
}
