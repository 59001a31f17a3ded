/**
 * Between bytes and strings, through the methods that Buffer's `toString` and `write` end in. Those two spend a
 * quarter of a short string's cost on working out their arguments.
 */
import type { ByteString } from '../value.ts';

interface NativeText {
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
  latin1Write(text: string, offset: number, room: number): number;
  utf8Write(text: string, offset: number, room: number): number;
}

type Native = Buffer & NativeText;

/** A slice keeps its whole window alive, so this bounds what a retained value can waste. */
const WINDOW_SIZE = 1024;

export const readByteString = (bytes: Buffer, start: number, end: number): ByteString =>
  (bytes as Native).latin1Slice(start, end);

export const readUtf8 = (bytes: Buffer, start: number, end: number): string => (bytes as Native).utf8Slice(start, end);

/** Returns the count of bytes written, as does the next. */
export const writeByteString = (text: ByteString, target: Buffer, offset: number): number =>
  (target as Native).latin1Write(text, offset, target.length - offset);

export const writeUtf8 = (text: string, target: Buffer, offset: number): number =>
  (target as Native).utf8Write(text, offset, target.length - offset);

/**
 * Makes the strings of neighbouring values with one call into the runtime, where each would take one of its own.
 * A stretch of the bytes becomes one string, and each value is a slice of that.
 */
export class TextWindow {
  private text = '';
  private start = 0;
  private end = 0;

  /** Call it before reading other bytes, or the same ones after a change. */
  reset(): void {
    this.end = 0;
  }

  read(bytes: Buffer, start: number, end: number): ByteString {
    if (start < this.start || end > this.end) {
      this.start = start;
      this.end = Math.max(end, Math.min(start + WINDOW_SIZE, bytes.length));
      this.text = readByteString(bytes, start, this.end);
    }
    return this.text.slice(start - this.start, end - this.start);
  }
}
