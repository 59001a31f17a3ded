import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { SortNode } from '../../optimizer/plan.ts';
import { ProjectedInput } from '../expressions/projected-input.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { gather, restore, rowOrder } from '../keys.ts';
import { Abbreviator } from '../spill/abbreviation.ts';
import { Sorter } from '../spill/sorter.ts';
import { compileCount } from './limit.ts';

export class SortIterator implements RowIterator {
  private readonly builder: Builder;
  private readonly input: ProjectedInput;
  private readonly carried: readonly number[];
  private readonly sorter: Sorter;
  private readonly wanted: (() => number) | null = null;
  private sorted = false;

  constructor(node: SortNode, builder: Builder) {
    const keys = node.keys.map((key) => key.expression);
    this.builder = builder;
    this.input = new ProjectedInput(builder.build(node.input), keys, builder, 'as it comes');
    this.carried = node.carried;
    const parts = node.keys.map(({ expression, descending }) => ({ type: expression.type, descending }));
    this.sorter = new Sorter(
      builder.session,
      rowOrder(parts),
      parts[0] && new Abbreviator(parts[0].type, parts[0].descending),
    );
    if (node.limit !== null) {
      const count = compileCount(node.limit.count, builder);
      const offset = compileCount(node.limit.offset, builder);
      this.wanted = () => offset() + count();
    }
    builder.afterExecution(() => this.sorter.clear());
  }

  open(): void {
    this.sorter.clear();
    if (this.wanted !== null) this.sorter.keepFirst(this.wanted());
    this.sorted = false;
    this.input.open();
  }

  next(): Step {
    if (!this.sorted && this.consume() === WAIT) return WAIT;
    const { fiber, row, session } = this.builder;
    if (fiber.tick()) return fiber.park(fiber.pause);
    const values = this.sorter.next();
    if (values === undefined) return END;
    session.status.Sort_rows++;
    restore(values, row, this.carried);
    return ROW;
  }

  private consume(): Step {
    const { input, sorter, carried } = this;
    const { fiber, row } = this.builder;
    for (let step = input.next(); step !== END; step = input.next()) {
      if (step === WAIT) return WAIT;
      if (!sorter.admits(input.values)) continue;
      const work = sorter.add(gather(input.values, row, carried));
      if (work > 0 && fiber.tick(work)) return fiber.park(fiber.pause);
    }
    sorter.finish();
    this.sorted = true;
    return END;
  }
}
