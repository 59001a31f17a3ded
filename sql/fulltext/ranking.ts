/**
 * Whether a row matches a query, and how well. The score is InnoDB's, summed in single precision as there:
 *
 *   score = boost + Σ frequency × idf²        idf = log10(rows of the table / rows that hold the word)
 *
 * A row is judged by how often it holds each term. That comes from the postings when the index finds the row, and from
 * its text otherwise. Phrases always need the text.
 */
import type { Value } from '../../core/value.ts';
import type { Clause, Operand, Phrase, Query, Term } from './query.ts';

/** The idf of a word that every row holds, so that those rows still score above nothing. */
const UBIQUITOUS_IDF = Math.log10(1.0001);
const BOOSTS = { '': 0, '+': 0, '-': 0, '>': 1, '<': -1, '~': -1 };
const NO_MATCH = Number.NaN;

/** A term's number and its frequency, for each term that a row holds, end to end. */
export type Hits = number[];

/** The indexed columns of a row. */
export type Texts = readonly Value[];

const boosted = (boost: number, change: number): number => Math.max(-1, Math.min(1, boost + change));

export class Ranking {
  /** Whether the last score took a phrase for granted, for lack of the text. */
  assumedPhrase = false;
  private readonly query: Query;
  private readonly idfs: readonly number[];
  /** By term, for the row being judged. All zero in between. */
  private readonly frequencies: Uint32Array;
  /** The terms that count towards its score, perhaps repeated. */
  private readonly counted: number[] = [];
  private texts: Texts | null = null;
  private sequences: string[][] | null = null;
  private lastTexts: Texts = [];
  private lastScore = 0;

  /** `rowsByTerm` are the rows that hold each. InnoDB counts those again each time that the query names the term. */
  constructor(query: Query, rowsByTerm: readonly number[], tableRows: number) {
    this.query = query;
    this.idfs = query.terms.map(({ mentions, number }) => {
      const share = Math.max(1, tableRows) / (Math.max(1, rowsByTerm[number]) * mentions);
      return share === 1 ? UBIQUITOUS_IDF : Math.log10(share);
    });
    this.frequencies = new Uint32Array(query.terms.length);
  }

  /** 0 if the row does not match. */
  score(hits: Hits, texts: Texts | null): number {
    const { frequencies, counted, idfs } = this;
    for (let at = 0; at < hits.length; at += 2) frequencies[hits[at]] = hits[at + 1];
    this.texts = texts;
    this.sequences = null;
    this.assumedPhrase = false;
    let score = this.judge(this.query.clauses) || 0;
    for (let at = 0; at < hits.length; at += 2) if (this.query.terms[hits[at]].isExpansion) counted.push(hits[at]);
    for (const term of counted) {
      score = Math.fround(score + Math.fround(frequencies[term] * idfs[term] * idfs[term]));
      frequencies[term] = 0;
    }
    counted.length = 0;
    for (let at = 0; at < hits.length; at += 2) frequencies[hits[at]] = 0;
    return score;
  }

  scoreText(texts: Texts): number {
    const { lastTexts } = this;
    if (!texts.every((text, at) => text === lastTexts[at])) this.remember(texts, this.score(this.hitsIn(texts), texts));
    return this.lastScore;
  }

  /** Spares `scoreText` the work for a row that the index has just found. */
  remember(texts: Texts, score: number): void {
    this.lastTexts = [...texts];
    this.lastScore = score;
  }

  /** As the postings would give them: of the words under a prefix, only the first in the index's order counts. */
  private hitsIn(texts: Texts): Hits {
    const { vocabulary, words, prefixes } = this.query;
    const { collation } = vocabulary;
    const counts = new Map<number, number>();
    const firstWords = new Map<Term, string>();
    const count = ({ number }: Term): unknown => counts.set(number, (counts.get(number) ?? 0) + 1);
    for (const text of texts) {
      for (const word of typeof text === 'string' ? vocabulary.split(text) : []) {
        const key = vocabulary.indexKey(word);
        if (key === null) continue;
        const term = words.get(key);
        if (term !== undefined) count(term);
        for (const prefix of prefixes) {
          if (!vocabulary.startsWith(word, prefix.word)) continue;
          const first = firstWords.get(prefix);
          const order = first === undefined ? -1 : collation.compare(word, first);
          if (order < 0) {
            firstWords.set(prefix, word);
            counts.delete(prefix.number);
          }
          if (order <= 0) count(prefix);
        }
      }
    }
    return [...counts].sort(([left], [right]) => left - right).flat();
  }

  /**
   * Returns the boost, or NO_MATCH. The optional clauses come first, as in InnoDB: `~word` only lowers a row that one
   * of those before it has matched, and `~(…)` one that any clause has.
   */
  private judge(clauses: readonly Clause[]): number {
    const start = this.counted.length;
    let matches = false;
    let boost = 0;
    for (const { operator, operand } of clauses) {
      if (operator === '+' || operator === '-' || (operator === '~' && (!matches || operand.kind === 'group')))
        continue;
      const own = this.judgeOperand(operand);
      if (Number.isNaN(own)) continue;
      matches = true;
      boost = boosted(boost, own + BOOSTS[operator]);
    }
    for (const { operator, operand } of clauses) {
      if (operator !== '+') continue;
      const own = this.judgeOperand(operand);
      if (Number.isNaN(own)) return this.reject(start);
      matches = true;
      boost = boosted(boost, own);
    }
    if (!matches) return NO_MATCH;
    for (const { operator, operand } of clauses) {
      if (operator === '~' && operand.kind === 'group' && !Number.isNaN(this.judgeOperand(operand))) {
        boost = boosted(boost, BOOSTS[operator]);
      } else if (operator === '-' && !Number.isNaN(this.judgeOperand(operand))) return this.reject(start);
    }
    return boost;
  }

  private reject(countedBefore: number): number {
    this.counted.length = countedBefore;
    return NO_MATCH;
  }

  private judgeOperand(operand: Operand): number {
    const { frequencies, counted } = this;
    if (operand.kind === 'group') return this.judge(operand.clauses);
    if (operand.kind === 'term') {
      if (frequencies[operand.term.number] === 0) return NO_MATCH;
      counted.push(operand.term.number);
      return 0;
    }
    const { terms } = operand;
    if (terms.length === 0 || terms.some(({ number }) => frequencies[number] === 0) || !this.holds(operand)) {
      return NO_MATCH;
    }
    for (const { number } of terms) counted.push(number);
    return 0;
  }

  private holds(phrase: Phrase): boolean {
    const { vocabulary } = this.query;
    const { sequence, within } = phrase;
    if (sequence.length === 1) return true;
    if (this.texts === null) {
      this.assumedPhrase = true;
      return true;
    }
    this.sequences ??= this.texts.map((text) =>
      typeof text === 'string' ? vocabulary.split(text).map((word) => vocabulary.collation.equalityKey(word)) : [],
    );
    if (within > 0) return standClose(phrase, this.sequences.flat());
    return this.sequences.some((words) =>
      words.some((_, start) => sequence.every((key, at) => words[start + at] === key)),
    );
  }
}

function standClose({ terms, within }: Phrase, words: readonly string[]): boolean {
  const lastSeen = new Map(terms.map(({ key }) => [key, Number.NEGATIVE_INFINITY]));
  return words.some((word, position) => {
    if (!lastSeen.has(word)) return false;
    lastSeen.set(word, position);
    for (const other of lastSeen.values()) if (position - other >= within) return false;
    return true;
  });
}
