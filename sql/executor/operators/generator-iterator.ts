import { END, ROW, type Step, type Wait } from '../../../core/fiber.ts';
import type { Builder, RowIterator } from '../iterator.ts';

/** Yields ROW when it has put a row in the slots, and waits as a task does. */
export type RowTask = Generator<Wait | typeof ROW, void, void>;

/** For operators whose state is more naturally a generator's, at a few tens of nanoseconds more a row. */
export class GeneratorIterator implements RowIterator {
  private readonly builder: Builder;
  private readonly start: () => RowTask;
  private task: RowTask | null = null;

  constructor(builder: Builder, start: () => RowTask) {
    this.builder = builder;
    this.start = start;
    builder.afterExecution(() => this.open());
  }

  open(): void {
    this.task = null;
  }

  next(): Step {
    const { fiber } = this.builder;
    if (fiber.tick()) return fiber.park(fiber.pause);
    this.task ??= this.start();
    const step = this.task.next();
    if (step.done) return END;
    return step.value === ROW ? ROW : fiber.park(step.value);
  }
}
