/**
 * The packets of the connection phase.
 *
 *   server  greeting ─────────────────────>
 *           <── [TLS request, then TLS] ──  client
 *           <──────────────────────── login
 *           [switch of plugin, or more data] <─> [answers]
 *           OK or error ──────────────────>
 */
import { clientTooOld } from '../core/errors/protocol.ts';
import type { ByteString } from '../core/value.ts';
import { Capability, Marker } from './constants.ts';
import type { PacketWriter } from './packet-writer.ts';
import { PayloadReader } from './payload-reader.ts';

const PROTOCOL_VERSION = 10;
const NONCE_FIRST_PART = 8;
const GREETING_RESERVED = 10;
const LOGIN_MAX_PACKET_SIZE = 4;
const LOGIN_RESERVED = 23;
const TLS_REQUEST_SIZE = 32;

export const ALL_CAPABILITIES = Object.values(Capability).reduce((all, one) => all | one, 0);

export interface Greeting {
  readonly version: string;
  readonly connectionId: number;
  readonly nonce: Buffer;
  readonly capabilities: number;
  readonly collationId: number;
  readonly status: number;
  readonly plugin: string;
}

/** Who a client says it is, at the start or in COM_CHANGE_USER. Names are in its character set. */
export interface Login {
  readonly capabilities: number;
  /** Zero if the client named none. */
  readonly collationId: number;
  readonly user: ByteString;
  readonly proof: Buffer;
  /** Empty for none. */
  readonly database: ByteString;
  /** The plugin that made the proof; empty if the client knows no plugins. */
  readonly plugin: string;
  readonly attributes: readonly (readonly [name: ByteString, value: ByteString])[];
}

export function writeGreeting(writer: PacketWriter, greeting: Greeting): void {
  writer.begin();
  writer.uint8(PROTOCOL_VERSION);
  writer.nullTerminated(greeting.version);
  writer.uint32(greeting.connectionId);
  writer.bytes(greeting.nonce.subarray(0, NONCE_FIRST_PART));
  writer.uint8(0);
  writer.uint16(greeting.capabilities);
  writer.uint8(greeting.collationId);
  writer.uint16(greeting.status);
  writer.uint16(greeting.capabilities >>> 16);
  writer.uint8(greeting.nonce.length + 1);
  writer.zeros(GREETING_RESERVED);
  writer.bytes(greeting.nonce.subarray(NONCE_FIRST_PART));
  writer.uint8(0);
  writer.nullTerminated(greeting.plugin);
  writer.end();
}

export function writeAuthenticationSwitch(writer: PacketWriter, plugin: string, nonce: Buffer): void {
  writer.begin();
  writer.uint8(Marker.AUTHENTICATION_SWITCH);
  writer.nullTerminated(plugin);
  writer.bytes(nonce);
  writer.uint8(0);
  writer.end();
}

export function writeMoreAuthentication(writer: PacketWriter, data: Uint8Array): void {
  writer.begin();
  writer.uint8(Marker.MORE_AUTHENTICATION);
  writer.bytes(data);
  writer.end();
}

/** A request for TLS is a login cut off before the user's name. */
export function isTlsRequest(payload: Buffer): boolean {
  return payload.length === TLS_REQUEST_SIZE && (payload.readUInt32LE() & Capability.SSL) !== 0;
}

/** The login's capabilities are those that both sides have. */
export function readLogin(payload: PayloadReader, serverCapabilities: number): Login {
  const capabilities = payload.int32() & serverCapabilities;
  if (!(capabilities & Capability.PROTOCOL_41)) throw clientTooOld();
  payload.skip(LOGIN_MAX_PACKET_SIZE);
  const collationId = payload.uint8();
  payload.skip(LOGIN_RESERVED);
  const user = payload.nullTerminated();
  const proof =
    capabilities & Capability.PLUGIN_AUTH_LENENC_CLIENT_DATA
      ? Buffer.from(payload.lengthEncodedBytes(), 'latin1')
      : readShortProof(payload, capabilities);
  const database = capabilities & Capability.CONNECT_WITH_DB ? payload.nullTerminated() : '';
  return { capabilities, collationId, user, proof, database, ...readPluginAndAttributes(payload, capabilities) };
}

export function readChangeUser(payload: PayloadReader, capabilities: number): Login {
  const user = payload.nullTerminated();
  const proof = readShortProof(payload, capabilities);
  const database = payload.nullTerminated();
  const collationId = payload.remaining > 0 ? payload.uint16() : 0;
  return { capabilities, collationId, user, proof, database, ...readPluginAndAttributes(payload, capabilities) };
}

function readShortProof(payload: PayloadReader, capabilities: number): Buffer {
  const counted = capabilities & Capability.SECURE_CONNECTION;
  return Buffer.from(counted ? payload.byteString(payload.uint8()) : payload.nullTerminated(), 'latin1');
}

function readPluginAndAttributes(payload: PayloadReader, capabilities: number): Pick<Login, 'plugin' | 'attributes'> {
  const plugin = capabilities & Capability.PLUGIN_AUTH ? payload.nullTerminated() : '';
  const attributes: [ByteString, ByteString][] = [];
  if (capabilities & Capability.CONNECT_ATTRS && payload.remaining > 0) {
    const start = payload.skip(payload.lengthEncoded());
    const pairs = new PayloadReader(payload.buffer, start, payload.position);
    while (pairs.remaining > 0) attributes.push([pairs.lengthEncodedBytes(), pairs.lengthEncodedBytes()]);
  }
  return { plugin, attributes };
}
