/** UNION, INTERSECT and EXCEPT. Every input leaves its rows in the operation's output slots. */
import { recursionTooDeep } from '../../../core/errors/queries.ts';
import { END, ROW, type Step, WAIT } from '../../../core/fiber.ts';
import type { SetOperationNode } from '../../optimizer/plan.ts';
import type { Recursion, SetOperation } from '../../resolver/query.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { ascendingOrder, capture, type HashKey, hashKeyMaker, restore } from '../keys.ts';
import { RowStore } from '../spill/row-store.ts';
import { Sorter } from '../spill/sorter.ts';
import { DistinctIterator } from './distinct.ts';
import { GeneratorIterator, type RowTask } from './generator-iterator.ts';

class AppendIterator implements RowIterator {
  /** Which input gave the last row. */
  position = 0;
  private readonly inputs: readonly RowIterator[];

  constructor(inputs: readonly RowIterator[]) {
    this.inputs = inputs;
  }

  open(): void {
    this.position = 0;
    this.inputs[0].open();
  }

  next(): Step {
    while (this.position < this.inputs.length) {
      const step = this.inputs[this.position].next();
      if (step !== END) return step;
      this.position++;
      this.inputs.at(this.position)?.open();
    }
    return END;
  }
}

const slotsOf = (operation: SetOperation): number[] => operation.outputs.map((output) => output.slot);

/** How often a row comes out, given how often it came from each input. */
function copies({ operator, distinct }: SetOperation, [first, ...others]: readonly number[]): number {
  const own = distinct ? Math.min(first, 1) : first;
  return operator === 'intersect' ? Math.min(own, ...others) : others.reduce((left, count) => left - count, own);
}

/** Sorts all inputs together, each row followed by its input's number, and counts each run of equal rows. */
function countingIterator(operation: SetOperation, inputs: readonly RowIterator[], builder: Builder): RowIterator {
  const { session, row, fiber } = builder;
  const slots = slotsOf(operation);
  const order = ascendingOrder(operation.outputs.map((output) => output.type));
  const sorter = new Sorter(session, order);
  const all = new AppendIterator(inputs);
  builder.afterExecution(() => sorter.clear());
  return new GeneratorIterator(builder, function* (): RowTask {
    sorter.clear();
    all.open();
    for (let step = all.next(); step !== END; step = all.next()) {
      if (step === WAIT) yield fiber.takeParked();
      else sorter.add([...capture([], row, slots), all.position]);
    }
    sorter.finish();
    for (let next = sorter.next(); next !== undefined; ) {
      const first = next;
      const counts = inputs.map(() => 0);
      for (; next !== undefined && order(first, next) === 0; next = sorter.next()) {
        counts[Number(next[slots.length])]++;
        if (fiber.tick()) yield fiber.pause;
      }
      for (let left = copies(operation, counts); left > 0; left--) {
        restore(first.slice(0, slots.length), row, slots);
        yield ROW;
      }
    }
  });
}

/** Runs the anchors, then the recursive operands again and again on the rows of the round before. */
function recursiveIterator(
  operation: SetOperation,
  recursion: Recursion,
  inputs: readonly RowIterator[],
  builder: Builder,
): RowIterator {
  const { session, row, fiber } = builder;
  const slots = slotsOf(operation);
  const keyOf = hashKeyMaker(operation.outputs.map((output) => output.type));
  const anchors = new AppendIterator(inputs.filter((_, at) => !operation.operands[at].recursive));
  const steps = new AppendIterator(inputs.filter((_, at) => operation.operands[at].recursive));
  const previous = builder.previousRound(recursion);
  let found = new RowStore(session);
  const clear = (): void => {
    previous.rows.clear();
    found.clear();
  };
  builder.afterExecution(clear);
  return new GeneratorIterator(builder, function* (): RowTask {
    clear();
    const seen = new Set<HashKey>();
    for (let round = 0, input = anchors; ; round++, input = steps) {
      input.open();
      for (let step = input.next(); step !== END; step = input.next()) {
        if (step === WAIT) {
          yield fiber.takeParked();
          continue;
        }
        const values = capture([], row, slots);
        if (operation.distinct && seen.size === seen.add(keyOf(values)).size) continue;
        found.append(values);
        yield ROW;
      }
      if (found.count === 0) return;
      if (round >= session.variables.cte_max_recursion_depth) throw recursionTooDeep(round + 1);
      [previous.rows, found] = [found, previous.rows];
      found.clear();
    }
  });
}

export function buildSetOperation({ operation, inputs: nodes }: SetOperationNode, builder: Builder): RowIterator {
  const inputs = nodes.map((node) => builder.build(node));
  if (operation.recursion !== null) return recursiveIterator(operation, operation.recursion, inputs, builder);
  if (operation.operator !== 'union') return countingIterator(operation, inputs, builder);
  const all = new AppendIterator(inputs);
  return operation.distinct ? new DistinctIterator(all, operation.outputs, slotsOf(operation), builder) : all;
}
