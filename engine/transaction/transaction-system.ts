/** The transactions under way: their ids, and the read views that they give. */
import type { SystemHeader } from '../runtime/system-header.ts';
import { ReadView } from './read-view.ts';
import type { EngineTransaction } from './transaction.ts';

/** Ids are reserved on disk this many at a time. */
const ID_BATCH = 1024;

export class TransactionSystem {
  readonly started: EngineTransaction[] = [];
  /** Sees only what every read view sees. Purge advances it, and never removes undo that it would need. */
  readonly purgeView = new ReadView();
  nextId: number;
  private readonly header: SystemHeader;
  /** Those that have written, in the order of their ids. */
  private readonly writers = new Map<number, EngineTransaction>();
  private writerIds: readonly number[] | null = null;
  private idLimit: number;

  constructor(header: SystemHeader) {
    this.header = header;
    this.nextId = header.transactionIdLimit;
    this.idLimit = this.nextId;
  }

  add(transaction: EngineTransaction): void {
    transaction.position = this.started.push(transaction) - 1;
  }

  remove(transaction: EngineTransaction): void {
    const last = this.started.pop();
    if (last !== undefined && last !== transaction) {
      this.started[transaction.position] = last;
      last.position = transaction.position;
    }
    if (transaction.id === 0 || this.writers.get(transaction.id) !== transaction) return;
    this.writers.delete(transaction.id);
    this.writerIds = null;
  }

  /** For a transaction's id or its commit number. Never inside a mini-transaction. */
  newId(): number {
    if (this.nextId >= this.idLimit) {
      this.idLimit = this.nextId + ID_BATCH;
      this.header.raiseTransactionIdLimit(this.idLimit);
    }
    return this.nextId++;
  }

  addWriter(transaction: EngineTransaction): void {
    this.writers.set(transaction.id, transaction);
    this.writerIds = null;
  }

  writer(id: number): EngineTransaction | undefined {
    return this.writers.get(id);
  }

  /** Every transaction with a lower id has ended. */
  get firstActiveId(): number {
    const ids = this.activeIds();
    return ids.length > 0 ? ids[0] : this.nextId;
  }

  openView(view: ReadView, ownId: number): void {
    view.reset(this.activeIds(), this.nextId, ownId);
  }

  advancePurgeView(): void {
    const { purgeView } = this;
    this.openView(purgeView, 0);
    for (const { view } of this.started) {
      if (view !== null && view.nextId < purgeView.nextId) purgeView.reset(view.activeIds, view.nextId, 0);
    }
  }

  private activeIds(): readonly number[] {
    this.writerIds ??= [...this.writers.keys()];
    return this.writerIds;
  }
}
