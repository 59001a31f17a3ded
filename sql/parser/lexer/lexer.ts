/**
 * Reads one token at a time into its own fields, so a token allocates nothing but its text.
 * The source is the packet read as latin1: binary data in literals survives, and only names are decoded.
 */
import { statementTooLarge } from '../../../core/errors/capacity.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { parseError, SYNTAX_ERROR } from '../../../core/errors/syntax.ts';
import type { ByteString } from '../../../core/value.ts';
import type { ParseOptions } from '../options.ts';
import {
  ASTERISK,
  AT,
  BACKTICK,
  BLANK,
  CLASSES,
  codeAt,
  DIGIT,
  DOT,
  DOUBLE_QUOTE,
  digitsEnd,
  EXCLAMATION,
  hasAsciiTrailBytes,
  isAscii,
  isDigit,
  isWordByte,
  LETTER,
  lineCommentEnd,
  numberEnd,
  numberForm,
  OTHER,
  PLUS,
  quotedEnd,
  SINGLE_QUOTE,
  SLASH,
  unquote,
  variableEnd,
  wordEnd,
} from './characters.ts';

/** Parsing cannot pause, and a tree takes many times the room of its text. */
export const MOST_TOKENS = 5_000_000;

export type TokenType =
  /** Unquoted, so perhaps a keyword. */
  | 'word'
  /** Quoted or next to a dot, so never a keyword. */
  | 'name'
  | 'symbol'
  | 'integer'
  | 'decimal'
  | 'float'
  | 'string'
  | 'national'
  | 'hex'
  | 'bit'
  | 'variable'
  | 'end';

export interface LexerState {
  readonly type: TokenType;
  readonly token: string;
  readonly value: ByteString;
  readonly start: number;
  readonly end: number;
  readonly previousEnd: number;
  readonly inVersionComment: boolean;
}

/** Version comments up to this number hold code. */
const SERVER_VERSION = 80040;
const VERSION_DIGITS = 5;
const NEAR_CHARACTERS = 80;
const MAX_BYTES_PER_CHARACTER = 4;
const LONG_SYMBOLS = ['<=>', '->>', '<=', '>=', '<>', '!=', '<<', '>>', '&&', '||', ':=', '->'];
const LONG_SYMBOLS_BY_BYTE = Array.from({ length: 128 }, (_, code) =>
  LONG_SYMBOLS.filter((symbol) => symbol.charCodeAt(0) === code),
);

export class Lexer implements LexerState {
  readonly source: ByteString;
  readonly options: ParseOptions;
  type: TokenType = 'end';
  /** A word in lower case, or a symbol; empty for any other token. */
  token = '';
  /** The token's text, unquoted and unescaped; the bytes of a hex or bit literal. */
  value: ByteString = '';
  start: number;
  end: number;
  previousEnd: number;
  inVersionComment = false;
  /** Where a hint comment before this token opens, or -1. */
  hintStart = -1;
  /** Where the marks that open and close version comments start, and where each ends. */
  private versionMarks: Map<number, number> | null = null;
  private readonly gbk: boolean;
  private tokensRead = 0;

  constructor(source: ByteString, options: ParseOptions, offset: number) {
    this.source = source;
    this.options = options;
    this.gbk = hasAsciiTrailBytes(options);
    this.start = offset;
    this.end = offset;
    this.previousEnd = offset;
    this.advance();
  }

  advance(): void {
    const { source } = this;
    if (++this.tokensRead > MOST_TOKENS) throw statementTooLarge(`has more than ${MOST_TOKENS} tokens`);
    this.previousEnd = this.end;
    this.hintStart = -1;
    const start = this.skipBlanks(this.end);
    this.start = start;
    if (start >= source.length) {
      if (this.inVersionComment) throw this.error();
      this.emit('end', '', start);
      return;
    }
    const code = source.charCodeAt(start);
    const kind = CLASSES[code];
    if (kind >= LETTER && start === this.previousEnd && (this.token === '.' || this.token === '@@')) this.readName();
    else if (kind === LETTER) this.readWord();
    else if (kind === DIGIT || (code === DOT && this.startsFraction())) this.readNumber();
    else if (code === SINGLE_QUOTE) this.readQuoted('string', start);
    else if (code === DOUBLE_QUOTE) this.readQuoted(this.options.ansiQuotes ? 'name' : 'string', start);
    else if (code === BACKTICK) this.readQuoted('name', start);
    else if (code === AT) this.readVariable();
    else this.readSymbol(code);
  }

