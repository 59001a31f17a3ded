/**
 * XA transactions from PREPARE on. Each of their two steps is itself a two-phase commit with the binlog:
 *
 *   active ──> xaPreparing ── binlog: XA PREPARE ──> xaPrepared ──> xaCommitting ─── binlog: XA COMMIT ────> committed
 *                                                               └──> xaRollingBack ── binlog: XA ROLLBACK ──> active
 *
 * Recovery takes a transaction in a passing states forward if the binlog has its step, and else back.
 */
import type { Task } from '../../core/fiber.ts';
import type { Transaction } from '../handler.ts';
import { Tuple } from '../record/tuple.ts';
import type { EngineContext } from '../runtime/context.ts';
import { State } from '../undo/undo-page.ts';
import { type UndoRecord, UndoRecordWriter, UndoType } from '../undo/undo-record.ts';
import { type PreparedTransactions, type Xid, xidText } from '../xa.ts';
import type { CommitPipeline } from './commit-pipeline.ts';
import { internalClient } from './internal-client.ts';
import { EngineTransaction } from './transaction.ts';

/** What the transaction's last undo record holds. */
export interface Branch {
  readonly xid: Xid;
  /** Whether the binlog has its changes, and so must have its outcome. */
  readonly isLogged: boolean;
}

interface Prepared extends Branch {
  readonly transaction: EngineTransaction;
  isBusy: boolean;
}

export function readBranch(record: UndoRecord): Branch {
  const fields = new Tuple();
  record.readKey(fields);
  return JSON.parse(fields.bytes.toString('utf8', fields.start[0], fields.end[0]));
}

export class PreparedTransactionTable implements PreparedTransactions {
  private readonly context: EngineContext;
  private readonly pipeline: CommitPipeline;
  private readonly prepared = new Map<string, Prepared>();

  constructor(context: EngineContext, pipeline: CommitPipeline) {
    this.context = context;
    this.pipeline = pipeline;
  }

  list(): Xid[] {
    return [...this.prepared.values()].map(({ xid }) => xid);
  }

  has(xid: Xid): boolean {
    return this.prepared.has(xidText(xid));
  }

  add(transaction: EngineTransaction, branch: Branch): void {
    transaction.setUndoState(State.xaPrepared);
    transaction.state = 'PREPARED';
    this.prepared.set(xidText(branch.xid), { ...branch, transaction, isBusy: false });
  }

  *prepare(client: Transaction, xid: Xid): Task<void> {
    const transaction = client as EngineTransaction;
    transaction.assignId();
    transaction.endStatement();
    const cache = transaction.binlogCache?.isEmpty === false ? transaction.binlogCache : null;
    const branch = { xid, isLogged: cache !== null };
    const record = new UndoRecordWriter();
    record.begin(UndoType.xa, transaction.undoNumber, 0);
    record.value(0, Buffer.from(JSON.stringify(branch)));
    record.endList();
    record.finish();
    transaction.undoLog(true, false).push(record.bytes);
    cache?.logXa('prepare', xid);
    const wait = this.pipeline.log(cache, transaction.beginXaStep(State.xaPreparing), () => {
      const detached = new EngineTransaction(this.context, this.pipeline, internalClient(this.context));
      transaction.handOver(detached);
      this.add(detached, branch);
    });
    if (wait !== null) yield wait;
  }

  *decide(client: Transaction, xid: Xid, outcome: 'commit' | 'rollback'): Task<boolean> {
    const prepared = this.prepared.get(xidText(xid));
    if (prepared === undefined || prepared.isBusy) return false;
    const { transaction } = prepared;
    const cache = prepared.isLogged ? (client as EngineTransaction).binlog() : null;
    prepared.isBusy = true;
    cache?.logXa(outcome, xid);
    const step = transaction.beginXaStep(outcome === 'commit' ? State.xaCommitting : State.xaRollingBack);
    const wait = this.pipeline.log(cache, step, () => {
      cache?.clear();
      this.prepared.delete(xidText(xid));
      if (outcome === 'commit') transaction.finish();
      else transaction.setUndoState(State.active);
    });
    if (wait !== null) yield wait;
    yield* transaction.rollback();
    return true;
  }
}
