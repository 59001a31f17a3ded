/**
 * Changes to secondary leaves that are not in the pool wait here, in a tree of the system tablespace, until the leaf is
 * read for some other reason. Many changes then share one read and one write.
 *
 * A page's changes are merged in the order that they came, so a purge never removes an entry that was put back later.
 * A merge changes only its own page: inserts are taken only while the bitmap promises room for all of them, and a purge
 * only while the buffer itself proves that another record will remain.
 * Each change is applied and then removed. Applying one twice does no harm, so a crash may fall between the two.
 */
import { present } from '../../core/assert.ts';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import type { Page } from '../buffer/page.ts';
import { NO_PAGE, PAGE_DATA, PAGE_TYPE, PageType } from '../page/file-page.ts';
import { directorySize, indexIdOf, pageLevel } from '../page/index-page.ts';
import { Tuple } from '../record/tuple.ts';
import type { Storage } from '../storage/storage.ts';
import { CHANGE_BUFFER_PAGE } from '../tablespace/system-space.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import {
  applyChange,
  BufferedChange,
  COUNTER,
  changeLayout,
  FIXED_SIZES,
  findFrom,
  findNext,
  INDEX,
  LONGEST_ENTRY,
  OPERATION,
  PAGE,
  pack,
  pageKey,
  SIZE,
  SPACE,
  TRANSACTION,
  trackSurvivors,
  unpack,
} from './buffered-change.ts';
import { deleteRecord, insertRecord } from './change.ts';
import { hasBufferedChanges, noteRoom, promisedRoom, setBuffered } from './change-bitmap.ts';
import { AFTER, TreeCursor } from './cursor.ts';
import { searchPage } from './search-page.ts';
import { BTree } from './tree.ts';

/** Which changes each value of `innodb_change_buffering` allows. */
export const BUFFERING_MODES: ReadonlyMap<string, readonly BufferedChange[]> = new Map<string, BufferedChange[]>([
  ['none', []],
  ['inserts', [BufferedChange.insert]],
  ['deletes', [BufferedChange.deleteMark]],
  ['changes', [BufferedChange.insert, BufferedChange.deleteMark]],
  ['purges', [BufferedChange.deleteMark, BufferedChange.purge]],
  ['all', [BufferedChange.insert, BufferedChange.deleteMark, BufferedChange.purge]],
]);

const ROOT_POINTER = PAGE_DATA;
/** Beyond every id that the dictionary gives. */
export const CHANGE_BUFFER_INDEX_ID = 2 ** 48 - 1;
/** Each new change reads those that wait for its page, and past this many the page itself is cheaper to read. */
const MOST_CHANGES_PER_PAGE = 128;
/** The share of `innodb_io_capacity` that merging gets while changes keep coming. */
const BUSY_MERGE_SHARE = 0.05;
const PAGES_MERGED_WHEN_FULL = 4;

export class ChangeBuffer {
  /** By kind of change. */
  readonly buffered = [0, 0, 0];
  readonly merged = [0, 0, 0];
  readonly discarded = [0, 0, 0];
  /** Pages that have had changes merged into them. */
  merges = 0;

  private readonly storage: Storage;
  /** Null until the first change comes. */
  private cursor: TreeCursor | null = null;
  private readonly key = new Tuple();
  private readonly stored = new Tuple();
  /** Where background merging goes on from. */
  private readonly sweep = new Tuple();
  private knownSize = 1;
  private sizeKnownAt = -1;

  constructor(storage: Storage) {
    this.storage = storage;
  }

  /** In pages. */
  get size(): number {
    const { pageSplits, pageMerges, pageDiscards } = this.storage.counters;
    const reshapings = pageSplits + pageMerges + pageDiscards;
    if (this.cursor !== null && this.sizeKnownAt !== reshapings) this.knownSize = this.cursor.tree.leafPages;
    this.sizeKnownAt = reshapings;
    return this.knownSize;
  }

  get reservedPages(): number {
    return this.cursor?.tree.totalPages ?? 1;
  }

