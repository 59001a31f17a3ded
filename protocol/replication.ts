/** The commands with which a replica asks its source for the binlog. */
import { ByteReader } from '../core/bytes/byte-reader.ts';
import { ByteWriter } from '../core/bytes/byte-writer.ts';
import { GtidSet } from '../core/gtid-set.ts';
import type { ByteString } from '../core/value.ts';
import { Command } from './constants.ts';
import type { PacketWriter } from './packet-writer.ts';
import type { PayloadReader } from './payload-reader.ts';

const NON_BLOCKING = 1;
const THROUGH_GTID = 4;
const POSITION_HIGH_HALF = 4;
/** A rank and a source's id, both unused. */
const REGISTRATION_PADDING = 8;

export interface DumpRequest {
  readonly serverId: number;
  /** Whether to end at the end of the binlog, and not wait for more. */
  readonly nonBlocking: boolean;
  /** Empty for the first. */
  readonly file: ByteString;
  readonly position: number;
  /** What the replica has. When this is given, the file and position do not count. */
  readonly gtids: GtidSet | null;
}

export interface ReplicaAddress {
  readonly serverId: number;
  readonly host: ByteString;
  readonly port: number;
}

export function readDump(payload: PayloadReader): DumpRequest {
  const [position, flags, serverId] = [payload.uint32(), payload.uint16(), payload.uint32()];
  return { serverId, nonBlocking: (flags & NON_BLOCKING) !== 0, file: payload.nullTerminated(), position, gtids: null };
}

export function readGtidDump(payload: PayloadReader): DumpRequest {
  const [flags, serverId] = [payload.uint16(), payload.uint32()];
  const file = payload.byteString(payload.uint32());
  const position = payload.uint32();
  payload.skip(POSITION_HIGH_HALF);
  const encoded = Buffer.from(payload.remaining > 0 ? payload.byteString(payload.uint32()) : '', 'latin1');
  const gtids = encoded.length > 0 ? GtidSet.read(new ByteReader(encoded)) : new GtidSet();
  return { serverId, nonBlocking: (flags & NON_BLOCKING) !== 0, file, position, gtids };
}

export function writeDump(writer: PacketWriter, { serverId, nonBlocking, file, position, gtids }: DumpRequest): void {
  const flags = nonBlocking ? NON_BLOCKING : 0;
  writer.begin();
  if (gtids === null) {
    writer.uint8(Command.BINLOG_DUMP);
    writer.uint32(position);
    writer.uint16(flags);
    writer.uint32(serverId);
    writer.byteString(file);
  } else {
    const encoded = new ByteWriter();
    gtids.write(encoded);
    writer.uint8(Command.BINLOG_DUMP_GTID);
    writer.uint16(flags | THROUGH_GTID);
    writer.uint32(serverId);
    writer.uint32(file.length);
    writer.byteString(file);
    writer.uint32(position);
    writer.zeros(POSITION_HIGH_HALF);
    writer.uint32(encoded.length);
    writer.bytes(encoded.view());
  }
  writer.end();
}

export function readRegistration(payload: PayloadReader): ReplicaAddress {
  const serverId = payload.uint32();
  // A user and a password follow the host.
  const [host] = [0, 1, 2].map(() => payload.byteString(payload.uint8()));
  return { serverId, host, port: payload.uint16() };
}

export function writeRegistration(writer: PacketWriter, { serverId, host, port }: ReplicaAddress): void {
  writer.begin();
  writer.uint8(Command.REGISTER_SLAVE);
  writer.uint32(serverId);
  for (const text of [host, '', '']) writer.lengthEncodedBytes(text);
  writer.uint16(port);
  writer.zeros(REGISTRATION_PADDING);
  writer.end();
}
