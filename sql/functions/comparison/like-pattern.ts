/**
 * LIKE patterns, matched without backtracking. A pattern is cut at each `%`. The first piece must start the text and
 * the last must end it; each piece between is taken at the first place where it fits, which never spoils a match.
 */

import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { fullFolding, quickFolding } from '../text/folding.ts';
import { BytesMatcher } from './like-bytes.ts';

export type Matcher = (text: string) => boolean;

/** The runs of plain text on either side of each `_`. */
type Piece = readonly string[];

/** A piece after folding. */
interface Segment {
  readonly length: number;
  isAt(text: string, at: number): boolean;
  /** The first offset from `from` at which it fits; -1 if none. */
  find(text: string, from: number): number;
}

/** The search on bytes can take as long as the product of the two lengths. */
const SHORT_PRINTABLE_ASCII = /^[ -~]{0,64}$/;
const WORD_BITS = 32;
/** Bounds the memory of a matcher, and the work that it does for each character of text. */
const MOST_PARTS = 65_535;

const tooComplex = (): MysqlError => notSupported('LIKE patterns this complex');

function piecesOf(pattern: string, escapeCharacter: string): Piece[] {
  const pieces: string[][] = [];
  let runs: string[] = [];
  let run = '';
  let copied = 0;
  for (let at = 0, parts = 0; at < pattern.length; at++) {
    const character = pattern[at];
    const escaped = at + escapeCharacter.length;
    const escapes =
      character !== '%' && escaped > at && escaped < pattern.length && pattern.startsWith(escapeCharacter, at);
    if (!escapes && character !== '%' && character !== '_') continue;
    if (++parts > MOST_PARTS) throw tooComplex();
    run += pattern.slice(copied, at);
    if (escapes) {
      at = escaped;
      copied = escaped;
      continue;
    }
    runs.push(run);
    run = '';
    copied = at + 1;
    if (character === '_') continue;
    pieces.push(runs);
    runs = [];
  }
  return [...pieces, [...runs, run + pattern.slice(copied)]];
}

function literalSegment(literal: string): Segment {
  return {
    length: literal.length,
    isAt: (text: string, at: number): boolean => text.startsWith(literal, at),
    find: (text: string, from: number): number => text.indexOf(literal, from),
  };
}

/** Searches by shift-and: bit `i` of the state says that the piece's first `i + 1` characters end here. */
function wildcardSegment(runs: Piece): Segment {
  const length = runs.reduce((total, run) => total + run.length + 1, -1);
  if (length > MOST_PARTS) throw tooComplex();
  const units = runs.flatMap((run) => [null, ...run.split('')]).slice(1);
  const words = Math.ceil(length / WORD_BITS);
  const masks = new Map<string, Int32Array>();
  const maskOf = (character: string): Int32Array => {
    let mask = masks.get(character);
    if (mask !== undefined) return mask;
    mask = new Int32Array(words);
    for (let at = 0; at < length; at++) {
      if (units[at] === null || units[at] === character) mask[at >> 5] |= 1 << at;
    }
    masks.set(character, mask);
    return mask;
  };
  const present = new Set(units);
  return {
    length,
    isAt: (text: string, start: number): boolean =>
      units.every((unit, at) => unit === null || unit === text[start + at]),
    find(text: string, from: number): number {
      const state = new Int32Array(words);
      // The words above `top` are all zero, so a long piece costs little until much of it matches.
      for (let at = from, top = 0; at < text.length; at++) {
        const mask = maskOf(present.has(text[at]) ? text[at] : '');
        if (top < words - 1 && state[top] < 0) top++;
        for (let word = top; word >= 0; word--) {
          state[word] = ((state[word] << 1) | (word === 0 ? 1 : state[word - 1] >>> 31)) & mask[word];
        }
        while (top > 0 && state[top] === 0) top--;
        if (state[words - 1] & (1 << (length - 1))) return at - length + 1;
      }
      return -1;
    },
  };
}

/** Matches text that `fold` has folded. */
function foldedMatcher(pieces: readonly Piece[], fold: (text: string) => string): Matcher {
  const segments = pieces.map((piece) =>
    piece.length > 1 ? wildcardSegment(piece.map(fold)) : literalSegment(fold(piece[0])),
  );
  const [first] = segments;
  if (segments.length === 1) return (text) => text.length === first.length && first.isAt(text, 0);
  const last = segments[segments.length - 1];
  const middle = segments.slice(1, -1).filter((segment) => segment.length > 0);
  if (first.length === 0 && last.length === 0 && middle.length === 1) return (text) => middle[0].find(text, 0) >= 0;
  return (text) => {
    const end = text.length - last.length;
    if (end < first.length || !first.isAt(text, 0) || !last.isAt(text, end)) return false;
    let from = first.length;
    for (const segment of middle) {
      const at = segment.find(text, from);
      from = at + segment.length;
      if (at < 0 || from > end) return false;
    }
    return true;
  };
}

/** `escapeCharacter` is empty when there is none. */
export function likeMatcher(pattern: string, escapeCharacter: string, collation: Collation): Matcher {
  const pieces = piecesOf(pattern, escapeCharacter);
  let anyText: Matcher | undefined;
  const matchAnyText: Matcher = (text) => {
    if (anyText === undefined) {
      const fold = fullFolding(pattern, collation);
      const matches = foldedMatcher(pieces, fold);
      anyText = (unfolded): boolean => matches(fold(unfolded));
    }
    return anyText(text);
  };
  const quick = quickFolding(pattern, collation);
  if (quick === null) return matchAnyText;
  const { accepts, fold } = quick;
  const matches = foldedMatcher(pieces, fold);
  return (text) => (accepts(text) ? matches(fold(text)) : matchAnyText(text));
}

/** For ASCII text. Null unless the pattern is short and plain. */
export function bytesMatcher(pattern: string, escapeCharacter: string, collation: Collation): BytesMatcher | null {
  if (!SHORT_PRINTABLE_ASCII.test(pattern)) return null;
  const pieces = piecesOf(pattern, escapeCharacter);
  return pieces.every((runs) => runs.length === 1) ? new BytesMatcher(pieces.flat(), !collation.caseSensitive) : null;
}
