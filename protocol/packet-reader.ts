import { constants } from 'node:buffer';
import { packetsOutOfOrder, packetTooLarge } from '../core/errors/protocol.ts';
import { HEADER_SIZE, LONGEST_PAYLOAD, SEQUENCE_OFFSET } from './constants.ts';
import { InputQueue } from './input-queue.ts';
import { payloadLength } from './packet-writer.ts';
import { PayloadReader } from './payload-reader.ts';

const EMPTY = Buffer.alloc(0);

/** Finds the payloads in a stream of bytes, and joins those that span several packets. */
export class PacketReader {
  readonly input = new InputQueue();
  /** Of the last packet seen. */
  sequence = 0;
  private readonly payload = new PayloadReader(EMPTY);

  /**
   * The next payload, valid until `keep` or the next call; or null if it has not all arrived.
   * One longer than `limit`, or than any string, is refused on the word of its headers, before it takes any memory.
   */
  next(limit: number): PayloadReader | null {
    const { buffer, start, end } = this.input;
    let at = start;
    let total = 0;
    let size: number;
    do {
      if (end - at < HEADER_SIZE) return null;
      const sequence = buffer[at + SEQUENCE_OFFSET];
      if (at > start && sequence !== ((this.sequence + 1) & 0xff)) throw packetsOutOfOrder();
      this.sequence = sequence;
      size = payloadLength(buffer, at);
      total += size;
      if (total > limit || total > constants.MAX_STRING_LENGTH) throw packetTooLarge();
      at += HEADER_SIZE + size;
    } while (size === LONGEST_PAYLOAD);
    if (at > end) return null;

    if (total >= LONGEST_PAYLOAD) removeInnerHeaders(buffer, start + HEADER_SIZE, at);
    this.input.start = at;
    const payload = this.payload;
    payload.buffer = buffer;
    payload.position = start + HEADER_SIZE;
    payload.end = payload.position + total;
    return payload;
  }

  /** Ends the loan of the bytes given to `input`. */
  keep(): void {
    this.input.keep();
    this.payload.buffer = EMPTY;
  }
}

function removeInnerHeaders(buffer: Buffer, start: number, end: number): void {
  let to = start + LONGEST_PAYLOAD;
  for (let from = to + HEADER_SIZE; from < end; from += LONGEST_PAYLOAD + HEADER_SIZE) {
    buffer.copyWithin(to, from, Math.min(from + LONGEST_PAYLOAD, end));
    to += LONGEST_PAYLOAD;
  }
}
