/**
 * After redo has restored the pages, the undo logs tell which transactions were under way.
 *
 *   prepared, and the binlog has its XID   commits
 *   prepared by XA PREPARE                 stays prepared, unless the binlog has its outcome
 *   any other                              rolls back, in the background
 *
 * Until then a transaction is active like any other: readers do not see its changes, and writers wait for its implicit
 * locks. Only its changes to the catalog are undone at once, because the dictionary is loaded from there.
 */
import { binlogBaseName, xidsOfFormerBinlog } from '../binlog/binlog.ts';
import { Note } from '../dictionary/notebook.ts';
import { TABLE_IX } from '../lock/lock.ts';
import type { EngineContext } from '../runtime/context.ts';
import { CATALOG_ID } from '../runtime/system-header.ts';
import type { UndoLog } from '../undo/undo-log.ts';
import { State } from '../undo/undo-page.ts';
import { UndoRecord, UndoType } from '../undo/undo-record.ts';
import { xidText } from '../xa.ts';
import type { CommitPipeline } from './commit-pipeline.ts';
import { internalClient } from './internal-client.ts';
import { type Branch, type PreparedTransactionTable, readBranch } from './prepared-transactions.ts';
import { EngineTransaction } from './transaction.ts';

/** What a transaction's undo logs hold. */
interface Survey {
  readonly transaction: EngineTransaction;
  readonly tableIds: Set<number>;
  readonly catalogChanges: { log: UndoLog; page: number; offset: number; undoNumber: number }[];
  branch: Branch | null;
}

export class TransactionRecovery {
  private readonly context: EngineContext;
  private unfinished: Survey[] = [];

  constructor(context: EngineContext, pipeline: CommitPipeline, prepared: PreparedTransactionTable) {
    this.context = context;
    const transactions = resurrect(context, pipeline);
    // The binlog that was written before the crash decides, even if this start has turned it off or named another.
    const coordinator = pipeline.binlog === null ? '' : binlogBaseName(context.settings);
    const former = context.notebook.get(Note.coordinator, 0) ?? coordinator;
    const logged = former === coordinator ? pipeline.binlog?.recoveredXids : xidsOfFormerBinlog(context, former);
    context.transactions.advancePurgeView();
    for (const transaction of transactions) {
      const found = survey(transaction);
      const fate = fateOf(found, logged ?? new Set());
      if (fate === 'commit') {
        context.logger.info(`Committing transaction ${transaction.id}, which the binlog holds`);
        transaction.finish();
        continue;
      }
      this.unfinished.push(found);
      if (fate === 'prepare' && found.branch !== null) {
        context.logger.info(`XA transaction ${xidText(found.branch.xid)} is still prepared`);
        prepared.add(transaction, found.branch);
      } else {
        transaction.setUndoState(State.active);
        undoCatalogChanges(found);
      }
    }
    context.notebook.put(Note.coordinator, 0, coordinator);
  }

  /** Call it once the dictionary is loaded. The promise is kept when the last rollback has ended. */
  async rollBack(): Promise<void> {
    const { tables, logger } = this.context;
    for (const { transaction, tableIds } of this.unfinished) {
      for (const table of [...tableIds].map((id) => tables.get(id))) if (table) transaction.lockTable(table, TABLE_IX);
    }
    const doomed = this.unfinished.map(({ transaction }) => transaction).filter(({ state }) => state !== 'PREPARED');
    this.unfinished = [];
    // The short ones first, so that they do not keep rows locked while a long one is undone.
    for (const transaction of doomed.sort((left, right) => left.undoNumber - right.undoNumber)) {
      logger.info(`Rolling back transaction ${transaction.id}: ${transaction.undoNumber} changes to undo`);
      await transaction.client.fiber.complete(transaction.rollback());
    }
    if (doomed.length > 0) logger.info('Every unfinished transaction has been rolled back');
  }
}

function resurrect(context: EngineContext, pipeline: CommitPipeline): EngineTransaction[] {
  const transactions = new Map<number, EngineTransaction>();
  for (const log of context.undo.takeUnfinished().sort((left, right) => left.transactionId - right.transactionId)) {
    let transaction = transactions.get(log.transactionId);
    if (transaction === undefined) {
      transaction = new EngineTransaction(context, pipeline, internalClient(context));
      transaction.resurrect(log.transactionId);
      transactions.set(log.transactionId, transaction);
    }
    transaction.undoLogs.push(log);
  }
  return [...transactions.values()];
}

function survey(transaction: EngineTransaction): Survey {
  const found: Survey = { transaction, tableIds: new Set(), catalogChanges: [], branch: null };
  for (const log of transaction.undoLogs) {
    const reader = log.reader();
    for (let record = reader.next(); record !== null; record = reader.next()) {
      const { tableId, page, offset, undoNumber } = record;
      found.tableIds.add(tableId);
      transaction.undoNumber = Math.max(transaction.undoNumber, undoNumber + 1);
      if (record.type === UndoType.xa) found.branch = readBranch(record);
      if (tableId === CATALOG_ID) found.catalogChanges.push({ log, page: page.number, offset, undoNumber });
    }
  }
  return found;
}

function fateOf({ transaction, branch }: Survey, logged: ReadonlySet<number>): 'commit' | 'prepare' | 'rollback' {
  const [{ state, stepXid }] = transaction.undoLogs;
  if (state === State.prepared) return logged.has(transaction.id) ? 'commit' : 'rollback';
  if (state === State.active || branch === null) return 'rollback';
  if (state === State.xaPrepared) return 'prepare';
  const isLogged = logged.has(stepXid);
  if (state === State.xaPreparing) return isLogged ? 'prepare' : 'rollback';
  if (!isLogged) return 'prepare';
  return state === State.xaCommitting ? 'commit' : 'rollback';
}

/** The undo records stay in the log. When the rollback comes to them, it finds nothing left to do. */
function undoCatalogChanges({ transaction, catalogChanges }: Survey): void {
  for (const { log, page, offset } of catalogChanges.sort((left, right) => right.undoNumber - left.undoNumber)) {
    transaction.applyUndo(new UndoRecord(log.segment.space.page(page), offset), false);
  }
}
