/** Finds a statement's rule by its first words. */

import type { AccountName } from '../ast/account.ts';
import type { CreateView } from '../ast/ddl.ts';
import type { Statement } from '../ast/statement.ts';
import { type Reader, type Rule, rules } from '../reader.ts';
import {
  accountName,
  accountReference,
  parseAlterUser,
  parseCreateUser,
  parseGrant,
  parseRenameUser,
  parseRevoke,
} from './account.ts';
import {
  parseAnalyze,
  parseChecksum,
  parseCheckTable,
  parseExplain,
  parseFlush,
  parseKill,
  parseOptimize,
  parseRepair,
  parseReset,
} from './admin.ts';
import { parseAlterTable, parseCreateIndex, parseDropIndex, parseIndexOnTable } from './alter-table.ts';
import { after, unsupported, userVariable } from './common.ts';
import {
  parseAlterDatabase,
  parseAlterTablespace,
  parseCreateDatabase,
  parseCreateTable,
  parseCreateTablespace,
  parseDropTable,
  parseDropTablespace,
  parseDropView,
  parseRenameTable,
  parseView,
} from './ddl.ts';
import { parseExplainable, parseLoad } from './dml.ts';
import { joinedStrings } from './literal.ts';
import {
  parseAlterEvent,
  parseAlterRoutine,
  parseCall,
  parseCreateEvent,
  parseCreateRoutine,
  parseCreateTrigger,
} from './program.ts';
import { parseGetDiagnostics, parseSignal } from './program-body.ts';
import { parseChange, parseClone, parsePurge, parseReplicaControl } from './replication.ts';
import { parseSet } from './set.ts';
import { parseShow } from './show.ts';
import { parseBegin, parseCompletion, parseLock, parseStartTransaction, parseUnlock, parseXa } from './transaction.ts';

export function parseAnyStatement(reader: Reader): Statement {
  return STATEMENTS.has(reader.token) ? reader.choose(STATEMENTS)(reader) : parseExplainable(reader);
}

function definerClause(reader: Reader): AccountName | null {
  return reader.acceptAll('definer', '=') ? accountReference(reader) : null;
}

function viewAlgorithm(reader: Reader): CreateView['algorithm'] | null {
  return reader.acceptAll('algorithm', '=') ? reader.expectOneOf('undefined', 'merge', 'temptable') : null;
}

function parseCreate(reader: Reader): Statement {
  if (CREATED_OBJECTS.has(reader.token)) return reader.choose(CREATED_OBJECTS)(reader);
  const replace = reader.acceptAll('or', 'replace');
  const algorithm = viewAlgorithm(reader);
  const definer = definerClause(reader);
  const type = replace || algorithm !== null ? null : reader.acceptOneOf('procedure', 'function', 'trigger', 'event');
  if (type === null) return parseView(reader, replace ? 'replace' : 'create', algorithm ?? 'undefined', definer);
  if (type === 'trigger') return parseCreateTrigger(reader, definer);
  return type === 'event' ? parseCreateEvent(reader, definer) : parseCreateRoutine(reader, type, definer);
}

function parseAlter(reader: Reader): Statement {
  if (ALTERED_OBJECTS.has(reader.token)) return reader.choose(ALTERED_OBJECTS)(reader);
  const algorithm = viewAlgorithm(reader);
  const definer = definerClause(reader);
  if (algorithm === null && reader.accept('event')) return parseAlterEvent(reader, definer);
  return parseView(reader, 'alter', algorithm ?? 'undefined', definer);
}

function parseHypotheticalIndex(reader: Reader): Statement {
  const type = reader.acceptOneOf('unique') ?? 'plain';
  reader.expect('index');
  return { kind: 'create-hypothetical-index', ...parseIndexOnTable(reader, type) };
}

function parsePrepare(reader: Reader): Statement {
  const name = reader.identifier();
  reader.expect('from');
  return {
    kind: 'prepare',
    name,
    text: reader.isType('variable') ? userVariable(reader) : joinedStrings(reader, null),
  };
}

function parseDo(reader: Reader): Statement {
  const expressions = reader.list(() => {
    const expression = reader.expression();
    if (reader.accept('as') || reader.isIdentifier()) reader.identifierOrString();
    return expression;
  });
  return { kind: 'do', expressions };
}

const deallocate: Rule<Statement> = (reader) => ({ kind: 'deallocate', name: reader.identifier() });
const dropDatabase: Rule<Statement> = (reader) => ({
  kind: 'drop-database',
  ifExists: reader.ifExists(),
  name: reader.identifier(),
});

function dropProgram(type: 'procedure' | 'function' | 'trigger' | 'event'): Rule<Statement> {
  return (reader) => ({ kind: 'drop-program', type, ifExists: reader.ifExists(), name: reader.tableName() });
}

const UNSUPPORTED_OBJECTS = {
  logfile: unsupported('log file groups'),
  resource: unsupported('resource groups'),
  server: unsupported('foreign servers'),
  spatial: unsupported('spatial indexes and reference systems'),
};

