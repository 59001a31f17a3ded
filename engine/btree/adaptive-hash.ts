/**
 * The adaptive hash index: a shortcut from a whole key to its record, for leaves that are searched often.
 *
 * An entry holds the page's modify clock, and counts only while that is unchanged. So a split, a delete or an eviction
 * has nothing to keep up to date: it voids the page's entries, and they are made again if the page stays hot.
 */

import type { BufferPool } from '../buffer/buffer-pool.ts';
import type { Page } from '../buffer/page.ts';
import { PAGE_SIZE } from '../page/file-page.ts';
import { firstRecord, isSupremum, nextRecord } from '../page/index-page.ts';
import { COMPACT_HEADER_SIZE } from '../record/record-header.ts';
import { Tuple } from '../record/tuple.ts';
import type { StorageContext } from '../storage/context.ts';
import type { BTree, Position } from './tree.ts';

/** The record's offset, under the high bits of the hash. */
const TAGGED_RECORD = 0;
const FRAME = 1;
const CLOCK = 2;
const INDEX = 3;
const RECORD_MASK = PAGE_SIZE - 1;
const ENTRY_SIZE = 4;

/** 512 bytes for each page of the pool, which is a thirty-second of it. */
const ENTRIES_PER_PAGE = 32;
const MOST_ENTRIES = 1 << 24;
/** A leaf is hot once this many searches have ended on it since its records last moved. */
const HOT_SEARCHES = 16;
const CACHE_LINE = 64;
const PREFETCHED_LINES = 4;
const FNV_PRIME = 0x01000193;
const MIXER = 0x85ebca6b;

export class AdaptiveHash {
  enabled = false;
  /** Allocated when the first leaf becomes hot. */
  private entries: Int32Array | null = null;
  private poolCapacity = 0;
  private mask = 0;
  private readonly key = new Tuple();
  private readonly context: StorageContext;
  private readonly pool: BufferPool;

  constructor(context: StorageContext, pool: BufferPool) {
    this.context = context;
    this.pool = pool;
    this.configure();
  }

  get size(): number {
    return (this.entries?.length ?? 0) / ENTRY_SIZE;
  }

  configure(): void {
    this.enabled = this.context.settings.innodb_adaptive_hash_index;
    // A resized pool numbers its frames anew.
    if (!this.enabled || this.poolCapacity !== this.pool.capacity) this.entries = null;
    this.poolCapacity = this.pool.capacity;
    this.mask = Math.min(MOST_ENTRIES, 2 ** Math.floor(Math.log2(this.poolCapacity * ENTRIES_PER_PAGE))) - 1;
  }

  /**
   * Of the key's bytes. Keys that are equal only under their collation get entries of their own. The last byte is only
   * added, so that a leaf's integer keys lie side by side, and a table's entries cover few of the CPU's pages.
   */
  hashOf(tree: BTree, key: Tuple, count: number): number {
    return this.hashOfBytes(tree, key.bytes, key.start[0], key.end[count - 1]);
  }

  hashOfBytes(tree: BTree, bytes: Buffer, start: number, end: number): number {
    const last = end - 1;
    let hash = Math.imul(tree.indexId | 0, MIXER);
    if (last < start) return hash;
    for (let at = start; at < last; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
    hash = Math.imul(hash ^ (hash >>> 15), MIXER);
    return ((hash ^ (hash >>> 13)) + bytes[last]) | 0;
  }

  /** Moves `position` to the key's record, if it is known. */
  find(tree: BTree, key: Tuple, hash: number, position: Position): boolean {
    const { entries } = this;
    if (entries === null) return false;
    const at = (hash & this.mask) * ENTRY_SIZE;
    const record = entries[at + TAGGED_RECORD] ^ (hash & ~RECORD_MASK);
    if (record <= 0 || record > RECORD_MASK || entries[at + INDEX] !== (tree.indexId | 0)) return false;
    const page = this.pool.frame(entries[at + FRAME]);
    if (page === undefined || (page.modifyClock | 0) !== entries[at + CLOCK] || page.space !== tree.space) return false;
    if (tree.layout.compare(key, tree.layout.keyFieldCount, page.bytes, record) !== 0) return false;
    this.pool.touch(page);
    this.context.counters.hashSearches++;
    position.page = page;
    position.record = record;
    return true;
  }

  /**
   * Brings what `find` will read for these hashes into the CPU's caches. JavaScript has no instruction for that, so it
   * reads them, in loops short enough for many reads to be under way at once. The result only keeps the reads alive.
   */
  prefetch(hashes: readonly number[], count: number): number {
    const { entries, mask, pool } = this;
    if (entries === null) return 0;
    let bits = 0;
    for (let each = 0; each < count; each++) bits |= entries[(hashes[each] & mask) * ENTRY_SIZE];
    for (let each = 0; each < count; each++) {
      bits |= pool.frame(entries[(hashes[each] & mask) * ENTRY_SIZE + FRAME])?.bytes.length ?? 0;
    }
    for (let each = 0; each < count; each++) {
      const at = (hashes[each] & mask) * ENTRY_SIZE;
      const bytes = pool.frame(entries[at + FRAME])?.bytes;
      if (bytes === undefined) continue;
      const first = entries[at + TAGGED_RECORD] - COMPACT_HEADER_SIZE;
      for (let line = 0; line < PREFETCHED_LINES; line++) bits |= bytes[(first + line * CACHE_LINE) & RECORD_MASK];
    }
    return bits;
  }

  /** A descent found this record. If that makes its leaf hot, all of the leaf's records are entered. */
  learn(tree: BTree, hash: number, page: Page, record: number): void {
    if (page.searches >= HOT_SEARCHES) this.enter(tree, hash, page, record);
    else if (++page.searches === HOT_SEARCHES) this.enterAll(tree, page);
  }

  covers(page: Page): boolean {
    return this.entries !== null && page.searches >= HOT_SEARCHES;
  }

  private enterAll(tree: BTree, page: Page): void {
    const { key } = this;
    const count = tree.layout.keyFieldCount;
    for (let record = firstRecord(page); !isSupremum(record); record = nextRecord(page, record)) {
      tree.layout.read(page.bytes, record, key, count);
      this.enter(tree, this.hashOf(tree, key, count), page, record);
    }
  }

  private enter(tree: BTree, hash: number, page: Page, record: number): void {
    this.entries ??= new Int32Array((this.mask + 1) * ENTRY_SIZE);
    const at = (hash & this.mask) * ENTRY_SIZE;
    this.entries[at + TAGGED_RECORD] = (hash & ~RECORD_MASK) | record;
    this.entries[at + FRAME] = page.frameNumber;
    this.entries[at + INDEX] = tree.indexId;
    this.entries[at + CLOCK] = page.modifyClock;
    this.context.counters.hashEntriesAdded++;
  }
}
