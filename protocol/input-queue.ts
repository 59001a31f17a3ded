const EMPTY = Buffer.alloc(0);
const SMALLEST_CAPACITY = 1024;
/** Up to this many bytes, a loop beats a call into the runtime. */
const SHORT_COPY = 128;

/**
 * Bytes that have arrived and are not yet used: `buffer` from `start` to `end`.
 * While nothing is left over, it only borrows the caller's bytes, so a command that arrives whole is never copied.
 */
export class InputQueue {
  buffer: Buffer = EMPTY;
  start = 0;
  end = 0;
  private borrowed = false;
  private own: Buffer = EMPTY;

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
    if (this.borrowed || this.end + length > this.buffer.length) this.move(this.length + length);
    this.end += bytes.copy(this.buffer, this.end, 0, length);
  }

  /** Copies what is left of borrowed bytes. */
  keep(): void {
    if (this.start === this.end) this.buffer = EMPTY;
    else if (this.borrowed) this.move(this.length);
  }

  /** Until this is called, the room that one long command took serves the next. */
  trim(): void {
    if (this.length === 0 && this.own.length > SMALLEST_CAPACITY) this.own = EMPTY;
  }

  /** Removes and returns a copy of everything. */
  takeAll(): Buffer {
    const bytes = Buffer.from(this.buffer.subarray(this.start, this.end));
    this.start = this.end;
    return bytes;
  }

  /** To the start of its own buffer, which then has room for at least `needed` bytes, and for half as many again. */
  private move(needed: number): void {
    const { buffer, start, length } = this;
    if (this.own.length < 1.5 * needed) this.own = Buffer.allocUnsafeSlow(Math.max(2 * needed, SMALLEST_CAPACITY));
    const { own } = this;
    if (length > SHORT_COPY) buffer.copy(own, 0, start, start + length);
    else for (let at = 0; at < length; at++) own[at] = buffer[start + at];
    this.buffer = own;
    this.start = 0;
    this.end = length;
    this.borrowed = false;
  }
}
