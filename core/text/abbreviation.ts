/**
 * A string's first characters as one number. If two such numbers differ, the strings are in that order under their
 * collation. Equal ones say nothing, and nor does NaN.
 */
import type { Collation } from './collation.ts';
import type { EncodedText } from './encoded-text.ts';

const SPACE = 0x20;
const TILDE = 0x7e;
/** A rank for each printable ASCII character, and zero. */
const RANKS = TILDE - SPACE + 2;
/** As many ranks as a double holds exactly. */
const CHARACTERS = 8;
const UNRANKED = 0;

const byCollation = new WeakMap<Collation, TextAbbreviator>();

export class TextAbbreviator {
  /** By code, each printable ASCII character's place in the collation, from 1. */
  private readonly ranks = new Uint8Array(256);
  private readonly padding: number;

  private constructor(collation: Collation) {
    // Such a collation looks at all the letters before it looks at the case of any.
    const hasLevels = collation.caseSensitive && !collation.isBinary;
    const characters = Array.from({ length: hasLevels ? 0 : RANKS - 1 }, (_, at) => String.fromCharCode(SPACE + at));
    characters.sort((left, right) => collation.compare(left, right));
    let rank = 0;
    for (const [at, character] of characters.entries()) {
      if (at === 0 || collation.compare(characters[at - 1], character) !== 0) rank++;
      this.ranks[character.charCodeAt(0)] = rank;
    }
    this.padding = collation.padsSpace ? this.ranks[SPACE] : 0;
  }

  static of(collation: Collation): TextAbbreviator {
    const abbreviator = byCollation.get(collation) ?? new TextAbbreviator(collation);
    byCollation.set(collation, abbreviator);
    return abbreviator;
  }

  abbreviate(text: string | EncodedText): number {
    return typeof text === 'string' ? this.ofString(text) : this.ofBytes(text);
  }

  private ofString(text: string): number {
    const count = Math.min(text.length, CHARACTERS);
    let key = 0;
    for (let at = 0; at < count; at++) {
      const code = text.charCodeAt(at);
      if (code > TILDE || this.ranks[code] === UNRANKED) return Number.NaN;
      key = key * RANKS + this.ranks[code];
    }
    return this.padded(key, count);
  }

  private ofBytes({ bytes, start, end }: EncodedText): number {
    const { ranks } = this;
    const count = Math.min(end - start, CHARACTERS);
    let key = 0;
    for (let at = start; at < start + count; at++) {
      const rank = ranks[bytes[at]];
      if (rank === UNRANKED) return Number.NaN;
      key = key * RANKS + rank;
    }
    return this.padded(key, count);
  }

  private padded(key: number, count: number): number {
    let whole = key;
    for (let at = count; at < CHARACTERS; at++) whole = whole * RANKS + this.padding;
    return whole;
  }
}
