/**
 * The source's side: sends the binlog to a replica, or to any other reader, and then follows it.
 *
 *   for each file:  a made-up rotate that names it ──> its format description ──> its events ... heartbeats while idle
 *
 * Events are read from the files as the socket takes them, so a slow replica costs one buffer.
 */
import { TruncatedInputError } from '../../core/bytes/byte-reader.ts';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { CORRUPT_EVENT, cannotSendBinlog } from '../../core/errors/replication.ts';
import { delay, type Task } from '../../core/fiber.ts';
import type { GtidSet } from '../../core/gtid-set.ts';
import type { Value } from '../../core/value.ts';
import {
  type BinaryLog,
  CHECKSUM_SIZE,
  EventType,
  EventWriter,
  FIRST_POSITION,
  type LogCursor,
  type LogEvent,
  type LogPosition,
  readGtid,
  resizeEvent,
  writeHeartbeat,
  writeRotate,
} from '../../engine/binary-log.ts';
import { Marker } from '../../protocol/constants.ts';
import type { PayloadReader } from '../../protocol/payload-reader.ts';
import { type DumpRequest, readRegistration } from '../../protocol/replication.ts';
import type { Session } from '../../sql/session/session.ts';
import { Registration } from '../../sql/statements/replication/services.ts';
import type { Client } from '../connection/client.ts';

const NANOSECONDS_PER_MS = 1e6;
const BYTES_PER_TICK = 256;
const IDLE = 'Source has sent all binlog to replica; waiting for more updates';

/** A replica says what it wants in user variables, under old names or new. */
function wish({ userVariables }: Session, ...names: string[]): Value {
  return names.map((name) => userVariables.get(name)?.value ?? null).find((value) => value !== null) ?? null;
}

export function registerReplica({ sql: { session }, replies }: Client, payload: PayloadReader): void {
  session.access.requireGlobal('REPLICATION SLAVE');
  const replica = { ...readRegistration(payload), uuid: String(wish(session, 'replica_uuid', 'slave_uuid') ?? '') };
  // A replica that reconnects may have left a connection behind that nobody has yet found dead.
  for (const other of session.instance.sessions.values()) {
    const known = other.components.find(Registration)?.replica;
    if (other !== session && known?.serverId === replica.serverId && known.uuid === replica.uuid) other.link.close();
  }
  session.components.get(Registration).replica = replica;
  replies.ok();
}

export function* dumpBinlog(client: Client, read: () => DumpRequest): Task<void> {
  const { session } = client.sql;
  session.access.requireGlobal('REPLICATION SLAVE');
  const { binlog } = session.instance.engine;
  if (binlog === null) throw cannotSendBinlog('Binary log is not open');
  try {
    const request = read();
    session.command = request.gtids === null ? 'Binlog Dump' : 'Binlog Dump GTID';
    yield* new Dump(client, binlog, request).run();
  } catch (error) {
    const unreadable =
      error instanceof TruncatedInputError || (error instanceof MysqlError && error.errno === CORRUPT_EVENT);
    throw unreadable ? cannotSendBinlog(error.message) : error;
  } finally {
    session.command = null;
  }
  client.replies.endRows(0);
}

function startAfter(gtids: GtidSet, binlog: BinaryLog, ownUuid: string): LogPosition {
  if (!gtids.ofServer(ownUuid).isSubsetOf(binlog.executed)) {
    throw cannotSendBinlog("Replica has more GTIDs than the source has, using the source's SERVER_UUID");
  }
  const missing = binlog.purged.subtract(gtids);
  if (!missing.isEmpty) {
    throw cannotSendBinlog(
      `Cannot replicate because the source purged required binary logs. The replica lacks '${missing}'`,
    );
  }
  const file = binlog.files.findLast((name) => binlog.head(name).previous.isSubsetOf(gtids));
  return { file: file ?? binlog.files[0], position: FIRST_POSITION };
}

