/** The parts of an engine, joined behind `Engine`. */
import { settled, type Task } from '../../core/fiber.ts';
import type { Integer } from '../../core/value.ts';
import type { BinaryLog } from '../binary-log.ts';
import type { Binlog } from '../binlog/contract.ts';
import { Catalog } from '../dictionary/catalog.ts';
import { DictionaryCache } from '../dictionary/dictionary-cache.ts';
import { EngineSchemaChange } from '../dictionary/schema-change.ts';
import { TemporaryTables } from '../dictionary/temporary-tables.ts';
import type { SchemaChange } from '../dictionary.ts';
import type { Engine, EngineObserver, StoredStatistics } from '../engine.ts';
import type { Client, Table, Transaction } from '../handler.ts';
import { MetadataLockTable } from '../lock/metadata-lock-table.ts';
import type { TableDefinition } from '../schema.ts';
import { StorageMonitor } from '../storage/monitor.ts';
import { checkTable } from '../table/check-table.ts';
import {
  refreshStaleTable,
  refreshStatistics,
  replaceStatistics,
  saveRowCount,
  statisticsOf,
} from '../table/statistics.ts';
import type { EngineTable } from '../table/table.ts';
import { saveCounters } from '../table/table-state.ts';
import { ActivityMonitor } from '../transaction/activity-monitor.ts';
import type { BinlogTail } from '../transaction/binlog-tail.ts';
import { CommitPipeline } from '../transaction/commit-pipeline.ts';
import { internalClient } from '../transaction/internal-client.ts';
import { PreparedTransactionTable } from '../transaction/prepared-transactions.ts';
import { Purge } from '../transaction/purge.ts';
import { TransactionRecovery } from '../transaction/recovery.ts';
import { EngineTransaction } from '../transaction/transaction.ts';
import type { EngineContext } from './context.ts';

const HOUSEKEEPING_MS = 1000;

export class RunningEngine implements Engine {
  readonly context: EngineContext;
  readonly dictionary: DictionaryCache;
  readonly metadataLocks: MetadataLockTable;
  readonly activity: ActivityMonitor;
  readonly storage: StorageMonitor;
  readonly prepared: PreparedTransactionTable;
  readonly binlog: (Binlog & BinaryLog) | null;
  readonly purge: Purge;
  private readonly pipeline: CommitPipeline;
  private readonly catalog: Catalog;
  private readonly temporaryTables: TemporaryTables;
  private rollingBack: Promise<void> = Promise.resolve();
  private cancelHousekeeping: (() => void) | null = null;

  constructor(context: EngineContext, binlog: (Binlog & BinaryLog) | null, binlogTail: BinlogTail) {
    this.context = context;
    this.binlog = binlog;
    this.purge = new Purge(context);
    this.pipeline = new CommitPipeline(context, binlog, binlogTail, this.purge);
    this.catalog = new Catalog(context);
    this.dictionary = new DictionaryCache(context);
    this.temporaryTables = new TemporaryTables(context);
    this.metadataLocks = new MetadataLockTable(context.clock);
    this.storage = new StorageMonitor(context, this.dictionary);
    this.activity = new ActivityMonitor(context);
    this.prepared = new PreparedTransactionTable(context, this.pipeline);
  }

  async start(): Promise<void> {
    const { context } = this;
    // Purge would take the tables that are not loaded yet for dropped ones.
    this.purge.pause();
    const recovery = new TransactionRecovery(context, this.pipeline, this.prepared);
    const client = internalClient(context);
    await client.fiber.complete(this.dictionary.load(this.catalog, this.newTransaction(client)));
    context.storage.redo.flush();
    await this.binlog?.start();
    this.purge.resume();
    this.rollingBack = recovery.rollBack().catch((error) => context.storage.stop(error));
    this.scheduleHousekeeping(HOUSEKEEPING_MS);
  }

  newTransaction(client: Client): EngineTransaction {
    return new EngineTransaction(this.context, this.pipeline, client);
  }

  changeSchema(transaction: Transaction): SchemaChange {
    return new EngineSchemaChange(this.context, this.catalog, this.dictionary, transaction as EngineTransaction);
  }

  createTemporaryTable(definition: TableDefinition, autoIncrement?: Integer): Table {
    return this.temporaryTables.create(definition, autoIncrement || 1);
  }

