import { END, ROW, type Step } from '../../../core/fiber.ts';
import type { Expression } from '../../resolver/expression.ts';
import { ProjectedInput } from '../expressions/projected-input.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { ascendingOrder, capture, restore } from '../keys.ts';
import type { Values } from '../spill/row-store.ts';
import { SeenKeys } from '../spill/seen-keys.ts';
import { type RowOrder, Sorter } from '../spill/sorter.ts';
import { GeneratorIterator, type RowTask } from './generator-iterator.ts';

/**
 * Passes each key's first row on as it comes. Once the table of seen keys is full, rows with new keys are set aside.
 * At the end they are sorted by key to drop repeats, and then back into the order in which they came.
 */
export class DistinctIterator implements RowIterator {
  private readonly builder: Builder;
  private readonly input: ProjectedInput;
  private readonly carried: readonly number[];
  private readonly seen: SeenKeys;
  private readonly keyOrder: RowOrder;
  private readonly byKey: Sorter;
  private readonly byArrival: Sorter;
  private readonly setAside: GeneratorIterator;
  private setAsideCount = 0;
  private inputEnded = false;

  constructor(input: RowIterator, keys: readonly Expression[], carried: readonly number[], builder: Builder) {
    const types = keys.map((key) => key.type);
    this.builder = builder;
    this.input = new ProjectedInput(input, keys, builder, 'as it comes');
    this.carried = carried;
    this.seen = new SeenKeys(builder.session, types);
    this.keyOrder = ascendingOrder(types, 1);
    this.byKey = new Sorter(builder.session, this.keyOrder);
    this.byArrival = new Sorter(builder.session, (left, right) => Number(left[0]) - Number(right[0]));
    this.setAside = new GeneratorIterator(builder, () => this.rowsSetAside());
    builder.afterExecution(() => this.clear());
  }

  open(): void {
    this.clear();
    this.builder.session.status.Created_tmp_tables++;
    this.setAside.open();
    this.input.open();
  }

  next(): Step {
    const { input, seen, builder } = this;
    while (!this.inputEnded) {
      const step = input.next();
      if (step === END) this.inputEnded = true;
      else if (step !== ROW) return step;
      else if (seen.memoryUsed <= builder.session.variables.tmp_table_size) {
        if (seen.add(input.values)) return ROW;
      } else if (!seen.has(input.values)) {
        this.byKey.add(capture([this.setAsideCount++, ...input.values], builder.row, this.carried));
      }
    }
    return this.setAsideCount === 0 ? END : this.setAside.next();
  }

  private *rowsSetAside(): RowTask {
    const { fiber, row, session } = this.builder;
    session.status.Created_tmp_disk_tables++;
    this.byKey.finish();
    let previous: Values | undefined;
    for (let values = this.byKey.next(); values !== undefined; values = this.byKey.next()) {
      if (previous === undefined || this.keyOrder(previous, values) !== 0) this.byArrival.add([...values]);
      previous = values;
      if (fiber.tick()) yield fiber.pause;
    }
    this.byArrival.finish();
    for (let values = this.byArrival.next(); values !== undefined; values = this.byArrival.next()) {
      restore(values, row, this.carried);
      yield ROW;
    }
  }

  private clear(): void {
    this.seen.clear();
    this.byKey.clear();
    this.byArrival.clear();
    this.setAsideCount = 0;
    this.inputEnded = false;
  }
}
