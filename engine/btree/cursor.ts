/** A place among a tree's leaves. It stops on supremums as well as on records, because gaps are locked there. */
import type { Page, PageWatcher } from '../buffer/page.ts';
import { NO_PAGE } from '../page/file-page.ts';
import {
  firstRecord,
  heapNumber,
  infimum,
  isInfimum,
  isSupremum,
  isUserRecord,
  LAST_INSERT,
  lastRecord,
  nextRecord,
  previousRecord,
  recordCount,
  supremum,
} from '../page/index-page.ts';
import { Tuple } from '../record/tuple.ts';
import { searchPage } from './search-page.ts';
import type { BTree } from './tree.ts';

export const AT_OR_AFTER = 0;
export const AFTER = 1;
export const AT_OR_BEFORE = 2;
export const BEFORE = 3;
export type SeekMode = typeof AT_OR_AFTER | typeof AFTER | typeof AT_OR_BEFORE | typeof BEFORE;

/** Where the saved place is, relative to the saved key. */
type Saved = 'on' | 'before' | 'after' | 'in an empty tree';

export class TreeCursor implements PageWatcher {
  readonly tree: BTree;
  page: Page;
  record = 0;

  private readonly savedKey = new Tuple();
  private saved: Saved = 'in an empty tree';
  private savedPage: Page;
  private savedRecord = 0;
  private savedClock = -1;
  /** A scan saves its place at every row and seldom needs the key, so that is copied only when the page changes. */
  private keyIsOnPage = false;
  /** Where the last insert's search ended. It is still a leaf of this tree while its modify clock stands still. */
  private lastLeaf: Page;
  private lastLeafClock = -1;

  constructor(tree: BTree) {
    this.tree = tree;
    this.page = tree.storage.scratch;
    this.savedPage = this.page;
    this.lastLeaf = this.page;
  }

  get heapNumber(): number {
    return heapNumber(this.page, this.record);
  }

  get onUserRecord(): boolean {
    return isUserRecord(this.record);
  }

  get onSupremum(): boolean {
    return isSupremum(this.record);
  }

  get deleteMarked(): boolean {
    return this.tree.layout.isDeleteMarked(this.page.bytes, this.record);
  }

  /** A forward mode may end on a supremum, and a backward mode on an infimum: the record is then on the next leaf. */
  seek(key: Tuple, mode: SeekMode, count = key.count): void {
    if (count === this.tree.layout.keyFieldCount && (mode === AT_OR_AFTER || mode === AT_OR_BEFORE)) {
      if (this.seekRecord(key) || mode === AT_OR_BEFORE) return;
    } else {
      this.descend(key, count, mode === AFTER || mode === AT_OR_BEFORE);
    }
    if (mode === AT_OR_AFTER || mode === AFTER) this.record = nextRecord(this.page, this.record);
  }

  /** Finds the record with this whole key. If there is none, it stops where that record would follow. */
  seekRecord(key: Tuple): boolean {
    const { tree } = this;
    const { adaptiveHash } = tree.storage;
    const count = tree.layout.keyFieldCount;
    const hashing = adaptiveHash.enabled;
    const hash = hashing ? adaptiveHash.hashOf(tree, key, count) : 0;
    if (hashing && adaptiveHash.find(tree, key, hash, this)) return true;
    this.descend(key, count, true);
    if (isInfimum(this.record) || tree.layout.compare(key, count, this.page.bytes, this.record) !== 0) return false;
    if (hashing) adaptiveHash.learn(tree, hash, this.page, this.record);
    return true;
  }

