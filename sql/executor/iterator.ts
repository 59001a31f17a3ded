import type { Fiber, Step } from '../../core/fiber.ts';
import type { Value } from '../../core/value.ts';
import type { CursorOptions, ReadLock } from '../../engine/handler.ts';
import type { Compiler } from '../functions/definition.ts';
import type { TableRead } from '../optimizer/join-plan.ts';
import type { PlanNode } from '../optimizer/plan.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Recursion, Source, TableSource } from '../resolver/query.ts';
import type { RowStore } from './spill/row-store.ts';

/**
 * An operator. `next()` leaves a row in the shared slots and returns ROW, or returns END, or returns WAIT with a wait
 * parked on the fiber. A parent that gets WAIT returns WAIT, and carries on from the same place when called again.
 */
export interface RowIterator {
  /** Starts over. It never waits, and may come at any point, also after an error. */
  open(): void;
  next(): Step;
  /** The last row failed a condition, so READ COMMITTED may give its lock back. */
  rejectRow?(): void;
}

export const SUSPENDED: unique symbol = Symbol('suspended');

/** After SUSPENDED, return WAIT, and call it again with the row unchanged. */
export type Resumable = () => Value | typeof SUSPENDED;

/** What an operator needs to build itself. `value` is only for expressions that cannot wait. */
export interface Builder extends Compiler {
  readonly fiber: Fiber;
  /** The read whose text stays encoded, if any, and the slots that may hold such text: see encoded-columns.ts. */
  readonly encodedRead: TableRead | null;
  readonly encodedSlots: Set<number>;
  /** For the tables whose rows lead to searches in the next. */
  readonly leads: Map<Source, CursorOptions['leadsTo']>;
  build(node: PlanNode): RowIterator;
  resumable(expression: Expression): Resumable;
  /** Gives 1 when the condition is true. */
  condition(expression: Expression): Resumable;
  newSlot(): number;
  /** Runs `compile` with some expressions standing for the slots that they have been computed into. */
  withHoisted<T>(slots: ReadonlyMap<Expression, number>, compile: () => T): T;
  /** Where a recursive union leaves the rows that its self-reference reads. */
  previousRound(recursion: Recursion): { rows: RowStore };
  /** The lock to read the table with, counting those that SERIALIZABLE and changing statements imply. */
  lockFor(source: TableSource): ReadLock | null;
  /** Registers, while building, what to release when each execution ends, however it ends: buffers and spill files. */
  afterExecution(release: () => void): void;
}
