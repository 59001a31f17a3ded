/**
 * Plans one block, in stages:
 *
 *   graph/       flatten the joins, bring subqueries in, propagate equalities
 *   search/      read the const tables; then, with range/, choose each access and the order
 *   assembly/    build the tree of plan nodes
 */
import type { Task } from '../../core/fiber.ts';
import { constant } from '../functions/build.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Query, QueryBlock, SortKey } from '../resolver/query.ts';
import { sourceExpressions } from '../resolver/references.ts';
import { JoinTreeBuilder } from './assembly/join-tree.ts';
import { aggregateExpressions, OperatorStack, type RowOrder, windowExpressions } from './assembly/operators.ts';
import { columnsToRead } from './assembly/table-access.ts';
import { buildGraph } from './graph/build.ts';
import { argumentsOf, type JoinGraph, nestsWithin, operatorOf, overlaps, WAITS } from './graph/join-graph.ts';
import type { PlanNode } from './plan.ts';
import type { Planning } from './planning.ts';
import type { QueryReport, SubqueryReport } from './report.ts';
import { type Analysis, analyse } from './search/analysis.ts';
import { type Decision, decide, limitOf } from './search/decide.ts';
import { registerRefresher } from './search/refresh.ts';
import { selectsKey, tableOfKeys } from './search/wanted-order.ts';

/** How a block has the queries within it planned. */
export interface QueryPlanner {
  plan(query: Query): Task<QueryReport>;
  /** `executions` is how often each is expected to be evaluated. With `filters`, unknown is as good as false. */
  planSubqueries(expressions: readonly Expression[], executions: number, filters: boolean): Task<SubqueryReport[]>;
}

const SEARCHABLE = new Set(['=', '<=>', '<', '<=', '>', '>=', 'between']);

export function* planBlock(block: QueryBlock, planner: QueryPlanner, planning: Planning): Task<QueryReport> {
  const graph = buildGraph(block, planning);
  for (const table of graph.tables) {
    if (table.source.kind !== 'derived') continue;
    table.derived = yield* planner.plan(table.source.query);
    // Its estimate, and so its place in the join, may change with the parameters.
    if (graph.tables.length > 1) planning.reusable = false;
  }
  const subqueries = yield* evaluateSearchKeys(graph, planner, planning);
  const waiting = nestsWithin(graph.top)
    .flatMap(({ conditions }) => conditions)
    .flatMap(({ expression, tables }) => (overlaps(tables, WAITS) ? expression : []));
  const analysis = yield* analyse(graph, planning);
  const decision = decide(analysis, planning);
  registerRefresher(analysis, decision, planning);

  const last = decision.steps.at(-1);
  const tested = (last?.previous?.rows ?? 1) * (last?.fetched ?? 1);
  subqueries.push(
    ...(yield* planner.planSubqueries(waiting, tested, true)),
    ...(yield* planner.planSubqueries(otherExpressions(graph), decision.rows, false)),
  );

  const firstOrder = orderOfFirstTable(analysis, decision);
  const tree = decision.impossible === null ? new JoinTreeBuilder(analysis, decision, firstOrder, planning) : null;
  const joined: PlanNode = tree?.build() ?? { kind: 'no-rows', reason: decision.impossible ?? '', rows: 0, cost: 0 };
  // EXPLAIN says whether MIN and MAX find a row, so it has to look.
  const probesExtremes = planning.purpose.explains && !planning.purpose.supposed?.size && joined.kind === 'extremes';
  const lacksExtremes = probesExtremes && !(yield* planning.readsRow(joined));
  const stack = new OperatorStack(block, joined, rowOrderOf(analysis, decision, firstOrder !== null));
  const limit = limitOf(analysis, planning);
  const root = stack.build(limit);
  const usesSort = stack.usesSort || firstOrder !== null;
  const usesTemporary = stack.usesTemporary || (stack.usesSort && decision.steps.length > 1);
  const report = {
    block,
    graph,
    decision,
    tables: tree?.reports ?? [],
    notExists: tree?.notExists ?? new Set(),
    lacksExtremes,
    usesTemporary,
    usesSort,
    cost: decision.cost + sortCost(analysis, decision, limit),
  };
  return { query: block, root, block: report, operands: [], subqueries: [...new Set(subqueries)] };
}

/**
 * MySQL charges a unit for each row that it sorts by one table's columns: in a join when that table is not the first,
 * and for a single table unless a lookup or a LIMIT keeps the rows few.
 */
