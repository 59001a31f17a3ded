import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import { sameType } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import type { JoinType, NestedLoopNode } from '../../optimizer/join-plan.ts';
import type { PlanNode } from '../../optimizer/plan.ts';
import type { Builder, RowIterator } from '../iterator.ts';

/** Tells the outer table's cursor which of its columns is the key that the inner one will be searched for. */
function noteLead(inner: PlanNode, builder: Builder): void {
  const lookup = inner.kind === 'filter' ? inner.input : inner;
  if (lookup.kind !== 'lookup' || lookup.read.index.parts.length !== 1) return;
  const { source, index } = lookup.read;
  const [{ value }] = lookup.key;
  if (value.kind !== 'column' || !sameType(value.type, source.columns[index.parts[0].column].type)) return;
  builder.leads.set(value.source, { column: value.column, index });
}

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
    noteLead(node.inner, builder);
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
