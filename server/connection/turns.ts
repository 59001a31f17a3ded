/**
 * Decides when, within a turn of the event loop, commands run and their replies leave.
 *
 *   one client      read ─ run ─ write ─ poll a moment for the next command
 *   many clients    read read read ─ run run run ─ write write write
 *
 * The kernel's network code and the server's own push each other out of the CPU's caches, so with many clients each
 * gets a stretch to itself. With one, the cost is in waking a process that has gone to sleep, so it stays awake.
 */
import { availableParallelism } from 'node:os';

/** After a turn with several clients, this many more are taken to be like it. */
const CROWDED_TURNS = 16;
/** The longest that a reply is held while other commands run. */
const LONGEST_HOLD_MS = 1;

export interface TurnTaker {
  /** Serves the input that was put off. */
  takeTurn(): void;
  flush(): void;
}

export class Turns {
  private readonly settings: { readonly idle_poll_microseconds: number };
  /** Polling on a single core would only keep the client from running. */
  private readonly mayPoll = availableParallelism() > 1;
  private readonly waiting: TurnTaker[] = [];
  private readonly unsent: TurnTaker[] = [];
  private first: TurnTaker | null = null;
  private crowdedFor = 0;
  private isEndDue = false;
  private isServing = false;
  private repliedAt = 0;
  /** Whether the lone client's last command came so soon after a reply that polling would have caught it. */
  private pollingPays = false;

  constructor(settings: Turns['settings']) {
    this.settings = settings;
  }

  /** Input has arrived. True if it must wait, until a call of `takeTurn`. */
  putsOff(taker: TurnTaker): boolean {
    this.scheduleEnd();
    this.first ??= taker;
    if (taker !== this.first) this.crowdedFor = CROWDED_TURNS;
    if (this.crowdedFor > 0) {
      this.waiting.push(taker);
      return true;
    }
    this.pollingPays = this.mayPoll && this.isJustAfterReply();
    return false;
  }

  /** A reply is whole. True if it must wait, until a call of `flush`. */
  holds(taker: TurnTaker): boolean {
    if (this.isServing) this.unsent.push(taker);
    return this.isServing;
  }

  /** A reply that was not held has left. */
  replied(): void {
    if (this.crowdedFor > 0) return;
    this.repliedAt = performance.now();
    if (this.pollingPays) this.scheduleEnd();
  }

  private isJustAfterReply(): boolean {
    return (performance.now() - this.repliedAt) * 1000 < this.settings.idle_poll_microseconds;
  }

  /** While an immediate is pending, the event loop polls its sockets without sleeping. */
  private scheduleEnd(): void {
    if (this.isEndDue) return;
    this.isEndDue = true;
    setImmediate(this.endTurn);
  }

  private readonly endTurn = (): void => {
    this.isEndDue = false;
    this.first = null;
    if (this.waiting.length > 0) this.serveWaiting();
    else if (this.pollingPays && this.isJustAfterReply()) this.scheduleEnd();
  };

  private serveWaiting(): void {
    const { waiting } = this;
    this.crowdedFor--;
    this.isServing = true;
    let sendAt = performance.now() + LONGEST_HOLD_MS;
    for (const taker of waiting) {
      taker.takeTurn();
      if (performance.now() < sendAt) continue;
      this.sendHeld();
      sendAt = performance.now() + LONGEST_HOLD_MS;
    }
    waiting.length = 0;
    this.isServing = false;
    this.sendHeld();
  }

  private sendHeld(): void {
    for (const taker of this.unsent) taker.flush();
    this.unsent.length = 0;
  }
}
