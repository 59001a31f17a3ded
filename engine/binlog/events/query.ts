/**
 * A statement, with the session state that it ran under.
 *
 *   thread (4) | seconds taken (4) | database size (1) | error (2) | status size (2) | status | database, 0 | text
 */
import { ByteReader } from '../../../core/bytes/byte-reader.ts';
import { SqlMode } from '../../../core/sql-mode.ts';
import type { ByteString } from '../../../core/value.ts';
import type { LoggedStatement } from '../../dictionary.ts';
import {
  CHECKSUM_SIZE,
  EventFlag,
  EventType,
  type EventWriter,
  HEADER_SIZE,
  type LogEvent,
  type Origin,
} from './event.ts';

const DATABASE_SIZE = 8;
const STATUS_SIZE = 11;
const STATUS = 13;

/** The codes of the status entries. */
const Status = {
  options: 0,
  sqlMode: 1,
  autoIncrement: 3,
  collations: 4,
  timeZone: 5,
  catalog: 6,
  timeNames: 7,
  databaseCollation: 8,
  updatedTables: 9,
  sourceDataWritten: 10,
  invoker: 11,
  updatedDatabases: 12,
  microseconds: 13,
  explicitTimestamps: 16,
  xid: 17,
  utf8mb4Collation: 18,
} as const;

const NO_FOREIGN_KEY_CHECKS = 1 << 26;
/** The text is written in UTF-8, under the one collation of it that every reader knows. */
const UTF8MB4_GENERAL_CI = 45;
const TOO_MANY_DATABASES = 254;

export interface QueryEvent {
  readonly threadId: number;
  readonly errno: number;
  readonly database: string;
  /** In the client's character set. */
  readonly text: ByteString;
  readonly foreignKeyChecks: boolean;
  readonly sqlMode: SqlMode | null;
  readonly autoIncrement: { readonly increment: number; readonly offset: number } | null;
  readonly collations: { readonly client: number; readonly connection: number; readonly server: number } | null;
  readonly timeZone: string | null;
  readonly invoker: { readonly user: string; readonly host: string } | null;
  readonly microseconds: number;
  readonly explicitTimestamps: boolean | null;
  /** What `utf8mb4` with no collation meant. */
  readonly utf8mb4Collation: number;
  /** The engine's transaction that this event commits. */
  readonly xid: number | null;
}

function writeHead(writer: EventWriter, threadId: number, databaseSize: number): void {
  writer.uint32(threadId);
  writer.uint32(0);
  writer.uint8(databaseSize);
  writer.uint16(0);
}

function writeXidStatus(writer: EventWriter, xid: number): void {
  writer.uint8(Status.xid);
  writer.uint64(xid);
}

/** BEGIN, COMMIT and the XA statements, which depend on no session state. */
export function writeControlQuery(
  writer: EventWriter,
  origin: Origin,
  threadId: number,
  sql: ByteString,
  xid: number | null,
): void {
  writer.begin(EventType.query, origin, EventFlag.suppressUse);
  writeHead(writer, threadId, 0);
  const statusSize = writer.reserve(2);
  if (xid !== null) writeXidStatus(writer, xid);
  writer.buffer.writeUInt16LE(writer.length - statusSize - 2, statusSize);
  writer.uint8(0);
  writer.byteString(sql);
  writer.end();
}

function writeShortText(writer: EventWriter, text: string): void {
  writer.uint8(Buffer.byteLength(text));
  writer.utf8(text);
}

