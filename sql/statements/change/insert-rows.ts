/** INSERT ... SELECT: rows that come from a query. */
import { END, ROW, type Task, WAIT } from '../../../core/fiber.ts';
import type { Runner } from '../../executor/executable.ts';
import type { Builder, RowIterator } from '../../executor/iterator.ts';
import { capture, restore } from '../../executor/keys.ts';
import { GeneratorIterator, type RowTask } from '../../executor/operators/generator-iterator.ts';
import { RowStore } from '../../executor/spill/row-store.ts';
import type { SlotReference } from '../../resolver/expression.ts';
import type { Outcome } from '../../session/result.ts';
import type { Inserter } from './inserter.ts';
import { storer } from './row-rules.ts';
import { ROW_WRITE_COST } from './row-writer.ts';

/** Reads all of its input before it gives a row, for a statement that writes to a table that it reads. */
export function readAhead(input: RowIterator, slots: readonly number[], builder: Builder): RowIterator {
  const store = new RowStore(builder.session);
  builder.afterExecution(() => store.clear());
  return new GeneratorIterator(builder, function* (): RowTask {
    input.open();
    for (let step = input.next(); step !== END; step = input.next()) {
      if (step === WAIT) yield builder.fiber.takeParked();
      else store.append(capture([], builder.row, slots));
    }
    for (let at = 0; at < store.count; at++) {
      restore(store.at(at), builder.row, slots);
      yield ROW;
    }
  });
}

/** `outputs[n]` goes to `columns[n]`. */
export function insertRows(
  rows: RowIterator,
  outputs: readonly SlotReference[],
  columns: readonly number[],
  inserter: Inserter,
  builder: Builder,
): Runner {
  const { session, fiber } = builder;
  const storers = columns.map((column, at) => storer(outputs[at], inserter.definition.columns[column], session));
  return function* (): Task<Outcome> {
    inserter.begin();
    rows.open();
    for (let step = rows.next(); step !== END; step = rows.next()) {
      if (step === WAIT) {
        yield fiber.takeParked();
        continue;
      }
      inserter.beginRow();
      for (let at = 0; at < columns.length; at++)
        inserter.row[columns[at]] = storers[at](builder.row[outputs[at].slot]);
      const rest = inserter.store();
      if (rest !== null) yield* rest;
      fiber.spend(ROW_WRITE_COST);
    }
    return inserter.finish();
  };
}
