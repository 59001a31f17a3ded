import { readByteString } from '../core/bytes/text.ts';
import { malformedPacket } from '../core/errors/protocol.ts';
import type { ByteString, Integer } from '../core/value.ts';
import { LengthPrefix, LONGEST_SHORT_LENGTH } from './constants.ts';

const TWO_TO_THE_32 = 2 ** 32;

/** Reads the fields of one payload where it lies. Reading past its end is error 1835. */
export class PayloadReader {
  buffer: Buffer;
  position: number;
  end: number;

  constructor(buffer: Buffer, start = 0, end = buffer.length) {
    this.buffer = buffer;
    this.position = start;
    this.end = end;
  }

  get remaining(): number {
    return this.end - this.position;
  }

  /** Steps over `count` bytes, and returns the offset of the first. */
  skip(count: number): number {
    const at = this.position;
    if (count > this.end - at) throw malformedPacket();
    this.position = at + count;
    return at;
  }

  uint8(): number {
    return this.buffer[this.skip(1)];
  }

  uint16(): number {
    const at = this.skip(2);
    return this.buffer[at] | (this.buffer[at + 1] << 8);
  }

  int32(): number {
    const at = this.skip(4);
    const buffer = this.buffer;
    return buffer[at] | (buffer[at + 1] << 8) | (buffer[at + 2] << 16) | (buffer[at + 3] << 24);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  integer64(unsigned: boolean): Integer {
    const low = this.uint32();
    const high = unsigned ? this.uint32() : this.int32();
    const value = high * TWO_TO_THE_32 + low;
    return Number.isSafeInteger(value) ? value : (BigInt(high) << 32n) + BigInt(low);
  }

  float(): number {
    return this.buffer.readFloatLE(this.skip(4));
  }

  double(): number {
    return this.buffer.readDoubleLE(this.skip(8));
  }

  lengthEncoded(): number {
    const first = this.uint8();
    if (first <= LONGEST_SHORT_LENGTH) return first;
    if (first === LengthPrefix.TWO_BYTES) return this.uint16();
    if (first === LengthPrefix.THREE_BYTES) return this.uint16() | (this.uint8() << 16);
    if (first === LengthPrefix.EIGHT_BYTES) return Number(this.integer64(true));
    throw malformedPacket();
  }

  byteString(count: number): ByteString {
    return readByteString(this.buffer, this.skip(count), this.position);
  }

  lengthEncodedBytes(): ByteString {
    return this.byteString(this.lengthEncoded());
  }

  /** The end of the payload also ends the string. */
  nullTerminated(): ByteString {
    let end = this.position;
    while (end < this.end && this.buffer[end] !== 0) end++;
    const bytes = this.byteString(end - this.position);
    if (this.remaining > 0) this.position++;
    return bytes;
  }

  rest(): ByteString {
    return this.byteString(this.remaining);
  }
}
