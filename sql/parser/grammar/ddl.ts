/** Databases, tables, views and tablespaces. Each rule starts after the word that names the kind of object. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { AccountName } from '../ast/account.ts';
import type { CreateView, DdlStatement } from '../ast/ddl.ts';
import type { Reader } from '../reader.ts';
import { acceptCharsetKeyword, charsetName, startsQuery } from './common.ts';
import { opensQuery } from './dml.ts';
import { parseSourceQuery } from './query.ts';
import { parseTableElements } from './table-element.ts';
import { parseTableOptions } from './table-option.ts';

function databaseOptions(reader: Reader): { charset: string | null; collation: string | null } {
  let charset: string | null = null;
  let collation: string | null = null;
  for (;;) {
    const prefixed = reader.accept('default');
    const option = acceptCharsetKeyword(reader) ? 'charset' : reader.acceptOneOf('collate', 'encryption');
    if (option === null) {
      if (reader.is('read')) throw notSupported('READ ONLY databases');
      if (prefixed) throw reader.error();
      return { charset, collation };
    }
    reader.accept('=');
    if (option === 'charset') charset = charsetName(reader);
    else if (option === 'collate') collation = charsetName(reader);
    else rejectEncryption(reader);
  }
}

function rejectEncryption(reader: Reader): void {
  if (reader.string().toUpperCase() !== 'N') throw notSupported('encryption');
}

export function parseCreateDatabase(reader: Reader): DdlStatement {
  return {
    kind: 'create-database',
    ifNotExists: reader.ifNotExists(),
    name: reader.identifier(),
    ...databaseOptions(reader),
  };
}

export function parseAlterDatabase(reader: Reader): DdlStatement {
  const name = reader.isIdentifier() && !reader.is('charset') ? reader.identifier() : null;
  const { start } = reader;
  const options = databaseOptions(reader);
  if (reader.start === start) throw reader.error();
  return { kind: 'alter-database', name, ...options };
}

export function parseCreateTable(reader: Reader, temporary: boolean): DdlStatement {
  const ifNotExists = reader.ifNotExists();
  const table = reader.tableName();
  const enclosed = reader.acceptAll('(', 'like');
  if (enclosed || reader.accept('like')) {
    const source = reader.tableName();
    if (enclosed) reader.expect(')');
    return { kind: 'create-table-like', table, temporary, ifNotExists, source };
  }
  const elements = reader.is('(') && !opensQuery(reader) ? parseTableElements(reader) : [];
  const options = parseTableOptions(reader, true);
  const onDuplicate = reader.acceptOneOf('replace', 'ignore') ?? 'error';
  const selects = reader.accept('as') || onDuplicate !== 'error' || reader.is('(') || startsQuery(reader);
  const query = selects ? parseSourceQuery(reader) : null;
  return { kind: 'create-table', table, temporary, ifNotExists, elements, options, query, onDuplicate };
}

export function parseDropTable(reader: Reader, temporary: boolean): DdlStatement {
  const ifExists = reader.ifExists();
  const tables = reader.tableNames();
  reader.acceptOneOf('restrict', 'cascade');
  return { kind: 'drop-table', tables, temporary, ifExists };
}

export function parseRenameTable(reader: Reader): DdlStatement {
  const renames = reader.list(() => {
    const from = reader.tableName();
    reader.expect('to');
    return { from, to: reader.tableName() };
  });
  return { kind: 'rename-table', renames };
}

function sqlSecurity(reader: Reader): CreateView['security'] {
  return reader.acceptAll('sql', 'security') ? reader.expectOneOf('definer', 'invoker') : null;
}

/** From SQL SECURITY on. */
export function parseView(
  reader: Reader,
  mode: CreateView['mode'],
  algorithm: CreateView['algorithm'],
  definer: AccountName | null,
): CreateView {
  const security = sqlSecurity(reader);
  reader.expect('view');
  const view = reader.tableName();
  const columns = reader.is('(') ? reader.identifierList() : null;
  reader.expect('as');
  const query = parseSourceQuery(reader);
  let checkOption: CreateView['checkOption'] = 'none';
  if (reader.accept('with')) {
    checkOption = reader.acceptOneOf('local', 'cascaded') ?? 'cascaded';
    reader.expectAll('check', 'option');
  }
  return { kind: 'create-view', mode, view, columns, query, algorithm, definer, security, checkOption };
}

export function parseDropView(reader: Reader): DdlStatement {
  const ifExists = reader.ifExists();
  const views = reader.tableNames();
  reader.acceptOneOf('restrict', 'cascade');
  return { kind: 'drop-view', views, ifExists };
}

function tablespaceOptions(reader: Reader): void {
  for (;;) {
    const option = reader.acceptOneOf('engine', 'encryption', 'file_block_size', 'autoextend_size');
    if (option === null) return;
    reader.accept('=');
    if (option === 'encryption') rejectEncryption(reader);
    else if (option !== 'engine') throw notSupported(option.toUpperCase());
    else if (reader.identifierOrString().toLowerCase() !== 'innodb') throw notSupported('tablespaces of other engines');
  }
}

export function parseCreateTablespace(reader: Reader, undo: boolean): DdlStatement {
  const name = reader.identifier();
  const file = reader.acceptAll('add', 'datafile') ? reader.string() : null;
  tablespaceOptions(reader);
  return { kind: 'create-tablespace', name, undo, file };
}

export function parseAlterTablespace(reader: Reader, undo: boolean): DdlStatement {
  const name = reader.identifier();
  if (!undo) {
    reader.expectAll('rename', 'to');
    return { kind: 'rename-tablespace', name, newName: reader.identifier() };
  }
  reader.expect('set');
  const active = reader.expectOneOf('active', 'inactive') === 'active';
  tablespaceOptions(reader);
  return { kind: 'alter-undo-tablespace', name, active };
}

export function parseDropTablespace(reader: Reader, undo: boolean): DdlStatement {
  const name = reader.identifier();
  tablespaceOptions(reader);
  return { kind: 'drop-tablespace', name, undo };
}
