import { wrongFrameOffset } from '../../../core/errors/queries.ts';
import { comparator } from '../../../core/types/compare.ts';
import type { Row, Value } from '../../../core/value.ts';
import { asInteger } from '../../functions/arguments.ts';
import { coerceTo } from '../../functions/cast.ts';
import { comparisonType } from '../../functions/comparison/rules.ts';
import type { FrameBound, Window } from '../../resolver/query.ts';
import type { Builder } from '../iterator.ts';
import { restore, rowOrder } from '../keys.ts';
import { RowStore } from '../spill/row-store.ts';
import type { RowOrder } from '../spill/sorter.ts';

/** Gives the position of a frame's first row, or the one after its last. `previous` is what it gave for the row before. */
type Edge = (previous: number) => number;

/** One partition's rows, and where the current row stands among them. Spans are half-open. */
export class Partition {
  readonly rows: RowStore;
  current = -1;
  peersStart = 0;
  peersEnd = 0;
  peerGroups = 0;
  frameStart = 0;
  frameEnd = 0;
  private readonly row: Row;
  private readonly slots: readonly number[];
  private readonly peerOrder: RowOrder;
  private readonly startEdge: Edge;
  private readonly endEdge: Edge;

  /** Rows are held as the partition's keys, the order's keys, and `slots`. */
  constructor(window: Window, slots: readonly number[], builder: Builder) {
    this.rows = new RowStore(builder.session);
    this.row = builder.row;
    this.slots = slots;
    const parts = window.orderBy.map(({ expression, descending }) => ({ type: expression.type, descending }));
    this.peerOrder = rowOrder(parts, window.partitionBy.length);
    this.startEdge = this.compileEdge(window, window.frame.start, false, builder);
    this.endEdge = this.compileEdge(window, window.frame.end, true, builder);
  }

  clear(): void {
    this.rows.clear();
    this.current = -1;
    this.peersEnd = 0;
    this.peerGroups = 0;
    this.frameStart = 0;
    this.frameEnd = 0;
  }

  /** Puts a row back in the slots. */
  load(position: number): void {
    restore(this.rows.at(position), this.row, this.slots);
  }

  /** Moves to the next row. False at the end. */
  advance(): boolean {
    const { rows } = this;
    if (++this.current === rows.count) return false;
    if (this.current === this.peersEnd) {
      const first = rows.at(this.current);
      this.peersStart = this.peersEnd++;
      while (this.peersEnd < rows.count && this.peerOrder(first, rows.at(this.peersEnd)) === 0) this.peersEnd++;
      this.peerGroups++;
    }
    this.frameStart = this.startEdge(this.frameStart);
    this.frameEnd = this.endEdge(this.frameEnd);
    return true;
  }

  private compileEdge(window: Window, bound: FrameBound, isEnd: boolean, builder: Builder): Edge {
    if (bound.kind === 'unbounded-preceding') return () => 0;
    if (bound.kind === 'unbounded-following') return () => this.rows.count;
    if (window.frame.unit === 'range') return this.compileRangeEdge(window, bound, isEnd, builder);
    const offset = bound.value === null ? (): number => 0 : asInteger(bound.value, builder);
    const sign = bound.kind === 'preceding' ? -1 : 1;
    return () => {
      const count = offset();
      if (count === null || count < 0) throw wrongFrameOffset();
      return Math.min(Math.max(this.current + sign * Number(count) + Number(isEnd), 0), this.rows.count);
    };
  }

  /** Rows are sorted by the key, and the bound follows the key, so each edge only moves forward. */
  private compileRangeEdge(window: Window, bound: FrameBound, isEnd: boolean, builder: Builder): Edge {
    const peersEdge = (): number => (isEnd ? this.peersEnd : this.peersStart);
    if (bound.value === null) return peersEdge;
    const { session } = builder;
    const [{ expression, descending }] = window.orderBy;
    const type = comparisonType(expression, bound.value, session);
    const key = builder.value(coerceTo(expression, type, session));
    const limit = builder.value(coerceTo(bound.value, type, session));
    const compare = comparator(type);
    const precedesEdge = (value: Value, edge: NonNullable<Value>): boolean => {
      const order = (value === null ? -1 : compare(value, edge)) * (descending ? -1 : 1);
      return order < 0 || (isEnd && order === 0);
    };
    return (previous) => {
      this.load(this.current);
      const edge = limit();
      if (edge === null) return peersEdge();
      let position = previous;
      for (; position < this.rows.count; position++) {
        this.load(position);
        if (!precedesEdge(key(), edge)) break;
      }
      return position;
    };
  }
}
