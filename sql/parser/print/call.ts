/** Puts calls back into the syntax that they were lowered from. */

import type { Call } from '../ast/expression.ts';
import { RESERVED_WORDS } from '../lexer/keywords.ts';
import { printCastType } from './data-type.ts';
import { quoteIdentifier, quoteName } from './quote.ts';

/** Takes the arguments, already printed. */
type Format = (args: readonly string[], call: Call) => string;

const INFIX_OPERATORS = '+ - * / % = <=> <> < <= > >= & | ^ << >> and or xor'.split(' ');

const postfix =
  (words: string): Format =>
  ([value]) =>
    `(${value} ${words})`;

function caseBody(args: readonly string[]): string {
  const last = args.length - 1;
  const parts = args.map((arg, at) => {
    if (at % 2 === 1) return `then ${arg}`;
    return at === last ? `else ${arg}` : `when ${arg}`;
  });
  return `${parts.join(' ')} end`;
}

/** An ON EMPTY or ON ERROR clause. NULL is the default, and is left out. */
export function jsonFallback(kind: string, value: string, event: string): string {
  return kind === 'null' ? '' : ` ${kind === 'default' ? `default ${value}` : kind} on ${event}`;
}

function jsonValue([document, path, onEmpty, emptyValue, onError, errorValue]: readonly string[], call: Call): string {
  const last = call.args.at(-1);
  const returning = last?.kind === 'cast' ? ` returning ${printCastType(last.type)}` : '';
  const fallbacks = jsonFallback(onEmpty, emptyValue, 'empty') + jsonFallback(onError, errorValue, 'error');
  return `json_value(${document}, ${path}${returning}${fallbacks})`;
}

/** Those that take NOT inside. */
const NEGATABLE = new Map<string, (args: readonly string[], not: string) => string>([
  ['in', ([value, ...items], not) => `(${value} ${not}in (${items.join(',')}))`],
  ['between', ([value, low, high], not) => `(${value} ${not}between ${low} and ${high})`],
]);

const FORMATS = new Map<string, Format>([
  ...INFIX_OPERATORS.map((operator): [string, Format] => [operator, (args) => `(${args.join(` ${operator} `)})`]),
  ...Object.entries<Format>({
    div: (args) => `(${args.join(' DIV ')})`,
    negate: ([value]) => `-(${value})`,
    '~': ([value]) => `~(${value})`,
    not: ([value]) => `(not(${value}))`,
    isnull: postfix('is null'),
    isnotnull: postfix('is not null'),
    istrue: postfix('is true'),
    isfalse: postfix('is false'),
    isnottrue: postfix('is not true'),
    isnotfalse: postfix('is not false'),
    like: ([value, pattern, mark]) => `(${value} like ${pattern}${mark === undefined ? '' : ` escape ${mark}`})`,
    member_of: ([value, array]) => `(${value} member of (${array}))`,
    case: (args) => `(case ${caseBody(args)})`,
    case_value: ([value, ...rest]) => `(case ${value} ${caseBody(rest)})`,
    collate: ([value, collation]) => `(${value} collate ${collation})`,
    convert_using: ([value, charset]) => `convert(${value} using ${charset})`,
    char: (args, call) =>
      call.args.at(-1)?.kind === 'keyword'
        ? `char(${args.slice(0, -1).join(',')} using ${args.at(-1)})`
        : `char(${args.join(',')})`,
    date_add: ([date, amount, unit]) => `(${date} + interval ${amount} ${unit})`,
    date_sub: ([date, amount, unit]) => `(${date} - interval ${amount} ${unit})`,
    extract: ([unit, value]) => `extract(${unit} from ${value})`,
    timestampdiff: ([unit, from, to]) => `timestampdiff(${unit.toUpperCase()},${from},${to})`,
    get_format: ([kind, style]) => `get_format(${kind.toUpperCase()}, ${style})`,
    substring: (args) => `substr(${args.join(',')})`,
    trim: ([value, side, removed]) =>
      side === undefined
        ? `trim(${value})`
        : `trim(${side}${removed === undefined ? '' : ` ${removed}`} from ${value})`,
    weight_string: ([value, type, length]) =>
      `weight_string(${value}${type === undefined ? '' : ` as ${type}(${length})`})`,
    json_value: jsonValue,
  }),
]);

/** Prints `NOT x` as `x NOT IN ...` or `x NOT BETWEEN ...`, where that can be done. */
export function hasNegatedForm(call: Call): boolean {
  return call.spelling === null && NEGATABLE.has(call.name);
}

export function formatCall(call: Call, args: readonly string[], negated: boolean): string {
  const { name, spelling, database } = call;
  if (spelling === null) {
    const formatted = NEGATABLE.get(name)?.(args, negated ? 'not ' : '') ?? FORMATS.get(name)?.(args, call);
    return formatted ?? `${name}(${args.join(',')})`;
  }
  if (database !== null) return `${quoteName(database, spelling)}(${args.join(',')})`;
  const plain = /^[a-z_]\w*$/.test(name) && !RESERVED_WORDS.has(name);
  return `${plain ? name : quoteIdentifier(spelling)}(${args.join(',')})`;
}
