/**
 * Rows that an operator holds back. The first ones stay in memory, up to tmp_table_size; the rest go to a temporary
 * file, in blocks that are read back whole.
 */
import { ByteReader } from '../../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../../core/bytes/byte-writer.ts';
import { Json } from '../../../core/json/json.ts';
import { readValue, writeValue } from '../../../core/types/value-codec.ts';
import type { Value } from '../../../core/value.ts';
import type { DiskFile } from '../../../engine/disk.ts';
import type { Session } from '../../session/session.ts';

export type Values = readonly Value[];

const BLOCK_SIZE = 32 * 1024;
/** Enough for a window, which reads at its frame's two ends and at the current row. */
const CACHED_BLOCKS = 4;
const ARRAY_OVERHEAD = 32;
const SLOT_SIZE = 8;
const STRING_OVERHEAD = 16;
const OBJECT_SIZE = 64;

/** An estimate of the heap that a row takes. */
export function sizeOfValues(values: Values): number {
  let size = ARRAY_OVERHEAD + SLOT_SIZE * values.length;
  for (const value of values) {
    if (typeof value === 'string') size += STRING_OVERHEAD + value.length;
    else if (value instanceof Json) size += OBJECT_SIZE + 2 * value.toString().length;
    else if (typeof value !== 'number' && value !== null) size += OBJECT_SIZE;
  }
  return size;
}

interface Block {
  readonly firstRow: number;
  readonly position: number;
  readonly length: number;
}

interface LoadedBlock {
  readonly firstRow: number;
  readonly rows: readonly Values[];
}

const holds = (block: LoadedBlock, position: number): boolean =>
  position >= block.firstRow && position < block.firstRow + block.rows.length;

class SpillFile {
  private readonly file: DiskFile;
  private readonly blocks: Block[] = [];
  private readonly pending = new ByteWriter(2 * BLOCK_SIZE);
  private loaded = Buffer.alloc(0);
  private firstPendingRow: number;
  private nextRow: number;
  private size = 0;

  constructor(file: DiskFile, firstRow: number) {
    this.file = file;
    this.firstPendingRow = firstRow;
    this.nextRow = firstRow;
  }

  append(values: Values): void {
    this.pending.varint(values.length);
    for (const value of values) writeValue(this.pending, value);
    this.nextRow++;
    if (this.pending.length >= BLOCK_SIZE) this.flush();
  }

  load(position: number): LoadedBlock {
    if (position >= this.firstPendingRow) this.flush();
    const block = this.blockOf(position);
    if (this.loaded.length < block.length) this.loaded = Buffer.allocUnsafe(Math.max(block.length, 2 * BLOCK_SIZE));
    const bytes = this.loaded;
    this.file.read(bytes, 0, block.length, block.position);
    const rows: Value[][] = [];
    for (const reader = new ByteReader(bytes, 0, block.length); reader.remaining > 0; ) {
      const values: Value[] = new Array(reader.varint());
      for (let at = 0; at < values.length; at++) values[at] = readValue(reader);
      rows.push(values);
    }
    return { firstRow: block.firstRow, rows };
  }

  close(): void {
    this.file.close();
  }

  private flush(): void {
    const bytes = this.pending.view();
    this.file.write(bytes, 0, bytes.length, this.size);
    this.blocks.push({ firstRow: this.firstPendingRow, position: this.size, length: bytes.length });
    this.size += bytes.length;
    this.firstPendingRow = this.nextRow;
    this.pending.reset();
  }

  private blockOf(position: number): Block {
    let low = 0;
    for (let high = this.blocks.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.blocks[middle].firstRow <= position) low = middle;
      else high = middle - 1;
    }
    return this.blocks[low];
  }
}

export class RowStore {
  count = 0;
  private readonly session: Session;
  private readonly startsOnDisk: boolean;
  private inMemory: Values[] = [];
  private memoryUsed = 0;
  private file: SpillFile | null = null;
  private cache: LoadedBlock[] = [];

  constructor(session: Session, start: 'in memory' | 'on disk' = 'in memory') {
    this.session = session;
    this.startsOnDisk = start === 'on disk';
  }

  get spilled(): boolean {
    return this.file !== null;
  }

  /** The store keeps the array. */
  append(values: Values): void {
    if (this.file === null && (this.startsOnDisk || this.memoryUsed > this.session.variables.tmp_table_size)) {
      this.file = new SpillFile(this.session.instance.disk.createTemporary(), this.count);
      this.session.status.Created_tmp_files++;
    }
    if (this.file === null) {
      this.inMemory.push(values);
      this.memoryUsed += sizeOfValues(values);
    } else {
      this.file.append(values);
    }
    this.count++;
  }

  at(position: number): Values {
    if (position < this.inMemory.length || this.file === null) return this.inMemory[position];
    let block = this.cache.find((cached) => holds(cached, position));
    if (block === undefined) {
      block = this.file.load(position);
      this.cache = [block, ...this.cache.slice(0, CACHED_BLOCKS - 1)];
    }
    return block.rows[position - block.firstRow];
  }

  /** Reads a span in order, with a block of its own, so that a merge may have many readers. */
  reader(start: number, end: number): () => Values | undefined {
    let position = start;
    let block: LoadedBlock | null = null;
    return () => {
      if (position === end) return undefined;
      if (position < this.inMemory.length || this.file === null) return this.inMemory[position++];
      if (block === null || !holds(block, position)) block = this.file.load(position);
      return block.rows[position++ - block.firstRow];
    };
  }

  clear(): void {
    if (this.count === 0) return;
    this.file?.close();
    this.file = null;
    this.inMemory = [];
    this.cache = [];
    this.memoryUsed = 0;
    this.count = 0;
  }
}
