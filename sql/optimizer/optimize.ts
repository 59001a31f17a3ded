/** The optimizer's entry: plans a statement's query, and every query within it. docs/optimizer.md is the guide. */

import type { Task } from '../../core/fiber.ts';
import type { Index } from '../../engine/handler.ts';
import type { Expression, Quantified, Subquery } from '../resolver/expression.ts';
import type { Query, QueryBlock, SetOperation, TableSource } from '../resolver/query.ts';
import { forEachNode, isIn, slotsRead } from '../resolver/walk.ts';
import type { SessionStatus } from '../system/status.ts';
import { limited } from './assembly/operators.ts';
import { planBlock, type QueryPlanner } from './block.ts';
import { isCheaper, TEMPORARY_ROW_SIZE, temporaryTableCosts } from './cost-constants.ts';
import { isPlainBlock } from './graph/build.ts';
import { mustRunEachTime } from './graph/volatility.ts';
import type { Plan, PlanNode, PlanningContext, Purpose } from './plan.ts';
import { Planning } from './planning.ts';
import { firstBlockOf } from './print/expression.ts';
import { type QueryReport, reportsWithin, runsRepeatedly, type SubqueryReport } from './report.ts';
import { indexesOf, isQuick, type Step } from './search/step.ts';
import { withComparisonPushed, withoutRedundancy } from './subquery-rewrites.ts';
import { recordTrace } from './trace.ts';

export function* optimize(
  query: Query | null,
  otherExpressions: readonly Expression[],
  context: PlanningContext,
  purpose: Purpose,
): Task<Plan> {
  const planning = new Planning(query, context, purpose);
  const planner = new Planner(planning);
  const report = query === null ? null : yield* planner.plan(query);
  const otherSubqueries = yield* planner.planSubqueries(otherExpressions, report?.root.rows ?? 1, false);
  const { refreshers } = planning;
  const count = scanCounter(reportsWithin({ report, otherSubqueries }), context.session.status);
  if (!purpose.explains) count();
  const reusable = planning.reusable && !planning.hints.warned && !planning.traces;
  const plan: Plan = {
    root: report?.root ?? { kind: 'single-row', rows: 1, cost: 0 },
    report,
    otherSubqueries,
    indexesRead(source: TableSource): readonly Index[] {
      const step = report?.block?.decision.steps.find(({ table }) => table.source === source);
      if (step === undefined) return [];
      if (step.access.kind === 'fulltext') return [source.table.indexes[0]];
      const indexes = indexesOf(step.access).map(({ index }) => index);
      return indexes.length > 0 ? indexes : [source.table.indexes[0]];
    },
    refresh(): boolean {
      if (!reusable) return false;
      for (let at = 0; at < refreshers.length; at++) if (!refreshers[at]()) return false;
      count();
      return true;
    },
  };
  if (planning.traces) recordTrace(plan, context);
  return plan;
}

/** Counts an execution of the plan's blocks in the Select_ counters. */
function scanCounter(reports: readonly QueryReport[], status: SessionStatus): () => void {
  const joins = reports.flatMap(({ block }) =>
    block === null || block.graph.tables[0]?.changed ? [] : [block.decision.steps],
  );
  const isScan = ({ access }: Step): boolean => access.kind === 'scan';
  const isRange = ({ access }: Step): boolean => isQuick(access);
  const firsts = joins.flatMap((steps) => steps.slice(0, 1));
  const scans = firsts.filter(isScan).length;
  const ranges = firsts.filter(isRange).length;
  const fullJoins = joins.flatMap((steps) => steps.slice(1)).filter(isScan).length;
  return () => {
    status.Select_scan += scans;
    status.Select_range += ranges;
    status.Select_full_join += fullJoins;
  };
}

class Planner implements QueryPlanner {
  private readonly planning: Planning;
  /** A block that is planned in two ways shares the plans of the queries within it. */
  private readonly planned = new Map<Query, QueryReport>();
  private readonly subqueries = new Map<Query, SubqueryReport>();

  constructor(planning: Planning) {
    this.planning = planning;
  }

  *plan(query: Query): Task<QueryReport> {
    const report =
      this.planned.get(query) ??
      (yield* query.kind === 'block' ? planBlock(query, this, this.planning) : this.planSetOperation(query));
    this.planned.set(query, report);
    return report;
  }

  *planSubqueries(expressions: readonly Expression[], executions: number, filters: boolean): Task<SubqueryReport[]> {
    const found: Subquery[] = [];
    const note = (node: Expression): void => {
      if (node.kind === 'subquery') found.push(node);
    };
    for (const expression of expressions) forEachNode(expression, note);
    const reports: SubqueryReport[] = [];
    for (const subquery of found) {
      const { query } = subquery;
      const report = this.subqueries.get(query) ?? {
        query,
        executions,
        ...(yield* this.planSubquery(subquery, executions, filters && expressions.includes(subquery))),
      };
      if (!this.subqueries.has(query)) {
        this.planning.context.subqueries.set(query, { root: report.report.root, dependent: runsRepeatedly(report) });
      }
      this.subqueries.set(query, report);
      reports.push(report);
    }
    return reports;
  }

