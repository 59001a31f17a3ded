/**
 * The running redo log.
 *
 *   checkpointLsn ≤ durableLsn ≤ writtenLsn ≤ lsn
 *   recovery starts  synced      in the OS     in memory
 *
 * One sync is under way at a time. Whoever asks meanwhile shares the next, which is what makes commits group.
 */

import { assert } from '../../core/assert.ts';
import { viewOf } from '../../core/bytes/copy-bytes.ts';
import type { Resume, Wait } from '../../core/fiber.ts';
import type { SyncCallback } from '../disk/disk.ts';
import type { Syncable, SyncSteps } from '../disk/sync-job.ts';
import type { StorageContext } from '../storage/context.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import { LogBuffer } from './log-buffer.ts';
import { BLOCK_PAYLOAD, type Checkpoint, LogFiles, logFilePath, writeCheckpoint } from './log-files.ts';
import { RedoType } from './redo-record.ts';

/** Writing more at once would hold up every connection, and save nothing. */
const LONGEST_WRITE = 1 << 18;

interface Waiter {
  readonly lsn: number;
  readonly done: SyncCallback;
}

export class RedoLog {
  buffer: LogBuffer;
  files: LogFiles;
  checkpointLsn: number;
  durableLsn: number;
  writtenLsn: number;
  syncing = false;

  private readonly context: StorageContext;
  private readonly writeThreshold: number;
  private last: Checkpoint;
  private waiters: Waiter[] = [];
  private closed = false;
  /** The tablespaces whose names the log holds since the checkpoint. */
  private readonly named = new Set<Tablespace>();

  /** Opens the log for recovery to read. Nothing may be added before `beginEpoch`. */
  constructor(context: StorageContext, checkpoint: Checkpoint) {
    this.context = context;
    this.writeThreshold = Math.min(context.settings.innodb_log_buffer_size, LONGEST_WRITE);
    this.last = checkpoint;
    this.files = new LogFiles(context.disk, checkpoint);
    this.buffer = new LogBuffer(checkpoint.lsn);
    this.checkpointLsn = checkpoint.lsn;
    this.writtenLsn = checkpoint.lsn;
    // Recovery writes pages from records that it read back, and syncs those first.
    this.durableLsn = Number.POSITIVE_INFINITY;
  }

  get lsn(): number {
    return this.buffer.startLsn + this.buffer.committed;
  }

  get capacity(): number {
    return this.files.capacity;
  }

  /** The share of the ring that recovery would need. */
  get fill(): number {
    return (this.lsn - this.checkpointLsn) / this.files.capacity;
  }

  /** Starts an empty log after `endLsn`, in files of the size that is now set. Every page must be durable. */
  beginEpoch(endLsn: number): void {
    const { disk, settings } = this.context;
    const lsn = Math.ceil(endLsn / BLOCK_PAYLOAD) * BLOCK_PAYLOAD;
    const { innodb_log_files_in_group: fileCount, innodb_log_file_size: fileSize } = settings;
    if (fileCount > this.last.fileCount) {
      for (let index = this.last.fileCount; index < fileCount; index++) disk.create(logFilePath(index)).close();
      disk.syncDirectory('.');
    }
    this.last = { number: this.last.number + 1, epoch: this.last.epoch + 1, lsn, fileCount, fileSize };
    const { files } = this.files;
    writeCheckpoint(files[0], this.last);
    files[0].sync();
    for (const file of files) if (file.size() > fileSize) file.truncate(fileSize);
    this.files.close();
    this.files = new LogFiles(disk, this.last);
    for (let index = fileCount; disk.exists(logFilePath(index)); index++) disk.remove(logFilePath(index));
    this.buffer = new LogBuffer(lsn);
    this.checkpointLsn = lsn;
    this.durableLsn = lsn;
    this.writtenLsn = lsn;
  }

  /** Tells recovery that the tablespace may be found at `path`. The caller commits the buffer. */
  name(space: Tablespace, path = space.path): void {
    const text = Buffer.from(path);
    this.buffer.header(RedoType.fileName, space.id, 0, text.length);
    this.buffer.payload(viewOf(text), 0, text.length);
    space.namedInLog = true;
    this.named.add(space);
  }

