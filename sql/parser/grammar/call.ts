/** Calls: the plain form, and the functions whose arguments have a syntax of their own. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import { wrongNativeParameters } from '../../../core/errors/syntax.ts';
import { call, integerLiteral, keyword } from '../ast/build.ts';
import type { Expression } from '../ast/expression.ts';
import type { JsonFallback } from '../ast/query.ts';
import { RESERVED_WORDS, wordSet } from '../lexer/keywords.ts';
import { Precedence } from '../precedence.ts';
import type { Reader, Rule } from '../reader.ts';
import { AGGREGATE_CALLS } from './aggregate.ts';
import { charsetName, columnReference, intervalUnit, simpleIntervalUnit } from './common.ts';
import { parseCastType } from './data-type.ts';
import { jsonFallbacks } from './json-table.ts';

/** Reserved words that are functions even without parentheses. */
const BARE_FUNCTIONS = new Map([
  ['current_date', 'curdate'],
  ['current_time', 'curtime'],
  ['current_timestamp', 'now'],
  ['localtime', 'now'],
  ['localtimestamp', 'now'],
  ['current_user', 'current_user'],
  ['utc_date', 'utc_date'],
  ['utc_time', 'utc_time'],
  ['utc_timestamp', 'utc_timestamp'],
]);

/** Without IGNORE_SPACE, these have their special syntax only when the parenthesis follows at once. */
const SPACE_SENSITIVE = wordSet(`
  adddate bit_and bit_or bit_xor cast count date_add date_sub extract group_concat max mid min position std stddev
  stddev_pop stddev_samp subdate substr substring sum trim variance var_pop var_samp`);

export function acceptBuiltInCall(reader: Reader): Expression | null {
  const { token } = reader;
  const rule = BUILT_INS.get(token);
  if (rule === undefined) return null;
  const next = reader.peek();
  if (next.token !== '(') {
    const name = BARE_FUNCTIONS.get(token);
    if (name === undefined && !RESERVED_WORDS.has(token)) return null;
    reader.advance();
    if (name === undefined) throw reader.error();
    return call(name, []);
  }
  if (next.start > reader.end && !reader.options.ignoreSpace && SPACE_SENSITIVE.has(token)) return null;
  reader.advance();
  return rule(reader);
}

export function genericCall(reader: Reader, database: string | null, spelling: string): Expression {
  reader.expect('(');
  const args = reader.is(')') ? [] : reader.expressions();
  if (reader.is('as') || reader.isIdentifier()) {
    // Only loadable functions take named arguments.
    reader.accept('as');
    reader.identifierOrString();
    if (reader.is(')') || reader.is(',')) throw wrongNativeParameters(spelling);
  }
  reader.expect(')');
  return { kind: 'call', name: spelling.toLowerCase(), args, spelling, database };
}

/** A function whose number of arguments is part of the grammar. */
function fixed(name: string, least: number, most = least): Rule<Expression> {
  return (reader) => {
    const args: Expression[] = [];
    while (args.length < least || (args.length < most && !reader.is(')'))) {
      if (args.length > 0) reader.expect(',');
      args.push(reader.expression());
    }
    return call(name, args);
  };
}

/** NOW(6) and its kin, which take only an integer literal. */
function clock(name: string): Rule<Expression> {
  return (reader) => call(name, reader.isType('integer') ? [reader.expression(Precedence.collate)] : []);
}

function dateArithmetic(name: string, daysByDefault: boolean): Rule<Expression> {
  return (reader) => {
    const date = reader.expression();
    reader.expect(',');
    if (daysByDefault && !reader.is('interval')) return call(name, [date, reader.expression(), keyword('day')]);
    reader.expect('interval');
    return call(name, [date, reader.expression(), keyword(intervalUnit(reader))]);
  };
}

function nextArgument(reader: Reader, separator = ','): Expression {
  reader.expect(separator);
  return reader.expression();
}

function parseSubstring(reader: Reader): Expression {
  const text = reader.expression();
  const [beforeStart, beforeLength] = reader.is('from') ? ['from', 'for'] : [',', ','];
  const args = [text, nextArgument(reader, beforeStart)];
  if (reader.accept(beforeLength)) args.push(reader.expression());
  return call('substring', args);
}

function parseTrim(reader: Reader): Expression {
  const side = reader.acceptOneOf('both', 'leading', 'trailing');
  if (side !== null && reader.accept('from')) return call('trim', [reader.expression(), keyword(side)]);
  const first = reader.expression();
  if (side === null && !reader.is('from')) return call('trim', [first]);
  return call('trim', [nextArgument(reader, 'from'), keyword(side ?? 'both'), first]);
}

function parseCast(reader: Reader): Expression {
  const value = reader.expression();
  if (reader.is('at')) throw notSupported('CAST with AT TIME ZONE');
  reader.expect('as');
  const type = parseCastType(reader);
  if (reader.is('array')) throw notSupported('multi-valued indexes');
  return { kind: 'cast', value, type };
}

