/**
 * How work waits on one thread, with no promise per row.
 *
 *   iterator.next() ── WAIT ──> task ── yield wait ──> fiber ── wait.begin(resume) ──> event loop
 *                                 ^                      │
 *                                 └── next() / throw() ──┘
 *
 * A task is a generator that yields what it waits for. Iterators are too hot to be generators, so they park their wait
 * on the fiber and return WAIT up the tree; the task at the top yields it, and later calls next() again.
 */
import { assert, present } from './assert.ts';
import type { Clock } from './clock.ts';

export const ROW = 0;
export const END = 1;
export const WAIT = 2;
export type Step = typeof ROW | typeof END | typeof WAIT;

export type Resume = (error?: unknown) => void;

export interface Wait {
  /** What PROCESSLIST shows meanwhile. */
  readonly state: string;
  /** Arranges one call of `resume`, which may come at once. An error given to it is thrown inside the task. */
  begin(resume: Resume): void;
  /** Gives up waiting. A wait without this method, such as a commit's, cannot be interrupted. */
  cancel?(): void;
  /** Takes the error that ended the wait, and the task resumes instead: for a wait passed up for an inner task. */
  absorb?(error: unknown): void;
}

export type Task<T> = Generator<Wait, T, void>;

/** Ending a slice costs some 20 µs, so slices grow while no other statement turns up. */
const SHORTEST_SLICE_MS = 0.25;
const LONGEST_SLICE_MS = 4;
/** Its `then` queues a microtask for a fraction of what Node's `queueMicrotask` costs. */
const SETTLED = Promise.resolve();
/** A statement that ends within the first count never reads the clock. */
const TICKS_BEFORE_SLICE = 512;
const TICKS_PER_CLOCK_READ = 128;

/** What a fiber knows of the others on its thread. */
export interface Company {
  readonly statementsBegun: number;
}

/** One line of work: a connection, or a background job. It runs one task at a time. */
export class Fiber {
  /** Ends the time slice: `if (fiber.tick()) yield fiber.pause`. */
  readonly pause: Wait;
  /** The same for work that must finish, such as a rollback. */
  readonly uninterruptiblePause: Wait;
  waitingFor: Wait | null = null;

  private readonly clock: Clock;
  private parked: Wait | null = null;
  private interruption: Error | null = null;
  private resumeWait: Resume | null = null;
  private ticksLeft = TICKS_BEFORE_SLICE;
  /** Zero until the slice's first clock read. */
  private sliceEnd = 0;
  private sliceMs = SHORTEST_SLICE_MS;
  /** Without one, every slice is short. */
  private readonly company: Company | null;
  private statementsSeen = -1;

  /** `objection` is asked after each pause that can be interrupted, and the error that it gives ends the task. */
  constructor(clock: Clock, objection: () => Error | null = (): null => null, company: Company | null = null) {
    this.clock = clock;
    this.company = company;

    this.pause = {
      state: 'executing',
      begin: (resume): void => this.giveWay(() => resume(objection() ?? undefined)),
      cancel(): void {},
    };
    this.uninterruptiblePause = { state: 'executing', begin: (resume): void => this.giveWay(resume) };
  }

  /** Counts work, about a row's worth per unit. True when the time slice is over. */
  tick(units = 1): boolean {
    this.ticksLeft -= units;
    if (this.ticksLeft > 0) return false;
    this.ticksLeft = TICKS_PER_CLOCK_READ;
    const now = this.clock.monotonic();
    if (this.sliceEnd === 0) this.sliceEnd = now + this.nextSliceMs();
    return now >= this.sliceEnd;
  }

  /** Counts work where there is no way to pause: the next `tick` does. */
  spend(units: number): void {
    this.ticksLeft -= units;
  }

  /** For iterators: `return fiber.park(wait)`. */
  park(wait: Wait): typeof WAIT {
    this.parked = wait;
    return WAIT;
  }