  /** Tells recovery to do without the tablespace's file. Not within a mini-transaction. */
  forget(space: Tablespace): void {
    if (space.logged) this.buffer.header(RedoType.fileRemoved, space.id, 0, 0);
    this.buffer.commit();
    this.named.delete(space);
  }

  writeIfFull(): void {
    if (this.buffer.committed < this.writeThreshold) return;
    if (this.buffer.committed >= this.context.settings.innodb_log_buffer_size) this.context.counters.logBufferWaits++;
    this.write();
    // So that the commit finds little left to sync.
    if (!this.syncing && this.context.disk.persistent) this.startSync();
  }

  /** Hands the log to the operating system, where it survives the process but not a power loss. */
  write(): void {
    const { buffer, context } = this;
    context.checkRunning();
    if (this.writtenLsn === this.lsn) return;
    try {
      assert(this.fill < 1, 'the log does not overwrite what recovery needs');
      context.counters.logBytesWritten += this.files.write(
        buffer.startLsn / BLOCK_PAYLOAD,
        buffer.bytes,
        0,
        buffer.committed,
      );
    } catch (error) {
      throw context.stop(error);
    }
    context.counters.logWrites++;
    this.writtenLsn = this.lsn;
    buffer.drop(buffer.committed - (buffer.committed % BLOCK_PAYLOAD));
  }

  isDurable(lsn: number): boolean {
    return lsn <= this.durableLsn;
  }

  /** Blocks until the log is durable up to `lsn`. */
  flush(lsn = this.lsn): void {
    if (this.isDurable(lsn)) return;
    this.write();
    try {
      this.files.current.sync();
    } catch (error) {
      throw this.context.stop(error);
    }
    this.context.counters.logSyncs++;
    this.durableLsn = this.writtenLsn;
  }

  /** Calls back, perhaps at once, when the log is durable up to `lsn`. */
  sync(lsn: number, done: SyncCallback): void {
    if (this.isDurable(lsn)) {
      done();
      return;
    }
    this.waiters.push({ lsn, done });
    if (!this.syncing) this.startSync();
  }

  durable(lsn: number): Wait {
    return { state: 'waiting for handler commit', begin: (resume: Resume): void => this.sync(lsn, resume) };
  }

  upTo(lsn: number): Syncable {
    return {
      sync: (): void => this.flush(lsn),
      syncInBackground: (done: SyncCallback): void => this.sync(lsn, done),
    };
  }

  /** Moves the start of recovery to `lsn`, before which every change is durable in its page. */
  *checkpoint(lsn: number): SyncSteps {
    // The records that named these tablespaces may lie before the new checkpoint.
    for (const space of this.named) {
      if (space.newestLsn > lsn) this.name(space);
      else {
        space.namedInLog = false;
        this.named.delete(space);
      }
    }
    this.buffer.commit();
    if (!this.isDurable(this.lsn)) yield this.upTo(this.lsn);
    this.context.checkRunning();
    this.last = { ...this.last, number: this.last.number + 1, lsn };
    writeCheckpoint(this.files.files[0], this.last);
    yield this.files.files[0];
    this.checkpointLsn = lsn;
    this.context.counters.checkpoints++;
  }

  close(): void {
    this.closed = true;
    this.files.close();
  }

  private startSync(): void {
    try {
      this.write();
    } catch {
      // The instance has stopped, and the waiters are told why.
      this.answerWaiters();
      return;
    }
    const lsn = this.writtenLsn;
    this.syncing = true;
    this.files.current.syncInBackground((error) => {
      this.syncing = false;
      this.context.counters.logSyncs++;
      if (error === undefined) this.durableLsn = Math.max(this.durableLsn, lsn);
      else if (!this.closed) this.context.stop(error);
      this.answerWaiters();
      if (this.waiters.length > 0 && !this.syncing) this.startSync();
    });
  }

  private answerWaiters(): void {
    const waiters = this.waiters;
    this.waiters = [];
    for (const waiter of waiters) {
      if (this.isDurable(waiter.lsn)) waiter.done();
      else if (this.context.failure !== null) waiter.done(this.context.failure);
      else this.waiters.push(waiter);
    }
  }
}
