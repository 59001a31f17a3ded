/** Small rules that many parts of the grammar use. */

import { notSupported } from '../../../core/errors/mysql-error.ts';
import { column } from '../ast/build.ts';
import type { ColumnReference, Expression, Parameter, UserVariable } from '../ast/expression.ts';
import type { Limit, OrderItem } from '../ast/query.ts';
import { wordSet } from '../lexer/keywords.ts';
import type { Reader, Rule } from '../reader.ts';

const SIMPLE_UNITS = wordSet('microsecond second minute hour day week month quarter year');
const COMPOUND_UNITS = wordSet(`
  second_microsecond minute_microsecond minute_second hour_microsecond hour_second hour_minute day_microsecond
  day_second day_minute day_hour year_month`);

export function simpleIntervalUnit(reader: Reader): string {
  const unit = reader.token.replace(/^sql_tsi_/, '');
  if (!SIMPLE_UNITS.has(unit)) throw reader.error();
  reader.advance();
  return unit;
}

export function intervalUnit(reader: Reader): string {
  return COMPOUND_UNITS.has(reader.token) ? reader.take() : simpleIntervalUnit(reader);
}

/** The name of a character set or a collation. */
export function charsetName(reader: Reader): string {
  return reader.accept('binary') ? 'binary' : reader.identifierOrString().toLowerCase();
}

/** Null for DEFAULT. */
export function charsetOrDefault(reader: Reader): string | null {
  return reader.accept('default') ? null : charsetName(reader);
}

export function acceptCharsetKeyword(reader: Reader): boolean {
  return reader.accept('charset') || reader.acceptAll('character', 'set') || reader.acceptAll('char', 'set');
}

export function startsQuery(reader: Reader): boolean {
  const { token } = reader;
  return (
    token === 'select' || token === 'with' || token === 'table' || (token === 'values' && reader.peek().token === 'row')
  );
}

/** Whether a query in parentheses, just read, is the first operand of a longer one. */
export function continuesQuery(reader: Reader): boolean {
  const { token } = reader;
  return token === 'union' || token === 'intersect' || token === 'except' || token === 'order' || token === 'limit';
}

export function columnReference(reader: Reader): ColumnReference {
  return qualifiedColumn(reader, reader.identifier());
}

/** The rest of a column's name, after its first part. */
export function qualifiedColumn(reader: Reader, first: string): ColumnReference {
  if (!reader.accept('.')) return column(first);
  const second = reader.identifier();
  if (!reader.accept('.')) return { kind: 'column', database: null, table: first, name: second };
  return { kind: 'column', database: first, table: second, name: reader.identifier() };
}

export function userVariable(reader: Reader): UserVariable {
  if (!reader.isType('variable')) throw reader.error();
  return { kind: 'user-variable', name: reader.takeText() };
}

/** Where a value can be put: a user variable, or a name. */
export function variableTarget(reader: Reader): UserVariable | ColumnReference {
  return reader.isType('variable') ? userVariable(reader) : columnReference(reader);
}

export function parameter(reader: Reader): Parameter {
  reader.expect('?');
  return { kind: 'parameter', index: reader.parameterCount++ };
}

export function descending(reader: Reader): boolean {
  return !reader.accept('asc') && reader.accept('desc');
}

function orderItem(reader: Reader): OrderItem {
  return { expression: reader.expression(), descending: descending(reader) };
}

export function orderByClause(reader: Reader): OrderItem[] {
  if (!reader.accept('order')) return [];
  reader.expect('by');
  return reader.list(orderItem);
}

export function whereClause(reader: Reader): Expression | null {
  return reader.accept('where') ? reader.expression() : null;
}

export function limitValue(reader: Reader): Expression {
  if (reader.is('?')) return parameter(reader);
  if (!reader.isType('integer')) return column(reader.identifier());
  const { value: text, start } = reader;
  if (text.length >= 20 && BigInt(text) >= 2n ** 64n) throw reader.error();
  reader.advance();
  return { kind: 'number', form: 'integer', text, start };
}

export function limitClause(reader: Reader): Limit | null {
  if (!reader.accept('limit')) return null;
  const first = limitValue(reader);
  if (reader.accept(',')) return { count: limitValue(reader), offset: first };
  return { count: first, offset: reader.accept('offset') ? limitValue(reader) : null };
}

export function rejectPartitioning(reader: Reader): void {
  if (reader.is('partition')) throw notSupported('partitioning');
}

/** A rule for a feature that is recognised and refused. */
export function unsupported(feature: string): () => never {
  return () => {
    throw notSupported(feature);
  };
}

/** A rule that first demands one of some words. */
export function after<Node>(words: string, rule: Rule<Node>): Rule<Node> {
  const choices = words.split(' ');
  return (reader) => {
    reader.expectOneOf(...choices);
    return rule(reader);
  };
}
