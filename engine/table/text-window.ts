/**
 * Makes the strings of neighbouring records with one call into the runtime, where each would take one of its own.
 * A stretch of the page becomes one string, and each ASCII value is a slice of that.
 */
import type { Page } from '../buffer/page.ts';

/** A slice keeps its whole window alive, so this bounds what a retained value can waste. */
const WINDOW_SIZE = 1024;
const HIGH_BITS = 0x80808080 | 0;

function isAscii({ bytes, view }: Page, start: number, end: number): boolean {
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
  for (; at < end; at++) bits |= bytes[at];
  return (bits & HIGH_BITS) === 0;
}

export class TextWindow {
  private text = '';
  private start = 0;
  private end = 0;

  /** Call it before the page can change. */
  reset(): void {
    this.text = '';
    this.end = 0;
  }

  /** Null if the value must be decoded by itself. */
  read(page: Page, start: number, end: number): string | null {
    if (end - start > WINDOW_SIZE / 2 || !isAscii(page, start, end)) return null;
    if (start < this.start || end > this.end) {
      this.text = page.bytes.toString('latin1', start, start + WINDOW_SIZE);
      this.start = start;
      this.end = start + this.text.length;
    }
    return this.text.slice(start - this.start, end - this.start);
  }
}
