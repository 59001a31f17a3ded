/**
 * Purge reads the history in commit order, up to what the oldest read view sees. It removes the delete-marked records
 * and the replaced long values that each log leaves behind, and then the log.
 *
 * It runs in short slices between statements.
 */
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { whilePinned } from '../buffer/page.ts';
import type { EngineContext } from '../runtime/context.ts';
import type { EngineTable } from '../table/table.ts';
import type { HistoryLog } from '../undo/rollback-segment.ts';
import type { UndoLogReader } from '../undo/undo-log.ts';

/** Waiting a little after a commit lets one slice serve many. */
const GATHER_MS = 5;
const BLOCKED_RETRY_MS = 100;
const SLICE_MS = 2;
const STEPS_PER_CLOCK_READ = 32;
/** Ends a slice under a simulated clock, which stands still. */
const MOST_STEPS = 8192;

export class Purge {
  /** Milliseconds by which innodb_max_purge_lag delays each writing statement. */
  writeDelay = 0;
  readonly counters = { records: 0, logs: 0 };
  private readonly context: EngineContext;
  private log: HistoryLog | null = null;
  private reader: UndoLogReader | null = null;
  private isScheduled = false;
  private cancelTimer: (() => void) | null = null;
  private pauses = 0;
  private readonly unreadable = new WeakSet<EngineTable>();

  constructor(context: EngineContext) {
    this.context = context;
  }

  wake(delay = GATHER_MS): void {
    if (this.isScheduled || this.pauses > 0) return;
    this.isScheduled = true;
    if (delay === 0) this.context.clock.soon(() => this.runSlice());
    else this.cancelTimer = this.context.clock.after(delay, () => this.runSlice());
  }

  /** Nothing changes a page on purge's behalf until each `pause` has had its `resume`. */
  pause(): void {
    this.pauses++;
    if (this.cancelTimer === null) return;
    this.cancelTimer();
    this.cancelTimer = null;
    this.isScheduled = false;
  }

  resume(): void {
    this.pauses--;
    this.wake();
  }

  /** Purges all that the read views allow, without pausing. */
  drain(): void {
    this.context.transactions.advancePurgeView();
    while (this.step());
    this.context.undo.truncate();
  }

  private runSlice(): void {
    const { clock, storage, transactions, undo } = this.context;
    this.isScheduled = false;
    this.cancelTimer = null;
    if (this.pauses > 0 || storage.stopped) return;
    try {
      transactions.advancePurgeView();
      const deadline = clock.monotonic() + SLICE_MS;
      let hasMore = true;
      for (let steps = 1; hasMore && steps <= MOST_STEPS; steps++) {
        hasMore = this.step();
        if (steps % STEPS_PER_CLOCK_READ === 0 && clock.monotonic() > deadline) break;
      }
      undo.truncate();
      this.updateWriteDelay(hasMore);
      if (hasMore) this.wake(0);
      else if (undo.historyLength > 0) this.wake(BLOCKED_RETRY_MS);
    } catch (error) {
      storage.stop(error);
    }
  }

  /** Deals with one undo record, or with the end of a log. False when a read view or the end of the history stops it. */
  private step(): boolean {
    const { undo, transactions, tables } = this.context;
    if (this.log === null) {
      const oldest = undo.oldestLog();
      if (oldest === null || oldest.commitNumber >= transactions.purgeView.nextId) return false;
      this.log = oldest;
      this.reader = oldest.segment.read(oldest);
    }
    const record = this.reader?.next() ?? null;
    if (record === null) {
      this.log.segment.discard(this.log);
      this.log = null;
      this.counters.logs++;
      return true;
    }
    const table = tables.get(record.tableId);
    const { transactionId } = this.log;
    try {
      whilePinned(record.page, () => table?.cleaner.purge(record, transactionId));
    } catch (error) {
      this.passOver(table, error);
    }
    this.counters.records++;
    return true;
  }

  /** What purge leaves in a table that it cannot read only takes up space, and must not stop the others. */
  private passOver(table: EngineTable | undefined, error: unknown): void {
    const { storage, logger } = this.context;
    storage.failIfHalfChanged(error);
    if (table === undefined || storage.stopped || !(error instanceof MysqlError)) throw error;
    if (!this.unreadable.has(table))
      logger.error(`Purge is passing over table ${table.definition.name}: ${error.message}`);
    this.unreadable.add(table);
  }

  /** Slowing writers down only helps when it is not a read view that holds purge back. */
  private updateWriteDelay(isBehind: boolean): void {
    const { innodb_max_purge_lag: limit, innodb_max_purge_lag_delay: longest } = this.context.settings;
    const excess = isBehind && limit > 0 ? this.context.undo.historyLength / limit : 0;
    const delay = excess > 1 ? excess * 10 - 5 : 0;
    this.writeDelay = longest > 0 ? Math.min(delay, longest / 1000) : delay;
  }
}
