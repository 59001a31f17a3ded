/**
 * One running stored program. A procedure's statements are statements in their own right, each with its own commit or
 * rollback. Those of a function or a trigger, and of whatever it calls, are parts of the statement that set it off.
 */
import { LOCK_DEADLOCK } from '../../core/errors/locks.ts';
import type { MysqlError } from '../../core/errors/mysql-error.ts';
import { cannotReturnResultHere } from '../../core/errors/programs.ts';
import { stackOverrun } from '../../core/errors/statements.ts';
import type { Task } from '../../core/fiber.ts';
import { SqlMode } from '../../core/sql-mode.ts';
import { UTF8MB4 } from '../../core/text/charsets.ts';
import { collationNamed } from '../../core/text/collations.ts';
import type { ByteString } from '../../core/value.ts';
import type { Table } from '../../engine/handler.ts';
import type { Access } from '../session/access.ts';
import type { Condition } from '../session/diagnostics.ts';
import type { Outcome, ResultSink } from '../session/result.ts';
import { NO_PARAMETERS, type Session } from '../session/session.ts';
import type { CompiledStatement } from '../statements/dispatcher.ts';
import type { BlockScope } from './block-scope.ts';
import { fullName, type ProgramDefinition } from './definitions.ts';
import { checkPartOfStatement } from './restrictions.ts';
import { InnerSavepoints, isSavepointStatement } from './savepoints.ts';

/** Keeps a chain of programs that call each other well inside the JavaScript stack. */
const MAX_DEPTH = 256;
const QUERY_INTERRUPTED = 1317;
const TIME_LIMIT_EXCEEDED = 3024;

export type ProgramSettings = Pick<Session['variables'], 'sql_mode' | 'character_set_client' | 'collation_connection'>;

/** A body is kept as Unicode text, whatever the character set of the client that wrote it. */
export const settingsOf = ({ sqlMode, connectionCollation }: ProgramDefinition): ProgramSettings => ({
  sql_mode: SqlMode.parse(sqlMode),
  character_set_client: UTF8MB4,
  collation_connection: collationNamed(connectionCollation),
});

/** A handler that is running. */
export interface Handling {
  readonly condition: Condition;
  /** The diagnostics as they were when it was entered. */
  readonly stacked: readonly Condition[];
}

export class Activation {
  readonly definition: ProgramDefinition;
  readonly caller: Activation | null;
  /** The tables of the statements that it is a part of, which it must not change. Null if it is part of none. */
  readonly callersTables: ReadonlySet<Table> | null;
  readonly handling: Handling[] = [];
  /** What the running statement can name. */
  scope: BlockScope | null = null;
  /** Of its last statement. */
  affectedRows = 0;
  private readonly session: Session;
  private readonly depth: number;
  private readonly sink: ResultSink;
  /** A procedure shares those of the function or trigger that called it. */
  private readonly savepoints: InnerSavepoints;
  private isResultOpen = false;

  /** A function or a trigger has no sink. */
  constructor(definition: ProgramDefinition, session: Session, sink: ResultSink | null) {
    const caller = session.program;
    this.definition = definition;
    this.session = session;
    this.caller = caller;
    this.depth = (caller?.depth ?? 0) + 1;
    if (this.depth > MAX_DEPTH) throw stackOverrun();
    const inherited = caller?.callersTables ?? null;
    const used = session.runningStatement?.tableReads.map(({ source }) => source.table) ?? [];
    this.callersTables = sink === null ? new Set([...(inherited ?? []), ...used]) : inherited;
    this.savepoints = sink !== null && caller !== null ? caller.savepoints : new InnerSavepoints();
    const target = this.callersTables === null ? sink : null;
    this.sink = {
      columns: (columns): void => {
        if (target === null) throw cannotReturnResultHere(fullName(definition));
        this.isResultOpen = true;
        target.columns(columns);
      },
      row: (row, firstSlot) => target?.row(row, firstSlot) ?? null,
      endIntermediate: (): void => {
        if (this.isResultOpen) target?.endIntermediate();
        this.isResultOpen = false;
      },
    };
  }

