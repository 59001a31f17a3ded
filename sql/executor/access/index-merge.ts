/** Merges streams of clustered keys, each in order, and fetches the row of each key that is in any of them, or in all. */
import { END, ROW, type Task, WAIT } from '../../../core/fiber.ts';
import type { IndexMergeNode } from '../../optimizer/join-plan.ts';
import { slotsRead } from '../../resolver/walk.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { capture, rowOrder } from '../keys.ts';
import { GeneratorIterator, type RowTask } from '../operators/generator-iterator.ts';
import type { Values } from '../spill/row-store.ts';
import { openCursor } from './cursor.ts';

export function buildIndexMerge(node: IndexMergeNode, builder: Builder): RowIterator {
  const { row, fiber, session } = builder;
  const inputs = node.inputs.map((input) => builder.build(input));
  const slots = [...slotsRead(node.keys.map(({ expression }) => expression))];
  const order = rowOrder(node.keys.map(({ expression, descending }) => ({ type: expression.type, descending })));
  const cursor = openCursor(node.read, builder);
  const needsAll = node.operation === 'intersection';

  function* nextKey(input: RowIterator): Task<Values | null> {
    for (;;) {
      const step = input.next();
      if (step !== WAIT) return step === END ? null : capture([], row, slots);
      yield fiber.takeParked();
    }
  }

  const rows = new GeneratorIterator(builder, function* (): RowTask {
    const heads: (Values | null)[] = [];
    for (const input of inputs) {
      input.open();
      heads.push(yield* nextKey(input));
    }
    for (;;) {
      let lowest: Values | null = null;
      for (const head of heads) if (head !== null && (lowest === null || order(head, lowest) < 0)) lowest = head;
      if (lowest === null || (needsAll && heads.includes(null))) return;
      const key = lowest;
      const holds = heads.map((head) => head !== null && order(head, key) === 0);
      if (!needsAll || !holds.includes(false)) {
        session.status.Handler_read_key++;
        session.status.Handler_read_rnd++;
        cursor.seekKey(key);
        let step = cursor.next();
        for (; step === WAIT; step = cursor.next()) yield fiber.takeParked();
        if (step === ROW) yield ROW;
      }
      for (const [at, input] of inputs.entries()) if (holds[at]) heads[at] = yield* nextKey(input);
    }
  });
  return { open: () => rows.open(), next: () => rows.next(), rejectRow: () => cursor.releaseRow() };
}
