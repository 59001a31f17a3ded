/**
 * binlog_in_redo: the binlog's newest bytes, kept in a ring of pages until the binlog itself has been synced.
 *
 *   binlog file   ... synced ... | start ....... end |
 *                                  └─── the ring ───┘
 *
 * Writing them to pages puts them in redo, so the one sync that makes a group's prepares durable makes its events
 * durable too. Recovery writes the ring back into the file before the binlog is read, and so finds every commit there.
 */
import type { StagedEvents } from '../binlog/contract.ts';
import type { Page } from '../buffer/page.ts';
import { PAGE_DATA, PAGE_DATA_END, PAGE_TYPE, PageType } from '../page/file-page.ts';
import type { EngineContext } from '../runtime/context.ts';
import { SEGMENT_HEADER_SIZE, Segment } from '../tablespace/segment.ts';
import { reserveSpace } from '../tablespace/space-map.ts';

const RING_PAGES = 64;
const BYTES_PER_PAGE = PAGE_DATA_END - PAGE_DATA;
const CAPACITY = RING_PAGES * BYTES_PER_PAGE;

/** The header page. A byte of the file lies in the ring at its position modulo the capacity. */
const OWN_SPACE = PAGE_DATA;
const START = OWN_SPACE + SEGMENT_HEADER_SIZE;
const END = START + 6;
/** 0 for a page that has not been needed yet. */
const PAGE_NUMBERS = END + 6;
const NAME_LENGTH = PAGE_NUMBERS + 4 * RING_PAGES;
const NAME = NAME_LENGTH + 2;

/** A larger group is better served by syncing the binlog, and would make a large mini-transaction. */
export const LARGEST_CARRIED_GROUP = 4 * BYTES_PER_PAGE;

/** A run of the file's bytes that lies in one page. */
interface Piece {
  readonly slot: number;
  readonly offset: number;
  readonly position: number;
  readonly length: number;
}

function piecesOf(start: number, end: number): Piece[] {
  const pieces: Piece[] = [];
  for (let position = start; position < end; ) {
    const within = position % BYTES_PER_PAGE;
    const length = Math.min(BYTES_PER_PAGE - within, end - position);
    pieces.push({
      slot: ((position - within) / BYTES_PER_PAGE) % RING_PAGES,
      offset: PAGE_DATA + within,
      position,
      length,
    });
    position += length;
  }
  return pieces;
}

export class BinlogTail {
  private readonly context: EngineContext;
  private start = 0;
  private end = 0;

  /** Repairs the binlog's file, if the server stopped with bytes in the ring. */
  constructor(context: EngineContext) {
    this.context = context;
    if (context.header.binlogTailPage === 0) return;
    this.restore();
    this.clear();
  }

  /** Time to sync the binlog, so that the ring does not fill. */
  get isHalfFull(): boolean {
    return this.end - this.start > CAPACITY / 2;
  }

  /** False if the events do not fit, or do not follow the ring's. The binlog must then be synced for them. */
  carry({ file, start, bytes }: StagedEvents): boolean {
    const isEmpty = this.start === this.end;
    const end = start + bytes.length;
    if (bytes.length > LARGEST_CARRIED_GROUP || (!isEmpty && (start !== this.end || end - this.start > CAPACITY)))
      return false;
    const pieces = piecesOf(start, end);
    const pages = pieces.map(({ slot }) => this.ringPage(slot));
    const { header } = this;
    if (isEmpty) this.start = start;
    this.end = end;
    const mtr = this.context.storage.begin();
    for (const [at, { offset, position, length }] of pieces.entries()) {
      mtr.writeBytes(pages[at], offset, bytes, position - start, position - start + length);
    }
    mtr.write48(header, START, this.start);
    mtr.write48(header, END, this.end);
    if (isEmpty) {
      const name = Buffer.from(file);
      mtr.write16(header, NAME_LENGTH, name.length);
      mtr.writeBytes(header, NAME, name, 0, name.length);
    }
    mtr.commit();
    return true;
  }

  /** The file is synced up to this position. The header may lag, since restoring a byte twice does no harm. */
  release(position: number): void {
    this.start = Math.max(this.start, Math.min(position, this.end));
  }

  /** All of the file is synced. This must be durable before the file is left, since RESET MASTER uses names again. */
  clear(): void {
    this.start = 0;
    this.end = 0;
    if (this.context.header.binlogTailPage === 0) return;
    const { header } = this;
    const mtr = this.context.storage.begin();
    mtr.fill(header, START, PAGE_NUMBERS - START, 0);
    mtr.commit();
  }

  private restore(): void {
    const { disk } = this.context;
    const { header } = this;
    const [start, end] = [header.read48(START), header.read48(END)];
    const name = header.bytes.toString('utf8', NAME, NAME + header.read16(NAME_LENGTH));
    if (start === end || !disk.exists(name)) return;
    const file = disk.open(name);
    try {
      for (const { slot, offset, position, length } of piecesOf(start, end)) {
        file.write(this.ringPage(slot).bytes, offset, length, position);
      }
      file.sync();
    } finally {
      file.close();
    }
  }

  private get header(): Page {
    const { storage, header } = this.context;
    if (header.binlogTailPage === 0) {
      reserveSpace(storage, storage.system, 2);
      storage.change((mtr) => {
        const page = Segment.createWithPage(mtr, storage.system, OWN_SPACE);
        mtr.write16(page, PAGE_TYPE, PageType.system);
        header.setBinlogTailPage(mtr, page.number);
      });
    }
    return storage.system.page(header.binlogTailPage);
  }

  private ringPage(slot: number): Page {
    const { storage } = this.context;
    const { header } = this;
    const number = header.read32(PAGE_NUMBERS + 4 * slot);
    if (number !== 0) return storage.system.page(number);
    reserveSpace(storage, storage.system, 1);
    return storage.change((mtr) => {
      const page = Segment.at(header, OWN_SPACE).allocatePage(mtr, header.number + 1 + slot);
      mtr.write16(page, PAGE_TYPE, PageType.system);
      mtr.write32(header, PAGE_NUMBERS + 4 * slot, page.number);
      return page;
    });
  }
}
