import { invalidLogarithm } from '../../../core/errors/functions.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { displayLength, doubleType } from '../../../core/types/types.ts';
import type { Integer } from '../../../core/value.ts';
import type { Session } from '../../session/session.ts';
import { asDecimal, asDouble, asInteger, isFixed } from '../arguments.ts';
import {
  type BoundCall,
  type CallSite,
  define,
  NULLABLE,
  optional,
  overloaded,
  scalar,
  VOLATILE,
  withAliases,
} from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, COMPUTED_DOUBLE, numericKindOfAll, numericTypesOf } from '../results.ts';
import { likeDecimal, likeDouble, modFunction } from './arithmetic.ts';
import { exponential, naturalLogarithm, power } from './precise.ts';
import { checkedDouble, checkedInteger } from './ranges.ts';

/** A function that is defined for every number. An infinite result is an error. */
const total = (name: string, compute: (value: number) => number): FunctionDefinition =>
  scalar(name, [asDouble], COMPUTED_DOUBLE, (call) => (value) => checkedDouble(compute(value), call), NULLABLE);

/** A function that is NULL outside its domain. */
const partial = (name: string, compute: (value: number) => number): FunctionDefinition =>
  scalar(name, [asDouble], COMPUTED_DOUBLE, () => (value) => nullIfNaN(compute(value)), NULLABLE);

const nullIfNaN = (value: number): number | null => (Number.isNaN(value) ? null : value);

function noLogarithm(session: Session): null {
  session.warn(invalidLogarithm());
  return null;
}

const logarithm = (name: string, compute: (value: number) => number): FunctionDefinition =>
  scalar(
    name,
    [asDouble],
    COMPUTED_DOUBLE,
    ({ session }) =>
      (value) =>
        value > 0 ? compute(value) : noLogarithm(session),
    NULLABLE,
  );

/** LOG(x) is natural, and LOG(base, x) is not. */
const logarithmToBase =
  ({ session }: BoundCall) =>
  (first: number, second?: number) => {
    if (second === undefined) return first > 0 ? naturalLogarithm(first) : noLogarithm(session);
    return first > 0 && first !== 1 && second > 0
      ? naturalLogarithm(second) / naturalLogarithm(first)
      : noLogarithm(session);
  };

function likeInteger({ args }: CallSite): SqlType {
  const [type] = numericTypesOf(args);
  return bigintOfWidth(displayLength(type), type.unsigned);
}

const absolute = overloaded(numericKindOfAll, {
  integer: scalar('abs', [asInteger], likeInteger, (call) => (value) => {
    return typeof value === 'number' ? Math.abs(value) : checkedInteger(value < 0n ? -value : value, call);
  }),
  decimal: scalar('abs', [asDecimal], likeDecimal, () => (value) => value.abs()),
  double: scalar('abs', [asDouble], likeDouble, () => Math.abs),
});

const RANDOM_MODULUS = 2 ** 30 - 1;

/** MySQL's generator, so that a seed gives the numbers that it gives there. */
function seededRandom(seed: Integer): () => number {
  const low = Number(BigInt.asIntN(32, BigInt(seed)));
  let first = ((Math.imul(low, 0x10001) + 55_555_555) >>> 0) % RANDOM_MODULUS;
  let second = (Math.imul(low, 0x10000001) >>> 0) % RANDOM_MODULUS;
  return () => {
    first = (first * 3 + second) % RANDOM_MODULUS;
    second = (first + second + 33) % RANDOM_MODULUS;
    return first / RANDOM_MODULUS;
  };
}

/** A fixed seed starts one sequence for the statement. Any other starts a new one for each row. */
function bindRandom({ args: [seed] }: CallSite): Binding {
  const compile = (compiler: Compiler): Evaluator => {
    if (seed === undefined) return Math.random;
    const readSeed = asInteger(seed, compiler);
    const start = (): (() => number) => seededRandom(readSeed() ?? 0);
    const sequence = isFixed(seed) ? compiler.perExecution(start) : start;
    return () => sequence()();
  };
  return { type: COMPUTED_DOUBLE, nullable: false, compile };
}

const arcTangent = (y: number, x?: number): number => (x === undefined ? Math.atan(y) : Math.atan2(y, x));

export const mathematicalFunctions: readonly FunctionDefinition[] = [
  absolute,
  modFunction,
  scalar('sign', [asDouble], bigintOfWidth(21), () => (value) => Math.sign(value) + 0),
  scalar('pi', [], doubleType(6, 8), () => () => Math.PI),
  ...withAliases(
    scalar(
      'pow',
      [asDouble, asDouble],
      COMPUTED_DOUBLE,
      (call) => (a, b) => checkedDouble(power(a, b), call),
      NULLABLE,
    ),
    'power',
  ),
  partial('sqrt', Math.sqrt),
  total('exp', exponential),
  logarithm('ln', naturalLogarithm),
  logarithm('log2', Math.log2),
  logarithm('log10', Math.log10),
  scalar('log', [asDouble, optional(asDouble)], COMPUTED_DOUBLE, logarithmToBase, NULLABLE),
  total('sin', Math.sin),
  total('cos', Math.cos),
  total('tan', Math.tan),
  total('cot', (angle) => 1 / Math.tan(angle)),
  partial('asin', Math.asin),
  partial('acos', Math.acos),
  ...withAliases(
    scalar('atan', [asDouble, optional(asDouble)], COMPUTED_DOUBLE, () => arcTangent, NULLABLE),
    'atan2',
  ),
  total('degrees', (radians) => radians * (180 / Math.PI)),
  total('radians', (degrees) => degrees * (Math.PI / 180)),
  define('rand', [0, 1], bindRandom, VOLATILE),
];
