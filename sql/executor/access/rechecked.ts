import type { Fiber, Step } from '../../../core/fiber.ts';
import type { RangeList, RecheckedNode } from '../../optimizer/join-plan.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { RangeIterator } from './range.ts';
import { TableScanIterator } from './scan.ts';

/** In the units of a time slice, where reading a row counts 1. */
const CHOICE_COST = 64;

/** Reads, at each `open`, the ranges that suit the rows now in the slots, or else the whole table. */
export class RecheckedIterator implements RowIterator {
  private readonly node: RecheckedNode;
  private readonly fiber: Fiber;
  private readonly list: RangeList = { ranges: [] };
  private readonly byIndex: readonly RowIterator[];
  private readonly scan: RowIterator;
  private chosen: RowIterator;

  constructor(node: RecheckedNode, builder: Builder) {
    this.node = node;
    this.fiber = builder.fiber;
    this.byIndex = node.reads.map((read) => new RangeIterator(read, this.list, builder));
    this.scan = new TableScanIterator(node.read, builder);
    this.chosen = this.scan;
  }

  open(): void {
    this.fiber.spend(CHOICE_COST);
    const choice = this.node.choose();
    if (choice !== null) this.list.ranges = choice.ranges;
    this.chosen = choice === null ? this.scan : this.byIndex[choice.position];
    this.chosen.open();
  }

  next(): Step {
    return this.chosen.next();
  }

  rejectRow(): void {
    this.chosen.rejectRow?.();
  }
}
