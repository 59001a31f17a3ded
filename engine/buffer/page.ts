import { viewOf } from '../../core/bytes/copy-bytes.ts';
import { read16, read32, read48, read64 } from '../page/bytes.ts';
import { NO_PAGE, PAGE_NEXT, PAGE_PREVIOUS, PAGE_SIZE } from '../page/file-page.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import type { LruList } from './lru-list.ts';

export const BORROWED_PAGES = 100;
export const BORROWED_WINDOW = 2 * BORROWED_PAGES;

/** Something that points into a page, and copies what it needs only if that is about to move. */
export interface PageWatcher {
  lastLook(page: Page): void;
}

/**
 * A frame of the buffer pool, and the page that it holds for now.
 *
 * A caller borrows it: the frame keeps its page until the caller yields or has fetched `BORROWED_PAGES` others. To
 * hold it longer, pin it; or remember `modifyClock`, and look again if that has changed.
 */
export class Page {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** The replacement order of the pool instance that owns the frame. */
  readonly lru: LruList;
  /** The frame's place among all of the pool's frames. */
  readonly frameNumber: number;
  space: Tablespace;
  spaceId = 0;
  number = 0;
  /** Advances whenever a record leaves its offset, or the frame its page. */
  modifyClock = 0;
  watcher: PageWatcher | null = null;
  /** The directory slot that was last in use. */
  slotHint = 0;
  /** Searches that ended here since `modifyClock` advanced, by which the adaptive hash index tells a hot leaf. */
  searches = 0;

  resident = false;
  pins = 0;
  /** The pool's borrow clock when this page was last fetched, or up to `BORROWED_PAGES` ticks before. */
  fetchedAt = -BORROWED_WINDOW;

  newer: Page | null = null;
  older: Page | null = null;
  old = false;
  /** The list's count of arrivals at its young end when this page arrived there. */
  youngSince = 0;
  /** Milliseconds: the first access, or under the touch-count policy the last that counted. */
  accessedAt = 0;
  /** 0 for a page that was read ahead and has not been asked for. */
  touches = 0;

  dirty = false;
  /** Changed by the open mini-transaction, whose redo is not yet in the log. */
  changing = false;
  /** A copy is on its way to the disk. */
  writing = false;
  /** Redo since the last write builds it from nothing, so a torn write cannot hurt it. */
  fresh = false;
  /** Where the first change that the disk lacks begins in the log. */
  oldestLsn = 0;
  newestLsn = 0;
  dirtiedBefore: Page | null = null;
  dirtiedAfter: Page | null = null;

  constructor(bytes: Buffer, lru: LruList, frameNumber: number, space: Tablespace) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.lru = lru;
    this.frameNumber = frameNumber;
    this.space = space;
  }

  /** A frame outside the pool, to build or examine a page in. It has no tablespace and is on no list. */
  static detached(): Page {
    return new Page(Buffer.alloc(PAGE_SIZE), null as never, -1, null as never);
  }

  /** The neighbours on a B+tree's level, or NO_PAGE. */
  get previous(): number {
    return read32(this.bytes, PAGE_PREVIOUS);
  }

  get next(): number {
    return read32(this.bytes, PAGE_NEXT);
  }

  get hasSiblings(): boolean {
    return this.previous !== NO_PAGE || this.next !== NO_PAGE;
  }

  /** Call it before the bytes change. */
  advanceClock(): void {
    this.watchBy(null);
    this.modifyClock++;
    this.searches = 0;
  }

  /** A page has one watcher, so the one before takes its last look now. */
  watchBy(watcher: PageWatcher | null): void {
    if (this.watcher === watcher) return;
    this.watcher?.lastLook(this);
    this.watcher = watcher;
  }

  pin(): void {
    this.pins++;
  }

  unpin(): void {
    this.pins--;
  }

  read8(offset: number): number {
    return this.bytes[offset];
  }

  read16(offset: number): number {
    return read16(this.bytes, offset);
  }

  read32(offset: number): number {
    return read32(this.bytes, offset);
  }

  read48(offset: number): number {
    return read48(this.bytes, offset);
  }

  read64(offset: number): number {
    return read64(this.bytes, offset);
  }
}

export function whilePinned<T>(page: Page, work: () => T): T {
  page.pin();
  try {
    return work();
  } finally {
    page.unpin();
    page.space.pool.borrow(page);
  }
}
