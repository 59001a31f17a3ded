/** The packets that end a command or a result. */
import type { MysqlError } from '../core/errors/mysql-error.ts';
import type { Charset } from '../core/text/collation.ts';
import type { Integer } from '../core/value.ts';
import { Marker } from './constants.ts';
import type { PacketWriter } from './packet-writer.ts';

const SQL_STATE_MARKER = '#';
/** The size of a C client's buffer for a message, less its terminator. */
const LONGEST_MESSAGE = 511;
const MOST_WARNINGS = 0xffff;

export function writeOk(
  writer: PacketWriter,
  status: number,
  warnings = 0,
  affectedRows = 0,
  insertId: Integer = 0,
  info = '',
): void {
  writer.begin();
  writer.uint8(Marker.OK);
  writer.lengthEncoded(affectedRows);
  writer.lengthEncoded(insertId);
  writer.uint16(status);
  writer.uint16(Math.min(warnings, MOST_WARNINGS));
  if (info !== '') writer.lengthEncodedBytes(info);
  writer.end();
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
