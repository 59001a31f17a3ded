import type { Row, Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { type Builder, type Resumable, SUSPENDED } from '../iterator.ts';

/** Whether a string that is in its slot as an `EncodedText` is passed on so. */
export type TextForm = 'decoded' | 'as it comes';

/** Evaluates a list of expressions, any of which may wait. */
export class Projection {
  readonly values: Value[];
  /** True between a `run` that had to wait and the one that finishes. */
  suspended = false;
  private readonly evaluators: readonly Resumable[];
  private readonly row: Row;
  /** Of each expression that is only a slot, which then needs no call; otherwise -1. */
  private readonly slots: readonly number[];
  private position = 0;

  constructor(expressions: readonly Expression[], builder: Builder, text: TextForm = 'decoded') {
    this.evaluators = expressions.map((expression) => builder.resumable(expression));
    this.row = builder.row;
    this.slots = expressions.map(
      (expression) =>
        builder.slotOf(expression) ?? (text === 'as it comes' ? builder.encodedSlotOf(expression) : null) ?? -1,
    );
    this.values = expressions.map(() => null);
  }

  /** False means WAIT: call it again with the row unchanged. */
  run(): boolean {
    const { evaluators, values, row, slots } = this;
    for (let at = this.suspended ? this.position : 0; at < evaluators.length; at++) {
      const value = slots[at] < 0 ? evaluators[at]() : row[slots[at]];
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
