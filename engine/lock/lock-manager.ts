/** Waits for record and table locks: timeouts, deadlock detection and their counters. */
import type { Clock } from '../../core/clock.ts';
import { deadlock, lockWaitTimeout } from '../../core/errors/locks.ts';
import type { Resume, Wait } from '../../core/fiber.ts';
import type { EngineSettings } from '../runtime/settings.ts';
import { type Lock, type LockOwner, RecordLock } from './lock.ts';

/** A longer chain of waits counts as a deadlock, which bounds the search. */
const LONGEST_CHAIN = 200;

/** One step of a cycle: a request, and the next transaction's lock that it waits for. */
export interface WaitEdge {
  readonly request: Lock;
  readonly blocker: Lock;
}

/**
 * It ends when the lock is granted, and also when the record is removed. Either way the waiter looks at the index again
 * and repeats its request.
 */
export class LockWait implements Wait {
  readonly state: string;
  readonly lock: Lock;
  readonly startedAt: number;
  private readonly manager: LockManager;
  private resume: Resume | null = null;
  private cancelTimer: (() => void) | null = null;

  constructor(manager: LockManager, lock: Lock, state: string) {
    this.manager = manager;
    this.lock = lock;
    this.state = state;
    this.startedAt = manager.clock.now();
  }

  begin(resume: Resume): void {
    const { owner } = this.lock;
    if (owner.lockWait !== this) {
      resume();
      return;
    }
    this.resume = resume;
    const timeout = owner.client.variables.innodb_lock_wait_timeout * 1000;
    this.cancelTimer = this.manager.clock.after(timeout, () => {
      this.manager.counters.timeouts++;
      this.abandon(lockWaitTimeout());
    });
    if (this.lock instanceof RecordLock) {
      this.manager.counters.waits++;
      this.manager.counters.currentWaits++;
    }
  }

  cancel(): void {
    this.resume = null;
    this.abandon(undefined);
  }

  grant(): void {
    this.lock.waiting = false;
    this.end(undefined);
  }

  /** Withdraws the request. */
  abandon(error: Error | undefined): void {
    const { lock } = this;
    if (lock.owner.lockWait !== this) return;
    const held: Lock[] = lock instanceof RecordLock ? lock.owner.recordLocks : lock.owner.tableLocks;
    held.splice(held.lastIndexOf(lock), 1);
    this.end(error);
    lock.queue.release(lock);
  }

  private end(error: Error | undefined): void {
    this.lock.owner.lockWait = null;
    if (this.cancelTimer === null) return;
    this.cancelTimer();
    const waited = Math.max(0, this.manager.clock.now() - this.startedAt);
    this.lock.owner.lockWaitMs += waited;
    if (this.lock instanceof RecordLock) this.manager.countWaitEnded(waited);
    this.resume?.(error);
  }
}

export class LockManager {
  readonly clock: Clock;
  readonly counters = { waits: 0, currentWaits: 0, waitedMs: 0, longestWaitMs: 0, timeouts: 0, deadlocks: 0 };
  /** Sees a cycle while all its locks are still in place. */
  onDeadlock: (cycle: readonly WaitEdge[], victim: LockOwner) => void = () => {};
  onWaitEnded: (milliseconds: number) => void = () => {};
  private readonly settings: EngineSettings;

  constructor(clock: Clock, settings: EngineSettings) {
    this.clock = clock;
    this.settings = settings;
  }

  /** For a lock just queued behind a conflicting one. Throws if that closes a cycle and its owner is the victim. */
  wait(lock: Lock, state: string): LockWait {
    const { owner } = lock;
    const wait = new LockWait(this, lock, state);
    lock.waiting = true;
    owner.lockWait = wait;
    while (this.settings.innodb_deadlock_detect && owner.lockWait === wait) {
      const cycle: WaitEdge[] = [];
      if (!findCycle(lock, owner, cycle, new Set())) break;
      const last = cycle[cycle.length - 1].request.owner;
      const victim = cycle.length < LONGEST_CHAIN && weightOf(last) < weightOf(owner) ? last : owner;
      this.counters.deadlocks++;
      this.onDeadlock(cycle, victim);
      victim.lockWait?.abandon(deadlock());
      if (victim === owner) throw deadlock();
    }
    return wait;
  }

  releaseAll(owner: LockOwner): void {
    owner.lockWait?.cancel();
    for (let lock = owner.recordLocks.pop(); lock !== undefined; lock = owner.recordLocks.pop())
      lock.queue.release(lock);
    for (let lock = owner.tableLocks.pop(); lock !== undefined; lock = owner.tableLocks.pop()) lock.queue.release(lock);
  }

  countWaitEnded(milliseconds: number): void {
    const { counters } = this;
    counters.currentWaits--;
    counters.waitedMs += milliseconds;
    counters.longestWaitMs = Math.max(counters.longestWaitMs, milliseconds);
    this.onWaitEnded(milliseconds);
  }
}

/** How much a rollback would throw away. */
export const weightOf = (owner: LockOwner): number =>
  owner.undoNumber + owner.recordLocks.length + owner.tableLocks.length;

function findCycle(request: Lock, origin: LockOwner, path: WaitEdge[], visited: Set<LockOwner>): boolean {
  visited.add(request.owner);
  const subsumesTwins = request instanceof RecordLock && !request.index.locks.holdsAnother(request);
  for (const blocker of request.queue.blockers(request)) {
    path.push({ request, blocker });
    if (blocker.owner === origin || path.length >= LONGEST_CHAIN) return true;
    // An earlier waiter with the same request waits for nobody new. Passing it keeps a hot row's queue linear.
    const isTwin = subsumesTwins && blocker.waiting && blocker.mode === request.mode;
    const next = isTwin || visited.has(blocker.owner) ? null : blocker.owner.lockWait;
    if (next !== null && findCycle(next.lock, origin, path, visited)) return true;
    path.pop();
  }
  return false;
}
