/** Prepared statements, for the binary protocol and for PREPARE and EXECUTE. */

import { wrongArguments } from '../../core/errors/mysql-error.ts';
import {
  cannotBePrepared,
  tooManyPlaceholders,
  tooManyPreparedStatements,
  unknownPreparedStatement,
} from '../../core/errors/statements.ts';
import type { Task } from '../../core/fiber.ts';
import { requireHeap } from '../../core/heap.ts';
import { textConverter } from '../../core/types/convert.ts';
import { isBinaryString, NULL_TYPE } from '../../core/types/types.ts';
import type { ByteString } from '../../core/value.ts';
import { Executable } from '../executor/executable.ts';
import { storeUserVariable } from '../functions/variables.ts';
import type { Statement, StatementOf } from '../parser/ast/statement.ts';
import { parseStatement } from '../parser/parser.ts';
import { LONGEST_SHAPED_TEXT } from '../parser/shape.ts';
import { NOTHING_CHANGED, type Outcome, type ResultColumn, type ResultSink } from '../session/result.ts';
import { NO_PARAMETERS, type Parameters, type Session, type TypedValue } from '../session/session.ts';
import type { CompiledStatement } from './dispatcher.ts';
import type { StatementHandlers } from './handler.ts';
import { RecentMap } from './recent-map.ts';
import { isPlanned, resolveStatement } from './resolve.ts';

const MAX_PARAMETERS = 65_535;
const MAX_CLOSED_STATEMENTS = 128;
const NOT_PREPARABLE = new Set<Statement['kind']>([
  'prepare',
  'execute',
  'deallocate',
  'use',
  'load-data',
  'lock-tables',
  'unlock-tables',
]);
const UNSET: TypedValue = { type: NULL_TYPE, value: null };

export interface PreparedStatement {
  readonly text: ByteString;
  readonly parameterCount: number;
  /** As far as they are known without the parameters. */
  readonly columns: readonly ResultColumn[];
  readonly compiled: CompiledStatement;
  /** It keeps the database that was current when it was prepared. */
  readonly database: string | null;
  /** While these hold, preparing the text again would give the same. Null if it may not. */
  readonly versions: { readonly schema: number; readonly settings: number } | null;
}

/** One session's. A closed statement is kept, since many drivers prepare the same text for each execution. */
export class PreparedStatements {
  readonly named = new Map<string, PreparedStatement>();
  private readonly session: Session;
  private readonly open = new Set<PreparedStatement>();
  private readonly closed = new RecentMap<PreparedStatement>(MAX_CLOSED_STATEMENTS);

  constructor(session: Session) {
    this.session = session;
  }

  prepare(text: ByteString): PreparedStatement {
    const { session } = this;
    const { instance } = session;
    session.status.Com_stmt_prepare++;
    const limit = instance.globals.max_prepared_stmt_count;
    if (instance.preparedStatementCount >= limit) throw tooManyPreparedStatements(limit);
    const prepared = this.reopen(text) ?? this.prepareAnew(text);
    this.open.add(prepared);
    instance.preparedStatementCount++;
    return prepared;
  }

  execute(prepared: PreparedStatement, parameters: Parameters, sink: ResultSink): Task<Outcome | null> {
    const { session } = this;
    session.status.Com_stmt_execute++;
    session.parameters = parameters;
    if (prepared.compiled.executable?.isOutdated) session.status.Com_stmt_reprepare++;
    const task = session.dispatcher.run(prepared.compiled, sink);
    return prepared.database === session.database || prepared.database === null
      ? task
      : this.inDatabase(prepared.database, task);
  }

  deallocate(prepared: PreparedStatement): void {
    this.session.status.Com_stmt_close++;
    this.close(prepared);
  }

  closeAll(): void {
    for (const prepared of this.open) this.close(prepared);
    this.named.clear();
  }

  forgetClosed(): void {
    this.closed.clear();
  }

  private close(prepared: PreparedStatement): void {
    if (!this.open.delete(prepared)) return;
    this.session.instance.preparedStatementCount--;
    if (prepared.versions !== null && prepared.compiled.executable !== null) this.closed.set(prepared.text, prepared);
  }

