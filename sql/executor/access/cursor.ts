import type { Cursor } from '../../../engine/handler.ts';
import type { TableRead } from '../../optimizer/join-plan.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Builder } from '../iterator.ts';

export function openCursor(read: TableRead, builder: Builder): Cursor {
  const { source, index, columns, backward } = read;
  const test = (condition: Expression | null): (() => boolean) | undefined => {
    if (condition === null) return undefined;
    const evaluate = builder.condition(condition);
    return () => evaluate() === 1;
  };
  const lock = builder.lockFor(source);
  const { row, session } = builder;
  const indexCondition = test(read.indexCondition);
  const wouldMatch = test(read.wouldMatch);
  const leavesTextEncoded = read === builder.encodedRead;
  for (const column of leavesTextEncoded ? columns : []) {
    if (source.columns[column]?.type.kind === 'string') builder.encodedSlots.add(source.firstSlot + column);
  }
  return source.table.openCursor(session.transaction, {
    index,
    row,
    firstSlot: source.firstSlot,
    columns,
    leavesTextEncoded,
    leadsTo: builder.leads.get(source),
    lock,
    backward,
    indexCondition,
    wouldMatch,
  });
}
