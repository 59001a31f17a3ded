/**
 * Splits a stream of bytes into records. Bytes arrive in pieces that may end anywhere, so a record that runs off the
 * end is read again from its start once more have come.
 */
import type { ByteString } from '../../../core/value.ts';
import type { Layout } from './format.ts';

export type Field = ByteString | null;

const ESCAPED = new Map([
  ['0', '\0'],
  ['b', '\b'],
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
  ['Z', '\x1a'],
]);
const NULL_LETTER = 'N';
const NULL_WORD = 'NULL';
const FIRST_GBK_LEAD = 0x81;
const LAST_GBK_LEAD = 0xfe;
const FIRST_GBK_TRAIL = 0x40;

export interface RecordShape {
  readonly fieldCount: number;
  /** For a fixed-width layout. */
  readonly widths: readonly number[] | null;
  /** In GBK a character's second byte can look like a backslash or a bar. */
  readonly isGbk: boolean;
}

export class RecordReader {
  /** The last record as it stood in the file, without its line end. */
  raw: ByteString = '';
  /** The first escape sequence met that means nothing, as in `C:\Users`. */
  strayEscape: ByteString | null = null;
  /** Whether the input ended inside quotes. */
  endedInQuotes = false;

  private readonly layout: Layout;
  private readonly shape: RecordShape;
  /** With no line end of its own, a record ends after its number of fields. */
  private readonly lineEnd: ByteString;
  /** By byte: whether it may end a field, or begin an escape. */
  private readonly special = new Uint8Array(256);
  private input: ByteString = '';
  private position = 0;
  private complete = false;
  private endedBy: 'separator' | 'line' | 'input' = 'line';

  constructor(layout: Layout, shape: RecordShape) {
    this.layout = layout;
    this.shape = shape;
    this.lineEnd = layout.lineEnd === layout.separator ? '' : layout.lineEnd;
    for (const mark of [layout.separator, layout.quote, layout.escape, this.lineEnd]) {
      if (mark !== '') this.special[mark.charCodeAt(0)] = 1;
    }
    if (shape.isGbk) this.special.fill(1, FIRST_GBK_LEAD, LAST_GBK_LEAD + 1);
  }

  /** The bytes that are not yet part of a record. */
  get pending(): ByteString {
    return this.input.slice(this.position);
  }

  /** Null marks the end of the input. */
  feed(bytes: ByteString | null): void {
    this.input = this.pending + (bytes ?? '');
    this.position = 0;
    this.complete = bytes === null;
  }

  /** False if the line has not all arrived, or there is none. */
  skipLine(): boolean {
    if (this.lineEnd === '') return this.next() !== null;
    const start = this.position;
    this.readField('', '');
    return this.accept(start);
  }

  /** Null if the next record has not all arrived, or there is none. */
  next(): Field[] | null {
    const { linePrefix } = this.layout;
    const prefixAt = this.input.indexOf(linePrefix, this.position);
    if (prefixAt < 0) {
      this.position = Math.max(this.position, this.input.length - linePrefix.length);
      return null;
    }
    this.position = prefixAt + linePrefix.length;
    const start = this.position;
    const fields = this.shape.widths === null ? this.readFields() : this.readFixedFields(this.shape.widths);
    const end = this.position - (this.endedBy === 'line' ? this.lineEnd.length : 0);
    if (!this.accept(prefixAt)) return null;
    this.raw = this.input.slice(start, end);
    return fields;
  }

  /** Keeps what was just read if it is whole, and otherwise goes back to `start`. */
  private accept(start: number): boolean {
    if (this.position > start && (this.endedBy !== 'input' || this.complete)) return true;
    this.position = start;
    return false;
  }

  private readFields(): Field[] {
    const { separator, quote } = this.layout;
    const limit = this.lineEnd === '' ? this.shape.fieldCount : Number.POSITIVE_INFINITY;
    const fields: Field[] = [];
    do fields.push(this.readField(separator, quote));
    while (this.endedBy === 'separator' && fields.length < limit);
    return fields;
  }

  private readFixedFields(widths: readonly number[]): Field[] {
    let line: ByteString;
    if (this.lineEnd === '') {
      const length = widths.reduce((sum, width) => sum + width, 0);
      line = this.input.slice(this.position, this.position + length);
      this.position += line.length;
      this.endedBy = line.length < length ? 'input' : 'line';
    } else {
      line = this.readField('', '') ?? '';
    }
    const fields: Field[] = [];
    for (let at = 0; at < line.length; at += widths[fields.length - 1] || line.length) {
      fields.push(line.slice(at, at + (widths[fields.length] ?? line.length)));
    }
    return fields;
  }

  /** Whether a field ends at this place. If so, it notes how, and moves past the mark. */
  private endsAt(at: number, separator: ByteString): boolean {
    const { input, lineEnd } = this;
    const isLineEnd = lineEnd !== '' && input.startsWith(lineEnd, at);
    if (!isLineEnd && (separator === '' || !input.startsWith(separator, at))) return false;
    this.endedBy = isLineEnd ? 'line' : 'separator';
    this.position = at + (isLineEnd ? lineEnd : separator).length;
    return true;
  }

  private readField(separator: ByteString, quote: ByteString): Field {
    const { input, special, layout } = this;
    const quoted = input[this.position] === quote;
    let at = this.position + (quoted ? 1 : 0);
    let plainFrom = at;
    let value = '';
    let saysNull = false;
    let closed = false;
    for (; ; at++) {
      if (at >= input.length) {
        this.endedBy = 'input';
        this.position = input.length;
        break;
      }
      const code = input.charCodeAt(at);
      if (special[code] === 0) continue;
      const byte = input[at];
      if (this.shape.isGbk && code >= FIRST_GBK_LEAD && input.charCodeAt(at + 1) >= FIRST_GBK_TRAIL) {
        at++;
      } else if (byte === quote && input[at + 1] === quote && (quoted || quote === layout.escape)) {
        value += input.slice(plainFrom, ++at);
        plainFrom = at + 1;
      } else if (byte === layout.escape && byte !== layout.quote && at + 1 < input.length) {
        value += input.slice(plainFrom, at++) + this.unescape(input[at]);
        saysNull ||= input[at] === NULL_LETTER;
        plainFrom = at + 1;
      } else if (!quoted) {
        if (this.endsAt(at, separator)) break;
      } else if (byte === quote) {
        const endsInput = at + 1 === input.length;
        if (endsInput) {
          this.endedBy = 'input';
          this.position = input.length;
        }
        closed = endsInput || this.endsAt(at + 1, separator);
        if (closed) break;
      }
    }
    value += input.slice(plainFrom, at);
    if (quoted && !closed) {
      this.endedInQuotes = this.complete;
      return quote + value;
    }
    const isNull = saysNull ? value === NULL_LETTER : !quoted && quote !== '' && value === NULL_WORD;
    return isNull ? null : value;
  }

  private unescape(byte: ByteString): ByteString {
    const meaning = ESCAPED.get(byte);
    if (meaning === undefined && byte !== NULL_LETTER && /\w/.test(byte) && this.special[byte.charCodeAt(0)] === 0) {
      this.strayEscape ??= this.layout.escape + byte;
    }
    return meaning ?? byte;
  }
}
