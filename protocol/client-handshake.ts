/** The connection phase from the client's side, for a replica that logs in to its source. */
import { MysqlError } from '../core/errors/mysql-error.ts';
import type { ByteString } from '../core/value.ts';
import { Capability } from './constants.ts';
import type { PacketWriter } from './packet-writer.ts';
import type { PayloadReader } from './payload-reader.ts';

const NONCE_FIRST_PART = 8;
const NONCE_SECOND_PART = 12;
const CONNECTION_ID_SIZE = 4;
/** A collation, the status, the upper capabilities, the nonce's length and ten reserved bytes. */
const GREETING_MIDDLE = 16;
const LOGIN_RESERVED = 23;
const SQL_STATE_SIZE = 5;
const LARGEST_PACKET = 2 ** 30;
const UTF8MB4_GENERAL_CI = 45;
const CAPABILITIES =
  Capability.LONG_PASSWORD |
  Capability.PROTOCOL_41 |
  Capability.TRANSACTIONS |
  Capability.SECURE_CONNECTION |
  Capability.PLUGIN_AUTH;

export interface Challenge {
  readonly plugin: string;
  readonly nonce: Buffer;
}

export function readGreeting(payload: PayloadReader): Challenge & { readonly offersTls: boolean } {
  payload.uint8();
  payload.nullTerminated();
  payload.skip(CONNECTION_ID_SIZE);
  const firstPart = payload.byteString(NONCE_FIRST_PART);
  payload.uint8();
  const offersTls = (payload.uint16() & Capability.SSL) !== 0;
  payload.skip(GREETING_MIDDLE);
  const nonce = Buffer.from(firstPart + payload.byteString(NONCE_SECOND_PART), 'latin1');
  payload.uint8();
  return { plugin: payload.nullTerminated(), nonce, offersTls };
}

export function readAuthenticationSwitch(payload: PayloadReader): Challenge {
  payload.uint8();
  const plugin = payload.nullTerminated();
  return { plugin, nonce: Buffer.from(payload.rest().slice(0, NONCE_FIRST_PART + NONCE_SECOND_PART), 'latin1') };
}

/** With no credentials it is the request for TLS. */
export function writeLogin(
  writer: PacketWriter,
  tls: boolean,
  credentials: { readonly user: ByteString; readonly proof: Buffer; readonly plugin: string } | null,
): void {
  writer.begin();
  writer.uint32(CAPABILITIES | (tls ? Capability.SSL : 0));
  writer.uint32(LARGEST_PACKET);
  writer.uint8(UTF8MB4_GENERAL_CI);
  writer.zeros(LOGIN_RESERVED);
  if (credentials !== null) {
    writer.nullTerminated(credentials.user);
    writer.uint8(credentials.proof.length);
    writer.bytes(credentials.proof);
    writer.nullTerminated(credentials.plugin);
  }
  writer.end();
}

export function readError(payload: PayloadReader): MysqlError {
  payload.uint8();
  const errno = payload.uint16();
  const text = Buffer.from(payload.rest(), 'latin1').toString();
  if (!text.startsWith('#')) return new MysqlError(errno, 'HY000', text);
  return new MysqlError(errno, text.slice(1, 1 + SQL_STATE_SIZE), text.slice(1 + SQL_STATE_SIZE));
}
