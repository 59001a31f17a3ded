/** The parts of one engine, as they see each other. */
import type { Clock } from '../../core/clock.ts';
import type { Notebook } from '../dictionary/notebook.ts';
import type { Disk } from '../disk/disk.ts';
import type { Logger } from '../engine.ts';
import type { LockManager } from '../lock/lock-manager.ts';
import type { RecordLockSystem } from '../lock/record-locks.ts';
import type { Storage } from '../storage/storage.ts';
import type { EngineTable } from '../table/table.ts';
import type { TableState } from '../table/table-state.ts';
import type { TransactionSystem } from '../transaction/transaction-system.ts';
import type { UndoSystem } from '../undo/undo-system.ts';
import type { EngineSettings } from './settings.ts';
import type { SystemHeader } from './system-header.ts';

export class RowCounters {
  read = 0;
  inserted = 0;
  updated = 0;
  deleted = 0;
}

export interface EngineContext {
  readonly disk: Disk;
  readonly clock: Clock;
  readonly settings: EngineSettings;
  readonly logger: Logger;
  readonly storage: Storage;
  readonly header: SystemHeader;
  readonly notebook: Notebook;
  readonly undo: UndoSystem;
  readonly transactions: TransactionSystem;
  readonly locks: LockManager;
  readonly recordLocks: RecordLockSystem;
  readonly rows: RowCounters;
  /** Every table that an undo record may name, temporary and uncommitted ones too. Undo for any other is ignored. */
  readonly tables: Map<number, EngineTable>;
  /** The tables whose AUTO_INCREMENT has moved since it was last written. */
  readonly unsavedCounters: TableState[];
  /** The tables that have changed enough to need new statistics. */
  readonly staleStatistics: Set<TableState>;
}
