/**
 * A read that locks what it visits, and sees the latest committed version of each row.
 *
 * Under REPEATABLE READ and SERIALIZABLE every record visited gets a next-key lock, the first one past the interval
 * included, with these exceptions:
 *
 *   the live record that a unique key names, and a clustered record that equals the low bound   the record alone
 *   the record that ends a search for equal keys                                                the gap alone
 *   the record after the place where a backward read begins                                     the gap alone
 *
 * A row reached through a secondary entry is locked without its gap, and a shared read that the index covers does not
 * reach it. Weaker levels lock no gaps, and give back the rows that turn out not to match.
 */
import { lockNowait, recordChanged, tableDefinitionChanged } from '../../core/errors/locks.ts';
import { END, ROW, type Step, WAIT } from '../../core/fiber.ts';
import type { TreeCursor } from '../btree/cursor.ts';
import type { CursorOptions, ReadLock } from '../handler.ts';
import { EXCLUSIVE, GAP, RECORD_ONLY, SHARED, TABLE_IS, TABLE_IX } from '../lock/lock.ts';
import { ALREADY_HELD, AVAILABLE, CONFLICTING } from '../lock/record-locks.ts';
import type { ReadView } from '../transaction/read-view.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { AT_RECORD, FINISHED, PAST_RECORD, RangeCursor, UNOPENED } from './range-cursor.ts';
import { isDeleted, recordWriter, tryLock, unlock, waitForLock } from './record-locking.ts';
import type { TableIndex } from './table-index.ts';

/** Beside ROW, END and WAIT: go on to the next record. */
const SKIP = 3;
type Outcome = Step | typeof SKIP;

export class LockingCursor extends RangeCursor {
  private readonly strength: number;
  private readonly whenLocked: ReadLock['whenLocked'];
  private readonly wouldMatch: (() => boolean) | null;
  private readonly checksConstraint: boolean;
  private readonly reachesRows: boolean;
  private locksGaps = true;
  /** No row has been returned since the seek. */
  private atStart = true;
  /** Whether the locks on the current entry and row are new, and so may be given back. */
  private tookEntry = false;
  private tookRow = false;

  constructor(transaction: EngineTransaction, options: CursorOptions, lock: ReadLock) {
    super(transaction, options);
    this.strength = lock.mode === 'exclusive' ? EXCLUSIVE : SHARED;
    this.whenLocked = lock.whenLocked;
    this.wouldMatch = options.wouldMatch ?? null;
    this.checksConstraint = options.checksConstraint ?? false;
    this.reachesRows = !this.index.clustered && (this.strength === EXCLUSIVE || !this.entryDecoder.hasAllColumns);
  }

  next(): Step {
    if (this.state === FINISHED) return END;
    if (this.state === UNOPENED) {
      const wait = this.transaction.lockTable(this.table, this.strength === EXCLUSIVE ? TABLE_IX : TABLE_IS);
      if (wait !== null) return this.fiber.park(wait);
    }
    for (;;) {
      if (this.fiber.tick()) return this.fiber.park(this.fiber.pause);
      const outcome = this.advance() ? this.visit() : END;
      if (outcome === WAIT) {
        this.state = AT_RECORD;
        return WAIT;
      }
      const isLast = outcome === END || (this.unique && (outcome === ROW || this.index.clustered));
      this.state = isLast ? FINISHED : PAST_RECORD;
      if (outcome === ROW) {
        this.atStart = false;
        return this.countRow();
      }
      if (isLast) return END;
    }
  }

  releaseRow(): void {
    if (this.locksGaps || !(this.tookEntry || this.tookRow)) return;
    if (!this.index.clustered && !this.reachesRows) return;
    if (!this.rows.restore() || recordWriter(this.table.clustered, this.rows) === this.transaction.id) return;
    const mode = this.strength | RECORD_ONLY;
    if (this.tookRow) unlock(this.transaction, this.table.clustered, this.rows, mode);
    if (this.tookEntry && this.records.restore()) unlock(this.transaction, this.index, this.records, mode);
    this.tookEntry = false;
    this.tookRow = false;
  }

  /** Moves to the next user record, locking the gaps at the ends of the pages on the way. */
  private advance(): boolean {
    const { records } = this;
    let arrived: boolean;
    if (this.state === UNOPENED) {
      this.begin();
      arrived = records.onUserRecord || records.onSupremum;
    } else if (records.restore()) arrived = this.state === AT_RECORD;
    else arrived = this.backward && (records.onUserRecord || records.onSupremum);
    for (; arrived || (this.backward ? records.previous() : records.next()); arrived = false) {
      if (records.onUserRecord) return true;
      if (this.locksGaps) tryLock(this.transaction, this.index, records, this.strength);
    }
    return false;
  }

  private begin(): void {
    const { transaction, records } = this;
    if (transaction.view !== null && !transaction.view.sees(this.index.place.createdBy) && !this.checksConstraint) {
      throw tableDefinitionChanged();
    }
    this.locksGaps = transaction.locksGaps;
    this.atStart = true;
    this.open();
    if (!this.backward || !this.locksGaps || records.onSupremum) return;
    records.next();
    tryLock(transaction, this.index, records, this.strength | GAP);
    this.open();
  }

