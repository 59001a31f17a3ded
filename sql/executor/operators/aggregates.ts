import type { Row, Value } from '../../../core/value.ts';
import type { Accumulator, Evaluator } from '../../functions/definition.ts';
import type { Aggregate, Expression } from '../../resolver/expression.ts';
import { isVolatileExpression, mayWait } from '../../resolver/walk.ts';
import type { Builder } from '../iterator.ts';
import { ascendingOrder, capture, type HashKey, hashKeyMaker, restore, sizeOfKey } from '../keys.ts';
import type { Values } from '../spill/row-store.ts';
import { Sorter } from '../spill/sorter.ts';

/** The accumulators of one group. */
export type Totals = readonly Accumulator[];

const inputsOf = (aggregate: Aggregate): Expression[] => [
  ...aggregate.args,
  ...aggregate.orderBy.map((key) => key.expression),
];

/**
 * A block's aggregates, compiled. An accumulator cannot wait, so an argument that may, or that DISTINCT must see too,
 * is hoisted: the operator computes it into a slot before it calls `add`.
 */
export class Aggregates {
  readonly hoisted = new Map<Expression, number>();
  /** What the sets of the DISTINCT aggregates hold, over all groups. */
  memoryUsed = 0;
  private readonly row: Row;
  private readonly slots: readonly number[];
  private readonly makers: readonly (() => Accumulator)[];
  private readonly spills = new Set<Sorter>();

  constructor(aggregates: readonly Aggregate[], builder: Builder) {
    for (const aggregate of aggregates) {
      for (const input of inputsOf(aggregate)) {
        const isNeeded = aggregate.distinct ? input.kind !== 'constant' : mayWait(input) || isVolatileExpression(input);
        if (isNeeded && !this.hoisted.has(input)) this.hoisted.set(input, builder.slotOf(input) ?? builder.newSlot());
      }
    }
    this.row = builder.row;
    this.slots = aggregates.map((aggregate) => aggregate.slot);
    this.makers = builder.withHoisted(this.hoisted, () =>
      aggregates.map((aggregate) => {
        const make = aggregate.binding.compile(builder);
        return aggregate.distinct ? this.withoutRepeats(aggregate, make, builder) : make;
      }),
    );
    builder.afterExecution(() => this.clear());
  }

  start(): Totals {
    return this.makers.map((make) => make());
  }

  /** Leaves a group's results in their slots. */
  publish(totals: Totals): void {
    for (let at = 0; at < totals.length; at++) this.row[this.slots[at]] = totals[at].result();
  }

  clear(): void {
    this.memoryUsed = 0;
    if (this.spills.size === 0) return;
    for (const spill of this.spills) spill.clear();
    this.spills.clear();
  }

  /** Past the memory limit, new values wait in a sorter, where repeats end up together. */
  private withoutRepeats(aggregate: Aggregate, make: () => Accumulator, builder: Builder): () => Accumulator {
    const { session, row } = builder;
    const types = aggregate.args.map((arg) => arg.type);
    const args: Evaluator[] = aggregate.args.map((arg) => builder.value(arg));
    const inputSlots = inputsOf(aggregate).flatMap((input) => this.hoisted.get(input) ?? []);
    const keyOf = hashKeyMaker(types);
    const order = ascendingOrder(types);
    const values: Value[] = args.map(() => null);
    return () => {
      const inner = make();
      const seen = new Set<HashKey>();
      let size = 0;
      let spill: Sorter | null = null;
      const drain = (sorter: Sorter): void => {
        const current = capture([], row, inputSlots);
        sorter.finish();
        let previous: Values | undefined;
        for (let held = sorter.next(); held !== undefined; held = sorter.next()) {
          if (previous !== undefined && order(previous, held) === 0) continue;
          previous = held;
          restore(held, row, inputSlots);
          inner.add();
        }
        restore(current, row, inputSlots);
        sorter.clear();
        this.spills.delete(sorter);
      };
      return {
        add: (): void => {
          for (let at = 0; at < args.length; at++) values[at] = args[at]();
          const key = keyOf(values);
          if (seen.has(key)) return;
          if (size <= session.variables.tmp_table_size) {
            seen.add(key);
            size += sizeOfKey(key);
            this.memoryUsed += sizeOfKey(key);
            inner.add();
            return;
          }
          spill ??= new Sorter(session, order);
          this.spills.add(spill);
          spill.add(capture(values, row, inputSlots));
        },
        result: (): Value => {
          if (spill !== null) drain(spill);
          return inner.result();
        },
      };
    };
  }
}

export function addRow(totals: Totals): void {
  for (let at = 0; at < totals.length; at++) totals[at].add();
}
