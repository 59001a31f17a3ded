/**
 * Builds packets one after another in a buffer that is used again and again, so that a whole reply is one write.
 *
 *   | length (3) | sequence (1) | payload ... | length (3) | sequence (1) | payload ... |
 *   0                                         ^ packetStart                             ^ length
 */
import { viewOf } from '../core/bytes/copy-bytes.ts';
import { packetTooLarge } from '../core/errors/protocol.ts';
import type { Charset } from '../core/text/collation.ts';
import type { EncodedText } from '../core/text/encoded-text.ts';
import type { ByteString, Integer } from '../core/value.ts';
import { HEADER_SIZE, LengthPrefix, LONGEST_PAYLOAD, LONGEST_SHORT_LENGTH, SEQUENCE_OFFSET } from './constants.ts';

const NO_PACKET = -1;
const FIRST_CAPACITY = 4096;
/** A buffer that one large row stretched past this is not kept. */
const LARGEST_KEPT_CAPACITY = 256 * 1024;
const LONGEST_LENGTH_PREFIX = 9;
/** Below this, a loop copies faster than a call into Node does. */
const SHORT_TEXT = 32;
const TWO_TO_THE_32 = 2 ** 32;
/** Beyond this the buffer grows no more. One row can name a large value thousands of times. */
const MOST_PENDING_BYTES = 2 ** 29;

export class PacketWriter {
  buffer: Buffer = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  length = 0;
  private view = viewOf(this.buffer);
  /** Of the next packet. */
  sequence = 0;
  /** Of the packet that is begun and not ended. */
  private packetStart = NO_PACKET;

  /** Forgets what was written, once it has been sent. */
  clear(): void {
    this.length = 0;
    if (this.buffer.length > LARGEST_KEPT_CAPACITY) this.adopt(Buffer.allocUnsafeSlow(FIRST_CAPACITY));
  }

  /** Makes room for `count` more bytes. It may replace `buffer`, and returns it. */
  reserve(count: number): Buffer {
    if (this.length + count > this.buffer.length) {
      if (this.length >= MOST_PENDING_BYTES) throw packetTooLarge();
      const larger = Buffer.allocUnsafeSlow(Math.max(this.length + count + FIRST_CAPACITY, this.buffer.length * 2));
      this.buffer.copy(larger, 0, 0, this.length);
      this.adopt(larger);
    }
    return this.buffer;
  }

  /** A packet that an error left unfinished is dropped. */
  begin(): void {
    if (this.packetStart !== NO_PACKET) this.length = this.packetStart;
    this.reserve(HEADER_SIZE);
    this.packetStart = this.length;
    this.length += HEADER_SIZE;
  }

  end(): void {
    const size = this.length - this.packetStart - HEADER_SIZE;
    if (size < LONGEST_PAYLOAD) this.header(this.packetStart, size);
    else this.split(size);
    this.packetStart = NO_PACKET;
  }

  /** Appends whole packets that were built earlier, and gives them the next sequence numbers. */
  packets(packets: Buffer): void {
    const buffer = this.reserve(packets.length);
    let at = this.length;
    buffer.set(packets, at);
    this.length += packets.length;
    for (; at < this.length; at += HEADER_SIZE + payloadLength(buffer, at)) {
      buffer[at + SEQUENCE_OFFSET] = this.sequence++;
    }
  }

