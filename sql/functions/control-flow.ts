/** CASE and its shorthands. Only the branch that is taken is evaluated. */
import type { Expression } from '../resolver/expression.ts';
import { asTruth, asType } from './arguments.ts';
import { heldOrder, pairsOf } from './comparison/pairs.ts';
import { pairTypes } from './comparison/rules.ts';
import { anyNullable, type CallSite, define } from './define.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from './definition.ts';
import { commonResult, computedType } from './results.ts';

const alwaysNull: Evaluator = () => null;

/** `items` alternate between a WHEN and its THEN, and may end with the ELSE. `chooser` finds the WHEN that holds. */
function bindBranches(
  site: CallSite,
  items: readonly Expression[],
  chooser: (whens: readonly Expression[]) => (compiler: Compiler) => () => number,
): Binding {
  const hasElse = items.length % 2 === 1;
  const isResult = (at: number): boolean => at % 2 === 1 || at === items.length - 1;
  const results = items.filter((_, at) => isResult(at));
  const compileChoice = chooser(items.filter((_, at) => !isResult(at)));
  const { type, coercibility } = commonResult(site, results);
  const compile = (compiler: Compiler): Evaluator => {
    const choose = compileChoice(compiler);
    const branches = results.map((result) => asType(result, compiler, type));
    if (!hasElse) branches.push(alwaysNull);
    return () => branches[choose()]();
  };
  return { type, coercibility, nullable: !hasElse || anyNullable(results), compile };
}

function bindSearchedCase(site: CallSite): Binding {
  return bindBranches(site, site.args, (whens) => (compiler) => {
    const conditions = whens.map((when) => asTruth(when, compiler));
    return () => {
      let at = 0;
      while (at < conditions.length && conditions[at]() !== 1) at++;
      return at;
    };
  });
}

function bindSimpleCase(site: CallSite): Binding {
  const [left, ...items] = site.args;
  return bindBranches({ ...site, name: 'case' }, items, (whens) => {
    const typeOf = pairTypes({ ...site, name: 'case' }, [left, ...whens]);
    const pairs = whens.map((right) => ({ left, right, type: typeOf(left, right) }));
    return (compiler) => {
      const read = compiler.value(left);
      const orders = pairs.map((pair) => heldOrder(pair, compiler));
      return () => {
        const value = read();
        let at = 0;
        while (at < orders.length && orders[at](value) !== 0) at++;
        return at;
      };
    };
  });
}

function bindCoalesce(site: CallSite): Binding {
  const { type, coercibility } = commonResult(site, site.args);
  const compile = (compiler: Compiler): Evaluator => {
    const candidates = site.args.map((argument) => asType(argument, compiler, type));
    return () => {
      for (const candidate of candidates) {
        const value = candidate();
        if (value !== null) return value;
      }
      return null;
    };
  };
  return { type, coercibility, nullable: site.args.every((argument) => argument.nullable), compile };
}

function bindNullIf(site: CallSite): Binding {
  const [first, second] = site.args;
  const [pair] = pairsOf(first, second, site);
  const compile = (compiler: Compiler): Evaluator => {
    const read = compiler.value(first);
    const orderTo = heldOrder(pair, compiler);
    return () => {
      const value = read();
      return orderTo(value) === 0 ? null : value;
    };
  };
  return { type: computedType(first.type), coercibility: first.coercibility, nullable: true, compile };
}

export const caseOperators: readonly FunctionDefinition[] = [
  define('case', [2, Infinity], bindSearchedCase),
  define('case_value', [3, Infinity], bindSimpleCase),
];

export const controlFlowFunctions: readonly FunctionDefinition[] = [
  define('if', 3, bindSearchedCase),
  define('ifnull', 2, bindCoalesce),
  define('coalesce', [1, Infinity], bindCoalesce),
  define('nullif', 2, bindNullIf),
];
