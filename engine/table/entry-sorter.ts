/**
 * Sorts an index's entries in bounded memory: runs of innodb_sort_buffer_size go to a temporary file, and are merged.
 *
 *   an entry   | its size | the length of each field | the fields, end to end |
 *
 * Most comparisons are of two numbers, each made from the first bytes of an entry. Entries must come in the order of
 * the clustered key, and the sort is stable, so where that number holds all of the declared key it is the only one.
 */

import { ByteWriter } from '../../core/bytes/byte-writer.ts';
import { copyBetweenViews, copyBytes } from '../../core/bytes/copy-bytes.ts';
import { radixSortedPositions, sortedPositions } from '../../core/sort.ts';
import type { Disk, DiskFile } from '../disk/disk.ts';
import { read16, write16 } from '../page/bytes.ts';
import type { RecordLayout } from '../record/record-layout.ts';
import { INLINE_FIELD, NULL_FIELD, Tuple } from '../record/tuple.ts';

const LENGTH_SIZE = 2;
const NULL_LENGTH = 0xffff;
const RANK_BYTES = 6;
/** Twice the longest entry. */
const READ_BUFFER_SIZE = 32 * 1024;

/** Points the tuple at an entry. */
function readEntry(bytes: Buffer, offset: number, entry: Tuple): Tuple {
  entry.bytes = bytes;
  let start = offset + LENGTH_SIZE * (1 + entry.count);
  for (let field = 0; field < entry.count; start = entry.end[field++]) {
    const length = read16(bytes, offset + LENGTH_SIZE * (1 + field));
    if (length === NULL_LENGTH) entry.setField(field, start, start, NULL_FIELD);
    else entry.setField(field, start, start + length, INLINE_FIELD);
  }
  return entry;
}

function newEntry({ fields }: RecordLayout): Tuple {
  const entry = new Tuple(fields.length);
  entry.count = fields.length;
  return entry;
}

function copyInOrder(source: DataView, offsets: Uint32Array, order: ArrayLike<number>, target: DataView): void {
  for (let at = 0, filled = 0; at < order.length; at++) {
    const start = offsets[order[at]];
    const size = source.getUint16(start);
    copyBetweenViews(source, start, start + size, target, filled);
    filled += size;
  }
}

/** A sorted sequence of entries: all in `bytes`, or read into it from a part of the file. */
class Run {
  readonly entry: Tuple;
  rank = 0;
  /** Runs are numbered in the order of their making. */
  readonly number: number;
  private readonly file: DiskFile | null;
  private readonly bytes: Buffer;
  private readonly fileEnd: number;
  private filePosition: number;
  private offset = 0;
  private filled: number;

  constructor(
    number: number,
    entry: Tuple,
    bytes: Buffer,
    file: DiskFile | null,
    filePosition: number,
    fileEnd: number,
  ) {
    this.number = number;
    this.entry = entry;
    this.bytes = bytes;
    this.file = file;
    this.filePosition = filePosition;
    this.fileEnd = fileEnd;
    this.filled = file === null ? bytes.length : 0;
  }

  next(): boolean {
    const { bytes, file } = this;
    if (file !== null && this.filePosition < this.fileEnd && this.filled - this.offset < READ_BUFFER_SIZE / 2) {
      const kept = bytes.copy(bytes, 0, this.offset, this.filled);
      const read = file.read(
        bytes,
        kept,
        Math.min(bytes.length - kept, this.fileEnd - this.filePosition),
        this.filePosition,
      );
      this.filePosition += read;
      this.filled = kept + read;
      this.offset = 0;
    }
    if (this.offset === this.filled) return false;
    readEntry(bytes, this.offset, this.entry);
    this.offset += read16(bytes, this.offset);
    return true;
  }
}

export class EntrySorter {
  private readonly disk: Disk;
  private readonly layout: RecordLayout;
  private readonly bufferSize: number;
  private readonly ranksAreWhole: boolean;
  private readonly buffer: ByteWriter;
  /** Takes each run in turn. */
  private readonly sorted = new ByteWriter();
  private count = 0;
  private file: DiskFile | null = null;
  private fileSize = 0;
  /** Once merging has begun, a heap with the lowest entry's run first. */
  private runs: Run[] = [];
  private isMerging = false;

  constructor(disk: Disk, layout: RecordLayout, declaredFieldCount: number, bufferSize: number) {
    const [{ fixedSize, comparison }] = layout.fields;
    this.ranksAreWhole = declaredFieldCount === 1 && comparison === null && fixedSize > 0 && fixedSize <= RANK_BYTES;
    this.disk = disk;
    this.layout = layout;
    this.bufferSize = bufferSize;
    this.buffer = new ByteWriter(bufferSize + READ_BUFFER_SIZE);
  }

