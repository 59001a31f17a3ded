/** Runs one statement, from clearing the warnings of the last to its commit or rollback. */

import { InvariantError } from '../../core/assert.ts';
import { internalError, MysqlError, notSupported } from '../../core/errors/mysql-error.ts';
import { timeLimitExceeded } from '../../core/errors/queries.ts';
import { stackOverrun } from '../../core/errors/statements.ts';
import type { Task } from '../../core/fiber.ts';
import type { TableDefinition } from '../../engine/schema.ts';
import { Executable } from '../executor/executable.ts';
import type { Tallies } from '../monitoring/statement-meter.ts';
import type { Statement } from '../parser/ast/statement.ts';
import { Routines } from '../programs/routines.ts';
import { type TableTriggers, triggersOf } from '../programs/triggers.ts';
import type { Outcome, ResultSink } from '../session/result.ts';
import type { Session } from '../session/session.ts';
import { type CommandCounter, commandCounter, commandName } from '../system/status.ts';
import type { StatementHandler } from './handler.ts';
import { type StatementHints, statementHints, withVariables } from './hints.ts';
import { PreparedStatements } from './prepared.ts';
import { STATEMENT_HANDLERS } from './registry.ts';
import { isLoggedPlainly, performLogged } from './replication/logged-perform.ts';
import { isPlanned, type PlannedStatement, resolveStatement } from './resolve.ts';

/** A parsed statement with all that can be kept from one run to the next. */
export interface CompiledStatement {
  readonly statement: Statement;
  readonly handler: StatementHandler<Statement> | undefined;
  readonly counter: CommandCounter;
  readonly hints: StatementHints;
  readonly commitsImplicitly: boolean;
  readonly keepsDiagnostics: boolean;
  executable: Executable | null;
  /** For the plan cache: puts this run's literals into a statement that has just been resolved, or is being reused. */
  bindLiterals: ((executable: Executable) => void) | null;
  tallies: Tallies | null;
}

const holdsFor = (trait: StatementHandler<Statement>['keepsDiagnostics'], statement: Statement): boolean =>
  typeof trait === 'function' ? trait(statement) : trait === true;

/** Not `in`, which is several times slower where it meets objects of many shapes. */
const isOutcome = (started: Task<Outcome | null> | Outcome): started is Outcome =>
  (started as Outcome).affectedRows !== undefined;

export class Dispatcher {
  /** Stored programs run statements and statements call them, so the resolver reaches them through here. */
  readonly routines: Routines;
  readonly prepared: PreparedStatements;
  private readonly session: Session;

  constructor(session: Session) {
    this.session = session;
    this.routines = new Routines(session);
    this.prepared = new PreparedStatements(session);
  }

  compile(statement: Statement): CompiledStatement {
    const handler = STATEMENT_HANDLERS[statement.kind] as StatementHandler<Statement> | undefined;
    return {
      statement,
      handler,
      counter: commandCounter(this.session.status, commandName(statement)),
      hints: statementHints(statement),
      commitsImplicitly: holdsFor(handler?.commitsImplicitly, statement),
      keepsDiagnostics: holdsFor(handler?.keepsDiagnostics, statement),
      executable: null,
      bindLiterals: null,
      tallies: null,
    };
  }

  /** Only MySQL errors come out. */
  *run(compiled: CompiledStatement, sink: ResultSink): Task<Outcome | null> {
    const { session } = this;
    const { control } = session;
    if (!compiled.keepsDiagnostics) session.diagnostics.clear();
    session.explicitInsertId = null;
    session.rowNumber = 1;
    const cancelTimer =
      compiled.statement.kind === 'query' && session.program === null ? this.limitTime(compiled.hints.timeLimit) : null;
    try {
      if (compiled.commitsImplicitly) yield* control.commit();
      const started = isLoggedPlainly(session) ? this.perform(compiled, sink) : performLogged(compiled, session, sink);
      const outcome = isOutcome(started) ? started : yield* started;
      cancelTimer?.();
      if (!control.endStatement() || compiled.commitsImplicitly) yield* control.commit();
      session.rowCount = outcome === null ? -1 : outcome.affectedRows;
      return outcome;
    } catch (thrown) {
      cancelTimer?.();
      const error = this.fail(thrown);
      yield* control.failStatement(error);
      throw error;
    } finally {
      session.abortsOnWarning = false;
      session.ignoresErrors = false;
    }
  }

