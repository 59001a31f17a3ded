/** Statements about users, roles and privileges. */
import type { ByteString } from '../../../core/value.ts';

/** A missing host is `%`. */
export interface AccountName {
  readonly user: string;
  readonly host: string;
}

/** Null stands for CURRENT_USER and USER(). */
export type AccountReference = AccountName | null;

export type AccountStatement =
  | CreateUser
  | AlterUser
  | { readonly kind: 'drop-user'; readonly accounts: readonly AccountReference[]; readonly ifExists: boolean }
  | {
      readonly kind: 'rename-user';
      readonly renames: readonly { readonly from: AccountReference; readonly to: AccountName }[];
    }
  | { readonly kind: 'create-role'; readonly roles: readonly AccountName[]; readonly ifNotExists: boolean }
  | { readonly kind: 'drop-role'; readonly roles: readonly AccountName[]; readonly ifExists: boolean }
  | GrantPrivileges
  | RevokePrivileges
  | { readonly kind: 'revoke-all'; readonly accounts: readonly AccountReference[] }
  | GrantRoles
  | RevokeRoles
  | { readonly kind: 'set-role'; readonly roles: RoleSelection }
  /** Also ALTER USER ... DEFAULT ROLE. */
  | { readonly kind: 'set-default-role'; readonly roles: RoleSelection; readonly accounts: readonly AccountReference[] }
  | {
      readonly kind: 'set-password';
      readonly account: AccountReference;
      readonly password: ByteString;
      readonly currentPassword: ByteString | null;
    };

export interface UserSpecification {
  readonly account: AccountReference;
  /** IDENTIFIED WITH, in lower case. */
  readonly plugin: string | null;
  /** BY, in the client's character set. */
  readonly password: ByteString | null;
  /** AS. */
  readonly hash: ByteString | null;
  /** REPLACE. */
  readonly currentPassword: ByteString | null;
}

/** Only what the statement says is present. */
export interface AccountOptions {
  require?: 'none' | 'ssl' | 'x509';
  maxQueriesPerHour?: number;
  maxUpdatesPerHour?: number;
  maxConnectionsPerHour?: number;
  maxUserConnections?: number;
  locked?: boolean;
  passwordExpired?: true;
  /** In days; 0 is NEVER. */
  passwordLifetime?: number | 'default';
  passwordHistory?: number | 'default';
  passwordReuseDays?: number | 'default';
  passwordRequireCurrent?: boolean | 'default';
  failedLoginAttempts?: number;
  passwordLockDays?: number | 'unbounded';
  comment?: string;
  attribute?: string;
}

export interface CreateUser {
  readonly kind: 'create-user';
  readonly ifNotExists: boolean;
  readonly users: readonly UserSpecification[];
  readonly defaultRoles: readonly AccountName[];
  readonly options: AccountOptions;
}

export interface AlterUser {
  readonly kind: 'alter-user';
  readonly ifExists: boolean;
  readonly users: readonly UserSpecification[];
  readonly options: AccountOptions;
}

export interface PrivilegeSpecification {
  /** Upper case with single spaces, such as `CREATE VIEW` or `BACKUP_ADMIN`. ALL PRIVILEGES is `ALL`. */
  readonly name: string;
  readonly columns: readonly string[] | null;
}

/** A null database is the current one. */
export type PrivilegeLevel =
  | { readonly kind: 'global' }
  | { readonly kind: 'database'; readonly database: string | null }
  | { readonly kind: 'table' | 'procedure' | 'function'; readonly database: string | null; readonly name: string };

export interface GrantPrivileges {
  readonly kind: 'grant';
  readonly privileges: readonly PrivilegeSpecification[];
  readonly level: PrivilegeLevel;
  readonly accounts: readonly AccountReference[];
  readonly withGrantOption: boolean;
}

export interface RevokePrivileges {
  readonly kind: 'revoke';
  readonly privileges: readonly PrivilegeSpecification[];
  readonly level: PrivilegeLevel;
  readonly accounts: readonly AccountReference[];
  readonly ifExists: boolean;
  readonly ignoreUnknownUser: boolean;
}

export interface GrantRoles {
  readonly kind: 'grant-roles';
  readonly roles: readonly AccountName[];
  readonly accounts: readonly AccountReference[];
  readonly withAdminOption: boolean;
}

export interface RevokeRoles {
  readonly kind: 'revoke-roles';
  readonly roles: readonly AccountName[];
  readonly accounts: readonly AccountReference[];
  readonly ifExists: boolean;
  readonly ignoreUnknownUser: boolean;
}

/** NONE is an empty list. */
export type RoleSelection =
  | { readonly kind: 'default' }
  | { readonly kind: 'all'; readonly except: readonly AccountName[] }
  | { readonly kind: 'list'; readonly roles: readonly AccountName[] };
