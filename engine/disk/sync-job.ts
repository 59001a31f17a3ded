import type { DiskFile, SyncCallback } from './disk.ts';

export type Syncable = Pick<DiskFile, 'sync' | 'syncInBackground'>;

/** Writes in a fixed order, as a generator that yields whatever must be durable before it goes on. */
export type SyncSteps = Generator<Syncable, void, void>;

export function runBlocking(steps: SyncSteps): void {
  for (const target of steps) target.sync();
}

/** Runs steps in the background. Whoever cannot wait for the event loop can take over, and finish them by blocking. */
export class SyncJob {
  private readonly steps: SyncSteps;
  private readonly done: SyncCallback;
  private awaited: Syncable | null = null;

  /** Once `finishNow` or `abandon` has taken over, `done` is called only if the sync that was under way fails. */
  constructor(steps: SyncSteps, done: SyncCallback) {
    this.steps = steps;
    this.done = done;
  }

  start(): void {
    let step: IteratorResult<Syncable, void>;
    try {
      step = this.steps.next();
    } catch (error) {
      this.done(error);
      return;
    }
    if (step.done) {
      this.done();
      return;
    }
    this.awaited = step.value;
    step.value.syncInBackground((error) => {
      // The system reports a lost write once, so the sync that took over may have seemed to succeed.
      if (this.awaited === null && error === undefined) return;
      this.awaited = null;
      if (error === undefined) this.start();
      else this.done(error);
    });
  }

  finishNow(): void {
    const awaited = this.awaited;
    this.awaited = null;
    awaited?.sync();
    runBlocking(this.steps);
  }

  abandon(): void {
    this.awaited = null;
  }
}