export function writeQuery(
  writer: EventWriter,
  origin: Origin,
  threadId: number,
  statement: LoggedStatement,
  xid: number | null,
  microseconds = 0,
): void {
  writer.begin(EventType.query, origin);
  writeHead(writer, threadId, Buffer.byteLength(statement.database));
  const statusSize = writer.reserve(2);
  writer.uint8(Status.options);
  writer.uint32(statement.foreignKeyChecks ? 0 : NO_FOREIGN_KEY_CHECKS);
  writer.uint8(Status.sqlMode);
  writer.uint64(SqlMode.parse(statement.sqlMode).bits);
  writer.uint8(Status.catalog);
  writeShortText(writer, 'std');
  writer.uint8(Status.collations);
  for (const id of [UTF8MB4_GENERAL_CI, statement.connectionCollationId, statement.serverCollationId])
    writer.uint16(id);
  writer.uint8(Status.timeZone);
  writeShortText(writer, statement.timeZone);
  if (statement.invoker !== undefined) {
    writer.uint8(Status.invoker);
    writeShortText(writer, statement.invoker.user);
    writeShortText(writer, statement.invoker.host);
  }
  writer.uint8(Status.microseconds);
  writer.uint24(microseconds);
  // Readers stop at the first code that they do not know, so the newest come last.
  writer.uint8(Status.explicitTimestamps);
  writer.uint8(1);
  if (xid !== null) writeXidStatus(writer, xid);
  writer.uint8(Status.utf8mb4Collation);
  writer.uint16(statement.utf8mb4CollationId ?? UTF8MB4_GENERAL_CI);
  writer.buffer.writeUInt16LE(writer.length - statusSize - 2, statusSize);
  writer.utf8(statement.database);
  writer.uint8(0);
  writer.utf8(statement.sql);
  writer.end();
}

type QueryStatus = { -readonly [Key in keyof QueryEvent]?: QueryEvent[Key] };

const shortText = (status: ByteReader): string => status.utf8(status.uint8());

const skipping =
  (size: number) =>
  (status: ByteReader): QueryStatus => {
    status.skip(size);
    return {};
  };

function skipDatabases(status: ByteReader): QueryStatus {
  const count = status.uint8();
  for (let left = count === TOO_MANY_DATABASES ? 0 : count; left > 0; ) if (status.uint8() === 0) left--;
  return {};
}

const STATUS_READERS = new Map<number, (status: ByteReader) => QueryStatus>([
  [Status.options, (status) => ({ foreignKeyChecks: (status.uint32() & NO_FOREIGN_KEY_CHECKS) === 0 })],
  [Status.sqlMode, (status) => ({ sqlMode: SqlMode.fromBits(Number(status.uint64())) })],
  [Status.autoIncrement, (status) => ({ autoIncrement: { increment: status.uint16(), offset: status.uint16() } })],
  [
    Status.collations,
    (status) => ({ collations: { client: status.uint16(), connection: status.uint16(), server: status.uint16() } }),
  ],
  [Status.timeZone, (status) => ({ timeZone: shortText(status) })],
  [Status.catalog, (status) => skipping(status.uint8())(status)],
  [Status.timeNames, skipping(2)],
  [Status.databaseCollation, skipping(2)],
  [Status.updatedTables, skipping(8)],
  [Status.sourceDataWritten, skipping(4)],
  [Status.invoker, (status) => ({ invoker: { user: shortText(status), host: shortText(status) } })],
  [Status.updatedDatabases, skipDatabases],
  [Status.microseconds, (status) => ({ microseconds: status.uint24() })],
  [Status.explicitTimestamps, (status) => ({ explicitTimestamps: status.uint8() !== 0 })],
  [Status.utf8mb4Collation, (status) => ({ utf8mb4Collation: status.uint16() })],
  [Status.xid, (status) => ({ xid: Number(status.uint64()) })],
]);

/** The text alone, which is much quicker to reach. */
export function queryText({ bytes }: LogEvent): ByteString {
  const start =
    HEADER_SIZE + STATUS + bytes.readUInt16LE(HEADER_SIZE + STATUS_SIZE) + bytes[HEADER_SIZE + DATABASE_SIZE] + 1;
  return bytes.toString('latin1', start, bytes.length - CHECKSUM_SIZE);
}

export function readQuery(event: LogEvent): QueryEvent {
  const body = event.body();
  const threadId = body.uint32();
  body.uint32();
  const databaseSize = body.uint8();
  const errno = body.uint16();
  const status = new ByteReader(body.bytes(body.uint16()));
  const database = body.utf8(databaseSize);
  body.uint8();
  const query: QueryEvent = {
    threadId,
    errno,
    database,
    text: body.byteString(body.remaining),
    foreignKeyChecks: true,
    sqlMode: null,
    autoIncrement: null,
    collations: null,
    timeZone: null,
    invoker: null,
    microseconds: 0,
    explicitTimestamps: null,
    utf8mb4Collation: UTF8MB4_GENERAL_CI,
    xid: null,
  };
  while (status.remaining > 0) {
    const read = STATUS_READERS.get(status.uint8());
    if (read === undefined) break;
    Object.assign(query, read(status));
  }
  return query;
}
