/** One transaction's undo records of one kind, as a stack. The object stays with its segment when that is reused. */

import type { ByteWriter } from '../../core/bytes/byte-writer.ts';
import { copyBetweenViews } from '../../core/bytes/copy-bytes.ts';
import { undoRecordTooBig } from '../../core/errors/engine.ts';
import type { Page } from '../buffer/page.ts';
import { PAGE_DATA_END, PAGE_SIZE, PAGE_TYPE, PageType } from '../page/file-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import { address, addressPage, FileList, NO_ADDRESS } from '../tablespace/file-list.ts';
import { Segment } from '../tablespace/segment.ts';
import { reserveSpace } from '../tablespace/space-map.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import type { RollbackSegment } from './rollback-segment.ts';
import {
  FIRST_LOG,
  INSERT_UNDO,
  LOG_COMMIT_NUMBER,
  LOG_NEXT,
  LOG_RECORDS,
  LOG_TRANSACTION,
  PAGE_FREE,
  PAGE_NODE,
  PAGE_RECORDS,
  RECORD_LENGTH_SIZE,
  SEGMENT_KIND,
  SEGMENT_LAST_LOG,
  SEGMENT_PAGES,
  SEGMENT_SPACE,
  SEGMENT_STATE,
  State,
  type UndoKind,
} from './undo-page.ts';
import { UndoRecord } from './undo-record.ts';

const REUSE_LIMIT = (PAGE_SIZE * 3) / 4;

const pagesOf = (space: Tablespace, firstPage: number): FileList =>
  new FileList(space, address(firstPage, SEGMENT_PAGES));

/** Reads a log from its oldest record to its newest. It holds no page between calls. */
export class UndoLogReader {
  private readonly space: Tablespace;
  private readonly firstPage: number;
  private readonly header: number;
  private pageNumber: number;
  private offset: number;

  constructor(space: Tablespace, firstPage: number, header: number) {
    this.space = space;
    this.firstPage = firstPage;
    this.header = header;
    this.pageNumber = firstPage;
    this.offset = header + LOG_RECORDS;
  }

  next(): UndoRecord | null {
    for (;;) {
      const page = this.space.page(this.pageNumber);
      // A later transaction may have added its log since this reader began.
      const nextLog = this.pageNumber === this.firstPage ? page.read16(this.header + LOG_NEXT) : 0;
      if (this.offset < (nextLog || page.read16(PAGE_FREE))) {
        const record = new UndoRecord(page, this.offset);
        this.offset += page.read16(this.offset);
        return record;
      }
      if (nextLog !== 0) return null;
      const following = pagesOf(this.space, this.firstPage).next(address(this.pageNumber, PAGE_NODE));
      if (following === NO_ADDRESS) return null;
      this.pageNumber = addressPage(following);
      this.offset = PAGE_RECORDS;
    }
  }
}

export class UndoLog {
  readonly segment: RollbackSegment;
  readonly slot: number;
  readonly kind: UndoKind;
  readonly firstPage: number;
  /** The offset of the log's header on the first page. */
  header: number;
  lastPage: number;
  private readonly pages: FileList;

  /** For the segment that starts on `first`. */
  constructor(segment: RollbackSegment, slot: number, first: Page) {
    this.segment = segment;
    this.slot = slot;
    this.kind = first.read8(SEGMENT_KIND) as UndoKind;
    this.firstPage = first.number;
    this.header = first.read16(SEGMENT_LAST_LOG);
    this.pages = pagesOf(segment.space, first.number);
    this.lastPage = addressPage(this.pages.last);
  }

  static createSegment(mtr: MiniTransaction, space: Tablespace, kind: UndoKind): Page {
    const page = Segment.createWithPage(mtr, space, SEGMENT_SPACE);
    const pages = pagesOf(space, page.number);
    mtr.write8(page, SEGMENT_STATE, State.cached);
    mtr.write8(page, SEGMENT_KIND, kind);
    pages.initialize(mtr);
    addPage(mtr, pages, page, FIRST_LOG);
    return page;
  }

  get state(): number {
    return this.first.read8(SEGMENT_STATE);
  }

  get transactionId(): number {
    return this.first.read48(this.header + LOG_TRANSACTION);
  }

