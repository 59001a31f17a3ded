import type { ByteString, Integer } from '../value.ts';
import { copyBytes, viewOf } from './copy-bytes.ts';
import { writeByteString } from './text.ts';

/** Appends to a buffer that grows. Integers are little-endian unless the name ends in BE, and wrap if signed. */
export class ByteWriter {
  /** Replaced when it grows, so read it again after any write. */
  buffer: Buffer;
  length = 0;
  private viewed: Buffer | null = null;
  private cachedView: DataView | null = null;

  constructor(capacity = 256) {
    this.buffer = Buffer.allocUnsafe(capacity);
  }

  /** Of `buffer` as it is now. */
  get dataView(): DataView {
    if (this.cachedView === null || this.viewed !== this.buffer) {
      this.viewed = this.buffer;
      this.cachedView = viewOf(this.buffer);
    }
    return this.cachedView;
  }

  /** Makes room for `size` more bytes, for a caller that fills `buffer` and then sets `length`. */
  ensure(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const grown = Buffer.allocUnsafe(Math.max(this.length + size, this.buffer.length * 2));
    this.buffer.copy(grown, 0, 0, this.length);
    this.buffer = grown;
  }

  /** Appends `size` bytes to be filled in later, and returns their offset. */
  reserve(size: number): number {
    this.ensure(size);
    this.length += size;
    return this.length - size;
  }

  uint8(value: number): void {
    const at = this.reserve(1);
    this.buffer[at] = value;
  }

  uint16(value: number): void {
    const at = this.reserve(2);
    this.buffer[at] = value;
    this.buffer[at + 1] = value >>> 8;
  }

  uint24(value: number): void {
    this.uint16(value);
    this.uint8(value >>> 16);
  }

  uint32(value: number): void {
    this.uint16(value);
    this.uint16(value >>> 16);
  }

  uint48(value: number): void {
    this.uint32(value);
    this.uint16(Math.floor(value / 2 ** 32));
  }

  uint64(value: Integer): void {
    if (typeof value === 'number') {
      this.uint32(value);
      this.uint32(Math.floor(value / 2 ** 32));
      return;
    }
    const at = this.reserve(8);
    this.buffer.writeBigUInt64LE(BigInt.asUintN(64, value), at);
  }

  uint16BE(value: number): void {
    const at = this.reserve(2);
    this.buffer[at] = value >>> 8;
    this.buffer[at + 1] = value;
  }

  uint24BE(value: number): void {
    this.uint8(value >>> 16);
    this.uint16BE(value);
  }

  uint32BE(value: number): void {
    const at = this.reserve(4);
    const { buffer } = this;
    buffer[at] = value >>> 24;
    buffer[at + 1] = value >>> 16;
    buffer[at + 2] = value >>> 8;
    buffer[at + 3] = value;
  }

  uint48BE(value: number): void {
    this.uint16BE(Math.floor(value / 2 ** 32));
    this.uint32BE(value);
  }

  uint64BE(value: Integer): void {
    this.uint64(value);
    this.buffer.subarray(this.length - 8, this.length).reverse();
  }

  float(value: number): void {
    const at = this.reserve(4);
    this.buffer.writeFloatLE(value, at);
  }

  double(value: number): void {
    const at = this.reserve(8);
    this.buffer.writeDoubleLE(value, at);
  }

  /** Seven bits a byte, lowest first, for any safe integer from zero up. */
  varint(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.uint8(rest | 0x80);
    this.uint8(rest);
  }

  /** The length-encoded integer of MySQL's protocol and binlog. */
  lengthEncoded(value: Integer): void {
    if (value < 0xfb) this.uint8(Number(value));
    else if (value < 2 ** 16) {
      this.uint8(0xfc);
      this.uint16(Number(value));
    } else if (value < 2 ** 24) {
      this.uint8(0xfd);
      this.uint24(Number(value));
    } else {
      this.uint8(0xfe);
      this.uint64(value);
    }
  }

  bytes(source: Uint8Array, start = 0, end = source.length): void {
    const at = this.reserve(end - start);
    const target = this.buffer;
    copyBytes(source, start, end, target, at);
  }

  fill(byte: number, count: number): void {
    const at = this.reserve(count);
    this.buffer.fill(byte, at, at + count);
  }

  byteString(bytes: ByteString): void {
    const at = this.reserve(bytes.length);
    const target = this.buffer;
    if (bytes.length > SHORT_COPY) writeByteString(bytes, target, at);
    else for (let index = 0; index < bytes.length; index++) target[at + index] = bytes.charCodeAt(index);
  }

  utf8(text: string): void {
    const at = this.reserve(Buffer.byteLength(text));
    this.buffer.write(text, at);
  }

  /** UTF-8 after its length as a varint. */
  text(text: string): void {
    this.varint(Buffer.byteLength(text));
    this.utf8(text);
  }

  /** What was written, sharing this writer's memory. */
  view(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  /** A copy of what was written. */
  toBuffer(): Buffer {
    return Buffer.from(this.view());
  }

  reset(): void {
    this.length = 0;
  }
}

/** Up to this many bytes, a loop beats a call into the runtime. */
const SHORT_COPY = 24;
