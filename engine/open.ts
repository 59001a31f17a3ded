/**
 * Starting an engine, which is the same whether the data directory is new, was closed or has crashed:
 *
 *   apply redo ──> read the undo logs and the binlog's tail ──> decide prepared transactions ──> load the dictionary
 *              ──> settle the DDL log ──> serve, while unfinished transactions roll back
 */
import type { Clock } from '../core/clock.ts';
import { openBinlog } from './binlog/binlog.ts';
import { Notebook } from './dictionary/notebook.ts';
import type { Disk } from './disk/disk.ts';
import type { Engine, Logger } from './engine.ts';
import { LockManager } from './lock/lock-manager.ts';
import { RecordLockSystem } from './lock/record-locks.ts';
import { type EngineContext, RowCounters } from './runtime/context.ts';
import { RunningEngine } from './runtime/running-engine.ts';
import type { EngineSettings } from './runtime/settings.ts';
import { SystemHeader } from './runtime/system-header.ts';
import { Storage } from './storage/storage.ts';
import { BinlogTail } from './transaction/binlog-tail.ts';
import { TransactionSystem } from './transaction/transaction-system.ts';
import { UndoSystem } from './undo/undo-system.ts';

export interface EngineOptions {
  readonly disk: Disk;
  readonly clock: Clock;
  readonly settings: EngineSettings;
  readonly logger: Logger;
  /** The engine has stopped for good, because it could no longer keep its promises. A restart recovers. */
  readonly onFatal: (error: unknown) => void;
}

export async function openEngine({ disk, clock, settings, logger, onFatal }: EngineOptions): Promise<Engine> {
  const storage = Storage.open({
    disk,
    clock,
    settings,
    log: (level, message) => logger[level](message),
    onStop: onFatal,
  });
  try {
    const header = new SystemHeader(storage);
    const recordLocks = new RecordLockSystem();
    storage.listener = recordLocks;
    const context: EngineContext = {
      disk,
      clock,
      settings,
      logger,
      storage,
      header,
      notebook: new Notebook(storage, header.notebookRoot),
      undo: new UndoSystem(storage, header, settings),
      transactions: new TransactionSystem(header),
      locks: new LockManager(clock, settings),
      recordLocks,
      rows: new RowCounters(),
      tables: new Map(),
      unsavedCounters: [],
      staleStatistics: new Set(),
    };
    const binlogTail = new BinlogTail(context);
    const binlog = settings.log_bin ? await openBinlog({ disk, clock, settings, logger }) : null;
    const engine = new RunningEngine(context, binlog, binlogTail);
    await engine.start();
    return engine;
  } catch (error) {
    storage.stop(error);
    storage.close();
    throw error;
  }
}
