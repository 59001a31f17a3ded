/** The packets that end a command or a result. */
import type { MysqlError } from '../core/errors/mysql-error.ts';
import { UTF8MB4 } from '../core/text/charsets.ts';
import type { Charset } from '../core/text/collation.ts';
import type { ByteString, Integer } from '../core/value.ts';
import { Marker, ServerStatus } from './constants.ts';
import { PacketWriter } from './packet-writer.ts';

const SQL_STATE_MARKER = '#';
/** The size of a C client's buffer for a message, less its terminator. */
const LONGEST_MESSAGE = 511;
const MOST_WARNINGS = 0xffff;
const TRACKED_VARIABLE = 0;
const TRACKED_DATABASE = 1;

/** What an OK packet tells a client that asked for CLIENT_SESSION_TRACK. */
export interface SessionChanges {
  readonly variables: readonly (readonly [name: string, value: string])[];
  /** Null if it has not changed. */
  readonly database: string | null;
}

export function writeOk(
  writer: PacketWriter,
  {
    affectedRows,
    insertId,
    info,
  }: { readonly affectedRows: number; readonly insertId: Integer; readonly info: string },
  status: number,
  warnings: number,
  changes: SessionChanges | null,
): void {
  writer.begin();
  writer.uint8(Marker.OK);
  writer.lengthEncoded(affectedRows);
  writer.lengthEncoded(insertId);
  writer.uint16(changes === null ? status : status | ServerStatus.SESSION_STATE_CHANGED);
  writer.uint16(Math.min(warnings, MOST_WARNINGS));
  if (info !== '' || changes !== null) writer.lengthEncodedBytes(info);
  if (changes !== null) writer.lengthEncodedBytes(encodeChanges(changes));
  writer.end();
}

/** Each change is its kind and a counted run of counted strings. */
function encodeChanges({ variables, database }: SessionChanges): ByteString {
  const scratch = new PacketWriter();
  const counted = (bytes: ByteString): ByteString => {
    scratch.clear();
    scratch.lengthEncodedBytes(bytes);
    return scratch.buffer.toString('latin1', 0, scratch.length);
  };
  const change = (kind: number, texts: readonly string[]): ByteString =>
    String.fromCharCode(kind) + counted(texts.map((text) => counted(UTF8MB4.toBytes(text))).join(''));
  const encoded = variables.map((variable) => change(TRACKED_VARIABLE, variable)).join('');
  return database === null ? encoded : encoded + change(TRACKED_DATABASE, [database]);
}

export function writeEof(writer: PacketWriter, status: number, warnings: number): void {
  writer.begin();
  writer.uint8(Marker.EOF);
  writer.uint16(Math.min(warnings, MOST_WARNINGS));
  writer.uint16(status);
  writer.end();
}

/** What replaces the EOF after rows under CLIENT_DEPRECATE_EOF: an OK packet with the marker of an EOF. */
export function writeFinalOk(writer: PacketWriter, status: number, warnings: number): void {
  writer.begin();
  writer.uint8(Marker.EOF);
  writer.lengthEncoded(0);
  writer.lengthEncoded(0);
  writer.uint16(status);
  writer.uint16(Math.min(warnings, MOST_WARNINGS));
  writer.end();
}

export function writeError(writer: PacketWriter, error: MysqlError, charset: Charset): void {
  writer.begin();
  writer.uint8(Marker.ERROR);
  writer.uint16(error.errno);
  writer.byteString(SQL_STATE_MARKER + error.sqlState);
  writer.byteString(charset.toBytes(error.message.slice(0, LONGEST_MESSAGE)));
  writer.end();
}

/** An error in place of the greeting has no SQLSTATE, since the two sides have not yet agreed to use them. */
export function writeRefusal(writer: PacketWriter, error: MysqlError): void {
  writer.begin();
  writer.uint8(Marker.ERROR);
  writer.uint16(error.errno);
  writer.byteString(error.message);
  writer.end();
}

export function writePrepareOk(
  writer: PacketWriter,
  statementId: number,
  columnCount: number,
  parameterCount: number,
  warnings: number,
): void {
  writer.begin();
  writer.uint8(Marker.OK);
  writer.uint32(statementId);
  writer.uint16(columnCount);
  writer.uint16(parameterCount);
  writer.uint8(0);
  writer.uint16(Math.min(warnings, MOST_WARNINGS));
  writer.end();
}
