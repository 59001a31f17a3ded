/**
 * Text to syntax tree, by recursive descent.
 *
 *   lexer/ (tokens)  ->  reader.ts (accept, expect)  ->  grammar/ (a function per rule)  ->  ast/
 */

import { emptyQuery } from '../../core/errors/syntax.ts';
import { UTF8_BOM } from '../../core/text/charsets.ts';
import type { ByteString } from '../../core/value.ts';
import type { Expression } from './ast/expression.ts';
import type { BodyStatement, RoutineParameter } from './ast/program.ts';
import type { Query } from './ast/query.ts';
import type { Statement } from './ast/statement.ts';
import { type InsertHead, insertHead } from './grammar/dml.ts';
import { parseExpression } from './grammar/expression.ts';
import { routineParameters } from './grammar/program.ts';
import { parseBodyStatement } from './grammar/program-body.ts';
import { parseSourceQuery, parseSubquery } from './grammar/query.ts';
import { parseAnyStatement } from './grammar/statement.ts';
import { BLANK, CLASSES } from './lexer/characters.ts';
import { DEFAULT_PARSE_OPTIONS, type ParseOptions } from './options.ts';
import { Precedence } from './precedence.ts';
import { Reader, type Rule } from './reader.ts';

export interface ParsedStatement {
  readonly statement: Statement;
  /** Where its text lies, with any comments but without the semicolon. */
  readonly start: number;
  readonly end: number;
  /** Where the next statement starts; the source's length after the last. */
  readonly next: number;
  readonly parameterCount: number;
}

class Parser extends Reader {
  expression(precedence: number = Precedence.or): Expression {
    return parseExpression(this, precedence);
  }

  subquery(first?: Query): Query {
    return parseSubquery(this, first);
  }

  statement(): Statement {
    return parseAnyStatement(this);
  }
}

/** Reads the statement at `offset`. What follows its semicolon is not looked at, unless it must be the only one. */
export function parseStatement(
  source: ByteString,
  options: ParseOptions,
  offset = 0,
  multiStatements = false,
): ParsedStatement {
  // A script that an editor saved may be sent as it is.
  const from = offset === 0 && source.startsWith(UTF8_BOM) ? UTF8_BOM.length : offset;
  const parser = new Parser(source, options, from);
  const start = blanksEnd(source, from, '');
  if (blanksEnd(source, start, ';') === source.length) throw emptyQuery();
  const statement: Statement = parser.isType('end') ? { kind: 'empty' } : parser.statement();
  if (!parser.is(';') && !parser.isType('end')) throw parser.error();
  const { parameterCount } = parser;
  const end = parser.start;
  if (blanksEnd(source, end, ';') < source.length) {
    if (multiStatements) return { statement, start, end, next: parser.end, parameterCount };
    parser.advance();
    if (!parser.isType('end')) throw parser.error();
  }
  return { statement, start, end, next: source.length, parameterCount };
}

/** An INSERT up to and including VALUES, and where its rows start; null for any other statement. */
export function parseInsertOpening(
  source: ByteString,
  options: ParseOptions,
): { head: InsertHead; rowsStart: number } | null {
  const parser = new Parser(source, options, 0);
  if (!parser.is('insert') && !parser.is('replace')) return null;
  const head = insertHead(parser);
  return parser.is('values') && !parser.inVersionComment ? { head, rowsStart: parser.end } : null;
}

function blanksEnd(source: ByteString, from: number, alsoBlank: string): number {
  let at = from;
  while (at < source.length && (CLASSES[source.charCodeAt(at)] === BLANK || source[at] === alsoBlank)) at++;
  return at;
}

/** Reads text that the dictionary keeps. Of the options only the flags count. */
function parseStored<Node>(text: string, rule: Rule<Node>, options: ParseOptions): Node {
  const source = Buffer.from(text).toString('latin1');
  const parser = new Parser(source, { ...options, charset: DEFAULT_PARSE_OPTIONS.charset }, 0);
  parser.marksStrings = true;
  const node = rule(parser);
  if (!parser.isType('end')) throw parser.error();
  return node;
}

export function parseExpressionText(text: string): Expression {
  return parseStored(text, (reader) => reader.expression(), DEFAULT_PARSE_OPTIONS);
}

export function parseQueryText(text: string): Query {
  return parseStored(text, parseSourceQuery, DEFAULT_PARSE_OPTIONS);
}

export function parseStatementText(text: string, options = DEFAULT_PARSE_OPTIONS): Statement {
  return parseStored(text, parseAnyStatement, options);
}

export function parseProgramBody(text: string, options = DEFAULT_PARSE_OPTIONS): BodyStatement {
  return parseStored(text, parseBodyStatement, options);
}

export function parseRoutineParameters(text: string, options = DEFAULT_PARSE_OPTIONS): RoutineParameter[] {
  return parseStored(text, (reader) => routineParameters(reader, 'procedure'), options);
}
