/**
 * Record locks, found by page: each page with locks has one queue, in order of arrival.
 *
 *   page 7 ──> [T1 X      0110010] ──> [T2 S,GAP  0001000] ──> [T3 X (waiting) 0100000]
 *                         a bit for each heap number
 *
 * Heap numbers change when the B+tree moves records, and gaps change when records come and go. The tree reports each
 * such step to `RecordLockSystem`, and the locks follow.
 */
import type { RecordListener } from '../btree/listener.ts';
import type { Page } from '../buffer/page.ts';
import { SUPREMUM_HEAP_NUMBER } from '../page/index-page.ts';
import type { TableIndex } from '../table/table-index.ts';
import {
  covers,
  EXCLUSIVE,
  GAP,
  INSERT_INTENTION,
  type Lock,
  type LockOwner,
  type LockQueue,
  mustWaitFor,
  RECORD_ONLY,
  RecordLock,
} from './lock.ts';

export const ALREADY_HELD = 0;
export const AVAILABLE = 1;
export const CONFLICTING = 2;
export type Availability = typeof ALREADY_HELD | typeof AVAILABLE | typeof CONFLICTING;

export const modeOn = (heapNumber: number, mode: number): number =>
  heapNumber === SUPREMUM_HEAP_NUMBER ? mode & ~(GAP | RECORD_ONLY) : mode;

/** The record locks of one tablespace. */
export class RecordLocks implements LockQueue {
  private readonly queues = new Map<number, RecordLock>();

  first(page: number): RecordLock | null {
    return this.queues.size === 0 ? null : (this.queues.get(page) ?? null);
  }

  /** A request queues behind those that wait, too. */
  availability(owner: LockOwner, page: number, heapNumber: number, mode: number): Availability {
    let result: Availability = AVAILABLE;
    for (let lock = this.first(page); lock !== null; lock = lock.next) {
      if (!lock.has(heapNumber)) continue;
      if (lock.owner !== owner) {
        if (mustWaitFor(mode, heapNumber, lock.mode)) result = CONFLICTING;
      } else if (!lock.waiting && !(mode & INSERT_INTENTION) && covers(lock.mode, mode)) return ALREADY_HELD;
    }
    return result;
  }

  /** Sets a bit in a like lock if that passes no waiter in the queue, and otherwise adds a lock. */
  grant(owner: LockOwner, index: TableIndex, page: number, heapNumber: number, requested: number): void {
    const mode = modeOn(heapNumber, requested);
    let like: RecordLock | null = null;
    for (let lock = this.first(page); lock !== null; lock = lock.next) {
      if (lock.waiting) {
        if (lock.has(heapNumber)) like = null;
      } else if (lock.owner === owner && lock.mode === mode && lock.index === index) like ??= lock;
    }
    if (like === null) this.add(owner, index, page, heapNumber, mode);
    else like.set(heapNumber);
  }

  add(owner: LockOwner, index: TableIndex, page: number, heapNumber: number, mode: number): RecordLock {
    const lock = new RecordLock(owner, index, page, modeOn(heapNumber, mode));
    lock.set(heapNumber);
    owner.recordLocks.push(lock);
    this.link(lock);
    return lock;
  }

  /** Gives back one record before the transaction ends. */
  unlock(owner: LockOwner, page: number, heapNumber: number, mode: number): void {
    for (let lock = this.first(page); lock !== null; lock = lock.next) {
      if (lock.owner === owner && lock.mode === mode) lock.clear(heapNumber);
    }
    this.grantWaiting(page);
  }

  blockers(request: Lock): Lock[] {
    const waiter = request as RecordLock;
    const [heapNumber] = waiter.heapNumbers();
    const found: Lock[] = [];
    for (let lock = this.first(waiter.page); lock !== null && lock !== waiter; lock = lock.next) {
      if (blocks(lock, waiter, heapNumber)) found.push(lock);
    }
    return found;
  }

  /** Whether a waiter's owner has some other lock on the same record. */
  holdsAnother(waiter: RecordLock): boolean {
    return this.on(waiter.page, waiter.heapNumbers()[0]).some((lock) => lock !== waiter && lock.owner === waiter.owner);
  }

  release(lock: Lock): void {
    if (this.unlink(lock as RecordLock)) this.grantWaiting((lock as RecordLock).page);
  }

  on(page: number, heapNumber: number): RecordLock[] {
    const found: RecordLock[] = [];
    for (let lock = this.first(page); lock !== null; lock = lock.next) {
      if (lock.has(heapNumber)) found.push(lock);
    }
    return found;
  }

