/**
 * Two-phase commit with the binlog as coordinator, for a group of transactions at a time.
 *
 *   commit() ── prepared ──> FLUSH: sync redo, write the binlog ──> SYNC: sync the binlog ──> COMMIT in the engine
 *
 * A stage takes everyone who queued while it was busy, so groups grow with the load, and the stages overlap.
 * With binlog_in_redo, a small group's events go into redo before it is synced, and the group skips the second sync.
 *
 * The invariants that recovery rests on:
 *   1. A transaction is prepared in redo before it is in the binlog, and commits in the engine only after that.
 *   2. Transactions commit in the engine in the binlog's order.
 *   3. Every commit is durable in redo before the binlog leaves a file, so recovery needs only the last file.
 */
import { present } from '../../core/assert.ts';
import type { Resume, Wait } from '../../core/fiber.ts';
import type { Binlog, BinlogCache, BinlogEntry } from '../binlog/contract.ts';
import type { EngineContext } from '../runtime/context.ts';
import { saveCounters } from '../table/table-state.ts';
import { State } from '../undo/undo-page.ts';
import { type BinlogTail, LARGEST_CARRIED_GROUP } from './binlog-tail.ts';
import type { Purge } from './purge.ts';
import type { EngineTransaction } from './transaction.ts';

const SYNC_REDO = 1;
const WRITE_REDO = 2;
/** A lone committer blocks on a device that syncs this quickly, which saves it two trips through the thread pool. */
const QUICK_SYNC_MS = 1;
const LARGEST_STAGED_GROUP = 2 ** 20;

class Commit implements Wait, BinlogEntry {
  readonly state = 'waiting for handler commit';
  readonly cache: BinlogCache;
  readonly xid: number;
  /** The second phase. */
  readonly complete: () => void;
  resume: Resume | null = null;

  constructor(cache: BinlogCache, xid: number, complete: () => void) {
    this.cache = cache;
    this.xid = xid;
    this.complete = complete;
  }

  begin(resume: Resume): void {
    this.resume = resume;
  }
}

const sizeOf = (group: readonly Commit[]): number => group.reduce((size, { cache }) => size + cache.mark(), 0);

export class CommitPipeline {
  readonly binlog: Binlog | null;
  readonly purge: Purge;
  readonly counters = { commits: 0, groups: 0, carriedGroups: 0 };
  onGroup: (size: number) => void = () => {};
  private readonly context: EngineContext;
  private readonly tail: BinlogTail;
  private prepared: Commit[] = [];
  private flushing: Commit[] | null = null;
  private written: Commit[] = [];
  private writtenPosition = 0;
  /** Whether the binlog has events that are in no synced log yet. Recovery could not read past them. */
  private writtenNeedsSync = false;
  /** A sync of the binlog that nobody waits for, and that makes room in the tail. */
  private trimming: Promise<void> | null = null;
  private lastRedoSyncMs = 0;
  private syncing: Commit[] | null = null;
  private flushIsDue = false;
  private cancelDelay: (() => void) | null = null;
  private groupsSinceSync = 0;
  /** Work that needs the pipeline empty, and holds new groups back until it is done. */
  private readonly exclusive: (() => Promise<void>)[] = [];
  private exclusiveIsRunning = false;

  constructor(context: EngineContext, binlog: Binlog | null, tail: BinlogTail, purge: Purge) {
    this.context = context;
    this.binlog = binlog;
    this.tail = tail;
    this.purge = purge;
  }

  /** Returns what the transaction must wait for before it tells its client. */
  commit(transaction: EngineTransaction): Wait | null {
    this.counters.commits++;
    const cache = transaction.binlogCache?.isEmpty === false ? transaction.binlogCache : null;
    if (cache !== null) transaction.setUndoState(State.prepared);
    else if (!transaction.hasLastingChanges) {
      transaction.finish();
      return null;
    }
    return this.log(cache, transaction.id, () => transaction.finish());
  }

  /** Makes a step durable that redo already describes as prepared. With nothing for the binlog, one phase does it. */
  log(cache: BinlogCache | null, xid: number, complete: () => void): Wait | null {
    if (cache === null) return this.completeUnlogged(complete);
    const commit = new Commit(cache, xid, complete);
    this.prepared.push(commit);
    this.scheduleFlush();
    return commit;
  }

