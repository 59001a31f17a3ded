/** The operands of expressions: literals, names, variables, calls and whatever stands in parentheses. */
import { call } from '../ast/build.ts';
import type { ColumnReference, Expression, SystemVariable, TemporalLiteral } from '../ast/expression.ts';
import { Precedence } from '../precedence.ts';
import { type Reader, rules } from '../reader.ts';
import { acceptBuiltInCall, genericCall } from './call.ts';
import { columnReference, continuesQuery, parameter, qualifiedColumn, startsQuery, userVariable } from './common.ts';
import { acceptLiteral, joinedStrings } from './literal.ts';

export function parsePrimary(reader: Reader): Expression {
  const literal = acceptLiteral(reader);
  if (literal !== null) return literal;
  if (reader.isType('variable')) {
    const variable = userVariable(reader);
    return reader.accept(':=') ? { kind: 'assign', name: variable.name, value: reader.expression() } : variable;
  }
  const rule = PRIMARIES.get(reader.token);
  if (rule !== undefined) return rule(reader);
  return acceptBuiltInCall(reader) ?? parseNamed(reader);
}

function parseNamed(reader: Reader): Expression {
  const name = qualifiedColumn(reader, reader.identifier());
  if (reader.is('(') && name.database === null) return genericCall(reader, name.table, name.name);
  if (!reader.is('->') && !reader.is('->>')) return name;
  const unquotes = reader.take() === '->>';
  const extracted = call('json_extract', [name, joinedStrings(reader, null)]);
  return unquotes ? call('json_unquote', [extracted]) : extracted;
}

/** A list of expressions in parentheses. A query is a list of one subquery. */
export function parseParenthesized(reader: Reader): Expression[] {
  reader.expect('(');
  let items: Expression[];
  if (startsQuery(reader)) items = [{ kind: 'subquery', query: reader.subquery() }];
  else {
    items = reader.expressions();
    const [first] = items;
    if (items.length === 1 && first.kind === 'subquery' && continuesQuery(reader)) {
      items = [{ kind: 'subquery', query: reader.subquery(first.query) }];
    }
  }
  reader.expect(')');
  return items;
}

/** One expression, or a row of several. */
export function inParentheses(reader: Reader): Expression {
  const items = parseParenthesized(reader);
  return items.length === 1 ? items[0] : { kind: 'row', items };
}

function parseCase(reader: Reader): Expression {
  reader.expect('case');
  const searched = reader.is('when');
  const args = searched ? [] : [reader.expression()];
  do {
    reader.expect('when');
    args.push(reader.expression());
    reader.expect('then');
    args.push(reader.expression());
  } while (reader.is('when'));
  if (reader.accept('else')) args.push(reader.expression());
  reader.expect('end');
  return call(searched ? 'case' : 'case_value', args);
}

function parseMatch(reader: Reader): Expression {
  reader.expect('match');
  const columns: ColumnReference[] = reader.is('(')
    ? reader.parenthesizedList(columnReference)
    : reader.list(columnReference);
  reader.expectAll('against', '(');
  const against = reader.expression(Precedence.bitOr);
  let mode: 'natural' | 'boolean' | 'expansion' = 'boolean';
  if (!reader.acceptAll('in', 'boolean', 'mode')) {
    reader.acceptAll('in', 'natural', 'language', 'mode');
    mode = reader.acceptAll('with', 'query', 'expansion') ? 'expansion' : 'natural';
  }
  reader.expect(')');
  return { kind: 'match', columns, against, mode };
}

/** After `@@`: a dotted name in lower case, whose first part may be a scope. */
export function variablePath(reader: Reader): string[] {
  const parts = [reader.identifierOrString().toLowerCase()];
  while (reader.accept('.')) parts.push(reader.identifier().toLowerCase());
  return parts;
}

function parseSystemVariable(reader: Reader): SystemVariable {
  reader.expect('@@');
  const parts = variablePath(reader);
  if (parts.length === 1 || !['global', 'session', 'local'].includes(parts[0])) {
    return { kind: 'system-variable', scope: null, name: parts.join('.') };
  }
  return {
    kind: 'system-variable',
    scope: parts[0] === 'global' ? 'global' : 'session',
    name: parts.slice(1).join('.'),
  };
}

const ODBC_TYPES = new Map<string, TemporalLiteral['type']>([
  ['d', 'date'],
  ['t', 'time'],
  ['ts', 'datetime'],
]);

/** ODBC's escapes: {d '2020-01-01'}, {fn NOW()}. */
function parseEscape(reader: Reader): Expression {
  reader.expect('{');
  const type = ODBC_TYPES.get(reader.identifier().toLowerCase());
  const value = reader.expression();
  reader.expect('}');
  return type !== undefined && value.kind === 'string'
    ? { kind: 'temporal', type, text: reader.decode(value.bytes) }
    : value;
}

const PRIMARIES = rules<Expression>({
  '(': inParentheses,
  '?': parameter,
  '@@': parseSystemVariable,
  '{': parseEscape,
  case: parseCase,
  match: parseMatch,
  row: (reader) => {
    reader.expectAll('row', '(');
    const first = reader.expression();
    reader.expect(',');
    const items = [first, ...reader.expressions()];
    reader.expect(')');
    return { kind: 'row', items };
  },
  exists: (reader) => {
    reader.advance();
    return { kind: 'exists', query: reader.parenthesized(() => reader.subquery()) };
  },
  default: (reader) => {
    reader.advance();
    return { kind: 'default', column: reader.parenthesized(columnReference) };
  },
});
