/** Counts and times each iterator, for EXPLAIN ANALYZE. */
import type { Clock } from '../../../core/clock.ts';
import { END, ROW, type Step, type Task } from '../../../core/fiber.ts';
import type { RowIterator } from '../../executor/iterator.ts';
import type { PlanNode } from '../../optimizer/plan.ts';
import { DISCARD_ROWS } from '../../session/result.ts';
import type { Explanation } from './explanation.ts';

/** Totals over all loops. Times are in milliseconds, and include the iterators below but no waits. */
export interface Measurement {
  loops: number;
  rows: number;
  untilFirstRow: number;
  total: number;
}

class MeasuredIterator implements RowIterator {
  private readonly measured: RowIterator;
  private readonly measurement: Measurement;
  private readonly clock: Clock;
  private awaitsFirstRow = false;

  constructor(measured: RowIterator, measurement: Measurement, clock: Clock) {
    this.measured = measured;
    this.measurement = measurement;
    this.clock = clock;
  }

  open(): void {
    const start = this.clock.monotonic();
    this.measurement.loops++;
    this.awaitsFirstRow = true;
    this.measured.open();
    this.charge(start);
  }

  next(): Step {
    const start = this.clock.monotonic();
    const step = this.measured.next();
    this.charge(start);
    if (step === ROW) this.measurement.rows++;
    if (step === ROW || step === END) this.awaitsFirstRow = false;
    return step;
  }

  rejectRow(): void {
    this.measured.rejectRow?.();
  }

  private charge(start: number): void {
    const elapsed = this.clock.monotonic() - start;
    this.measurement.total += elapsed;
    if (this.awaitsFirstRow) this.measurement.untilFirstRow += elapsed;
  }
}

/** Runs the query, and throws its rows away. */
export function* measure({ executable, plan }: Explanation): Task<Map<PlanNode, Measurement>> {
  const measurements = new Map<PlanNode, Measurement>();
  const { clock } = executable.context.session.instance;
  yield* executable.run(plan, DISCARD_ROWS, (node, iterator) => {
    const measurement = measurements.get(node) ?? { loops: 0, rows: 0, untilFirstRow: 0, total: 0 };
    measurements.set(node, measurement);
    return new MeasuredIterator(iterator, measurement, clock);
  });
  return measurements;
}