  private visit(): Outcome {
    const { records, index } = this;
    const pastEnd = this.isPastEnd();
    // Backwards, only the first step knows that it looks for equal keys.
    if (pastEnd && this.equality && (!this.backward || this.atStart)) {
      if (this.locksGaps) tryLock(this.transaction, index, records, this.strength | GAP);
      return END;
    }
    records.save();
    this.tookEntry = false;
    this.tookRow = false;
    const mode = this.locksRecordAlone() ? this.strength | RECORD_ONLY : this.strength;
    const availability = tryLock(this.transaction, index, records, mode);
    if (availability === CONFLICTING) {
      if (this.passesLockedRow(pastEnd)) return pastEnd ? END : SKIP;
      return this.conflict(index, records, mode, pastEnd);
    }
    this.tookEntry = availability === AVAILABLE;
    return index.clustered ? this.visitRow(pastEnd) : this.visitEntry(pastEnd);
  }

  private locksRecordAlone(): boolean {
    const { records, index, low } = this;
    if (!this.locksGaps || ((this.unique || this.checksConstraint) && !records.deleteMarked)) return true;
    if (!index.clustered || !this.atStart || this.backward || low.count !== index.parts.length) return false;
    return index.layout.compare(low, low.count, records.page.bytes, records.record) === 0;
  }

  /** The semi-consistent read: an UPDATE need not wait for a row whose last committed version it would leave alone. */
  private passesLockedRow(pastEnd: boolean): boolean {
    if (this.wouldMatch === null || this.locksGaps || this.unique || !this.index.clustered) return false;
    if (pastEnd) return true;
    const version = this.table.versions.lastCommitted(this.records);
    if (version === null) return true;
    this.rowDecoder.decode(version);
    if (!this.wouldMatch()) return true;
    this.records.restore();
    return false;
  }

  private conflict(index: TableIndex, cursor: TreeCursor, mode: number, pastEnd: boolean): Outcome {
    if (this.whenLocked === 'nowait') throw lockNowait();
    if (this.whenLocked === 'skip') return pastEnd ? END : SKIP;
    return this.fiber.park(waitForLock(this.transaction, index, cursor, mode));
  }

  private visitEntry(pastEnd: boolean): Outcome {
    if (this.records.deleteMarked) {
      if (!pastEnd) this.checkEntryAgainstSnapshot();
      return SKIP;
    }
    // A pushed-down condition lets the engine see the end of the interval before it goes to the row.
    if (pastEnd && (this.indexCondition !== null || !this.reachesRows)) return END;
    this.readEntry();
    if (this.indexCondition !== null || !this.reachesRows) this.entryDecoder.decode(this.entry);
    if (this.indexCondition !== null && !this.indexCondition()) return SKIP;
    if (!this.reachesRows) {
      if (this.guardedView() !== null && this.findRow()) this.checkRowAgainstSnapshot();
      return ROW;
    }
    if (!this.findRow()) return SKIP;
    const { clustered } = this.table;
    const availability = tryLock(this.transaction, clustered, this.rows, this.strength | RECORD_ONLY);
    if (availability === CONFLICTING) return this.conflict(clustered, this.rows, this.strength | RECORD_ONLY, pastEnd);
    this.tookRow = availability !== ALREADY_HELD;
    if (!this.locksGaps) this.rows.save();
    return this.visitRow(pastEnd);
  }

  private visitRow(pastEnd: boolean): Outcome {
    if (!pastEnd) this.checkRowAgainstSnapshot();
    const deleteMarked = isDeleted(this.transaction, this.table.clustered, this.rows);
    if (!deleteMarked && !pastEnd) {
      this.decodeRow();
      if (this.indexCondition === null || !this.index.clustered || this.indexCondition()) return ROW;
    }
    if (deleteMarked || !pastEnd || !this.backward) this.releaseRow();
    return pastEnd && !deleteMarked ? END : SKIP;
  }

  /** The snapshot that innodb_snapshot_isolation protects. */
  private guardedView(): ReadView | null {
    const { transaction } = this;
    const guarded = transaction.client.variables.innodb_snapshot_isolation && !this.checksConstraint;
    return guarded && transaction.isolation === 'REPEATABLE-READ' ? transaction.view : null;
  }

  private checkRowAgainstSnapshot(): void {
    if (this.guardedView()?.sees(recordWriter(this.table.clustered, this.rows)) === false) {
      throw recordChanged(this.table.definition.name);
    }
  }

  /** The snapshot may show a row under an entry that has been delete-marked since. */
  private checkEntryAgainstSnapshot(): void {
    const view = this.guardedView();
    if (view === null) return;
    const { versions } = this.table;
    const entry = this.index.newTuple();
    this.readEntry();
    entry.copyFrom(this.entry);
    if (!this.findRow() || view.sees(recordWriter(this.table.clustered, this.rows))) return;
    const version = versions.visible(this.rows, view);
    if (version !== null && versions.matches(this.index, version, entry))
      throw recordChanged(this.table.definition.name);
  }
}
