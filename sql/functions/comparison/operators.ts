/** `=`, `<>`, `<`, `<=`, `>`, `>=`, `<=>` and BETWEEN. */

import type { SqlType } from '../../../core/types/sql-type.ts';
import { BOOLEAN, DOUBLE, isNumeric } from '../../../core/types/types.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asType, conversionOf } from '../arguments.ts';
import { anyNullable, type CallSite, define } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { comparesNatively, heldOrder, orderOf, type Pair, pairsOf } from './pairs.ts';
import { pairTypes } from './rules.ts';

/** An operator is its three answers, so that one closure serves all six. */
interface Answers {
  readonly less: number;
  readonly equal: number;
  readonly greater: number;
}

const OPERATORS = new Map<string, Answers>([
  ['=', { less: 0, equal: 1, greater: 0 }],
  ['<>', { less: 1, equal: 0, greater: 1 }],
  ['<', { less: 1, equal: 0, greater: 0 }],
  ['<=', { less: 1, equal: 1, greater: 0 }],
  ['>', { less: 0, equal: 0, greater: 1 }],
  ['>=', { less: 0, equal: 1, greater: 1 }],
]);

/** Where the operand lies in the row, when it can be compared as it lies. */
function readySlot(operand: Expression, type: SqlType, compiler: Compiler): number | undefined {
  return conversionOf(operand, type, compiler.session) === null ? compiler.slotOf(operand) : undefined;
}

function compareNumbers({ left, right, type }: Pair, { less, equal, greater }: Answers, compiler: Compiler): Evaluator {
  const row = compiler.row as (number | null)[];
  const leftSlot = readySlot(left, type, compiler);
  const rightSlot = readySlot(right, type, compiler);
  const readRight = asType(right, compiler, type) as Evaluator<number>;
  if (leftSlot === undefined) {
    const readLeft = asType(left, compiler, type) as Evaluator<number>;
    return () => {
      const a = readLeft();
      if (a === null) return null;
      const b = readRight();
      return b === null ? null : a < b ? less : a > b ? greater : equal;
    };
  }
  if (rightSlot !== undefined) {
    return () => {
      const a = row[leftSlot];
      const b = row[rightSlot];
      return a === null || b === null ? null : a < b ? less : a > b ? greater : equal;
    };
  }
  if (right.kind === 'constant' && typeof right.value === 'number' && right.type.kind === type.kind) {
    const b = right.value;
    return () => {
      const a = row[leftSlot];
      return a === null ? null : a < b ? less : a > b ? greater : equal;
    };
  }
  return () => {
    const a = row[leftSlot];
    if (a === null) return null;
    const b = readRight();
    return b === null ? null : a < b ? less : a > b ? greater : equal;
  };
}

function compareScalars(pair: Pair, answers: Answers, compiler: Compiler): Evaluator {
  if (comparesNatively(pair)) return compareNumbers(pair, answers, compiler);
  const { less, equal, greater } = answers;
  const readLeft = asType(pair.left, compiler, pair.type);
  const readRight = asType(pair.right, compiler, pair.type);
  const compare = orderOf(pair);
  return () => {
    const a = readLeft();
    if (a === null) return null;
    const b = readRight();
    if (b === null) return null;
    const order = compare(a, b);
    return order < 0 ? less : order > 0 ? greater : equal;
  };
}

const SIGN: Answers = { less: -1, equal: 0, greater: 1 };

/** The first pair that differs decides. A NULL before it leaves the order unknown, but not the inequality. */
function compareRows(pairs: readonly Pair[], { less, equal, greater }: Answers, compiler: Compiler): Evaluator {
  const signs = pairs.map((pair) => compareScalars(pair, SIGN, compiler));
  const needsOrder = less !== greater;
  return () => {
    let answer: number | null = equal;
    for (const signOfPair of signs) {
      const sign = signOfPair();
      if (sign === 0) continue;
      if (sign !== null) return sign === -1 ? less : greater;
      if (needsOrder) return null;
      answer = null;
    }
    return answer;
  };
}

function bindComparison(site: CallSite, answers: Answers): Binding {
  const pairs = pairsOf(site.args[0], site.args[1], site);
  return {
    type: BOOLEAN,
    nullable: pairs.some(({ left, right }) => left.nullable || right.nullable),
    compile: (compiler: Compiler): Evaluator =>
      pairs.length === 1 ? compareScalars(pairs[0], answers, compiler) : compareRows(pairs, answers, compiler),
  };
}

function nullSafeEquality(pair: Pair, compiler: Compiler): () => boolean {
  const readLeft = asType(pair.left, compiler, pair.type);
  const readRight = asType(pair.right, compiler, pair.type);
  const compare = orderOf(pair);
  return () => {
    const a = readLeft();
    const b = readRight();
    return a === b || (a !== null && b !== null && compare(a, b) === 0);
  };
}

function bindNullSafeEquals(site: CallSite): Binding {
  const pairs = pairsOf(site.args[0], site.args[1], site);
  const compile = (compiler: Compiler): Evaluator => {
    const tests = pairs.map((pair) => nullSafeEquality(pair, compiler));
    return () => {
      for (const isEqual of tests) if (!isEqual()) return 0;
      return 1;
    };
  };
  return { type: BOOLEAN, nullable: false, compile };
}

/** All three operands are compared in one way: as dates if one is a date, and as numbers unless all are text. */
function boundsOf(site: CallSite): Pair[] {
  const [left, ...bounds] = site.args;
  const typeOf = pairTypes(site, site.args);
  const pairs = bounds.map((right) => ({ left, right, type: typeOf(left, right) }));
  const other = pairs.find(({ right, type }) => type.kind !== 'string' && right.type.kind !== 'null')?.type;
  if (other === undefined) return pairs;
  const type = isNumeric(other) ? DOUBLE : other;
  return pairs.map((pair) => (pair.type.kind === 'string' ? { ...pair, type } : pair));
}

function compileBetween(low: Pair, high: Pair, compiler: Compiler): Evaluator {
  if (low.type.kind === high.type.kind && comparesNatively(low) && comparesNatively(high)) {
    const [read, readLow, readHigh] = [low.left, low.right, high.right].map(
      (operand) => asType(operand, compiler, low.type) as Evaluator<number>,
    );
    return () => {
      const value = read();
      if (value === null) return null;
      const least = readLow();
      if (least !== null && value < least) return 0;
      const most = readHigh();
      if (most !== null && value > most) return 0;
      return least === null || most === null ? null : 1;
    };
  }
  const read = compiler.value(low.left);
  const orderToLow = heldOrder(low, compiler);
  const orderToHigh = heldOrder(high, compiler);
  return () => {
    const value = read();
    const toLow = orderToLow(value);
    if (toLow !== null && toLow < 0) return 0;
    const toHigh = orderToHigh(value);
    if (toHigh !== null && toHigh > 0) return 0;
    return toLow === null || toHigh === null ? null : 1;
  };
}

function bindBetween(site: CallSite): Binding {
  const [low, high] = boundsOf(site);
  return {
    type: BOOLEAN,
    nullable: anyNullable(site.args),
    compile: (compiler: Compiler): Evaluator => compileBetween(low, high, compiler),
  };
}

export const comparisonOperators: readonly FunctionDefinition[] = [
  ...Array.from(OPERATORS, ([name, answers]) =>
    define(name, 2, (site) => bindComparison(site, answers), { acceptsRows: true }),
  ),
  define('<=>', 2, bindNullSafeEquals, { acceptsRows: true }),
  define('between', 3, bindBetween),
];
