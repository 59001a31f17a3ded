/**
 * Rows that an operator holds back. The first ones stay in memory, up to tmp_table_size; the rest go to a temporary
 * file.
 */

import { Json } from '../../../core/json/json.ts';
import { isEncoded } from '../../../core/text/encoded-text.ts';
import type { Value } from '../../../core/value.ts';
import { TemporaryFiles } from '../../../engine/disk.ts';
import type { Session } from '../../session/session.ts';
import { BlockReader, SpillFile } from './spill-file.ts';

export type Values = readonly Value[];

/** Enough for a window, which reads at its frame's two ends and at the current row. */
const CACHED_BLOCKS = 4;
const ARRAY_OVERHEAD = 32;
const SLOT_SIZE = 8;
const STRING_OVERHEAD = 16;
const OBJECT_SIZE = 64;

/** An estimate of the heap that a row takes. */
export function sizeOfValues(values: Values): number {
  let size = ARRAY_OVERHEAD + SLOT_SIZE * values.length;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (typeof value === 'number' || value === null) continue;
    if (typeof value === 'string' || isEncoded(value)) size += STRING_OVERHEAD + value.length;
    else if (value instanceof Json) size += OBJECT_SIZE + 2 * value.toString().length;
    else size += OBJECT_SIZE;
  }
  return size;
}

interface LoadedBlock {
  readonly firstRow: number;
  readonly rows: readonly Values[];
}

const holds = (block: LoadedBlock, position: number): boolean =>
  position >= block.firstRow && position < block.firstRow + block.rows.length;

export class RowStore {
  count = 0;
  private readonly session: Session;
  private readonly startsOnDisk: boolean;
  private inMemory: Values[] = [];
  private memoryUsed = 0;
  private file: SpillFile | null = null;
  private cache: LoadedBlock[] = [];
  private loader: BlockReader | null = null;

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
      this.file = new SpillFile(this.session.instance.components.get(TemporaryFiles), this.count);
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
      block = this.decodeBlock(this.file, position);
      this.cache = [block, ...this.cache.slice(0, CACHED_BLOCKS - 1)];
    }
    return block.rows[position - block.firstRow];
  }

  /** Reads a span in order, with a block of its own, so that a merge may have many readers. Encoded text is good until the next read. */
  reader(start: number, end: number): () => Values | undefined {
    let position = start;
    const block = new BlockReader();
    return () => {
      if (position === end) return undefined;
      if (position < this.inMemory.length || this.file === null) return this.inMemory[position++];
      if (!block.hasRow) this.file.load(position, block);
      while (block.row < position) block.next();
      position++;
      return block.next();
    };
  }

  clear(): void {
    if (this.count === 0) return;
    this.file?.close();
    this.file = null;
    this.inMemory = [];
    this.cache = [];
    this.loader = null;
    this.memoryUsed = 0;
    this.count = 0;
  }

  private decodeBlock(file: SpillFile, position: number): LoadedBlock {
    this.loader ??= new BlockReader();
    const { loader } = this;
    file.load(position, loader);
    const firstRow = loader.row;
    const rows: Values[] = [];
    while (loader.hasRow) rows.push(loader.next());
    return { firstRow, rows };
  }
}
