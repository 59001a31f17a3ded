/** The command phase: what a client that has logged in can ask for. */

import { mustResetPassword } from '../../core/errors/accounts.ts';
import { unknownCommand } from '../../core/errors/protocol.ts';
import type { Task } from '../../core/fiber.ts';
import type { ByteString } from '../../core/value.ts';
import { nameCharset, writeColumnDefinition } from '../../protocol/column-definition.ts';
import { Command, ServerStatus } from '../../protocol/constants.ts';
import type { PayloadReader } from '../../protocol/payload-reader.ts';
import { readDump, readGtidDump } from '../../protocol/replication.ts';
import { matchesPattern } from '../../sql/accounts/patterns.ts';
import { LONG_STATEMENT, type LongInsert, scanLongInsert } from '../../sql/parser/long-insert.ts';
import { parseStatement } from '../../sql/parser/parser.ts';
import { quoteIdentifier } from '../../sql/parser/print/quote.ts';
import { enterDatabase, selectDatabase } from '../../sql/statements/set/use.ts';
import { globalStatus } from '../../sql/system/global-status.ts';
import { dumpBinlog, registerReplica } from '../replication/dump.ts';
import type { Client } from './client.ts';
import { describeColumn } from './column-flags.ts';

/** The payload is valid only until the handler first waits. */
export type CommandHandler = (client: Client, payload: PayloadReader) => Task<void> | void;

/** How much of a time slice a statement counts for at least, so that a long script lets others in. */
const TICKS_PER_STATEMENT = 64;
const MULTI_STATEMENTS_ON = 0;
const MULTI_STATEMENTS_OFF = 1;

/** The bits of COM_REFRESH. */
const FLUSH_TARGETS: readonly (readonly [bit: number, target: string])[] = [
  [1, 'PRIVILEGES'],
  [2, 'LOGS'],
  [4, 'TABLES'],
  [8, 'HOSTS'],
  [16, 'STATUS'],
];

/** All that an account with an expired password may run. */
const PASSWORD_RESET_KINDS: ReadonlySet<string> = new Set(['alter-user', 'set-password', 'set']);

function* query(client: Client, source: ByteString): Task<void> {
  const { sql, replies, channel } = client;
  replies.binary = false;
  for (let offset = 0; ; ) {
    if (client.passwordExpired) requirePasswordReset(client, source, offset);
    const outcome = yield* sql.query(source, offset, client.multiStatements, replies);
    offset = sql.nextOffset;
    const more = offset < source.length;
    replies.end(outcome, more ? ServerStatus.MORE_RESULTS : 0);
    if (!more || channel.ended) return;
    const wait = channel.flushIfFull();
    if (wait !== null) yield wait;
    else if (sql.session.fiber.tick(TICKS_PER_STATEMENT)) yield sql.session.fiber.pause;
  }
}

function* longInsert({ sql, replies }: Client, insert: LongInsert): Task<void> {
  replies.end(yield* sql.insert(insert, replies), 0);
}

function textQuery(client: Client, payload: PayloadReader): Task<void> {
  const { buffer, position, end } = payload;
  const mayBeLong = end - position > LONG_STATEMENT && !client.passwordExpired;
  const insert = mayBeLong ? scanLongInsert(buffer, position, end, client.sql.session.parseOptions) : null;
  return insert === null ? query(client, payload.rest()) : longInsert(client, insert);
}

function requirePasswordReset(client: Client, source: ByteString, offset: number): void {
  if (!client.stillExpired()) return;
  const { statement } = parseStatement(source, client.sql.session.parseOptions, offset, client.multiStatements);
  if (!PASSWORD_RESET_KINDS.has(statement.kind)) throw mustResetPassword();
}

function* refresh(client: Client, bits: number): Task<void> {
  for (const [bit, target] of FLUSH_TARGETS) {
    if (bits & bit) yield* client.sql.query(`FLUSH ${target}`, 0, false, client.replies);
  }
  client.replies.ok();
}