  /** For the task that was handed WAIT: `yield fiber.takeParked()`. */
  takeParked(): Wait {
    const wait = present(this.parked, 'the parked wait');
    this.parked = null;
    return wait;
  }

  /** Throws `error` into the running task, once, at its current or next wait that can be cancelled. */
  interrupt(error: Error): void {
    const wait = this.waitingFor;
    const resume = this.resumeWait;
    if (wait?.cancel === undefined || resume === null) {
      this.interruption = error;
      return;
    }
    wait.cancel();
    resume(error);
  }

  /** Runs a task to its end. One that never waits has finished, and called back, when this returns. */
  run<T>(task: Task<T>, succeed: (result: T) => void, fail: (error: unknown) => void): void {
    assert(this.waitingFor === null, 'a fiber runs one task at a time');
    this.interruption = null;
    this.ticksLeft = TICKS_BEFORE_SLICE;
    this.advance(task, undefined, succeed, fail);
  }

  /** The same as a promise, for start-up, shutdown and tests. */
  complete<T>(task: Task<T>): Promise<T> {
    return new Promise((resolve, reject) => this.run(task, resolve, reject));
  }

  /** Commands that came during the slice are read in the next turn and run at its end, so among others it sits that out. */
  private giveWay(proceed: () => void): void {
    const { clock } = this;
    if (this.company !== null && this.sliceMs === SHORTEST_SLICE_MS) clock.soon(() => clock.soon(proceed));
    else clock.soon(proceed);
  }

  private nextSliceMs(): number {
    const isAlone = this.company?.statementsBegun === this.statementsSeen;
    this.statementsSeen = this.company?.statementsBegun ?? -1;
    this.sliceMs = isAlone ? Math.min(2 * this.sliceMs, LONGEST_SLICE_MS) : SHORTEST_SLICE_MS;
    return this.sliceMs;
  }

  private advance<T>(
    task: Task<T>,
    error: unknown,
    succeed: (result: T) => void,
    fail: (error: unknown) => void,
  ): void {
    this.sliceEnd = 0;
    let step: IteratorResult<Wait, T>;
    try {
      step = error === undefined ? task.next() : task.throw(error);
    } catch (thrown) {
      fail(thrown);
      return;
    }
    if (step.done) succeed(step.value);
    else this.suspend(step.value, (outcome) => this.advance(task, outcome, succeed, fail));
  }

  private suspend(wait: Wait, proceed: Resume): void {
    const resume: Resume = (error) => {
      if (this.resumeWait !== resume) return;
      this.resumeWait = null;
      // Whoever ended the wait may be in the middle of its own work, such as granting locks: let it finish first.
      void SETTLED.then(() => {
        this.waitingFor = null;
        this.ticksLeft = wait === this.pause || wait === this.uninterruptiblePause ? 0 : TICKS_BEFORE_SLICE;
        if (error === undefined || error === null) proceed();
        else if (wait.absorb === undefined) proceed(error);
        else {
          wait.absorb(error);
          proceed();
        }
      });
    };
    this.waitingFor = wait;
    this.resumeWait = resume;
    wait.begin(resume);
    const interruption = this.interruption;
    if (interruption === null) return;
    this.interruption = null;
    this.interrupt(interruption);
  }
}

/** Waits for a promise from a task. It cannot be interrupted. */
export function* settled<T>(promise: Promise<T>, state: string): Task<T> {
  let result: T | undefined;
  yield {
    state,
    begin(resume: Resume): void {
      promise.then((value) => {
        result = value;
        resume();
      }, resume);
    },
  };
  return result as T;
}

/** A delay that KILL and timeouts can cut short. */
export function delay(clock: Clock, milliseconds: number, state: string): Wait {
  let cancelTimer: (() => void) | undefined;
  return {
    state,
    begin(resume: Resume): void {
      cancelTimer = clock.after(milliseconds, resume);
    },
    cancel: (): void => cancelTimer?.(),
  };
}
