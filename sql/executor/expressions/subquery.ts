/** Evaluates the subqueries that the optimizer did not turn into joins. */
import { present } from '../../../core/assert.ts';
import { subqueryReturnsManyRows } from '../../../core/errors/queries.ts';
import { END, type Task, WAIT } from '../../../core/fiber.ts';
import { comparator } from '../../../core/types/compare.ts';
import type { Value } from '../../../core/value.ts';
import { coerceTo } from '../../functions/cast.ts';
import { comparisonType } from '../../functions/comparison/rules.ts';
import type { Evaluator } from '../../functions/definition.ts';
import type { Quantified, Subquery } from '../../resolver/expression.ts';
import type { Builder, RowIterator } from '../iterator.ts';
import { capture, restore } from '../keys.ts';
import { KeySet } from '../spill/key-set.ts';
import { RowStore, type Values } from '../spill/row-store.ts';

/** The value, or the task that finds it. */
export type SubqueryStart = () => Task<Value> | Value;

/** Runs the query, until `visit` returns false for a row. */
function* forEachRow(rows: RowIterator, builder: Builder, visit: () => boolean): Task<void> {
  rows.open();
  for (;;) {
    const step = rows.next();
    if (step === WAIT) yield builder.fiber.takeParked();
    else if (step === END || !visit()) return;
  }
}

export function compileSubquery(
  node: Subquery,
  rows: RowIterator,
  dependent: boolean,
  builder: Builder,
): SubqueryStart {
  if (node.quantified !== null) return compileQuantified(node, node.quantified, rows, dependent, builder);
  const { slot } = node.query.outputs[node.output];
  function* scalar(): Task<Value> {
    let value: Value | undefined;
    yield* forEachRow(rows, builder, () => {
      const isFirst = value === undefined;
      value = isFirst ? builder.row[slot] : null;
      if (isFirst) return true;
      if (!builder.session.ignoresErrors) throw subqueryReturnsManyRows();
      builder.session.warnOnly(subqueryReturnsManyRows());
      return false;
    });
    return value ?? null;
  }
  function* exists(): Task<Value> {
    let found = 0;
    yield* forEachRow(rows, builder, () => {
      found = 1;
      return false;
    });
    return found;
  }
  const find = node.form === 'exists' ? exists : scalar;
  if (dependent) return find;
  const known = builder.perExecution((): { value: Value | undefined } => ({ value: undefined }));
  function* findOnce(): Task<Value> {
    const value = yield* find();
    known().value = value;
    return value;
  }
  return () => {
    const { value } = known();
    return value === undefined ? findOnce() : value;
  };
}

/** Folds a comparison over rows in three-valued logic. */
class Verdict {
  value: Value = null;
  private readonly comparison: Evaluator;
  /** The comparison's result that settles the question: true for ANY, false for ALL. */
  private readonly decisive: number;

  constructor(quantified: Quantified, builder: Builder) {
    this.comparison = builder.value(quantified.comparison);
    this.decisive = quantified.quantifier === 'any' ? 1 : 0;
  }

  reset(): void {
    this.value = 1 - this.decisive;
  }

  /** Takes in the current row. False once the answer is known. */
  readonly consider = (): boolean => {
    const result = this.comparison();
    if (result === null || result === this.decisive) this.value = result;
    return result !== this.decisive;
  };
}

function compileQuantified(
  node: Subquery,
  quantified: Quantified,
  rows: RowIterator,
  dependent: boolean,
  builder: Builder,
): SubqueryStart {
  const operands = quantified.operands.map((operand) => builder.value(operand));
  const loadOperands = (): void => {
    for (let at = 0; at < operands.length; at++) builder.row[quantified.operandSlots[at].slot] = operands[at]();
  };
  const verdict = new Verdict(quantified, builder);
  if (dependent) {
    const scan = function* (): Task<Value> {
      verdict.reset();
      yield* forEachRow(rows, builder, verdict.consider);
      return verdict.value;
    };
    return () => {
      loadOperands();
      return scan();
    };
  }
  const result = new MaterializedResult(node, quantified, verdict, builder);
  return () => {
    loadOperands();
    return result.filled ? result.answer() : result.fillAndAnswer(rows);
  };
}

