/**
 * How an expression waits, though it is compiled to plain closures.
 *
 * A node that must wait (a subquery, SLEEP) keeps its task, parks the wait, and unwinds the closures above it with a
 * throw. Later the expression is evaluated again from the top. Nodes that wait or have effects remember what they gave
 * the first time, so the evaluation retraces its steps to the waiting node, whose task carries on where it stopped.
 * Functions need know nothing of this, and AND, OR and CASE stay lazy.
 */
import type { Resume, Task, Wait } from '../../../core/fiber.ts';
import type { Value } from '../../../core/value.ts';
import type { Evaluator } from '../../functions/definition.ts';
import type { Session } from '../../session/session.ts';
import { type Resumable, SUSPENDED } from '../iterator.ts';

/** The state of one expression that may wait. */
export class Suspension {
  private readonly session: Session;
  /** Counts fresh evaluations. A remembered value is good within one. */
  private evaluation = 0;
  private task: Task<Value> | null = null;
  /** What ended the wait, if it failed. The task sees it, as it would at a `yield`. */
  private failure: unknown;

  constructor(session: Session) {
    this.session = session;
  }

  root(evaluate: Evaluator): Resumable {
    const { diagnostics } = this.session;
    return () => {
      if (this.task === null) this.evaluation++;
      else diagnostics.muted = true;
      try {
        return evaluate();
      } catch (thrown) {
        diagnostics.muted = false;
        if (thrown === SUSPENDED) return SUSPENDED;
        this.task = null;
        throw thrown;
      }
    };
  }

  remembered(evaluate: Evaluator): Evaluator {
    let evaluation = -1;
    let value: Value = null;
    return () => {
      if (this.task === null || evaluation !== this.evaluation) {
        value = evaluate();
        evaluation = this.evaluation;
      }
      return value;
    };
  }

  /** `start` gives the value at once if it can, as a subquery that has run before does. */
  waiting(start: () => Task<Value> | Value): Evaluator {
    let task: Task<Value> | null = null;
    return this.remembered(() => {
      if (task === null || task !== this.task) {
        const started = start();
        if (!isTask(started)) return started;
        task = started;
      }
      return this.advance(task);
    });
  }

  /** Forgets a task that the end of the statement left unfinished. */
  abandon(): void {
    this.task = null;
    this.failure = undefined;
  }

  private advance(task: Task<Value>): Value {
    const { failure } = this;
    this.abandon();
    this.session.diagnostics.muted = false;
    const step = failure === undefined ? task.next() : task.throw(failure);
    if (step.done) return step.value;
    this.task = task;
    this.session.fiber.park(this.catching(step.value));
    throw SUSPENDED;
  }

  /** Turns a failed wait into an ordinary resumption, so that the failure reaches the task that waited. */
  private catching(wait: Wait): Wait {
    // It comes from a task further in, which is the one to be told.
    if (wait.absorb !== undefined) return wait;
    return {
      state: wait.state,
      begin: (resume: Resume): void => wait.begin(resume),
      cancel: wait.cancel?.bind(wait),
      absorb: (error: unknown): void => {
        this.failure = error;
      },
    };
  }
}

const isTask = (started: Task<Value> | Value): started is Task<Value> =>
  typeof started === 'object' && started !== null && Symbol.iterator in started;
