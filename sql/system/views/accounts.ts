/** Accounts and their grants: the grant tables of the mysql database, and the privilege views of information_schema. */
import { DATETIME } from '../../../core/types/types.ts';
import { type Account, GLOBAL_TARGET, type Grant, mergeGrants, sameAccount } from '../../accounts/account.ts';
import { Accounts } from '../../accounts/accounts.ts';
import {
  allPrivileges,
  DYNAMIC_PRIVILEGES,
  GRANT_OPTION,
  type Level,
  privilegesAt,
  READ_ACCOUNTS,
} from '../../accounts/privileges.ts';
import type { AccountName } from '../../session/access.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../databases.ts';
import type { VirtualTable } from '../virtual-table.ts';
import {
  CATALOG,
  capitalized,
  column,
  defineView,
  fixed,
  LONG_TEXT,
  localTime,
  NAME,
  optional,
  PHRASE,
  POSITION,
  type ViewColumn,
  WORD,
  yesOrNo,
} from './define.ts';

const MYSQL = 'mysql';
const SSL_TYPES = { none: '', ssl: 'ANY', x509: 'X509' } as const;

interface OfAccount {
  readonly account: Account;
}

interface AccountGrant extends OfAccount {
  readonly grant: Grant;
}

const flag = (truth: boolean): string => (truth ? 'Y' : 'N');

const everyAccount = ({ instance }: Session): Account[] => instance.components.get(Accounts).all();

function ownAccount(session: Session): Account[] {
  return everyAccount(session).filter((account) => sameAccount(account, session.access.account));
}

/** information_schema shows others' privileges only to someone who could read them in mysql.user. */
function visibleAccounts(session: Session): Account[] {
  return session.access.allows(READ_ACCOUNTS) ? everyAccount(session) : ownAccount(session);
}

/** Every account has a global grant, if only of nothing. */
function grantsAt(level: Level, accounts: readonly Account[]): AccountGrant[] {
  return accounts.flatMap((account) => {
    const held = account.grants.filter((grant) => grant.level === level);
    if (level === 'global' && held.length === 0) held.push({ ...GLOBAL_TARGET, privileges: [] });
    return held.map((grant) => ({ account, grant }));
  });
}

const HOST = column(PHRASE, ({ account }: OfAccount) => account.host);
const USER = column(NAME, ({ account }: OfAccount) => account.user);
const DATABASE = column(NAME, ({ grant }: AccountGrant) => grant.database);
const TABLE = column(NAME, ({ grant }: AccountGrant) => grant.table);
const COLUMN = column(WORD, ({ grant }: AccountGrant) => grant.column);

function privilegeFlags(level: Level): Record<string, ViewColumn<AccountGrant>> {
  return Object.fromEntries(
    privilegesAt(level).map(({ name, column: columnName }) => [
      columnName,
      column(WORD, ({ grant }: AccountGrant) => flag(grant.privileges.includes(name))),
    ]),
  );
}

/** As the SET columns of mysql.tables_priv spell them. */
function privilegeSet(privileges: readonly string[]): string {
  return privilegesAt('database')
    .filter(({ name }) => privileges.includes(name))
    .map(({ name }) => (name === GRANT_OPTION ? 'Grant' : capitalized(name)))
    .join(',');
}

const USERS = defineView(MYSQL, 'user', (session: Session) => grantsAt('global', everyAccount(session)), {
  Host: HOST,
  User: USER,
  ...privilegeFlags('global'),
  ssl_type: column(WORD, ({ account }) => SSL_TYPES[account.require]),
  ssl_cipher: fixed(PHRASE, ''),
  x509_issuer: fixed(PHRASE, ''),
  x509_subject: fixed(PHRASE, ''),
  max_questions: fixed(POSITION, 0),
  max_updates: fixed(POSITION, 0),
  max_connections: fixed(POSITION, 0),
  max_user_connections: column(POSITION, ({ account }) => account.maxUserConnections),
  plugin: column(WORD, ({ account }) => account.plugin),
  authentication_string: optional(LONG_TEXT, ({ account }) => account.hash),
  password_expired: column(WORD, ({ account }) => flag(account.passwordExpired)),
  password_last_changed: optional(DATETIME, ({ account }, session) => localTime(account.passwordSetAt, session)),
  password_lifetime: optional(POSITION, ({ account }) => account.passwordLifetime),
  account_locked: column(WORD, ({ account }) => flag(account.locked)),
  Password_reuse_history: optional(POSITION, ({ account }) => account.passwordHistory),
  Password_reuse_time: optional(POSITION, ({ account }) => account.passwordReuseDays),
  Password_require_current: optional(WORD, ({ account: { passwordRequireCurrent: on } }) =>
    on === null ? null : flag(on),
  ),
  User_attributes: optional(LONG_TEXT, ({ account: { comment } }) =>
    comment === null ? null : `{"metadata": {"comment": ${JSON.stringify(comment)}}}`,
  ),
});

