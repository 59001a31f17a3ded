/**
 * A function is an entry in a table. `bind` runs when a statement is resolved, and decides the result's type from the
 * arguments'. The `compile` that it returns makes a closure specialised for those types, which runs for each row.
 */
import type { Task } from '../../core/fiber.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Row, Value } from '../../core/value.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Session } from '../session/session.ts';

/** Gives null for NULL. A condition gives 1, 0 or null. */
export type Evaluator<T extends Value = Value> = () => T | null;

/** Compiled code belongs to one session, and is used again for later executions with other parameters. */
export interface Compiler {
  readonly session: Session;
  readonly row: Row;
  /** The expression's value, held as its own type says. */
  value(expression: Expression): Evaluator;
  /** The slot in which the value already lies, if it does: lets a hot operator read `row` with no call. */
  slotOf(expression: Expression): number | undefined;
  /** The slot of a string that may lie there as an `EncodedText`, for the few readers that can take one. */
  encodedSlotOf(expression: Expression): number | undefined;
  /** Runs `compute` at its first use in each execution. */
  perExecution<T>(compute: () => T): () => T;
  /** For a function that `waits`. `start` evaluates the arguments, and returns the part that may wait. */
  waiting(start: () => Task<Value> | Value): Evaluator;
}

export interface Binding {
  readonly type: SqlType;
  readonly nullable: boolean;
  /** Defaults to a literal's for a string, and a number's otherwise. */
  readonly coercibility?: number;
  readonly compile: (compiler: Compiler) => Evaluator;
}

export interface FunctionDefinition {
  /** In lower case; for an operator, the parser's name for it. */
  readonly name: string;
  readonly minArguments: number;
  readonly maxArguments: number;
  /** Unset when the arguments decide the result. `statement`: NOW(), DATABASE(). `row`: RAND(), or any effect. */
  readonly volatility?: 'statement' | 'row';
  readonly waits?: boolean;
  /** Whether an argument may be `(a, b)`. */
  readonly acceptsRows?: boolean;
  /** It may read the values of constants, and settings whose change drops cached plans. */
  bind(args: readonly Expression[], session: Session): Binding;
}

/** The state of one aggregate for one group. */
export interface Accumulator {
  /** Takes in the current row. The executor has already dropped repeats for DISTINCT. */
  add(): void;
  /** Takes the current row out again, for a sliding frame. Absent where that would not be exact. */
  remove?(): void;
  /** More rows may be added afterwards. */
  result(): Value;
}

export interface AggregateBinding {
  readonly type: SqlType;
  readonly nullable: boolean;
  readonly coercibility?: number;
  /** Returns a maker of accumulators, one for each group. */
  readonly compile: (compiler: Compiler) => () => Accumulator;
}
