/** Aggregates over a frame. Its edges only move forward, so most take in and give up each row once. */
import { present } from '../../../core/assert.ts';
import { comparator } from '../../../core/types/compare.ts';
import type { Value } from '../../../core/value.ts';
import { asType } from '../../functions/arguments.ts';
import type { Accumulator, AggregateBinding, Evaluator } from '../../functions/definition.ts';
import type { WindowCall } from '../../resolver/expression.ts';
import type { Builder } from '../iterator.ts';
import type { Partition } from './partition.ts';

/** An aggregate that cannot give a row up exactly, such as a sum of DOUBLEs, starts again when the frame's start moves. */
function accumulated(binding: AggregateBinding, partition: Partition, builder: Builder): Evaluator {
  const make = binding.compile(builder);
  let accumulator: Accumulator = make();
  let start = 0;
  let end = 0;
  let result: Value | undefined;
  return () => {
    const { frameStart, frameEnd } = partition;
    const slides = accumulator.remove !== undefined && start < frameStart && frameStart < end;
    if (partition.current === 0 || (frameStart !== start && !slides)) {
      accumulator = make();
      start = frameStart;
      end = frameStart;
      result = undefined;
    }
    if (start < frameStart || end < frameEnd) result = undefined;
    builder.fiber.spend(Math.max(frameEnd - end, 0));
    for (; start < frameStart; start++) {
      partition.load(start);
      accumulator.remove?.();
    }
    for (; end < frameEnd; end++) {
      partition.load(end);
      accumulator.add();
    }
    if (result === undefined) result = accumulator.result();
    return result;
  };
}

/** MIN and MAX queue the positions of the rows that no later row has beaten. The first of them holds the answer. */
function slidingExtreme(call: WindowCall, direction: number, partition: Partition, builder: Builder): Evaluator {
  const read = asType(call.args[0], builder, call.type);
  const compare = comparator(call.type);
  const valueAt = (position: number): Value => {
    partition.load(position);
    return read();
  };
  const beats = (value: NonNullable<Value>, position: number): boolean =>
    compare(value, present(valueAt(position), 'a queued value')) * direction > 0;
  let queue: number[] = [];
  let head = 0;
  let end = 0;
  builder.afterExecution(() => {
    queue = [];
  });
  return () => {
    if (partition.current === 0) {
      queue = [];
      head = 0;
      end = 0;
    }
    for (; end < partition.frameEnd; end++) {
      const value = valueAt(end);
      if (value === null) continue;
      while (queue.length > head && beats(value, queue[queue.length - 1])) queue.pop();
      queue.push(end);
    }
    while (head < queue.length && queue[head] < partition.frameStart) head++;
    if (2 * head > queue.length) {
      queue.splice(0, head);
      head = 0;
    }
    return head < queue.length ? valueAt(queue[head]) : null;
  };
}

export function overFrame(
  call: WindowCall,
  binding: AggregateBinding,
  partition: Partition,
  builder: Builder,
): Evaluator {
  const slides = call.window.frame.start.kind !== 'unbounded-preceding';
  return slides && (call.name === 'min' || call.name === 'max')
    ? slidingExtreme(call, call.name === 'max' ? 1 : -1, partition, builder)
    : accumulated(binding, partition, builder);
}
