/** What follows FROM: tables, derived tables and joins. */
import { derivedTableNeedsAlias } from '../../../core/errors/syntax.ts';
import type { IndexHint, Join, NamedTable, Query, TableReference } from '../ast/query.ts';
import type { Reader } from '../reader.ts';
import { continuesQuery, rejectPartitioning, startsQuery } from './common.ts';
import { parseJsonTable } from './json-table.ts';

export function parseTableReferences(reader: Reader, first: TableReference = tableFactor(reader)): TableReference {
  const { depth } = reader;
  let left = joins(reader, first);
  while (reader.accept(',')) {
    reader.descend();
    left = join('inner', false, left, joins(reader, tableFactor(reader)));
  }
  reader.depth = depth;
  return left;
}

function join(type: Join['type'], natural: boolean, left: TableReference, right: TableReference): Join {
  return { kind: 'join', type, natural, left, right, on: null, using: null };
}

function joinType(reader: Reader): Join['type'] | null {
  if (reader.accept('join')) return 'inner';
  if (reader.accept('straight_join')) return 'straight';
  const word = reader.acceptOneOf('inner', 'cross', 'left', 'right');
  if (word === null) return null;
  const outer = word === 'left' || word === 'right';
  if (outer) reader.accept('outer');
  reader.expect('join');
  return outer ? word : 'inner';
}

/**
 * A join's right side may be a join too, as in `a LEFT JOIN b JOIN c ON x ON y`, so joins wait on a stack and each
 * condition closes the latest. Those that never get one are cross joins, and apply from the left.
 */
function joins(reader: Reader, first: TableReference): TableReference {
  const { depth } = reader;
  const open: { type: Join['type']; left: TableReference }[] = [];
  let right = first;
  for (;;) {
    const latest = open.at(-1);
    if (latest !== undefined && (reader.is('using') || (reader.is('on') && reader.peek().token !== 'duplicate'))) {
      open.pop();
      const joined = join(latest.type, false, latest.left, right);
      right =
        reader.take() === 'on' ? { ...joined, on: reader.expression() } : { ...joined, using: reader.identifierList() };
      continue;
    }
    const natural = reader.accept('natural');
    const type = joinType(reader);
    if (type === null) {
      if (natural) throw reader.error();
      break;
    }
    reader.descend();
    if (natural) right = join(type, true, right, tableFactor(reader));
    else {
      open.push({ type, left: right });
      right = tableFactor(reader);
    }
  }
  for (const { type, left } of open.reverse()) {
    if (type === 'left' || type === 'right') throw reader.error();
    right = crossJoin(type, left, right, reader.groupedTables);
  }
  reader.depth = depth;
  return right;
}

/** Joins `left` to the first table of `right`, so that the conditions in `right` can see it. */
function crossJoin(
  type: Join['type'],
  left: TableReference,
  right: TableReference,
  grouped: ReadonlySet<TableReference> | null,
): TableReference {
  if (right.kind !== 'join' || grouped?.has(right)) return join(type, false, left, right);
  return { ...right, left: crossJoin(type, left, right.left, grouped) };
}

function tableFactor(reader: Reader): TableReference {
  if (reader.is('(')) return finishFactor(reader, parenthesized(reader));
  if (reader.is('json_table')) return parseJsonTable(reader);
  if (reader.accept('lateral'))
    return derivedTable(
      reader,
      reader.parenthesized(() => reader.subquery()),
      true,
    );
  if (!reader.accept('{')) return namedTable(reader);
  reader.expect('oj');
  reader.descend();
  const escaped = joins(reader, tableFactor(reader));
  reader.depth--;
  reader.expect('}');
  return escaped;
}

function isQuery(node: Query | TableReference): node is Query {
  return 'orderBy' in node;
}

/** Only what follows an inner pair of parentheses tells `((SELECT 1) UNION ...)` from `((SELECT 1) a JOIN b)`. */
function parenthesized(reader: Reader): Query | TableReference {
  reader.expect('(');
  reader.descend();
  let content: Query | TableReference;
  if (startsQuery(reader)) content = reader.subquery();
  else if (reader.is('(')) {
    const inner = parenthesized(reader);
    content =
      isQuery(inner) && (reader.is(')') || continuesQuery(reader))
        ? reader.subquery(inner)
        : parseTableReferences(reader, finishFactor(reader, inner));
  } else content = parseTableReferences(reader);
  reader.depth--;
  reader.expect(')');
  return content;
}

function finishFactor(reader: Reader, content: Query | TableReference): TableReference {
  if (isQuery(content)) return derivedTable(reader, content, false);
  reader.groupedTables ??= new Set();
  reader.groupedTables.add(content);
  return content;
}

function derivedTable(reader: Reader, query: Query, lateral: boolean): TableReference {
  const alias = tableAlias(reader);
  if (alias === null) throw derivedTableNeedsAlias();
  return { kind: 'derived', query, alias, columns: reader.is('(') ? reader.identifierList() : null, lateral };
}

export function tableAlias(reader: Reader): string | null {
  return reader.accept('as') || reader.isIdentifier() ? reader.identifier() : null;
}

function namedTable(reader: Reader): NamedTable {
  const table = reader.tableName();
  rejectPartitioning(reader);
  const alias = tableAlias(reader);
  const indexHints: IndexHint[] = [];
  while (reader.is('use') || reader.is('force') || reader.is('ignore')) indexHints.push(indexHint(reader));
  return { kind: 'table', table, alias, indexHints };
}

function indexHint(reader: Reader): IndexHint {
  const action = reader.expectOneOf('use', 'force', 'ignore');
  reader.expectOneOf('index', 'key');
  const scope = reader.accept('for') ? reader.expectOneOf('join', 'order', 'group') : null;
  if (scope === 'order' || scope === 'group') reader.expect('by');
  if (action === 'use' && reader.acceptAll('(', ')')) return { action, scope, indexes: [] };
  return {
    action,
    scope,
    indexes: reader.parenthesizedList(() => (reader.accept('primary') ? 'PRIMARY' : reader.identifier())),
  };
}
