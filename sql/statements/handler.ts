import type { Task } from '../../core/fiber.ts';
import type { Statement, StatementOf } from '../parser/ast/statement.ts';
import type { Outcome, ResultSink } from '../session/result.ts';
import type { Session } from '../session/session.ts';

/**
 * Runs one kind of statement. The connection does the rest: it clears the diagnostics, commits under autocommit, undoes
 * a statement that throws, and releases metadata locks.
 */
export interface StatementHandler<S extends Statement> {
  /** An open transaction is committed first, and the statement is one of its own. */
  readonly commitsImplicitly?: boolean | ((statement: S) => boolean);
  /** It reads the last statement's warnings, and so must not clear them. */
  readonly keepsDiagnostics?: boolean | ((statement: S) => boolean);
  /** Null after a result set. One that cannot wait may return its Outcome directly. */
  run(statement: S, session: Session, sink: ResultSink): Task<Outcome | null> | Outcome;
}

export type StatementHandlers = { readonly [Kind in Statement['kind']]?: StatementHandler<StatementOf<Kind>> };
