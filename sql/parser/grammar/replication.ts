/** The binlog and the replica. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { ReplicaThread, ReplicationStatement } from '../ast/replication.ts';
import type { Reader, Rule } from '../reader.ts';
import { limitClause } from './common.ts';

function rejectChannel(reader: Reader): void {
  if (reader.acceptAll('for', 'channel') && reader.string() !== '') throw notSupported('replication channels');
}

function showEvents(reader: Reader, relay: boolean): ReplicationStatement {
  reader.expect('events');
  const file = reader.accept('in') ? reader.string() : null;
  const position = reader.accept('from') ? reader.integer() : null;
  return { kind: 'show-binlog-events', relay, file, position, limit: limitClause(reader) };
}

function showReplicaStatus(reader: Reader, legacy: boolean): ReplicationStatement {
  reader.expect('status');
  rejectChannel(reader);
  return { kind: 'show-replica-status', legacy };
}

function showLogsOrStatus(reader: Reader): ReplicationStatement {
  if (reader.accept('logs')) return { kind: 'show-binary-logs' };
  reader.accept('log');
  reader.expect('status');
  return { kind: 'show-master-status' };
}

/** By the word after SHOW. */
export const SHOW_REPLICATION: Record<string, Rule<ReplicationStatement>> = {
  binary: showLogsOrStatus,
  master: showLogsOrStatus,
  binlog: (reader) => showEvents(reader, false),
  relaylog: (reader) => showEvents(reader, true),
  replica: (reader) => showReplicaStatus(reader, false),
  replicas: () => ({ kind: 'show-replicas', legacy: false }),
  slave: (reader) =>
    reader.accept('hosts') ? { kind: 'show-replicas', legacy: true } : showReplicaStatus(reader, true),
};

export function parsePurge(reader: Reader): ReplicationStatement {
  reader.expectOneOf('binary', 'master');
  reader.expect('logs');
  if (reader.accept('to')) return { kind: 'purge-binary-logs-to', file: reader.string() };
  reader.expect('before');
  return { kind: 'purge-binary-logs-before', time: reader.expression() };
}

function sourceOption(reader: Reader): [string, string | number] {
  if (!reader.isType('word')) throw reader.error();
  const name = reader.take().replace(/(master|source)_/, '');
  reader.expect('=');
  if (reader.isType('string')) return [name, reader.string()];
  return [name, reader.isType('decimal') ? Number(reader.takeText()) : reader.integer()];
}

export function parseChange(reader: Reader): ReplicationStatement {
  if (reader.acceptAll('replication', 'filter')) throw notSupported('replication filters');
  if (!reader.accept('master')) reader.expectAll('replication', 'source');
  reader.expect('to');
  const options = new Map(reader.list(sourceOption));
  rejectChannel(reader);
  return { kind: 'change-source', options };
}

function replicaThread(reader: Reader): ReplicaThread {
  return reader.expectOneOf('io_thread', 'relay_thread', 'sql_thread') === 'sql_thread' ? 'sql' : 'io';
}

/** After START or STOP. */
export function parseReplicaControl(reader: Reader, kind: 'start-replica' | 'stop-replica'): ReplicationStatement {
  if (reader.is('group_replication')) throw notSupported('group replication');
  reader.expectOneOf('replica', 'slave');
  const threads: ReplicaThread[] = reader.token.endsWith('_thread') ? reader.list(replicaThread) : ['io', 'sql'];
  if (reader.is('until') || reader.is('user')) throw notSupported(`START REPLICA ${reader.token.toUpperCase()}`);
  rejectChannel(reader);
  return { kind, threads };
}

/** After RESET. */
export function parseResetReplication(reader: Reader): ReplicationStatement {
  if (reader.accept('master') || reader.acceptAll('binary', 'logs', 'and', 'gtids')) {
    if (reader.is('to')) throw notSupported('RESET MASTER TO');
    return { kind: 'reset-master' };
  }
  reader.expectOneOf('replica', 'slave');
  const all = reader.accept('all');
  rejectChannel(reader);
  return { kind: 'reset-replica', all };
}

export function parseClone(reader: Reader): ReplicationStatement {
  if (reader.is('instance')) throw notSupported('CLONE INSTANCE');
  reader.expectAll('local', 'data', 'directory');
  reader.accept('=');
  return { kind: 'clone', directory: reader.string() };
}
