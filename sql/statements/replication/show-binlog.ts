/** SHOW BINARY LOGS, MASTER STATUS, BINLOG EVENTS and RELAYLOG EVENTS. */
import { MysqlError, wrongArguments } from '../../../core/errors/mysql-error.ts';
import { commandFailed } from '../../../core/errors/replication.ts';
import type { Task } from '../../../core/fiber.ts';
import { BIGINT_UNSIGNED } from '../../../core/types/types.ts';
import type { Row } from '../../../core/value.ts';
import { describeEvent, eventName, FIRST_POSITION, type LogCursor } from '../../../engine/binary-log.ts';
import type { Expression } from '../../parser/ast/expression.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { LONG_TEXT, PHRASE } from '../../system/views/define.ts';
import { sendRows } from '../show/rows.ts';
import { requireBinlog } from './binlog-access.ts';
import { ReplicationServices } from './services.ts';

export function showBinaryLogs(
  _: StatementOf<'show-binary-logs'>,
  { access, instance }: Session,
  sink: ResultSink,
): Task<null> {
  access.requireGlobal('SUPER', 'REPLICATION CLIENT');
  const binlog = requireBinlog(instance);
  const rows = binlog.files.map((file) => [file, binlog.sizeOf(file), 'No']);
  return sendRows(sink, { Log_name: PHRASE, File_size: BIGINT_UNSIGNED, Encrypted: PHRASE }, rows);
}

export function showMasterStatus(
  _: StatementOf<'show-master-status'>,
  { access, instance }: Session,
  sink: ResultSink,
): Task<null> {
  access.requireGlobal('SUPER', 'REPLICATION CLIENT');
  const { binlog } = instance.engine;
  return sendRows(
    sink,
    {
      File: PHRASE,
      Position: BIGINT_UNSIGNED,
      Binlog_Do_DB: PHRASE,
      Binlog_Ignore_DB: PHRASE,
      Executed_Gtid_Set: LONG_TEXT,
    },
    binlog === null ? [] : [[binlog.end.file, binlog.end.position, '', '', binlog.executed.toString()]],
  );
}

const EVENT_COLUMNS = {
  Log_name: PHRASE,
  Pos: BIGINT_UNSIGNED,
  Event_type: PHRASE,
  Server_id: BIGINT_UNSIGNED,
  End_log_pos: BIGINT_UNSIGNED,
  Info: LONG_TEXT,
};

function limitNumber(value: Expression | null | undefined, otherwise: number): number {
  if (value === null || value === undefined) return otherwise;
  if (value.kind !== 'number') throw wrongArguments('LIMIT');
  return Number(value.text);
}

function nextEventRow(cursor: LogCursor, command: string): Row | null {
  const { file, position } = cursor;
  try {
    const event = cursor.next();
    return event && [file, position, eventName(event), event.serverId, event.endPosition, describeEvent(event)];
  } catch (error) {
    throw error instanceof MysqlError ? commandFailed(command, 'Wrong offset or I/O error') : error;
  }
}

export function* showEvents(
  statement: StatementOf<'show-binlog-events'>,
  session: Session,
  sink: ResultSink,
): Task<null> {
  const { access, instance, fiber } = session;
  access.requireGlobal('REPLICATION SLAVE');
  const command = `SHOW ${statement.relay ? 'RELAYLOG' : 'BINLOG'} EVENTS`;
  const log = statement.relay
    ? (instance.components.get(ReplicationServices).replica?.relayLog ?? null)
    : instance.engine.binlog;
  if (log === null) return yield* sendRows(sink, EVENT_COLUMNS, []);
  const file = statement.file ?? log.files[0];
  if (!log.files.includes(file)) throw commandFailed(command, 'Could not find target log');
  const offset = limitNumber(statement.limit?.offset, 0);
  const end = offset + limitNumber(statement.limit?.count, Number.POSITIVE_INFINITY);
  const cursor = log.openCursor({ file, position: Math.max(statement.position ?? 0, FIRST_POSITION) });
  try {
    yield* sendRows(sink, EVENT_COLUMNS, []);
    for (let seen = 0; seen < end; seen++) {
      const row = nextEventRow(cursor, command);
      if (row === null) break;
      const wait = seen < offset ? null : sink.row(row, 0);
      if (wait !== null || fiber.tick()) yield wait ?? fiber.pause;
    }
    return null;
  } finally {
    cursor.close();
  }
}
