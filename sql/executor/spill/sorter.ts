/**
 * A stable merge sort of any number of rows. They are sorted in short runs as they arrive, so that no step holds the
 * thread for long, and the runs are merged as they are read, so that a LIMIT pays only for the rows it takes.
 * Finished runs go straight to a temporary file, which costs less than having the collector move them about.
 */

import type { Session } from '../../session/session.ts';
import { type Abbreviator, NO_ABBREVIATION } from './abbreviation.ts';
import { type RowOrder, sortRows } from './merge-sort.ts';
import { RowStore, sizeOfValues, type Values } from './row-store.ts';

export type { RowOrder };

const ROWS_PER_RUN = 8192;
/** When no more than this many rows are wanted, the others are dropped as they come. */
const LARGEST_TOP_N = ROWS_PER_RUN / 2;
const SMALLEST_TOP_N_BATCH = 64;

interface Run {
  head: Values;
  abbreviation: number;
  readonly read: () => Values | undefined;
  /** Breaks ties, which keeps the sort stable. */
  readonly number: number;
}

export class Sorter {
  private readonly session: Session;
  private readonly order: RowOrder;
  private readonly abbreviate: Abbreviator;
  private readonly runs: RowStore;
  private runEnds: number[] = [];
  private batch: Values[] = [];
  private batchSize = 0;
  private wanted = Number.POSITIVE_INFINITY;
  private cutoff: Values | null = null;
  private position = 0;
  private heap: Run[] = [];

  constructor(session: Session, order: RowOrder, abbreviate = NO_ABBREVIATION) {
    this.abbreviate = abbreviate;
    this.session = session;
    this.order = order;
    this.runs = new RowStore(session, 'on disk');
  }

  /** Promises that only the first `count` rows will be read. */
  keepFirst(count: number): void {
    this.wanted = count;
  }

  /** False if a row with these keys cannot be among the wanted ones. */
  admits(keys: Values): boolean {
    return this.cutoff === null || this.order(keys, this.cutoff) < 0;
  }

  /** The sorter keeps the array. Returns the rows that this call sorted, for the caller's time slice. */
  add(values: Values): number {
    const count = this.batch.push(values);
    this.batchSize += sizeOfValues(values);
    if (this.wanted <= LARGEST_TOP_N && count >= Math.max(2 * this.wanted, SMALLEST_TOP_N_BATCH)) this.dropUnwanted();
    else if (count === ROWS_PER_RUN || this.batchSize > this.session.variables.tmp_table_size) this.closeRun();
    else return 0;
    return count;
  }

  /** Ends the adding, and starts the reading. */
  finish(): void {
    if (this.runEnds.length === 0) {
      this.batch = sortRows(this.batch, this.order, this.abbreviate);
      return;
    }
    this.closeRun();
    this.session.status.Sort_merge_passes++;
    for (const [number, end] of this.runEnds.entries()) {
      const read = this.runs.reader(this.runEnds[number - 1] ?? 0, end);
      const head = read();
      if (head !== undefined) this.heap.push({ head, abbreviation: this.abbreviate(head), read, number });
    }
    for (let at = (this.heap.length >> 1) - 1; at >= 0; at--) this.siftDown(at);
  }

  next(): Values | undefined {
    const { heap } = this;
    if (heap.length === 0) return this.position < this.batch.length ? this.batch[this.position++] : undefined;
    const first = heap[0];
    const result = first.head;
    const following = first.read();
    if (following === undefined) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    } else {
      first.head = following;
      first.abbreviation = this.abbreviate(following);
    }
    if (heap.length > 1) this.siftDown(0);
    return result;
  }

  clear(): void {
    this.runs.clear();
    if (this.runEnds.length > 0) {
      this.runEnds = [];
      this.heap = [];
    }
    this.batch.length = 0;
    this.batchSize = 0;
    this.position = 0;
    this.cutoff = null;
    this.wanted = Number.POSITIVE_INFINITY;
  }

  private dropUnwanted(): void {
    this.batch = sortRows(this.batch, this.order, this.abbreviate);
    this.batch.length = this.wanted;
    this.batchSize = this.batch.reduce((size, values) => size + sizeOfValues(values), 0);
    this.cutoff = this.batch.at(-1) ?? null;
  }

  private closeRun(): void {
    this.batch = sortRows(this.batch, this.order, this.abbreviate);
    if (this.batch.length > this.wanted) this.batch.length = this.wanted;
    for (const values of this.batch) this.runs.append(values);
    this.runEnds.push(this.runs.count);
    this.batch = [];
    this.batchSize = 0;
  }

  private precedes(left: Run, right: Run): boolean {
    return (
      (left.abbreviation - right.abbreviation || this.order(left.head, right.head) || left.number - right.number) < 0
    );
  }

  private siftDown(start: number): void {
    const { heap } = this;
    const run = heap[start];
    let at = start;
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (!this.precedes(heap[child], run)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = run;
  }
}
