/**
 * A rollback segment: one page with 1,024 slots for the undo segments in use, and the base of a history list.
 *
 *   slots     [ insert log of T7 | update log of T7 | cached | ... ]
 *   history   log of T2 <──> log of T5 <──> log of T4          in commit order, until purged
 */
import { present } from '../../core/assert.ts';
import type { Page } from '../buffer/page.ts';
import { PAGE_DATA, PAGE_TYPE, PageType } from '../page/file-page.ts';
import type { MiniTransaction } from '../redo/mini-transaction.ts';
import type { Storage } from '../storage/storage.ts';
import { address, addressOffset, addressPage, BASE_SIZE, FileList } from '../tablespace/file-list.ts';
import { SEGMENT_HEADER_SIZE, Segment } from '../tablespace/segment.ts';
import { reserveSpace } from '../tablespace/space-map.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import { UndoLog, UndoLogReader } from './undo-log.ts';
import {
  INSERT_UNDO,
  LOG_COMMIT_NUMBER,
  LOG_HISTORY_NODE,
  LOG_NEXT,
  LOG_TRANSACTION,
  SEGMENT_SPACE,
  SEGMENT_STATE,
  State,
  type UndoKind,
} from './undo-page.ts';

const OWN_SPACE = PAGE_DATA;
const HISTORY = OWN_SPACE + SEGMENT_HEADER_SIZE;
const SLOTS = HISTORY + BASE_SIZE;
const SLOT_SIZE = 4;
const EMPTY_SLOT = 0;
export const SLOT_COUNT = 1024;

/** A new segment may need a page for its inode as well as its first page. */
export const PAGES_FOR_A_SEGMENT = 2;

/** A committed transaction's update log. */
export interface HistoryLog {
  readonly segment: RollbackSegment;
  readonly firstPage: number;
  readonly header: number;
  readonly transactionId: number;
  readonly commitNumber: number;
}

export class RollbackSegment {
  readonly storage: Storage;
  readonly space: Tablespace;
  readonly id: number;
  readonly temporary: boolean;
  /** The logs of the transactions that were under way when the server stopped. */
  readonly unfinished: UndoLog[] = [];
  historyLength: number;
  private readonly headerPage: number;
  private readonly history: FileList;
  private readonly freeSlots: number[] = [];
  private readonly cached: readonly UndoLog[][] = [[], []];

  static create(mtr: MiniTransaction, space: Tablespace): number {
    const page = Segment.createWithPage(mtr, space, OWN_SPACE);
    mtr.write16(page, PAGE_TYPE, PageType.system);
    new FileList(space, address(page.number, HISTORY)).initialize(mtr);
    return page.number;
  }

  constructor(storage: Storage, space: Tablespace, id: number, headerPage: number, temporary = false) {
    this.storage = storage;
    this.space = space;
    this.id = id;
    this.temporary = temporary;
    this.headerPage = headerPage;
    this.history = new FileList(space, address(headerPage, HISTORY));
    this.historyLength = this.history.length;
    for (let slot = SLOT_COUNT - 1; slot >= 0; slot--) this.loadSlot(slot);
  }

  /** No transaction and no reader needs anything in it. */
  get isIdle(): boolean {
    return (
      this.historyLength === 0 && this.freeSlots.length + this.cached[0].length + this.cached[1].length === SLOT_COUNT
    );
  }

  /** Null when every slot is taken. */
  startLog(kind: UndoKind, transactionId: number): UndoLog | null {
    const log = this.cached[kind].pop() ?? this.createLog(kind);
    log?.start(transactionId);
    return log;
  }

