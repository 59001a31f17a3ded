/** One run of a query against an index: reads each term's postings, and ranks the rows that they name. */
import { searchTooLarge } from '../../core/errors/fulltext.ts';
import { ROW, type Task, WAIT } from '../../core/fiber.ts';
import type { Row } from '../../core/value.ts';
import type { DocumentId, FulltextIndex, Visibility } from '../../engine/fulltext.ts';
import type { Cursor, ReadLock, Table } from '../../engine/handler.ts';
import type { Match } from '../parser/ast/expression.ts';
import type { Session } from '../session/session.ts';
import { Query } from './query.ts';
import { type Hits, Ranking, type Texts } from './ranking.ts';

/** What counts against innodb_ft_result_cache_limit. */
const BYTES_PER_ROW = 280;
const BYTES_PER_HIT = 24;
const BYTES_PER_TERM = 200;

export interface SearchTarget {
  readonly table: Table;
  readonly fulltext: FulltextIndex;
  /** In the index's order. */
  readonly columns: readonly number[];
  readonly mode: Match['mode'];
}

export interface RankedRow {
  readonly document: DocumentId;
  readonly score: number;
}

export class Search {
  private readonly target: SearchTarget;
  private readonly session: Session;
  private readonly lock: ReadLock | null;
  private readonly query: Query;
  private readonly rowsByTerm: number[] = [];
  private readonly hits = new Map<DocumentId, Hits>();
  private readonly row: Row = [];
  private cursor: Cursor | null = null;
  private size = 0;

  /** `lock` is the one with which the statement reads the table. */
  constructor(target: SearchTarget, text: string, lock: ReadLock | null, session: Session) {
    this.target = target;
    this.session = session;
    this.lock = lock;
    this.query = new Query(text, target.mode === 'boolean', target.fulltext.vocabulary);
  }

  /** Weighs the terms. Only with `keepsRows` may `rank` follow. */
  *weigh(keepsRows: boolean): Task<Ranking> {
    const { query, rowsByTerm } = this;
    const { table, mode } = this.target;
    yield* this.readPostings(keepsRows || mode === 'expansion');
    const ranking = new Ranking(query, rowsByTerm, table.statistics.rows);
    if (mode !== 'expansion') return ranking;
    for (const { document } of yield* this.rank(ranking)) this.expandWith(yield* this.textsOf(document));
    yield* this.readPostings(keepsRows);
    return new Ranking(query, rowsByTerm, table.statistics.rows);
  }

  /** The rows that match, the best first. */
  *rank(ranking: Ranking): Task<RankedRow[]> {
    const { fiber } = this.session;
    const ranked: RankedRow[] = [];
    for (const [document, hits] of this.hits) {
      let score = ranking.score(hits, null);
      if (ranking.assumedPhrase) {
        const texts = yield* this.textsOf(document);
        score = texts.length > 0 ? ranking.score(hits, texts) : 0;
      }
      if (score !== 0) ranked.push({ document, score });
      if (fiber.tick()) yield fiber.pause;
    }
    return ranked.sort((left, right) => right.score - left.score || (left.document < right.document ? -1 : 1));
  }

  /** Of the terms that have not been read yet. */
  private *readPostings(keepsRows: boolean): Task<void> {
    const { rowsByTerm, session } = this;
    const visibility: Visibility = this.lock === null ? 'snapshot' : 'latest';
    for (const term of this.query.terms.slice(rowsByTerm.length)) {
      let rows = 0;
      if (term.key !== null) {
        yield* this.target.fulltext.search(session.transaction, visibility, term, (document, frequency) => {
          rows++;
          if (keepsRows) this.addHit(document, term.number, frequency);
        });
      }
      rowsByTerm.push(rows);
      if (session.fiber.tick()) yield session.fiber.pause;
    }
  }

  private addHit(document: DocumentId, term: number, frequency: number): void {
    const hits = this.hits.get(document);
    if (hits === undefined) this.hits.set(document, [term, frequency]);
    else if (hits[hits.length - 2] !== term) hits.push(term, frequency);
    this.grow(hits === undefined ? BYTES_PER_ROW + document.length : BYTES_PER_HIT);
  }

  private expandWith(texts: Texts): void {
    const { query } = this;
    for (const text of texts) {
      for (const word of typeof text === 'string' ? query.vocabulary.split(text) : []) {
        const key = query.vocabulary.indexKey(word);
        if (key === null) continue;
        const known = query.words.get(key);
        if (known === undefined) this.grow(BYTES_PER_TERM);
        (known ?? query.mention(word)).isExpansion = true;
      }
    }
  }

  private grow(bytes: number): void {
    this.size += bytes;
    if (this.size > this.session.instance.globals.innodb_ft_result_cache_limit) throw searchTooLarge();
  }

  /** None if the row has gone. */
  private *textsOf(document: DocumentId): Task<Texts> {
    const { row, lock, session } = this;
    const { table, fulltext, columns } = this.target;
    const options = { index: table.indexes[0], row, firstSlot: 0, columns, lock, backward: false };
    this.cursor ??= table.openCursor(session.transaction, options);
    this.cursor.seekKey(fulltext.keyOf(document));
    let step = this.cursor.next();
    for (; step === WAIT; step = this.cursor.next()) yield session.fiber.takeParked();
    return step === ROW ? columns.map((column) => row[column]) : [];
  }
}
