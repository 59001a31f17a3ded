/** INSERT, REPLACE, UPDATE, DELETE and LOAD DATA. */

import { notSupported } from '../../../core/errors/mysql-error.ts';
import { wrongUsage } from '../../../core/errors/syntax.ts';
import type { Assignment, Delete, Insert, InsertedValue, LoadData, Update } from '../ast/dml.ts';
import type { Limit, QueryStatement, TableName, TableReference, With } from '../ast/query.ts';
import { CLOSE_PARENTHESIS, codeAt } from '../lexer/characters.ts';
import type { Reader } from '../reader.ts';
import { LONGEST_SHAPED_TEXT } from '../shape.ts';
import { BareRowScanner } from './bare-row.ts';
import {
  columnReference,
  limitValue,
  orderByClause,
  rejectPartitioning,
  startsQuery,
  variableTarget,
  whereClause,
} from './common.ts';
import { parseFileFormat } from './file-format.ts';
import { parseHints } from './hint.ts';
import { parseQueryStatement, parseSourceQuery, valueOrDefault, valueRow, withClause } from './query.ts';
import { parseTableReferences, tableAlias } from './table-reference.ts';

/** The statements that EXPLAIN takes. */
export function parseExplainable(reader: Reader): QueryStatement | Insert | Update | Delete {
  if (reader.is('insert') || reader.is('replace')) return parseInsert(reader);
  const common = withClause(reader);
  if (reader.is('update')) return parseUpdate(reader, common);
  return reader.is('delete') ? parseDelete(reader, common) : parseQueryStatement(reader, common);
}

export function expectEquals(reader: Reader): void {
  if (!reader.accept(':=')) reader.expect('=');
}

function assignment(reader: Reader): Assignment {
  const column = columnReference(reader);
  expectEquals(reader);
  return { column, value: valueOrDefault(reader) };
}

/** Whether the parenthesis here opens a query, and not a list of columns. */
export function opensQuery(reader: Reader): boolean {
  const here = reader.save();
  const opens = reader.accept('(') && (reader.is('(') || startsQuery(reader));
  reader.restore(here);
  return opens;
}

export type InsertHead = Omit<Insert, 'source' | 'rowAlias' | 'onDuplicate'>;

/** Up to where its rows come from. */
export function insertHead(reader: Reader): InsertHead {
  const replace = reader.take() === 'replace';
  const hints = parseHints(reader);
  reader.acceptOneOf('low_priority', 'delayed', 'high_priority');
  const ignore = !replace && reader.accept('ignore');
  reader.accept('into');
  const table = reader.tableName();
  rejectPartitioning(reader);
  const listsColumns = reader.is('(') && !opensQuery(reader) && !reader.acceptAll('(', ')');
  return {
    kind: 'insert',
    hints,
    replace,
    ignore,
    table,
    columns: listsColumns ? reader.parenthesizedList(columnReference) : null,
  };
}

function parseInsert(reader: Reader): Insert {
  const head = insertHead(reader);
  const { hints, replace, ignore, table } = head;
  let { columns } = head;
  let source: Insert['source'];
  if (codeAt(reader.source, reader.previousEnd - 1) !== CLOSE_PARENTHESIS && reader.accept('set')) {
    const assignments = reader.list(assignment);
    columns = assignments.map(({ column }) => column);
    source = { kind: 'rows', rows: [assignments.map(({ value }) => value)] };
  } else source = insertSource(reader);
  const rowAlias =
    !replace && source.kind === 'rows' && reader.accept('as')
      ? { name: reader.identifier(), columns: reader.is('(') ? reader.identifierList() : null }
      : null;
  let onDuplicate: Assignment[] = [];
  if (!replace && reader.accept('on')) {
    reader.expectAll('duplicate', 'key', 'update');
    onDuplicate = reader.list(assignment);
  }
  return { kind: 'insert', hints, replace, ignore, table, columns, source, rowAlias, onDuplicate };
}