  /** The step that commits. Call `release` after the mini-transaction. */
  finishLog(mtr: MiniTransaction, log: UndoLog, commitNumber: number): void {
    const reusable = log.isReusable;
    if (log.kind === INSERT_UNDO) {
      log.setState(mtr, reusable ? State.cached : State.toFree);
      return;
    }
    log.setState(mtr, reusable ? State.cached : State.toPurge);
    if (!reusable) this.setSlot(mtr, log.slot, EMPTY_SLOT);
    mtr.write48(log.first, log.header + LOG_COMMIT_NUMBER, commitNumber);
    this.history.addLast(mtr, address(log.firstPage, log.header + LOG_HISTORY_NODE));
    this.historyLength++;
  }

  release(log: UndoLog): void {
    const { state } = log;
    if (state === State.cached) {
      this.cached[log.kind].push(log);
      return;
    }
    if (state === State.toFree) this.freeSegment(log.firstPage, (mtr) => this.setSlot(mtr, log.slot, EMPTY_SLOT));
    this.freeSlots.push(log.slot);
  }

  oldestLog(): HistoryLog | null {
    if (this.historyLength === 0) return null;
    const node = this.history.first;
    const firstPage = addressPage(node);
    const header = addressOffset(node) - LOG_HISTORY_NODE;
    const page = this.space.page(firstPage);
    const transactionId = page.read48(header + LOG_TRANSACTION);
    return { segment: this, firstPage, header, transactionId, commitNumber: page.read48(header + LOG_COMMIT_NUMBER) };
  }

  /** Null if a crash came while its pages were being freed. */
  read(log: HistoryLog): UndoLogReader | null {
    return log.commitNumber === 0 ? null : new UndoLogReader(this.space, log.firstPage, log.header);
  }

  /** Takes a purged log out of the history. */
  discard({ firstPage, header }: HistoryLog): void {
    const page = this.space.page(firstPage);
    const unlink = (mtr: MiniTransaction): void =>
      this.history.remove(mtr, address(firstPage, header + LOG_HISTORY_NODE));
    const endsSegment = page.read8(SEGMENT_STATE) === State.toPurge && page.read16(header + LOG_NEXT) === 0;
    const mtr = this.storage.begin();
    if (endsSegment) mtr.write48(page, header + LOG_COMMIT_NUMBER, 0);
    else unlink(mtr);
    mtr.commit();
    if (endsSegment) this.freeSegment(firstPage, unlink);
    this.historyLength--;
  }

  /** The first page goes last, together with the reference to it, so that a crash leaks nothing. */
  private freeSegment(firstPage: number, dropReference: (mtr: MiniTransaction) => void): void {
    const pages = Segment.at(this.space.page(firstPage), SEGMENT_SPACE);
    for (let done = false; !done; ) {
      const mtr = this.storage.begin();
      done = pages.freeStep(mtr, firstPage);
      if (done) {
        dropReference(mtr);
        while (!pages.freeStep(mtr));
      }
      mtr.commit();
    }
  }

  private createLog(kind: UndoKind): UndoLog | null {
    if (this.freeSlots.length === 0) return null;
    reserveSpace(this.storage, this.space, PAGES_FOR_A_SEGMENT);
    const slot = present(this.freeSlots.pop(), 'a free slot');
    const mtr = this.storage.begin();
    const first = UndoLog.createSegment(mtr, this.space, kind);
    this.setSlot(mtr, slot, first.number);
    mtr.commit();
    return new UndoLog(this, slot, first);
  }

  private loadSlot(slot: number): void {
    const firstPage = this.page.read32(SLOTS + slot * SLOT_SIZE);
    if (firstPage === EMPTY_SLOT) {
      this.freeSlots.push(slot);
      return;
    }
    const log = new UndoLog(this, slot, this.space.page(firstPage));
    if (log.state === State.cached || log.state === State.toFree) this.release(log);
    else this.unfinished.push(log);
  }

  private setSlot(mtr: MiniTransaction, slot: number, firstPage: number): void {
    mtr.write32(this.page, SLOTS + slot * SLOT_SIZE, firstPage);
  }

  private get page(): Page {
    return this.space.page(this.headerPage);
  }
}