  /** Runs the body with the program's database, settings and rights in place of the caller's. */
  *enter<T>(settings: ProgramSettings, access: Access, body: Task<T>): Task<T> {
    const { session } = this;
    const { variables, database, statementText, parameters, runningStatement, access: callersAccess } = session;
    const { sql_mode, character_set_client, collation_connection } = variables;
    // A procedure inherits its caller's set of tables, so only a function or a trigger has a new one.
    const interruptsStatement = this.callersTables !== null && this.callersTables !== this.caller?.callersTables;
    const restoreStatement = interruptsStatement ? this.setStatementAside() : null;
    // No plan is dropped, since each statement only ever runs under its own program's settings.
    Object.assign(variables, settings);
    Object.assign(session, { program: this, database: this.definition.database, access, parameters: NO_PARAMETERS });
    try {
      return yield* body;
    } finally {
      Object.assign(variables, { sql_mode, character_set_client, collation_connection });
      Object.assign(session, {
        program: this.caller,
        database,
        access: callersAccess,
        statementText,
        parameters,
        runningStatement,
      });
      restoreStatement?.();
    }
  }

  *runStatement(compiled: CompiledStatement, text: ByteString, sink: ResultSink = this.sink): Task<void> {
    const { session } = this;
    session.statementText = text;
    const outcome = yield* this.callersTables === null
      ? session.dispatcher.run(compiled, sink)
      : this.runAsPart(compiled, sink);
    this.affectedRows = outcome?.affectedRows ?? 0;
    this.sink.endIntermediate();
  }

  /** For an expression, which may read tables and call functions as a statement does. */
  settle<T>(work: Task<T>): Task<T> {
    this.session.diagnostics.clear();
    return this.callersTables === null ? this.session.dispatcher.asStatement(work) : work;
  }

  /** A part of a statement cannot go on once the statement's transaction is to be rolled back. */
  canHandle({ errno }: MysqlError): boolean {
    return (
      errno !== QUERY_INTERRUPTED &&
      errno !== TIME_LIMIT_EXCEEDED &&
      (errno !== LOCK_DEADLOCK || this.callersTables === null)
    );
  }

  /** Ends a result set that an error cut short. */
  closeResult(): void {
    this.sink.endIntermediate();
  }

  private *runAsPart(compiled: CompiledStatement, sink: ResultSink): Task<Outcome | null> {
    const { session } = this;
    const { transaction, dispatcher } = session;
    checkPartOfStatement(compiled);
    if (!compiled.keepsDiagnostics) session.diagnostics.clear();
    session.rowNumber = 1;
    const before = transaction.savepoint();
    try {
      const { statement } = compiled;
      const started = isSavepointStatement(statement)
        ? this.savepoints.perform(statement, transaction)
        : dispatcher.perform(compiled, sink);
      const outcome = 'affectedRows' in started ? started : yield* started;
      session.rowCount = outcome?.affectedRows ?? -1;
      return outcome;
    } catch (thrown) {
      const error = dispatcher.fail(thrown);
      if (this.canHandle(error) && transaction.hasWritten) yield* transaction.rollbackTo(before);
      throw error;
    } finally {
      session.abortsOnWarning = false;
      session.ignoresErrors = false;
    }
  }

  /** The statement that set off a function or a trigger must find its own state again. */
  private setStatementAside(): () => void {
    const { session } = this;
    const { abortsOnWarning, ignoresErrors, rowNumber, lastInsertId, explicitInsertId, rowCount, foundRows } = session;
    const restoreDiagnostics = session.diagnostics.setAside();
    session.abortsOnWarning = false;
    session.ignoresErrors = false;
    return () => {
      Object.assign(session, {
        abortsOnWarning,
        ignoresErrors,
        rowNumber,
        lastInsertId,
        explicitInsertId,
        rowCount,
        foundRows,
      });
      restoreDiagnostics();
    };
  }
}
