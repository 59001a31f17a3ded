/**
 * The lower half of the engine: pages that change atomically and survive a crash. It knows nothing of transactions.
 *
 *   B+trees, undo logs ──> mini-transaction ──> redo log ─────────────────────> ib_logfile0, ib_logfile1
 *            │                    │
 *            └──> tablespace ──> buffer pool ──> page cleaner ──> doublewrite ──> ibdata1, *.ibd
 */
import { assert } from '../../core/assert.ts';
import type { Wait } from '../../core/fiber.ts';
import { AdaptiveHash } from '../btree/adaptive-hash.ts';
import { ChangeBuffer } from '../btree/change-buffer.ts';
import { NO_LISTENER, type RecordListener } from '../btree/listener.ts';
import { BufferPool } from '../buffer/buffer-pool.ts';
import { Page } from '../buffer/page.ts';
import { PageCleaner } from '../buffer/page-cleaner.ts';
import { PoolWarmup } from '../buffer/pool-warmup.ts';
import { MiniTransaction } from '../redo/mini-transaction.ts';
import { Recovery } from '../redo/recovery.ts';
import { RedoLog } from '../redo/redo-log.ts';
import type { RowFormat } from '../schema.ts';
import { type SpaceIdentity, spaceFlags } from '../tablespace/space-header.ts';
import { SpaceMap } from '../tablespace/space-map.ts';
import {
  formatSystemSpace,
  prepareDataDirectory,
  SYSTEM_PATH,
  SYSTEM_SPACE_ID,
  TEMPORARY_PATH,
  TEMPORARY_SPACE_ID,
} from '../tablespace/system-space.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import { Tablespaces } from '../tablespace/tablespaces.ts';
import { StorageContext, type StorageCounters, type StorageOptions } from './context.ts';
import { statusFigures } from './status.ts';

export type { StorageOptions } from './context.ts';
export { DEFAULT_STORAGE_SETTINGS, type StorageSettings } from './settings.ts';

const TICK_MS = 1000;

export class Storage {
  readonly context: StorageContext;
  readonly counters: StorageCounters;
  readonly redo: RedoLog;
  readonly pool: BufferPool;
  readonly cleaner: PageCleaner;
  readonly tablespaces: Tablespaces;
  readonly system: Tablespace;
  readonly adaptiveHash: AdaptiveHash;
  readonly changeBuffer: ChangeBuffer;
  readonly warmup: PoolWarmup;
  /** Room to rebuild a page or a record in. Nothing may be fetched while it is in use. */
  readonly scratch = Page.detached();
  listener: RecordListener = NO_LISTENER;

  private readonly mtr: MiniTransaction;
  private temporarySpace: Tablespace | null = null;
  private changesAtLastTick = 0;
  private cancelTick: (() => void) | null = null;

  /** Makes the files if there are none, and otherwise recovers them. */
  static open(options: StorageOptions): Storage {
    return new Storage(new StorageContext(options));
  }

  private constructor(context: StorageContext) {
    this.context = context;
    this.counters = context.counters;
    this.redo = new RedoLog(context, prepareDataDirectory(context));
    this.pool = new BufferPool(context, {
      wantCleanPages: (urgently) => this.cleaner.wantCleanPages(urgently),
      pageCreated: () => this.cleaner.pageCreated(),
      cleanOldestPages: (lru) => this.cleaner.cleanOldestPages(lru),
      firstUse: (page) => this.changeBuffer.mergeInto(page),
    });
    this.cleaner = new PageCleaner(context, this.pool, this.redo);
    this.tablespaces = new Tablespaces(context, this.pool, this.redo, this.cleaner);
    this.adaptiveHash = new AdaptiveHash(context, this.pool);
    this.warmup = new PoolWarmup(context, this.pool, this.tablespaces);
    this.mtr = new MiniTransaction(this.redo, context.counters);
    try {
      this.system = this.tablespaces.open(SYSTEM_SPACE_ID, SYSTEM_PATH);
      const endLsn = new Recovery(context, this.redo, this.pool, this.cleaner.writer.doublewrite).run(this.tablespaces);
      for (const space of this.tablespaces.opened.values()) this.cleaner.flushNow(space.frames.values());
      this.redo.beginEpoch(endLsn);
      this.changeBuffer = new ChangeBuffer(this);
      formatSystemSpace(this);
      this.changeBuffer.open();
    } catch (error) {
      this.release();
      throw error;
    }
    this.scheduleTick();
    if (context.settings.innodb_buffer_pool_load_at_startup) this.warmup.load();
  }

  get stopped(): boolean {
    return this.context.failure !== null;
  }

