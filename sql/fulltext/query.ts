/**
 * The text of AGAINST, as a list of clauses. In boolean mode:
 *
 *   clause   = [ + - ~ < > ] ( [*] term [*] | "phrase" [@ number] | ( clause… ) )
 *
 * In natural-language mode only the quotes of a phrase mean anything.
 */
import { searchSyntaxError, searchTooDeep } from '../../core/errors/fulltext.ts';
import type { MysqlError } from '../../core/errors/mysql-error.ts';
import type { SearchTerm, Vocabulary } from '../../engine/fulltext.ts';

export type Operator = '' | '+' | '-' | '~' | '<' | '>';

export interface Term extends SearchTerm {
  /** Its place among the query's terms. */
  readonly number: number;
  /** Null for a word that the index cannot hold. */
  readonly key: string | null;
  /** How often the query names it. */
  mentions: number;
  /** Query expansion met it in a matching row, so it counts wherever it stands, whatever the clauses say. */
  isExpansion: boolean;
}

export interface Phrase {
  readonly kind: 'phrase';
  /** Its indexed words. */
  readonly terms: readonly Term[];
  /** All its words from the first indexed one, as the collation's equality keys. */
  readonly sequence: readonly string[];
  /** The terms may stand in any order within so many words; 0 for the sequence itself. */
  readonly within: number;
}

export type Operand =
  { readonly kind: 'term'; readonly term: Term } | Phrase | { readonly kind: 'group'; readonly clauses: Clause[] };

export interface Clause {
  readonly operator: Operator;
  readonly operand: Operand;
}

const DEEPEST_GROUP = 64;
const BOOLEAN_TOKEN = /"[^"\n]*"|[-+~<>()*@]|[^-+~<>()*@"%\s]+/g;
const NATURAL_TOKEN = /"[^"\n]*"|[^"]+/g;
const isOperator = (token: string | undefined): token is Operator => token?.length === 1 && '+-~<>'.includes(token);
const isTerm = (token: string | undefined): token is string => token !== undefined && !/^[-+~<>()*@"]/.test(token);
const isNumber = (token: string | undefined): boolean => /^\d+$/.test(token ?? '');

/** Names the token as InnoDB's parser does. */
function unexpected(token: string | undefined, expected: string | null = null): MysqlError {
  if (token === undefined) return searchSyntaxError('$end', expected);
  if (isTerm(token)) return searchSyntaxError(isNumber(token) ? 'FTS_NUMB' : 'FTS_TERM', expected);
  return searchSyntaxError(token[0] === '"' ? 'FTS_TEXT' : `'${token}'`, expected);
}

export class Query {
  readonly vocabulary: Vocabulary;
  readonly clauses: readonly Clause[];
  readonly terms: Term[] = [];
  readonly prefixes: Term[] = [];
  /** The terms that are whole words, by the collation's equality key. */
  readonly words = new Map<string, Term>();
  /** The tokens still to be read, the next one last. */
  private readonly tokens: string[];

  constructor(text: string, isBoolean: boolean, vocabulary: Vocabulary) {
    this.vocabulary = vocabulary;
    const tokens = text.match(isBoolean ? BOOLEAN_TOKEN : NATURAL_TOKEN) ?? [];
    if (isBoolean) {
      this.tokens = tokens.reverse();
      this.clauses = this.readClauses(0);
    } else {
      this.tokens = [];
      const operands = tokens.flatMap((token) => this.naturalOperands(token));
      this.clauses = operands.map((operand) => ({ operator: '', operand }));
    }
    if (this.tokens.length > 0) throw unexpected(this.tokens.pop(), '$end');
  }

  /** The word's term, which is made if need be. */
  mention(word: string, isPrefix = false): Term {
    const { vocabulary, terms } = this;
    const key = vocabulary.collation.equalityKey(word);
    let term = isPrefix ? this.prefixes.find((prefix) => prefix.key === key) : this.words.get(key);
    if (term === undefined) {
      term = {
        word,
        isPrefix,
        number: terms.length,
        key: isPrefix ? key : vocabulary.indexKey(word),
        mentions: 0,
        isExpansion: false,
      };
      terms.push(term);
      if (isPrefix) this.prefixes.push(term);
      else this.words.set(key, term);
    }
    term.mentions++;
    return term;
  }

  private naturalOperands(token: string): Operand[] {
    return token[0] === '"' ? this.phrase(token, 0) : this.termsIn(token, false);
  }

  private readClauses(depth: number): Clause[] {
    if (depth > DEEPEST_GROUP) throw searchTooDeep();
    const { tokens } = this;
    const clauses: Clause[] = [];
    for (let next = tokens.at(-1); next !== undefined && next !== ')' && next !== '@'; next = tokens.at(-1)) {
      const operator = isOperator(next) && this.accept(next) ? next : '';
      for (const operand of this.readOperands(depth)) clauses.push({ operator, operand });
    }
    return clauses;
  }

  /** None where there is no word, and several for a term such as `e.g`. */
  private readOperands(depth: number): Operand[] {
    const { tokens } = this;
    if (this.accept('(')) {
      const clauses = this.readClauses(depth + 1);
      if (!this.accept(')')) throw unexpected(tokens.pop());
      return clauses.length > 0 ? [{ kind: 'group', clauses }] : [];
    }
    let followsStar = false;
    while (this.accept('*')) followsStar = true;
    const token = tokens.pop();
    if (isTerm(token)) return this.termsIn(token, this.accept('*'));
    if (followsStar) throw unexpected(token, "FTS_TERM or FTS_NUMB or '*'");
    if (token?.[0] !== '"') throw unexpected(token);
    const distance = this.accept('@') ? tokens.pop() : '0';
    if (!isNumber(distance)) throw unexpected(distance, 'FTS_NUMB');
    return this.phrase(token, Number(distance));
  }

  private accept(token: string): boolean {
    if (this.tokens.at(-1) !== token) return false;
    this.tokens.pop();
    return true;
  }

  /** A short word that hangs on another, like the end of `it's`, is left out. */
  private termsIn(text: string, endsInStar: boolean): Operand[] {
    const { vocabulary } = this;
    return vocabulary.split(text).flatMap((word, at, words): Operand[] => {
      const isPrefix = endsInStar && at === words.length - 1;
      if (at > 0 && !isPrefix && word.length < vocabulary.shortest) return [];
      return [{ kind: 'term', term: this.mention(word, isPrefix) }];
    });
  }

  private phrase(text: string, within: number): Operand[] {
    const { vocabulary } = this;
    const words = vocabulary.split(text);
    const indexed = words.filter((word) => vocabulary.indexKey(word) !== null);
    const terms = indexed.map((word) => this.mention(word));
    const sequence = words.slice(words.indexOf(indexed[0])).map((word) => vocabulary.collation.equalityKey(word));
    return words.length > 0 ? [{ kind: 'phrase', terms, sequence, within }] : [];
  }
}
