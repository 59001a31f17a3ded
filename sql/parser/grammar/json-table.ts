import { tableFunctionNeedsAlias } from '../../../core/errors/syntax.ts';
import type { JsonFallback, JsonTable, JsonTableColumn } from '../ast/query.ts';
import { Precedence } from '../precedence.ts';
import type { Reader } from '../reader.ts';
import { parseDataType } from './data-type.ts';

export function parseJsonTable(reader: Reader): JsonTable {
  reader.expectAll('json_table', '(');
  const document = reader.expression();
  reader.expect(',');
  const path = pathText(reader);
  const columns = columnList(reader);
  reader.expect(')');
  if (!reader.accept('as') && !reader.isIdentifier()) throw tableFunctionNeedsAlias();
  return { kind: 'json-table', document, path, columns, alias: reader.identifier() };
}

function pathText(reader: Reader): string {
  if (reader.token.startsWith('_')) reader.advance();
  return reader.string();
}

function columnList(reader: Reader): JsonTableColumn[] {
  reader.expect('columns');
  reader.descend();
  const columns = reader.parenthesizedList(jsonColumn);
  reader.depth--;
  return columns;
}

function jsonColumn(reader: Reader): JsonTableColumn {
  if (reader.acceptAll('nested', 'path') || (reader.peek().type === 'string' && reader.accept('nested'))) {
    return { kind: 'nested', path: pathText(reader), columns: columnList(reader) };
  }
  const name = reader.identifier();
  if (reader.acceptAll('for', 'ordinality')) return { kind: 'ordinality', name };
  const type = parseDataType(reader);
  const exists = reader.accept('exists');
  reader.expect('path');
  const path = pathText(reader);
  return exists ? { kind: 'exists', name, type, path } : { kind: 'value', name, type, path, ...jsonFallbacks(reader) };
}

/** The ON EMPTY and ON ERROR clauses. */
export function jsonFallbacks(reader: Reader): { onEmpty: JsonFallback; onError: JsonFallback } {
  let onEmpty: JsonFallback | null = null;
  let onError: JsonFallback | null = null;
  for (;;) {
    const kind = reader.acceptOneOf('null', 'error', 'default');
    if (kind === null) return { onEmpty: onEmpty ?? { kind: 'null' }, onError: onError ?? { kind: 'null' } };
    const fallback: JsonFallback = kind === 'default' ? { kind, value: reader.expression(Precedence.unary) } : { kind };
    reader.expect('on');
    if (onEmpty === null && reader.accept('empty')) onEmpty = fallback;
    else if (onError === null && reader.accept('error')) onError = fallback;
    else throw reader.error();
  }
}
