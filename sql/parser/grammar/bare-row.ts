/**
 * The rows of a long INSERT, read straight from the text with no tokens, and with no node for an integer or a string.
 * A row that holds anything but plain literals is left to the grammar.
 */

import type { ByteString } from '../../../core/value.ts';
import type { BareValue, InsertedValue } from '../ast/dml.ts';
import type { Literal } from '../ast/expression.ts';
import {
  BLANK,
  CLASSES,
  CLOSE_PARENTHESIS,
  COMMA,
  codeAt,
  DOT,
  digitsEnd,
  hasAsciiTrailBytes,
  isDigit,
  MINUS,
  quotedEnd,
  SINGLE_QUOTE,
  unquote,
} from '../lexer/characters.ts';
import type { ParseOptions } from '../options.ts';

const NULL: Literal = { kind: 'null' };
const OPEN_PARENTHESIS = 0x28;
const ZERO = 0x30;
/** More than a table has columns. */
const MOST_VALUES = 4096;
/** An integer of this many digits is a safe one. */
const SAFE_DIGITS = 15;
const TOKENS_PER_VALUE = 2;

export class BareRowScanner {
  /** After a row: the offset behind its closing parenthesis. */
  at = 0;
  /** How many the lexer would have read for the rows so far. */
  tokens = 0;
  private readonly source: ByteString;
  private readonly options: ParseOptions;
  /** The first one from the last string on. Most strings end before it, and so need no closer look. */
  private backslash = -1;

  constructor(source: ByteString, options: ParseOptions) {
    this.source = source;
    this.options = options;
  }

  /** Null unless a whole row of plain literals comes next. Offsets must not go back. */
  rowAt(offset: number): InsertedValue[] | null {
    this.at = offset;
    if (this.skipBlanks() !== OPEN_PARENTHESIS) return null;
    const values: InsertedValue[] = [];
    let separator: number;
    do {
      this.at++;
      const value = this.value(this.skipBlanks());
      if (value === undefined || values.push(value) > MOST_VALUES) return null;
      separator = this.skipBlanks();
    } while (separator === COMMA);
    if (separator !== CLOSE_PARENTHESIS) return null;
    this.at++;
    this.tokens += TOKENS_PER_VALUE * (values.length + 1);
    return values;
  }

  /** Returns the code after them. */
  skipBlanks(): number {
    let code = codeAt(this.source, this.at);
    while (CLASSES[code] === BLANK) code = codeAt(this.source, ++this.at);
    return code;
  }

  private value(first: number): InsertedValue | undefined {
    const { source, at } = this;
    if (first === SINGLE_QUOTE) return this.string();
    if (isDigit(first)) return this.number(at);
    if (first === MINUS && isDigit(codeAt(source, at + 1))) {
      const size = this.number(at + 1);
      return typeof size === 'number' ? 0 - size : undefined;
    }
    this.at += 'NULL'.length;
    return source.startsWith('NULL', at) || source.startsWith('null', at) ? NULL : undefined;
  }

  private number(start: number): InsertedValue | undefined {
    const { source } = this;
    let value = 0;
    let at = start;
    for (let code = codeAt(source, at); isDigit(code); code = codeAt(source, ++at)) value = value * 10 + code - ZERO;
    this.at = at;
    if (codeAt(source, at) !== DOT) return at - start <= SAFE_DIGITS ? value : undefined;
    this.at = digitsEnd(source, at + 1);
    return { kind: 'number', form: 'decimal', text: source.slice(start, this.at), start };
  }

  private string(): BareValue | undefined {
    const { source, at: start, options } = this;
    if (this.backslash < start) {
      const found = source.indexOf('\\', start);
      this.backslash = found < 0 ? source.length : found;
    }
    const close = source.indexOf("'", start + 1);
    let bytes: string;
    if (close >= 0 && close < this.backslash && codeAt(source, close + 1) !== SINGLE_QUOTE) {
      this.at = close + 1;
      bytes = source.slice(start + 1, close);
    } else {
      const backslashes = !options.noBackslashEscapes;
      const gbk = hasAsciiTrailBytes(options);
      this.at = quotedEnd(source, start, backslashes, gbk);
      if (this.at < 0) return undefined;
      bytes = unquote(source, start, this.at, backslashes, gbk);
    }
    return bytes;
  }
}
