/** Loose index scan: one search for each group, and one more for its MIN or MAX, however many rows it has. */
import { ROW, type Task, WAIT } from '../../../core/fiber.ts';
import type { Cursor, KeyRange } from '../../../engine/handler.ts';
import type { GroupSkipNode } from '../../optimizer/join-plan.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { GeneratorIterator, type RowTask } from '../operators/generator-iterator.ts';
import { openCursor } from './cursor.ts';

export function buildGroupSkip(node: GroupSkipNode, builder: Builder): RowIterator {
  const { read, list, groupParts, wantsMinimum, wantsMaximum } = node;
  const { row, fiber, session } = builder;
  const slots = read.index.parts.map(({ column }) => read.source.firstSlot + column);
  const forward = openCursor(read, builder);
  const backward = openCursor({ ...read, backward: true }, builder);

  function* findsRow(cursor: Cursor, range: KeyRange): Task<boolean> {
    session.status.Handler_read_key++;
    cursor.seekRange(range);
    for (;;) {
      const step = cursor.next();
      if (step !== WAIT) return step === ROW;
      yield fiber.takeParked();
    }
  }

  return new GeneratorIterator(builder, function* (): RowTask {
    for (const range of list.ranges) {
      let rest: KeyRange = range;
      while (yield* findsRow(forward, rest)) {
        const group = slots.slice(0, groupParts).map((slot) => row[slot]);
        const beginsWithNull = row[slots[groupParts]] === null;
        const whole: KeyRange = { low: group, lowInclusive: true, high: group, highInclusive: true };
        yield ROW;
        if (
          wantsMinimum &&
          beginsWithNull &&
          (yield* findsRow(forward, { ...whole, low: [...group, null], lowInclusive: false }))
        )
          yield ROW;
        if (wantsMaximum && (yield* findsRow(backward, whole))) yield ROW;
        rest = { low: group, lowInclusive: false, high: range.high, highInclusive: range.highInclusive };
      }
    }
  });
}
