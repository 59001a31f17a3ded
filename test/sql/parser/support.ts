import { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Statement } from '../../../sql/parser/ast/statement.ts';
import { DEFAULT_PARSE_OPTIONS, type ParseOptions } from '../../../sql/parser/options.ts';
import { parseStatement } from '../../../sql/parser/parser.ts';
import { printExpression, printQuery } from '../../../sql/parser/print/printer.ts';

export function parse(sql: string, options: Partial<ParseOptions> = {}): Statement {
  return parseStatement(sql, { ...DEFAULT_PARSE_OPTIONS, ...options }).statement;
}

export function query(sql: string, options: Partial<ParseOptions> = {}) {
  const statement = parse(sql, options);
  if (statement.kind !== 'query') throw new Error(`${sql} is no query`);
  return statement.query;
}

export function firstItem(sql: string, options: Partial<ParseOptions> = {}) {
  const select = query(`SELECT ${sql}`, options);
  if (select.kind !== 'select' || select.items[0].kind !== 'expression') throw new Error(`${sql} is no expression`);
  return select.items[0];
}

/** The printer brackets every operator, so its text shows the tree. */
export const bracketed = (sql: string, options: Partial<ParseOptions> = {}) =>
  printExpression(firstItem(sql, options).expression).replaceAll('`', '');

export const reprinted = (sql: string) => printQuery(query(sql)).replaceAll('`', '');

export function failure(sql: string, options: Partial<ParseOptions> = {}): MysqlError | null {
  try {
    parse(sql, options);
    return null;
  } catch (error) {
    if (error instanceof MysqlError) return error;
    throw error;
  }
}
