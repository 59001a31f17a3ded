/**
 * A statement's digest text: its tokens in one spelling, with no values and no comments.
 *
 *   select name from t where id in (1, 2, -3)   ->   SELECT `name` FROM `t` WHERE `id` IN (...)
 */
import { MysqlError } from '../../core/errors/mysql-error.ts';
import type { ByteString } from '../../core/value.ts';
import { RESERVED_WORDS, wordSet } from '../parser/lexer/keywords.ts';
import { Lexer } from '../parser/lexer/lexer.ts';
import type { ParseOptions } from '../parser/options.ts';
import { quoteIdentifier } from '../parser/print/quote.ts';

export const LONGEST_DIGEST_TEXT = 1024;
/** A bulk INSERT is not worth reading twice. */
const MOST_TOKENS = 512;

const VALUE = '?';
const VALUES = '?, ...';
const ROW_OF_ONE = '(?)';
const ROW = '(...)';
const MORE_ROWS = '/* , ... */';
const CUT_SHORT = '...';

/** The lexer cannot tell a word that is not reserved from a name. These are keywords far more often. */
const USUAL_KEYWORDS = wordSet(`
  avg cast committed count duplicate end engine format full global isolation level local locked max min mode names
  nowait offset savepoint serializable session share skip sum tables temporary transaction uncommitted variables view
  warnings
`);
/** A sign after one of these is an operator. */
const OPERAND_END = /[`?)]$|^(?:END|NULL)$/;

export function digestText(source: ByteString, options: ParseOptions): string {
  const tokens: string[] = [];
  let whole = false;
  try {
    const lexer = new Lexer(source, options, 0);
    for (let count = 0; count < MOST_TOKENS && lexer.type !== 'end'; count++, lexer.advance())
      append(tokens, spell(lexer, tokens));
    whole = lexer.type === 'end';
  } catch (error) {
    // A prepared statement's text may not hold under the sql_mode that it runs in.
    if (!(error instanceof MysqlError)) throw error;
  }
  while (tokens.at(-1) === ';') tokens.pop();
  if (!whole) cutShort(tokens);
  const text = tokens.join(' ');
  return text.length > LONGEST_DIGEST_TEXT ? `${text.slice(0, LONGEST_DIGEST_TEXT - 4)} ${CUT_SHORT}` : text;
}

function spell(lexer: Lexer, before: readonly string[]): string {
  const { type, token, value } = lexer;
  if (type === 'symbol') return token;
  if (type === 'variable') return `@${VALUE}`;
  if (type !== 'word' && type !== 'name') return VALUE;
  if (token === 'true' || token === 'false') return VALUE;
  if (token === 'null' && before.at(-1) !== 'IS' && before.at(-1) !== 'NOT') return VALUE;
  const isKeyword = type === 'word' && (before.length === 0 || RESERVED_WORDS.has(token) || USUAL_KEYWORDS.has(token));
  return isKeyword ? token.toUpperCase() : quoteIdentifier(lexer.decode(value));
}

/** Folds lists of values, and lists of such lists, as they end. */
function append(tokens: string[], token: string): void {
  if (token === VALUE) {
    if ((tokens.at(-1) === '-' || tokens.at(-1) === '+') && !OPERAND_END.test(tokens.at(-2) ?? '')) tokens.pop();
    if (tokens.at(-1) === ',' && isValues(tokens.at(-2))) tokens.splice(-2, 2, VALUES);
    else tokens.push(VALUE);
  } else if (token === ')' && tokens.at(-2) === '(' && isValues(tokens.at(-1))) {
    const row = tokens.pop() === VALUE && tokens.at(-2) !== 'IN' ? ROW_OF_ONE : ROW;
    tokens.pop();
    if (tokens.at(-1) === ',' && tokens.at(-2) === MORE_ROWS) tokens.pop();
    else if (tokens.at(-1) === ',' && tokens.at(-2) === row) tokens.splice(-1, 1, MORE_ROWS);
    else tokens.push(row);
  } else {
    tokens.push(token);
  }
}

const isValues = (token: string | undefined): boolean => token === VALUE || token === VALUES;

/** Drops the list that was under way, so that the text does not depend on where in it the reading stopped. */
function cutShort(tokens: string[]): void {
  while (isValues(tokens.at(-1)) || ['(', ',', '-'].includes(tokens.at(-1) ?? '')) tokens.pop();
  tokens.push(CUT_SHORT);
}
