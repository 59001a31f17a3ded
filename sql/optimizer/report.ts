/** What the optimizer chose and why, in the terms of EXPLAIN and the trace. */
import type { Expression } from '../resolver/expression.ts';
import type { Query, QueryBlock } from '../resolver/query.ts';
import type { JoinGraph, JoinTable, Nest } from './graph/join-graph.ts';
import type { Plan, PlanNode } from './plan.ts';
import type { Decision } from './search/decide.ts';
import type { Step } from './search/step.ts';

export interface TableReport {
  readonly step: Step;
  /** Tested once the table's row has been read. */
  readonly conditions: Expression[];
  readonly indexCondition: Expression | null;
  readonly backward: boolean;
  readonly hashed: boolean;
}

export interface BlockReport {
  /** As planned: for an IN subquery, perhaps with the comparison pushed into it. */
  readonly block: QueryBlock;
  readonly graph: JoinGraph;
  readonly decision: Decision;
  /** In the order of reading, without the const tables. */
  readonly tables: readonly TableReport[];
  /** The left joins that stop at their first match. */
  readonly notExists: ReadonlySet<Nest>;
  /** For EXPLAIN: MIN and MAX found no row. */
  readonly lacksExtremes: boolean;
  readonly usesTemporary: boolean;
  readonly usesSort: boolean;
  /** EXPLAIN's query_cost. */
  readonly cost: number;
}

export interface QueryReport {
  readonly query: Query;
  readonly root: PlanNode;
  /** Null for a set operation. */
  readonly block: BlockReport | null;
  readonly operands: readonly QueryReport[];
  readonly subqueries: readonly SubqueryReport[];
}

export interface SubqueryReport {
  /** As written. The report's may be a rewritten form. */
  readonly query: Query;
  /** How often it is expected to be evaluated. */
  readonly executions: number;
  readonly report: QueryReport;
  /**
   * `correlated` ones run at each evaluation, as volatile ones do. A `pushed` one has IN's comparison in its WHERE.
   * With `materialized`, IN looks among rows computed once.
   */
  readonly strategy: 'once' | 'correlated' | 'pushed' | 'materialized';
  /** The tables of the plan that lost, whose keys were possible too. */
  readonly rejected: readonly JoinTable[];
}

export const runsRepeatedly = ({ strategy }: SubqueryReport): boolean =>
  strategy === 'correlated' || strategy === 'pushed';

/** The queries that a query runs: its operands, its derived tables and its subqueries. */
function childrenOf({ operands, block, subqueries }: QueryReport): QueryReport[] {
  return [
    ...operands,
    ...(block?.graph.tables ?? []).flatMap(({ derived }) => derived ?? []),
    ...subqueries.map(({ report }) => report),
  ];
}

/** Every query of a plan, outermost first. */
export function reportsWithin({ report, otherSubqueries }: Pick<Plan, 'report' | 'otherSubqueries'>): QueryReport[] {
  const found = new Set([...(report === null ? [] : [report]), ...otherSubqueries.map((subquery) => subquery.report)]);
  for (const each of found) for (const child of childrenOf(each)) found.add(child);
  return [...found];
}