/**
 * What a quantified comparison needs of a result that is read once. IN looks its operands up in a set, and tries rows
 * one by one only where NULLs are involved. The other operators are decided by the lowest value, the highest, and NULL.
 */
class MaterializedResult {
  filled = false;
  private readonly builder: Builder;
  private readonly verdict: Verdict;
  private readonly outputSlots: readonly number[];
  private readonly operandKeys: readonly Evaluator[];
  private readonly outputKeys: readonly Evaluator[];
  private readonly compare: (left: NonNullable<Value>, right: NonNullable<Value>) => number;
  private readonly keys: KeySet | null;
  private readonly rowsWithNull: RowStore;
  private readonly otherRows: RowStore;

  constructor(node: Subquery, quantified: Quantified, verdict: Verdict, builder: Builder) {
    const { session } = builder;
    const { outputs } = node.query;
    const types = outputs.map((output, at) => comparisonType(quantified.operandSlots[at], output, session));
    this.builder = builder;
    this.verdict = verdict;
    this.outputSlots = outputs.map((output) => output.slot);
    this.operandKeys = quantified.operandSlots.map((operand, at) =>
      builder.value(coerceTo(operand, types[at], session)),
    );
    this.outputKeys = outputs.map((output, at) => builder.value(coerceTo(output, types[at], session)));
    this.compare = comparator(types[0]);
    this.keys = quantified.operator === '=' && quantified.quantifier === 'any' ? new KeySet(session, types) : null;
    this.rowsWithNull = new RowStore(session);
    this.otherRows = new RowStore(session);
    builder.afterExecution(() => this.clear());
  }

  *fillAndAnswer(rows: RowIterator): Task<Value> {
    const { builder, keys, outputSlots } = this;
    const isSingleColumn = outputSlots.length === 1;
    let lowest: Values | undefined;
    let highest: Values | undefined;
    this.clear();
    yield* forEachRow(rows, builder, () => {
      const key = this.outputKeys.map((evaluate) => evaluate());
      const held = capture(key, builder.row, outputSlots);
      if (key.includes(null)) {
        if (!isSingleColumn || this.rowsWithNull.count === 0) this.rowsWithNull.append(held);
      } else if (keys !== null) {
        keys.add(key);
        // Against a lone NULL operand, any one row stands for all.
        if (!isSingleColumn || this.otherRows.count === 0) this.otherRows.append(held);
      } else {
        if (lowest === undefined || this.precedes(held, lowest)) lowest = held;
        if (highest === undefined || this.precedes(highest, held)) highest = held;
      }
      return true;
    });
    for (const extreme of [lowest, highest]) if (extreme !== undefined) this.otherRows.append(extreme);
    keys?.seal();
    this.filled = true;
    return this.answer();
  }

  answer(): Value {
    this.verdict.reset();
    let triesOtherRows = true;
    if (this.keys !== null) {
      const key = this.operandKeys.map((evaluate) => evaluate());
      triesOtherRows = key.includes(null);
      if (!triesOtherRows && this.keys.has(key)) return 1;
    }
    if (this.tryRows(this.rowsWithNull) && triesOtherRows) this.tryRows(this.otherRows);
    return this.verdict.value;
  }

  /** False once the answer is known. */
  private tryRows(rows: RowStore): boolean {
    for (let at = 0; at < rows.count; at++) {
      restore(rows.at(at), this.builder.row, this.outputSlots);
      if (!this.verdict.consider()) return false;
      // IN has missed in its set, so unknown is the best that it can get.
      if (this.keys !== null && this.verdict.value === null) return false;
    }
    return true;
  }

  private precedes(left: Values, right: Values): boolean {
    return this.compare(present(left[0], 'a key'), present(right[0], 'a key')) < 0;
  }

  private clear(): void {
    this.filled = false;
    this.keys?.clear();
    this.rowsWithNull.clear();
    this.otherRows.clear();
  }
}
