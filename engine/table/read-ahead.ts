/**
 * Decodes a run of a page's records in one go, for a consistent read that has turned out to be a scan.
 *
 * It saves two costs. The cursor stores its position once for the run and not for each row. And making a string from
 * bytes is a call into the runtime, so the run's ASCII values are gathered, made into one string, and sliced from it.
 * A slice keeps its whole string alive, which is why that is kept short.
 */
import { BINARY } from '../../core/text/charsets.ts';
import type { ColumnCodec } from '../../core/types/column-codec.ts';
import type { Row, Value } from '../../core/value.ts';
import type { TreeCursor } from '../btree/cursor.ts';
import type { Page } from '../buffer/page.ts';
import { isUserRecord, nextRecord } from '../page/index-page.ts';
import { INLINE_FIELD, NULL_FIELD, type Tuple } from '../record/tuple.ts';
import type { ReadView } from '../transaction/read-view.ts';
import { readTransactionId } from '../undo/system-fields.ts';
import type { ColumnDecoder } from './column-decoder.ts';
import type { TableIndex } from './table-index.ts';

const MOST_VALUES = 512;
const TEXT_BYTES = 4096;
const WORD = 4;
const HIGH_BITS = 0x80808080 | 0;
const SPACE = 0x20;

interface Target {
  readonly field: number;
  readonly slot: number;
  readonly decode: ColumnCodec['decode'];
  readonly isText: boolean;
  readonly isPadded: boolean;
  /** A word with any of these bits set needs its character set's decoder. */
  readonly foreignBits: number;
}

/** One for each engine: it is empty again at the end of each run. */
export class TextGatherer {
  private readonly bytes = Buffer.allocUnsafeSlow(TEXT_BYTES);
  private readonly words = new DataView(this.bytes.buffer);
  /** For each text, its place among the values, and where it ends. */
  private readonly places = new Int32Array(TEXT_BYTES / WORD);
  private readonly ends = new Int32Array(TEXT_BYTES / WORD);
  private count = 0;
  private used = 0;

  get isNearlyFull(): boolean {
    return this.used > TEXT_BYTES - 512;
  }

  /** False if the caller must decode it. */
  add(source: DataView, start: number, end: number, foreignBits: number, place: number): boolean {
    const { words, used } = this;
    const length = end - start;
    if (length < WORD || used + length > TEXT_BYTES) return false;
    // The last word may overlap the one before it.
    let seen = source.getInt32(end - WORD, true);
    words.setInt32(used + length - WORD, seen, true);
    for (let at = 0; at < length - WORD; at += WORD) {
      const word = source.getInt32(start + at, true);
      words.setInt32(used + at, word, true);
      seen |= word;
    }
    if ((seen & foreignBits) !== 0) return false;
    this.used = used + length;
    this.places[this.count] = place;
    this.ends[this.count++] = this.used;
    return true;
  }

  deliver(values: Value[]): void {
    const { count, places, ends } = this;
    if (count === 0) return;
    const text = this.bytes.toString('latin1', 0, this.used);
    for (let at = 0, start = 0; at < count; start = ends[at++]) values[places[at]] = text.slice(start, ends[at]);
    this.count = 0;
    this.used = 0;
  }
}

export class ReadAhead {
  /** The rows that are decoded and not yet taken. */
  remaining = 0;
  private readonly index: TableIndex;
  private readonly row: Row;
  private readonly targets: readonly Target[];
  private readonly fieldCount: number;
  private readonly fields: Tuple;
  private readonly values: Value[] = [];
  private taken = 0;

  constructor(index: TableIndex, decoder: ColumnDecoder) {
    const { definition, transactionField } = index.table;
    this.index = index;
    this.row = decoder.row;
    this.fields = index.newTuple();
    this.fieldCount = Math.max(decoder.fieldCount, index.clustered ? transactionField + 1 : 0);
    this.targets = decoder.targets.map(({ field, slot, decode }) => {
      const type = definition.columns.at(index.fields[field].column)?.type;
      const isBinary = type?.collation.charset === BINARY;
      const isPadded = type?.name === 'char' && !isBinary;
      return { field, slot, decode, isText: type?.kind === 'string', isPadded, foreignBits: isBinary ? 0 : HIGH_BITS };
    });
  }

  take(): void {
    const { row, targets, values } = this;
    for (let at = 0; at < targets.length; at++) row[targets[at].slot] = values[this.taken++];
    this.remaining--;
  }

  /**
   * Reads up to `wanted` rows after the cursor's record, and leaves the cursor on the last record that it has dealt
   * with. It stops before any that needs more than its page. A secondary page must be one that the view can trust.
   */
  fill(cursor: TreeCursor, view: ReadView, wanted: number, high: Tuple, highInclusive: boolean): void {
    const { fields, targets, values } = this;
    const { layout, clustered, table } = this.index;
    const { texts } = table.context;
    const { page } = cursor;
    const { bytes } = page;
    const limit = Math.min(wanted, MOST_VALUES / Math.max(1, targets.length));
    const lowestOrder = highInclusive ? 0 : 1;
    let count = 0;
    try {
      for (let record = nextRecord(page, cursor.record); isUserRecord(record); record = nextRecord(page, record)) {
        if (count >= limit || texts.isNearlyFull) break;
        if (high.count > 0 && layout.compare(high, high.count, bytes, record) < lowestOrder) break;
        layout.read(bytes, record, fields, this.fieldCount);
        if (clustered && !view.sees(readTransactionId(bytes, fields.start[table.transactionField]))) break;
        if (!layout.isDeleteMarked(bytes, record)) {
          if (!this.decode(page, texts, count * targets.length)) break;
          count++;
        }
        cursor.record = record;
      }
    } finally {
      texts.deliver(values);
    }
    this.remaining = count;
    this.taken = 0;
  }

  /** False if a value is off the page. */
  private decode({ bytes, view }: Page, texts: TextGatherer, first: number): boolean {
    const { targets, values } = this;
    const { kind, start: starts, end: ends } = this.fields;
    for (let at = 0; at < targets.length; at++) {
      const target = targets[at];
      const { field } = target;
      const start = starts[field];
      let value: Value = null;
      if (kind[field] === INLINE_FIELD) {
        let end = ends[field];
        if (target.isPadded) while (end > start && bytes[end - 1] === SPACE) end--;
        const isGathered = target.isText && texts.add(view, start, end, target.foreignBits, first + at);
        if (!isGathered) value = target.decode(bytes, start, end);
      } else if (kind[field] !== NULL_FIELD) return false;
      values[first + at] = value;
    }
    return true;
  }
}
