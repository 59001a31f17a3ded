import { present } from '../../core/assert.ts';
import type { Fiber, Task } from '../../core/fiber.ts';
import type { Row, Value } from '../../core/value.ts';
import type { ReadLock } from '../../engine/handler.ts';
import { asTruth } from '../functions/arguments.ts';
import type { Evaluator } from '../functions/definition.ts';
import type { TableRead } from '../optimizer/join-plan.ts';
import type { PlanNode, PlanningContext, SubqueryPlan } from '../optimizer/plan.ts';
import type { Expression, Subquery } from '../resolver/expression.ts';
import type { Query, Recursion, TableSource } from '../resolver/query.ts';
import { mayWait } from '../resolver/walk.ts';
import type { Session } from '../session/session.ts';
import { readWithEncodedText } from './encoded-columns.ts';
import { ExpressionCompiler } from './expressions/compiler.ts';
import { compileSubquery, type SubqueryStart } from './expressions/subquery.ts';
import { type Builder, type Resumable, type RowIterator, SUSPENDED } from './iterator.ts';
import { buildJoinNode } from './join/build.ts';
import { buildAggregate } from './operators/aggregate.ts';
import { DistinctIterator } from './operators/distinct.ts';
import { FilterIterator } from './operators/filter.ts';
import { buildGeneratedRows, FixedRowsIterator } from './operators/generated-rows.ts';
import { LimitIterator } from './operators/limit.ts';
import { ProjectIterator } from './operators/project.ts';
import { buildSetOperation } from './operators/set-operation.ts';
import { SortIterator } from './operators/sort.ts';
import { RowStore } from './spill/row-store.ts';
import { buildWindow } from './window/window.ts';

/** Wraps each iterator as it is built, as EXPLAIN ANALYZE does to count and time it. */
export type Instrument = (node: PlanNode, iterator: RowIterator) => RowIterator;

/** Builds the iterators and closures of one plan. The optimizer evaluates constants through it too. */
export class PlanBuilder extends ExpressionCompiler implements Builder, PlanningContext {
  readonly fiber: Fiber;
  readonly subqueries = new Map<Query, SubqueryPlan>();
  readonly leads: Builder['leads'] = new Map();
  instrument: Instrument | null = null;
  encodedRead: TableRead | null = null;
  /** What the transaction implies for reads with no locking clause. Cursors are opened with it, so it is fixed. */
  readonly impliedLock: ReadLock | null;
  private readonly subqueryIterators = new Map<SubqueryPlan, RowIterator>();
  private readonly planningEvaluators = new WeakMap<Expression, Evaluator>();
  private readonly recursions = new Map<Recursion, { rows: RowStore }>();

  constructor(session: Session, row: Row, impliedLock: ReadLock | null) {
    super(session, row);
    this.fiber = session.fiber;
    this.impliedLock = impliedLock;
  }

  build(node: PlanNode): RowIterator {
    const iterator = this.withSuspension(null, () => this.withHoisted(null, () => this.iteratorFor(node)));
    return this.instrument === null ? iterator : this.instrument(node, iterator);
  }

  /** For a caller that can take `EncodedText` in the slots that `encodedSlots` then names. */
  buildWithEncodedText(root: PlanNode): RowIterator {
    this.encodedRead = readWithEncodedText(root);
    return this.build(root);
  }

  resumable(expression: Expression): Resumable {
    return mayWait(expression) ? this.suspendable(() => this.value(expression)) : this.value(expression);
  }

  condition(expression: Expression): Resumable {
    return mayWait(expression) ? this.suspendable(() => asTruth(expression, this)) : asTruth(expression, this);
  }

  newSlot(): number {
    return this.row.push(null) - 1;
  }

  lockFor(source: TableSource): ReadLock | null {
    return source.lock ?? this.impliedLock;
  }

  previousRound(recursion: Recursion): { rows: RowStore } {
    const round = this.recursions.get(recursion) ?? { rows: new RowStore(this.session) };
    this.recursions.set(recursion, round);
    return round;
  }

  evaluate(expression: Expression): Value {
    if (expression.kind === 'constant') return expression.value;
    if ('slot' in expression) return this.row[expression.slot];
    let evaluator = this.planningEvaluators.get(expression);
    if (evaluator === undefined) {
      evaluator = this.value(expression);
      this.planningEvaluators.set(expression, evaluator);
    }
    return evaluator();
  }

  *evaluateWaiting(expression: Expression): Task<Value> {
    for (const evaluate = this.resumable(expression); ; ) {
      const value = evaluate();
      if (value !== SUSPENDED) return value;
      yield this.fiber.takeParked();
    }
  }

  protected override subquery(node: Subquery): SubqueryStart {
    const plan = present(this.subqueries.get(node.query), 'the plan of a subquery');
    const rows = this.subqueryIterators.get(plan) ?? this.build(plan.root);
    this.subqueryIterators.set(plan, rows);
    return compileSubquery(node, rows, plan.dependent || node.volatile, this);
  }

  private iteratorFor(node: PlanNode): RowIterator {
    switch (node.kind) {
      case 'single-row':
        return new FixedRowsIterator(1);
      case 'no-rows':
        return new FixedRowsIterator(0);
      case 'generated-rows':
        return buildGeneratedRows(node, this);
      case 'filter':
        return new FilterIterator(node, this);
      case 'project':
        return new ProjectIterator(node, this);
      case 'sort':
        return new SortIterator(node, this);
      case 'aggregate':
        return buildAggregate(node, this);
      case 'window':
        return buildWindow(node, this);
      case 'distinct':
        return new DistinctIterator(this.build(node.input), node.keys, node.carried, this);
      case 'limit':
        return new LimitIterator(node, this);
      case 'set-operation':
        return buildSetOperation(node, this);
      default:
        return buildJoinNode(node, this);
    }
  }
}
