import { ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { FilterNode } from '../../optimizer/plan.ts';
import { type Builder, type Resumable, type RowIterator, SUSPENDED } from '../iterator.ts';

export class FilterIterator implements RowIterator {
  private readonly input: RowIterator;
  private readonly condition: Resumable;
  private suspended = false;

  constructor(node: FilterNode, builder: Builder) {
    this.input = builder.build(node.input);
    this.condition = builder.condition(node.condition);
  }

  open(): void {
    this.suspended = false;
    this.input.open();
  }

  next(): Step {
    const { input, condition } = this;
    for (;;) {
      if (!this.suspended) {
        const step = input.next();
        if (step !== ROW) return step;
      }
      const result = condition();
      this.suspended = result === SUSPENDED;
      if (result === 1) return ROW;
      if (this.suspended) return WAIT;
      input.rejectRow?.();
    }
  }

  rejectRow(): void {
    this.input.rejectRow?.();
  }
}
