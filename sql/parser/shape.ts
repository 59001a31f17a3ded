/**
 * The key of the plan cache: a statement's text with its plain numbers and strings taken out.
 *
 *   SELECT c FROM t WHERE id = 42   ->   "SELECT c FROM t WHERE id = \0i", [42]
 *
 * Statements of one shape parse to the same tree but for those literals. Some of them become no literal node (an
 * alias in quotes, the length in CHAR(10), DATE '...'), so a cache must match literals to nodes by their `start`.
 */
import type { ByteString } from '../../core/value.ts';
import type { NumberLiteral, StringLiteral } from './ast/expression.ts';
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
  HASH,
  hasAsciiTrailBytes,
  isDigit,
  isWordByte,
  LETTER,
  lineCommentEnd,
  MINUS,
  numberEnd,
  numberForm,
  quotedEnd,
  SEMICOLON,
  SINGLE_QUOTE,
  SLASH,
  UNDERSCORE,
  unquote,
  variableEnd,
  wordEnd,
} from './lexer/characters.ts';
import type { ParseOptions } from './options.ts';

export interface Shape {
  readonly key: string;
  readonly literals: readonly (NumberLiteral | StringLiteral)[];
}

/** Longer statements are rarely repeated, and their plans are large. */
export const LONGEST_SHAPED_TEXT = 4096;

const LARGEST_SIGNED = '9223372036854775807';
const LARGEST_UNSIGNED = '18446744073709551615';

/** Null for text that has no shape: several statements, a version comment, or an unclosed quote or comment. */
export function scanShape(source: ByteString, options: ParseOptions): Shape | null {
  const gbk = hasAsciiTrailBytes(options);
  const literals: (NumberLiteral | StringLiteral)[] = [];
  let key = '';
  let copied = 0;
  /** A string that starts here belongs to the word before it, as in x'4D' or _latin1 'a', and stays in the key. */
  let prefixed = -1;
  let at = 0;
  while (at < source.length) {
    const start = at;
    const code = source.charCodeAt(start);
    const kind = CLASSES[code];
    if (kind === BLANK) {
      if (prefixed === at++) prefixed = at;
    } else if (kind === LETTER) {
      at = qualifiedEnd(source, wordEnd(source, start, gbk), gbk);
      if (code === UNDERSCORE || (at === start + 1 && codeAt(source, at) === SINGLE_QUOTE)) prefixed = at;
    } else if (kind === DIGIT || (code === DOT && isDigit(codeAt(source, start + 1)))) {
      const wholeEnd = digitsEnd(source, start);
      at = numberEnd(source, wholeEnd);
      if (at < 0) {
        at = qualifiedEnd(source, wordEnd(source, start, gbk), gbk);
        continue;
      }
      const form = numberForm(source, wholeEnd, at);
      const text = source.slice(start, at);
      literals.push({ kind: 'number', form, text, start });
      key += source.slice(copied, start) + numberMarker(form, text);
      copied = at;
    } else if (code === SINGLE_QUOTE || (code === DOUBLE_QUOTE && !options.ansiQuotes)) {
      const backslashes = !options.noBackslashEscapes;
      at = quotedEnd(source, start, backslashes, gbk);
      if (at < 0) return null;
      if (start === prefixed) continue;
      literals.push({ kind: 'string', bytes: unquote(source, start, at, backslashes, gbk), introducer: null, start });
      key += `${source.slice(copied, start)}\0s`;
      copied = at;
    } else if (code === AT) {
      at = variableEnd(source, start + 1, gbk);
      prefixed = at;
    } else {
      at = punctuationEnd(source, start, gbk);
      if (at < 0) return null;
    }
  }
  return { key: copied === source.length ? key : key + source.slice(copied), literals };
}

/** Skips what qualifies a name, which may start with a digit. */
function qualifiedEnd(source: ByteString, nameEnd: number, gbk: boolean): number {
  let at = nameEnd;
  while (codeAt(source, at) === DOT && isWordByte(codeAt(source, at + 1))) at = wordEnd(source, at + 1, gbk);
  return at;
}

/** The end of a symbol, a quoted name or a comment; -1 to give up. */
function punctuationEnd(source: ByteString, start: number, gbk: boolean): number {
  switch (source.charCodeAt(start)) {
    case BACKTICK:
    case DOUBLE_QUOTE: {
      const end = quotedEnd(source, start, false, gbk);
      return end < 0 ? end : qualifiedEnd(source, end, gbk);
    }
    case SLASH: {
      if (codeAt(source, start + 1) !== ASTERISK) return start + 1;
      const close = source.indexOf('*/', start + 2);
      return close < 0 || codeAt(source, start + 2) === EXCLAMATION ? -1 : close + 2;
    }
    case HASH:
    case MINUS:
      return Math.max(lineCommentEnd(source, start), start + 1);
    case SEMICOLON:
      return source.slice(start + 1).trim() === '' ? start + 1 : -1;
    // It could pass for a marker.
    case 0:
      return -1;
    default:
      return start + 1;
  }
}

/** An integer's size decides its type, so each of the three has a marker. */
function numberMarker(form: NumberLiteral['form'], text: string): string {
  if (form !== 'integer') return form === 'decimal' ? '\0d' : '\0f';
  if (fits(text, LARGEST_SIGNED)) return '\0i';
  return fits(text, LARGEST_UNSIGNED) ? '\0u' : '\0l';
}

function fits(digits: string, largest: string): boolean {
  return digits.length < largest.length || (digits.length === largest.length && digits <= largest);
}
