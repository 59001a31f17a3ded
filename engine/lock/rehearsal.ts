/**
 * A statement run for the sake of its locks. It takes the usual path, but each request is written down instead of
 * queued, and each change is left out. The records that it would have delete-marked are remembered, so that it does not
 * collide with them.
 */
import { tooManyLocks } from '../../core/errors/locks.ts';
import type { RehearsedLock } from '../activity.ts';
import type { TreeCursor } from '../btree/cursor.ts';
import type { EngineTable } from '../table/table.ts';
import type { TableIndex } from '../table/table-index.ts';
import { covers, EXCLUSIVE, type LockOwner, mustWaitFor, RECORD_ONLY, type TableMode } from './lock.ts';
import { describeRecordLock, describeTableLock, keyText, shownId } from './lock-description.ts';
import { ALREADY_HELD, AVAILABLE, type Availability, modeOn } from './record-locks.ts';

/** The list is kept in memory. */
const MOST_RECORDS = 100_000;

interface Entry {
  /** A record lock's mode, or the modes that a table lock covers. */
  readonly mode: number;
  readonly lock: RehearsedLock;
}

const nameOf = (index: TableIndex, { page, record, onUserRecord }: TreeCursor): string =>
  `${index.place.id}:${onUserRecord ? keyText(index, page, record) : `end of ${page.number}`}`;

export class Rehearsal {
  private readonly owner: LockOwner;
  /** By table or record, in the order of the first request. */
  private readonly entries = new Map<string, Entry[]>();
  private readonly marked = new Set<string>();

  constructor(owner: LockOwner) {
    this.owner = owner;
  }

  locks(): RehearsedLock[] {
    return [...this.entries.values()].flat().map((entry) => entry.lock);
  }

  lockTable(table: EngineTable, mode: TableMode): void {
    const entries = this.entriesOf(String(table.id));
    if (entries.some((entry) => entry.mode & mode.bit)) return;
    const blockers = this.describe(table.state.locks.conflicting(mode));
    entries.push({ mode: mode.covers, lock: { ...describeTableLock(this.owner, table, mode, true), blockers } });
  }

  /** `writer` holds an implicit lock on the record. */
  lockRecord(index: TableIndex, cursor: TreeCursor, requested: number, writer: LockOwner | undefined): Availability {
    const { page, heapNumber } = cursor;
    const mode = modeOn(heapNumber, requested);
    const entries = this.entriesOf(nameOf(index, cursor));
    if (entries.some((entry) => covers(entry.mode, mode))) return ALREADY_HELD;
    const holders = index.locks.on(page.number, heapNumber).filter((lock) => mustWaitFor(mode, heapNumber, lock.mode));
    const owners = holders.map((lock) => lock.owner);
    if (writer !== undefined && mustWaitFor(mode, heapNumber, EXCLUSIVE | RECORD_ONLY)) owners.push(writer);
    const description = describeRecordLock(this.owner, index, page.number, heapNumber, mode, true);
    entries.push({ mode, lock: { ...description, blockers: this.describe(owners) } });
    return AVAILABLE;
  }

  /** For a lock that is only recorded when it has to wait. */
  noteWait(index: TableIndex, page: number, heapNumber: number, requested: number): void {
    const mode = modeOn(heapNumber, requested);
    const holders = index.locks.on(page, heapNumber).filter((lock) => mustWaitFor(mode, heapNumber, lock.mode));
    const description = describeRecordLock(this.owner, index, page, heapNumber, mode, true);
    const lock = { ...description, blockers: this.describe(holders.map((holder) => holder.owner)) };
    this.entries.set(description.id, [{ mode, lock }]);
  }

  unlock(index: TableIndex, cursor: TreeCursor): void {
    this.entriesOf(nameOf(index, cursor)).pop();
  }

  mark(index: TableIndex, cursor: TreeCursor): void {
    this.marked.add(nameOf(index, cursor));
  }

  hasMarked(index: TableIndex, cursor: TreeCursor): boolean {
    return this.marked.has(nameOf(index, cursor));
  }

  private entriesOf(name: string): Entry[] {
    const entries = this.entries.get(name) ?? [];
    this.entries.set(name, entries);
    if (this.entries.size > MOST_RECORDS) throw tooManyLocks();
    return entries;
  }

  private describe(owners: readonly LockOwner[]): RehearsedLock['blockers'] {
    const others = [...new Set(owners)].filter((owner) => owner !== this.owner);
    return others.map((owner) => ({ transactionId: shownId(owner), clientId: owner.client.id }));
  }
}
