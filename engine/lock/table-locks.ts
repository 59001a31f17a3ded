/** The locks on one table as a whole, first come first served. */
import { type Lock, type LockOwner, type LockQueue, TABLE_IS, TABLE_IX, TableLock, type TableMode } from './lock.ts';
import type { LockManager, LockWait } from './lock-manager.ts';

const isIntention = (mode: TableMode): boolean => mode === TABLE_IX || mode === TABLE_IS;

export class TableLocks implements LockQueue {
  readonly tableId: number;
  private readonly manager: LockManager;
  private readonly locks: TableLock[] = [];
  /** While there are only intention locks, nothing can conflict or wait. */
  private others = 0;

  constructor(manager: LockManager, tableId: number) {
    this.manager = manager;
    this.tableId = tableId;
  }

  /** Null when the lock is granted. */
  request(owner: LockOwner, mode: TableMode): LockWait | null {
    if (this.isHeld(owner, mode)) return null;
    const lock = this.add(owner, mode);
    if (this.others === 0 || this.blockers(lock).length === 0) return null;
    return this.manager.wait(lock, 'Waiting for table level lock');
  }

  /** False if it might have to wait. */
  tryIntention(owner: LockOwner, mode: TableMode): boolean {
    if (this.isHeld(owner, mode)) return true;
    if (this.others > 0) return false;
    this.add(owner, mode);
    return true;
  }

  /** Whether anyone holds or awaits this mode. */
  isWanted(mode: TableMode): boolean {
    return this.others > 0 && this.locks.some((lock) => lock.mode === mode);
  }

  conflicting(mode: TableMode): LockOwner[] {
    return this.locks.filter((lock) => lock.mode.bit & mode.conflicts).map((lock) => lock.owner);
  }

  blockers(lock: Lock): Lock[] {
    const { owner, mode } = lock as TableLock;
    const ahead = this.locks.slice(0, this.locks.indexOf(lock as TableLock));
    return ahead.filter((other) => other.owner !== owner && other.mode.bit & mode.conflicts);
  }

  release(lock: Lock): void {
    const { locks } = this;
    for (let at = locks.indexOf(lock as TableLock) + 1; at < locks.length; at++) locks[at - 1] = locks[at];
    locks.pop();
    if (this.others === 0) return;
    if (!isIntention((lock as TableLock).mode)) this.others--;
    for (const other of locks) {
      if (other.waiting && this.blockers(other).length === 0) other.owner.lockWait?.grant();
    }
  }

  private isHeld(owner: LockOwner, mode: TableMode): boolean {
    for (const held of owner.tableLocks) if (held.queue === this && held.mode.covers & mode.bit) return true;
    return false;
  }

  private add(owner: LockOwner, mode: TableMode): TableLock {
    const lock = new TableLock(owner, this, mode);
    this.locks.push(lock);
    owner.tableLocks.push(lock);
    if (!isIntention(mode)) this.others++;
    return lock;
  }
}
