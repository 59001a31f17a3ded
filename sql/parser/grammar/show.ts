/** SHOW. */

import type { TableName } from '../ast/query.ts';
import type { ShowFilter, ShowList, ShowSubject } from '../ast/show.ts';
import type { Statement } from '../ast/statement.ts';
import { type Reader, type Rule, rules } from '../reader.ts';
import { accountName, accountReference } from './account.ts';
import { acceptCharsetKeyword, after, limitClause, unsupported } from './common.ts';
import { SHOW_REPLICATION } from './replication.ts';

function filter(reader: Reader): ShowFilter | null {
  if (reader.accept('like')) return { kind: 'like', pattern: reader.string() };
  return reader.accept('where') ? { kind: 'where', condition: reader.expression() } : null;
}

function fromDatabase(reader: Reader): string | null {
  return reader.accept('from') || reader.accept('in') ? reader.identifier() : null;
}

function fromTable(reader: Reader): TableName {
  reader.expectOneOf('from', 'in');
  const { database, name } = reader.tableName();
  return { database: fromDatabase(reader) ?? database, name };
}

function bare(subject: ShowSubject): ShowList {
  return { kind: 'show', subject, full: false, scope: 'session', database: null, filter: null };
}

function filtered(reader: Reader, subject: ShowSubject): ShowList {
  return { ...bare(subject), filter: filter(reader) };
}

function inDatabase(reader: Reader, subject: ShowSubject): ShowList {
  return { ...bare(subject), database: fromDatabase(reader), filter: filter(reader) };
}

/** The subjects that FULL can precede. */
function listing(reader: Reader, full: boolean): Statement {
  const subject = reader.expectOneOf('tables', 'triggers', 'processlist', 'columns', 'fields');
  if (subject === 'processlist') return { ...bare(subject), full };
  if (subject === 'tables' || subject === 'triggers') return { ...inDatabase(reader, subject), full };
  return { kind: 'show-columns', table: fromTable(reader), full, filter: filter(reader) };
}

function scoped(reader: Reader, scope: ShowList['scope']): ShowList {
  return { ...filtered(reader, reader.expectOneOf('variables', 'status')), scope };
}

function diagnostics(reader: Reader, errorsOnly: boolean): Statement {
  return { kind: 'show-warnings', errorsOnly, count: false, limit: limitClause(reader) };
}

function showCreate(reader: Reader): Statement {
  const type = reader.expectOneOf(
    'table',
    'view',
    'database',
    'schema',
    'user',
    'procedure',
    'function',
    'trigger',
    'event',
  );
  if (type === 'table') return { kind: 'show-create-table', table: reader.tableName() };
  if (type === 'view') return { kind: 'show-create-view', view: reader.tableName() };
  if (type === 'user') return { kind: 'show-create-user', account: accountReference(reader) };
  if (type !== 'database' && type !== 'schema') return { kind: 'show-create-program', type, name: reader.tableName() };
  return { kind: 'show-create-database', ifNotExists: reader.ifNotExists(), name: reader.identifier() };
}

const showIndex: Rule<Statement> = (reader) => ({
  kind: 'show-index',
  table: fromTable(reader),
  filter: filter(reader),
});

const SUBJECTS = rules<Statement>({
  ...SHOW_REPLICATION,
  collation: (reader) => filtered(reader, 'collations'),
  count: (reader) => {
    reader.expectAll('(', '*', ')');
    const errorsOnly = reader.expectOneOf('warnings', 'errors') === 'errors';
    return { kind: 'show-warnings', errorsOnly, count: true, limit: null };
  },
  create: showCreate,
  databases: (reader) => filtered(reader, 'databases'),
  engine: (reader) => ({
    kind: 'show-engine',
    engine: reader.identifierOrString(),
    what: reader.expectOneOf('status', 'mutex', 'logs'),
  }),
  engines: () => bare('engines'),
  errors: (reader) => diagnostics(reader, true),
  events: (reader) => inDatabase(reader, 'events'),
  extended: unsupported('SHOW EXTENDED'),
  full: (reader) => listing(reader, true),
  function: after('status', (reader) => filtered(reader, 'function-status')),
  global: (reader) => scoped(reader, 'global'),
  grants: (reader) => ({
    kind: 'show-grants',
    account: reader.accept('for') ? accountReference(reader) : null,
    using: reader.accept('using') ? reader.list(accountName) : [],
  }),
  index: showIndex,
  indexes: showIndex,
  keys: showIndex,
  local: (reader) => scoped(reader, 'session'),
  open: after('tables', (reader) => inDatabase(reader, 'open-tables')),
  plugins: () => bare('plugins'),
  privileges: () => bare('privileges'),
  procedure: after('status', (reader) => filtered(reader, 'procedure-status')),
  profile: unsupported('SHOW PROFILE'),
  profiles: unsupported('SHOW PROFILES'),
  schemas: (reader) => filtered(reader, 'databases'),
  session: (reader) => scoped(reader, 'session'),
  status: (reader) => filtered(reader, 'status'),
  storage: after('engines', () => bare('engines')),
  table: after('status', (reader) => inDatabase(reader, 'table-status')),
  variables: (reader) => filtered(reader, 'variables'),
  warnings: (reader) => diagnostics(reader, false),
});

/** After SHOW. */
export function parseShow(reader: Reader): Statement {
  if (acceptCharsetKeyword(reader)) return filtered(reader, 'charsets');
  return SUBJECTS.has(reader.token) ? reader.choose(SUBJECTS)(reader) : listing(reader, false);
}