  add(entry: Tuple): void {
    const { buffer } = this;
    const { count, start, end } = entry;
    const headerSize = LENGTH_SIZE * (1 + count);
    const size = headerSize + end[count - 1] - start[0];
    const offset = buffer.reserve(size);
    const bytes = buffer.buffer;
    write16(bytes, offset, size);
    for (let field = 0; field < count; field++) {
      write16(bytes, offset + LENGTH_SIZE * (1 + field), entry.isNull(field) ? NULL_LENGTH : entry.length(field));
    }
    copyBytes(entry.bytes, start[0], end[count - 1], bytes, offset + headerSize);
    this.count++;
    if (buffer.length >= this.bufferSize) this.spill();
  }

  /** The entries in order, each good until the next call; then null. */
  next(): Tuple | null {
    if (!this.isMerging) this.beginMerge();
    else if (this.runs.length > 0) {
      const { runs } = this;
      if (!this.advance(runs[0])) {
        runs[0] = runs[runs.length - 1];
        runs.pop();
      }
      this.siftDown();
    }
    return this.runs.length > 0 ? this.runs[0].entry : null;
  }

  close(): void {
    this.file?.close();
  }

  /** Never contradicts the entries' order. It is the same for all when the first field does not sort by its bytes. */
  private rankOf(entry: Tuple): number {
    const { comparison, descending, fixedSize } = this.layout.fields[0];
    if (comparison !== null) return 0;
    if (entry.isNull(0)) return descending ? 1 : -1;
    const start = entry.start[0];
    const end = entry.end[0];
    let rank = 0;
    const size = Math.min(fixedSize || RANK_BYTES, RANK_BYTES);
    for (let at = start; at < start + size; at++) rank = rank * 256 + (at < end ? entry.bytes[at] : 0);
    return descending ? -rank : rank;
  }

  private sortBuffer(): Buffer {
    const { count, layout } = this;
    const bytes = this.buffer.buffer;
    const [left, right] = [newEntry(layout), newEntry(layout)];
    const offsets = new Uint32Array(count);
    const ranks = new Float64Array(count);
    for (let at = 0, offset = 0; at < count; offset += read16(bytes, offset)) {
      offsets[at] = offset;
      ranks[at++] = this.rankOf(readEntry(bytes, offset, left));
    }
    const compareWhole = (a: number, b: number): number =>
      layout.compareTuples(readEntry(bytes, offsets[a], left), readEntry(bytes, offsets[b], right), left.count);
    const order = this.ranksAreWhole ? radixSortedPositions(ranks) : sortedPositions(Array.from(ranks), compareWhole);
    const { sorted } = this;
    sorted.reset();
    sorted.reserve(this.buffer.length);
    copyInOrder(this.buffer.dataView, offsets, order, sorted.dataView);
    this.buffer.reset();
    this.count = 0;
    return sorted.view();
  }

  private spill(): void {
    const sorted = this.sortBuffer();
    this.file ??= this.disk.createTemporary();
    this.file.write(sorted, 0, sorted.length, this.fileSize);
    this.runs.push(
      new Run(
        this.runs.length,
        newEntry(this.layout),
        Buffer.allocUnsafe(READ_BUFFER_SIZE),
        this.file,
        this.fileSize,
        this.fileSize + sorted.length,
      ),
    );
    this.fileSize += sorted.length;
  }

  private beginMerge(): void {
    this.isMerging = true;
    this.runs.push(new Run(this.runs.length, newEntry(this.layout), this.sortBuffer(), null, 0, 0));
    this.runs = this.runs.filter((run) => this.advance(run)).sort((left, right) => this.compare(left, right));
  }

  private advance(run: Run): boolean {
    if (!run.next()) return false;
    run.rank = this.rankOf(run.entry);
    return true;
  }

  private compare(left: Run, right: Run): number {
    if (left.rank !== right.rank) return left.rank < right.rank ? -1 : 1;
    return this.ranksAreWhole
      ? left.number - right.number
      : this.layout.compareTuples(left.entry, right.entry, left.entry.count);
  }

  private siftDown(): void {
    const { runs } = this;
    for (let at = 0, child = 1; child < runs.length; at = child, child = 2 * at + 1) {
      if (child + 1 < runs.length && this.compare(runs[child + 1], runs[child]) < 0) child++;
      const run = runs[at];
      if (this.compare(run, runs[child]) <= 0) return;
      runs[at] = runs[child];
      runs[child] = run;
    }
  }
}
