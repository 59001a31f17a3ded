/** The two sources of an INSERT's rows: a VALUES list and a query. */
import { END, ROW, type Task, WAIT } from '../../../core/fiber.ts';
import { assigner } from '../../../core/types/assign.ts';
import type { Value } from '../../../core/value.ts';
import type { ColumnDefinition } from '../../../engine/schema.ts';
import type { Runner } from '../../executor/executable.ts';
import { type Builder, type Resumable, type RowIterator, SUSPENDED } from '../../executor/iterator.ts';
import { capture, restore } from '../../executor/keys.ts';
import { GeneratorIterator, type RowTask } from '../../executor/operators/generator-iterator.ts';
import { RowStore } from '../../executor/spill/row-store.ts';
import { defaultValue } from '../../resolver/defaults.ts';
import type { Expression, SlotReference } from '../../resolver/expression.ts';
import { type LiteralText, plainType } from '../../resolver/literals.ts';
import type { TableSource } from '../../resolver/query.ts';
import type { TargetColumn } from '../../resolver/targets.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { compileAssignment, resumed, writeSlots } from './assignments.ts';
import type { Inserter } from './inserter.ts';
import { type RowRules, storer } from './row-rules.ts';
import { ROW_WRITE_COST } from './row-writer.ts';

/** One value of a VALUES list. A plain number or string is only that, with no tree; null is DEFAULT. */
export type Cell = number | string | Expression | null;

type PlainStorer = (value: number | string) => Value;

function plainStorer(column: ColumnDefinition, text: LiteralText, session: Session): PlainStorer {
  let storeNumber: PlainStorer | undefined;
  let storeString: PlainStorer | undefined;
  return (value) => {
    if (typeof value === 'number') {
      storeNumber ??= assigner(plainType(value, text), column, session);
      return storeNumber(value);
    }
    storeString ??= assigner(plainType(value, text), column, session);
    return storeString(value);
  };
}

export interface ValuesList {
  readonly source: TableSource;
  readonly targets: readonly TargetColumn[];
  readonly rows: readonly (readonly Cell[])[];
  /** Whether a value reads a column of its own row, so that the row must be in the slots. */
  readonly readsRow: boolean;
  readonly text: LiteralText;
}

export function insertValues(list: ValuesList, inserter: Inserter, rules: RowRules, builder: Builder): Runner {
  const { source, targets, readsRow } = list;
  const { session, fiber } = builder;
  const { columns } = source.table.definition;
  const plainStorers = targets.map(({ column }) => plainStorer(columns[column], list.text, session));
  const rows = list.rows.map((cells) =>
    cells.map((cell, at): number | string | Resumable =>
      typeof cell === 'object' ? compileAssignment({ ...targets[at], value: cell }, rules, builder) : cell,
    ),
  );
  const unassigned = readsRow ? targets.map(({ column }) => defaultValue(columns[column])) : [];
  return function* (): Task<Outcome> {
    const { row } = inserter;
    inserter.begin();
    for (const cells of rows) {
      inserter.beginRow();
      for (let at = 0; at < unassigned.length; at++) row[targets[at].column] = unassigned[at];
      for (let at = 0; at < cells.length; at++) {
        const cell = cells[at];
        if (typeof cell !== 'function') {
          row[targets[at].column] = plainStorers[at](cell);
          continue;
        }
        if (readsRow) writeSlots(source, builder.row, row);
        const value = cell();
        row[targets[at].column] = value === SUSPENDED ? yield* resumed(cell, builder) : value;
      }
      yield* inserter.store();
      if (fiber.tick(ROW_WRITE_COST)) yield fiber.pause;
    }
    return inserter.finish();
  };
}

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
      yield* inserter.store();
      fiber.spend(ROW_WRITE_COST);
    }
    return inserter.finish();
  };
}