  open(): void {
    const { storage } = this;
    const root = storage.system.page(CHANGE_BUFFER_PAGE).read32(ROOT_POINTER);
    if (root === 0) return;
    this.cursor = new TreeCursor(
      new BTree(storage, storage.system, root, CHANGE_BUFFER_INDEX_ID, changeLayout(), true),
    );
  }

  /** True if the change will reach the non-unique index later. If false, the caller makes it as usual. */
  absorb(tree: BTree, change: BufferedChange, entry: Tuple, transactionId: number): boolean {
    const pageNumber = this.absentLeaf(tree, change, entry);
    if (pageNumber === NO_PAGE) return false;
    const { pool, context } = this.storage;
    if (this.size * 100 <= pool.capacity * context.settings.innodb_change_buffer_max_size) {
      return this.add(tree, pageNumber, change, entry, transactionId);
    }
    this.mergeSome(PAGES_MERGED_WHEN_FULL);
    return false;
  }

  /** The leaf that the change is for, if that would have to be read and the change may wait; otherwise NO_PAGE. */
  absentLeaf(tree: BTree, change: BufferedChange, entry: Tuple): number {
    const { space } = tree;
    const { context, listener } = this.storage;
    if (space.wholeInPool || !space.logged) return NO_PAGE;
    if (!BUFFERING_MODES.get(context.settings.innodb_change_buffering)?.includes(change)) return NO_PAGE;
    const parent = tree.descend(entry, entry.count, true, 1);
    if (pageLevel(parent) === 0) return NO_PAGE;
    const number = tree.layout.pointers.child(parent.bytes, tree.pointerFor(parent, entry, entry.count, true));
    // A lock on the page would have to be checked, or inherited, and that takes the page.
    return space.frames.has(number) || listener.hasLocks({ spaceId: space.id, number }) ? NO_PAGE : number;
  }

  /** Called before the first use of every page that was read. */
  mergeInto(page: Page): void {
    const { space } = page;
    if (page.read16(PAGE_TYPE) !== PageType.index) return;
    const tree = space.secondaryTrees.get(indexIdOf(page));
    // The bitmap is read even with nothing buffered: a change to the page needs it, and could not fail cleanly on it.
    if (tree === undefined || !hasBufferedChanges(space, page.number) || this.cursor === null) return;
    // The page may have been read on behalf of the shared cursor's own caller.
    const waiting = new TreeCursor(this.cursor.tree);
    const target = new TreeCursor(tree);
    const [key, stored, entry] = [new Tuple(), new Tuple(), new Tuple()];
    for (pageKey(key, space.id, page.number); findFrom(waiting, key, stored); deleteRecord(waiting)) {
      const change = stored.unsigned(OPERATION);
      unpack(stored, entry);
      target.moveTo(page, searchPage(page, tree.layout, entry, entry.count, true));
      applyChange(target, change, entry, stored.unsigned(TRANSACTION));
      this.merged[change]++;
    }
    this.merges++;
    this.storage.change((mtr) => {
      noteRoom(mtr, tree, page);
      setBuffered(mtr, space, page.number, false);
    });
  }

  /** Called once a second. */
  mergeInBackground(idle: boolean): void {
    this.mergeSome(Math.ceil(this.storage.context.settings.innodb_io_capacity * (idle ? 1 : BUSY_MERGE_SHARE)));
  }

  /** Merges one of the tablespace's pages. False if none is left. */
  mergeNext(space: Tablespace): boolean {
    const { cursor, key, stored } = this;
    pageKey(key, space.id);
    if (cursor === null || !findFrom(cursor, key, stored)) return false;
    const merges = this.merges;
    space.page(stored.unsigned(PAGE));
    return this.merges > merges;
  }

  /** Forgets the changes to an index that is being dropped. */
  discard(space: Tablespace, indexId: number): void {
    this.discardWhere(space.id, (stored) => {
      if (stored.unsigned(INDEX) !== indexId) return false;
      this.storage.change((mtr) => setBuffered(mtr, space, stored.unsigned(PAGE), false));
      return true;
    });
  }

  discardTablespace(spaceId: number): void {
    this.discardWhere(spaceId, () => true);
  }