  private *planSubquery(
    subquery: Subquery,
    executions: number,
    filters: boolean,
  ): Task<Omit<SubqueryReport, 'query' | 'executions'>> {
    const { planning } = this;
    const { quantified } = subquery;
    const query = withoutRedundancy(subquery);
    const isCorrelated = query.outerReferences.length > 0 || mustRunEachTime(query);
    const testsMembership = quantified !== null && isIn(quantified);
    if (!testsMembership || query.kind !== 'block' || !isPlainBlock(query)) {
      const uncorrelated = testsMembership ? 'materialized' : 'once';
      return { report: yield* this.plan(query), strategy: isCorrelated ? 'correlated' : uncorrelated, rejected: [] };
    }
    const pushed = yield* this.planPushed(query, quantified, filters);
    const wanted = isCorrelated ? 'pushed' : this.strategyAskedFor(query);
    if (wanted === 'pushed') return { report: pushed, strategy: 'pushed', rejected: [] };

    const whole = yield* this.plan(query);
    planning.reusable = false;
    const { rows, cost } = whole.block?.decision ?? whole.root;
    const table = temporaryTableCosts(
      planning.costs,
      rows * TEMPORARY_ROW_SIZE,
      planning.session.variables.tmp_table_size,
    );
    const materializing = cost + table.create + (rows + executions) * table.row;
    return wanted === null && isCheaper(executions * (pushed.block?.decision.cost ?? 0), materializing)
      ? { report: pushed, strategy: 'pushed', rejected: [] }
      : { report: whole, strategy: 'materialized', rejected: pushed.block?.graph.tables ?? [] };
  }

  /** Against a NULL operand any row makes IN unknown, so for that case the plan holds the subquery as written too. */
  private *planPushed(block: QueryBlock, quantified: Quantified, filters: boolean): Task<QueryReport> {
    const { planning } = this;
    const pushed = yield* this.plan(withComparisonPushed(block, quantified, filters, planning));
    const nullable = filters ? [] : quantified.operandSlots.filter((_, at) => quantified.operands[at].nullable);
    const condition = planning.allOf(
      nullable.map((operand) => planning.call('isnotnull', { ...operand, nullable: true })),
    );
    if (condition === null) return pushed;
    const { root } = pushed;
    const otherwise = (yield* this.plan(block)).root;
    return {
      ...pushed,
      root: { kind: 'alternative', condition, whenTrue: root, otherwise, rows: root.rows, cost: root.cost },
    };
  }

  /** Null leaves it to the costs. */
  private strategyAskedFor(block: QueryBlock): 'pushed' | 'materialized' | null {
    const { hints, switches } = this.planning;
    const hinted = hints.ofBlock('subquery', block)?.args[0]?.toLowerCase();
    if (hinted !== undefined) return hinted === 'materialization' ? 'materialized' : 'pushed';
    if (!switches.materialization) return 'pushed';
    return switches.subquery_materialization_cost_based ? null : 'materialized';
  }

  private *planSetOperation(operation: SetOperation): Task<QueryReport> {
    const { outputs, orderBy, limit } = operation;
    const operands: QueryReport[] = [];
    const inputs: PlanNode[] = [];
    for (const { query, converted } of operation.operands) {
      const operand = yield* this.plan(query);
      const { root } = operand;
      operands.push(operand);
      inputs.push({
        kind: 'project',
        input: root,
        expressions: converted,
        targets: outputs,
        rows: root.rows,
        cost: root.cost,
      });
    }
    const rows = operation.operator === 'union' ? inputs.reduce((sum, input) => sum + input.rows, 0) : inputs[0].rows;
    const cost = inputs.reduce((sum, input) => sum + input.cost, 0);
    const subqueries = yield* this.planSubqueries(
      orderBy.map(({ expression }) => expression),
      rows,
      false,
    );
    const countsFoundRows = firstBlockOf(operation).countsFoundRows && operation === this.planning.statement;
    let root: PlanNode = { kind: 'set-operation', operation, inputs, rows, cost };
    if (orderBy.length > 0) {
      root = {
        kind: 'sort',
        input: root,
        keys: orderBy,
        carried: [...slotsRead(outputs)],
        limit: countsFoundRows ? null : limit,
        rows,
        cost,
      };
    }
    return {
      query: operation,
      root: limited(root, operation, countsFoundRows, rows),
      block: null,
      operands,
      subqueries,
    };
  }
}
