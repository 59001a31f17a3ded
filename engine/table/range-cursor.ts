/** What consistent and locking reads share: the interval, the direction, and the way from an entry to its row. */
import { type Fiber, ROW, type Step } from '../../core/fiber.ts';
import type { Value } from '../../core/value.ts';
import { AFTER, AT_OR_AFTER, AT_OR_BEFORE, BEFORE, TreeCursor } from '../btree/cursor.ts';
import type { Cursor, CursorOptions, KeyRange } from '../handler.ts';
import type { Tuple } from '../record/tuple.ts';
import type { RowCounters } from '../runtime/context.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { ColumnDecoder } from './column-decoder.ts';
import type { EngineTable } from './table.ts';
import type { TableIndex } from './table-index.ts';

export const UNOPENED = 0;
/** The saved record has been dealt with. */
export const PAST_RECORD = 1;
/** The saved record must be looked at again, after a lock wait. */
export const AT_RECORD = 2;
export const FINISHED = 3;

export abstract class RangeCursor implements Cursor {
  protected readonly transaction: EngineTransaction;
  protected readonly fiber: Fiber;
  protected readonly table: EngineTable;
  protected readonly index: TableIndex;
  private readonly counters: RowCounters;
  protected readonly records: TreeCursor;
  /** In the clustered index. The same as `records` when that is the index being read. */
  protected readonly rows: TreeCursor;
  protected readonly entryDecoder: ColumnDecoder;
  protected readonly rowDecoder: ColumnDecoder;
  protected readonly indexCondition: (() => boolean) | null;
  protected readonly entry: Tuple;
  protected readonly version: Tuple;
  protected readonly low: Tuple;
  protected state = FINISHED;
  protected backward = false;
  /** The interval is the records that equal `low`. */
  protected equality = false;
  /** At most one of them is live. */
  protected unique = false;
  protected lowInclusive = true;
  protected high: Tuple;
  protected highInclusive = true;
  private readonly readsBackward: boolean;
  private readonly rangeHigh: Tuple;
  private readonly rowKey: Tuple;

  constructor(transaction: EngineTransaction, options: CursorOptions) {
    const index = options.index as TableIndex;
    const { table } = index;
    this.transaction = transaction;
    this.fiber = transaction.client.fiber;
    this.table = table;
    this.index = index;
    this.counters = table.counters;
    this.records = new TreeCursor(index.tree);
    this.rows = index.clustered ? this.records : new TreeCursor(table.clustered.tree);
    this.entryDecoder = new ColumnDecoder(index, options);
    this.rowDecoder = index.clustered ? this.entryDecoder : new ColumnDecoder(table.clustered, options);
    this.indexCondition = options.indexCondition ?? null;
    this.readsBackward = options.backward;
    this.entry = index.newTuple();
    this.version = table.clustered.newTuple();
    this.rowKey = index.clustered ? this.entry : table.clustered.newTuple();
    this.low = index.newTuple();
    this.rangeHigh = index.newTuple();
    this.high = this.rangeHigh;
  }

  abstract next(): Step;

  abstract releaseRow(): void;

  seekKey(key: readonly Value[]): void {
    this.index.encodeKey(key, this.low);
    this.high = this.low;
    this.lowInclusive = true;
    this.highInclusive = true;
    this.restart(key.length > 0);
  }

  seekRange({ low, lowInclusive, high, highInclusive }: KeyRange): void {
    const { index } = this;
    index.encodeKey(low, this.low);
    index.encodeKey(high, this.rangeHigh);
    this.high = this.rangeHigh;
    this.lowInclusive = lowInclusive;
    this.highInclusive = highInclusive;
    const closed = lowInclusive && highInclusive && low.length > 0 && low.length === high.length;
    this.restart(closed && index.layout.compareTuples(this.low, this.high, low.length) === 0);
    if (this.backward) this.equality = false;
  }

  /** Goes to where the interval begins, which may be an infimum or a supremum. */
  protected open(): void {
    const { records, low, high } = this;
    if (!this.backward) {
      if (low.count === 0) records.seekFirst();
      else records.seek(low, this.lowInclusive ? AT_OR_AFTER : AFTER);
    } else if (high.count === 0) records.seekLast();
    else records.seek(high, this.highInclusive ? AT_OR_BEFORE : BEFORE);
  }

  /** Whether the user record at the cursor lies beyond the interval. */
  protected isPastEnd(): boolean {
    const bound = this.backward ? this.low : this.high;
    if (bound.count === 0) return false;
    const { page, record } = this.records;
    const order = this.index.layout.compare(bound, bound.count, page.bytes, record);
    if (order === 0) return !(this.backward ? this.lowInclusive : this.highInclusive);
    return this.backward ? order > 0 : order < 0;
  }

  protected readEntry(): void {
    const { page, record } = this.records;
    this.index.layout.read(page.bytes, record, this.entry);
  }

  /** Puts `rows` on the clustered record of `entry`. A delete-marked entry may have outlived it. */
  protected findRow(): boolean {
    this.index.buildClusteredKey(this.entry, this.rowKey);
    return this.rows.seekRecord(this.rowKey);
  }

  /** Decodes the clustered record as it is on the page. */
  protected decodeRow(): void {
    const { page, record } = this.rows;
    this.table.clustered.layout.read(page.bytes, record, this.version, this.rowDecoder.fieldCount);
    if (!this.rowDecoder.decodeInPlace(this.version, page.bytes, page.view, null)) this.rowDecoder.decode(this.version);
  }

  protected countRow(): typeof ROW {
    this.counters.read++;
    this.transaction.rowsRead++;
    return ROW;
  }

  protected restart(equality: boolean): void {
    this.table.requireIntact();
    this.equality = equality;
    this.unique = equality && this.low.count === this.index.declaredPartCount && this.index.identifiesRow(this.low);
    this.backward = this.readsBackward && !this.unique;
    this.state = UNOPENED;
  }
}
