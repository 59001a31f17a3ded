/**
 * Rows in a temporary file, in blocks that are read back whole.
 *
 *   a block   | for each row, its count of values and then the values | the text of those that are narrow strings |
 *
 * With its text in one piece, a block takes a few calls into the runtime, where each string would take one.
 */

import { ByteReader } from '../../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../../core/bytes/byte-writer.ts';
import { viewOf } from '../../../core/bytes/copy-bytes.ts';
import { TextWindow } from '../../../core/bytes/text.ts';
import { CHARSETS } from '../../../core/text/charsets.ts';
import { EncodedText, isEncoded } from '../../../core/text/encoded-text.ts';
import { isNarrow, readValue, writeValue } from '../../../core/types/value-codec.ts';
import type { Value } from '../../../core/value.ts';
import type { DiskFile, TemporaryFiles } from '../../../engine/disk.ts';

const BLOCK_SIZE = 32 * 1024;
/** Before each value stands one of these marks. That of a narrow string is IN_TEXT plus its length. */
const PLAIN = 0;
const ENCODED = 1;
const IN_TEXT = 2;

interface Block {
  readonly firstRow: number;
  readonly position: number;
  readonly textStart: number;
  readonly length: number;
}

export class SpillFile {
  private readonly files: TemporaryFiles;
  private readonly file: DiskFile;
  private readonly blocks: Block[] = [];
  private readonly pending = new ByteWriter(2 * BLOCK_SIZE);
  private pendingTexts: string[] = [];
  private pendingTextSize = 0;
  private firstPendingRow: number;
  private nextRow: number;
  private size = 0;

  constructor(files: TemporaryFiles, firstRow: number) {
    this.files = files;
    this.file = files.take();
    this.firstPendingRow = firstRow;
    this.nextRow = firstRow;
  }

  append(values: readonly Value[]): void {
    const { pending } = this;
    pending.varint(values.length);
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (isEncoded(value)) this.appendEncoded(value);
      else if (typeof value === 'string' && isNarrow(value)) {
        pending.varint(IN_TEXT + value.length);
        this.pendingTexts.push(value);
        this.pendingTextSize += value.length;
      } else {
        pending.uint8(PLAIN);
        writeValue(pending, value);
      }
    }
    this.nextRow++;
    if (pending.length + this.pendingTextSize >= BLOCK_SIZE) this.flush();
  }

  /** Puts the reader at the start of the block that holds this row. */
  load(row: number, reader: BlockReader): void {
    if (row >= this.firstPendingRow) this.flush();
    reader.load(this.file, this.blockOf(row));
  }

  close(): void {
    this.files.giveBack(this.file);
  }

  private appendEncoded(text: EncodedText): void {
    const { pending } = this;
    pending.uint8(ENCODED);
    pending.uint8(CHARSETS.indexOf(text.charset));
    pending.varint(text.length);
    const at = pending.reserve(text.length);
    text.copyTo(pending.dataView, at);
  }

  private flush(): void {
    const { pending } = this;
    const textStart = pending.length;
    pending.byteString(this.pendingTexts.join(''));
    this.file.write(pending.buffer, 0, pending.length, this.size);
    this.blocks.push({ firstRow: this.firstPendingRow, position: this.size, textStart, length: pending.length });
    this.size += pending.length;
    this.firstPendingRow = this.nextRow;
    this.pendingTexts = [];
    this.pendingTextSize = 0;
    pending.reset();
  }

  private blockOf(row: number): Block {
    let low = 0;
    for (let high = this.blocks.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.blocks[middle].firstRow <= row) low = middle;
      else high = middle - 1;
    }
    return this.blocks[low];
  }
}

/** Holds one block, and decodes its rows as they are asked for. */
export class BlockReader {
  /** The number of the row that `next` gives. */
  row = 0;
  private values = new ByteReader(Buffer.alloc(0));
  private view = viewOf(this.values.buffer);
  private readonly window = new TextWindow();
  private textAt = 0;

  get hasRow(): boolean {
    return this.values.remaining > 0;
  }

  load(file: DiskFile, { firstRow, position, textStart, length }: Block): void {
    const { buffer } = this.values;
    const bytes = buffer.length >= length ? buffer : Buffer.allocUnsafe(length + BLOCK_SIZE / 8);
    file.read(bytes, 0, length, position);
    if (bytes !== buffer) this.view = viewOf(bytes);
    this.row = firstRow;
    this.values = new ByteReader(bytes, 0, textStart);
    this.window.reset();
    this.textAt = textStart;
  }

  next(): Value[] {
    const reader = this.values;
    const values: Value[] = new Array(reader.varint());
    for (let at = 0; at < values.length; at++) {
      const mark = reader.varint();
      if (mark === PLAIN) values[at] = readValue(reader);
      else if (mark === ENCODED) {
        const charset = CHARSETS[reader.uint8()];
        values[at] = new EncodedText(
          charset,
          reader.buffer,
          this.view,
          reader.skip(reader.varint()),
          reader.offset,
        ).asValue;
      } else {
        const start = this.textAt;
        this.textAt += mark - IN_TEXT;
        values[at] = this.window.read(reader.buffer, start, this.textAt);
      }
    }
    this.row++;
    return values;
  }
}
