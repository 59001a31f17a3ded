/** The functions that compare their arguments. */
import { comparator } from '../../../core/types/compare.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { BIGINT, DOUBLE, isTemporal, isTextual, temporalType, varcharType } from '../../../core/types/types.ts';
import type { Value } from '../../../core/value.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asType, conversionOf, type Present } from '../arguments.ts';
import { anyNullable, asSharedText, type CallSite, define, scalar } from '../define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from '../definition.ts';
import { bigintOfWidth, commonResult, comparingText, sharedCollation, WIDEST_DECIMAL, widestKind } from '../results.ts';
import { isNullFunction } from './logic.ts';

const NUMERIC_TYPES = { integer: BIGINT, decimal: WIDEST_DECIMAL, double: DOUBLE };

const typesOf = (args: readonly Expression[]): SqlType[] =>
  args.map(({ type }) => type).filter(({ kind }) => kind !== 'null');

/** Dates are ranked as dates, whatever they are mixed with. Everything else is ranked in the result's type. */
function rankingType(args: readonly Expression[], result: SqlType): SqlType {
  const hasDate = typesOf(args).some((type) => isTemporal(type) && type.kind !== 'time');
  return hasDate && !isTemporal(result) ? temporalType('datetime', 6) : result;
}

/** GREATEST, with a `direction` of 1, and LEAST. */
function bindExtreme(site: CallSite, direction: number): Binding {
  const { args, session } = site;
  if (args.some(({ type }) => isTextual(type))) sharedCollation(site, 'comparison');
  const { type, coercibility } = commonResult(site, args);
  const ranking = rankingType(args, type);
  const compile = (compiler: Compiler): Evaluator => {
    const compare = comparator(ranking);
    const operands = args.map((argument) => ({
      read: compiler.value(argument),
      toRank: conversionOf(argument, ranking, session),
      toResult: conversionOf(argument, type, session),
    }));
    return () => {
      let best: Value = null;
      let bestRank: Value = null;
      for (const { read, toRank, toResult } of operands) {
        const value = read();
        const rank = value === null || toRank === null ? value : toRank(value);
        if (value === null || rank === null) return null;
        if (bestRank !== null && compare(rank, bestRank) * direction <= 0) continue;
        bestRank = rank;
        best = ranking === type ? rank : toResult === null ? value : toResult(value);
      }
      return best;
    };
  };
  return { type, coercibility, nullable: anyNullable(args), compile };
}

/** Finds, among the arguments after the first, the position of the first at which the scan `stops`; -1 if none. */
function compileScan(
  args: readonly Expression[],
  type: SqlType,
  compiler: Compiler,
  stops: (order: number) => boolean,
): (value: Present) => number {
  const readers = args.slice(1).map((argument) => asType(argument, compiler, type));
  const compare = comparator(type);
  return (value) =>
    readers.findIndex((read) => {
      const item = read();
      return item !== null && stops(compare(value, item));
    });
}

function bindField(site: CallSite): Binding {
  const types = typesOf(site.args);
  const type =
    types.length > 0 && types.every((each) => isTextual(each) || isTemporal(each))
      ? varcharType(0, sharedCollation(site, 'comparison').collation)
      : NUMERIC_TYPES[widestKind(types)];
  const compile = (compiler: Compiler): Evaluator => {
    const read = asType(site.args[0], compiler, type);
    const find = compileScan(site.args, type, compiler, (order) => order === 0);
    return () => {
      const value = read();
      return value === null ? 0 : find(value) + 1;
    };
  };
  return { type: bigintOfWidth(3), nullable: false, compile };
}

function bindInterval({ args }: CallSite): Binding {
  const type = NUMERIC_TYPES[widestKind(typesOf(args))];
  const compile = (compiler: Compiler): Evaluator => {
    const read = asType(args[0], compiler, type);
    const findAbove = compileScan(args, type, compiler, (order) => order < 0);
    return () => {
      const value = read();
      if (value === null) return -1;
      const above = findAbove(value);
      return above < 0 ? args.length - 1 : above;
    };
  };
  return { type: bigintOfWidth(2), nullable: false, compile };
}

export const comparisonFunctions: readonly FunctionDefinition[] = [
  define('greatest', [2, Infinity], (site) => bindExtreme(site, 1)),
  define('least', [2, Infinity], (site) => bindExtreme(site, -1)),
  define('field', [2, Infinity], bindField),
  define('interval', [2, Infinity], bindInterval),
  isNullFunction,
  scalar('strcmp', [asSharedText, asSharedText], comparingText(bigintOfWidth(2)), ({ collation }) => {
    return (left, right) => Math.sign(collation.compare(left, right)) + 0;
  }),
];