  /** Goes on after tokens that the caller has read by itself. */
  skipTo(offset: number, tokens: number): void {
    this.tokensRead += tokens;
    this.end = offset;
    this.advance();
  }

  save(): LexerState {
    const { type, token, value, start, end, previousEnd, inVersionComment } = this;
    return { type, token, value, start, end, previousEnd, inVersionComment };
  }

  restore(state: LexerState): void {
    Object.assign(this, state);
  }

  decode(bytes: ByteString): string {
    return isAscii(bytes) ? bytes : this.options.charset.fromBytes(bytes);
  }

  /** The source from `start` to the end of the last token taken, decoded, without the marks of version comments. */
  textFrom(start: number): string {
    const { source, previousEnd, versionMarks } = this;
    let text = '';
    let copied = start;
    for (let at = start; versionMarks !== null && at < previousEnd; at++) {
      const markEnd = versionMarks.get(at);
      if (markEnd === undefined) continue;
      text += source.slice(copied, at);
      copied = markEnd;
    }
    return this.decode(text + source.slice(copied, previousEnd));
  }

  /** Error 1064, pointing at the current token. */
  error(problem = SYNTAX_ERROR, at = this.start): MysqlError {
    const { source } = this;
    let line = 1;
    for (
      let newline = source.indexOf('\n');
      newline >= 0 && newline < at;
      newline = source.indexOf('\n', newline + 1)
    ) {
      line++;
    }
    const near = this.decode(source.slice(at, at + NEAR_CHARACTERS * MAX_BYTES_PER_CHARACTER));
    return parseError(
      problem,
      (near.length > NEAR_CHARACTERS ? near : near.replace(/[\s;]+$/, '')).slice(0, NEAR_CHARACTERS),
      line,
    );
  }

  private emit(type: TokenType, value: ByteString, end: number): void {
    this.type = type;
    this.token = '';
    this.value = value;
    this.end = end;
  }

  private emitSymbol(symbol: string): void {
    this.emit('symbol', symbol, this.start + symbol.length);
    this.token = symbol;
  }

  private skipBlanks(from: number): number {
    const { source } = this;
    let at = from;
    while (at < source.length) {
      const code = source.charCodeAt(at);
      const kind = CLASSES[code];
      if (kind === BLANK) at++;
      else if (kind !== OTHER) break;
      else if (code === SLASH && codeAt(source, at + 1) === ASTERISK) at = this.skipComment(at);
      else if (code === ASTERISK && this.inVersionComment && codeAt(source, at + 1) === SLASH) {
        this.inVersionComment = false;
        at = this.skipVersionMark(at, at + 2);
      } else {
        const end = lineCommentEnd(source, at);
        if (end === at) break;
        at = end;
      }
    }
    return at;
  }

  private skipVersionMark(start: number, end: number): number {
    this.versionMarks ??= new Map();
    this.versionMarks.set(start, end);
    return end;
  }

  /** Skips a comment, or only the opening of one that holds code. */
  private skipComment(start: number): number {
    const { source } = this;
    const marker = codeAt(source, start + 2);
    let close = source.indexOf('*/', start + 2);
    if (marker === EXCLAMATION) {
      const body = start + 3;
      const digits = digitsEnd(source, body) - body;
      const sixDigits = digits === VERSION_DIGITS + 1 && CLASSES[codeAt(source, body + digits)] === BLANK;
      const code = digits < VERSION_DIGITS ? body : body + (sixDigits ? digits : VERSION_DIGITS);
      if (Number(source.slice(body, code)) <= SERVER_VERSION) {
        this.inVersionComment = true;
        return this.skipVersionMark(start, code);
      }
      // A version comment that is skipped may hold plain comments.
      for (
        let from = body;
        close >= 0 && source.slice(from, close).includes('/*');
        close = source.indexOf('*/', from)
      ) {
        from = close + 2;
      }
    }
    if (close < 0) throw this.error(SYNTAX_ERROR, start);
    if (marker === PLUS && this.hintStart < 0) this.hintStart = start;
    return close + 2;
  }

