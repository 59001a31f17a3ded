/** ALTER TABLE, and CREATE INDEX and DROP INDEX, which are forms of it. */

import { notSupported } from '../../../core/errors/mysql-error.ts';
import { unknownAlterAlgorithm, unknownAlterLock } from '../../../core/errors/syntax.ts';
import type { AlterAction, AlterTable, ColumnPosition, IndexSpecification, TableElement } from '../ast/ddl.ts';
import type { TableName } from '../ast/query.ts';
import { wordSet } from '../lexer/keywords.ts';
import { type Reader, type Rule, rules } from '../reader.ts';
import {
  acceptCharsetKeyword,
  after,
  charsetName,
  charsetOrDefault,
  columnReference,
  descending,
  rejectPartitioning,
} from './common.ts';
import {
  indexAlgorithm,
  parseColumn,
  parseConstraint,
  parseDefault,
  parseIndexBody,
  parseTableElements,
  startsConstraint,
} from './table-element.ts';
import { parseTableOptions } from './table-option.ts';

type Method = { -readonly [Key in 'algorithm' | 'lock']: AlterTable[Key] };

const PARTITION_ACTIONS = wordSet('analyze check coalesce exchange optimize rebuild remove reorganize repair truncate');

function acceptMethod(reader: Reader, method: Method): boolean {
  const clause = reader.acceptOneOf('algorithm', 'lock');
  if (clause === null) return false;
  reader.accept('=');
  if (clause === 'algorithm') {
    const algorithm = reader.acceptOneOf('default', 'instant', 'inplace', 'copy');
    if (algorithm === null) throw unknownAlterAlgorithm(reader.identifier());
    method.algorithm = algorithm;
  } else {
    const lock = reader.acceptOneOf('default', 'none', 'shared', 'exclusive');
    if (lock === null) throw unknownAlterLock(reader.identifier());
    method.lock = lock;
  }
  return true;
}

export function parseAlterTable(reader: Reader): AlterTable {
  const table = reader.tableName();
  const method: Method = { algorithm: 'default', lock: 'default' };
  const empty = reader.isType('end') || reader.is(';');
  const actions = empty ? [] : reader.list(() => (acceptMethod(reader, method) ? [] : alterActions(reader))).flat();
  rejectPartitioning(reader);
  return { kind: 'alter-table', table, actions, ...method };
}

function withMethod(reader: Reader, table: TableName, action: AlterAction): AlterTable {
  const method: Method = { algorithm: 'default', lock: 'default' };
  if (acceptMethod(reader, method)) acceptMethod(reader, method);
  return { kind: 'alter-table', table, actions: [action], ...method };
}

/** After CREATE ... INDEX. */
export function parseIndexOnTable(
  reader: Reader,
  type: IndexSpecification['type'],
): { table: TableName; index: IndexSpecification } {
  const name = reader.identifier();
  const algorithm = indexAlgorithm(reader);
  reader.expect('on');
  return { table: reader.tableName(), index: parseIndexBody(reader, type, name, algorithm) };
}

export function parseCreateIndex(reader: Reader, type: IndexSpecification['type']): AlterTable {
  const { table, index } = parseIndexOnTable(reader, type);
  return withMethod(reader, table, { kind: 'add-index', index });
}

export function parseDropIndex(reader: Reader): AlterTable {
  const name = reader.identifier();
  reader.expect('on');
  return withMethod(reader, reader.tableName(), { kind: 'drop-index', name });
}

function alterActions(reader: Reader): AlterAction[] {
  if (ACTIONS.has(reader.token)) {
    const rule = reader.choose(ACTIONS);
    rejectPartitioning(reader);
    return rule(reader);
  }
  if (PARTITION_ACTIONS.has(reader.token) && reader.peek().token.startsWith('partition'))
    throw notSupported('partitioning');
  const options = parseTableOptions(reader, false);
  if (options.length === 0) throw reader.error();
  return [{ kind: 'options', options }];
}

function addition(element: TableElement): AlterAction {
  switch (element.kind) {
    case 'column':
      return { kind: 'add-column', column: element, position: null };
    case 'index':
      return { kind: 'add-index', index: element };
    case 'foreign-key':
      return { kind: 'add-foreign-key', foreignKey: element };
    case 'check':
      return { kind: 'add-check', check: element };
  }
}

