/**
 * Locking the record that a cursor is on.
 *
 * A transaction that writes a record takes no lock on it: the record's DB_TRX_ID is an implicit one. Whoever asks for a
 * lock next first makes that explicit on the writer's behalf, so that there is something to wait for.
 */
import type { TreeCursor } from '../btree/cursor.ts';
import { whilePinned } from '../buffer/page.ts';
import { EXCLUSIVE, GAP, INSERT_INTENTION, RECORD_ONLY } from '../lock/lock.ts';
import type { LockWait } from '../lock/lock-manager.ts';
import { ALREADY_HELD, AVAILABLE, type Availability, CONFLICTING, modeOn } from '../lock/record-locks.ts';
import { heapNumber, maxTransactionId, nextRecord } from '../page/index-page.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { readTransactionId } from '../undo/system-fields.ts';
import type { TableIndex } from './table-index.ts';

const WRITE_LOCK = EXCLUSIVE | RECORD_ONLY;
const INSERT_LOCK = EXCLUSIVE | GAP | INSERT_INTENTION;

/** AVAILABLE means that the lock has now been taken. After CONFLICTING, the caller may `waitForLock`. */
export function tryLock(owner: EngineTransaction, index: TableIndex, cursor: TreeCursor, mode: number): Availability {
  const writer = cursor.onUserRecord ? implicitOwner(owner, index, cursor) : undefined;
  if (owner.rehearsal !== null) return owner.rehearsal.lockRecord(index, cursor, mode, writer);
  if (writer !== undefined) makeExplicit(writer, index, cursor);
  const { page, heapNumber } = cursor;
  const availability = index.locks.availability(owner, page.number, heapNumber, modeOn(heapNumber, mode));
  if (availability === AVAILABLE) index.locks.grant(owner, index, page.number, heapNumber, mode);
  return availability;
}

export function waitForLock(owner: EngineTransaction, index: TableIndex, cursor: TreeCursor, mode: number): LockWait {
  return enqueue(owner, index, cursor.page.number, cursor.heapNumber, mode);
}

export function unlock(owner: EngineTransaction, index: TableIndex, cursor: TreeCursor, mode: number): void {
  if (owner.rehearsal !== null) owner.rehearsal.unlock(index, cursor);
  else index.locks.unlock(owner, cursor.page.number, cursor.heapNumber, mode);
}

export function isDeleted(owner: EngineTransaction, index: TableIndex, cursor: TreeCursor): boolean {
  return cursor.deleteMarked || owner.rehearsal?.hasMarked(index, cursor) === true;
}

/** Null when the lock is held. */
export function lock(owner: EngineTransaction, index: TableIndex, cursor: TreeCursor, mode: number): LockWait | null {
  if (index.table.definition.temporary || tryLock(owner, index, cursor, mode) !== CONFLICTING) return null;
  return waitForLock(owner, index, cursor, mode);
}

/** Null when the record may be changed, which locks it implicitly. A secondary entry's row is locked already. */
export function lockForChange(owner: EngineTransaction, index: TableIndex, cursor: TreeCursor): LockWait | null {
  if (index.clustered && !index.table.definition.temporary && owner.rehearsal === null) {
    const writer = implicitOwner(owner, index, cursor);
    if (writer !== undefined) makeExplicit(writer, index, cursor);
  }
  return waitIfLocked(owner, index, cursor.page.number, cursor.heapNumber, WRITE_LOCK);
}

/** Null when nobody else has locked the gap after the cursor. An insert intention is only recorded if it must wait. */
export function lockForInsert(
  owner: EngineTransaction,
  index: TableIndex,
  { page, record }: TreeCursor,
): LockWait | null {
  if (index.locks.first(page.number) === null) return null;
  return waitIfLocked(owner, index, page.number, heapNumber(page, nextRecord(page, record)), INSERT_LOCK);
}

export function makeExplicit(writer: EngineTransaction, index: TableIndex, { page, heapNumber }: TreeCursor): void {
  if (index.locks.availability(writer, page.number, heapNumber, WRITE_LOCK) === ALREADY_HELD) return;
  index.locks.grant(writer, index, page.number, heapNumber, WRITE_LOCK);
}

export function recordWriter({ layout, table }: TableIndex, { page, record }: TreeCursor): number {
  return readTransactionId(page.bytes, layout.fieldStart(page.bytes, record, table.transactionField));
}

function implicitOwner(asker: EngineTransaction, index: TableIndex, cursor: TreeCursor): EngineTransaction | undefined {
  const { table } = index;
  const { transactions } = table.context;
  if (index.clustered) return transactions.writer(recordWriter(index, cursor));
  const { page } = cursor;
  if (maxTransactionId(page) < transactions.firstActiveId) return undefined;
  // Nobody else can have written it, and the walk would pass every version that the asker has made since.
  if (index.locks.availability(asker, page.number, cursor.heapNumber, WRITE_LOCK) === ALREADY_HELD) return undefined;
  const entry = index.newTuple();
  index.layout.read(page.bytes, cursor.record, entry);
  return whilePinned(page, () => table.versions.entryWriter(index, entry, cursor.deleteMarked));
}

function waitIfLocked(
  owner: EngineTransaction,
  index: TableIndex,
  page: number,
  heap: number,
  mode: number,
): LockWait | null {
  if (index.locks.availability(owner, page, heap, mode) !== CONFLICTING) return null;
  if (owner.rehearsal === null) return enqueue(owner, index, page, heap, mode);
  owner.rehearsal.noteWait(index, page, heap, mode);
  return null;
}

function enqueue(owner: EngineTransaction, index: TableIndex, page: number, heap: number, mode: number): LockWait {
  // As in MySQL, PROCESSLIST does not call this a lock wait: tools add the two kinds up.
  const state = mode & INSERT_INTENTION ? 'update' : mode & EXCLUSIVE ? 'updating' : 'executing';
  return index.table.context.locks.wait(index.locks.add(owner, index, page, heap, mode), state);
}
