/**
 * The short way to write a function. Most are NULL when any argument is, and are one `scalar` entry:
 *
 *   scalar('left', [asSharedText, asCount], likeFirstArgument, () => (text, count) => leftCharacters(text, count))
 *           name    how to read each argument  the result's type     runs once per compilation, then once per row
 *
 * The others are written with `define`, and make their own closures.
 */
import type { Collation } from '../../core/text/collation.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Row, Value } from '../../core/value.ts';
import type { Expression } from '../resolver/expression.ts';
import type { Session } from '../session/session.ts';
import { asOperandText } from './arguments.ts';
import type { Binding, Compiler, Evaluator, FunctionDefinition } from './definition.ts';

export interface CallSite {
  readonly name: string;
  readonly args: readonly Expression[];
  readonly session: Session;
}

export interface Result {
  readonly type: SqlType;
  readonly coercibility?: number;
  /** The collation in which the arguments meet, when it is not the result's. */
  readonly collation?: Collation;
}

export interface BoundCall extends CallSite {
  readonly type: SqlType;
  readonly collation: Collation;
  readonly row: Row;
}

export interface Traits extends Pick<FunctionDefinition, 'volatility' | 'waits' | 'acceptsRows'> {
  /** For `scalar`: it may be NULL though no argument is. */
  readonly nullable?: boolean;
}

export const NULLABLE: Traits = { nullable: true };
export const PER_STATEMENT: Traits = { volatility: 'statement' };
export const VOLATILE: Traits = { volatility: 'row' };
export const VOLATILE_WAITING: Traits = { volatility: 'row', waits: true };

export const anyNullable = (args: readonly Expression[]): boolean => args.some((argument) => argument.nullable);

/** `arity` is the number of arguments, or the least and the most. */
export function define(
  name: string,
  arity: number | readonly [number, number],
  bind: (site: CallSite) => Binding,
  { volatility, waits, acceptsRows }: Traits = {},
): FunctionDefinition {
  const [minArguments, maxArguments] = typeof arity === 'number' ? [arity, arity] : arity;
  return {
    name,
    minArguments,
    maxArguments,
    volatility,
    waits,
    acceptsRows,
    bind: (args: readonly Expression[], session: Session): Binding => bind({ name, args, session }),
  };
}

/** The definition, followed by the same under other names. */
export const withAliases = (definition: FunctionDefinition, ...names: string[]): FunctionDefinition[] => [
  definition,
  ...names.map((name) => ({ ...definition, name })),
];

export type Reader<T> = (expression: Expression, compiler: Compiler, call: BoundCall) => () => T | null;

/** Text, in the collation that the call's arguments share. */
export const asSharedText: Reader<string> = (expression, compiler, call) =>
  asOperandText(expression, compiler, call.collation);

/** For an argument whose NULL does not make the result NULL: it comes as undefined. */
export const orNull =
  <T>(reader: Reader<T>): Reader<T | undefined> =>
  (expression, compiler, call) => {
    const read = reader(expression, compiler, call);
    return () => read() ?? undefined;
  };

/** For an argument that the function evaluates itself, if and when it needs it. */
export const unread =
  <T>(reader: Reader<T>): Reader<() => T | null> =>
  (expression, compiler, call) => {
    const read = reader(expression, compiler, call);
    return () => read;
  };

/** A parameter that takes other than exactly one argument. */
interface Flexible<T> {
  readonly least: number;
  readonly most: number;
  read(args: readonly Expression[], compiler: Compiler, call: BoundCall): () => T | null;
}

/** An argument that may be left out. It is then `fallback`. */
export function optional<T, Fallback extends T | undefined = undefined>(
  reader: Reader<T>,
  fallback?: Fallback,
): Flexible<T | Fallback> {
  return {
    least: 0,
    most: 1,
    read: ([argument], compiler, call) =>
      argument === undefined ? (): Fallback => fallback as Fallback : reader(argument, compiler, call),
  };
}

/** All the remaining arguments, as an array. */
export function rest<T>(reader: Reader<T>, least = 1): Flexible<T[]> {
  return {
    least,
    most: Infinity,
    read(args, compiler, call): () => T[] | null {
      const evaluators = args.map((argument) => reader(argument, compiler, call));
      return () => {
        const values: T[] = [];
        for (const evaluate of evaluators) {
          const value = evaluate();
          if (value === null) return null;
          values.push(value);
        }
        return values;
      };
    },
  };
}

type Parameter = Reader<unknown> | Flexible<unknown>;

type ValuesOf<Parameters extends readonly Parameter[]> = {
  -readonly [At in keyof Parameters]: Parameters[At] extends Flexible<infer T>
    ? Exclude<T, null>
    : Parameters[At] extends (...args: never[]) => () => infer T
      ? Exclude<T, null>
      : never;
};

/** Calls `compute` unless an operand is NULL. */
export function strictly<Values extends unknown[]>(
  operands: { readonly [At in keyof Values]: () => Values[At] | null },
  compute: (...values: Values) => Value,
): Evaluator {
  const apply = compute as (...values: unknown[]) => Value;
  const [first, second, third] = operands;
  switch (operands.length) {
    case 0:
      return apply;
    case 1:
      return () => {
        const a = first();
        return a === null ? null : apply(a);
      };
    case 2:
      return () => {
        const a = first();
        const b = second();
        return a === null || b === null ? null : apply(a, b);
      };
    case 3:
      return () => {
        const a = first();
        const b = second();
        const c = third();
        return a === null || b === null || c === null ? null : apply(a, b, c);
      };
    default:
      return () => {
        const values = operands.map((evaluate) => evaluate());
        return values.includes(null) ? null : apply(...values);
      };
  }
}

function arityOf(parameters: readonly Parameter[]): [number, number] {
  const total = (bound: 'least' | 'most'): number =>
    parameters.reduce((sum, parameter) => sum + (typeof parameter === 'function' ? 1 : parameter[bound]), 0);
  return [total('least'), total('most')];
}

/** A function that is NULL when any argument is. */
export function scalar<const Parameters extends readonly Parameter[]>(
  name: string,
  parameters: Parameters,
  returns: SqlType | ((site: CallSite) => SqlType | Result),
  make: (call: BoundCall) => (...values: ValuesOf<Parameters>) => Value,
  traits: Traits = {},
): FunctionDefinition {
  const bind = (site: CallSite): Binding => {
    const returned = typeof returns === 'function' ? returns(site) : returns;
    const {
      type,
      coercibility,
      collation = type.collation,
    }: Result = 'kind' in returned ? { type: returned } : returned;
    const compile = (compiler: Compiler): Evaluator => {
      const call: BoundCall = { name, args: site.args, session: site.session, type, collation, row: compiler.row };
      const operands = parameters.map((parameter, at) =>
        typeof parameter === 'function'
          ? parameter(call.args[at], compiler, call)
          : parameter.read(call.args.slice(at), compiler, call),
      );
      return strictly<unknown[]>(operands, make(call) as (...values: unknown[]) => Value);
    };
    return { type, coercibility, nullable: traits.nullable === true || anyNullable(site.args), compile };
  };
  return define(name, arityOf(parameters), bind, traits);
}

/** A function whose arguments' types choose among several definitions, which differ in nothing but `bind`. */
export function overloaded<Variant extends string>(
  choose: (args: readonly Expression[], session: Session) => Variant,
  variants: Readonly<Record<Variant, FunctionDefinition>>,
): FunctionDefinition {
  const [model] = Object.values<FunctionDefinition>(variants);
  return {
    ...model,
    bind: (args: readonly Expression[], session: Session): Binding =>
      variants[choose(args, session)].bind(args, session),
  };
}