  private reopen(text: ByteString): PreparedStatement | undefined {
    const { schema, settings } = this.session.planVersions;
    // A stored program runs under settings of its own, which have no version.
    const prepared = this.session.program === null ? this.closed.take(text) : undefined;
    const executable = prepared?.compiled.executable;
    if (prepared?.versions?.schema !== schema || prepared.versions.settings !== settings) return undefined;
    if (executable?.isOutdated !== false || executable.isConditional) return undefined;
    executable.statement.resolution.requirePrivileges();
    return prepared;
  }

  private prepareAnew(text: ByteString): PreparedStatement {
    const { session } = this;
    const { database, diagnostics, planVersions } = session;
    requireHeap();
    const { statement, parameterCount } = parseStatement(text, session.parseOptions);
    if (NOT_PREPARABLE.has(statement.kind)) throw cannotBePrepared();
    if (parameterCount > MAX_PARAMETERS) throw tooManyPlaceholders();
    const columns = this.describe(statement);
    const isKept = session.program === null && diagnostics.count === 0 && text.length <= LONGEST_SHAPED_TEXT;
    const versions = isKept ? { schema: planVersions.schema, settings: planVersions.settings } : null;
    return { text, parameterCount, columns, compiled: session.dispatcher.compile(statement), database, versions };
  }

  private describe(statement: Statement): readonly ResultColumn[] {
    if (!isPlanned(statement)) return [];
    const { session } = this;
    session.parameters = NO_PARAMETERS;
    const { resolution, query } = new Executable(() => resolveStatement(statement, session), session).statement;
    resolution.requirePrivileges();
    return statement.kind === 'query' && statement.into === null ? (query?.resultColumns ?? []) : [];
  }

  private *inDatabase<T>(database: string, task: Task<T>): Task<T> {
    const current = this.session.database;
    this.session.useDatabase(database);
    try {
      return yield* task;
    } finally {
      this.session.useDatabase(current);
    }
  }
}

const userVariable = (session: Session, name: string): TypedValue =>
  session.userVariables.get(name.toLowerCase()) ?? UNSET;

function textOf({ text }: StatementOf<'prepare'>, session: Session): ByteString {
  if (text.kind === 'string') return text.bytes;
  const { type, value } = userVariable(session, text.name);
  if (value === null) return 'NULL';
  const decoded = textConverter(type, session)(value);
  return isBinaryString(type) ? decoded : session.variables.character_set_client.toBytes(decoded);
}

function named(session: Session, name: string, verb: string): PreparedStatement {
  const prepared = session.dispatcher.prepared.named.get(name.toLowerCase());
  if (prepared === undefined) throw unknownPreparedStatement(name, verb);
  return prepared;
}

function forget(session: Session, name: string): void {
  const statements = session.dispatcher.prepared;
  const prepared = statements.named.get(name.toLowerCase());
  if (prepared !== undefined) statements.deallocate(prepared);
  statements.named.delete(name.toLowerCase());
}

export const preparedStatements: StatementHandlers = {
  prepare: {
    run(statement, session): Outcome {
      const statements = session.dispatcher.prepared;
      forget(session, statement.name);
      statements.named.set(statement.name.toLowerCase(), statements.prepare(textOf(statement, session)));
      return { ...NOTHING_CHANGED, info: 'Statement prepared' };
    },
  },
  execute: {
    keepsDiagnostics: true,
    run({ name, using }, session, sink): Task<Outcome | null> {
      const prepared = named(session, name, 'EXECUTE');
      if (using.length !== prepared.parameterCount) throw wrongArguments('EXECUTE');
      const given = using.map((variable) => userVariable(session, variable.name));
      const parameters = {
        types: given.map(({ type, value }) => (value === null ? NULL_TYPE : type)),
        values: given.map(({ value }) => value),
        setters: using.map(
          ({ name }) =>
            (value: TypedValue): void =>
              storeUserVariable(name, value, session),
        ),
      };
      return session.dispatcher.prepared.execute(prepared, parameters, sink);
    },
  },
  deallocate: {
    run({ name }, session): Outcome {
      named(session, name, 'DEALLOCATE PREPARE');
      forget(session, name);
      return NOTHING_CHANGED;
    },
  },
};
