import type { Task } from '../../../core/fiber.ts';
import type { Row } from '../../../core/value.ts';
import type { DuplicateLock } from '../../../engine/handler.ts';
import { type Builder, type Resumable, SUSPENDED } from '../../executor/iterator.ts';
import type { TableSource } from '../../resolver/query.ts';
import {
  type Assignment,
  compileAssignment,
  hasChanged,
  readSlots,
  resumed,
  type ViewCheck,
  writeSlots,
} from './assignments.ts';
import { duplicateKeyError } from './duplicate.ts';
import { type Faults, SKIPPED } from './ignore.ts';
import { blankRow } from './key-lookup.ts';
import type { RowWriter } from './row-writer.ts';

export interface UpdaterOptions {
  readonly writer: RowWriter;
  readonly assignments: readonly Assignment[];
  readonly viewCheck: ViewCheck | null;
  readonly faults: Faults;
  readonly onDuplicate: DuplicateLock;
  /** Whether NULL for a NOT NULL column is an error outside strict mode too. */
  readonly refusesNull: boolean;
}

/** Applies one table's assignments to one row at a time. */
export class Updater {
  readonly source: TableSource;
  readonly writer: RowWriter;
  readonly assigned: ReadonlySet<number>;
  readonly before: Row;
  readonly after: Row;
  private readonly options: UpdaterOptions;
  private readonly builder: Builder;
  private readonly steps: readonly { column: number; evaluate: Resumable }[];

  constructor(options: UpdaterOptions, builder: Builder) {
    const { writer, assignments } = options;
    this.source = assignments[0].source;
    this.writer = writer;
    this.assigned = new Set(assignments.map(({ column }) => column));
    this.before = blankRow(writer.table);
    this.after = blankRow(writer.table);
    this.options = options;
    this.builder = builder;
    this.steps = assignments.map((assignment) => ({
      column: assignment.column,
      evaluate: compileAssignment(assignment, writer.rules, builder),
    }));
  }

  /**
   * Fills `before` and `after` from the row in the slots, which it leaves as they were. Each assignment sees those to
   * its left. Returns false if the row is to be skipped.
   */
  *compute(): Task<boolean> {
    const { source, before, after, builder } = this;
    const { viewCheck, faults } = this.options;
    readSlots(source, builder.row, before);
    for (const { column, evaluate } of this.steps) {
      const value = evaluate();
      builder.row[source.firstSlot + column] = value === SUSPENDED ? yield* resumed(evaluate, builder) : value;
    }
    readSlots(source, builder.row, after);
    this.writer.rules.generate(after);
    const violation = viewCheck === null ? null : yield* viewCheck.violation(after);
    writeSlots(source, builder.row, before);
    if (violation !== null) faults.report(violation);
    return violation === null;
  }

  /** Stores `after` in place of `before`. Returns whether the row changed. Triggers fire even if it did not. */
  *store(): Task<boolean> {
    const { writer, before, after } = this;
    const { rules, triggers } = writer;
    const { faults, onDuplicate, refusesNull } = this.options;
    if (triggers.before.update !== null) {
      if (hasChanged(before, after)) rules.stamp(before, after, this.assigned);
      yield* triggers.before.update.fire(before, after);
    }
    rules.complete(after, refusesNull);
    const changes = hasChanged(before, after);
    if (changes) {
      rules.stamp(before, after, this.assigned);
      const violation = rules.violation(after);
      const duplicate =
        violation === null ? yield* faults.guard(writer, writer.update(before, after, onDuplicate)) : null;
      if (duplicate === SKIPPED) return false;
      const fault =
        violation ?? (duplicate && duplicateKeyError(writer.table.definition, duplicate, after, this.builder.session));
      if (fault !== null) {
        faults.report(fault);
        return false;
      }
    }
    if (triggers.after.update !== null) yield* triggers.after.update.fire(before, after);
    return changes;
  }
}
