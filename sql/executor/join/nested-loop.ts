import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { Row } from '../../../core/value.ts';
import type { JoinType, NestedLoopNode } from '../../optimizer/join-plan.ts';
import type { Builder, RowIterator } from '../iterator.ts';

/** Starts its inner input over for each outer row. */
export class NestedLoopIterator implements RowIterator {
  private readonly type: JoinType;
  private readonly outer: RowIterator;
  private readonly inner: RowIterator;
  private readonly row: Row;
  private readonly innerSlots: readonly number[];
  private hasOuterRow = false;
  private matched = false;

  constructor(node: NestedLoopNode, builder: Builder) {
    this.type = node.type;
    this.outer = builder.build(node.outer);
    this.inner = builder.build(node.inner);
    this.row = builder.row;
    this.innerSlots = node.innerSlots;
  }

  open(): void {
    this.hasOuterRow = false;
    this.outer.open();
  }

  next(): Step {
    const { type, outer, inner } = this;
    for (;;) {
      if (!this.hasOuterRow) {
        const step = outer.next();
        if (step !== ROW) return step;
        this.hasOuterRow = true;
        this.matched = false;
        inner.open();
      }
      const step = inner.next();
      if (step === WAIT) return WAIT;
      if (step === END) {
        this.hasOuterRow = false;
        if (this.matched || type === 'inner' || type === 'semi') continue;
        for (const slot of this.innerSlots) this.row[slot] = null;
        return ROW;
      }
      this.matched = true;
      if (type === 'semi' || type === 'anti') this.hasOuterRow = false;
      if (type !== 'anti') return ROW;
    }
  }
}
