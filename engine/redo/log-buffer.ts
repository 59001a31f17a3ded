import { copyBetweenViews, copyBytes, viewOf } from '../../core/bytes/copy-bytes.ts';
import { OPERAND_SIZE, PAGE_ID_SIZE, RedoType, SAME_PAGE } from './redo-record.ts';

const INITIAL_SIZE = 1 << 16;
/** A type, a page id and four operands. */
const LONGEST_HEADER = 1 + PAGE_ID_SIZE + 4 * OPERAND_SIZE;

/** The end of the log, in memory. The open mini-transaction writes its records straight into it. */
export class LogBuffer {
  bytes = Buffer.allocUnsafeSlow(INITIAL_SIZE);
  view = viewOf(this.bytes);
  /** The LSN of `bytes[0]`, always the start of a block. */
  startLsn: number;
  /** Up to here it holds whole mini-transactions. */
  committed = 0;
  end = 0;

  constructor(startLsn: number) {
    this.startLsn = startLsn;
  }

  /** Begins a record, and makes room for its operands and for a payload of this size. */
  header(type: number, spaceId: number, pageNumber: number, payloadSize: number): void {
    this.reserve(payloadSize);
    this.bytes[this.end] = type;
    this.view.setUint32(this.end + 1, spaceId);
    this.view.setUint32(this.end + 5, pageNumber);
    this.end += 1 + PAGE_ID_SIZE;
  }

  samePageHeader(type: number, payloadSize: number): void {
    this.reserve(payloadSize);
    this.bytes[this.end++] = type | SAME_PAGE;
  }

  operand(value: number): void {
    this.view.setUint16(this.end, value);
    this.end += OPERAND_SIZE;
  }

  payload(source: DataView, start: number, end: number): void {
    this.operand(end - start);
    copyBetweenViews(source, start, end, this.view, this.end);
    this.end += end - start;
  }

  commit(): void {
    if (this.end === this.committed) return;
    this.bytes[this.end++] = RedoType.end;
    this.committed = this.end;
  }

  /** Forgets the first `count` bytes, which are written and fill their blocks. */
  drop(count: number): void {
    this.bytes.copyWithin(0, count, this.end);
    this.startLsn += count;
    this.committed -= count;
    this.end -= count;
  }

  private reserve(payloadSize: number): void {
    // One byte more, for the end of the mini-transaction.
    const needed = this.end + LONGEST_HEADER + payloadSize + 1;
    if (needed <= this.bytes.length) return;
    const grown = Buffer.allocUnsafeSlow(needed * 2);
    copyBytes(this.bytes, 0, this.end, grown, 0);
    this.bytes = grown;
    this.view = viewOf(grown);
  }
}
