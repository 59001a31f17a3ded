/** The events that frame files and transactions. */
import { type Gtid, GtidSet, readUuid } from '../../../core/gtid-set.ts';
import type { Xid } from '../../xa.ts';
import {
  CHECKSUM_SIZE,
  EventFlag,
  EventType,
  type EventWriter,
  HEADER_SIZE,
  type LogEvent,
  type Origin,
} from './event.ts';

export const FORMAT_VERSION = 4;
const SERVER_VERSION_SIZE = 50;
const CHECKSUM_CRC32 = 1;
/** The size of the fixed part of each type's body, from type 1. */
const POST_HEADER_SIZES = Uint8Array.from([
  56, 13, 0, 8, 0, 18, 0, 4, 4, 4, 4, 18, 0, 0, 95, 0, 4, 26, 8, 0, 0, 0, 8, 8, 8, 2, 0, 0, 0, 10, 10, 10, 42, 42, 0,
  18, 52, 0,
]);
const MAY_HOLD_STATEMENTS = 1;
const LOGICAL_CLOCK = 2;

export function writeFormatDescription(writer: EventWriter, origin: Origin, serverVersion: string): void {
  writer.begin(EventType.formatDescription, origin);
  writer.uint16(FORMAT_VERSION);
  writer.byteString(serverVersion.slice(0, SERVER_VERSION_SIZE - 1).padEnd(SERVER_VERSION_SIZE, '\0'));
  // A creation time would make a replica drop its temporary tables, and this server sends none.
  writer.uint32(0);
  writer.uint8(HEADER_SIZE);
  writer.bytes(POST_HEADER_SIZES);
  writer.uint8(CHECKSUM_CRC32);
  writer.end();
}

export function readFormatDescription(event: LogEvent): { serverVersion: string; hasChecksums: boolean } {
  const body = event.body();
  body.uint16();
  const [serverVersion] = body.byteString(SERVER_VERSION_SIZE).split('\0');
  return { serverVersion, hasChecksums: event.bytes.at(-CHECKSUM_SIZE - 1) === CHECKSUM_CRC32 };
}

export interface LogPosition {
  readonly file: string;
  readonly position: number;
}

export function writeRotate(writer: EventWriter, origin: Origin, next: LogPosition): void {
  writer.begin(EventType.rotate, origin, writer.filePosition === null ? EventFlag.artificial : 0);
  writer.uint64(next.position);
  writer.utf8(next.file);
  writer.end();
}

export function readRotate(event: LogEvent): LogPosition {
  const body = event.body();
  const position = Number(body.uint64());
  return { file: body.utf8(body.remaining), position };
}

export function writeHeartbeat(writer: EventWriter, serverId: number, reached: LogPosition): void {
  writer.begin(EventType.heartbeat, { serverId, timestamp: 0 });
  writer.utf8(reached.file);
  writer.end(reached.position);
}

export function writePreviousGtids(writer: EventWriter, origin: Origin, gtids: GtidSet): void {
  writer.begin(EventType.previousGtids, origin, EventFlag.ignorable);
  gtids.write(writer);
  writer.end();
}

export function readPreviousGtids(event: LogEvent): GtidSet {
  return GtidSet.read(event.body());
}

/** A replica may run a transaction beside any other that is numbered after its `lastCommitted`. */
export function writeGtid(
  writer: EventWriter,
  origin: Origin,
  uuid: Buffer,
  number: number,
  holdsStatements: boolean,
  lastCommitted: number,
  sequenceNumber: number,
): void {
  writer.begin(EventType.gtid, origin);
  writer.uint8(holdsStatements ? MAY_HOLD_STATEMENTS : 0);
  writer.bytes(uuid);
  writer.uint64(number);
  writer.uint8(LOGICAL_CLOCK);
  writer.uint64(lastCommitted);
  writer.uint64(sequenceNumber);
  writer.end();
}

export function readGtid(event: LogEvent): Gtid {
  const body = event.body();
  body.uint8();
  return { uuid: readUuid(body), number: Number(body.uint64()) };
}

export function writeXid(writer: EventWriter, origin: Origin, xid: number): void {
  writer.begin(EventType.xid, origin);
  writer.uint64(xid);
  writer.end();
}

export function readXid(event: LogEvent): number {
  return Number(event.body().uint64());
}

export function writeXaPrepare(writer: EventWriter, origin: Origin, name: Xid): void {
  writer.begin(EventType.xaPrepare, origin);
  writer.uint8(0);
  writer.uint32(name.formatId);
  writer.uint32(name.gtrid.length);
  writer.uint32(name.bqual.length);
  writer.byteString(name.gtrid + name.bqual);
  writer.end();
}

export function readXaPrepare(event: LogEvent): { name: Xid; onePhase: boolean } {
  const body = event.body();
  const onePhase = body.uint8() !== 0;
  const [formatId, gtridSize, bqualSize] = [body.uint32(), body.uint32(), body.uint32()];
  return { name: { formatId, gtrid: body.byteString(gtridSize), bqual: body.byteString(bqualSize) }, onePhase };
}
