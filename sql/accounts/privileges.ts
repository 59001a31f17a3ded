/** The privileges, and the levels at which each can be granted. */
import type { PrivilegeNeed } from '../session/access.ts';

/** A privilege that can be granted at one level can be granted at those before it. */
const NESTED_LEVELS = ['global', 'database', 'table', 'column'] as const;
type NestedLevel = (typeof NESTED_LEVELS)[number];
export type RoutineLevel = 'procedure' | 'function';
export type Level = NestedLevel | RoutineLevel;

export interface Privilege {
  /** As GRANT spells it. */
  readonly name: string;
  /** Its column in mysql.user, and in mysql.db if it has one there. */
  readonly column: string;
  readonly narrowest: NestedLevel;
  readonly description: string;
}

export const GRANT_OPTION = 'GRANT OPTION';

const privilege = (name: string, stem: string, narrowest: NestedLevel, description: string): Privilege => ({
  name,
  column: `${stem}_priv`,
  narrowest,
  description,
});

/** In the order of SHOW GRANTS. */
export const STATIC_PRIVILEGES: readonly Privilege[] = [
  privilege('SELECT', 'Select', 'column', 'Read rows'),
  privilege('INSERT', 'Insert', 'column', 'Add rows'),
  privilege('UPDATE', 'Update', 'column', 'Change rows'),
  privilege('DELETE', 'Delete', 'table', 'Remove rows'),
  privilege('CREATE', 'Create', 'table', 'Create databases and tables'),
  privilege('DROP', 'Drop', 'table', 'Drop databases, tables and views'),
  privilege('RELOAD', 'Reload', 'global', 'Use FLUSH'),
  privilege('SHUTDOWN', 'Shutdown', 'global', 'Stop the server'),
  privilege('PROCESS', 'Process', 'global', "See every connection, and the engine's state"),
  privilege('FILE', 'File', 'global', "Read and write the server's files"),
  privilege(GRANT_OPTION, 'Grant', 'table', "Pass one's privileges on"),
  privilege('REFERENCES', 'References', 'column', 'Make foreign keys to a table'),
  privilege('INDEX', 'Index', 'table', 'Create and drop indexes'),
  privilege('ALTER', 'Alter', 'table', 'Alter tables'),
  privilege('SHOW DATABASES', 'Show_db', 'global', "See every database's name"),
  privilege('SUPER', 'Super', 'global', "Set global variables, and kill others' connections"),
  privilege('CREATE TEMPORARY TABLES', 'Create_tmp_table', 'database', 'Create temporary tables'),
  privilege('LOCK TABLES', 'Lock_tables', 'database', 'Use LOCK TABLES on readable tables'),
  privilege('EXECUTE', 'Execute', 'database', 'Run stored routines'),
  privilege('REPLICATION SLAVE', 'Repl_slave', 'global', 'Read the binlog'),
  privilege('REPLICATION CLIENT', 'Repl_client', 'global', 'See the state of replication'),
  privilege('CREATE VIEW', 'Create_view', 'table', 'Create views'),
  privilege('SHOW VIEW', 'Show_view', 'table', 'See the definitions of views'),
  privilege('CREATE ROUTINE', 'Create_routine', 'database', 'Create stored routines'),
  privilege('ALTER ROUTINE', 'Alter_routine', 'database', 'Alter and drop stored routines'),
  privilege('CREATE USER', 'Create_user', 'global', 'Create, change and drop accounts'),
  privilege('EVENT', 'Event', 'database', 'Create, change and drop events'),
  privilege('TRIGGER', 'Trigger', 'table', 'Create and drop triggers'),
  privilege('CREATE TABLESPACE', 'Create_tablespace', 'global', 'Create, change and drop tablespaces'),
  privilege('CREATE ROLE', 'Create_role', 'global', 'Create roles'),
  privilege('DROP ROLE', 'Drop_role', 'global', 'Drop roles'),
];

/** Global privileges that each give a part of what SUPER or RELOAD does. */
export const DYNAMIC_PRIVILEGES: readonly string[] = [
  'BACKUP_ADMIN',
  'BINLOG_ADMIN',
  'CONNECTION_ADMIN',
  'FLUSH_OPTIMIZER_COSTS',
  'FLUSH_STATUS',
  'FLUSH_TABLES',
  'FLUSH_USER_RESOURCES',
  'REPLICATION_SLAVE_ADMIN',
  'ROLE_ADMIN',
  'SESSION_VARIABLES_ADMIN',
  'SET_USER_ID',
  'SHOW_ROUTINE',
  'SYSTEM_VARIABLES_ADMIN',
  'XA_RECOVER_ADMIN',
];

const ROUTINE_PRIVILEGES = ['EXECUTE', 'ALTER ROUTINE', GRANT_OPTION];

export const isRoutineLevel = (level: string): level is RoutineLevel => level === 'procedure' || level === 'function';

/** The static privileges of a level, in order, with GRANT OPTION. */
export function privilegesAt(level: Level): Privilege[] {
  if (isRoutineLevel(level)) return STATIC_PRIVILEGES.filter(({ name }) => ROUTINE_PRIVILEGES.includes(name));
  return STATIC_PRIVILEGES.filter(({ narrowest }) => NESTED_LEVELS.indexOf(narrowest) >= NESTED_LEVELS.indexOf(level));
}

/** What ALL PRIVILEGES stands for. */
export function allPrivileges(level: Level): string[] {
  const names = privilegesAt(level).map(({ name }) => name);
  return [...names.filter((name) => name !== GRANT_OPTION), ...(level === 'global' ? DYNAMIC_PRIVILEGES : [])];
}

/** The session's own privilege on a whole database, or on a whole table. */
export function needOn(privilege: string, database: string, table: string | null = null): PrivilegeNeed {
  return { privilege, database, table, columns: null, definer: null };
}

/** What it takes to see the passwords and grants of other accounts. */
export const READ_ACCOUNTS = needOn('SELECT', 'mysql', 'user');
