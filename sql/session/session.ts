import { outOfMemory } from '../../core/errors/capacity.ts';
import type { MysqlError } from '../../core/errors/mysql-error.ts';
import { noDatabaseSelected } from '../../core/errors/statements.ts';
import { Fiber, type Task } from '../../core/fiber.ts';
import { heapHasRoom } from '../../core/heap.ts';
import type { SqlMode } from '../../core/sql-mode.ts';
import type { TimeZone } from '../../core/temporal/time-zone.ts';
import type { ConversionContext } from '../../core/types/conversion-context.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { ByteString, Integer, Value } from '../../core/value.ts';
import type { Client, Table, Transaction } from '../../engine/handler.ts';
import type { MetadataLockHolder } from '../../engine/metadata-locks.ts';
import { hidePasswords } from '../accounts/redact.ts';
import type { ParseOptions } from '../parser/options.ts';
import type { Activation } from '../programs/activation.ts';
import type { Resolution } from '../resolver/resolution.ts';
import type { Dispatcher } from '../statements/dispatcher.ts';
import { createSessionStatus, retireStatus } from '../system/status.ts';
import { createSessionVariables, type SessionVariables } from '../system/variables/variables.ts';
import type { Access } from './access.ts';
import { Components } from './components.ts';
import { Diagnostics } from './diagnostics.ts';
import type { Instance } from './instance.ts';
import { PlanVersions } from './plan-versions.ts';
import { TemporaryTables } from './temporary-tables.ts';
import { TransactionControl } from './transaction-control.ts';

export interface TypedValue {
  readonly type: SqlType;
  readonly value: Value;
}

/** The values of a prepared statement's `?`s. NULL has the null type. */
export interface Parameters {
  readonly types: readonly SqlType[];
  readonly values: readonly Value[];
  /** Under EXECUTE ... USING: where a procedure's OUT parameters go. */
  readonly setters?: readonly ((value: TypedValue) => void)[];
}

export const NO_PARAMETERS: Parameters = { types: [], values: [] };

/** A file that is being read, a piece at a time. */
export interface IncomingFile {
  /** Null at the end. */
  read(): Task<ByteString | null>;
  close(): Task<void> | void;
}

/** The network side of a session, as far as SQL can see it. */
export interface Link {
  /** As PROCESSLIST shows it. */
  readonly host: string;
  readonly tls: { readonly cipher: string; readonly version: string } | null;
  readonly compressed: boolean;
  readonly attributes: ReadonlyMap<string, string>;
  /** CLIENT_FOUND_ROWS: an UPDATE reports the rows that it matched. */
  readonly reportsMatchedRows: boolean;
  /** LOAD DATA LOCAL. Absent unless the client has offered to send files. */
  readonly requestFile?: (path: ByteString) => IncomingFile;
  close(): void;
}

/** For a session that the server runs for itself. */
export const NO_LINK: Link = {
  host: '',
  tls: null,
  compressed: false,
  attributes: new Map(),
  reportsMatchedRows: false,
  close(): void {},
};

/**
 * One connection's state. What runs statements on it is in ../connection.ts.
 *
 * Plans hold the session and its parts directly. So that they can serve a later connection, `close` and `reopen` make
 * it as good as new in place.
 */
export class Session implements Client, ConversionContext {
  id: number;
  readonly instance: Instance;
  link: Link;
  readonly fiber: Fiber;
  readonly variables: SessionVariables;
  readonly transaction: Transaction;
  readonly metadataLocks: MetadataLockHolder;
  readonly control: TransactionControl;
  /** Runs statements, also from inside other statements. */
  readonly dispatcher: Dispatcher;
  readonly temporaryTables: TemporaryTables;
  readonly status = createSessionStatus();
  readonly diagnostics = new Diagnostics();
  /** By lower-case name. */
  readonly userVariables = new Map<string, TypedValue>();
  readonly components: Components<Session> = new Components<Session>(this);
  access: Access;
  /** Set it with `useDatabase`. */
  database: string | null = null;

  lastInsertId: Integer = 0;
  /** What LAST_INSERT_ID(x) set during this statement, for the OK packet. */
  explicitInsertId: Integer | null = null;
  rowCount = -1;
  foundRows = 0;

