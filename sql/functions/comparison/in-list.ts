/**
 * `x IN (a, b, ...)`. Items that are fixed for the execution go into hash sets, one for each type in which they are
 * compared with `x`. The others are tried in turn.
 */
import { equalityKey } from '../../../core/types/compare.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BOOLEAN } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { conversionOf, isFixed } from '../arguments.ts';
import { requireScalars } from '../call.ts';
import { type CallSite, define } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { heldOrder, leavesOf, type Pair, pairsOf, toleranceOf } from './pairs.ts';
import { pairTypes } from './rules.ts';

/** 1 when the held value is among some items; else null if that is unknown, and 0. */
type Search<Held> = (held: Held) => number | null;

/** Gives a value's key in a set, and null for NULL. */
type Keying = (value: Value) => unknown;

function keying(expression: Expression, type: SqlType, compiler: Compiler): Keying {
  const convert = conversionOf(expression, type, compiler.session);
  const keyOf = equalityKey(type);
  return (held) => {
    const value = held === null || convert === null ? held : convert(held);
    return value === null ? null : keyOf(value);
  };
}

/** Constants that are held as they are compared need no closure each. */
function constantKeys(pairs: readonly Pair[], compiler: Compiler): Set<unknown> | null {
  const keys = new Set<unknown>();
  let from: SqlType | undefined;
  let keyOf: Keying | undefined;
  for (const { right, type } of pairs) {
    if (right.kind !== 'constant' || right.bitPattern || right.type.kind !== type.kind) return null;
    if (keyOf === undefined || right.type !== from) keyOf = keying(right, type, compiler);
    from = right.type;
    keys.add(keyOf(right.value));
  }
  return keys;
}

function keyReader({ right, type }: Pair, compiler: Compiler): () => unknown {
  const keyOf = keying(right, type, compiler);
  const read = compiler.value(right);
  return () => keyOf(read());
}

/** A set of constants serves every execution. */
function setOf(pairs: readonly Pair[], readers: readonly (() => unknown)[], compiler: Compiler): () => Set<unknown> {
  const build = (): Set<unknown> => new Set(readers.map((readKey) => readKey()));
  if (pairs.some(({ right, type }) => right.kind !== 'constant' || right.type.kind !== type.kind)) {
    return compiler.perExecution(build);
  }
  const keys = build();
  return () => keys;
}

function keySetOf(pairs: readonly Pair[], compiler: Compiler): () => Set<unknown> {
  const known = constantKeys(pairs, compiler);
  if (known !== null) return () => known;
  const readers = pairs.map((pair) => keyReader(pair, compiler));
  return setOf(pairs, readers, compiler);
}

const isHashable = (pair: Pair): boolean => isFixed(pair.right) && toleranceOf(pair) === 0;

function hashSearch(pairs: readonly Pair[], compiler: Compiler): Search<Value> {
  const keyOf = keying(pairs[0].left, pairs[0].type, compiler);
  const readKeys = keySetOf(pairs, compiler);
  if (!pairs.some(({ right }) => right.nullable)) return (value) => (readKeys().has(keyOf(value)) ? 1 : 0);
  return (value) => {
    const keys = readKeys();
    return keys.has(keyOf(value)) ? 1 : keys.has(null) ? null : 0;
  };
}

/** Tries one item, which has a pair for each scalar of the held row. */
function rowSearch(pairs: readonly Pair[], compiler: Compiler): Search<readonly Value[]> {
  const orders = pairs.map((pair) => heldOrder(pair, compiler));
  return (values) => {
    let answer: number | null = 1;
    for (let at = 0; at < orders.length; at++) {
      const order = orders[at](values[at]);
      if (order === null) answer = null;
      else if (order !== 0) return 0;
    }
    return answer;
  };
}

function itemSearch(pair: Pair, compiler: Compiler): Search<Value> {
  const orderTo = heldOrder(pair, compiler);
  return (value) => {
    const order = orderTo(value);
    return order === null ? null : Number(order === 0);
  };
}