  dropTemporaryTable(table: Table): void {
    this.temporaryTables.drop(table as EngineTable);
  }

  checkTable(transaction: Transaction, table: Table): Task<string[]> {
    return checkTable(table as EngineTable, transaction.client.fiber, this.purge);
  }

  *analyzeTable(client: Client, table: Table): Task<void> {
    refreshStatistics(table as EngineTable);
    this.dictionary.version++;
    // A statement may name many tables.
    yield client.fiber.pause;
  }

  statisticsOf(table: Table): StoredStatistics {
    return statisticsOf(table as EngineTable);
  }

  replaceStatistics(table: Table, statistics: StoredStatistics): void {
    replaceStatistics(table as EngineTable, statistics);
    this.dictionary.version++;
  }

  rotateBinlog(): Task<void> {
    return settled(this.pipeline.rotate(), 'Rotating the binary log');
  }

  observe(observer: EngineObserver): void {
    this.context.locks.onWaitEnded = (milliseconds): void => observer.lockWaitEnded(milliseconds);
    this.pipeline.onGroup = (size): void => observer.groupCommitted(size);
  }

  status(): Record<string, number> {
    const { rows, locks, undo, transactions } = this.context;
    const { waits, currentWaits, waitedMs, longestWaitMs, deadlocks, timeouts } = locks.counters;
    return {
      ...this.binlog?.counters,
      ...this.context.storage.status(),
      Binlog_group_commits: this.pipeline.counters.groups,
      Binlog_groups_in_redo: this.pipeline.counters.carriedGroups,
      Innodb_deadlocks: deadlocks,
      Innodb_history_list_length: undo.historyLength,
      Innodb_lock_timeouts: timeouts,
      Innodb_max_trx_id: transactions.nextId,
      Innodb_purge_dml_delay_usec: Math.round(this.purge.writeDelay * 1000),
      Innodb_purge_undo_records: this.purge.counters.records,
      Innodb_row_lock_current_waits: currentWaits,
      Innodb_row_lock_time: Math.floor(waitedMs),
      Innodb_row_lock_time_avg: waits === 0 ? 0 : Math.floor(waitedMs / waits),
      Innodb_row_lock_time_max: Math.floor(longestWaitMs),
      Innodb_row_lock_waits: waits,
      Innodb_rows_deleted: rows.deleted,
      Innodb_rows_inserted: rows.inserted,
      Innodb_rows_read: rows.read,
      Innodb_rows_updated: rows.updated,
      Innodb_undo_tablespaces_total: undo.tablespaces.length,
      Innodb_undo_truncations: undo.truncations,
      Innodb_write_commits: this.pipeline.counters.commits,
    };
  }

  checkpoint<T>(whileStill: () => T): Promise<T> {
    return this.pipeline.whenIdle(async () => {
      this.saveHints();
      this.context.storage.checkpoint();
      return whileStill();
    });
  }

  pausePurge(): () => void {
    this.purge.pause();
    return () => this.purge.resume();
  }

  async close(): Promise<void> {
    const { storage } = this.context;
    this.cancelHousekeeping?.();
    this.purge.pause();
    await this.rollingBack;
    try {
      await this.pipeline.whenIdle(async () => {
        if (storage.stopped) return this.binlog?.abandon();
        this.saveHints();
        await this.pipeline.syncBothLogs();
        await this.binlog?.close();
      });
    } finally {
      storage.close();
    }
  }

  /** What a crash may lose without harm, and a copy or a clean restart should not. */
  private saveHints(): void {
    saveCounters(this.context);
    for (const table of this.context.tables.values()) {
      if (table.state.changesSinceSample > 0 && this.dictionary.record(table.id) !== undefined) saveRowCount(table);
    }
  }

  private scheduleHousekeeping(delay: number): void {
    const { context } = this;
    this.cancelHousekeeping = context.clock.after(delay, () => {
      if (context.storage.stopped) return;
      let refreshed = false;
      try {
        saveCounters(context);
        refreshed = refreshStaleTable(context);
      } catch (error) {
        context.storage.failIfHalfChanged(error);
        context.logger.warn(`Statistics were not refreshed: ${(error as Error).message}`);
      }
      this.scheduleHousekeeping(refreshed ? 0 : HOUSEKEEPING_MS);
    });
  }
}
