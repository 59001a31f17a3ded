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

  /** `done` is not called if `finishNow` or `abandon` takes over. */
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
      if (this.awaited === null) return;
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