function sortCost({ wanted, graph }: Analysis, { steps, ordered, rows }: Decision, limit: number): number {
  const table = wanted === null || wanted.purpose === 'distinct' || ordered ? null : tableOfKeys(wanted.keys, graph);
  if (table === null) return 0;
  const [first] = steps;
  const isCharged = steps.length > 1 ? first.table !== table : first.access.kind !== 'lookup' && limit >= first.fetched;
  return isCharged ? rows : 0;
}

/** Every expression of the block outside its join's conditions. */
function otherExpressions({ block, tables }: JoinGraph): Expression[] {
  return [
    ...tables.flatMap(({ source }) => sourceExpressions(source)),
    ...block.select,
    ...block.groupBy,
    ...aggregateExpressions(block),
    ...(block.having === null ? [] : [block.having]),
    ...block.windows.flatMap(windowExpressions),
    ...block.orderBy.map(({ expression }) => expression),
    ...block.precomputed.map(({ expression }) => expression),
  ];
}

/** Runs the subqueries that an indexed column is compared with, if they have one value, so that it can be searched for. */
function* evaluateSearchKeys(graph: JoinGraph, planner: QueryPlanner, planning: Planning): Task<SubqueryReport[]> {
  const reports: SubqueryReport[] = [];
  const isIndexed = (argument: Expression): boolean => {
    if (argument.kind !== 'column') return false;
    const indexes = graph.tableOf(argument)?.profile?.indexes ?? [];
    return indexes.some(({ parts }) => parts.some(({ column }) => column === argument.column));
  };
  const isKey = (argument: Expression): boolean => argument.kind !== 'row' && graph.tablesOf(argument) === WAITS;
  for (const { conditions } of nestsWithin(graph.top)) {
    for (const [at, { expression, tables }] of conditions.entries()) {
      const operator = operatorOf(expression);
      const args = [...argumentsOf(expression)];
      if (!overlaps(tables, WAITS) || !SEARCHABLE.has(operator) || !args.some(isIndexed) || !args.some(isKey)) continue;
      planning.reusable = false;
      for (const [position, argument] of args.entries()) {
        if (!isKey(argument)) continue;
        const planned = yield* planner.planSubqueries([argument], 1, false);
        reports.push(...planned);
        if (!planned.every(({ report }) => planning.canRun(report))) continue;
        const value = yield* planning.context.evaluateWaiting(argument);
        args[position] = { ...constant(value, argument.type), coercibility: argument.coercibility };
      }
      conditions[at] = graph.condition(planning.call(operator, ...args));
    }
  }
  return reports;
}

/** ORDER BY, if it reads only the first of several tables, which nested loops then keep in order. */
function orderOfFirstTable({ graph, wanted }: Analysis, { steps, ordered }: Decision): readonly SortKey[] | null {
  if (wanted?.purpose !== 'order' || graph.block.rollup !== null || ordered || steps.length < 2) return null;
  const { table } = steps[0];
  const keepsOrder = table.nest === graph.top && !steps.some(({ buffered }) => buffered);
  return keepsOrder && tableOfKeys(wanted.keys, graph) === table ? wanted.keys : null;
}

function rowOrderOf({ graph, wanted }: Analysis, decision: Decision, sortsFirstTable: boolean): RowOrder {
  const { block, tables } = graph;
  const { steps, ordered, rows } = decision;
  const isOneGroup = block.groupBy.length === 0 && block.aggregates.length > 0;
  const hasOneRow =
    block.rollup === null && (isOneGroup || steps.every(({ access }) => access.kind === 'lookup' && access.unique));
  const keepsOrder = wanted !== null && block.rollup === null && block.windows.length === 0;
  let distinct: RowOrder['distinct'] = 'table';
  if (!block.distinct || hasOneRow || selectsKey(graph)) distinct = 'none';
  else if (wanted?.purpose === 'distinct' && ordered) distinct = 'adjacent';
  return {
    grouped: ordered,
    sorted:
      hasOneRow || sortsFirstTable || (keepsOrder && ((ordered && decision.sorted) || wanted.orderBy.length === 0)),
    distinct,
    kept: tables.flatMap((table) =>
      table.changed ? columnsToRead(table).map((column) => table.source.firstSlot + column) : [],
    ),
    groups: rows,
  };
}
