/** How JSON functions read their arguments. */
import { wrongParameterCount } from '../../../core/errors/functions.ts';
import { neitherOneNorAll, wildcardNotAllowed, wrongJsonArgumentType } from '../../../core/errors/json.ts';
import { jsonTooDeep } from '../../../core/errors/values.ts';
import type { JsonArray } from '../../../core/json/json.ts';
import { isJsonArray, Json, type JsonValue, jsonDepth, MAX_JSON_DEPTH } from '../../../core/json/json.ts';
import { canMatchMany, type JsonPath, parseJsonPath } from '../../../core/json/json-path.ts';
import { COERCIBILITY } from '../../../core/text/coercibility.ts';
import { UTF8MB4_BIN } from '../../../core/text/collations.ts';
import { jsonConverter, jsonValueConverter } from '../../../core/types/convert.ts';
import { blobType, isTextual } from '../../../core/types/types.ts';
import type { Expression } from '../../resolver/expression.ts';
import { asTextIn, converted } from '../arguments.ts';
import type { CallSite, Reader, Result } from '../define.ts';
import type { Compiler, Evaluator } from '../definition.ts';

export const JSON_TEXT: Result = { type: blobType('longtext', UTF8MB4_BIN), coercibility: COERCIBILITY.literal };

export const asUnicode = (expression: Expression, compiler: Compiler): Evaluator<string> =>
  asTextIn(expression, compiler, UTF8MB4_BIN);

/** JSON, or a string that holds JSON text. */
export function asDocument(expression: Expression, compiler: Compiler, { name, args }: CallSite): Evaluator<Json> {
  const { type } = expression;
  const argument = args.indexOf(expression) + 1;
  if (type.kind === 'json') return compiler.value(expression) as Evaluator<Json>;
  if (isTextual(type)) return converted(expression, compiler, jsonConverter(type, compiler.session, name, argument));
  return converted<Json>(expression, compiler, () => {
    throw wrongJsonArgumentType(argument, name);
  });
}

/** A value to put in a document. SQL's NULL becomes JSON's. */
export function elementReader(expression: Expression, compiler: Compiler): () => JsonValue {
  const read = compiler.value(expression);
  const convert = jsonValueConverter(expression.type, compiler.session);
  return () => {
    const value = read();
    return value === null ? null : convert(value);
  };
}

export type PathReader = () => JsonPath | null;

/** Parses the path only when it differs from the last row's. */
export function pathReader(expression: Expression, compiler: Compiler, matches: 'one' | 'many'): PathReader {
  const read = asUnicode(expression, compiler);
  let parsedText: string | null = null;
  let path: JsonPath = [];
  return () => {
    const text = read();
    if (text === null) return null;
    if (text === parsedText) return path;
    const parsed = parseJsonPath(text);
    if (matches === 'one' && canMatchMany(parsed)) throw wildcardNotAllowed();
    parsedText = text;
    path = parsed;
    return path;
  };
}

/** The remaining arguments of a `scalar`, as paths. */
export function paths(
  matches: 'one' | 'many',
  least: number,
  most = Infinity,
): {
  readonly least: number;
  readonly most: number;
  read(args: readonly Expression[], compiler: Compiler): () => JsonPath[] | null;
} {
  return {
    least,
    most,
    read(args: readonly Expression[], compiler: Compiler): () => JsonPath[] | null {
      const readers = args.map((argument) => pathReader(argument, compiler, matches));
      return () => {
        const found = readers.map((read) => read());
        return found.includes(null) ? null : (found as JsonPath[]);
      };
    },
  };
}

/** 1 for 'all', and 0 for 'one'. */
export const asOneOrAll: Reader<number> = (expression, compiler, { name }) => {
  const read = asUnicode(expression, compiler);
  return () => {
    const word = read()?.toLowerCase();
    if (word === undefined) return null;
    if (word !== 'one' && word !== 'all') throw neitherOneNorAll(name);
    return word === 'all' ? 1 : 0;
  };
};

/** The arguments from `first` on, two at a time. */
export function argumentPairs({ name, args }: CallSite, first: number): (readonly [Expression, Expression])[] {
  if ((args.length - first) % 2 !== 0) throw wrongParameterCount(name);
  return Array.from({ length: (args.length - first) / 2 }, (_, pair) => [
    args[first + 2 * pair],
    args[first + 2 * pair + 1],
  ]);
}

/** Where an array is wanted, any other value counts as an array of itself. */
export const asArray = (value: JsonValue): JsonArray => (isJsonArray(value) ? value : [value]);

/** For a document that may have grown deeper. */
export function checkedDocument(value: JsonValue): Json {
  if (jsonDepth(value) > MAX_JSON_DEPTH + 1) throw jsonTooDeep();
  return new Json(value);
}