function columnPosition(reader: Reader): ColumnPosition | null {
  if (reader.accept('first')) return { kind: 'first' };
  return reader.accept('after') ? { kind: 'after', column: reader.identifier() } : null;
}

function add(reader: Reader): AlterAction[] {
  if (startsConstraint(reader)) return [addition(parseConstraint(reader))];
  reader.accept('column');
  if (reader.is('(')) return parseTableElements(reader).map(addition);
  const [column, ...constraints] = parseColumn(reader);
  return [{ kind: 'add-column', column, position: columnPosition(reader) }, ...constraints.map(addition)];
}

function change(reader: Reader, renames: boolean): AlterAction[] {
  reader.accept('column');
  const oldName = renames ? reader.identifier() : null;
  const [column, ...constraints] = parseColumn(reader);
  const name = oldName ?? column.name;
  return [{ kind: 'change-column', name, column, position: columnPosition(reader) }, ...constraints.map(addition)];
}

function drop(reader: Reader): AlterAction {
  if (reader.acceptAll('primary', 'key')) return { kind: 'drop-index', name: 'PRIMARY' };
  if (reader.acceptAll('foreign', 'key')) return { kind: 'drop-foreign-key', name: reader.identifier() };
  const what = reader.acceptOneOf('index', 'key', 'check', 'constraint', 'column') ?? 'column';
  const name = reader.identifier();
  if (what === 'column') reader.acceptOneOf('restrict', 'cascade');
  return { kind: `drop-${what === 'key' ? 'index' : what}`, name };
}

function visibility(reader: Reader): boolean {
  return reader.expectOneOf('visible', 'invisible') === 'visible';
}

function alter(reader: Reader): AlterAction {
  const what = reader.acceptOneOf('index', 'check', 'constraint', 'column') ?? 'column';
  const name = reader.identifier();
  if (what === 'index') return { kind: 'index-visibility', name, visible: visibility(reader) };
  if (what !== 'column') {
    const enforced = !reader.accept('not');
    reader.expect('enforced');
    return { kind: 'enforce-check', name, enforced };
  }
  if (reader.acceptAll('drop', 'default')) return { kind: 'set-default', name, default: null };
  reader.expect('set');
  if (reader.accept('default')) return { kind: 'set-default', name, default: parseDefault(reader) };
  return { kind: 'column-visibility', name, visible: visibility(reader) };
}

function rename(reader: Reader): AlterAction {
  const what = reader.acceptOneOf('column', 'index', 'key');
  if (what === null) {
    reader.acceptOneOf('to', 'as', '=');
    return { kind: 'rename-table', to: reader.tableName() };
  }
  const name = reader.identifier();
  reader.expect('to');
  return { kind: what === 'column' ? 'rename-column' : 'rename-index', name, newName: reader.identifier() };
}

function convert(reader: Reader): AlterAction {
  reader.expect('to');
  if (!acceptCharsetKeyword(reader)) throw reader.error();
  const charset = charsetOrDefault(reader);
  return { kind: 'convert-charset', charset, collation: reader.accept('collate') ? charsetName(reader) : null };
}

function orderBy(reader: Reader): AlterAction {
  reader.expect('by');
  return {
    kind: 'order-by',
    items: reader.list(() => ({ expression: columnReference(reader), descending: descending(reader) })),
  };
}

/** The second word of an action. WITH and WITHOUT VALIDATION stand for none. */
function endingIn(word: string, ...actions: AlterAction[]): Rule<AlterAction[]> {
  return after(word, () => actions);
}

const ACTIONS = rules<AlterAction[]>({
  add,
  change: (reader) => change(reader, true),
  modify: (reader) => change(reader, false),
  drop: (reader) => [drop(reader)],
  alter: (reader) => [alter(reader)],
  rename: (reader) => [rename(reader)],
  convert: (reader) => [convert(reader)],
  order: (reader) => [orderBy(reader)],
  force: () => [{ kind: 'force' }],
  enable: endingIn('keys', { kind: 'enable-keys' }),
  disable: endingIn('keys', { kind: 'disable-keys' }),
  discard: endingIn('tablespace', { kind: 'discard-tablespace' }),
  import: endingIn('tablespace', { kind: 'import-tablespace' }),
  with: endingIn('validation'),
  without: endingIn('validation'),
});