  /** Moves all at once, since `from` may be `to`. Locks on one record keep their order. */
  move(from: number, fromHeaps: ArrayLike<number>, to: number, toHeaps: ArrayLike<number>): void {
    const moves: [lock: RecordLock, heapNumbers: number[]][] = [];
    for (let lock = this.first(from); lock !== null; lock = lock.next) {
      const targets: number[] = [];
      for (let at = 0; at < fromHeaps.length; at++) {
        if (!lock.has(fromHeaps[at])) continue;
        lock.clear(fromHeaps[at]);
        targets.push(toHeaps[at]);
      }
      if (targets.length > 0) moves.push([lock, targets]);
    }
    for (const [lock, targets] of moves) {
      if (from !== to && !lock.waiting) {
        for (const heapNumber of targets) this.grant(lock.owner, lock.index, to, heapNumber, lock.mode);
        continue;
      }
      for (const heapNumber of targets) lock.set(heapNumber);
      if (from === to) continue;
      this.unlink(lock);
      lock.page = to;
      this.link(lock);
    }
  }

  private grantWaiting(page: number): void {
    const first = this.first(page);
    for (let waiter = first; waiter !== null; waiter = waiter.next) {
      if (!waiter.waiting) continue;
      const [heapNumber] = waiter.heapNumbers();
      let lock = first;
      while (lock !== null && lock !== waiter && !blocks(lock, waiter, heapNumber)) lock = lock.next;
      if (lock === waiter) waiter.owner.lockWait?.grant();
    }
  }

  private link(lock: RecordLock): void {
    let last = this.first(lock.page);
    if (last === null) {
      this.queues.set(lock.page, lock);
      return;
    }
    while (last.next !== null) last = last.next;
    last.next = lock;
  }

  /** True if other locks remain on the page. */
  private unlink(lock: RecordLock): boolean {
    const { page, next } = lock;
    let before = this.first(page);
    lock.next = null;
    if (before === lock) {
      if (next === null) this.queues.delete(page);
      else this.queues.set(page, next);
      return next !== null;
    }
    while (before !== null && before.next !== lock) before = before.next;
    if (before !== null) before.next = next;
    return true;
  }
}

const blocks = (lock: RecordLock, waiter: RecordLock, heapNumber: number): boolean =>
  lock.owner !== waiter.owner && lock.has(heapNumber) && mustWaitFor(waiter.mode, heapNumber, lock.mode);

export class RecordLockSystem implements RecordListener {
  private readonly spaces = new Map<number, RecordLocks>();

  of(spaceId: number): RecordLocks {
    let locks = this.spaces.get(spaceId);
    if (locks === undefined) {
      locks = new RecordLocks();
      this.spaces.set(spaceId, locks);
    }
    return locks;
  }

  forget(spaceId: number): void {
    this.spaces.delete(spaceId);
  }

  hasLocks(page: Page): boolean {
    return this.of(page.spaceId).first(page.number) !== null;
  }

  move(from: Page, fromHeaps: ArrayLike<number>, to: Page, toHeaps: ArrayLike<number>): void {
    this.of(from.spaceId).move(from.number, fromHeaps, to.number, toHeaps);
  }

  /** The donor's gap becomes part of the heir's. Even a lock that still waits passes on, as a granted gap lock. */
  inheritGap(heirPage: Page, heirHeap: number, donorPage: Page, donorHeap: number): void {
    const locks = this.of(donorPage.spaceId);
    for (const { owner, index, mode } of locks.on(donorPage.number, donorHeap)) {
      if (mode & INSERT_INTENTION || !owner.keepsGapOf(mode)) continue;
      locks.grant(owner, index, heirPage.number, heirHeap, (mode & EXCLUSIVE) | GAP);
    }
  }

  /** An insert cuts a gap in two, and whoever had locked it holds both halves. */
  splitGap(page: Page, newHeap: number, nextHeap: number): void {
    const locks = this.of(page.spaceId);
    if (locks.first(page.number) === null) return;
    for (const { owner, index, mode } of locks.on(page.number, nextHeap)) {
      if (mode & (INSERT_INTENTION | RECORD_ONLY)) continue;
      locks.grant(owner, index, page.number, newHeap, (mode & EXCLUSIVE) | GAP);
    }
  }

  release(page: Page, heapNumber: number): void {
    for (const lock of this.of(page.spaceId).on(page.number, heapNumber)) {
      lock.clear(heapNumber);
      if (lock.waiting) lock.owner.lockWait?.grant();
    }
  }
}