function anyOf<Held>(searches: readonly Search<Held>[]): Search<Held> {
  if (searches.length === 1) return searches[0];
  return (held) => {
    let answer: number | null = 0;
    for (const search of searches) {
      const found = search(held);
      if (found === 1) return 1;
      if (found === null) answer = null;
    }
    return answer;
  };
}

function groupedBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return [...groups.values()];
}

const signatureOf = ({ type }: Pair): string => `${type.kind} ${type.scale} ${type.collation.name}`;

/** The pairs have one left side. */
export function compileScalarIn(pairs: readonly Pair[], compiler: Compiler): Evaluator {
  const hashable: Pair[] = [];
  const others: Pair[] = [];
  for (const pair of pairs) (isHashable(pair) ? hashable : others).push(pair);
  const isUniform = hashable.length > 0 && hashable.every(({ type }) => type === hashable[0].type);
  const search = anyOf([
    ...(isUniform ? [hashable] : groupedBy(hashable, signatureOf)).map((group) => hashSearch(group, compiler)),
    ...others.map((pair) => itemSearch(pair, compiler)),
  ]);
  const read = compiler.value(pairs[0].left);
  return () => {
    const value = read();
    return value === null ? null : search(value);
  };
}

/** Each part is prefixed with its length, so that no two rows share a key. */
function joinKeys(keys: readonly unknown[]): string | null {
  return keys.includes(null) ? null : keys.map((key) => `${String(key).length}:${key}`).join('');
}

/** The hash set answers unless a NULL is involved: only the items themselves then tell false from unknown. */
function hashRowSearch(items: readonly Pair[][], compiler: Compiler): Search<readonly Value[]> {
  const keyings = items[0].map(({ left, type }) => keying(left, type, compiler));
  const readers = items.map((pairs) => {
    const parts = pairs.map((pair) => keyReader(pair, compiler));
    return (): string | null => joinKeys(parts.map((readKey) => readKey()));
  });
  const readKeys = setOf(items.flat(), readers, compiler);
  const searchEach = anyOf(items.map((pairs) => rowSearch(pairs, compiler)));
  return (values) => {
    const key = joinKeys(values.map((value, at) => keyings[at](value)));
    const keys = readKeys();
    if (key !== null && keys.has(key)) return 1;
    return key === null || keys.has(null) ? searchEach(values) : 0;
  };
}

function compileRowIn(items: readonly Pair[][], compiler: Compiler): Evaluator {
  const hashable = items.filter((pairs) => pairs.every(isHashable));
  const search = anyOf([
    ...groupedBy(hashable, (pairs) => pairs.map(signatureOf).join()).map((group) => hashRowSearch(group, compiler)),
    ...items.filter((pairs) => !pairs.every(isHashable)).map((pairs) => rowSearch(pairs, compiler)),
  ]);
  const readers = items[0].map(({ left }) => compiler.value(left));
  return () => search(readers.map((read) => read()));
}

function bindIn(site: CallSite): Binding {
  const [left, ...list] = site.args;
  const nullable = site.args.some((operand) =>
    operand.kind === 'row' ? leavesOf(operand).some((leaf) => leaf.nullable) : operand.nullable,
  );
  if (left.kind === 'row') {
    const items = list.map((item) => pairsOf(left, item, site));
    return { type: BOOLEAN, nullable, compile: (compiler: Compiler): Evaluator => compileRowIn(items, compiler) };
  }
  requireScalars(list);
  const typeOf = pairTypes(site, site.args);
  let last: Pair | undefined;
  const pairs = list.map((right) => {
    // Between integers the types alone decide, and a long list has few.
    const isAsLast = left.type.kind === 'integer' && right.type.kind === 'integer' && right.type === last?.right.type;
    last = { left, right, type: last !== undefined && isAsLast ? last.type : typeOf(left, right) };
    return last;
  });
  return { type: BOOLEAN, nullable, compile: (compiler: Compiler): Evaluator => compileScalarIn(pairs, compiler) };
}

export const inOperator: FunctionDefinition = define('in', [2, Infinity], bindIn, { acceptsRows: true });
