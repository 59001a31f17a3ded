import { ROW, type Step } from '../../../core/fiber.ts';
import type { Row } from '../../../core/value.ts';
import type { ProjectNode } from '../../optimizer/plan.ts';
import { ProjectedInput } from '../expressions/projected-input.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { restore } from '../keys.ts';

export class ProjectIterator implements RowIterator {
  private readonly input: ProjectedInput;
  private readonly row: Row;
  private readonly targets: readonly number[];

  constructor(node: ProjectNode, builder: Builder) {
    this.input = new ProjectedInput(builder.build(node.input), node.expressions, builder, 'as it comes');
    for (const [at, expression] of node.expressions.entries()) {
      if (builder.encodedSlotOf(expression) !== undefined) builder.encodedSlots.add(node.targets[at].slot);
    }
    this.row = builder.row;
    this.targets = node.targets.map((target) => target.slot);
  }

  open(): void {
    this.input.open();
  }

  next(): Step {
    const step = this.input.next();
    if (step === ROW) restore(this.input.values, this.row, this.targets);
    return step;
  }
}
