/**
 * An atomic change to a few pages. Each method changes a page and writes the redo that repeats the change.
 *
 * It runs to its end without waiting, so pages need no latches. It cannot be undone: whatever may fail must happen
 * before its first change, and one that is abandoned after that stops the instance.
 */

import { copyBytes } from '../../core/bytes/copy-bytes.ts';
import type { Page } from '../buffer/page.ts';
import { write16, write32, write48, write64 } from '../page/bytes.ts';
import { emptyIndexPage, linkRecord, unlinkRecord } from '../page/index-page-edit.ts';
import type { StorageCounters } from '../storage/context.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import type { LogBuffer } from './log-buffer.ts';
import type { RedoLog } from './redo-log.ts';
import { RedoType } from './redo-record.ts';

export class MiniTransaction {
  private readonly redo: RedoLog;
  private readonly counters: StorageCounters;
  /** The first `pageCount` are those that it has changed. */
  private readonly pages: Page[] = [];
  private pageCount = 0;
  private lastLogged: Page | null = null;

  constructor(redo: RedoLog, counters: StorageCounters) {
    this.redo = redo;
    this.counters = counters;
  }

  get hasChanges(): boolean {
    return this.pageCount > 0;
  }

  /** A page that is all zeros but for its name, whatever it held before. */
  initializePage(space: Tablespace, pageNumber: number): Page {
    const page = space.pool.create(space, pageNumber);
    this.record(page, RedoType.initializePage, 0);
    return page;
  }

  write8(page: Page, offset: number, value: number): void {
    page.bytes[offset] = value;
    this.logBytes(page, offset, 1);
  }

  write16(page: Page, offset: number, value: number): void {
    write16(page.bytes, offset, value);
    this.logBytes(page, offset, 2);
  }

  write32(page: Page, offset: number, value: number): void {
    write32(page.bytes, offset, value);
    this.logBytes(page, offset, 4);
  }

  write48(page: Page, offset: number, value: number): void {
    write48(page.bytes, offset, value);
    this.logBytes(page, offset, 6);
  }

  write64(page: Page, offset: number, value: number): void {
    write64(page.bytes, offset, value);
    this.logBytes(page, offset, 8);
  }

  writeBytes(page: Page, offset: number, source: Uint8Array, start: number, end: number): void {
    copyBytes(source, start, end, page.bytes, offset);
    this.logBytes(page, offset, end - start);
  }

  /** For bytes that the caller has just changed by itself. */
  logBytes(page: Page, offset: number, length: number): void {
    const log = this.record(page, RedoType.write, length);
    log?.operand(offset);
    log?.payload(page.view, offset, offset + length);
  }

  fill(page: Page, offset: number, length: number, byte: number): void {
    page.bytes.fill(byte, offset, offset + length);
    const log = this.record(page, RedoType.fill, 0);
    log?.operand(offset);
    log?.operand(length);
    log?.operand(byte);
  }

  emptyIndexPage(page: Page, compact: boolean): void {
    page.advanceClock();
    emptyIndexPage(page, compact);
    this.record(page, RedoType.emptyIndexPage, 0)?.operand(compact ? 1 : 0);
  }

  /** The caller has claimed the bytes from `start` to `end`, and has written the record there. */
  linkRecord(page: Page, previous: number, start: number, record: number, end: number, heapNumber: number): void {
    linkRecord(page, previous, record, heapNumber);
    const log = this.record(page, RedoType.insertRecord, end - start);
    if (log === null) return;
    log.operand(previous);
    log.operand(start);
    log.operand(record);
    log.payload(page.view, start, end);
  }

  unlinkRecord(page: Page, record: number, size: number): void {
    page.advanceClock();
    unlinkRecord(page, record, size);
    const log = this.record(page, RedoType.deleteRecord, 0);
    log?.operand(record);
    log?.operand(size);
  }

  /** Returns the LSN up to which the log must be durable for the change to survive. */
  commit(): number {
    const startLsn = this.redo.lsn;
    this.redo.buffer.commit();
    const endLsn = this.redo.lsn;
    for (let index = 0; index < this.pageCount; index++) {
      const page = this.pages[index];
      page.changing = false;
      page.newestLsn = endLsn;
      page.space.newestLsn = endLsn;
      if (!page.dirty) page.space.pool.markDirty(page, startLsn);
    }
    this.counters.miniTransactions++;
    this.counters.pageChanges += this.pageCount;
    this.pageCount = 0;
    this.lastLogged = null;
    return endLsn;
  }

  /** Notes the change, and begins its record. Returns null if the page needs no redo. */
  private record(page: Page, type: number, payloadSize: number): LogBuffer | null {
    const log = this.redo.buffer;
    if (page === this.lastLogged) {
      log.samePageHeader(type, payloadSize);
      return log;
    }
    if (!page.changing) {
      page.changing = true;
      this.pages[this.pageCount++] = page;
    }
    const { space } = page;
    if (!space.logged) return null;
    if (!space.namedInLog) this.redo.name(space);
    log.header(type, space.id, page.number, payloadSize);
    this.lastLogged = page;
    return log;
  }
}