  uint8(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  /** Like the other fixed widths, it takes a negative value too, in two's complement. */
  uint16(value: number): void {
    const buffer = this.reserve(2);
    buffer[this.length++] = value;
    buffer[this.length++] = value >> 8;
  }

  uint32(value: number): void {
    const buffer = this.reserve(4);
    const at = this.length;
    buffer[at] = value;
    buffer[at + 1] = value >> 8;
    buffer[at + 2] = value >> 16;
    buffer[at + 3] = value >> 24;
    this.length = at + 4;
  }

  uint64(value: Integer): void {
    if (typeof value === 'bigint') {
      this.length = this.reserve(8).writeBigUInt64LE(BigInt.asUintN(64, value), this.length);
      return;
    }
    this.uint32(value >>> 0);
    this.uint32(Math.floor(value / TWO_TO_THE_32));
  }

  float(value: number): void {
    this.length = this.reserve(4).writeFloatLE(value, this.length);
  }

  double(value: number): void {
    this.length = this.reserve(8).writeDoubleLE(value, this.length);
  }

  zeros(count: number): void {
    const buffer = this.reserve(count);
    for (let left = count; left > 0; left--) buffer[this.length++] = 0;
  }

  lengthEncoded(value: Integer): void {
    if (typeof value === 'bigint' || value < 0 || value > 0xff_ffff) {
      this.uint8(LengthPrefix.EIGHT_BYTES);
      this.uint64(value);
    } else if (value <= LONGEST_SHORT_LENGTH) {
      this.uint8(value);
    } else {
      this.uint8(value <= 0xffff ? LengthPrefix.TWO_BYTES : LengthPrefix.THREE_BYTES);
      this.uint16(value);
      if (value > 0xffff) this.uint8(value >> 16);
    }
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length).set(bytes, this.length);
    this.length += bytes.length;
  }

  byteString(bytes: ByteString): void {
    const count = bytes.length;
    const buffer = this.reserve(count);
    const at = this.length;
    if (count > SHORT_TEXT) buffer.write(bytes, at, 'latin1');
    else for (let index = 0; index < count; index++) buffer[at + index] = bytes.charCodeAt(index);
    this.length = at + count;
  }

  nullTerminated(bytes: ByteString): void {
    this.byteString(bytes);
    this.uint8(0);
  }

  lengthEncodedBytes(bytes: ByteString): void {
    this.lengthEncoded(bytes.length);
    this.byteString(bytes);
  }

  /** Encodes in place behind a prefix sized for one byte a character, and moves the text if that was too small. */
  lengthEncodedText(text: string, charset: Charset): void {
    const buffer = this.reserve(LONGEST_LENGTH_PREFIX + text.length * charset.maxBytesPerCharacter);
    const start = this.length + prefixSize(text.length);
    const size = charset.encodeInto(text, buffer, start) - start;
    const rightStart = this.length + prefixSize(size);
    if (rightStart !== start) buffer.copyWithin(rightStart, start, start + size);
    this.lengthEncoded(size);
    this.length += size;
  }

  lengthEncodedCopy(text: EncodedText): void {
    const { length } = text;
    this.lengthEncoded(length);
    this.reserve(length);
    text.copyTo(this.view, this.length);
    this.length += length;
  }

  private adopt(buffer: Buffer): void {
    this.buffer = buffer;
    this.view = viewOf(buffer);
  }

  private header(at: number, size: number): void {
    const buffer = this.buffer;
    buffer[at] = size;
    buffer[at + 1] = size >> 8;
    buffer[at + 2] = size >> 16;
    buffer[at + SEQUENCE_OFFSET] = this.sequence++;
  }

  /** Cuts a long payload into full packets and a last, shorter one, which may be empty. */
  private split(size: number): void {
    const fullPackets = Math.floor(size / LONGEST_PAYLOAD);
    const buffer = this.reserve(fullPackets * HEADER_SIZE);
    for (let packet = fullPackets; packet > 0; packet--) {
      const from = this.packetStart + HEADER_SIZE + packet * LONGEST_PAYLOAD;
      buffer.copyWithin(from + packet * HEADER_SIZE, from, Math.min(from + LONGEST_PAYLOAD, this.length));
    }
    for (let packet = 0; packet <= fullPackets; packet++) {
      const at = this.packetStart + packet * (HEADER_SIZE + LONGEST_PAYLOAD);
      this.header(at, Math.min(size - packet * LONGEST_PAYLOAD, LONGEST_PAYLOAD));
    }
    this.length += fullPackets * HEADER_SIZE;
  }
}

/** Reads the length in the header at `at`. */
export function payloadLength(buffer: Buffer, at: number): number {
  return buffer[at] | (buffer[at + 1] << 8) | (buffer[at + 2] << 16);
}

function prefixSize(length: number): number {
  if (length <= LONGEST_SHORT_LENGTH) return 1;
  if (length <= 0xffff) return 3;
  return length <= 0xff_ffff ? 4 : LONGEST_LENGTH_PREFIX;
}