  /** The running statement's text, in the client's character set. Null between statements. */
  statementText: ByteString | null = null;
  /** What PROCESSLIST shows for a session that runs no statements of a client's, such as `Binlog Dump`. */
  command: string | null = null;
  /** Milliseconds since 1970, at which the running or the last statement began. */
  statementStartedAt: number;
  parameters: Parameters = NO_PARAMETERS;
  /** The innermost stored program that is running. */
  program: Activation | null = null;
  /** What the planned statement that was opened last reads, for the functions and triggers that it sets off. */
  runningStatement: Resolution | null = null;
  abortsOnWarning = false;
  /** The running statement has IGNORE. */
  ignoresErrors = false;
  rowNumber = 1;

  readonly planVersions: PlanVersions = new PlanVersions(this);
  /** While a statement is being resolved: the conditions under which it may be used again. */
  planConditions: (() => boolean)[] | null = null;

  constructor(
    instance: Instance,
    id: number,
    access: Access,
    link: Link,
    makeDispatcher: (session: Session) => Dispatcher,
  ) {
    this.id = id;
    this.instance = instance;
    this.access = access;
    this.link = link;
    this.fiber = new Fiber(instance.clock, () => (heapHasRoom() ? null : outOfMemory()), instance);
    this.variables = createSessionVariables(instance.globals);
    this.transaction = instance.engine.newTransaction(this);
    this.metadataLocks = instance.engine.metadataLocks.newHolder(this);
    this.control = new TransactionControl(this);
    this.temporaryTables = new TemporaryTables(instance.engine);
    this.statementStartedAt = instance.clock.now();
    this.dispatcher = makeDispatcher(this);
    instance.sessions.set(id, this);
  }

  /** Once its transaction has ended. */
  close(): void {
    const { instance } = this;
    this.components.release();
    this.temporaryTables.dropAll();
    this.control.explicitLocks.unlockTables();
    this.metadataLocks.releaseAll();
    instance.sessions.delete(this.id);
    retireStatus(instance.status, this.status);
    this.planVersions.bequeath();
    this.userVariables.clear();
    this.link = NO_LINK;
  }

  reopen(id: number, access: Access, link: Link): void {
    const { instance } = this;
    this.id = id;
    this.access = access;
    this.link = link;
    Object.assign(this.variables, createSessionVariables(instance.globals));
    Object.assign(this.control, new TransactionControl(this));
    Object.assign(this.diagnostics, new Diagnostics());
    this.database = null;
    this.lastInsertId = 0;
    this.explicitInsertId = null;
    this.rowCount = -1;
    this.foundRows = 0;
    this.command = null;
    this.statementStartedAt = instance.clock.now();
    instance.sessions.set(id, this);
  }

  get sqlMode(): SqlMode {
    return this.variables.sql_mode;
  }

  get timeZone(): TimeZone {
    return this.variables.time_zone;
  }

  get statementTime(): number {
    const { timestamp } = this.variables;
    return timestamp > 0 ? Math.round(timestamp * 1e6) : Math.floor(this.statementStartedAt * 1e3);
  }

  get parseOptions(): ParseOptions {
    const { ansiQuotes, pipesAsConcat, noBackslashEscapes, highNotPrecedence, ignoreSpace, realAsFloat } = this.sqlMode;
    const charset = this.variables.character_set_client;
    return { charset, ansiQuotes, pipesAsConcat, noBackslashEscapes, highNotPrecedence, ignoreSpace, realAsFloat };
  }

  warn(error: MysqlError): void {
    if (this.abortsOnWarning && !this.diagnostics.muted) throw error;
    this.warnOnly(error);
  }

  /** A warning that strict mode leaves a warning. */
  warnOnly(error: MysqlError): void {
    this.diagnostics.add('Warning', error, this.variables.max_error_count);
  }

  note(error: MysqlError): void {
    if (this.variables.sql_notes) this.diagnostics.add('Note', error, this.variables.max_error_count);
  }

  useDatabase(name: string | null): void {
    if (name !== this.database) this.forgetPlans();
    this.database = name;
  }

  /** The database that a name is in: its own, or else the current one. */
  databaseOf(name: { readonly database: string | null }): string {
    const database = name.database ?? this.database;
    if (database === null) throw noDatabaseSelected();
    return database;
  }

  findTable(database: string, name: string): Table | undefined {
    return this.temporaryTables.find(database, name) ?? this.instance.engine.dictionary.table(database, name);
  }

  /** The running statement as others may see it. */
  describeStatement(): string | null {
    return this.statementText && hidePasswords(this.variables.character_set_client.fromBytes(this.statementText));
  }

  forgetPlans(): void {
    this.planVersions.settingsChanged();
  }

  planDependsOn(condition: () => boolean): void {
    this.planConditions?.push(condition);
  }
}
