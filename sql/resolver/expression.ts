/** Resolved expressions: every name is a slot, every node has a type. They are immutable, and may be shared. */
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/value.ts';
import type { AggregateBinding, Compiler, Evaluator, FunctionDefinition } from '../functions/definition.ts';
import type { Query, SortKey, Source, Window } from './query.ts';

export interface Typed {
  readonly type: SqlType;
  readonly nullable: boolean;
  /** MySQL's: 0 for COLLATE, 2 for a column, 3 for a system constant, 4 for a literal, 5 for a number, 6 for NULL. */
  readonly coercibility: number;
}

export interface Constant extends Typed {
  readonly kind: 'constant';
  readonly value: Value;
  /** Written as x'..' or b'..': a binary string that is an unsigned integer where a number is wanted. */
  readonly bitPattern: boolean;
}

/** A `?`, or a literal that the plan cache treats as one. It is fixed for one execution, and is never NULL unless its type is. */
export interface Parameter extends Typed {
  readonly kind: 'parameter';
  readonly slot: number;
}

export interface ColumnReference extends Typed {
  readonly kind: 'column';
  readonly source: Source;
  readonly column: number;
  readonly slot: number;
}

/** A value that an operator has computed: a query's output, or a ROLLUP key. */
export interface SlotReference extends Typed {
  readonly kind: 'slot';
  readonly slot: number;
  readonly name: string;
}

/** A function or an operator. */
export interface Call extends Typed {
  readonly kind: 'call';
  readonly definition: FunctionDefinition;
  readonly args: readonly Expression[];
  readonly compile: (compiler: Compiler) => Evaluator;
}

/** `(a, b)`: only comparisons and IN accept it. */
export interface RowConstructor extends Typed {
  readonly kind: 'row';
  readonly items: readonly Expression[];
}

/** The grouping operator of the block that owns it leaves its result in `slot`. */
export interface Aggregate extends Typed {
  readonly kind: 'aggregate';
  readonly name: string;
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  /** GROUP_CONCAT's. */
  readonly orderBy: readonly SortKey[];
  readonly binding: AggregateBinding;
  readonly slot: number;
}

/** The window operator leaves its result in `slot`. */
export interface WindowCall extends Typed {
  readonly kind: 'window';
  readonly name: string;
  readonly args: readonly Expression[];
  /** Null for the functions that exist only over windows, such as RANK. */
  readonly binding: AggregateBinding | null;
  readonly window: Window;
  readonly slot: number;
}

export interface Quantified {
  readonly quantifier: 'any' | 'all';
  /** IN is `= ANY`, and NOT IN its negation. */
  readonly operator: string;
  readonly operands: readonly Expression[];
  /** Where the operands are kept while the subquery runs. */
  readonly operandSlots: readonly SlotReference[];
  /** `operandSlots operator outputs`, tried on each row. */
  readonly comparison: Expression;
}

export interface Subquery extends Typed {
  readonly kind: 'subquery';
  readonly form: 'scalar' | 'exists' | 'quantified';
  readonly query: Query;
  /** Which output a scalar gives. A row subquery is a row of scalars that share one query. */
  readonly output: number;
  readonly quantified: Quantified | null;
  /** It holds RAND() or the like, and so runs each time that its value is needed, even if it is not correlated. */
  readonly volatile: boolean;
}

export type Expression =
  Constant | Parameter | ColumnReference | SlotReference | Call | RowConstructor | Aggregate | WindowCall | Subquery;
