/** The engine's face to full-text search. It finds words and the rows that hold them; ranking is the SQL layer's. */
import type { Task } from '../core/fiber.ts';
import type { Collation } from '../core/text/collation.ts';
import type { Value } from '../core/value.ts';
import type { Index, Transaction } from './handler.ts';

/** How one index cuts text into words, and which of them it holds. */
export interface Vocabulary {
  readonly collation: Collation;
  /** The fewest characters of an indexed word. */
  readonly shortest: number;
  /** Every word of the text, also those that are not indexed. */
  split(text: string): readonly string[];
  /** Equal for words that the collation holds equal. Null for a stop word, and for one that is too short or too long. */
  indexKey(word: string): string | null;
  startsWith(word: string, prefix: string): boolean;
}

export interface SearchTerm {
  readonly word: string;
  readonly isPrefix: boolean;
}

/** Stands for one row within a search: the bytes of its clustered key. */
export type DocumentId = string;

/** `latest` is for locking reads: what has been committed, and the transaction's own changes. */
export type Visibility = 'snapshot' | 'latest';

export type PostingVisitor = (document: DocumentId, frequency: number) => void;

export interface FulltextIndex {
  readonly index: Index;
  readonly vocabulary: Vocabulary;
  /** Tells how often each row holds the word. A prefix goes through its words in order. It takes no locks. */
  search(transaction: Transaction, visibility: Visibility, term: SearchTerm, visit: PostingVisitor): Task<void>;
  /** The key with which a cursor on the clustered index finds the row. */
  keyOf(document: DocumentId): Value[];
}
