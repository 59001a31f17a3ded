/** What every part of storage shares: the outside world, the counters, and the switch that stops the instance. */
import type { Clock } from '../../core/clock.ts';
import type { Disk } from '../disk/disk.ts';
import type { StorageSettings } from './settings.ts';

export interface StorageOptions {
  readonly disk: Disk;
  readonly clock: Clock;
  readonly settings: StorageSettings;
  log(level: 'info' | 'warn' | 'error', message: string): void;
  /** Called once, when storage can no longer be trusted to write. The owner should shut down. */
  onStop(error: unknown): void;
}

export class StorageCounters {
  pagesEvicted = 0;
  pageChanges = 0;
  /** Times that a fetch found no clean frame, and had to flush. */
  freeFrameWaits = 0;

  pagesFlushedForAge = 0;
  pagesFlushedForRoom = 0;
  neighboursFlushed = 0;
  dataSyncs = 0;
  doublewritePages = 0;
  doublewriteBatches = 0;

  /** Seconds in which pages changed, and in which none did. */
  activeTicks = 0;
  idleTicks = 0;

  miniTransactions = 0;
  logWrites = 0;
  logBytesWritten = 0;
  logSyncs = 0;
  /** Times that the log buffer was full. */
  logBufferWaits = 0;
  /** Times that the log files were so full that all work stopped for a flush. */
  logSpaceWaits = 0;
  checkpoints = 0;

  pageSplits = 0;
  pageMergeAttempts = 0;
  pageMerges = 0;
  pageReorganizations = 0;
  pageDiscards = 0;
  treeSearches = 0;
  hashSearches = 0;
  hashEntriesAdded = 0;
}

export class StorageContext {
  readonly disk: Disk;
  readonly clock: Clock;
  readonly settings: StorageSettings;
  readonly log: StorageOptions['log'];
  readonly counters = new StorageCounters();
  /** Why the instance stopped, or null while it runs. */
  failure: unknown = null;
  private readonly onStop: StorageOptions['onStop'];

  constructor(options: StorageOptions) {
    this.disk = options.disk;
    this.clock = options.clock;
    this.settings = options.settings;
    this.log = (level, message): void => options.log(level, message);
    this.onStop = (error): void => options.onStop(error);
  }

  /**
   * After a failed write or sync, or a change that was left half made, memory and disk may disagree in ways that only
   * recovery can settle. So nothing more is written. Returns the error, for the caller to throw.
   */
  stop(error: unknown): unknown {
    if (this.failure === null) {
      this.failure = error;
      this.onStop(error);
    }
    return error;
  }

  checkRunning(): void {
    if (this.failure !== null) throw this.failure;
  }
}
