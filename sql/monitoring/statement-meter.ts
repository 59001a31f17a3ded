/**
 * Measures each statement of one connection. It stands between the statement and its sink, to count the rows sent.
 *
 *   begin ──> identify ──> run ──> succeeded? ──> end ──> latency histogram, digest summary, slow log
 *
 * Whatever takes reading the text is done once, and kept with the compiled statement.
 */
import type { Wait } from '../../core/fiber.ts';
import type { Row } from '../../core/value.ts';
import { DISCARD_ROWS, type Outcome, type ResultColumn, type ResultSink } from '../session/result.ts';
import type { Session } from '../session/session.ts';
import type { CompiledStatement } from '../statements/dispatcher.ts';
import { digestText } from './digest.ts';
import type { Histogram } from './histogram.ts';
import { SlowLog } from './slow-log.ts';
import { StatementCost } from './statement-cost.ts';
import { type DigestSummary, StatementStatistics } from './statement-statistics.ts';

/** Where a compiled statement's runs are counted, while the database and the generation stay the same. */
export interface Tallies {
  readonly latency: Histogram;
  readonly summary: DigestSummary;
  readonly database: string | null;
  readonly generation: number;
}

export class StatementMeter implements ResultSink {
  private readonly session: Session;
  private readonly statistics: StatementStatistics;
  private readonly cost = new StatementCost();
  private sink: ResultSink = DISCARD_ROWS;
  /** Null until the statement has been parsed. */
  private running: CompiledStatement | null = null;

  constructor(session: Session) {
    this.session = session;
    this.statistics = session.instance.components.get(StatementStatistics);
  }

  begin(sink: ResultSink): void {
    this.sink = sink;
    this.cost.begin(this.session);
  }

  /** The start of a long statement's text is enough. */
  identify(compiled: CompiledStatement, text = this.session.statementText ?? ''): void {
    const { session, statistics } = this;
    const { database } = session;
    const { generation } = statistics;
    const { tallies } = compiled;
    if (tallies === null || tallies.generation !== generation || tallies.database !== database) {
      const summary = statistics.summaryOf(database, digestText(text, session.parseOptions));
      compiled.tallies = { latency: statistics.latencyOf(compiled.statement), summary, database, generation };
    }
    this.running = compiled;
  }

  succeeded(outcome: Outcome | null): Outcome | null {
    this.cost.errors = 0;
    if (outcome !== null) this.cost.rowsAffected = outcome.affectedRows;
    return outcome;
  }

  end(): void {
    const { session, cost, running } = this;
    this.running = null;
    this.sink = DISCARD_ROWS;
    if (running === null || running.tallies === null) return;
    cost.end(session);
    // These leave the conditions of the statement before them in place.
    if (running.keepsDiagnostics) cost.warnings = 0;
    running.tallies.latency.observe(cost.milliseconds);
    running.tallies.summary.add(cost, session);
    const isSlow = cost.milliseconds > session.variables.long_query_time * 1000;
    if (isSlow) session.status.Slow_queries++;
    if (isSlow || cost.usedNoIndex) this.offerToSlowLog(running, isSlow);
  }

  get takesEncodedText(): boolean {
    return this.sink.takesEncodedText === true;
  }

  columns(columns: readonly ResultColumn[], purpose?: 'out-parameters'): void {
    this.sink.columns(columns, purpose);
  }

  row(row: Row, firstSlot: number): Wait | null {
    this.cost.rowsSent++;
    return this.sink.row(row, firstSlot);
  }

  endIntermediate(): void {
    this.sink.endIntermediate();
  }

  private offerToSlowLog({ statement }: CompiledStatement, isSlow: boolean): void {
    const { globals, components } = this.session.instance;
    if (globals.slow_query_log && (isSlow || globals.log_queries_not_using_indexes))
      components.get(SlowLog).offer(this.session, statement, this.cost);
  }
}