function parseConvert(reader: Reader): Expression {
  const value = reader.expression();
  if (reader.accept('using')) return call('convert_using', [value, keyword(charsetName(reader))]);
  reader.expect(',');
  return { kind: 'cast', value, type: parseCastType(reader) };
}

function parseChar(reader: Reader): Expression {
  const args = reader.expressions();
  if (reader.accept('using')) args.push(keyword(charsetName(reader)));
  return call('char', args);
}

function parseWeightString(reader: Reader): Expression {
  const args = [reader.expression()];
  if (reader.accept('as')) {
    args.push(
      keyword(reader.expectOneOf('char', 'binary')),
      integerLiteral(reader.parenthesized(() => reader.integer())),
    );
  }
  return call('weight_string', args);
}

function fallbackArguments(fallback: JsonFallback): Expression[] {
  return [keyword(fallback.kind), fallback.kind === 'default' ? fallback.value : { kind: 'null' }];
}

function parseJsonValue(reader: Reader): Expression {
  const args = [reader.expression(), nextArgument(reader)];
  const type = reader.accept('returning') ? parseCastType(reader) : null;
  const { onEmpty, onError } = jsonFallbacks(reader);
  args.push(...fallbackArguments(onEmpty), ...fallbackArguments(onError));
  if (type !== null) args.push({ kind: 'cast', value: { kind: 'null' }, type });
  return call('json_value', args);
}

function parseTimestampAdd(reader: Reader): Expression {
  const unit = keyword(simpleIntervalUnit(reader));
  const amount = nextArgument(reader);
  return call('date_add', [nextArgument(reader), amount, unit]);
}

function parseGetFormat(reader: Reader): Expression {
  const kind = reader.expectOneOf('date', 'time', 'datetime', 'timestamp');
  return call('get_format', [keyword(kind === 'timestamp' ? 'datetime' : kind), nextArgument(reader)]);
}

const UNARY_FUNCTIONS =
  'ascii charset collation date day hour microsecond minute month quarter reverse second time year';

/** What stands between each function's parentheses. */
const ARGUMENT_RULES: Record<string, Rule<Expression>> = {
  ...Object.fromEntries(UNARY_FUNCTIONS.split(' ').map((name) => [name, fixed(name, 1)])),
  adddate: dateArithmetic('date_add', true),
  cast: parseCast,
  char: parseChar,
  coalesce: fixed('coalesce', 1, Number.POSITIVE_INFINITY),
  convert: parseConvert,
  curdate: fixed('curdate', 0),
  current_date: fixed('curdate', 0),
  current_time: clock('curtime'),
  current_timestamp: clock('now'),
  current_user: fixed('current_user', 0),
  curtime: clock('curtime'),
  database: fixed('database', 0),
  date_add: dateArithmetic('date_add', false),
  date_sub: dateArithmetic('date_sub', false),
  extract: (reader) => call('extract', [keyword(intervalUnit(reader)), nextArgument(reader, 'from')]),
  format: fixed('format', 2, 3),
  get_format: parseGetFormat,
  grouping: fixed('grouping', 1, Number.POSITIVE_INFINITY),
  if: fixed('if', 3),
  insert: fixed('insert', 4),
  json_value: parseJsonValue,
  left: fixed('left', 2),
  localtime: clock('now'),
  localtimestamp: clock('now'),
  mid: parseSubstring,
  mod: fixed('%', 2),
  now: clock('now'),
  position: (reader) => call('locate', [reader.expression(Precedence.bitOr), nextArgument(reader, 'in')]),
  repeat: fixed('repeat', 2),
  replace: fixed('replace', 3),
  right: fixed('right', 2),
  schema: fixed('database', 0),
  subdate: dateArithmetic('date_sub', true),
  substr: parseSubstring,
  substring: parseSubstring,
  sysdate: clock('sysdate'),
  timestamp: fixed('timestamp', 1, 2),
  timestampadd: parseTimestampAdd,
  timestampdiff: (reader) =>
    call('timestampdiff', [keyword(simpleIntervalUnit(reader)), nextArgument(reader), nextArgument(reader)]),
  trim: parseTrim,
  truncate: fixed('truncate', 2),
  user: fixed('user', 0),
  utc_date: fixed('utc_date', 0),
  utc_time: clock('utc_time'),
  utc_timestamp: clock('utc_timestamp'),
  values: (reader) => call('values', [columnReference(reader)]),
  week: fixed('week', 1, 2),
  weight_string: parseWeightString,
};

/** Each rule starts at the opening parenthesis. */
const BUILT_INS = new Map<string, Rule<Expression>>([
  ...AGGREGATE_CALLS,
  ...Object.entries(ARGUMENT_RULES).map(
    ([name, rule]) => [name, (reader: Reader) => reader.parenthesized(rule)] as const,
  ),
]);
