/** The state that the stages share while one statement is planned. */
import { ROW, type Task, WAIT } from '../../core/fiber.ts';
import type { Value } from '../../core/value.ts';
import type { Table } from '../../engine/handler.ts';
import { call } from '../functions/build.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Query } from '../resolver/query.ts';
import type { Session } from '../session/session.ts';
import type { OptimizerSwitches } from '../system/variables/optimizer.ts';
import { type CostConstants, CostTables } from './cost-constants.ts';
import { Hints } from './hints.ts';
import type { PlanNode, PlanningContext, Purpose, TableFacts } from './plan.ts';
import { type QueryReport, reportsWithin } from './report.ts';
import { indexesOf } from './search/step.ts';

export class Planning {
  readonly context: PlanningContext;
  readonly session: Session;
  readonly purpose: Purpose;
  readonly switches: OptimizerSwitches;
  readonly costs: CostConstants;
  readonly hints: Hints;
  /** Whether to keep the alternatives that lose. */
  readonly traces: boolean;
  readonly statement: Query | null;
  /** False once the plan rests on data that was read, or on a choice that no refresher makes again. */
  reusable = true;
  /** Each brings a part of the plan up to date with new parameters, or returns false. */
  readonly refreshers: (() => boolean)[] = [];

  constructor(statement: Query | null, context: PlanningContext, purpose: Purpose) {
    this.statement = statement;
    this.context = context;
    this.session = context.session;
    this.purpose = purpose;
    this.switches = this.session.variables.optimizer_switch;
    this.costs = this.session.instance.components.get(CostTables).constants;
    this.traces = this.session.variables.optimizer_trace.enabled;
    this.hints = new Hints(this.session);
  }

  factsOf(table: Table): TableFacts {
    return this.purpose.supposed?.get(table) ?? table;
  }

  call(name: string, ...args: readonly Expression[]): Expression {
    return call(name, args, this.session);
  }

  /** Null for no conditions. */
  allOf(conditions: readonly Expression[]): Expression | null {
    return conditions.length <= 1 ? (conditions[0] ?? null) : call('and', conditions, this.session);
  }

  /** For an expression that cannot wait, and whose slots are filled. */
  evaluate(expression: Expression): Value {
    return this.context.evaluate(expression);
  }

  /** False if its plan reads an index that does not exist. */
  canRun(report: QueryReport): boolean {
    if (!this.purpose.supposed?.size) return true;
    const steps = reportsWithin({ report, otherSubqueries: [] }).flatMap(({ block }) => block?.decision.steps ?? []);
    return steps.every(({ table, access }) =>
      (access.kind === 'rechecked' ? access.indexes : indexesOf(access)).every(({ index }) =>
        table.profile?.table.indexes.includes(index),
      ),
    );
  }

  /** Runs a node as far as its first row, which stays in the slots. */
  *readsRow(node: PlanNode): Task<boolean> {
    this.reusable = false;
    const iterator = this.context.build(node);
    iterator.open();
    for (;;) {
      const step = iterator.next();
      if (step !== WAIT) return step === ROW;
      yield this.context.fiber.takeParked();
    }
  }
}
