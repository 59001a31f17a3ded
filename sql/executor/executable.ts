/**
 * A resolved statement, ready to run many times.
 *
 *   resolve ──> check privileges ──> take metadata locks ──> plan, or refresh the plan ──> run
 *      ^                                      │
 *      └──── the schema changed while it waited
 *
 * Resolving never waits, so it needs no locks: it sees one version of the dictionary, and the version is checked again
 * once the locks are held.
 */
import { tableUsedByCaller } from '../../core/errors/programs.ts';
import type { Task } from '../../core/fiber.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { sameType } from '../../core/types/types.ts';
import { optimize } from '../optimizer/optimize.ts';
import type { Plan } from '../optimizer/plan.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Query, TableSource } from '../resolver/query.ts';
import type { Resolution } from '../resolver/resolution.ts';
import type { Access } from '../session/access.ts';
import type { Outcome, ResultSink } from '../session/result.ts';
import type { Session } from '../session/session.ts';
import { type Instrument, PlanBuilder } from './plan-builder.ts';

/**
 * The runners of everyday statements call a generator that is declared once, at the top of its module. V8 gives the
 * objects of each `function*` closure a shape of their own, which every cached plan would then add to the callers' caches.
 */
export type Runner = (sink: ResultSink) => Task<Outcome | null>;

export interface ResolvedStatement {
  readonly kind: 'query' | 'insert' | 'update' | 'delete';
  readonly resolution: Resolution;
  /** What finds its rows. Null for INSERT ... VALUES, and for expressions alone. */
  readonly query: Query | null;
  /** What it evaluates outside the query. */
  readonly expressions: readonly Expression[];
  readonly targets: readonly TableSource[];
  /** Whether strict mode makes errors of its warnings. */
  readonly isStrict: boolean;
  /** Whether it finds all of its rows before it changes any. */
  buffersRows?(plan: Plan): boolean;
  build(plan: Plan, builder: PlanBuilder): Runner;
}

export class Executable {
  readonly statement: ResolvedStatement;
  /** What the current plan was made and built with. */
  context: PlanBuilder;
  private readonly session: Session;
  private readonly conditions: (() => boolean)[] = [];
  private readonly schemaVersion: number;
  private readonly settingsVersion: number;
  private readonly parameters: readonly { index: number; slot: number; type: SqlType | undefined }[];
  private readonly readsTables: boolean;
  private readonly resolvedSlots: number;
  private allowedFor: Access | null = null;
  private allowedAt = -1;
  private plan: Plan | null = null;
  private runner: Runner | null = null;

  constructor(resolve: () => ResolvedStatement, session: Session) {
    const outerConditions = session.planConditions;
    session.planConditions = this.conditions;
    try {
      this.statement = resolve();
    } finally {
      session.planConditions = outerConditions;
    }
    const { resolution } = this.statement;
    this.session = session;
    this.schemaVersion = session.planVersions.schema;
    this.settingsVersion = session.planVersions.settings;
    this.parameters = Array.from(resolution.parameterSlots, ([index, slot]) => ({
      index,
      slot,
      type: session.parameters.types[index],
    }));
    this.readsTables = resolution.tableReads.length > 0;
    this.resolvedSlots = resolution.row.length;
    this.context = new PlanBuilder(session, resolution.row, null);
  }

  /** Whether the schema or a setting has changed since it was resolved. */
  get isOutdated(): boolean {
    const { schema, settings } = this.session.planVersions;
    return this.schemaVersion !== schema || this.settingsVersion !== settings;
  }

  /** Whether it rests on more than those, such as the type of a user variable. */
  get isConditional(): boolean {
    return this.conditions.length > 0;
  }

  /** Whether resolving the statement again would give the same. If so, it takes this execution's parameters. */
  reuse(): boolean {
    if (this.isOutdated) return false;
    const { types, values } = this.session.parameters;
    const { row } = this.statement.resolution;
    for (const { index, slot, type } of this.parameters) {
      if (type !== types[index] && (type === undefined || !sameType(type, types[index]))) return false;
      row[slot] = values[index];
    }
    for (const holds of this.conditions) if (!holds()) return false;
    return true;
  }

  /** Checks privileges, and takes the metadata locks. False if it must wait for them, with `waitForTables`. */
  tryOpen(): boolean {
    const { access, control, program } = this.session;
    const { resolution, kind, isStrict, targets } = this.statement;
    if (this.allowedAt !== access.version || this.allowedFor !== access) {
      resolution.requirePrivileges();
      this.allowedAt = access.version;
      this.allowedFor = access;
    }
    const callersTables = program?.callersTables;
    const shared = callersTables && targets.find(({ table }) => callersTables.has(table));
    if (shared) throw tableUsedByCaller(shared.table.definition.name);
    this.session.runningStatement = resolution;
    if (this.readsTables) control.enter(kind !== 'query');
    if (!control.tryLockTables(resolution.tableUses)) return false;
    if (kind !== 'query') {
      this.session.ignoresErrors = !isStrict;
      this.session.abortsOnWarning = isStrict && this.session.sqlMode.strict;
    }
    if (control.impliedLock(kind !== 'query') !== this.context.impliedLock) this.forgetPlan();
    return true;
  }

  waitForTables(): Task<void> {
    return this.session.control.lockTables(this.statement.resolution.tableUses);
  }

  /** Runs it once it is open. */
  execute(sink: ResultSink): Task<Outcome | null> {
    // An execution with nothing to release needs no generator around its runner, and so nobody has ended it.
    this.context.forgetValues();
    if (this.plan?.refresh() === false) this.forgetPlan();
    return this.runner === null || this.context.holdsResources ? this.planAndRun(sink) : this.runner(sink);
  }

  private *planAndRun(sink: ResultSink): Task<Outcome | null> {
    try {
      if (this.runner === null) {
        const { query, expressions, kind } = this.statement;
        const plan = yield* optimize(query, expressions, this.context, { statement: kind, explains: false });
        this.runner = this.statement.build(plan, this.context);
        this.plan = plan;
      }
      return yield* this.runner(sink);
    } finally {
      this.context.endExecution();
      if (this.runner === null) this.forgetPlan();
    }
  }

  /** Runs a plan that the caller made with `context`. */
  *run(plan: Plan, sink: ResultSink, instrument: Instrument | null = null): Task<Outcome | null> {
    this.context.instrument = instrument;
    try {
      return yield* this.statement.build(plan, this.context)(sink);
    } finally {
      this.context.endExecution();
    }
  }

  private forgetPlan(): void {
    const { resolution, kind } = this.statement;
    this.context.endExecution();
    this.plan = null;
    this.runner = null;
    resolution.row.length = this.resolvedSlots;
    this.context = new PlanBuilder(this.session, resolution.row, this.session.control.impliedLock(kind !== 'query'));
  }
}

/** Resolves a statement that is to run once, and holds its tables. */
export function* openStatement(resolve: () => ResolvedStatement, session: Session): Task<Executable> {
  for (;;) {
    const executable = new Executable(resolve, session);
    if (executable.tryOpen()) return executable;
    yield* executable.waitForTables();
  }
}
