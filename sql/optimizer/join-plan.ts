/** The plan nodes that read tables and join them. */

import type { Value } from '../../core/value.ts';
import type { Index, KeyRange } from '../../engine/handler.ts';
import type { MatchFunction } from '../fulltext/match.ts';
import type { Expression } from '../resolver/expression.ts';
import type { SortKey, TableSource } from '../resolver/query.ts';
import type { Estimated, PlanNode } from './plan.ts';

/** What a cursor is opened with. */
export interface TableRead {
  readonly source: TableSource;
  readonly index: Index;
  readonly columns: readonly number[];
  readonly backward: boolean;
  /** Whether a secondary index holds every column, so that no row is fetched. */
  readonly covering: boolean;
  /** Tested on the index entry, before the row is fetched. */
  readonly indexCondition: Expression | null;
  /** An UPDATE's condition, for passing over locked rows that cannot match. */
  readonly wouldMatch: Expression | null;
}

export interface ScanNode extends Estimated {
  readonly kind: 'scan';
  readonly read: TableRead;
  /** Whether the plan relies on the index's order. */
  readonly ordered: boolean;
}

export interface IndexRange extends KeyRange {
  /** Whether the bounds are one and the same key. */
  readonly point: boolean;
}

/** Disjoint, in the index's order. A plan that is used again gets new ones. */
export interface RangeList {
  ranges: readonly IndexRange[];
}

export interface RangeNode extends Estimated {
  readonly kind: 'range';
  readonly read: TableRead;
  readonly list: RangeList;
}

export interface LookupPart {
  readonly value: Expression;
  /** What becomes of NULL: `=` finds nothing, `<=>` finds NULLs, and `= x OR IS NULL` finds them whatever x is. */
  readonly nulls: 'never' | 'equal' | 'always';
}

/** Reads the rows whose first index parts equal the key, which is computed at each `open`. */
export interface LookupNode extends Estimated {
  readonly kind: 'lookup';
  readonly read: TableRead;
  readonly key: readonly LookupPart[];
  readonly unique: boolean;
  /** A const table's row stays locked even if it fails a condition, as in MySQL. */
  readonly keepsLocks: boolean;
}

/** Loose index scan: reads the ends of each group of entries that share their first parts, and skips the rest. */
export interface GroupSkipNode extends Estimated {
  readonly kind: 'group-skip';
  readonly read: TableRead;
  readonly groups: RangeList;
  readonly groupParts: number;
  /** On the group's parts alone. */
  readonly groupCondition: Expression | null;
  /** On the parts after them. Without one, each group's first entry is given as it is found. */
  readonly rowCondition: Expression | null;
  readonly probes: readonly GroupProbe[];
}

/** Finds a group's first or last qualifying entry. The ranges are over the parts that follow the group's. */
export interface GroupProbe extends RangeList {
  readonly backward: boolean;
}

/** Chooses at each `open` between ranges of several indexes, by `position` in `reads`, and a table scan. */
export interface RecheckedNode extends Estimated {
  readonly kind: 'rechecked';
  readonly read: TableRead;
  readonly reads: readonly TableRead[];
  choose(): RangeChoice | null;
}

export interface RangeChoice extends Readonly<RangeList> {
  readonly position: number;
}

/** Merges inputs that give clustered keys in order, and fetches each row once. */
export interface IndexMergeNode extends Estimated {
  readonly kind: 'index-merge';
  readonly operation: 'union' | 'intersection';
  readonly inputs: readonly PlanNode[];
  readonly keys: readonly SortKey[];
  readonly read: TableRead;
}

/** Searches a FULLTEXT index, and fetches each row that it finds. */
export interface FulltextNode extends Estimated {
  readonly kind: 'fulltext';
  readonly read: TableRead;
  readonly match: MatchFunction;
  readonly against: Expression;
}

/** For MIN and MAX: gives the first row of each input, with the slots that it does not fill NULL. */
export interface ExtremesNode extends Estimated {
  readonly kind: 'extremes';
  readonly inputs: readonly PlanNode[];
  readonly slots: readonly number[];
}

/** The rows of the const tables, read while planning. */
export interface ConstantRowNode extends Estimated {
  readonly kind: 'constant-row';
  readonly slots: readonly number[];
  readonly values: readonly Value[];
}

/** An equality that a hash table answers, in the type in which `=` compares its sides. */
export interface HashKey {
  readonly stored: Expression;
  readonly sought: Expression;
}

/** Keeps its input's rows, and gives all of them at each `open`, or those that match the keys. */
export interface MaterializeNode extends Estimated {
  readonly kind: 'materialize';
  readonly name: string;
  readonly input: PlanNode;
  readonly slots: readonly number[];
  /** The input runs again when one of these slots has changed. */
  readonly dependsOn: readonly number[];
  readonly keys: readonly HashKey[];
}

/** `left` and `anti` give an outer row that has no match, with NULL in the inner slots. `anti` gives no other. */
export type JoinType = 'inner' | 'left' | 'semi' | 'anti';

export interface NestedLoopNode extends Estimated {
  readonly kind: 'nested-loop';
  readonly type: JoinType;
  readonly outer: PlanNode;
  readonly inner: PlanNode;
  readonly innerSlots: readonly number[];
}

/** But for an inner join, `probe` is the outer side. */
export interface HashJoinNode extends Estimated {
  readonly kind: 'hash-join';
  readonly type: JoinType;
  readonly build: PlanNode;
  readonly buildSlots: readonly number[];
  readonly probe: PlanNode;
  readonly probeSlots: readonly number[];
  readonly keys: readonly HashKey[];
  /** What a pair with equal keys must satisfy too. */
  readonly condition: Expression | null;
}

/** Runs one input or the other, as a condition on the enclosing query's row decides at each `open`. */
export interface AlternativeNode extends Estimated {
  readonly kind: 'alternative';
  readonly condition: Expression;
  readonly whenTrue: PlanNode;
  readonly otherwise: PlanNode;
}

export type JoinNode =
  | AlternativeNode
  | ScanNode
  | RangeNode
  | LookupNode
  | GroupSkipNode
  | RecheckedNode
  | IndexMergeNode
  | FulltextNode
  | ExtremesNode
  | ConstantRowNode
  | MaterializeNode
  | NestedLoopNode
  | HashJoinNode;
