import { END, ROW, WAIT } from '../../../core/fiber.ts';
import type { WindowNode } from '../../optimizer/plan.ts';
import { slotsRead } from '../../resolver/walk.ts';
import { ProjectedInput } from '../expressions/projected-input.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { ascendingOrder, capture, restore } from '../keys.ts';
import { GeneratorIterator, type RowTask } from '../operators/generator-iterator.ts';
import { Partition } from './partition.ts';
import { compileWindowCall } from './window-functions.ts';

/** Holds back one partition at a time, then gives its rows with the window's functions computed. */
export function buildWindow({ input: inputNode, window, carried }: WindowNode, builder: Builder): RowIterator {
  const { row, fiber } = builder;
  const keys = [...window.partitionBy, ...window.orderBy.map((key) => key.expression)];
  // Arguments and keys are computed once for each row, however many frames it is in.
  const computed = [...new Set([...window.calls.flatMap((call) => call.args), ...keys])].filter(
    (expression) => expression.kind === 'call' || expression.kind === 'subquery',
  );
  const hoisted = new Map(computed.map((expression) => [expression, builder.newSlot()]));
  const hoistedSlots = [...hoisted.values()];
  const read = slotsRead([...window.calls.flatMap((call) => call.args), ...keys]);
  const slots = [...new Set([...carried, ...read, ...hoistedSlots])];
  const input = new ProjectedInput(builder.build(inputNode), computed, builder);
  const partitionOrder = ascendingOrder(window.partitionBy.map((key) => key.type));
  const { partition, keyValues, calls } = builder.withHoisted(hoisted, () => {
    const partition = new Partition(window, slots, builder);
    return {
      partition,
      keyValues: keys.map((key) => builder.value(key)),
      calls: window.calls.map((call) => compileWindowCall(call, partition, builder)),
    };
  });
  const resultSlots = window.calls.map((call) => call.slot);
  builder.afterExecution(() => partition.clear());

  function* emitPartition(): RowTask {
    while (partition.advance()) {
      const results = calls.map((evaluate) => evaluate());
      partition.load(partition.current);
      restore(results, row, resultSlots);
      yield ROW;
    }
    partition.clear();
  }

  return new GeneratorIterator(builder, function* (): RowTask {
    partition.clear();
    input.open();
    for (let step = input.next(); step !== END; step = input.next()) {
      if (step === WAIT) {
        yield fiber.takeParked();
        continue;
      }
      restore(input.values, row, hoistedSlots);
      const held = capture(
        keyValues.map((evaluate) => evaluate()),
        row,
        slots,
      );
      if (partition.rows.count > 0 && partitionOrder(partition.rows.at(0), held) !== 0) {
        yield* emitPartition();
        // The input goes on from what it left in the slots.
        restore(held, row, slots);
      }
      partition.rows.append(held);
    }
    yield* emitPartition();
  });
}
