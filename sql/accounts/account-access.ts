/** Decides what a logged-in session may do. It follows the dictionary, so a GRANT or REVOKE holds at once. */
import {
  columnAccessDenied,
  databaseAccessDenied,
  noSuchDefiner,
  privilegeRequired,
  tableAccessDenied,
} from '../../core/errors/accounts.ts';
import type { MysqlError } from '../../core/errors/mysql-error.ts';
import type { Access, AccountName, PrivilegeNeed, RoutineName } from '../session/access.ts';
import type { Instance } from '../session/instance.ts';
import { INFORMATION_SCHEMA, PERFORMANCE_SCHEMA } from '../system/databases.ts';
import { type Account, accountKey, GLOBAL_TARGET, nameOf, routineTarget } from './account.ts';
import { Accounts } from './accounts.ts';
import { allPrivileges, GRANT_OPTION } from './privileges.ts';
import { Rights } from './rights.ts';

/** The tables of performance_schema that anyone may read. */
const PUBLIC_TABLES = new Set([
  'global_status',
  'global_variables',
  'persisted_variables',
  'processlist',
  'session_status',
  'session_variables',
]);

const SERVER_NAME: AccountName = { user: 'root', host: 'localhost' };
const EVERY_RIGHT = new Rights([{ ...GLOBAL_TARGET, privileges: [...allPrivileges('global'), GRANT_OPTION] }]);
const NO_RIGHTS = new Rights([]);

export class AccountAccess implements Access {
  readonly login: AccountName;
  readonly account: AccountName;
  private readonly instance: Instance;
  private readonly accounts: Accounts;
  private readonly unrestricted: boolean;
  private activeRoles: readonly AccountName[];
  private roleChanges = 0;
  private rightsVersion = -1;
  private ownRights = NO_RIGHTS;
  private readonly definersRights = new Map<string, Rights>();

  /** With no account, it is the server acting for itself, which may do anything. */
  constructor(instance: Instance, account: Account | null, login: AccountName = SERVER_NAME) {
    this.instance = instance;
    this.accounts = instance.components.get(Accounts);
    this.login = login;
    this.account = nameOf(account ?? login);
    this.unrestricted = account === null;
    this.activeRoles = account === null ? [] : this.rolesAtLogin(account);
  }

  get version(): number {
    return this.accounts.version + this.roleChanges;
  }

  get roles(): readonly AccountName[] {
    return this.activeRoles;
  }

  activateRoles(roles: readonly AccountName[]): void {
    this.activeRoles = roles.map(nameOf);
    this.roleChanges++;
  }

  require(needs: readonly PrivilegeNeed[]): void {
    for (const need of needs) if (!this.allows(need)) throw this.refusal(need);
  }

  allows(need: PrivilegeNeed): boolean {
    const { privilege, database, table, columns } = need;
    const rights = this.rightsOf(need.definer);
    if (database?.toLowerCase() === INFORMATION_SCHEMA) return privilege === 'SELECT';
    if (rights.has(privilege, database, table)) return true;
    if (database === null || table === null) return false;
    if (privilege === 'SELECT' && isPublicTable(database, table)) return true;
    if (columns === null || !rights.hasOnSomeColumn(privilege, database, table)) return false;
    return columns.every((column) => rights.has(privilege, database, table, column));
  }

  allowsOnRoutine(privilege: string, routine: RoutineName, definer: AccountName | null): boolean {
    return this.rightsOf(definer).hasOnRoutine(privilege, routineTarget(routine));
  }

  hasGlobal(...anyOf: readonly string[]): boolean {
    const rights = this.rightsOf(null);
    return anyOf.some((privilege) => rights.has(privilege, null));
  }

  requireGlobal(...anyOf: readonly string[]): void {
    if (!this.hasGlobal(...anyOf)) throw privilegeRequired(anyOf.join(' or '));
  }

  canSee(database: string, table: string | null, column?: string): boolean {
    if (database.toLowerCase() === INFORMATION_SCHEMA) return true;
    if (table === null ? database === PERFORMANCE_SCHEMA : isPublicTable(database, table)) return true;
    return this.rightsOf(null).hasAny(database, table, column ?? null);
  }

  canGrantOnDatabases(privilege: string, pattern: string): boolean {
    return this.rightsOf(null).hasOnPattern(privilege, pattern);
  }

  private rolesAtLogin(account: Account): readonly AccountName[] {
    return this.instance.globals.activate_all_roles_on_login ? account.roles.map(nameOf) : account.defaultRoles;
  }

  private rightsOf(definer: AccountName | null): Rights {
    if (this.rightsVersion !== this.version) {
      const account = this.accounts.find(this.account);
      this.ownRights = account ? new Rights(this.accounts.grantsOf(account, this.activeRoles)) : NO_RIGHTS;
      this.definersRights.clear();
      this.rightsVersion = this.version;
    }
    if (definer === null) return this.unrestricted ? EVERY_RIGHT : this.ownRights;
    let rights = this.definersRights.get(accountKey(definer));
    if (rights === undefined) {
      const account = this.accounts.find(definer);
      if (account === undefined) throw noSuchDefiner(definer);
      rights = new Rights(this.accounts.grantsOf(account, this.rolesAtLogin(account)));
      this.definersRights.set(accountKey(definer), rights);
    }
    return rights;
  }

  private refusal({ privilege, database, table, columns, definer }: PrivilegeNeed): MysqlError {
    if (database === null) return privilegeRequired(privilege);
    if (table === null || database.toLowerCase() === INFORMATION_SCHEMA) {
      return databaseAccessDenied(definer ?? this.account, database);
    }
    const rights = this.rightsOf(definer);
    const who = definer ?? this.login;
    const command = privilege === GRANT_OPTION ? 'GRANT' : privilege;
    const column = columns?.find((name) => !rights.has(privilege, database, table, name));
    return column !== undefined && rights.hasOnSomeColumn(privilege, database, table)
      ? columnAccessDenied(command, who, column, table)
      : tableAccessDenied(command, who, table);
  }
}

function isPublicTable(database: string, table: string): boolean {
  return database === PERFORMANCE_SCHEMA && PUBLIC_TABLES.has(table);
}
