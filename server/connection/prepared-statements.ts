/** The commands of the binary protocol. */
import { type MysqlError, wrongArguments } from '../../core/errors/mysql-error.ts';
import { noOpenCursor, packetTooLarge } from '../../core/errors/protocol.ts';
import { unknownPreparedStatement } from '../../core/errors/statements.ts';
import type { Task } from '../../core/fiber.ts';
import { BINARY_COLLATION } from '../../core/text/collations.ts';
import { varcharType } from '../../core/types/types.ts';
import { ServerStatus } from '../../protocol/constants.ts';
import { ParameterReader } from '../../protocol/parameters.ts';
import type { PayloadReader } from '../../protocol/payload-reader.ts';
import { writePrepareOk } from '../../protocol/responses.ts';
import type { PreparedStatement, SqlConnection } from '../../sql/connection.ts';
import { computedColumn } from '../../sql/session/result.ts';
import type { Channel } from './channel.ts';
import { ResultCursor } from './cursor.ts';
import type { Replies } from './replies.ts';

const CURSOR_READ_ONLY = 1;
const ITERATION_COUNT_SIZE = 4;
const PARAMETER = computedColumn('?', varcharType(0, BINARY_COLLATION), true);

interface Handle {
  readonly statement: PreparedStatement;
  readonly parameters: ParameterReader;
  /** COM_STMT_SEND_LONG_DATA has no answer, so its error waits for the execution. */
  longDataError: MysqlError | null;
  cursor: ResultCursor | null;
}

export class StatementHandles {
  private readonly sql: SqlConnection;
  private readonly channel: Channel;
  private readonly replies: Replies;
  private readonly handles = new Map<number, Handle>();
  private lastId = 0;
  private longDataBytes = 0;

  constructor(sql: SqlConnection, channel: Channel, replies: Replies) {
    this.sql = sql;
    this.channel = channel;
    this.replies = replies;
  }

  prepare(payload: PayloadReader): void {
    const statement = this.sql.prepare(payload.rest());
    const { parameterCount, columns } = statement;
    const parameters = new ParameterReader(parameterCount);
    this.handles.set(++this.lastId, { statement, parameters, longDataError: null, cursor: null });
    writePrepareOk(
      this.channel.writer,
      this.lastId,
      columns.length,
      parameterCount,
      this.sql.session.diagnostics.count,
    );
    this.replies.definitions(Array.from({ length: parameterCount }, () => PARAMETER));
    this.replies.definitions(columns);
  }

  *execute(payload: PayloadReader): Task<void> {
    const { sql, replies } = this;
    const handle = this.find(payload.uint32(), 'mysqld_stmt_execute');
    const wantsCursor = (payload.uint8() & CURSOR_READ_ONLY) !== 0;
    payload.skip(ITERATION_COUNT_SIZE);
    try {
      if (handle.longDataError !== null) throw handle.longDataError;
      handle.parameters.read(payload, sql.session.variables);
    } finally {
      this.rewind(handle);
    }
    replies.binary = true;
    if (wantsCursor && handle.statement.columns.length > 0) yield* this.openCursor(handle);
    else replies.end(yield* sql.execute(handle.statement, handle.parameters, replies), 0);
  }

  *fetch(payload: PayloadReader): Task<void> {
    const { session } = this.sql;
    session.status.Com_stmt_fetch++;
    const id = payload.uint32();
    const handle = this.find(id, 'mysqld_stmt_fetch');
    if (handle.cursor === null) throw noOpenCursor(id);
    let wanted = payload.uint32();
    for (; wanted > 0 && handle.cursor.sendRow(this.channel.writer); wanted--) {
      const wait = this.channel.flushIfFull();
      if (wait !== null) yield wait;
      else if (session.fiber.tick()) yield session.fiber.pause;
    }
    if (wanted > 0) closeCursor(handle);
    this.replies.endRows(wanted > 0 ? ServerStatus.LAST_ROW_SENT : ServerStatus.CURSOR_EXISTS);
  }

  /** All of a connection's long data together may be as large as one packet. */
  receiveLongData(payload: PayloadReader): void {
    const { status, variables } = this.sql.session;
    status.Com_stmt_send_long_data++;
    const handle = this.handles.get(payload.uint32());
    const position = payload.uint16();
    if (handle === undefined) return;
    const { longData, values } = handle.parameters;
    if (position >= values.length) {
      handle.longDataError = wrongArguments('mysqld_stmt_send_long_data');
    } else if (this.longDataBytes + payload.remaining > variables.max_allowed_packet) {
      handle.longDataError = packetTooLarge();
    } else {
      this.longDataBytes += payload.remaining;
      longData.set(position, (longData.get(position) ?? '') + payload.rest());
    }
  }

  reset(payload: PayloadReader): void {
    this.sql.session.status.Com_stmt_reset++;
    this.rewind(this.find(payload.uint32(), 'mysqld_stmt_reset'));
    this.replies.ok();
  }

  close(payload: PayloadReader): void {
    const id = payload.uint32();
    const handle = this.handles.get(id);
    if (handle === undefined) return;
    this.rewind(handle);
    this.handles.delete(id);
    this.sql.deallocate(handle.statement);
  }

  /** The statements themselves end with their session. */
  closeCursors(): void {
    for (const handle of this.handles.values()) closeCursor(handle);
  }

  private *openCursor(handle: Handle): Task<void> {
    const { sql, replies } = this;
    const cursor = new ResultCursor(replies, sql.session.instance.disk);
    try {
      const outcome = yield* sql.execute(handle.statement, handle.parameters, cursor);
      if (cursor.format !== null) {
        handle.cursor = cursor;
        cursor.format.writeHeader(this.channel.writer);
      }
      replies.end(outcome, handle.cursor === null ? 0 : ServerStatus.CURSOR_EXISTS);
    } finally {
      if (handle.cursor === null) cursor.close();
    }
  }

  private find(id: number, command: string): Handle {
    const handle = this.handles.get(id);
    if (handle === undefined) throw unknownPreparedStatement(String(id), command);
    return handle;
  }

  private rewind(handle: Handle): void {
    closeCursor(handle);
    handle.longDataError = null;
    const { longData } = handle.parameters;
    if (longData.size === 0) return;
    for (const bytes of longData.values()) this.longDataBytes -= bytes.length;
    longData.clear();
  }
}

function closeCursor(handle: Handle): void {
  handle.cursor?.close();
  handle.cursor = null;
}