  get first(): Page {
    return this.segment.space.page(this.firstPage);
  }

  get isReusable(): boolean {
    return this.lastPage === this.firstPage && this.first.read16(PAGE_FREE) < REUSE_LIMIT;
  }

  /** An insert log overwrites the one before it. An update log follows it, since readers may still need that. */
  start(transactionId: number): void {
    const page = this.first;
    const previous = this.header;
    this.header = this.kind === INSERT_UNDO ? FIRST_LOG : page.read16(PAGE_FREE);
    const mtr = this.segment.storage.begin();
    if (this.header !== FIRST_LOG) mtr.write16(page, previous + LOG_NEXT, this.header);
    mtr.write48(page, this.header + LOG_TRANSACTION, transactionId);
    mtr.write16(page, this.header + LOG_NEXT, 0);
    mtr.write16(page, PAGE_FREE, this.header + LOG_RECORDS);
    mtr.write16(page, SEGMENT_LAST_LOG, this.header);
    mtr.write8(page, SEGMENT_STATE, State.active);
    mtr.commit();
  }

  setState(mtr: MiniTransaction, state: number): void {
    mtr.write8(this.first, SEGMENT_STATE, state);
  }

  get stepXid(): number {
    return this.first.read48(this.header + LOG_COMMIT_NUMBER);
  }

  setStepXid(mtr: MiniTransaction, xid: number): void {
    mtr.write48(this.first, this.header + LOG_COMMIT_NUMBER, xid);
  }

  /** Returns the record's offset on `lastPage`. */
  push({ dataView, length }: ByteWriter): number {
    let page = this.segment.space.page(this.lastPage);
    if (page.read16(PAGE_FREE) + length > PAGE_DATA_END) {
      if (PAGE_RECORDS + length > PAGE_DATA_END) throw undoRecordTooBig();
      page = this.grow();
    }
    const offset = page.read16(PAGE_FREE);
    const mtr = this.segment.storage.begin();
    copyBetweenViews(dataView, 0, length, page.view, offset);
    mtr.logBytes(page, offset, length);
    mtr.write16(page, PAGE_FREE, offset + length);
    mtr.commit();
    return offset;
  }

  /** The newest record. Pages that `pop` has emptied are freed on the way to it. */
  top(): UndoRecord | null {
    for (;;) {
      const page = this.segment.space.page(this.lastPage);
      const end = page.read16(PAGE_FREE);
      const isFirst = this.lastPage === this.firstPage;
      if (end > (isFirst ? this.header + LOG_RECORDS : PAGE_RECORDS)) {
        return new UndoRecord(page, end - page.read16(end - RECORD_LENGTH_SIZE));
      }
      if (isFirst) return null;
      this.shrink();
    }
  }

  pop(top: UndoRecord): void {
    const mtr = this.segment.storage.begin();
    mtr.write16(top.page, PAGE_FREE, top.offset);
    mtr.commit();
  }

  reader(): UndoLogReader {
    return new UndoLogReader(this.segment.space, this.firstPage, this.header);
  }

  private grow(): Page {
    const { storage, space } = this.segment;
    reserveSpace(storage, space, 1);
    const pageSource = Segment.at(this.first, SEGMENT_SPACE);
    const mtr = storage.begin();
    const page = pageSource.allocatePage(mtr, this.lastPage + 1);
    addPage(mtr, this.pages, page, PAGE_RECORDS);
    mtr.commit();
    this.lastPage = page.number;
    return page;
  }

  private shrink(): void {
    const pageSource = Segment.at(this.first, SEGMENT_SPACE);
    const mtr = this.segment.storage.begin();
    this.pages.remove(mtr, address(this.lastPage, PAGE_NODE));
    pageSource.freePage(mtr, this.lastPage);
    mtr.commit();
    this.lastPage = addressPage(this.pages.last);
  }
}

function addPage(mtr: MiniTransaction, pages: FileList, page: Page, firstRecord: number): void {
  mtr.write16(page, PAGE_TYPE, PageType.undoLog);
  mtr.write16(page, PAGE_FREE, firstRecord);
  pages.addLast(mtr, address(page.number, PAGE_NODE));
}