function listFields(client: Client, payload: PayloadReader): void {
  const { sql, replies, channel } = client;
  const charset = sql.session.variables.character_set_client;
  const table = quoteIdentifier(charset.fromBytes(payload.nullTerminated()));
  const pattern = charset.fromBytes(payload.nullTerminated()).toLowerCase() || '%';
  const statement = sql.prepare(charset.toBytes(`SELECT * FROM ${table}`));
  sql.deallocate(statement);
  for (const column of statement.columns.filter(({ name }) => matchesPattern(pattern, name.toLowerCase()))) {
    const initial = column.stored?.table.columns[column.stored.column].default;
    const text = initial?.kind === 'literal' ? initial.text : null;
    const bytes = text === null ? null : nameCharset(replies.collation).toBytes(text);
    writeColumnDefinition(channel.writer, describeColumn(column), replies.collation, bytes);
  }
  replies.endRows(0);
}

function statistics({ sql, channel: { writer } }: Client): void {
  const { instance } = sql.session;
  const figures = new Map(globalStatus(instance).map(({ name, value }) => [name, value]));
  const [uptime, questions, slow] = ['Uptime', 'Questions', 'Slow_queries'].map((name) => figures.get(name) ?? 0);
  const average = (questions / Math.max(uptime, 1)).toFixed(3);
  writer.begin();
  writer.byteString(
    `Uptime: ${uptime}  Threads: ${instance.sessions.size}  Questions: ${questions}  Slow queries: ${slow}  Queries per second avg: ${average}`,
  );
  writer.end();
}

function setOption(client: Client, payload: PayloadReader): void {
  const option = payload.uint16();
  if (option !== MULTI_STATEMENTS_ON && option !== MULTI_STATEMENTS_OFF) throw unknownCommand();
  client.multiStatements = option === MULTI_STATEMENTS_ON;
  client.replies.endRows(0);
}

function changeDatabase({ sql: { session }, replies }: Client, payload: PayloadReader): void {
  selectDatabase(session, session.variables.character_set_client.fromBytes(payload.rest()));
  replies.ok();
}

function ping({ sql, replies }: Client): void {
  sql.session.status.Com_admin_commands++;
  replies.ok();
}

function* resetConnection(client: Client): Task<void> {
  const { access, database } = client.sql.session;
  yield* client.restart(access);
  enterDatabase(client.sql.session, database);
  client.replies.ok();
}

const unlessExpired =
  (handler: CommandHandler): CommandHandler =>
  (client, payload) => {
    if (client.passwordExpired && client.stillExpired()) throw mustResetPassword();
    return handler(client, payload);
  };

/** COM_QUIT and COM_CHANGE_USER end this phase, so the connection handles them. */
export const COMMAND_HANDLERS: ReadonlyMap<number, CommandHandler> = new Map<number, CommandHandler>([
  [Command.QUERY, textQuery],
  [Command.STMT_EXECUTE, (client, payload) => client.statements.execute(payload)],
  [Command.STMT_PREPARE, unlessExpired((client, payload) => client.statements.prepare(payload))],
  [Command.STMT_FETCH, (client, payload) => client.statements.fetch(payload)],
  [Command.STMT_SEND_LONG_DATA, (client, payload) => client.statements.receiveLongData(payload)],
  [Command.STMT_RESET, (client, payload) => client.statements.reset(payload)],
  [Command.STMT_CLOSE, (client, payload) => client.statements.close(payload)],
  [Command.PING, ping],
  [Command.INIT_DB, unlessExpired(changeDatabase)],
  [Command.FIELD_LIST, unlessExpired(listFields)],
  [Command.STATISTICS, statistics],
  [Command.SET_OPTION, setOption],
  [Command.RESET_CONNECTION, resetConnection],
  [Command.REFRESH, unlessExpired((client, payload) => refresh(client, payload.uint8()))],
  [Command.PROCESS_INFO, (client) => query(client, 'SHOW PROCESSLIST')],
  [Command.PROCESS_KILL, (client, payload) => query(client, `KILL ${payload.uint32()}`)],
  [Command.REGISTER_SLAVE, unlessExpired(registerReplica)],
  [Command.BINLOG_DUMP, unlessExpired((client, payload) => dumpBinlog(client, () => readDump(payload)))],
  [Command.BINLOG_DUMP_GTID, unlessExpired((client, payload) => dumpBinlog(client, () => readGtidDump(payload)))],
  [Command.SHUTDOWN, (client) => query(client, 'SHUTDOWN')],
]);
