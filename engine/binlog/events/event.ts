/**
 * The frame of every binlog event, in format version 4. Integers are little-endian.
 *
 *   timestamp (4) | type (1) | server id (4) | size (4) | position after the event (4) | flags (2) | body | CRC-32 (4)
 */
import { ByteReader } from '../../../core/bytes/byte-reader.ts';
import { ByteWriter } from '../../../core/bytes/byte-writer.ts';
import { crc32 } from '../../../core/bytes/crc32.ts';

export const EventType = {
  query: 2,
  stop: 3,
  rotate: 4,
  intvar: 5,
  rand: 13,
  userVariable: 14,
  formatDescription: 15,
  xid: 16,
  tableMap: 19,
  writeRowsV1: 23,
  updateRowsV1: 24,
  deleteRowsV1: 25,
  heartbeat: 27,
  rowsQuery: 29,
  writeRows: 30,
  updateRows: 31,
  deleteRows: 32,
  gtid: 33,
  anonymousGtid: 34,
  previousGtids: 35,
  xaPrepare: 38,
} as const;

export const EventFlag = {
  /** On a file's first event, until the file is closed. */
  inUse: 0x01,
  /** A query that runs in no database. */
  suppressUse: 0x08,
  /** Made for one reader, and in no file. */
  artificial: 0x20,
  ignorable: 0x80,
} as const;

const TIMESTAMP = 0;
const TYPE = 4;
const SERVER_ID = 5;
const SIZE = 9;
const END_POSITION = 13;
export const FLAGS = 17;
export const HEADER_SIZE = 19;
export const CHECKSUM_SIZE = 4;

/** Who made an event, and when. A replica passes both on unchanged. */
export interface Origin {
  readonly serverId: number;
  /** Seconds since 1970. */
  readonly timestamp: number;
}

export function eventSizeAt(bytes: Buffer, start: number): number {
  return bytes.readUInt32LE(start + SIZE);
}

/** A copy, with room for a checksum added or taken away. */
export function resizeEvent(bytes: Buffer, size: number): Buffer {
  const resized = Buffer.concat([bytes], size);
  resized.writeUInt32LE(size, SIZE);
  return resized;
}

function sealed(bytes: Buffer): LogEvent {
  const checksum = bytes.length - CHECKSUM_SIZE;
  bytes.writeUInt32LE(crc32(bytes, 0, checksum), checksum);
  return new LogEvent(bytes);
}

/** One whole event, with its checksum. */
export class LogEvent implements Origin {
  readonly bytes: Buffer;
  readonly type: number;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.type = bytes[TYPE];
  }

  /** An event from a source that writes no checksums. */
  static withChecksumAdded(bytes: Buffer): LogEvent {
    return sealed(resizeEvent(bytes, bytes.length + CHECKSUM_SIZE));
  }

  get timestamp(): number {
    return this.bytes.readUInt32LE(TIMESTAMP);
  }

  get serverId(): number {
    return this.bytes.readUInt32LE(SERVER_ID);
  }

  get endPosition(): number {
    return this.bytes.readUInt32LE(END_POSITION);
  }

  get flags(): number {
    return this.bytes.readUInt16LE(FLAGS);
  }

  get isIntact(): boolean {
    const end = this.bytes.length - CHECKSUM_SIZE;
    // The in-use flag is set and cleared in place, so the checksum leaves it out.
    const summed = this.type === EventType.formatDescription ? this.withoutInUseFlag() : this.bytes;
    return crc32(summed, 0, end) === this.bytes.readUInt32LE(end);
  }

  body(): ByteReader {
    return new ByteReader(this.bytes, HEADER_SIZE, this.bytes.length - CHECKSUM_SIZE);
  }

  withoutPosition(): LogEvent {
    const copy = this.withoutInUseFlag();
    copy.writeUInt32LE(0, END_POSITION);
    return sealed(copy);
  }

  withoutInUseFlag(): Buffer {
    const copy = Buffer.from(this.bytes);
    copy[FLAGS] &= ~EventFlag.inUse;
    return copy;
  }
}

/** Builds events one after another: `begin`, the body, `end`. */
export class EventWriter extends ByteWriter {
  /** Where in the file the buffer's first byte goes; null for events that belong in no file. */
  filePosition: number | null = null;
  private eventStart = 0;

  /** The size so far of the event that is open. */
  get eventSize(): number {
    return this.length - this.eventStart;
  }

  begin(type: number, origin: Origin, flags = 0): void {
    const start = this.reserve(HEADER_SIZE);
    const { buffer } = this;
    this.eventStart = start;
    buffer.writeUInt32LE(origin.timestamp, start + TIMESTAMP);
    buffer[start + TYPE] = type;
    buffer.writeUInt32LE(origin.serverId, start + SERVER_ID);
    buffer.writeUInt16LE(flags, start + FLAGS);
  }

  end(endPosition = this.filePosition === null ? 0 : this.filePosition + this.length + CHECKSUM_SIZE): void {
    const checksum = this.reserve(CHECKSUM_SIZE);
    const { buffer, eventStart } = this;
    buffer.writeUInt32LE(this.length - eventStart, eventStart + SIZE);
    // Positions wrap in a file that one huge transaction took past 4 GB.
    buffer.writeUInt32LE(endPosition >>> 0, eventStart + END_POSITION);
    buffer.writeUInt32LE(crc32(buffer, eventStart, checksum), checksum);
  }
}
