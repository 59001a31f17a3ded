/**
 * The compressed protocol wraps the stream of packets in frames that have sequence numbers of their own.
 *
 *   | stored length (3) | sequence (1) | original length (3), or 0 if stored as is | bytes ... |
 */
import { deflateSync, inflateSync } from 'node:zlib';
import { cannotUncompress } from '../core/errors/protocol.ts';
import { LONGEST_PAYLOAD, SEQUENCE_OFFSET } from './constants.ts';
import { InputQueue } from './input-queue.ts';
import { payloadLength } from './packet-writer.ts';

const LENGTH_SIZE = 3;
const ORIGINAL_LENGTH_OFFSET = 4;
const FRAME_HEADER_SIZE = 7;
const SHORTEST_WORTH_COMPRESSING = 50;

export class Compression {
  readonly input = new InputQueue();
  /** Of the next frame. */
  sequence = 0;

  /** The contents of the next frame, or null if it has not all arrived. */
  nextFrame(): Buffer | null {
    const { buffer, start, length } = this.input;
    if (length < FRAME_HEADER_SIZE) return null;
    const frameSize = FRAME_HEADER_SIZE + payloadLength(buffer, start);
    if (length < frameSize) return null;
    this.input.start += frameSize;
    this.sequence = buffer[start + SEQUENCE_OFFSET] + 1;
    const stored = buffer.subarray(start + FRAME_HEADER_SIZE, start + frameSize);
    const originalLength = payloadLength(buffer, start + ORIGINAL_LENGTH_OFFSET);
    return originalLength === 0 ? stored : inflate(stored, originalLength);
  }

  toFrames(bytes: Buffer): Buffer {
    const pieces: Buffer[] = [];
    for (let at = 0; at < bytes.length; at += LONGEST_PAYLOAD) {
      const original = bytes.subarray(at, at + LONGEST_PAYLOAD);
      const deflated = original.length < SHORTEST_WORTH_COMPRESSING ? original : deflateSync(original);
      const shrank = deflated.length < original.length;
      const stored = shrank ? deflated : original;
      const header = Buffer.allocUnsafe(FRAME_HEADER_SIZE);
      header.writeUIntLE(stored.length, 0, LENGTH_SIZE);
      header[SEQUENCE_OFFSET] = this.sequence++;
      header.writeUIntLE(shrank ? original.length : 0, ORIGINAL_LENGTH_OFFSET, LENGTH_SIZE);
      pieces.push(header, stored);
    }
    return Buffer.concat(pieces);
  }
}

function inflate(stored: Buffer, originalLength: number): Buffer {
  let original: Buffer;
  try {
    original = inflateSync(stored, { maxOutputLength: originalLength });
  } catch {
    throw cannotUncompress();
  }
  if (original.length !== originalLength) throw cannotUncompress();
  return original;
}
