/** Runs scheduled events, each in a session of its own with its definer's rights. One timer waits for the next that is due. */
import { queryInterrupted } from '../../core/errors/mysql-error.ts';
import type { Task } from '../../core/fiber.ts';
import { UTF8MB4 } from '../../core/text/charsets.ts';
import { AccountAccess } from '../accounts/account-access.ts';
import { needOn } from '../accounts/privileges.ts';
import { SqlConnection } from '../connection.ts';
import { quoteIdentifier } from '../parser/print/quote.ts';
import type { Instance } from '../session/instance.ts';
import { DISCARD_ROWS } from '../session/result.ts';
import { NO_LINK } from '../session/session.ts';
import { Activation } from './activation.ts';
import { type EventDefinition, eventsIn, findEvent, fullName } from './definitions.ts';
import { EventBoard, eventKey } from './event-board.ts';
import { nextRun, zoneOf } from './event-schedule.ts';
import { Program } from './program.ts';

class EventScheduler {
  private readonly instance: Instance;
  private readonly board: EventBoard;
  /** An event that is still running when it is due again misses that turn. */
  private readonly running = new Map<string, { readonly sql: SqlConnection; readonly done: Promise<void> }>();
  /** For each event, when it is next due. A change of the event makes a new definition. */
  private readonly due = new WeakMap<EventDefinition, number | null>();
  private cancelTimer: (() => void) | null = null;

  constructor(instance: Instance) {
    this.instance = instance;
    this.board = instance.components.get(EventBoard);
    this.board.onChange = (): void => this.wakeIn(0);
    if (eventsIn(instance.engine.dictionary).length > 0) this.wakeIn(0);
  }

  async close(): Promise<void> {
    this.board.onChange = null;
    this.cancelTimer?.();
    for (const { sql } of this.running.values()) sql.session.fiber.interrupt(queryInterrupted());
    await Promise.all([...this.running.values()].map(({ done }) => done));
  }

  private wakeIn(seconds: number): void {
    this.cancelTimer?.();
    this.cancelTimer = this.instance.clock.after(seconds * 1000, () => this.startDueEvents());
  }

  private startDueEvents(): void {
    const { globals, engine, clock } = this.instance;
    if (globals.event_scheduler !== 'ON') return;
    const now = clock.now() / 1000;
    let earliest = Number.POSITIVE_INFINITY;
    for (const event of eventsIn(engine.dictionary).filter(({ status }) => status === 'enabled')) {
      let time = this.due.has(event) ? (this.due.get(event) ?? null) : this.firstDue(event, now);
      if (time !== null && time <= now) {
        time = nextRun(event, now);
        this.start(event, now, time === null);
      }
      this.due.set(event, time);
      earliest = Math.min(earliest, time ?? earliest);
    }
    if (earliest < Number.POSITIVE_INFINITY) this.wakeIn(earliest - now);
  }

  /** A single run that was missed is made up for. Missed turns of a recurring event are not. */
  private firstDue(event: EventDefinition, now: number): number | null {
    if (event.schedule.kind === 'at') return event.schedule.time;
    return nextRun(event, Math.max(Math.floor(now) - 1, this.board.lastRuns.get(eventKey(event)) ?? 0));
  }

  private start(event: EventDefinition, now: number, isLast: boolean): void {
    const { instance } = this;
    const key = eventKey(event);
    if (this.running.has(key)) return;
    this.board.lastRuns.set(key, Math.floor(now));
    const sql = new SqlConnection(
      instance,
      instance.nextSessionId(),
      new AccountAccess(instance, null, event.definer),
      NO_LINK,
    );
    const { fiber } = sql.session;
    const report = (error: unknown): void =>
      instance.logger.error(`The event ${fullName(event)} failed: ${error instanceof Error ? error.message : error}`);
    const done = fiber
      .complete(this.run(event, sql, isLast))
      .catch(report)
      .then(() => fiber.complete(sql.close()))
      .catch(report)
      .finally(() => this.running.delete(key));
    this.running.set(key, { sql, done });
  }

  private *run(event: EventDefinition, sql: SqlConnection, isLast: boolean): Task<void> {
    const { session } = sql;
    // It is retired first, so that a crash cannot make it run twice.
    if (isLast && findEvent(this.instance.engine.dictionary, event.database, event.name) === event) {
      const name = `${quoteIdentifier(event.database)}.${quoteIdentifier(event.name)}`;
      const retirement = event.preserve ? `ALTER EVENT ${name} DISABLE` : `DROP EVENT ${name}`;
      session.variables.character_set_client = UTF8MB4;
      yield* sql.query(UTF8MB4.toBytes(retirement), 0, false, DISCARD_ROWS);
    }
    const program = new Program('event', event, {}, session);
    session.access = program.rightsOf(event.definer);
    session.access.require([needOn('EVENT', event.database)]);
    session.variables.time_zone = zoneOf(event);
    yield* program.run(new Activation(event, session, DISCARD_ROWS), session.access);
  }
}

/** Returns what stops it. */
export function startEventScheduler(instance: Instance): () => Promise<void> {
  const scheduler = new EventScheduler(instance);
  return () => scheduler.close();
}
