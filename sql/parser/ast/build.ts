/** Constructors for nodes that are made in many places. */
import type { Call, CastType, ColumnReference, Expression, Keyword, NumberLiteral } from './expression.ts';

export function call(name: string, args: readonly Expression[]): Call {
  return { kind: 'call', name, args, spelling: null, database: null };
}

export function keyword(word: string): Keyword {
  return { kind: 'keyword', word };
}

export function column(name: string): ColumnReference {
  return { kind: 'column', database: null, table: null, name };
}

export function integerLiteral(value: number): NumberLiteral {
  return { kind: 'number', form: 'integer', text: String(value), start: -1 };
}

export function castType(name: CastType['name'], length: number | null = null): CastType {
  return { name, length, scale: null, charset: null, binaryCollation: false };
}
