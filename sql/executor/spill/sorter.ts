/**
 * A stable merge sort of any number of rows. They are sorted in short runs as they arrive, so that no step holds the
 * thread for long, and the runs are merged as they are read, so that a LIMIT pays only for the rows it takes.
 * Finished runs go straight to a temporary file, which costs less than having the collector move them about.
 */

import { sortedPositions } from '../../../core/sort.ts';
import { isEncoded } from '../../../core/text/encoded-text.ts';
import type { Value } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import type { Abbreviator } from './abbreviation.ts';
import { RowStore, sizeOfValues, type Values } from './row-store.ts';
import { TextArena } from './text-arena.ts';

export type RowOrder = (left: Values, right: Values) => number;

const ROWS_PER_RUN = 4096;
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

export function sortRows(rows: readonly Values[], order: RowOrder, abbreviator: Abbreviator | null): Values[] {
  const keys: number[] = new Array(rows.length).fill(Number.NaN);
  for (let at = 0; abbreviator !== null && at < rows.length; at++) keys[at] = abbreviator.of(rows[at]);
  const positions = sortedPositions(keys, (left, right) => order(rows[left], rows[right]));
  const sorted = rows.slice();
  for (let at = 0; at < rows.length; at++) sorted[at] = rows[positions[at]];
  return sorted;
}

export class Sorter {
  private readonly session: Session;
  private readonly order: RowOrder;
  private readonly abbreviator: Abbreviator | null;
  private readonly arena: TextArena;
  private readonly runs: RowStore;
  private runEnds: number[] = [];
  private batch: Values[] = [];
  private batchSize = 0;
  private wanted = Number.POSITIVE_INFINITY;
  private cutoff: Values | null = null;
  private cutoffAbbreviation = Number.NaN;
  /** Of the next row, in the batch or in the merge. */
  private position = 0;
  private heap: Run[] = [];

  constructor(session: Session, order: RowOrder, abbreviator: Abbreviator | null = null) {
    this.abbreviator = abbreviator;
    this.arena = new TextArena(session);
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
    return (
      this.cutoff === null || (this.abbreviate(keys) - this.cutoffAbbreviation || this.order(keys, this.cutoff)) < 0
    );
  }

  /** The sorter keeps the array. Returns the rows that this call sorted, for the caller's time slice. */
  add(values: Value[]): number {
    this.holdText(values);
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
      this.batch = sortRows(this.batch, this.order, this.abbreviator);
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

  /** Encoded text in a row is good until the next call. */
  next(): Values | undefined {
    const { heap } = this;
    if (heap.length === 0) return this.position < this.batch.length ? this.batch[this.position++] : undefined;
    if (this.position++ > 0) this.advanceFirstRun();
    return heap.length > 0 ? heap[0].head : undefined;
  }

  clear(): void {
    this.runs.clear();
    this.arena.release();
    if (this.runEnds.length > 0) {
      this.runEnds = [];
      this.heap = [];
    }
    this.batch = [];
    this.batchSize = 0;
    this.position = 0;
    this.cutoff = null;
    this.wanted = Number.POSITIVE_INFINITY;
  }

  private abbreviate(values: Values): number {
    return this.abbreviator === null ? Number.NaN : this.abbreviator.of(values);
  }

  /** An arena cannot let go of single rows, so those of a top N are decoded. */
  private holdText(values: Value[]): void {
    let source: Value = null;
    let copy: Value = null;
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (!isEncoded(value)) continue;
      // A key is often carried too.
      if (value !== source) copy = this.wanted <= LARGEST_TOP_N ? value.decode() : this.arena.hold(value);
      source = value;
      values[at] = copy;
    }
  }

  private advanceFirstRun(): void {
    const { heap } = this;
    const first = heap[0];
    const following = first.read();
    if (following === undefined) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    } else {
      first.head = following;
      first.abbreviation = this.abbreviate(following);
    }
    if (heap.length > 1) this.siftDown(0);
  }

  private dropUnwanted(): void {
    this.batch = sortRows(this.batch, this.order, this.abbreviator);
    this.batch.length = this.wanted;
    this.batchSize = this.batch.reduce((size, values) => size + sizeOfValues(values), 0);
    this.cutoff = this.batch.at(-1) ?? null;
    if (this.cutoff !== null) this.cutoffAbbreviation = this.abbreviate(this.cutoff);
  }

  private closeRun(): void {
    this.batch = sortRows(this.batch, this.order, this.abbreviator);
    if (this.batch.length > this.wanted) this.batch.length = this.wanted;
    for (const values of this.batch) this.runs.append(values);
    this.runEnds.push(this.runs.count);
    this.arena.release();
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