  private add(tree: BTree, pageNumber: number, change: BufferedChange, entry: Tuple, transactionId: number): boolean {
    const { key, storage } = this;
    const { space } = tree;
    const size = tree.layout.measureTuple(entry);
    if (size > LONGEST_ENTRY) return false;
    const cursor = this.cursor ?? this.createTree();
    const counter = this.nextCounter(cursor, tree, pageNumber, change, entry, size);
    if (counter === null) return false;

    pageKey(key, space.id, pageNumber);
    const values = [counter, change, tree.indexId, transactionId, size];
    for (let field = COUNTER; field <= SIZE; field++) key.addUnsigned(values[field - COUNTER], FIXED_SIZES[field]);
    pack(entry, key);
    // The bit comes first: without a change it costs one needless look, but a change without it would be lost.
    if (counter === 0) storage.change((mtr) => setBuffered(mtr, space, pageNumber, true));
    cursor.seekRecord(key);
    insertRecord(cursor, key, 0);
    this.buffered[change]++;
    return true;
  }

  /** The place of a new change in its page's queue, or null if a merge could not be sure to apply it. */
  private nextCounter(
    cursor: TreeCursor,
    tree: BTree,
    pageNumber: number,
    change: BufferedChange,
    entry: Tuple,
    size: number,
  ): number | null {
    const { key, stored } = this;
    /** The entries that the page is known to hold when the new change's turn comes. */
    const survivors: Tuple[] = [];
    let counter = 0;
    let inserts = 1;
    let bytes = size;
    pageKey(key, tree.space.id, pageNumber);
    for (let found = findFrom(cursor, key, stored); found; found = findNext(cursor, key, stored)) {
      counter = stored.unsigned(COUNTER) + 1;
      if (stored.unsigned(OPERATION) === BufferedChange.insert) {
        inserts++;
        bytes += stored.unsigned(SIZE);
      }
      if (change === BufferedChange.purge) trackSurvivors(survivors, stored, tree);
    }
    if (counter >= MOST_CHANGES_PER_PAGE) return null;
    if (change === BufferedChange.insert) {
      return bytes + directorySize(inserts) <= promisedRoom(tree.space, pageNumber) ? counter : null;
    }
    const remains = (survivor: Tuple): boolean => tree.layout.compareTuples(survivor, entry, entry.count) !== 0;
    return change === BufferedChange.deleteMark || survivors.some(remains) ? counter : null;
  }

  private createTree(): TreeCursor {
    const { storage } = this;
    const root = BTree.create(storage, storage.system, CHANGE_BUFFER_INDEX_ID);
    storage.change((mtr) => mtr.write32(storage.system.page(CHANGE_BUFFER_PAGE), ROOT_POINTER, root));
    this.open();
    return present(this.cursor, "the change buffer's cursor");
  }

  /** Goes round the buffer in key order, passing over tables that have not been opened since the start. */
  private mergeSome(pages: number): void {
    const { cursor, sweep, stored, storage } = this;
    if (cursor === null) return;
    for (let step = 0; step < pages; step++) {
      if (sweep.count === 0) cursor.seekFirst();
      else cursor.seek(sweep, AFTER);
      sweep.clear();
      if (!cursor.onUserRecord && !cursor.nextUserRecord()) return;
      cursor.tree.layout.read(cursor.page.bytes, cursor.record, stored);
      sweep.copyFrom(stored, COUNTER);
      const space = storage.tablespaces.opened.get(stored.unsigned(SPACE));
      if (!space?.secondaryTrees.has(stored.unsigned(INDEX))) continue;
      try {
        space.page(stored.unsigned(PAGE));
      } catch (error) {
        // A damaged page is reported, and is no reason to leave the others waiting.
        if (!(error instanceof MysqlError) || storage.stopped) throw error;
      }
    }
  }

  private discardWhere(spaceId: number, matches: (stored: Tuple) => boolean): void {
    const { cursor, key, stored } = this;
    if (cursor === null) return;
    pageKey(key, spaceId);
    for (let found = findFrom(cursor, key, stored); found; found = findNext(cursor, key, stored)) {
      if (!matches(stored)) continue;
      this.discarded[stored.unsigned(OPERATION)]++;
      cursor.save();
      deleteRecord(cursor);
      cursor.restore();
    }
  }
}
