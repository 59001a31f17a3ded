/**
 * A FULLTEXT index is one B+tree with a posting for each word of each row.
 *
 *   | word | clustered key | frequency | writer | was marked |
 *   └───────── key ────────┘
 *
 * Postings have no undo records and no locks of their own. Only the holder of a row's lock changes its postings, so
 * writers never meet, however common a word. Everything rests on two invariants:
 *
 *   - A reader that sees a posting's writer may believe the posting: its frequency, or its delete mark. Any other reader
 *     counts the word in the version of the row that it sees.
 *   - A posting stays, delete-marked, until every reader sees the transaction that took the word out of the row.
 */
import { present } from '../../core/assert.ts';
import { tableDefinitionChanged } from '../../core/errors/locks.ts';
import type { Fiber, Task } from '../../core/fiber.ts';
import type { Value } from '../../core/value.ts';
import { AT_OR_AFTER, TreeCursor } from '../btree/cursor.ts';
import { isFreed, readExternal } from '../btree/overflow.ts';
import type { DocumentId, FulltextIndex, PostingVisitor, SearchTerm, Visibility } from '../fulltext.ts';
import type { Transaction } from '../handler.ts';
import type { Tuple } from '../record/tuple.ts';
import { POSTING_FIELD_SIZES } from '../table/index-shape.ts';
import type { TableIndex } from '../table/table-index.ts';
import type { ReadView } from '../transaction/read-view.ts';
import type { EngineTransaction } from '../transaction/transaction.ts';
import { type CountedWord, IndexVocabulary, type WordCounts } from './vocabulary.ts';

const WORD_FIELD = 0;
const FIRST_KEY_FIELD = 1;
/** The writer of the postings that a build makes. A reader too old for them may not use the index at all. */
const SEEN_BY_ALL = 0;

export type Reader = Pick<ReadView, 'sees'>;

const UNCOMMITTED_READER: Reader = { sees: () => true };

export class InvertedIndex implements FulltextIndex {
  readonly index: TableIndex;
  readonly vocabulary: IndexVocabulary;
  /** The fields of the clustered record whose words it holds. */
  readonly textFields: readonly number[];
  readonly frequencyField: number;
  readonly writerField: number;
  /** 0 if the posting has been live ever since it was inserted, so that no earlier version of the row can need it. */
  readonly wasMarkedField: number;
  private readonly keyFieldCount: number;
  private readonly rows: TreeCursor;
  private readonly rowKey: Tuple;

  constructor(index: TableIndex) {
    const { clustered, definition } = index.table;
    const { parts, words } = present(index.definition, "a FULLTEXT index's definition");
    const { collation } = definition.columns[parts[0].column].type;
    this.index = index;
    this.vocabulary = new IndexVocabulary(collation, present(words, 'its rules for words'));
    this.textFields = parts.map(({ column }) => clustered.fieldOf(column));
    this.keyFieldCount = clustered.parts.length;
    this.frequencyField = FIRST_KEY_FIELD + this.keyFieldCount;
    this.writerField = this.frequencyField + 1;
    this.wasMarkedField = this.frequencyField + 2;
    this.rows = new TreeCursor(clustered.tree);
    this.rowKey = clustered.newTuple();
  }

  /** A freed value has no words: its postings were dealt with before it was freed. */
  wordsOf(row: Tuple | null): WordCounts {
    const counts: WordCounts = new Map();
    if (row === null) return counts;
    const { fields, tree } = this.index.table.clustered;
    for (const field of this.textFields) {
      if (row.isNull(field)) continue;
      const { codec } = fields[field];
      if (!row.isExternal(field)) {
        this.vocabulary.count(codec.decode(row.bytes, row.start[field], row.end[field]) as string, counts);
      } else if (!isFreed(row, field)) {
        const bytes = readExternal(tree, row, field);
        this.vocabulary.count(codec.decode(bytes, 0, bytes.length) as string, counts);
      }
    }
    return counts;
  }

  /** Starts a posting, with its key alone. */
  buildKey(word: string, row: Tuple, posting: Tuple): Tuple {
    posting.clear();
    this.index.fields[WORD_FIELD].encode(word, posting);
    for (let field = 0; field < this.keyFieldCount; field++) posting.addFrom(row, field);
    return posting;
  }

  /** For an index that is being built. */
  buildPosting(counted: CountedWord, row: Tuple, posting: Tuple): Tuple {
    this.buildKey(counted.word, row, posting);
    this.complete(posting, counted.frequency, SEEN_BY_ALL, false);
    return posting;
  }

