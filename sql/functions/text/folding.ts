/**
 * Searching under a collation. Text is folded to one code unit for each character, such that characters that the
 * collation holds equal get the same unit. A search is then `indexOf`, and its offsets count characters.
 */

import { isAscii } from '../../../core/text/characters.ts';
import type { Collation } from '../../../core/text/collation.ts';
import { mapCharacters } from './text-builder.ts';

const NOT_PRINTABLE_ASCII = /[^ -~]/;
const SURROGATE = /[\ud800-\udfff]/;
/** The unit of every character that is not among those looked for. */
const OTHER = '\0';

export interface Folding {
  /** Whether `fold` is right for the text. */
  accepts(text: string): boolean;
  fold(text: string): string;
}

const unchanged = (text: string): string => text;
const hasNoSurrogates = (text: string): boolean => !SURROGATE.test(text);

/** The folding that costs next to nothing, and does for most text. Null when it does not do for `sought`. */
export function quickFolding(sought: string, collation: Collation): Folding | null {
  if (collation.isBinary) return hasNoSurrogates(sought) ? { accepts: hasNoSurrogates, fold: unchanged } : null;
  if (NOT_PRINTABLE_ASCII.test(sought)) return null;
  const foldsCase = !collation.caseSensitive && /[a-z]/i.test(sought);
  return { accepts: isAscii, fold: foldsCase ? (text: string): string => text.toLowerCase() : unchanged };
}

/** The folding that does for any text: each kind of character in `sought` is numbered. */
export function fullFolding(sought: string, collation: Collation): (text: string) => string {
  const unitsByKey = new Map<string, string>();
  for (const character of sought) {
    const key = collation.equalityKey(character);
    if (!unitsByKey.has(key)) unitsByKey.set(key, String.fromCharCode(unitsByKey.size + 1));
  }
  const known = new Map<string, string>();
  const unitOf = (character: string): string => {
    let unit = known.get(character);
    if (unit === undefined) {
      unit = unitsByKey.get(collation.equalityKey(character)) ?? OTHER;
      known.set(character, unit);
    }
    return unit;
  };
  return (text) => mapCharacters(text, unitOf);
}

/** Gives the character offset of `sought` in a text, at `from` or later; -1 if it is not there. */
export function searcherFor(sought: string, collation: Collation): (text: string, from: number) => number {
  const quick = quickFolding(sought, collation);
  const quickSought = quick?.fold(sought) ?? '';
  let fold: ((text: string) => string) | undefined;
  return (text, from) => {
    if (quick?.accepts(text)) return quick.fold(text).indexOf(quickSought, from);
    fold ??= fullFolding(sought, collation);
    return fold(text).indexOf(fold(sought), from);
  };
}

/** Keeps what `prepare` made of the last pattern, since the next row nearly always brings the same one. */
export function rememberingLast<T>(prepare: (pattern: string) => T): (pattern: string) => T {
  let last: { readonly pattern: string; readonly prepared: T } | undefined;
  return (pattern) => {
    if (last?.pattern !== pattern) last = { pattern, prepared: prepare(pattern) };
    return last.prepared;
  };
}