  /** Gives other work the commit or rollback that a statement would have. */
  *asStatement<T>(work: Task<T>): Task<T> {
    const { control } = this.session;
    try {
      const result = yield* work;
      if (!control.endStatement()) yield* control.commit();
      return result;
    } catch (error) {
      yield* control.failStatement(error);
      throw error;
    }
  }

  triggersOf(table: TableDefinition): TableTriggers {
    return triggersOf(table, this.session);
  }

  /** The statement's own work, with no commit: for a statement that runs inside another. */
  perform(compiled: CompiledStatement, sink: ResultSink): Task<Outcome | null> | Outcome {
    const { statement, handler, hints } = compiled;
    compiled.counter.count++;
    if (isPlanned(statement)) {
      if (hints.variables.length > 0)
        return withVariables(hints.variables, this.session, this.whenOpen(compiled, statement, sink));
      const executable = this.executableOf(compiled, statement);
      return executable.tryOpen() ? executable.execute(sink) : this.whenOpen(compiled, statement, sink);
    }
    if (handler === undefined) throw notSupported(statement.kind.replaceAll('-', ' ').toUpperCase());
    if (hints.variables.length > 0)
      return withVariables(hints.variables, this.session, this.handle(handler, statement, sink));
    return handler.run(statement, this.session, sink);
  }

  /** Resolves a statement unless that has been done and still holds. */
  executableOf(compiled: CompiledStatement, statement: PlannedStatement): Executable {
    const { session } = this;
    let { executable } = compiled;
    if (executable === null || !executable.reuse()) {
      compiled.executable = null;
      executable = new Executable(() => resolveStatement(statement, session, compiled.bindLiterals !== null), session);
      compiled.executable = executable;
    }
    compiled.bindLiterals?.(executable);
    return executable;
  }

  /** Records what was thrown as the statement's error. A bug fails its own statement, and nothing more. */
  fail(thrown: unknown): MysqlError {
    const { diagnostics, variables, instance } = this.session;
    let error: MysqlError;
    if (thrown instanceof MysqlError) {
      error = thrown;
    } else if (thrown instanceof RangeError && thrown.message.includes('call stack')) {
      error = stackOverrun();
    } else {
      const cause = thrown instanceof Error ? thrown : new InvariantError(String(thrown));
      instance.logger.error(`A statement failed on an internal error: ${cause.stack}`);
      error = internalError(cause.message);
    }
    // A statement that ran another, as EXECUTE does, fails with the same error.
    if (diagnostics.conditions.at(-1)?.error !== error) diagnostics.add('Error', error, variables.max_error_count);
    this.session.rowCount = -1;
    return error;
  }

  private *handle(handler: StatementHandler<Statement>, statement: Statement, sink: ResultSink): Task<Outcome | null> {
    const started = handler.run(statement, this.session, sink);
    return isOutcome(started) ? started : yield* started;
  }

  private *whenOpen(compiled: CompiledStatement, statement: PlannedStatement, sink: ResultSink): Task<Outcome | null> {
    for (;;) {
      const executable = this.executableOf(compiled, statement);
      if (executable.tryOpen()) return yield* executable.execute(sink);
      yield* executable.waitForTables();
    }
  }

  private limitTime(hinted: number): (() => void) | null {
    const { variables, instance, fiber, status } = this.session;
    const limit = hinted || variables.max_execution_time;
    if (limit === 0) return null;
    return instance.clock.after(limit, () => {
      status.Max_execution_time_exceeded++;
      fiber.interrupt(timeLimitExceeded());
    });
  }
}
