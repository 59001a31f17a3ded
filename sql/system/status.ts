/**
 * Status counters, which feed SHOW STATUS and /metrics. A session counts in plain properties of its own, as in
 * `session.status.Handler_read_key++`. A global figure is summed when it is asked for.
 */
import type { Statement } from '../parser/ast/statement.ts';

const SESSION_COUNTERS = {
  Bytes_received: 'Bytes received from clients.',
  Bytes_sent: 'Bytes sent to clients.',
  Com_admin_commands: 'Pings and other commands that are not statements.',
  Com_stmt_close: 'Prepared statements closed.',
  Com_stmt_execute: 'Prepared statements executed.',
  Com_stmt_fetch: 'Fetches from cursors.',
  Com_stmt_prepare: 'Statements prepared.',
  Com_stmt_reprepare: 'Statements prepared again after a schema change.',
  Com_stmt_reset: 'Prepared statements reset.',
  Com_stmt_send_long_data: 'Pieces of long parameters received.',
  Created_tmp_disk_tables: 'Internal tables that spilled to disk.',
  Created_tmp_files: 'Temporary files opened for rows that spilled.',
  Created_tmp_tables: 'Internal tables created.',
  Handler_commit: 'Commits asked of the engine.',
  Handler_delete: 'Rows deleted.',
  Handler_read_first: 'Scans from the first entry of an index.',
  Handler_read_key: 'Searches in an index.',
  Handler_read_last: 'Scans from the last entry of an index.',
  Handler_read_next: 'Steps forward in an index.',
  Handler_read_prev: 'Steps backward in an index.',
  Handler_read_rnd: 'Rows read by position.',
  Handler_read_rnd_next: 'Steps in a table scan.',
  Handler_rollback: 'Rollbacks asked of the engine.',
  Handler_update: 'Rows updated.',
  Handler_write: 'Rows inserted.',
  Max_execution_time_exceeded: 'Statements stopped by their time limit.',
  Questions: 'Statements sent by clients.',
  Select_full_join: 'Joins that scanned a table after the first.',
  Select_range: 'Joins that read a range of the first table.',
  Select_scan: 'Joins that scanned the first table.',
  Slow_queries: 'Statements that took longer than long_query_time.',
  Sort_merge_passes: 'Merges of sorted runs on disk.',
  Sort_rows: 'Rows sorted.',
};

const SERVER_COUNTERS = {
  Aborted_clients: 'Connections that ended without a goodbye.',
  Aborted_connects: 'Attempts to connect that failed.',
  Connection_errors_max_connections: 'Connections refused because of max_connections.',
  Connections: 'Attempts to connect.',
  Threads_created: 'Sessions made because none was spare.',
};

const SERVER_GAUGES = {
  Max_used_connections: 'The most connections that were open at once.',
  Threads_cached: 'Sessions that are kept for later connections.',
};

/** The kinds of statement whose `Com_` counter is not named after them. */
const COMMAND_NAMES: ReadonlyMap<string, string> = new Map([
  ['query', 'select'],
  ['use', 'change_db'],
  ['set', 'set_option'],
  ['create-database', 'create_db'],
  ['alter-database', 'alter_db'],
  ['drop-database', 'drop_db'],
  ['create-table-like', 'create_table'],
  ['truncate-table', 'truncate'],
  ['analyze-table', 'analyze'],
  ['check-table', 'check'],
  ['checksum-table', 'checksum'],
  ['optimize-table', 'optimize'],
  ['repair-table', 'repair'],
  ['flush-tables', 'flush'],
  ['prepare', 'prepare_sql'],
  ['execute', 'execute_sql'],
  ['deallocate', 'dealloc_sql'],
  ['show-columns', 'show_fields'],
  ['show-index', 'show_keys'],
]);

/** Listed even while they are zero, since dashboards expect them. */
const EVERYDAY_COMMANDS = ['select', 'insert', 'update', 'delete', 'replace', 'begin', 'commit', 'rollback'];

export interface StatusFigure {
  readonly name: string;
  readonly kind: 'counter' | 'gauge';
  readonly help: string;
  readonly value: number;
}

type Figures<Table> = Record<keyof Table, number>;

const zeroes = <Table extends object>(table: Table): Figures<Table> =>
  Object.fromEntries(Object.keys(table).map((name) => [name, 0])) as Figures<Table>;

const namesOf = <Table extends object>(table: Table): (keyof Table & string)[] =>
  Object.keys(table) as (keyof Table & string)[];

function figures<Table extends Record<string, string>>(
  table: Table,
  values: Figures<Table>,
  kind: StatusFigure['kind'],
): StatusFigure[] {
  return namesOf(table).map((name) => ({ name, kind, help: table[name], value: values[name] }));
}

export interface CommandCounter {
  count: number;
}

export interface SessionStatus extends Figures<typeof SESSION_COUNTERS> {
  /** By the name after `Com_`. */
  readonly commands: Map<string, CommandCounter>;
}

export interface ServerStatus extends Figures<typeof SERVER_COUNTERS & typeof SERVER_GAUGES> {
  /** What sessions had counted when they ended, or were flushed. */
  readonly retired: SessionStatus;
}

/** Not by a spread: V8 would give each session's object a shape of its own, and every count would look its place up. */
export const createSessionStatus = (): SessionStatus =>
  Object.assign(zeroes(SESSION_COUNTERS), { commands: new Map(EVERYDAY_COMMANDS.map((name) => [name, { count: 0 }])) });

export const createServerStatus = (): ServerStatus => ({
  ...zeroes(SERVER_COUNTERS),
  ...zeroes(SERVER_GAUGES),
  retired: createSessionStatus(),
});

export function commandName(statement: Statement): string {
  if (statement.kind === 'show') return `show_${statement.subject.replaceAll('-', '_')}`;
  return COMMAND_NAMES.get(statement.kind) ?? statement.kind.replaceAll('-', '_');
}

/** It stays the same object for the life of the session, so a cached plan may keep it. */
export function commandCounter(status: SessionStatus, name: string): CommandCounter {
  const counter = status.commands.get(name) ?? { count: 0 };
  status.commands.set(name, counter);
  return counter;
}

function addStatus(total: SessionStatus, status: SessionStatus): void {
  for (const name of namesOf(SESSION_COUNTERS)) total[name] += status[name];
  for (const [name, { count }] of status.commands) commandCounter(total, name).count += count;
}

/** Moves a session's counts to the server's: when it ends, and for FLUSH STATUS. */
export function retireStatus(server: ServerStatus, status: SessionStatus): void {
  addStatus(server.retired, status);
  for (const name of namesOf(SESSION_COUNTERS)) status[name] = 0;
  for (const counter of status.commands.values()) counter.count = 0;
}

export function sessionFigures(status: SessionStatus): StatusFigure[] {
  const commands = [...status.commands].map(
    ([name, { count }]): StatusFigure => ({
      name: `Com_${name}`,
      kind: 'counter',
      help: 'Statements of this kind.',
      value: count,
    }),
  );
  return [...figures(SESSION_COUNTERS, status, 'counter'), ...commands];
}

export function serverFigures(server: ServerStatus, sessions: Iterable<SessionStatus>): StatusFigure[] {
  const total = createSessionStatus();
  for (const status of [server.retired, ...sessions]) addStatus(total, status);
  return [
    ...sessionFigures(total),
    ...figures(SERVER_COUNTERS, server, 'counter'),
    ...figures(SERVER_GAUGES, server, 'gauge'),
  ];
}