  complete(key: Tuple, frequency: number, writer: number, wasMarked: boolean): void {
    key.addUnsigned(frequency, POSTING_FIELD_SIZES.frequency);
    key.addUnsigned(writer, POSTING_FIELD_SIZES.writer);
    key.addUnsigned(Number(wasMarked), POSTING_FIELD_SIZES.wasMarked);
  }

  *search(transaction: Transaction, visibility: Visibility, term: SearchTerm, visit: PostingVisitor): Task<void> {
    const { index, vocabulary } = this;
    const { word, isPrefix } = term;
    index.table.requireIntact();
    const reader = this.readerFor(transaction as EngineTransaction, visibility);
    const cursor = new TreeCursor(index.tree);
    const [current, posting] = [index.newTuple(), index.newTuple()];
    const { fiber } = transaction.client;
    index.encodeKey([word], current);
    cursor.seek(current, AT_OR_AFTER);
    let isWanted = true;
    for (let found = cursor.onUserRecord || cursor.nextUserRecord(); found; found = cursor.nextUserRecord()) {
      index.layout.read(cursor.page.bytes, cursor.record, posting);
      if (index.layout.compareTuples(current, posting, 1) !== 0) {
        if (!isPrefix) return;
        const next = this.wordIn(posting);
        if (!vocabulary.sortsUnder(next, word)) return;
        isWanted = vocabulary.startsWith(next, word);
        current.copyFrom(posting, 1);
      }
      if (isWanted) this.resolve(cursor, posting, reader, visit);
      if (fiber.tick()) yield* pauseAt(cursor, fiber);
    }
  }

  keyOf(document: DocumentId): Value[] {
    const bytes = Buffer.from(document, 'latin1');
    let end = 0;
    return this.index.table.clustered.fields.slice(0, this.keyFieldCount).map(({ codec, layout }) => {
      const start = layout.fixedSize > 0 ? end : end + 2;
      end = start + (layout.fixedSize || bytes.readUInt16BE(end));
      return codec.decode(bytes, start, end);
    });
  }

  /** Visits what the posting at the cursor means to the reader, if anything. The cursor keeps its place. */
  resolve(cursor: TreeCursor, posting: Tuple, reader: Reader, visit: PostingVisitor): void {
    if (reader.sees(posting.unsigned(this.writerField))) {
      if (!cursor.deleteMarked) visit(this.documentIn(posting, FIRST_KEY_FIELD), posting.unsigned(this.frequencyField));
      return;
    }
    const { rowKey, rows } = this;
    const wordKey = this.vocabulary.collation.equalityKey(this.wordIn(posting));
    rowKey.clear();
    for (let field = 0; field < this.keyFieldCount; field++) rowKey.addFrom(posting, FIRST_KEY_FIELD + field);
    cursor.save();
    const version = rows.seekRecord(rowKey) ? this.index.table.versions.visible(rows, reader) : null;
    if (version !== null) {
      // Its key may equal the posting's and yet be spelled otherwise.
      const document = this.documentIn(version, 0);
      const counted = this.wordsOf(version).get(wordKey);
      if (counted !== undefined) visit(document, counted.frequency);
    }
    cursor.restore();
  }

  private readerFor(transaction: EngineTransaction, visibility: Visibility): Reader {
    if (visibility === 'latest') {
      const { transactions } = this.index.table.context;
      return { sees: (id) => id === transaction.id || transactions.writer(id) === undefined };
    }
    const view = transaction.readView() ?? UNCOMMITTED_READER;
    if (!view.sees(this.index.place.createdBy)) throw tableDefinitionChanged();
    return view;
  }

  private wordIn({ bytes, start, end }: Tuple): string {
    return this.index.fields[WORD_FIELD].codec.decode(bytes, start[WORD_FIELD], end[WORD_FIELD]) as string;
  }

  /** The fields of the clustered key, each after its length if that varies. */
  private documentIn(tuple: Tuple, firstField: number): DocumentId {
    const { fields } = this.index.table.clustered;
    let document = '';
    for (let at = 0; at < this.keyFieldCount; at++) {
      const field = firstField + at;
      const length = tuple.length(field);
      if (fields[at].layout.fixedSize === 0) document += String.fromCharCode(length >> 8, length & 0xff);
      document += tuple.bytes.toString('latin1', tuple.start[field], tuple.end[field]);
    }
    return document;
  }
}

export function* pauseAt(cursor: TreeCursor, fiber: Fiber): Task<void> {
  cursor.save();
  yield fiber.pause;
  cursor.restore();
}
