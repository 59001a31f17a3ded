import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { type Builder, type Resumable, SUSPENDED } from '../iterator.ts';

/** Evaluates a list of expressions, any of which may wait. */
export class Projection {
  readonly values: Value[];
  /** True between a `run` that had to wait and the one that finishes. */
  suspended = false;
  private readonly evaluators: readonly Resumable[];
  private position = 0;

  constructor(expressions: readonly Expression[], builder: Builder) {
    this.evaluators = expressions.map((expression) => builder.resumable(expression));
    this.values = expressions.map(() => null);
  }

  /** False means WAIT: call it again with the row unchanged. */
  run(): boolean {
    const { evaluators, values } = this;
    for (let at = this.suspended ? this.position : 0; at < evaluators.length; at++) {
      const value = evaluators[at]();
      if (value === SUSPENDED) {
        this.position = at;
        this.suspended = true;
        return false;
      }
      values[at] = value;
    }
    this.suspended = false;
    return true;
  }

  reset(): void {
    this.suspended = false;
  }
}
