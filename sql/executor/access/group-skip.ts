/** Loose index scan: a search for each group, and one more for each of its ends that is wanted, however many rows it has. */
import { ROW, type Task, WAIT } from '../../../core/fiber.ts';
import type { Value } from '../../../core/value.ts';
import type { Cursor, KeyRange } from '../../../engine/handler.ts';
import type { GroupSkipNode } from '../../optimizer/join-plan.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { GeneratorIterator, type RowTask } from '../operators/generator-iterator.ts';
import { openCursor } from './cursor.ts';

export function buildGroupSkip(node: GroupSkipNode, builder: Builder): RowIterator {
  const { read, groups, groupParts, probes } = node;
  const { row, fiber, session } = builder;
  const groupSlots = read.index.parts.slice(0, groupParts).map(({ column }) => read.source.firstSlot + column);
  const forward = openCursor(read, builder);
  const backward = openCursor({ ...read, backward: true }, builder);
  const test = (condition: GroupSkipNode['groupCondition']): (() => unknown) =>
    condition === null ? () => 1 : builder.condition(condition);
  const groupQualifies = test(node.groupCondition);
  const rowQualifies = test(node.rowCondition);

  function* findsRow(cursor: Cursor, range: KeyRange, qualifies: () => unknown): Task<boolean> {
    session.status.Handler_read_key++;
    cursor.seekRange(range);
    for (;;) {
      const step = cursor.next();
      if (step === WAIT) yield fiber.takeParked();
      else if (step !== ROW) return false;
      else if (qualifies() === 1) return true;
    }
  }

  function* probe(
    group: readonly Value[],
    { ranges, backward: fromEnd }: GroupSkipNode['probes'][number],
  ): Task<boolean> {
    for (const { low, lowInclusive, high, highInclusive } of fromEnd ? ranges.toReversed() : ranges) {
      const within = { low: [...group, ...low], lowInclusive, high: [...group, ...high], highInclusive };
      if (yield* findsRow(fromEnd ? backward : forward, within, rowQualifies)) return true;
    }
    return false;
  }

  return new GeneratorIterator(builder, function* (): RowTask {
    for (const range of groups.ranges) {
      for (let rest: KeyRange = range; yield* findsRow(forward, rest, () => 1); ) {
        const group = groupSlots.map((slot) => row[slot]);
        rest = { low: group, lowInclusive: false, high: range.high, highInclusive: range.highInclusive };
        if (groupQualifies() !== 1) continue;
        if (node.rowCondition === null) yield ROW;
        for (const each of probes) if (yield* probe(group, each)) yield ROW;
      }
    }
  });
}