function tableGrants(session: Session): (AccountGrant & { readonly onColumns: readonly string[] })[] {
  return everyAccount(session).flatMap((account) => {
    const inTables = account.grants.filter(({ level }) => level === 'table' || level === 'column');
    return mergeGrants(inTables.map((grant) => ({ ...grant, level: 'table', column: '' }))).map((merged) => {
      const held = (level: Level): string[] =>
        inTables
          .filter(
            (grant) => grant.level === level && grant.database === merged.database && grant.table === merged.table,
          )
          .flatMap(({ privileges }) => privileges);
      return { account, grant: { ...merged, privileges: held('table') }, onColumns: held('column') };
    });
  });
}

const withEach = <Item>(
  accounts: readonly Account[],
  items: (account: Account) => readonly Item[],
): (OfAccount & { item: Item })[] => accounts.flatMap((account) => items(account).map((item) => ({ account, item })));

const GRANT_TABLES = [
  USERS,
  defineView(MYSQL, 'db', (session: Session) => grantsAt('database', everyAccount(session)), {
    Host: HOST,
    Db: DATABASE,
    User: USER,
    ...privilegeFlags('database'),
  }),
  defineView(MYSQL, 'tables_priv', tableGrants, {
    Host: HOST,
    Db: DATABASE,
    User: USER,
    Table_name: TABLE,
    Table_priv: column(PHRASE, ({ grant }) => privilegeSet(grant.privileges)),
    Column_priv: column(PHRASE, ({ onColumns }) => privilegeSet(onColumns)),
  }),
  defineView(MYSQL, 'columns_priv', (session: Session) => grantsAt('column', everyAccount(session)), {
    Host: HOST,
    Db: DATABASE,
    User: USER,
    Table_name: TABLE,
    Column_name: COLUMN,
    Column_priv: column(PHRASE, ({ grant }) => privilegeSet(grant.privileges)),
  }),
  defineView(
    MYSQL,
    'procs_priv',
    (session: Session) =>
      (['function', 'procedure'] as const).flatMap((level) => grantsAt(level, everyAccount(session))),
    {
      Host: HOST,
      Db: DATABASE,
      User: USER,
      Routine_name: TABLE,
      Routine_type: column(WORD, ({ grant }) => grant.level.toUpperCase()),
      Proc_priv: column(PHRASE, ({ grant }) => privilegeSet(grant.privileges)),
    },
  ),
  defineView(
    MYSQL,
    'global_grants',
    (session: Session) =>
      singlePrivileges('global', everyAccount(session)).filter(({ privilege }) =>
        DYNAMIC_PRIVILEGES.includes(privilege),
      ),
    {
      USER,
      HOST,
      PRIV: column(WORD, ({ privilege }) => privilege),
      WITH_GRANT_OPTION: column(WORD, ({ grantable }) => flag(grantable)),
    },
  ),
  defineView(MYSQL, 'role_edges', (session: Session) => withEach(everyAccount(session), ({ roles }) => roles), {
    FROM_HOST: column(PHRASE, ({ item }) => item.host),
    FROM_USER: column(NAME, ({ item }) => item.user),
    TO_HOST: HOST,
    TO_USER: USER,
    WITH_ADMIN_OPTION: column(WORD, ({ item }) => flag(item.withAdminOption)),
  }),
  defineView(
    MYSQL,
    'default_roles',
    (session: Session) => withEach(everyAccount(session), ({ defaultRoles }) => defaultRoles),
    {
      HOST,
      USER,
      DEFAULT_ROLE_HOST: column(PHRASE, ({ item }) => item.host),
      DEFAULT_ROLE_USER: column(NAME, ({ item }) => item.user),
    },
  ),
  defineView(
    MYSQL,
    'password_history',
    (session: Session) => withEach(everyAccount(session), ({ pastPasswords }) => pastPasswords),
    {
      Host: HOST,
      User: USER,
      Password_timestamp: column(DATETIME, ({ item }, session) => localTime(item.setAt, session)),
      Password: optional(LONG_TEXT, ({ item }) => item.hash),
    },
  ),
];