  /** Runs `work` once no group is in flight. */
  whenIdle<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.exclusive.push(() => work().then(resolve, reject));
      this.runExclusive();
    });
  }

  rotate(): Promise<void> {
    return this.whenIdle(async () => {
      await this.syncBothLogs();
      await this.binlog?.rotate();
    });
  }

  /** While idle, before the binlog leaves a file. */
  async syncBothLogs(): Promise<void> {
    await this.trimming;
    await this.binlog?.sync();
    this.tail.clear();
    this.context.storage.redo.flush();
  }

  private completeUnlogged(complete: () => void): Wait | null {
    const { storage, settings } = this.context;
    saveCounters(this.context);
    complete();
    if (settings.innodb_flush_log_at_trx_commit === SYNC_REDO) return storage.redo.durable(storage.redo.lsn);
    if (settings.innodb_flush_log_at_trx_commit === WRITE_REDO) storage.redo.write();
    return null;
  }

  /** Not at once: the other connections that are ready in this turn of the event loop join the group. */
  private scheduleFlush(): void {
    if (this.flushIsDue || this.flushing !== null || this.prepared.length === 0) return;
    this.flushIsDue = true;
    this.context.clock.soon(() => this.guard(() => this.flush()));
  }

  private flush(): void {
    const { storage, settings } = this.context;
    this.flushIsDue = false;
    if (this.exclusive.length > 0 || this.exclusiveIsRunning) return;
    const group = this.prepared;
    this.prepared = [];
    this.flushing = group;
    saveCounters(this.context);
    const binlog = present(this.binlog, 'the binlog');
    if (settings.innodb_flush_log_at_trx_commit !== SYNC_REDO) {
      if (settings.innodb_flush_log_at_trx_commit === WRITE_REDO) storage.redo.write();
      this.passOn(group, binlog.write(group), true);
    } else if (this.mayTravelInRedo(group)) {
      const isCarried = this.tail.carry(binlog.stage(group));
      if (isCarried) this.counters.carriedGroups++;
      this.syncRedo(() => this.passOn(group, binlog.writeStaged(), !isCarried));
    } else this.syncThenWrite(group, binlog);
  }

  /** The events may not reach the file before redo is synced, but if they fit in memory they are made meanwhile. */
  private syncThenWrite(group: Commit[], binlog: Binlog): void {
    let isStaged = false;
    this.syncRedo(() => this.passOn(group, isStaged ? binlog.writeStaged() : binlog.write(group), true));
    if (this.flushing !== group || sizeOf(group) > LARGEST_STAGED_GROUP) return;
    binlog.stage(group);
    isStaged = true;
  }

  private mayTravelInRedo(group: readonly Commit[]): boolean {
    const { settings, disk } = this.context;
    const savesASync = disk.persistent && settings.sync_binlog === 1 && settings.binlog_group_commit_sync_delay === 0;
    if (!settings.binlog_in_redo || !savesASync) return false;
    return sizeOf(group) <= LARGEST_CARRIED_GROUP;
  }

  private syncRedo(proceed: () => void): void {
    const { storage, clock, transactions } = this.context;
    const started = clock.monotonic();
    const synced = (): void => {
      this.lastRedoSyncMs = clock.monotonic() - started;
      proceed();
    };
    if (transactions.started.length === 1 && this.lastRedoSyncMs < QUICK_SYNC_MS) {
      storage.redo.flush();
      synced();
    } else storage.redo.sync(storage.redo.lsn, (error) => (error ? this.fail(error) : this.guard(synced)));
  }

  /** From the first stage to the second. */
  private passOn(group: Commit[], position: number, needsSync: boolean): void {
    this.writtenPosition = position;
    this.writtenNeedsSync ||= needsSync;
    this.flushing = null;
    this.written = this.written.length === 0 ? group : this.written.concat(group);
    this.scheduleSync();
    this.scheduleFlush();
  }

  private scheduleSync(): void {
    if (this.syncing !== null || this.written.length === 0) return;
    const { binlog_group_commit_sync_delay: delay, binlog_group_commit_sync_no_delay_count: enough } =
      this.context.settings;
    if (delay === 0 || (enough > 0 && this.written.length >= enough)) this.sync();
    else this.cancelDelay ??= this.context.clock.after(delay / 1000, () => this.guard(() => this.sync()));
  }

  private sync(): void {
    const group = this.written;
    const position = this.writtenPosition;
    this.cancelDelay?.();
    this.cancelDelay = null;
    this.written = [];
    this.syncing = group;
    const period = this.context.settings.sync_binlog;
    const isDue = this.writtenNeedsSync && period > 0 && ++this.groupsSinceSync >= period;
    if (isDue) {
      this.writtenNeedsSync = false;
      this.groupsSinceSync = 0;
      void this.syncBinlog(() => this.complete(group, position));
      return;
    }
    if (this.tail.isHalfFull) {
      this.trimming ??= this.syncBinlog(() => {
        this.trimming = null;
      });
    }
    this.complete(group, position);
  }

  private async syncBinlog(proceed: () => void): Promise<void> {
    const position = this.writtenPosition;
    try {
      await this.binlog?.sync();
      this.tail.release(position);
      proceed();
    } catch (error) {
      this.fail(error);
    }
  }

  private complete(group: Commit[], position: number): void {
    this.binlog?.publish(position);
    for (const commit of group) {
      commit.complete();
      commit.resume?.();
    }
    this.syncing = null;
    this.counters.groups++;
    this.onGroup(group.length);
    if (this.binlog?.isFull && this.exclusive.length === 0) this.rotate().catch((error) => this.fail(error));
    this.scheduleSync();
    this.runExclusive();
  }

  private runExclusive(): void {
    if (this.exclusiveIsRunning || this.flushing !== null || this.syncing !== null || this.written.length > 0) return;
    const work = this.exclusive.shift();
    if (work === undefined) return;
    this.exclusiveIsRunning = true;
    work().finally(() => {
      this.exclusiveIsRunning = false;
      this.runExclusive();
      this.scheduleFlush();
    });
  }

  private guard(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Nobody knows what reached the disk, so only recovery can decide these commits. */
  private fail(error: unknown): void {
    this.context.storage.stop(error);
    const undecided = [this.prepared, this.flushing ?? [], this.written, this.syncing ?? []].flat();
    this.prepared = [];
    this.flushing = null;
    this.written = [];
    this.syncing = null;
    for (const commit of undecided) commit.resume?.(error);
    this.runExclusive();
  }
}
