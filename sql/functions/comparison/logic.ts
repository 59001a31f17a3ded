/** Three-valued logic, and the IS tests that leave it. */

import { BOOLEAN } from '../../../core/types/types.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asTruth } from '../arguments.ts';
import { anyNullable, define, scalar } from '../define.ts';
import type { Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { compileScalarIn } from './in-list.ts';
import type { Pair } from './pairs.ts';
import { comparisonType } from './rules.ts';

/** AND stops at the first 0, and OR at the first 1. */
function connect(terms: readonly Evaluator<number>[], decisive: number): Evaluator {
  const otherwise = 1 - decisive;
  if (terms.length === 2) {
    const [first, second] = terms;
    return () => {
      const a = first();
      if (a === decisive) return decisive;
      const b = second();
      return a === null && b !== decisive ? null : b;
    };
  }
  return () => {
    let answer: number | null = otherwise;
    for (let at = 0; at < terms.length; at++) {
      const truth = terms[at]();
      if (truth === decisive) return decisive;
      if (truth === null) answer = null;
    }
    return answer;
  };
}

/** Below this, trying each term is as quick as hashing. */
const SHORTEST_HASHED_CHAIN = 8;

/** A long `a = 1 OR a = 2 OR ...` runs as the IN list that it is. Null for any other terms. */
function asInList(terms: readonly Expression[], compiler: Compiler): Evaluator | null {
  if (terms.length < SHORTEST_HASHED_CHAIN) return null;
  const pairs: Pair[] = [];
  for (const term of terms) {
    if (term.kind !== 'call' || term.definition.name !== '=') return null;
    const [left, right] = term.args;
    if (left.kind !== 'column' || (right.kind !== 'constant' && right.kind !== 'parameter')) return null;
    if (pairs.length > 0 && left.slot !== compiler.slotOf(pairs[0].left)) return null;
    pairs.push({ left, right, type: comparisonType(left, right, compiler.session) });
  }
  return compileScalarIn(pairs, compiler);
}

const connective = (name: string, decisive: number): FunctionDefinition =>
  define(name, [1, Infinity], ({ args }) => ({
    type: BOOLEAN,
    nullable: anyNullable(args),
    compile: (compiler: Compiler): Evaluator =>
      (name === 'or' ? asInList(args, compiler) : null) ??
      connect(
        args.map((term) => asTruth(term, compiler)),
        decisive,
      ),
  }));

/** Gives `ifSo` when the operand's truth is `truth`. */
const truthTest = (name: string, truth: number, ifSo: number): FunctionDefinition =>
  define(name, 1, ({ args }) => ({
    type: BOOLEAN,
    nullable: false,
    compile(compiler: Compiler): Evaluator {
      const read = asTruth(args[0], compiler);
      return () => (read() === truth ? ifSo : 1 - ifSo);
    },
  }));

const nullTest = (name: string, ifNull: number): FunctionDefinition =>
  define(name, 1, ({ args }) => ({
    type: BOOLEAN,
    nullable: false,
    compile(compiler: Compiler): Evaluator {
      const { row } = compiler;
      const slot = compiler.slotOf(args[0]);
      if (slot !== undefined) return () => (row[slot] === null ? ifNull : 1 - ifNull);
      const read = compiler.value(args[0]);
      return () => (read() === null ? ifNull : 1 - ifNull);
    },
  }));

export const isNullFunction = nullTest('isnull', 1);

export const logicalOperators: readonly FunctionDefinition[] = [
  connective('and', 0),
  connective('or', 1),
  scalar('xor', [asTruth, asTruth], BOOLEAN, () => (a, b) => a ^ b),
  scalar('not', [asTruth], BOOLEAN, () => (truth) => 1 - truth),
  nullTest('isnotnull', 0),
  truthTest('istrue', 1, 1),
  truthTest('isfalse', 0, 1),
  truthTest('isnottrue', 1, 0),
  truthTest('isnotfalse', 0, 0),
];