interface SinglePrivilege extends AccountGrant {
  readonly privilege: string;
  readonly grantable: boolean;
}

function singlePrivileges(level: Level, accounts: readonly Account[]): SinglePrivilege[] {
  return grantsAt(level, accounts).flatMap(({ account, grant }) => {
    const grantable = account.grants.some(
      (each) =>
        each.database === grant.database && each.table === grant.table && each.privileges.includes(GRANT_OPTION),
    );
    const held = allPrivileges(level).filter((privilege) => grant.privileges.includes(privilege));
    return (held.length > 0 ? held : ['USAGE']).map((privilege) => ({ account, grant, privilege, grantable }));
  });
}

function privilegeView(name: string, level: Level, place: Record<string, ViewColumn<AccountGrant>>): VirtualTable {
  return defineView(INFORMATION_SCHEMA, name, (session: Session) => singlePrivileges(level, visibleAccounts(session)), {
    GRANTEE: column(PHRASE, ({ account }) => `'${account.user}'@'${account.host}'`),
    TABLE_CATALOG: CATALOG,
    ...place,
    PRIVILEGE_TYPE: column(WORD, ({ privilege }) => privilege),
    IS_GRANTABLE: column(WORD, ({ grantable }) => yesOrNo(grantable)),
  });
}

function isDefault(role: AccountName, session: Session): string {
  return yesOrNo(ownAccount(session).some(({ defaultRoles }) => defaultRoles.some((each) => sameAccount(each, role))));
}

const PRIVILEGE_VIEWS = [
  privilegeView('USER_PRIVILEGES', 'global', {}),
  privilegeView('SCHEMA_PRIVILEGES', 'database', { TABLE_SCHEMA: DATABASE }),
  privilegeView('TABLE_PRIVILEGES', 'table', { TABLE_SCHEMA: DATABASE, TABLE_NAME: TABLE }),
  privilegeView('COLUMN_PRIVILEGES', 'column', { TABLE_SCHEMA: DATABASE, TABLE_NAME: TABLE, COLUMN_NAME: COLUMN }),
  defineView(INFORMATION_SCHEMA, 'ENABLED_ROLES', ({ access }: Session) => access.roles, {
    ROLE_NAME: column(NAME, ({ user }) => user),
    ROLE_HOST: column(PHRASE, ({ host }) => host),
    IS_DEFAULT: column(WORD, isDefault),
    IS_MANDATORY: fixed(WORD, 'NO'),
  }),
  defineView(
    INFORMATION_SCHEMA,
    'APPLICABLE_ROLES',
    (session: Session) => withEach(ownAccount(session), ({ roles }) => roles),
    {
      USER,
      HOST,
      GRANTEE: USER,
      GRANTEE_HOST: HOST,
      ROLE_NAME: column(NAME, ({ item }) => item.user),
      ROLE_HOST: column(PHRASE, ({ item }) => item.host),
      IS_GRANTABLE: column(WORD, ({ item }) => yesOrNo(item.withAdminOption)),
      IS_DEFAULT: column(WORD, ({ item }, session) => isDefault(item, session)),
      IS_MANDATORY: fixed(WORD, 'NO'),
    },
  ),
];

export const ACCOUNT_VIEWS = [...GRANT_TABLES, ...PRIVILEGE_VIEWS];
