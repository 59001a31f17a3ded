const EMPTY = Buffer.alloc(0);
const SMALLEST_CAPACITY = 1024;

/**
 * Bytes that have arrived and are not yet used: `buffer` from `start` to `end`.
 * While nothing is left over, it only borrows the caller's bytes, so a command that arrives whole is never copied.
 */
export class InputQueue {
  buffer: Buffer = EMPTY;
  start = 0;
  end = 0;
  private borrowed = false;

  get length(): number {
    return this.end - this.start;
  }

  /** The bytes must stay as they are until `keep` is called. */
  lend(bytes: Buffer, length: number): void {
    if (this.start === this.end) {
      this.buffer = bytes;
      this.start = 0;
      this.end = length;
      this.borrowed = true;
      return;
    }
    if (this.borrowed || this.end + length > this.buffer.length) this.move(2 * (this.length + length));
    this.end += bytes.copy(this.buffer, this.end, 0, length);
  }

  /** Copies what is left of borrowed bytes, and lets go of a buffer that is used up. */
  keep(): void {
    if (this.start === this.end) this.buffer = EMPTY;
    else if (this.borrowed) this.move(2 * this.length);
  }

  /** Removes and returns a copy of everything. */
  takeAll(): Buffer {
    const bytes = Buffer.from(this.buffer.subarray(this.start, this.end));
    this.start = this.end;
    return bytes;
  }

  private move(capacity: number): void {
    const own = Buffer.allocUnsafe(Math.max(capacity, SMALLEST_CAPACITY));
    this.end = this.buffer.copy(own, 0, this.start, this.end);
    this.start = 0;
    this.buffer = own;
    this.borrowed = false;
  }
}
