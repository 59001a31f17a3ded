/** Maintenance statements and EXPLAIN. Each rule starts after the statement's first word. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import { unknownExplainFormat } from '../../../core/errors/syntax.ts';
import type { AdminStatement, Explain, FlushTarget } from '../ast/admin.ts';
import type { TableName } from '../ast/query.ts';
import type { Statement } from '../ast/statement.ts';
import type { Reader } from '../reader.ts';
import { parseExplainable } from './dml.ts';
import { parseResetReplication } from './replication.ts';

const EXPLAIN_FORMATS = ['traditional', 'json', 'tree', 'locks', 'advice'] as const;

function acceptLocal(reader: Reader): boolean {
  return reader.accept('local') || reader.accept('no_write_to_binlog');
}

function tableList(reader: Reader): TableName[] {
  reader.expectOneOf('table', 'tables');
  return reader.tableNames();
}

/** Options that choose how MyISAM does the work. InnoDB always does all of it. */
function skipOptions(reader: Reader, ...options: string[]): void {
  while (options.includes(reader.token)) reader.advance();
}

export function parseAnalyze(reader: Reader): AdminStatement {
  const local = acceptLocal(reader);
  const tables = tableList(reader);
  const action = tables.length === 1 ? reader.acceptOneOf('update', 'drop') : null;
  if (action === null) return { kind: 'analyze-table', tables, local };
  reader.expectAll('histogram', 'on');
  const columns = reader.list(() => reader.identifier());
  let buckets: number | null = null;
  if (action === 'update' && reader.accept('with')) {
    buckets = reader.integer();
    reader.expect('buckets');
  }
  return { kind: 'histogram', action, table: tables[0], columns, buckets, local };
}

export function parseOptimize(reader: Reader): AdminStatement {
  return { kind: 'optimize-table', local: acceptLocal(reader), tables: tableList(reader) };
}

export function parseRepair(reader: Reader): AdminStatement {
  const local = acceptLocal(reader);
  const tables = tableList(reader);
  skipOptions(reader, 'quick', 'extended', 'use_frm');
  return { kind: 'repair-table', tables, local };
}

export function parseCheckTable(reader: Reader): AdminStatement {
  const tables = tableList(reader);
  skipOptions(reader, 'quick', 'fast', 'medium', 'extended', 'changed', 'for', 'upgrade');
  return { kind: 'check-table', tables };
}

export function parseChecksum(reader: Reader): AdminStatement {
  return {
    kind: 'checksum-table',
    tables: tableList(reader),
    quick: reader.acceptOneOf('quick', 'extended') === 'quick',
  };
}

function flushTarget(reader: Reader): FlushTarget {
  const log = reader.acceptOneOf('binary', 'engine', 'error', 'general', 'relay', 'slow');
  if (log === null)
    return reader.expectOneOf('privileges', 'status', 'hosts', 'optimizer_costs', 'user_resources', 'logs');
  reader.expect('logs');
  return `${log} logs`;
}

export function parseFlush(reader: Reader): AdminStatement {
  const local = acceptLocal(reader);
  if (reader.acceptOneOf('table', 'tables') === null)
    return { kind: 'flush', targets: reader.list(flushTarget), local };
  const tables = reader.isIdentifier() ? reader.tableNames() : [];
  if (reader.acceptAll('with', 'read', 'lock')) return { kind: 'flush-tables', tables, lock: 'read', local };
  const lock = tables.length > 0 && reader.acceptAll('for', 'export') ? 'export' : null;
  return { kind: 'flush-tables', tables, lock, local };
}

export function parseKill(reader: Reader): AdminStatement {
  return { kind: 'kill', queryOnly: reader.acceptOneOf('connection', 'query') === 'query', id: reader.expression() };
}

export function parseReset(reader: Reader): Statement {
  if (!reader.accept('persist')) return parseResetReplication(reader);
  const ifExists = reader.ifExists();
  const name = ifExists || reader.isIdentifier() ? reader.identifier().toLowerCase() : null;
  return { kind: 'reset-persist', name, ifExists };
}

function explainFormat(reader: Reader): Explain['format'] {
  if (!reader.acceptAll('format', '=')) return null;
  const name = reader.identifierOrString();
  const format = EXPLAIN_FORMATS.find((known) => known === name.toLowerCase());
  if (format === undefined) throw unknownExplainFormat(name);
  return format;
}

/** EXPLAIN, DESCRIBE and DESC, of a statement or of a table. */
export function parseExplain(reader: Reader): Statement {
  const analyze = reader.accept('analyze');
  const format = explainFormat(reader);
  if (reader.acceptAll('for', 'connection')) throw notSupported('EXPLAIN FOR CONNECTION');
  // 5.7's EXTENDED and PARTITIONS ask for columns that are always shown.
  if ((reader.is('extended') || reader.is('partitions')) && reader.peek().type === 'word') reader.advance();
  if (analyze || format !== null || !reader.isIdentifier()) {
    return { kind: 'explain', format, analyze, statement: parseExplainable(reader) };
  }
  const table = reader.tableName();
  const named = reader.isIdentifier() || reader.isType('string');
  return {
    kind: 'show-columns',
    table,
    full: false,
    filter: named ? { kind: 'like', pattern: reader.identifierOrString() } : null,
  };
}
