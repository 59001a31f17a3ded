/** What outlives the versions of a table: its place, its table locks and its counters. */
import { autoIncrementExhausted } from '../../core/errors/engine.ts';
import { toInteger, UINT64_MAX } from '../../core/integer.ts';
import type { Integer } from '../../core/value.ts';
import { Note } from '../dictionary/notebook.ts';
import type { IndexStatistics } from '../engine.ts';
import type { TableStatistics } from '../handler.ts';
import { TableLocks } from '../lock/table-locks.ts';
import type { EngineContext } from '../runtime/context.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';

const STALE_FRACTION = 10;

/** Exact whether or not the sum is a safe number. */
function plus(left: Integer, right: number): Integer {
  if (typeof left === 'number' && Number.isSafeInteger(left + right)) return left + right;
  return toInteger(BigInt(left) + BigInt(right));
}

export class TableState implements TableStatistics {
  readonly id: number;
  readonly space: Tablespace;
  readonly locks: TableLocks;
  nextAutoIncrement: Integer = 1;
  /** 0 until it has been read from the end of the clustered index. */
  nextRowId = 0;
  /** It holds a change that could not be undone. It can only be dropped or truncated. */
  isDamaged = false;

  version = 0;
  /** Follows every insert and delete, while the other figures wait for a refresh. */
  rows = 0;
  clusteredPages = 1;
  secondaryPages = 0;
  /** The rows that the indexes' statistics go with. */
  sampledRows = 0;
  /** Seconds since 1970. */
  sampledAt = 0;
  changesSinceSample = 0;
  /** Whether it is among the context's `staleStatistics`. */
  awaitsSample = false;
  /** By index id. */
  readonly indexStatistics = new Map<number, IndexStatistics>();

  private readonly context: EngineContext;
  private readonly temporary: boolean;
  private counterIsSaved = true;

  constructor(context: EngineContext, id: number, space: Tablespace, temporary: boolean) {
    this.context = context;
    this.id = id;
    this.space = space;
    this.temporary = temporary;
    this.locks = new TableLocks(context.locks, id);
  }

  get isStale(): boolean {
    return this.changesSinceSample * STALE_FRACTION > this.rows;
  }

  markDamaged(): void {
    this.isDamaged = true;
    if (!this.temporary) this.context.notebook.put(Note.damaged, this.id, '');
  }

  countChange(addedRows: number): void {
    this.rows = Math.max(0, this.rows + addedRows);
    this.changesSinceSample++;
    if (this.awaitsSample || !this.isStale) return;
    this.awaitsSample = true;
    this.context.staleStatistics.add(this);
  }

  /** At the column's largest value the counter stops, and the next insert fails as a duplicate. */
  reserveAutoIncrement(count: number, increment: number, offset: number, largest: Integer): Integer {
    const first = this.firstOnStep(increment, offset);
    if (first >= UINT64_MAX) throw autoIncrementExhausted();
    if (first >= largest) {
      this.setAutoIncrement(largest);
      return largest;
    }
    this.passAutoIncrement(plus(first, (count - 1) * increment), largest);
    return first;
  }

  passAutoIncrement(used: Integer, largest: Integer): void {
    if (used >= this.nextAutoIncrement) this.setAutoIncrement(used >= largest ? largest : plus(used, 1));
  }

  setAutoIncrement(next: Integer): void {
    this.nextAutoIncrement = next;
    if (!this.counterIsSaved || this.temporary) return;
    this.counterIsSaved = false;
    this.context.unsavedCounters.push(this);
  }

  saveAutoIncrement(): void {
    this.counterIsSaved = true;
    if (this.context.tables.has(this.id)) {
      this.context.notebook.put(Note.autoIncrement, this.id, String(this.nextAutoIncrement));
    }
  }

  private firstOnStep(increment: number, offset: number): Integer {
    const next = this.nextAutoIncrement;
    if (increment === 1) return next;
    const remainder = Number(BigInt(next) % BigInt(increment));
    return plus(next, ((offset > increment ? 0 : offset) - remainder + increment) % increment);
  }
}

/** Before a commit's redo is written, so that no committed value is ever given again. */
export function saveCounters({ unsavedCounters }: EngineContext): void {
  for (let state = unsavedCounters.pop(); state !== undefined; state = unsavedCounters.pop()) state.saveAutoIncrement();
}
