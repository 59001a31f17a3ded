/**
 * Redo records: their bytes, and what each does to a page.
 *
 *   type:1 | tablespace:4 page:4, unless the type says "the same page" | up to three operands:2 each | payload
 *
 * A mini-transaction is its records followed by `end`, and recovery applies all of it or none.
 */

import { copyBytes } from '../../core/bytes/copy-bytes.ts';
import type { Page } from '../buffer/page.ts';
import { read16, read32 } from '../page/bytes.ts';
import { initializePage } from '../page/file-page.ts';
import { claimSpace, emptyIndexPage, linkRecord, unlinkRecord } from '../page/index-page-edit.ts';

export const RedoType = {
  end: 0,
  fileName: 1,
  initializePage: 2,
  write: 3,
  fill: 4,
  emptyIndexPage: 5,
  insertRecord: 6,
  deleteRecord: 7,
  fileRemoved: 8,
} as const;

export const SAME_PAGE = 0x80;
export const PAGE_ID_SIZE = 8;
export const OPERAND_SIZE = 2;

interface RedoKind {
  readonly name: string;
  readonly operands: number;
  /** Whether a payload follows, whose length is one more operand. */
  readonly payload: boolean;
  apply(page: Page, record: RedoReader): void;
}

const NO_EFFECT = (): void => {};

/** In the order of RedoType. */
const KINDS: readonly RedoKind[] = [
  { name: 'end', operands: 0, payload: false, apply: NO_EFFECT },
  // The payload is a path that the tablespace has, or is about to get.
  { name: 'file name', operands: 0, payload: true, apply: NO_EFFECT },
  {
    name: 'initialize page',
    operands: 0,
    payload: false,
    apply: (page) => initializePage(page.bytes, page.spaceId, page.number),
  },
  // Offset.
  { name: 'write', operands: 1, payload: true, apply: (page, record) => record.copyPayload(page, record.operand(0)) },
  // Offset, length, byte.
  {
    name: 'fill',
    operands: 3,
    payload: false,
    apply: (page, record) =>
      page.bytes.fill(record.operand(2), record.operand(0), record.operand(0) + record.operand(1)),
  },
  // 1 for compact records.
  {
    name: 'empty index page',
    operands: 1,
    payload: false,
    apply: (page, record) => emptyIndexPage(page, record.operand(0) === 1),
  },
  // The record before it, its first byte, its origin.
  {
    name: 'insert record',
    operands: 3,
    payload: true,
    apply(page: Page, record: RedoReader): void {
      const heapNumber = claimSpace(page, record.operand(1), record.end - record.payloadStart);
      record.copyPayload(page, record.operand(1));
      linkRecord(page, record.operand(0), record.operand(2), heapNumber);
    },
  },
  // Origin, size.
  {
    name: 'delete record',
    operands: 2,
    payload: false,
    apply: (page, record) => unlinkRecord(page, record.operand(0), record.operand(1)),
  },
  // The tablespace's file is about to go, so recovery does not look for it.
  { name: 'file removed', operands: 0, payload: false, apply: NO_EFFECT },
];

/** Steps through the records in a run of the log. */
export class RedoReader {
  readonly bytes: Buffer;
  type: number = RedoType.end;
  spaceId = 0;
  pageNumber = 0;
  start = 0;
  payloadStart = 0;
  end = 0;
  private operandsStart = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  get name(): string {
    return KINDS[this.type].name;
  }

  get changesPage(): boolean {
    return KINDS[this.type].apply !== NO_EFFECT;
  }

  get payloadText(): string {
    return this.bytes.toString('utf8', this.payloadStart, this.end);
  }

  /** False if the bytes end before the next record does. */
  next(): boolean {
    return this.moveTo(this.end);
  }

  moveTo(start: number): boolean {
    const { bytes } = this;
    if (start >= bytes.length) return false;
    this.type = bytes[start] & ~SAME_PAGE;
    const kind = KINDS[this.type];
    if (kind === undefined) throw new Error(`The redo log holds a record of unknown type ${this.type}`);
    const namesPage = this.type !== RedoType.end && (bytes[start] & SAME_PAGE) === 0;
    this.start = start;
    this.operandsStart = start + 1 + (namesPage ? PAGE_ID_SIZE : 0);
    this.payloadStart = this.operandsStart + (kind.operands + (kind.payload ? 1 : 0)) * OPERAND_SIZE;
    if (this.payloadStart > bytes.length) return false;
    if (namesPage) {
      this.spaceId = read32(bytes, start + 1);
      this.pageNumber = read32(bytes, start + 5);
    }
    this.end = this.payloadStart + (kind.payload ? this.operand(kind.operands) : 0);
    return this.end <= bytes.length;
  }

  operand(index: number): number {
    return read16(this.bytes, this.operandsStart + index * OPERAND_SIZE);
  }

  copyPayload(page: Page, offset: number): void {
    copyBytes(this.bytes, this.payloadStart, this.end, page.bytes, offset);
  }

  applyTo(page: Page): void {
    KINDS[this.type].apply(page, this);
  }
}

export interface RedoRun {
  readonly lsn: number;
  readonly bytes: Buffer;
}

/** Regroups pieces of the log into runs of whole mini-transactions, of about `size` bytes. A torn last one is dropped. */
export function* wholeMiniTransactions(
  pieces: Iterable<Buffer>,
  startLsn: number,
  size: number,
): Generator<RedoRun, void, void> {
  let lsn = startLsn;
  let held: Buffer[] = [];
  let fresh = 0;
  const cut = (): RedoRun => {
    const reader = new RedoReader(Buffer.concat(held));
    let whole = 0;
    while (reader.next()) if (reader.type === RedoType.end) whole = reader.end;
    const run = { lsn, bytes: reader.bytes.subarray(0, whole) };
    held = [reader.bytes.subarray(whole)];
    fresh = 0;
    lsn += whole;
    return run;
  };
  for (const piece of pieces) {
    held.push(piece);
    fresh += piece.length;
    if (fresh >= size) yield cut();
  }
  yield cut();
}
