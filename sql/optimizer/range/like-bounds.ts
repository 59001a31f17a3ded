/** The lowest and highest strings that can match a LIKE pattern with a fixed beginning. */
import type { Collation } from '../../../core/text/collation.ts';
import { textConverter } from '../../../core/types/convert.ts';
import type { Expression } from '../../resolver/expression.ts';
import type { Planning } from '../planning.ts';
import type { ColumnRestriction } from './restriction.ts';

/** No index holds more of a string than this. */
const LONGEST_KEY = 3072;

/** Among these is the character that sorts last in each Unicode collation. */
const LAST_CHARACTERS = ['\ufffd', '\uffff', '\u{10ffff}'];

const lastCharacters = new WeakMap<Collation, string | null>();

/** Null for a collation whose last character is not known. */
function lastCharacter(collation: Collation): string | null {
  let last = lastCharacters.get(collation);
  if (last === undefined) {
    const { charset } = collation;
    const candidates =
      charset.maxBytesPerCharacter === 1
        ? Array.from({ length: 256 }, (_, byte) => charset.fromBytes(String.fromCharCode(byte)))
        : LAST_CHARACTERS;
    const held = candidates.filter((each) => charset.fromBytes(charset.toBytes(each)) === each);
    last = held.sort((left, right) => collation.compare(left, right)).at(-1) ?? null;
    lastCharacters.set(collation, last);
  }
  return last;
}

export function likeBounds(
  restriction: Extract<ColumnRestriction, { kind: 'like' }>,
  planning: Planning,
): { low: string; high: string } | null {
  const { collation, length } = restriction.column.type;
  const textOf = (expression: Expression): string | null => {
    const value = planning.evaluate(expression);
    return value === null ? null : textConverter(expression.type, planning.session, collation)(value);
  };
  const pattern = textOf(restriction.pattern);
  const usualEscape = planning.session.sqlMode.noBackslashEscapes ? '' : '\\';
  const escapeCharacter = restriction.escape === null ? usualEscape : textOf(restriction.escape);
  const last = lastCharacter(collation);
  if (pattern === null || escapeCharacter === null || last === null) return null;
  if (escapeCharacter === '%' || escapeCharacter === '_') return null;

  const characters = [...pattern];
  const fixed: string[] = [];
  let at = 0;
  for (; at < characters.length && characters[at] !== '%' && characters[at] !== '_'; at++) {
    if (characters[at] === escapeCharacter && at + 1 < characters.length) at++;
    fixed.push(characters[at]);
  }
  const prefix = fixed.join('');
  if (fixed.length > length) return null;
  if (at === characters.length) return { low: prefix, high: prefix };
  if (prefix === '') return null;
  const room = Math.max(0, Math.min(length, LONGEST_KEY) - fixed.length);
  // Where spaces pad, a control character after the prefix sorts before the prefix alone.
  return { low: collation.padsSpace ? prefix + '\0'.repeat(room) : prefix, high: prefix + last.repeat(room) };
}
