import { assert, InvariantError, present } from '../../../core/assert.ts';
import type { Task } from '../../../core/fiber.ts';
import { decoded } from '../../../core/text/encoded-text.ts';
import type { Row, Value } from '../../../core/value.ts';
import { isFixed } from '../../functions/arguments.ts';
import type { Compiler, Evaluator } from '../../functions/definition.ts';
import type { Expression, Subquery } from '../../resolver/expression.ts';
import type { Session } from '../../session/session.ts';
import type { Resumable } from '../iterator.ts';
import type { SubqueryStart } from './subquery.ts';
import { Suspension } from './suspension.ts';

/** Evaluating this many is about the work of a row. */
const MANY_ARGUMENTS = 32;

/** Turns expressions into closures over one row of slots. It serves alone where there can be no subquery. */
export class ExpressionCompiler implements Compiler {
  readonly session: Session;
  readonly row: Row;
  /** Those that may hold an `EncodedText`. Each is entered as the operator that fills it is built. */
  readonly encodedSlots = new Set<number>();
  private execution = 0;
  private readonly releases: (() => void)[] = [];
  /** Expressions that an operator computes into a slot before those that use them run. */
  private hoisted: ReadonlyMap<Expression, number> | null = null;
  /** Of the expression being compiled, if it may wait. */
  private suspension: Suspension | null = null;

  constructor(session: Session, row: Row) {
    this.session = session;
    this.row = row;
  }

  value(expression: Expression): Evaluator {
    const { row } = this;
    const slot = this.slotOf(expression);
    if (slot !== undefined) return () => row[slot];
    const encodedSlot = this.encodedSlotOf(expression);
    if (encodedSlot !== undefined) return () => decoded(row[encodedSlot]);
    if (expression.kind === 'constant') {
      const { value } = expression;
      return () => value;
    }
    if (expression.kind === 'subquery') return this.waiting(this.subquery(expression));
    assert(expression.kind === 'call', 'a row is not a value');
    const evaluate = this.metered(expression.compile(this), expression.args.length);
    if (isFixed(expression)) return this.perExecution(evaluate);
    const hasEffects = expression.definition.volatility === 'row';
    return hasEffects && this.suspension !== null ? this.suspension.remembered(evaluate) : evaluate;
  }

  slotOf(expression: Expression): number | undefined {
    return 'slot' in expression && !this.encodedSlots.has(expression.slot)
      ? expression.slot
      : this.hoisted?.get(expression);
  }

  encodedSlotOf(expression: Expression): number | undefined {
    const isEncoded = 'slot' in expression && this.encodedSlots.has(expression.slot) && !this.hoisted?.has(expression);
    return isEncoded ? expression.slot : undefined;
  }

  perExecution<T>(compute: () => T): () => T {
    let execution = -1;
    let value: T;
    return () => {
      if (execution !== this.execution) {
        value = compute();
        execution = this.execution;
      }
      return value;
    };
  }

  waiting(start: () => Task<Value> | Value): Evaluator {
    return present(this.suspension, 'the suspension of an expression that waits').waiting(start);
  }

  /** Runs `compile` with some expressions standing for the slots that they have been computed into. */
  withHoisted<T>(slots: ReadonlyMap<Expression, number> | null, compile: () => T): T {
    const outer = this.hoisted;
    this.hoisted = slots;
    const result = compile();
    this.hoisted = outer;
    return result;
  }

  afterExecution(release: () => void): void {
    this.releases.push(release);
  }

  get holdsResources(): boolean {
    return this.releases.length > 0;
  }

  /** Those that `perExecution` has kept. */
  forgetValues(): void {
    this.execution++;
  }

  endExecution(): void {
    this.forgetValues();
    for (const release of this.releases) release();
  }

  /** A call with thousands of arguments makes each row dear, and the time slice must end after fewer rows. */
  private metered(evaluate: Evaluator, argumentCount: number): Evaluator {
    if (argumentCount < MANY_ARGUMENTS) return evaluate;
    const { fiber } = this.session;
    const rows = Math.floor(argumentCount / MANY_ARGUMENTS);
    return () => {
      fiber.spend(rows);
      return evaluate();
    };
  }

  protected suspendable(compile: () => Evaluator): Resumable {
    const suspension = new Suspension(this.session);
    this.afterExecution(() => suspension.abandon());
    return suspension.root(this.withSuspension(suspension, compile));
  }

  protected withSuspension<T>(suspension: Suspension | null, compile: () => T): T {
    const outer = this.suspension;
    this.suspension = suspension;
    const result = compile();
    this.suspension = outer;
    return result;
  }

  protected subquery(_node: Subquery): SubqueryStart {
    throw new InvariantError('a subquery needs a plan');
  }
}
