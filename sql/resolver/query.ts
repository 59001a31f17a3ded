/**
 * Resolved queries. A statement has one row of slots: every table, aggregate and output owns a part of it, so a
 * correlated reference is a plain read. Views and derived tables that can be merged have been, and RIGHT, NATURAL and
 * USING joins have become LEFT and ON.
 */
import type { Index, ReadLock, Table } from '../../engine/handler.ts';
import type { Hint } from '../parser/ast/query.ts';
import type { ResultColumn } from '../session/result.ts';
import type { VirtualTable } from '../system/virtual-table.ts';
import type { Aggregate, ColumnReference, Expression, SlotReference, Typed, WindowCall } from './expression.ts';
import type { JsonTableLevel } from './json-table.ts';

export interface SourceColumn extends Typed {
  readonly name: string;
}

interface SourceBase {
  readonly alias: string;
  readonly columns: readonly SourceColumn[];
  /** Column `c` is in slot `firstSlot + c`. A stored table has one more, for its hidden row id. */
  readonly firstSlot: number;
  /** The columns that the statement mentions; all of them for a table that it changes. */
  readonly used: Set<number>;
}

export interface IndexHint {
  readonly action: 'use' | 'force' | 'ignore';
  readonly purpose: 'join' | 'order' | 'group' | null;
  readonly indexes: readonly Index[];
}

export interface TableSource extends SourceBase {
  readonly kind: 'table';
  readonly table: Table;
  readonly indexHints: readonly IndexHint[];
  /** As written, or as UPDATE and DELETE need. Open cursors with `Builder.lockFor`, which adds the implied locks. */
  lock: ReadLock | null;
}

/** A derived table, view or CTE that must be materialised. Its slots are those of the query's outputs. */
export interface DerivedSource extends SourceBase {
  readonly kind: 'derived';
  readonly query: Query;
}

export interface VirtualSource extends SourceBase {
  readonly kind: 'virtual';
  readonly table: VirtualTable;
}

export interface ValuesSource extends SourceBase {
  readonly kind: 'values';
  readonly rows: readonly (readonly Expression[])[];
}

export interface JsonTableSource extends SourceBase {
  readonly kind: 'json-table';
  /** May read tables to its left. */
  readonly document: Expression;
  readonly root: JsonTableLevel;
}

/** A recursive CTE's reference to itself: the rows of the round before. */
export interface RecursiveSource extends SourceBase {
  readonly kind: 'recursive';
  readonly recursion: Recursion;
}

/** Ties a recursive set operation to its references. */
export interface Recursion {
  readonly name: string;
}

export type Source = TableSource | DerivedSource | VirtualSource | ValuesSource | JsonTableSource | RecursiveSource;

export interface Join {
  readonly kind: 'join';
  readonly type: 'inner' | 'straight' | 'left';
  readonly left: Relation;
  readonly right: Relation;
  readonly condition: Expression | null;
}

/** A merged view or derived table, with its WHERE. */
export interface Filtered {
  readonly kind: 'filtered';
  readonly input: Relation;
  readonly condition: Expression;
}

export type Relation = Source | Join | Filtered;

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
}

export interface FrameBound {
  readonly kind: 'unbounded-preceding' | 'preceding' | 'current' | 'following' | 'unbounded-following';
  /** Under ROWS, a number of rows. Under RANGE, the sort key's value at the bound, computed from the current row. */
  readonly value: Expression | null;
}

export interface Window {
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortKey[];
  readonly frame: { readonly unit: 'rows' | 'range'; readonly start: FrameBound; readonly end: FrameBound };
  readonly calls: WindowCall[];
}

/** Each is a constant or a parameter. */
export interface Limit {
  readonly count: Expression;
  readonly offset: Expression | null;
}

interface QueryBase {
  /** Where the query leaves each row: consecutive slots. */
  readonly outputs: readonly SlotReference[];
  readonly resultColumns: readonly ResultColumn[];
  /** What it, or anything in it, reads from enclosing queries. Empty when it is not correlated. */
  readonly outerReferences: readonly (ColumnReference | SlotReference | Aggregate)[];
  readonly orderBy: readonly SortKey[];
  readonly limit: Limit | null;
}

export interface Precomputed {
  readonly expression: Expression;
  readonly target: SlotReference;
  readonly stage: 'before-grouping' | 'after-grouping';
}

/** One SELECT, or the row-finding half of an UPDATE or DELETE, which has no outputs. */
export interface QueryBlock extends QueryBase {
  readonly kind: 'block';
  /** EXPLAIN's id. */
  readonly id: number;
  readonly from: Relation | null;
  readonly where: Expression | null;
  /** With no GROUP BY, aggregates make one group of all rows. */
  readonly groupBy: readonly Expression[];
  /** WITH ROLLUP: the slots that hold each key, or NULL in a super-aggregate row, and how many keys are still real. */
  readonly rollup: { readonly keys: readonly SlotReference[]; readonly level: SlotReference } | null;
  readonly aggregates: readonly Aggregate[];
  readonly having: Expression | null;
  readonly windows: readonly Window[];
  /** What is computed into `outputs`. HAVING and ORDER BY repeat these expressions; they never read `outputs`. */
  readonly select: readonly Expression[];
  readonly distinct: boolean;
  readonly straightJoin: boolean;
  readonly countsFoundRows: boolean;
  readonly hints: readonly Hint[];
  /** Select items with effects that another clause names too. They are computed once, and all then read the slot. */
  readonly precomputed: readonly Precomputed[];
}

export interface SetOperand {
  readonly query: Query;
  /** The operand's outputs converted to the operation's types. */
  readonly converted: readonly Expression[];
  /** Whether it reads a RecursiveSource. Such operands come last. */
  readonly recursive: boolean;
}

/** Its ORDER BY reads its `outputs`. */
export interface SetOperation extends QueryBase {
  readonly kind: 'set';
  readonly operator: 'union' | 'intersect' | 'except';
  readonly distinct: boolean;
  readonly operands: readonly SetOperand[];
  readonly recursion: Recursion | null;
}

export type Query = QueryBlock | SetOperation;