function startAt({ file, position }: LogPosition, binlog: BinaryLog): LogPosition {
  const name = file === '' ? binlog.files[0] : file.replace(/^.*\//, '');
  if (!binlog.files.includes(name))
    throw cannotSendBinlog('Could not find first log file name in binary log index file');
  if (position < FIRST_POSITION || position > binlog.sizeOf(name)) {
    throw cannotSendBinlog(
      `Client requested source to start replication from position ${position}, which is outside '${name}'`,
    );
  }
  return { file: name, position };
}

class Dump {
  private readonly client: Client;
  private readonly session: Session;
  private readonly binlog: BinaryLog;
  private readonly request: DumpRequest;
  private readonly madeUp = new EventWriter();
  private readonly heartbeatMs: number;
  /** The current transaction is one that the replica has. */
  private skipping = false;
  /** The replica has not been told how far the skipping went. */
  private owesPosition = false;

  constructor(client: Client, binlog: BinaryLog, request: DumpRequest) {
    this.client = client;
    this.session = client.sql.session;
    this.binlog = binlog;
    this.request = request;
    this.heartbeatMs =
      Number(wish(this.session, 'source_heartbeat_period', 'master_heartbeat_period')) / NANOSECONDS_PER_MS;
  }

  *run(): Task<void> {
    const { binlog, request, session } = this;
    const checksum = wish(session, 'source_binlog_checksum', 'master_binlog_checksum');
    if (checksum === null) {
      throw cannotSendBinlog(
        'Replica can not handle replication events with the checksum that source is configured to log',
      );
    }
    const start =
      request.gtids === null
        ? startAt(request, binlog)
        : startAfter(request.gtids, binlog, session.instance.globals.server_uuid);
    const cursor = binlog.openCursor(start);
    try {
      // Until it has a format description, a reader expects checksums only if it asked for them.
      this.announceFile(cursor, String(checksum).toUpperCase() !== 'NONE');
      for (;;) {
        yield* this.sendAvailable(cursor);
        if (cursor.nextFile()) this.announceFile(cursor, true);
        else if (request.nonBlocking || request.serverId === 0) return;
        else yield* this.idle(cursor);
      }
    } finally {
      cursor.close();
    }
  }

  private announceFile(cursor: LogCursor, withChecksum: boolean): void {
    const { madeUp } = this;
    madeUp.reset();
    writeRotate(madeUp, { serverId: this.session.instance.globals.server_id, timestamp: 0 }, cursor);
    this.send(withChecksum ? madeUp.view() : resizeEvent(madeUp.view(), madeUp.length - CHECKSUM_SIZE));
    // With no position, the format description does not move the reader back to the file's start.
    if (cursor.position > FIRST_POSITION) this.send(this.binlog.head(cursor.file).format.withoutPosition().bytes);
  }

  private *sendAvailable(cursor: LogCursor): Task<void> {
    const { channel } = this.client;
    const { fiber } = this.session;
    for (;;) {
      const start = cursor.position;
      const event = cursor.next();
      if (event === null) return;
      if (this.isSkipped(event)) this.owesPosition = true;
      else {
        if (this.owesPosition) this.sendHeartbeat({ file: cursor.file, position: start });
        this.send(event.type === EventType.formatDescription ? event.withoutInUseFlag() : event.bytes);
      }
      const wait = channel.flushIfFull();
      if (wait !== null || fiber.tick(1 + event.bytes.length / BYTES_PER_TICK)) yield wait ?? fiber.pause;
    }
  }

  private isSkipped(event: LogEvent): boolean {
    if (event.type === EventType.gtid) this.skipping = this.request.gtids?.has(readGtid(event)) ?? false;
    else if (event.type === EventType.rotate || event.type === EventType.formatDescription) this.skipping = false;
    return this.skipping;
  }

  private *idle(cursor: LogCursor): Task<void> {
    const { channel } = this.client;
    if (this.owesPosition) this.sendHeartbeat(cursor);
    channel.flush();
    if (channel.congested) return yield channel.drained;
    yield this.binlog.growth(
      IDLE,
      this.heartbeatMs > 0 ? delay(this.session.instance.clock, this.heartbeatMs, IDLE) : null,
    );
    const { file, position } = this.binlog.end;
    if (file === cursor.file && position === cursor.position) this.sendHeartbeat(cursor);
  }

  private sendHeartbeat(reached: LogPosition): void {
    this.owesPosition = false;
    this.madeUp.reset();
    writeHeartbeat(this.madeUp, this.session.instance.globals.server_id, reached);
    this.send(this.madeUp.view());
  }

  private send(event: Buffer): void {
    const { writer } = this.client.channel;
    writer.begin();
    writer.uint8(Marker.OK);
    writer.bytes(event);
    writer.end();
  }
}