  get temporary(): Tablespace {
    this.temporarySpace ??= this.create({ id: TEMPORARY_SPACE_ID, flags: 0 }, TEMPORARY_PATH, false);
    return this.temporarySpace;
  }

  /** Secures log space, and returns the one mini-transaction. The caller commits it before it yields. */
  begin(): MiniTransaction {
    if (this.mtr.hasChanges) this.stop(new Error('A mini-transaction was left half done'));
    this.context.checkRunning();
    this.redo.writeIfFull();
    this.cleaner.secureLogSpace();
    return this.mtr;
  }

  /** Runs one mini-transaction that is long enough to have ways of failing. */
  change<T>(work: (mtr: MiniTransaction) => T): T {
    const mtr = this.begin();
    try {
      const result = work(mtr);
      mtr.commit();
      return result;
    } catch (error) {
      this.failIfHalfChanged(error);
      throw error;
    }
  }

  failIfHalfChanged(error: unknown): void {
    if (this.mtr.hasChanges) this.stop(error);
  }

  /** What a writer should wait for between rows, so that the cleaner catches up without blocking everyone. */
  throttle(): Wait | null {
    return this.cleaner.isBehind ? this.cleaner.progress : null;
  }

  createTablespace(id: number, path: string, rowFormat: RowFormat, keyBlockSize = 0): Tablespace {
    return this.create({ id, flags: spaceFlags(rowFormat, keyBlockSize) }, path, true);
  }

  openTablespace(id: number, path: string): Tablespace {
    return this.tablespaces.open(id, path);
  }

  renameTablespace(id: number, from: string, to: string): void {
    this.tablespaces.rename(id, from, to);
  }

  dropTablespace(id: number, path: string): void {
    const space = this.tablespaces.opened.get(id);
    if (space === undefined || space.path === path) this.changeBuffer.discardTablespace(id);
    this.tablespaces.drop(id, path);
  }

  holdsTablespace(id: number, path: string): boolean {
    return this.tablespaces.ownerOf(path) === id;
  }

  /** Storage's part of SHOW GLOBAL STATUS. */
  status(): Record<string, number> {
    return statusFigures(this);
  }

  /** Takes up changed settings now, which it otherwise does within a second. */
  reconfigure(): void {
    this.pool.configure();
    this.adaptiveHash.configure();
    if (!this.pool.isOversized) return;
    this.cleaner.flushNow(this.pool.shrink());
    this.pool.shrink();
  }

  /** Blocks until every change is in its file, and the log holds nothing that recovery would need. */
  checkpoint(): void {
    assert(!this.mtr.hasChanges, 'a checkpoint falls between mini-transactions');
    this.cleaner.checkpointNow(this.redo.lsn);
  }

  stop(error: unknown): void {
    this.context.stop(error);
  }

  close(): void {
    try {
      if (this.stopped) return;
      this.checkpoint();
      const { disk, settings } = this.context;
      if (disk.persistent && settings.innodb_buffer_pool_dump_at_shutdown) this.warmup.dump();
      if (this.temporarySpace === null) return;
      this.tablespaces.close(this.temporarySpace);
      disk.remove(TEMPORARY_PATH);
    } finally {
      this.release();
    }
  }

  private release(): void {
    this.context.failure ??= new Error('The storage engine is closed');
    this.cancelTick?.();
    this.cleaner.close();
    this.redo.close();
    for (const space of this.tablespaces.opened.values()) space.closeFile();
  }

  private create(identity: SpaceIdentity, path: string, logged: boolean): Tablespace {
    const space = this.tablespaces.create(identity, path, logged);
    this.change((mtr) => SpaceMap.format(mtr, space, identity.flags));
    return space;
  }

  private scheduleTick(): void {
    this.cancelTick = this.context.clock.after(TICK_MS, () => {
      try {
        if (!this.stopped) this.tick();
      } catch (error) {
        this.stop(error);
      }
      if (!this.stopped) this.scheduleTick();
    });
  }

  private tick(): void {
    assert(!this.mtr.hasChanges, 'a mini-transaction ends before the event loop runs');
    const { counters } = this;
    const idle = counters.pageChanges === this.changesAtLastTick;
    if (idle) counters.idleTicks++;
    else counters.activeTicks++;
    this.reconfigure();
    // A failed sync stops the instance by itself.
    if (
      (counters.activeTicks + counters.idleTicks) % Math.max(1, this.context.settings.innodb_flush_log_at_timeout) ===
      0
    ) {
      this.redo.sync(this.redo.lsn, () => {});
    }
    this.tablespaces.closeSpareFiles();
    this.changeBuffer.mergeInBackground(idle);
    this.cleaner.pace(idle);
    this.changesAtLastTick = counters.pageChanges;
  }
}