function insertedRows(reader: Reader): InsertedValue[][] {
  if (reader.source.length <= LONGEST_SHAPED_TEXT || reader.marksStrings) return reader.list(valueRow);
  const scanner = new BareRowScanner(reader.source, reader.options);
  return reader.list(() => {
    const { tokens } = scanner;
    const row = scanner.rowAt(reader.start);
    if (row !== null) reader.skipTo(scanner.at, scanner.tokens - tokens);
    return row ?? valueRow(reader);
  });
}

function insertSource(reader: Reader): Insert['source'] {
  if (!startsQuery(reader) && (reader.accept('values') || reader.accept('value'))) {
    return { kind: 'rows', rows: insertedRows(reader) };
  }
  const query = parseSourceQuery(reader);
  const plainRows =
    query.kind === 'values' && query.with === null && query.limit === null && query.orderBy.length === 0;
  return plainRows ? { kind: 'rows', rows: query.rows } : { kind: 'query', query };
}

function rowLimit(reader: Reader): Limit | null {
  return reader.accept('limit') ? { count: limitValue(reader), offset: null } : null;
}

function parseUpdate(reader: Reader, common: With | null): Update {
  reader.expect('update');
  const hints = parseHints(reader);
  reader.accept('low_priority');
  const ignore = reader.accept('ignore');
  const from = parseTableReferences(reader);
  reader.expect('set');
  const assignments = reader.list(assignment);
  const where = whereClause(reader);
  const orderBy = orderByClause(reader);
  const limit = rowLimit(reader);
  if (from.kind === 'join' && orderBy.length > 0) throw wrongUsage('UPDATE', 'ORDER BY');
  if (from.kind === 'join' && limit !== null) throw wrongUsage('UPDATE', 'LIMIT');
  return { kind: 'update', with: common, hints, ignore, from, assignments, where, orderBy, limit };
}

/** `t`, `t.*`, `d.t` or `d.t.*`. */
function deleteTarget(reader: Reader): TableName {
  const first = reader.identifier();
  if (!reader.accept('.') || reader.accept('*')) return { database: null, name: first };
  const name = reader.identifier();
  reader.acceptAll('.', '*');
  return { database: first, name };
}

function parseDelete(reader: Reader, common: With | null): Delete {
  reader.expect('delete');
  const hints = parseHints(reader);
  let ignore = false;
  while (reader.is('low_priority') || reader.is('quick') || reader.is('ignore')) {
    if (reader.take() === 'ignore') ignore = true;
  }
  const head = { kind: 'delete', with: common, hints, ignore } as const;
  const startsWithFrom = reader.accept('from');
  const targets = reader.list(deleteTarget);
  if (!startsWithFrom || targets.length > 1 || reader.is('using')) {
    reader.expect(startsWithFrom ? 'using' : 'from');
    return {
      targets,
      from: parseTableReferences(reader),
      where: whereClause(reader),
      orderBy: [],
      limit: null,
      ...head,
    };
  }
  const from: TableReference = { kind: 'table', table: targets[0], alias: tableAlias(reader), indexHints: [] };
  rejectPartitioning(reader);
  return {
    targets: null,
    from,
    where: whereClause(reader),
    orderBy: orderByClause(reader),
    limit: rowLimit(reader),
    ...head,
  };
}

/** After LOAD. */
export function parseLoad(reader: Reader): LoadData {
  if (reader.is('xml') || reader.is('index')) throw notSupported(`LOAD ${reader.token.toUpperCase()}`);
  reader.expect('data');
  reader.acceptOneOf('low_priority', 'concurrent');
  const local = reader.accept('local');
  reader.expect('infile');
  const path = reader.string();
  const onDuplicate = reader.acceptOneOf('replace', 'ignore') ?? 'error';
  reader.expectAll('into', 'table');
  const table = reader.tableName();
  rejectPartitioning(reader);
  const format = parseFileFormat(reader);
  let ignoreLines = 0;
  if (reader.accept('ignore')) {
    ignoreLines = reader.integer();
    reader.expectOneOf('lines', 'rows');
  }
  const targets = reader.is('(') && !reader.acceptAll('(', ')') ? reader.parenthesizedList(variableTarget) : null;
  const assignments = reader.accept('set') ? reader.list(assignment) : [];
  return { kind: 'load-data', local, path, onDuplicate, table, format, ignoreLines, targets, assignments };
}