  /** The same for a key that is about to be inserted. Keys that come in order are placed with no search. */
  seekPlace(key: Tuple): boolean {
    const { tree, lastLeaf } = this;
    const count = tree.layout.keyFieldCount;
    if (lastLeaf.modifyClock === this.lastLeafClock && lastLeaf.next === NO_PAGE && recordCount(lastLeaf) > 0) {
      const newest = lastLeaf.read16(LAST_INSERT);
      const last = newest !== 0 && isSupremum(nextRecord(lastLeaf, newest)) ? newest : lastRecord(lastLeaf);
      if (tree.layout.compare(key, count, lastLeaf.bytes, last) > 0) {
        lastLeaf.space.pool.touch(lastLeaf);
        this.moveTo(lastLeaf, last);
        return false;
      }
    }
    this.descend(key, count, true);
    this.lastLeaf = this.page;
    this.lastLeafClock = this.page.modifyClock;
    return !isInfimum(this.record) && tree.layout.compare(key, count, this.page.bytes, this.record) === 0;
  }

  moveTo(page: Page, record: number): void {
    this.page = page;
    this.record = record;
  }

  seekFirst(): void {
    this.page = this.tree.edgePage('first');
    this.record = infimum(this.page);
  }

  seekLast(): void {
    this.page = this.tree.edgePage('last');
    this.record = supremum(this.page);
  }

  /** False on the last supremum. */
  next(): boolean {
    if (isSupremum(this.record)) {
      if (this.page.next === NO_PAGE) return false;
      this.page = this.tree.space.page(this.page.next);
      this.record = infimum(this.page);
    }
    this.record = nextRecord(this.page, this.record);
    return true;
  }

  /** False on reaching the first infimum. */
  previous(): boolean {
    if (!isInfimum(this.record)) this.record = previousRecord(this.page, this.record);
    if (!isInfimum(this.record)) return true;
    if (this.page.previous === NO_PAGE) return false;
    this.page = this.tree.space.page(this.page.previous);
    this.record = supremum(this.page);
    return true;
  }

  nextUserRecord(): boolean {
    while (this.next()) if (isUserRecord(this.record)) return true;
    return false;
  }

  previousUserRecord(): boolean {
    while (this.previous()) if (isUserRecord(this.record)) return true;
    return false;
  }

  /** Remembers the place, so that the caller may yield or change the tree. */
  save(): void {
    const { page, record } = this;
    this.savedPage = page;
    this.savedRecord = record;
    this.savedClock = page.modifyClock;
    this.keyIsOnPage = isUserRecord(record);
    if (this.keyIsOnPage) {
      this.saved = 'on';
      page.watchBy(this);
    } else if (recordCount(page) === 0) {
      this.saved = 'in an empty tree';
    } else {
      this.saved = isInfimum(record) ? 'before' : 'after';
      this.tree.layout.copyKey(page.bytes, isInfimum(record) ? firstRecord(page) : lastRecord(page), this.savedKey);
    }
  }

  /** Whether it is on the record that it saved, and no record of that page has moved since. */
  get isOnSavedRecord(): boolean {
    return this.keyIsOnPage && this.page === this.savedPage && this.record === this.savedRecord;
  }

  /** From the saved record to another of its page, which is then the saved one. */
  slideTo(record: number): void {
    this.record = record;
    this.savedRecord = record;
  }

  lastLook(page: Page): void {
    if (!this.keyIsOnPage || page !== this.savedPage) return;
    this.keyIsOnPage = false;
    this.tree.layout.copyKey(page.bytes, this.savedRecord, this.savedKey);
  }

  /** True if it is on the saved record again. Otherwise it is on the last one before that place, or on an infimum. */
  restore(): boolean {
    const page = this.savedPage;
    if (page.modifyClock === this.savedClock && this.saved === 'on') {
      page.space.pool.borrow(page);
      this.page = page;
      this.record = this.savedRecord;
      return true;
    }
    // A gap is found again by its neighbour, so that a record which came into it meanwhile is not passed over.
    if (this.saved === 'in an empty tree') this.seekFirst();
    else if (this.saved === 'before') this.seek(this.savedKey, BEFORE);
    else return this.seekRecord(this.savedKey) && this.saved === 'on';
    return false;
  }

  private descend(key: Tuple, count: number, inclusive: boolean): void {
    const { tree } = this;
    tree.storage.counters.treeSearches++;
    this.page = tree.descend(key, count, inclusive);
    this.record = searchPage(this.page, tree.layout, key, count, inclusive);
  }
}
