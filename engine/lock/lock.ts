/**
 * What a lock is, and which locks conflict.
 *
 *          gap before it   record
 *        (───────────────) [ 10 ]
 *        └─────── next-key ─────┘
 *
 * Gap locks exist only to stop inserts: they never conflict with each other, and only an insert intention waits for one.
 */
import type { Client } from '../handler.ts';
import { SUPREMUM_HEAP_NUMBER } from '../page/index-page.ts';
import type { TableIndex } from '../table/table-index.ts';
import type { LockWait } from './lock-manager.ts';
import type { TableLocks } from './table-locks.ts';

/** A record lock's mode is a sum of these. With neither GAP nor RECORD_ONLY it is a next-key lock. */
export const SHARED = 0;
export const EXCLUSIVE = 1;
export const GAP = 2;
export const RECORD_ONLY = 4;
export const INSERT_INTENTION = 8;

export interface LockOwner {
  /** 0 until it has written. */
  readonly id: number;
  readonly client: Client;
  readonly recordLocks: RecordLock[];
  readonly tableLocks: TableLock[];
  lockWait: LockWait | null;
  lockWaitMs: number;
  /** The rows that it has changed. */
  readonly undoNumber: number;
  /** Whether a lock of this mode passes to the next gap when its record is removed. */
  keepsGapOf(mode: number): boolean;
}

export interface LockQueue {
  /** The locks ahead of a waiting one that it must wait for. */
  blockers(lock: Lock): Lock[];
  /** Takes a lock out, and grants what waited for it. */
  release(lock: Lock): void;
}

export type Lock = RecordLock | TableLock;

/** One transaction's locks of one mode on one page: a bit for each heap number. A waiting lock has one bit. */
export class RecordLock {
  owner: LockOwner;
  readonly queue: LockQueue;
  readonly index: TableIndex;
  readonly mode: number;
  page: number;
  waiting = false;
  /** The page's next lock, in order of arrival. */
  next: RecordLock | null = null;
  private bits: number[] = [];

  constructor(owner: LockOwner, index: TableIndex, page: number, mode: number) {
    this.owner = owner;
    this.queue = index.locks;
    this.index = index;
    this.page = page;
    this.mode = mode;
  }

  has(heapNumber: number): boolean {
    const word = heapNumber >> 5;
    return word < this.bits.length && (this.bits[word] & (1 << heapNumber)) !== 0;
  }

  set(heapNumber: number): void {
    const word = heapNumber >> 5;
    while (this.bits.length <= word) this.bits.push(0);
    this.bits[word] |= 1 << heapNumber;
  }

  clear(heapNumber: number): void {
    if (heapNumber >> 5 < this.bits.length) this.bits[heapNumber >> 5] &= ~(1 << heapNumber);
  }

  heapNumbers(): number[] {
    const numbers: number[] = [];
    this.bits.forEach((word, at) => {
      for (let rest = word; rest !== 0; rest &= rest - 1) numbers.push(at * 32 + 31 - Math.clz32(rest & -rest));
    });
    return numbers;
  }

  get bitmapBytes(): number {
    return this.bits.length * 4;
  }
}

/** The supremum is no row, so every lock on it is a lock on the page's last gap. */
export function mustWaitFor(mode: number, heapNumber: number, other: number): boolean {
  if (((mode | other) & EXCLUSIVE) === 0 || other & INSERT_INTENTION) return false;
  if (mode & INSERT_INTENTION) return (other & RECORD_ONLY) === 0;
  return heapNumber !== SUPREMUM_HEAP_NUMBER && ((mode | other) & GAP) === 0;
}

/** Whether holding `held` makes `wanted` needless. */
export function covers(held: number, wanted: number): boolean {
  if (held & INSERT_INTENTION || (wanted & EXCLUSIVE) > (held & EXCLUSIVE)) return false;
  return (held & (GAP | RECORD_ONLY) & ~wanted) === 0;
}

/** As performance_schema.data_locks spells it. */
export function recordModeName(mode: number): string {
  const strength = mode & EXCLUSIVE ? 'X' : 'S';
  const extent = mode & GAP ? ',GAP' : mode & RECORD_ONLY ? ',REC_NOT_GAP' : '';
  return strength + extent + (mode & INSERT_INTENTION ? ',INSERT_INTENTION' : '');
}

export interface TableMode {
  readonly name: string;
  readonly bit: number;
  readonly conflicts: number;
  readonly covers: number;
}

const IS = 1;
const IX = 2;
const S = 4;
const X = 8;
const AI = 16;
const ALL = 31;

export const TABLE_IS: TableMode = { name: 'IS', bit: IS, conflicts: X, covers: IS };
export const TABLE_IX: TableMode = { name: 'IX', bit: IX, conflicts: S | X, covers: IS | IX };
export const TABLE_S: TableMode = { name: 'S', bit: S, conflicts: IX | X | AI, covers: IS | S };
export const TABLE_X: TableMode = { name: 'X', bit: X, conflicts: ALL, covers: ALL };
/** Held to the end of the statement, not of the transaction. */
export const TABLE_AUTO_INC: TableMode = { name: 'AUTO_INC', bit: AI, conflicts: S | X | AI, covers: AI };

export class TableLock {
  owner: LockOwner;
  readonly queue: TableLocks;
  readonly mode: TableMode;
  waiting = false;

  constructor(owner: LockOwner, queue: TableLocks, mode: TableMode) {
    this.owner = owner;
    this.queue = queue;
    this.mode = mode;
  }
}
