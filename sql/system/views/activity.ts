/** What the server is doing: its connections, variables and counters. */

import { compareCodePoints } from '../../../core/text/characters.ts';
import { SYSTEM_COLLATION } from '../../../core/text/collations.ts';
import { blobType, INT } from '../../../core/types/types.ts';
import { hidePasswords } from '../../accounts/redact.ts';
import type { Session } from '../../session/session.ts';
import type { QualifiedName } from '../../statements/ddl/names.ts';
import { INFORMATION_SCHEMA, PERFORMANCE_SCHEMA } from '../databases.ts';
import { quoteTable } from '../definitions/create-text.ts';
import { globalStatus } from '../global-status.ts';
import { sessionFigures } from '../status.ts';
import type { Scope } from '../variables/declaration.ts';
import { show } from '../variables/domains.ts';
import { persistedFlags } from '../variables/persisted.ts';
import { currentValue } from '../variables/reading.ts';
import { livesIn, VARIABLES } from '../variables/variables.ts';
import type { VirtualTable } from '../virtual-table.ts';
import type { ViewColumn } from './define.ts';
import { COUNT, column, defineView, NAME, optional, PHRASE, WORD } from './define.ts';

const LONGEST_STATEMENT = 65535;

/** Without PROCESS, an account sees only its own connections. */
function visibleSessions({ instance, access }: Session): Session[] {
  const seesAll = access.hasGlobal('PROCESS');
  return [...instance.sessions.values()].filter((other) => seesAll || other.access.login.user === access.login.user);
}

function runningText({ statementText, variables }: Session): string | null {
  return (
    statementText && hidePasswords(variables.character_set_client.fromBytes(statementText.slice(0, LONGEST_STATEMENT)))
  );
}

const PROCESSES: Record<string, ViewColumn<Session>> = {
  ID: column(COUNT, ({ id }) => id),
  USER: column(WORD, ({ access }) => access.login.user),
  HOST: column(PHRASE, ({ link }) => link.host),
  DB: optional(WORD, ({ database }) => database),
  COMMAND: column(WORD, ({ command, statementText }) => command ?? (statementText === null ? 'Sleep' : 'Query')),
  TIME: column(INT, ({ instance, statementStartedAt }) =>
    Math.max(0, Math.floor((instance.clock.now() - statementStartedAt) / 1000)),
  ),
  STATE: optional(WORD, ({ command, statementText, fiber }) =>
    (command ?? statementText) === null ? '' : (fiber.waitingFor?.state ?? 'executing'),
  ),
  INFO: optional(blobType('text', SYSTEM_COLLATION), runningText),
};

const attributesOf = (sessions: readonly Session[]): { id: number; name: string; value: string; position: number }[] =>
  sessions.flatMap(({ id, link }) =>
    [...link.attributes].map(([name, value], position) => ({ id, name, value, position })),
  );

const CONNECT_ATTRIBUTES = defineView(
  PERFORMANCE_SCHEMA,
  'session_connect_attrs',
  (session: Session) => attributesOf(visibleSessions(session)),
  {
    PROCESSLIST_ID: column(COUNT, ({ id }) => id),
    ATTR_NAME: column(WORD, ({ name }) => name),
    ATTR_VALUE: optional(PHRASE, ({ value }) => value),
    ORDINAL_POSITION: optional(INT, ({ position }) => position),
  },
);

/** The tables that some statement or transaction is using, and how many are. */
function openTables({ instance, access }: Session): Iterable<QualifiedName & { users: Set<number> }> {
  const tables = new Map<string, QualifiedName & { users: Set<number> }>();
  for (const { key, granted, clientId } of instance.engine.metadataLocks.describe()) {
    if (key.namespace !== 'TABLE' || !granted || !access.canSee(key.database, key.name)) continue;
    const table = tables.get(quoteTable(key)) ?? { database: key.database, name: key.name, users: new Set() };
    tables.set(quoteTable(key), table);
    table.users.add(clientId);
  }
  return tables.values();
}

const SHOW_OPEN_TABLES = defineView(INFORMATION_SCHEMA, 'SHOW_OPEN_TABLES', openTables, {
  TABLE_SCHEMA: column(NAME, ({ database }) => database),
  TABLE_NAME: column(NAME, ({ name }) => name),
  IN_USE: column(COUNT, ({ users }) => users.size),
});

type Named = readonly [name: string, value: string];

function namedValues(name: string, list: (session: Session) => Iterable<Named>): VirtualTable {
  const sorted = (session: Session): Named[] =>
    [...list(session)].sort(([left], [right]) => compareCodePoints(left.toLowerCase(), right.toLowerCase()));
  return defineView(PERFORMANCE_SCHEMA, name, sorted, {
    VARIABLE_NAME: column(WORD, (named) => named[0]),
    VARIABLE_VALUE: optional(PHRASE, (named) => named[1]),
  });
}

/** A session's list includes the variables that have only a global value. */
function variablesOf(session: Session, wanted: Scope): Named[] {
  return VARIABLES.flatMap((variable) => {
    const scope = livesIn(variable, wanted) ? wanted : 'global';
    if (!livesIn(variable, scope)) return [];
    const value = show(variable.domain, currentValue(session, variable, scope));
    return [variable.name, ...(variable.aliases ?? [])].map((name): Named => [name, value]);
  });
}

function statusOf({ instance, status, link }: Session, scope: Scope): Map<string, string> {
  const figures = [...globalStatus(instance), ...(scope === 'session' ? sessionFigures(status) : [])];
  const values = new Map(figures.map(({ name, value }) => [name, String(value)]));
  const { dumpStatus, loadStatus } = instance.engine.storage.warmup;
  values.set('Innodb_buffer_pool_dump_status', dumpStatus).set('Innodb_buffer_pool_load_status', loadStatus);
  if (scope === 'global') return values;
  return values
    .set('Compression', link.compressed ? 'ON' : 'OFF')
    .set('Ssl_cipher', link.tls?.cipher ?? '')
    .set('Ssl_version', link.tls?.version ?? '');
}

export const ACTIVITY_VIEWS = [
  defineView(INFORMATION_SCHEMA, 'PROCESSLIST', visibleSessions, PROCESSES),
  defineView(PERFORMANCE_SCHEMA, 'processlist', visibleSessions, PROCESSES),
  CONNECT_ATTRIBUTES,
  SHOW_OPEN_TABLES,
  namedValues('global_variables', (session) => variablesOf(session, 'global')),
  namedValues('session_variables', (session) => variablesOf(session, 'session')),
  namedValues('persisted_variables', (session) => persistedFlags(session.instance.disk)),
  namedValues('global_status', (session) => statusOf(session, 'global')),
  namedValues('session_status', (session) => statusOf(session, 'session')),
];
