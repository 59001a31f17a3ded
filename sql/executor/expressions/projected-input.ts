import { ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { Projection, type TextForm } from './projection.ts';

/** An operator's input, with the keys or arguments that the operator needs of each row already computed. */
export class ProjectedInput implements RowIterator {
  readonly values: Value[];
  private readonly input: RowIterator;
  private readonly projection: Projection;

  constructor(input: RowIterator, expressions: readonly Expression[], builder: Builder, text?: TextForm) {
    this.input = input;
    this.projection = new Projection(expressions, builder, text);
    this.values = this.projection.values;
  }

  open(): void {
    this.projection.reset();
    this.input.open();
  }

  next(): Step {
    if (!this.projection.suspended) {
      const step = this.input.next();
      if (step !== ROW) return step;
    }
    return this.projection.run() ? ROW : WAIT;
  }
}
