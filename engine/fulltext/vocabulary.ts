/** What a word is. Stored indexes depend on every rule here, so none of it comes from the Unicode data of Node. */
import type { Collation } from '../../core/text/collation.ts';
import { collationNamed } from '../../core/text/collations.ts';
import type { Vocabulary } from '../fulltext.ts';
import type { WordRules } from '../schema.ts';

/** Punctuation, spaces and symbols. As in InnoDB, no character beyond the Basic Multilingual Plane is a letter. */
const SEPARATORS = [
  '\\0-/:-@[-^`{-\\xa9\\xab-\\xb1\\xb4\\xb6-\\xb8\\xbb\\xbf\\xd7\\xf7',
  '\\u037e\\u0387\\u055a-\\u055f\\u0589\\u05be\\u05c0\\u05c3\\u05f3\\u05f4',
  '\\u060c\\u061b\\u061f\\u066a-\\u066d\\u06d4\\u0964\\u0965',
  '\\u2000-\\u206f\\u20a0-\\u20cf\\u2116\\u2122\\u2190-\\u2bff\\u2e00-\\u2e7f\\u3000-\\u3004\\u3008-\\u3020\\u30fb',
  '\\ud800-\\uf8ff\\ufe00-\\ufe6f\\ufeff-\\uff0f\\uff1a-\\uff20\\uff3b-\\uff40\\uff5b-\\uff65\\uffe0-\\uffff',
];
const WORD = new RegExp(`[^${SEPARATORS.join('')}]+`, 'g');

const STOP_WORDS = `a about an are as at be by com de en for from how i in is it la of on or that the this to und was
  what when where who will with www`.split(/\s+/);

const NO_WORDS: readonly string[] = [];

export interface CountedWord {
  /** One of its spellings. */
  readonly word: string;
  frequency: number;
}

/** The indexed words of one row, by their `indexKey`. */
export type WordCounts = Map<string, CountedWord>;

export class IndexVocabulary implements Vocabulary {
  readonly collation: Collation;
  readonly shortest: number;
  private readonly rules: WordRules;
  private readonly stopWords: ReadonlySet<string>;
  /** A collation that weighs accents or case after the letters sorts by this one first. */
  private readonly letters: Collation;

  constructor(collation: Collation, rules: WordRules) {
    this.collation = collation;
    this.shortest = rules.shortest;
    this.rules = rules;
    this.stopWords = new Set(rules.skipsStopWords ? STOP_WORDS.map((word) => collation.equalityKey(word)) : []);
    this.letters = collation.name.includes('_0900_as_') ? collationNamed('utf8mb4_0900_ai_ci') : collation;
  }

  split(text: string): readonly string[] {
    return text.match(WORD) ?? NO_WORDS;
  }

  indexKey(word: string): string | null {
    if (word.length < this.shortest || word.length > this.rules.longest) return null;
    const key = this.collation.equalityKey(word);
    return key === '' || this.stopWords.has(key) ? null : key;
  }

  startsWith(word: string, prefix: string): boolean {
    const { collation } = this;
    if (!this.sortsUnder(word, prefix)) return false;
    return collation === this.letters || collation.compare(word.slice(0, prefix.length), prefix) === 0;
  }

  /** Whether the word lies in the run of the index that holds all those that start with the prefix. */
  sortsUnder(word: string, prefix: string): boolean {
    return this.letters.equalityKey(word).startsWith(this.letters.equalityKey(prefix));
  }

  count(text: string, counts: WordCounts): void {
    for (const word of this.split(text)) {
      const key = this.indexKey(word);
      if (key === null) continue;
      const counted = counts.get(key);
      if (counted === undefined) counts.set(key, { word, frequency: 1 });
      else counted.frequency++;
    }
  }
}
