/** Where words, numbers, strings and comments end. The lexer and the shape scanner share these, so they agree. */
import type { ByteString } from '../../../core/value.ts';
import type { NumberLiteral } from '../ast/expression.ts';
import type { ParseOptions } from '../options.ts';

export const EXCLAMATION = 0x21;
export const DOUBLE_QUOTE = 0x22;
export const HASH = 0x23;
export const SINGLE_QUOTE = 0x27;
export const CLOSE_PARENTHESIS = 0x29;
export const ASTERISK = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const SEMICOLON = 0x3b;
export const AT = 0x40;
export const UNDERSCORE = 0x5f;
export const BACKTICK = 0x60;
const SPACE = 0x20;
const ZERO = 0x30;
const NINE = 0x39;
const BACKSLASH = 0x5c;
const LOWER_E = 0x65;
const LOWER_CASE_BIT = 0x20;
const FIRST_NON_ASCII = 0x80;
const FIRST_GBK_LEAD = 0x81;
const FIRST_GBK_TRAIL = 0x40;

export const OTHER = 0;
export const BLANK = 1;
export const LETTER = 2;
export const DIGIT = 3;

/** The class of each byte. Every byte beyond ASCII can be part of a word. */
export const CLASSES = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code >= FIRST_NON_ASCII || /[A-Za-z_$]/.test(character)) return LETTER;
  if (/[0-9]/.test(character)) return DIGIT;
  return /[ \t-\r]/.test(character) ? BLANK : OTHER;
});

/** Zero past the end: reading beyond a string would cost the caller its optimized code. */
export function codeAt(source: ByteString, at: number): number {
  return at < source.length ? source.charCodeAt(at) : 0;
}

export function isWordByte(code: number): boolean {
  return CLASSES[code] >= LETTER;
}

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

/** In gbk the second byte of a character can look like a backslash or a backtick. */
export function hasAsciiTrailBytes(options: ParseOptions): boolean {
  return options.charset.name === 'gbk';
}

function isGbkPair(source: ByteString, at: number): boolean {
  return source.charCodeAt(at) >= FIRST_GBK_LEAD && codeAt(source, at + 1) >= FIRST_GBK_TRAIL;
}

export function wordEnd(source: ByteString, start: number, gbk: boolean): number {
  let at = start;
  while (at < source.length && isWordByte(source.charCodeAt(at))) at += gbk && isGbkPair(source, at) ? 2 : 1;
  return at;
}

/** The name after `@`, which may hold dots. */
export function variableEnd(source: ByteString, start: number, gbk: boolean): number {
  let at = wordEnd(source, start, gbk);
  while (codeAt(source, at) === DOT) at = wordEnd(source, at + 1, gbk);
  return at;
}

export function digitsEnd(source: ByteString, start: number): number {
  let at = start;
  while (isDigit(codeAt(source, at))) at++;
  return at;
}

function exponentEnd(source: ByteString, start: number): number {
  if ((codeAt(source, start) | LOWER_CASE_BIT) !== LOWER_E) return start;
  const sign = codeAt(source, start + 1);
  const digits = sign === PLUS || sign === MINUS ? start + 2 : start + 1;
  return isDigit(codeAt(source, digits)) ? digitsEnd(source, digits) : start;
}

/** Where a number ends, given where its whole digits do; -1 when they only begin a word, such as `1st` or `0x1F`. */
export function numberEnd(source: ByteString, wholeEnd: number): number {
  const code = codeAt(source, wholeEnd);
  if (code === DOT) return exponentEnd(source, digitsEnd(source, wholeEnd + 1));
  if (!isWordByte(code)) return wholeEnd;
  const end = exponentEnd(source, wholeEnd);
  return end === wholeEnd ? -1 : end;
}

export function numberForm(source: ByteString, wholeEnd: number, end: number): NumberLiteral['form'] {
  if (end === wholeEnd) return 'integer';
  return source.charCodeAt(wholeEnd) === DOT && digitsEnd(source, wholeEnd + 1) === end ? 'decimal' : 'float';
}

/** The offset after the quote that closes the one at `start`, or -1. */
export function quotedEnd(source: ByteString, start: number, backslashes: boolean, gbk: boolean): number {
  const quote = source.charCodeAt(start);
  if (gbk) return gbkQuotedEnd(source, start, backslashes);
  const mark = source[start];
  for (let at = source.indexOf(mark, start + 1); at >= 0; at = source.indexOf(mark, at + 1)) {
    let escapes = 0;
    if (backslashes) while (source.charCodeAt(at - 1 - escapes) === BACKSLASH) escapes++;
    if (escapes % 2 === 1) continue;
    if (codeAt(source, ++at) !== quote) return at;
  }
  return -1;
}

function gbkQuotedEnd(source: ByteString, start: number, backslashes: boolean): number {
  const quote = source.charCodeAt(start);
  for (let at = start + 1; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (isGbkPair(source, at) || (backslashes && code === BACKSLASH)) at++;
    else if (code === quote && codeAt(source, ++at) !== quote) return at;
  }
  return -1;
}

const ESCAPES = Uint8Array.from({ length: 256 }, (_, code) => {
  const position = '0bnrtZ'.indexOf(String.fromCharCode(code));
  return position < 0 ? code : '\0\b\n\r\t\x1a'.charCodeAt(position);
});

/** What stands between the quotes at `start` and `end - 1`, unescaped. */
export function unquote(
  source: ByteString,
  start: number,
  end: number,
  backslashes: boolean,
  gbk: boolean,
): ByteString {
  const raw = source.slice(start + 1, end - 1);
  if (!raw.includes(source[start]) && !(backslashes && raw.includes('\\'))) return raw;
  const quote = source.charCodeAt(start);
  const bytes = Buffer.allocUnsafe(raw.length);
  let length = 0;
  for (let at = 0; at < raw.length; at++) {
    let code = raw.charCodeAt(at);
    if (gbk && isGbkPair(raw, at)) {
      bytes[length++] = code;
      code = raw.charCodeAt(++at);
    } else if (backslashes && code === BACKSLASH) {
      const escaped = raw[++at];
      // These two keep their backslash, for LIKE.
      if (escaped === '%' || escaped === '_') bytes[length++] = BACKSLASH;
      code = ESCAPES[raw.charCodeAt(at)];
    } else if (code === quote) at++;
    bytes[length++] = code;
  }
  return bytes.toString('latin1', 0, length);
}

/** The end of the `#` or `-- ` comment at `start`; `start` itself when there is none. */
export function lineCommentEnd(source: ByteString, start: number): number {
  const code = source.charCodeAt(start);
  const dashes = code === MINUS && codeAt(source, start + 1) === MINUS && codeAt(source, start + 2) <= SPACE;
  if (code !== HASH && !dashes) return start;
  const newline = source.indexOf('\n', start);
  return newline < 0 ? source.length : newline + 1;
}

export function isAscii(bytes: ByteString): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes.charCodeAt(at) >= FIRST_NON_ASCII) return false;
  return true;
}
