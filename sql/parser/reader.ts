/** The steps that every rule of the grammar is made of: look at a token, accept it, or demand it. */

import { expressionTooDeep } from '../../core/errors/syntax.ts';
import type { ByteString } from '../../core/value.ts';
import type { Expression } from './ast/expression.ts';
import type { Into, Query, TableName, TableReference } from './ast/query.ts';
import type { Statement } from './ast/statement.ts';
import { isAscii } from './lexer/characters.ts';
import { RESERVED_WORDS } from './lexer/keywords.ts';
import { Lexer, type LexerState, type TokenType } from './lexer/lexer.ts';

/** The height of the tallest tree, which keeps every stage that recurses over it within the stack. */
export const MAX_NESTING = 1000;

export abstract class Reader extends Lexer {
  parameterCount = 0;
  /** How many rules are open around the current token. */
  depth = 0;
  /** The depth of the deepest node in the expression being read. A chain such as 1+2+3 grows it without recursing. */
  reach = 0;
  /** How many queries are open. */
  queryDepth = 0;
  /** The INTO clause met so far. It can stand inside a query, but belongs to the statement. */
  into: Into | null = null;
  /** The joins written in parentheses, which a cross join must not reach into. */
  groupedTables: Set<TableReference> | null = null;

  // The grammar is recursive and its modules are not, so they reach each other through these.
  /** Reads operators that bind at least as tightly as `precedence`; by default, all. */
  abstract expression(precedence?: number): Expression;
  /** `first` is its first operand, when that was read before it proved to be one. */
  abstract subquery(first?: Query): Query;
  abstract statement(): Statement;

  /** Stored text is UTF-8 whoever reads it, so its strings say so wherever that matters. */
  marksStrings = false;

  /** The introducer of a string written without one. */
  introducerFor(bytes: ByteString): string | null {
    return this.marksStrings && !isAscii(bytes) ? 'utf8mb4' : null;
  }

  is(token: string): boolean {
    return this.token === token;
  }

  isType(type: TokenType): boolean {
    return this.type === type;
  }

  /** The token after the current one. */
  peek(): LexerState {
    const here = this.save();
    this.advance();
    const next = this.save();
    this.restore(here);
    return next;
  }

  /** Returns the current word or symbol, and moves on. */
  take(): string {
    const { token } = this;
    this.advance();
    return token;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.error();
  }

  /** Takes all these tokens in a row, or none. */
  acceptAll(...tokens: string[]): boolean {
    if (this.token !== tokens[0]) return false;
    const here = this.save();
    if (tokens.every((token) => this.accept(token))) return true;
    this.restore(here);
    return false;
  }

  expectAll(...tokens: string[]): void {
    for (const token of tokens) this.expect(token);
  }

  acceptOneOf<const Token extends string>(...tokens: Token[]): Token | null {
    const found = tokens.find((token) => token === this.token);
    if (found === undefined) return null;
    this.advance();
    return found;
  }

  expectOneOf<const Token extends string>(...tokens: Token[]): Token {
    const found = this.acceptOneOf(...tokens);
    if (found === null) throw this.error();
    return found;
  }

  /** Takes the current word, and returns its entry in a table. */
  choose<Entry>(table: ReadonlyMap<string, Entry>): Entry {
    const entry = table.get(this.token);
    if (entry === undefined) throw this.error();
    this.advance();
    return entry;
  }

  ifExists(): boolean {
    if (!this.accept('if')) return false;
    this.expect('exists');
    return true;
  }

  ifNotExists(): boolean {
    if (!this.accept('if')) return false;
    this.expectAll('not', 'exists');
    return true;
  }

  isIdentifier(): boolean {
    return this.type === 'name' || (this.type === 'word' && !RESERVED_WORDS.has(this.token));
  }

  identifier(): string {
    if (!this.isIdentifier()) throw this.error();
    return this.takeText();
  }

  identifierOrString(): string {
    return this.type === 'string' ? this.takeText() : this.identifier();
  }

  identifierList(): string[] {
    return this.parenthesizedList(() => this.identifier());
  }

  tableName(): TableName {
    const name = this.identifier();
    return this.accept('.') ? { database: name, name: this.identifier() } : { database: null, name };
  }

  tableNames(): TableName[] {
    return this.list(() => this.tableName());
  }

  /** A quoted string, decoded. */
  string(): string {
    if (this.type !== 'string') throw this.error();
    return this.takeText();
  }

  /** A quoted, hex or bit string, as it is. */
  bytes(): ByteString {
    const { type, value } = this;
    if (type !== 'string' && type !== 'hex' && type !== 'bit') throw this.error();
    this.advance();
    return value;
  }

  integer(): number {
    if (this.type !== 'integer') throw this.error();
    return Number(this.takeText());
  }

  /** Returns the current token's text, decoded, and moves on. */
  takeText(): string {
    const text = this.decode(this.value);
    this.advance();
    return text;
  }

  list<Item>(item: (reader: Reader) => Item): Item[] {
    const items = [item(this)];
    while (this.accept(',')) items.push(item(this));
    return items;
  }

  parenthesized<Item>(item: (reader: Reader) => Item): Item {
    this.expect('(');
    const result = item(this);
    this.expect(')');
    return result;
  }

  parenthesizedList<Item>(item: (reader: Reader) => Item): Item[] {
    this.expect('(');
    const items = this.list(item);
    this.expect(')');
    return items;
  }

  expressions(): Expression[] {
    const items = [this.expression()];
    while (this.accept(',')) items.push(this.expression());
    return items;
  }

  /** Opens a level of nesting; the caller closes it with `depth--`. */
  descend(): void {
    if (++this.depth > MAX_NESTING) throw expressionTooDeep(MAX_NESTING);
  }

  /** Counts a node put on top of what was read so far. */
  deepen(): void {
    if (++this.reach > MAX_NESTING) throw expressionTooDeep(MAX_NESTING);
  }
}

export type Rule<Node> = (reader: Reader) => Node;

/** Rules by the word that starts them. */
export function rules<Node>(entries: Record<string, Rule<Node>>): ReadonlyMap<string, Rule<Node>> {
  return new Map(Object.entries(entries));
}
