import { toInteger } from '../integer.ts';
import type { ByteString, Integer } from '../value.ts';

/** A read past the end. Whoever reads outside data turns it into that format's own error. */
export class TruncatedInputError extends RangeError {}

/** Reads what ByteWriter writes, checking bounds. Integers are little-endian unless the name ends in BE. */
export class ByteReader {
  readonly buffer: Buffer;
  readonly end: number;
  offset: number;

  constructor(buffer: Buffer, start = 0, end = buffer.length) {
    this.buffer = buffer;
    this.offset = start;
    this.end = end;
  }

  get remaining(): number {
    return this.end - this.offset;
  }

  /** Moves past `size` bytes, and returns where they start. */
  skip(size: number): number {
    const at = this.offset;
    if (!(size >= 0 && at + size <= this.end)) throw new TruncatedInputError(`${size} bytes wanted at offset ${at}`);
    this.offset = at + size;
    return at;
  }

  uint8(): number {
    return this.buffer[this.skip(1)];
  }

  uint16(): number {
    return this.buffer.readUInt16LE(this.skip(2));
  }

  uint24(): number {
    return this.buffer.readUIntLE(this.skip(3), 3);
  }

  uint32(): number {
    return this.buffer.readUInt32LE(this.skip(4));
  }

  uint48(): number {
    return this.buffer.readUIntLE(this.skip(6), 6);
  }

  uint64(): Integer {
    return toInteger(this.buffer.readBigUInt64LE(this.skip(8)));
  }

  /** A signed integer of one to six bytes. */
  int(size: number): number {
    return this.buffer.readIntLE(this.skip(size), size);
  }

  int64(): Integer {
    return toInteger(this.buffer.readBigInt64LE(this.skip(8)));
  }

  uint16BE(): number {
    return this.buffer.readUInt16BE(this.skip(2));
  }

  uint24BE(): number {
    return this.buffer.readUIntBE(this.skip(3), 3);
  }

  uint32BE(): number {
    return this.buffer.readUInt32BE(this.skip(4));
  }

  uint48BE(): number {
    return this.buffer.readUIntBE(this.skip(6), 6);
  }

  uint64BE(): Integer {
    return toInteger(this.buffer.readBigUInt64BE(this.skip(8)));
  }

  float(): number {
    return this.buffer.readFloatLE(this.skip(4));
  }

  double(): number {
    return this.buffer.readDoubleLE(this.skip(8));
  }

  varint(): number {
    let value = 0;
    for (let unit = 1; ; unit *= 0x80) {
      const byte = this.uint8();
      value += (byte & 0x7f) * unit;
      if (byte < 0x80) return value;
    }
  }

  /** The length-encoded integer of MySQL's protocol and binlog. */
  lengthEncoded(): Integer {
    const first = this.uint8();
    if (first === 0xfc) return this.uint16();
    if (first === 0xfd) return this.uint24();
    return first === 0xfe ? this.uint64() : first;
  }

  /** Shares the source's memory. */
  bytes(size: number): Buffer {
    return this.buffer.subarray(this.skip(size), this.offset);
  }

  byteString(size: number): ByteString {
    return this.buffer.toString('latin1', this.skip(size), this.offset);
  }

  utf8(size: number): string {
    return this.buffer.toString('utf8', this.skip(size), this.offset);
  }

  /** UTF-8 after its length as a varint. */
  text(): string {
    return this.utf8(this.varint());
  }
}