  /** In `t.5a` the dot qualifies a name; in `t .5` it starts a number. */
  private startsFraction(): boolean {
    return isDigit(codeAt(this.source, this.start + 1)) && !(this.type === 'name' && this.start === this.previousEnd);
  }

  private readName(): void {
    const end = wordEnd(this.source, this.start, this.gbk);
    this.emit('name', this.source.slice(this.start, end), end);
  }

  private readWord(): void {
    this.readName();
    const following = codeAt(this.source, this.end);
    if (following === DOT && isWordByte(codeAt(this.source, this.end + 1))) return;
    const word = this.value.toLowerCase();
    if (following === SINGLE_QUOTE && word === 'n') this.readQuoted('national', this.end);
    else if (following === SINGLE_QUOTE && (word === 'x' || word === 'b')) this.readQuotedDigits(word);
    else {
      this.type = 'word';
      this.token = word;
    }
  }

  private readNumber(): void {
    const { source, start } = this;
    const wholeEnd = digitsEnd(source, start);
    const end = numberEnd(source, wholeEnd);
    if (end >= 0) {
      this.emit(numberForm(source, wholeEnd, end), source.slice(start, end), end);
      return;
    }
    this.readName();
    if (/^0x[0-9A-Fa-f]+$/.test(this.value)) this.emit('hex', hexBytes(this.value.slice(2)), this.end);
    else if (/^0b[01]+$/.test(this.value)) this.emit('bit', bitBytes(this.value.slice(2)), this.end);
  }

  private readQuotedDigits(base: 'x' | 'b'): void {
    const close = this.source.indexOf("'", this.end + 1);
    const digits = this.source.slice(this.end + 1, close);
    const invalid = base === 'x' ? digits.length % 2 === 1 || /[^0-9A-Fa-f]/.test(digits) : /[^01]/.test(digits);
    if (close < 0 || invalid) throw this.error();
    if (base === 'x') this.emit('hex', hexBytes(digits), close + 1);
    else this.emit('bit', bitBytes(digits), close + 1);
  }

  private readQuoted(type: TokenType, quote: number): void {
    const { source, gbk } = this;
    const backslashes = type !== 'name' && source.charCodeAt(quote) !== BACKTICK && !this.options.noBackslashEscapes;
    const end = quotedEnd(source, quote, backslashes, gbk);
    if (end < 0) throw this.error();
    this.emit(type, unquote(source, quote, end, backslashes, gbk), end);
  }

  private readVariable(): void {
    const name = this.start + 1;
    const code = codeAt(this.source, name);
    if (code === AT) this.emitSymbol('@@');
    else if (code === SINGLE_QUOTE || code === DOUBLE_QUOTE || code === BACKTICK) this.readQuoted('variable', name);
    else {
      const end = variableEnd(this.source, name, this.gbk);
      this.emit('variable', this.source.slice(name, end), end);
    }
  }

  private readSymbol(code: number): void {
    for (const symbol of LONG_SYMBOLS_BY_BYTE[code]) {
      if (!this.source.startsWith(symbol, this.start)) continue;
      this.emitSymbol(symbol);
      return;
    }
    this.emitSymbol(this.source[this.start]);
  }
}

function hexBytes(digits: string): ByteString {
  return Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, 'hex').toString('latin1');
}

function bitBytes(digits: string): ByteString {
  const bytes = Buffer.alloc(Math.ceil(digits.length / 8));
  const padded = digits.padStart(bytes.length * 8, '0');
  for (let at = 0; at < bytes.length; at++) bytes[at] = Number.parseInt(padded.slice(at * 8, at * 8 + 8), 2);
  return bytes.toString('latin1');
}