const CREATED_OBJECTS = rules<Statement>({
  ...UNSUPPORTED_OBJECTS,
  aggregate: unsupported('loadable functions'),
  database: parseCreateDatabase,
  fulltext: after('index', (reader) => parseCreateIndex(reader, 'fulltext')),
  hypothetical: parseHypotheticalIndex,
  index: (reader) => parseCreateIndex(reader, 'plain'),
  role: (reader) => ({ kind: 'create-role', ifNotExists: reader.ifNotExists(), roles: reader.list(accountName) }),
  schema: parseCreateDatabase,
  table: (reader) => parseCreateTable(reader, false),
  tablespace: (reader) => parseCreateTablespace(reader, false),
  temporary: after('table', (reader) => parseCreateTable(reader, true)),
  undo: after('tablespace', (reader) => parseCreateTablespace(reader, true)),
  unique: after('index', (reader) => parseCreateIndex(reader, 'unique')),
  user: parseCreateUser,
});

const ALTERED_OBJECTS = rules<Statement>({
  ...UNSUPPORTED_OBJECTS,
  database: parseAlterDatabase,
  function: (reader) => parseAlterRoutine(reader, 'function'),
  instance: unsupported('ALTER INSTANCE'),
  procedure: (reader) => parseAlterRoutine(reader, 'procedure'),
  schema: parseAlterDatabase,
  table: parseAlterTable,
  tablespace: (reader) => parseAlterTablespace(reader, false),
  undo: after('tablespace', (reader) => parseAlterTablespace(reader, true)),
  user: parseAlterUser,
});

const DROPPED_OBJECTS = rules<Statement>({
  ...UNSUPPORTED_OBJECTS,
  database: dropDatabase,
  event: dropProgram('event'),
  function: dropProgram('function'),
  hypothetical: after('index', (reader) => ({
    kind: 'drop-hypothetical-index',
    name: reader.identifier(),
    table: reader.accept('on') ? reader.tableName() : null,
  })),
  index: parseDropIndex,
  prepare: deallocate,
  procedure: dropProgram('procedure'),
  role: (reader) => ({ kind: 'drop-role', ifExists: reader.ifExists(), roles: reader.list(accountName) }),
  schema: dropDatabase,
  table: (reader) => parseDropTable(reader, false),
  tables: (reader) => parseDropTable(reader, false),
  tablespace: (reader) => parseDropTablespace(reader, false),
  temporary: after('table tables', (reader) => parseDropTable(reader, true)),
  trigger: dropProgram('trigger'),
  undo: after('tablespace', (reader) => parseDropTablespace(reader, true)),
  user: (reader) => ({ kind: 'drop-user', ifExists: reader.ifExists(), accounts: reader.list(accountReference) }),
  view: parseDropView,
});

const RENAMED_OBJECTS = rules<Statement>({ table: parseRenameTable, tables: parseRenameTable, user: parseRenameUser });

/** Every statement but queries, INSERT, REPLACE, UPDATE and DELETE. */
const STATEMENTS = rules<Statement>({
  alter: parseAlter,
  analyze: parseAnalyze,
  begin: parseBegin,
  binlog: (reader) => ({ kind: 'binlog', base64: reader.string() }),
  cache: unsupported('CACHE INDEX'),
  call: parseCall,
  change: parseChange,
  check: parseCheckTable,
  checksum: parseChecksum,
  clone: parseClone,
  commit: (reader) => parseCompletion(reader, 'commit'),
  create: parseCreate,
  deallocate: after('prepare', deallocate),
  desc: parseExplain,
  describe: parseExplain,
  do: parseDo,
  drop: (reader) => reader.choose(DROPPED_OBJECTS)(reader),
  execute: (reader) => ({
    kind: 'execute',
    name: reader.identifier(),
    using: reader.accept('using') ? reader.list(userVariable) : [],
  }),
  explain: parseExplain,
  flush: parseFlush,
  get: parseGetDiagnostics,
  grant: parseGrant,
  handler: unsupported('HANDLER'),
  help: unsupported('HELP'),
  import: unsupported('IMPORT TABLE'),
  install: unsupported('plugins and components'),
  kill: parseKill,
  load: parseLoad,
  lock: parseLock,
  optimize: parseOptimize,
  prepare: parsePrepare,
  purge: parsePurge,
  release: after('savepoint', (reader) => ({ kind: 'release-savepoint', name: reader.identifier() })),
  rename: (reader) => reader.choose(RENAMED_OBJECTS)(reader),
  repair: parseRepair,
  reset: parseReset,
  resignal: (reader) => parseSignal(reader, true),
  restart: unsupported('RESTART'),
  revoke: parseRevoke,
  rollback: (reader) => parseCompletion(reader, 'rollback'),
  savepoint: (reader) => ({ kind: 'savepoint', name: reader.identifier() }),
  set: parseSet,
  show: parseShow,
  shutdown: () => ({ kind: 'shutdown' }),
  signal: (reader) => parseSignal(reader, false),
  start: (reader) =>
    reader.accept('transaction') ? parseStartTransaction(reader) : parseReplicaControl(reader, 'start-replica'),
  stop: (reader) => parseReplicaControl(reader, 'stop-replica'),
  truncate: (reader) => {
    reader.accept('table');
    return { kind: 'truncate-table', table: reader.tableName() };
  },
  uninstall: unsupported('plugins and components'),
  unlock: parseUnlock,
  use: (reader) => ({ kind: 'use', database: reader.identifier() }),
  xa: parseXa,
});
