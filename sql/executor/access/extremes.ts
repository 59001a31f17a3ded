import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { Row } from '../../../core/value.ts';
import type { ExtremesNode } from '../../optimizer/join-plan.ts';
import type { Builder, RowIterator } from '../iterator.ts';

/** Gives the first row of each input. The aggregates above pass over the NULLs in the columns that a row lacks. */
export class ExtremesIterator implements RowIterator {
  private readonly row: Row;
  private readonly slots: readonly number[];
  private readonly inputs: readonly RowIterator[];
  private at = 0;
  private begun = false;

  constructor(node: ExtremesNode, builder: Builder) {
    this.row = builder.row;
    this.slots = node.slots;
    this.inputs = node.inputs.map((input) => builder.build(input));
  }

  open(): void {
    this.at = 0;
    this.begun = false;
  }

  next(): Step {
    while (this.at < this.inputs.length) {
      const input = this.inputs[this.at];
      if (!this.begun) {
        for (const slot of this.slots) this.row[slot] = null;
        input.open();
      }
      const step = input.next();
      this.begun = step === WAIT;
      if (this.begun) return WAIT;
      this.at++;
      if (step === ROW) return ROW;
    }
    return END;
  }
}
