import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Session } from '../../session/session.ts';
import { ascendingOrder, type HashKey, hashKeyMaker, sizeOfKey } from '../keys.ts';
import { RowStore, type Values } from './row-store.ts';
import { type RowOrder, Sorter } from './sorter.ts';

/** A set that is filled and then asked. What does not fit its hash table is sorted, and found by binary search. */
export class KeySet {
  private readonly session: Session;
  private readonly keyOf: (values: Values) => HashKey;
  private readonly order: RowOrder;
  private hashed = new Set<HashKey>();
  private readonly overflow: Sorter;
  private readonly sorted: RowStore;
  private memoryUsed = 0;

  constructor(session: Session, types: readonly SqlType[]) {
    this.session = session;
    this.keyOf = hashKeyMaker(types);
    this.order = ascendingOrder(types);
    this.overflow = new Sorter(session, this.order);
    this.sorted = new RowStore(session);
  }

  /** The set does not keep the array. */
  add(values: Values): void {
    const key = this.keyOf(values);
    if (this.hashed.has(key)) return;
    if (this.memoryUsed > this.session.variables.tmp_table_size) {
      this.overflow.add(values.slice());
      return;
    }
    this.hashed.add(key);
    this.memoryUsed += sizeOfKey(key);
  }

  /** Ends the filling, and returns how many distinct keys there are. */
  seal(): number {
    this.overflow.finish();
    let previous: Values | undefined;
    for (let values = this.overflow.next(); values !== undefined; values = this.overflow.next()) {
      if (previous === undefined || this.order(previous, values) !== 0) this.sorted.append(values);
      previous = values;
    }
    this.overflow.clear();
    return this.hashed.size + this.sorted.count;
  }

  has(values: Values): boolean {
    if (this.hashed.has(this.keyOf(values))) return true;
    for (let low = 0, high = this.sorted.count; low < high; ) {
      const middle = (low + high) >>> 1;
      const order = this.order(this.sorted.at(middle), values);
      if (order === 0) return true;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return false;
  }

  clear(): void {
    if (this.hashed.size > 0) this.hashed = new Set();
    this.overflow.clear();
    this.sorted.clear();
    this.memoryUsed = 0;
  }
}
