/** The physical plan: one node for each iterator that will run, and each line of EXPLAIN FORMAT=TREE. */
import type { Task } from '../../core/fiber.ts';
import type { Value } from '../../core/value.ts';
import type { Index, Table } from '../../engine/handler.ts';
import type { Builder } from '../executor/iterator.ts';
import type { Aggregate, Expression, SlotReference } from '../resolver/expression.ts';
import type {
  JsonTableSource,
  Limit,
  Query,
  QueryBlock,
  RecursiveSource,
  SetOperation,
  SortKey,
  TableSource,
  ValuesSource,
  VirtualSource,
  Window,
} from '../resolver/query.ts';
import type { JoinNode } from './join-plan.ts';
import type { QueryReport, SubqueryReport } from './report.ts';

export interface Estimated {
  readonly rows: number;
  readonly cost: number;
}

export interface SingleRowNode extends Estimated {
  readonly kind: 'single-row';
}

export interface NoRowsNode extends Estimated {
  readonly kind: 'no-rows';
  readonly reason: string;
}

export interface GeneratedRowsNode extends Estimated {
  readonly kind: 'generated-rows';
  readonly source: VirtualSource | ValuesSource | JsonTableSource | RecursiveSource;
  /** Columns known to equal a value that needs no wait. A virtual table may use them to skip work. */
  readonly equalities: readonly { readonly column: number; readonly value: Expression }[];
}

export interface FilterNode extends Estimated {
  readonly kind: 'filter';
  readonly input: PlanNode;
  readonly condition: Expression;
}

export interface ProjectNode extends Estimated {
  readonly kind: 'project';
  readonly input: PlanNode;
  readonly expressions: readonly Expression[];
  readonly targets: readonly SlotReference[];
}

/** Operators that hold rows back save these slots, and restore them when the row goes on. */
interface Buffering extends Estimated {
  readonly input: PlanNode;
  readonly carried: readonly number[];
}

export interface SortNode extends Buffering {
  readonly kind: 'sort';
  readonly keys: readonly SortKey[];
  /** Only `offset + count` rows will be read. */
  readonly limit: Limit | null;
}

/** Gives each group's aggregates, and its first row's carried slots. With no keys, gives one row even for no input. */
export interface AggregateNode extends Buffering {
  readonly kind: 'aggregate';
  /** `stream` needs each group's rows together, and ROLLUP needs `stream`. */
  readonly method: 'stream' | 'hash';
  readonly groupBy: readonly Expression[];
  readonly aggregates: readonly Aggregate[];
  readonly rollup: QueryBlock['rollup'];
}

/** Its input is sorted by the partition, then the window's order. */
export interface WindowNode extends Buffering {
  readonly kind: 'window';
  readonly window: Window;
}

/** Keeps the first row for each value of the keys, in the input's order. */
export interface DistinctNode extends Buffering {
  readonly kind: 'distinct';
  readonly keys: readonly Expression[];
}

export interface LimitNode extends Estimated {
  readonly kind: 'limit';
  readonly input: PlanNode;
  readonly limit: Limit;
  /** SQL_CALC_FOUND_ROWS. */
  readonly countsFoundRows: boolean;
}

/** Each input has projected its operand's `converted` into the operation's outputs. DISTINCT and recursion are done here. */
export interface SetOperationNode extends Estimated {
  readonly kind: 'set-operation';
  readonly operation: SetOperation;
  readonly inputs: readonly PlanNode[];
}

export type PlanNode =
  | SingleRowNode
  | NoRowsNode
  | GeneratedRowsNode
  | FilterNode
  | ProjectNode
  | SortNode
  | AggregateNode
  | WindowNode
  | DistinctNode
  | LimitNode
  | SetOperationNode
  | JoinNode;

export interface SubqueryPlan {
  readonly root: PlanNode;
  /** Run it for each evaluation: it is correlated, or was made so by pushing IN's comparison into it. Otherwise it runs once. */
  readonly dependent: boolean;
}

/** The builder that will build the plan. The parameters of this execution are in its row. */
export interface PlanningContext extends Builder {
  /** The optimizer adds an entry for each subquery that remains, before it is evaluated or built. */
  readonly subqueries: Map<Query, SubqueryPlan>;
  /** For an expression that cannot wait and whose slots are filled. */
  evaluate(expression: Expression): Value;
  evaluateWaiting(expression: Expression): Task<Value>;
}

export type TableFacts = Pick<Table, 'indexes' | 'recordsInRange' | 'recPerKey'>;

export interface Purpose {
  readonly statement: 'query' | 'insert' | 'update' | 'delete';
  /** EXPLAIN reads a row that execution would look up later. */
  readonly explains: boolean;
  /** The tables that have hypothetical indexes. A plan that uses one cannot be run. */
  readonly supposed?: ReadonlyMap<Table, TableFacts>;
}

export interface Plan {
  readonly root: PlanNode;
  /** What was chosen for the query, for EXPLAIN. */
  readonly report: QueryReport | null;
  /** The same for the subqueries outside it. */
  readonly otherSubqueries: readonly SubqueryReport[];
  /** The indexes through which it reads a table. An UPDATE that changes one must find all its rows first. */
  indexesRead(source: TableSource): readonly Index[];
  /**
   * Called before each later execution, with new parameters in the row. Returns true, with its ranges brought up to
   * date, if the optimizer would choose this plan again; its iterators then run once more. Otherwise it is made anew.
   */
  refresh(): boolean;
}
