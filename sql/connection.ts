/** The SQL layer as one client sees it. Its tasks run on `session.fiber`, one at a time, and throw only MySQL errors. */

import { placeholderOutsidePrepare } from '../core/errors/statements.ts';
import type { Task } from '../core/fiber.ts';
import type { ByteString } from '../core/value.ts';
import { StatementMeter } from './monitoring/statement-meter.ts';
import type { LongInsert } from './parser/long-insert.ts';
import { parseStatement } from './parser/parser.ts';
import { LONGEST_SHAPED_TEXT, scanShape } from './parser/shape.ts';
import type { Access } from './session/access.ts';
import type { Instance } from './session/instance.ts';
import type { Outcome, ResultSink } from './session/result.ts';
import { type Link, NO_PARAMETERS, type Parameters, Session } from './session/session.ts';
import { type CompiledStatement, Dispatcher } from './statements/dispatcher.ts';
import { PlanCache } from './statements/plan-cache.ts';
import type { PreparedStatement, PreparedStatements } from './statements/prepared.ts';
import { isPlanned } from './statements/resolve.ts';

export type { PreparedStatement };

export class SqlConnection {
  readonly session: Session;
  /** Where the statement after the last one that `query` ran begins; the length of the text if there is none. */
  nextOffset = 0;
  private readonly plans: PlanCache;
  private readonly statements: PreparedStatements;
  private readonly meter: StatementMeter;

  constructor(instance: Instance, id: number, access: Access, link: Link) {
    this.session = new Session(instance, id, access, link, (owner) => new Dispatcher(owner));
    this.plans = new PlanCache(this.session);
    this.meter = new StatementMeter(this.session);
    this.statements = this.session.dispatcher.prepared;
  }

  /** Runs the one statement at `offset`. Null means that it sent a result set. */
  *query(source: ByteString, offset: number, multiStatements: boolean, sink: ResultSink): Task<Outcome | null> {
    const { session, meter } = this;
    this.begin(source, sink);
    try {
      const compiled = this.compile(source, offset, multiStatements);
      meter.identify(compiled);
      return meter.succeeded(yield* session.dispatcher.run(compiled, meter));
    } finally {
      this.end();
    }
  }

  *insert({ statement, text, firstWindow }: LongInsert, sink: ResultSink): Task<Outcome | null> {
    const { session, meter } = this;
    this.begin(text, sink);
    try {
      const compiled = session.dispatcher.compile(statement);
      meter.identify(compiled, firstWindow);
      return meter.succeeded(yield* session.dispatcher.run(compiled, meter));
    } finally {
      this.end();
    }
  }

  prepare(source: ByteString): PreparedStatement {
    this.session.diagnostics.clear();
    this.session.planVersions.inheritIfAlike();
    try {
      return this.statements.prepare(source);
    } catch (thrown) {
      throw this.session.dispatcher.fail(thrown);
    }
  }

  *execute(prepared: PreparedStatement, parameters: Parameters, sink: ResultSink): Task<Outcome | null> {
    const { meter } = this;
    this.begin(prepared.text, sink);
    try {
      meter.identify(prepared.compiled);
      return meter.succeeded(yield* this.statements.execute(prepared, parameters, meter));
    } finally {
      this.end();
    }
  }

  deallocate(prepared: PreparedStatement): void {
    this.statements.deallocate(prepared);
  }

  /** A plan holds the last values that passed through it, which may be large. */
  forgetPlans(): void {
    this.plans.clear();
    this.statements.forgetClosed();
  }

  /** Starts a fresh session under the same id. */
  *reset(access: Access): Task<void> {
    const { id, link } = this.session;
    yield* this.close();
    this.session.reopen(id, access, link);
  }

  *close(): Task<void> {
    const { session } = this;
    try {
      yield* session.control.rollback();
    } finally {
      this.statements.closeAll();
      session.close();
    }
  }

  private begin(text: ByteString, sink: ResultSink): void {
    const { session } = this;
    session.planVersions.inheritIfAlike();
    session.status.Questions++;
    session.instance.statementsBegun++;
    session.statementText = text;
    session.statementStartedAt = session.instance.clock.now();
    this.meter.begin(sink);
  }

  private end(): void {
    this.meter.end();
    this.session.statementText = null;
    this.session.parameters = NO_PARAMETERS;
    this.session.runningStatement = null;
  }

  private compile(source: ByteString, offset: number, multiStatements: boolean): CompiledStatement {
    const { session } = this;
    const options = session.parseOptions;
    this.nextOffset = source.length;
    try {
      const shape = offset === 0 && source.length <= LONGEST_SHAPED_TEXT ? scanShape(source, options) : null;
      const cached = shape && this.plans.find(shape);
      if (cached !== null) return cached;
      const { statement, start, end, next, parameterCount } = parseStatement(source, options, offset, multiStatements);
      if (parameterCount > 0) throw placeholderOutsidePrepare();
      this.nextOffset = next;
      session.statementText = source.slice(start, end);
      const compiled = session.dispatcher.compile(statement);
      if (shape !== null && (isPlanned(statement) || shape.literals.length === 0)) this.plans.add(shape, compiled);
      return compiled;
    } catch (thrown) {
      session.diagnostics.clear();
      throw session.dispatcher.fail(thrown);
    }
  }
}
