/** An account as the dictionary keeps it: one object with its password, its grants and its roles. A role is one too. */
import type { ByteString } from '../../core/value.ts';
import type { DictionaryObject } from '../../engine/schema.ts';
import { quoteIdentifier } from '../parser/print/quote.ts';
import type { AccountName, RoutineName } from '../session/access.ts';
import type { PluginName } from './password.ts';
import type { Level } from './privileges.ts';

export const ACCOUNT_KIND = 'account';

/** The parts that are narrower than its level are empty. */
export interface GrantTarget {
  readonly level: Level;
  /** At the database level, a pattern in which `%` and `_` are wildcards. */
  readonly database: string;
  /** Or the routine, in lower case. */
  readonly table: string;
  readonly column: string;
}

export interface Grant extends GrantTarget {
  /** Never empty. */
  readonly privileges: readonly string[];
}

export interface GrantedRole extends AccountName {
  readonly withAdminOption: boolean;
}

export interface PastPassword {
  readonly plugin: PluginName;
  readonly hash: ByteString;
  /** Seconds since 1970. */
  readonly setAt: number;
}

export interface Account extends AccountName {
  readonly plugin: PluginName;
  readonly hash: ByteString;
  /** Seconds since 1970. */
  readonly passwordSetAt: number;
  readonly passwordExpired: boolean;
  /** In these four, null defers to the global variable. */
  readonly passwordLifetime: number | null;
  readonly passwordHistory: number | null;
  readonly passwordReuseDays: number | null;
  readonly passwordRequireCurrent: boolean | null;
  /** The newest first, for as long as a policy needs them. */
  readonly pastPasswords: readonly PastPassword[];
  readonly locked: boolean;
  readonly require: 'none' | 'ssl' | 'x509';
  readonly maxUserConnections: number;
  readonly comment: string | null;
  readonly grants: readonly Grant[];
  readonly roles: readonly GrantedRole[];
  readonly defaultRoles: readonly AccountName[];
}

export const GLOBAL_TARGET: GrantTarget = { level: 'global', database: '', table: '', column: '' };

export function routineTarget({ type, database, name }: RoutineName): GrantTarget {
  return { level: type, database, table: name.toLowerCase(), column: '' };
}

export function newAccount({ user, host }: AccountName, plugin: PluginName, now: number): Account {
  return {
    user,
    host: host.toLowerCase(),
    plugin,
    hash: '',
    passwordSetAt: now,
    passwordExpired: false,
    passwordLifetime: null,
    passwordHistory: null,
    passwordReuseDays: null,
    passwordRequireCurrent: null,
    pastPasswords: [],
    locked: false,
    require: 'none',
    maxUserConnections: 0,
    comment: null,
    grants: [],
    roles: [],
    defaultRoles: [],
  };
}

/** Users differ by case, and hosts do not. */
export function accountKey({ user, host }: AccountName): string {
  return JSON.stringify([user, host.toLowerCase()]);
}

export function sameAccount(left: AccountName, right: AccountName): boolean {
  return left.user === right.user && left.host.toLowerCase() === right.host.toLowerCase();
}

export function nameOf({ user, host }: AccountName): AccountName {
  return { user, host };
}

/** As USER() and the catalog's DEFINER columns show it. */
export const accountText = ({ user, host }: AccountName): string => `${user}@${host}`;

/** As a statement spells it. */
export const quoteAccount = ({ user, host }: AccountName): string =>
  `${quoteIdentifier(user)}@${quoteIdentifier(host)}`;

export function toDictionaryObject(account: Account): DictionaryObject {
  return { kind: ACCOUNT_KIND, database: '', name: accountKey(account), body: account };
}

export function targetKey({ level, database, table, column }: GrantTarget): string {
  return JSON.stringify([level, database, table, column.toLowerCase()]);
}

/** One grant for each target, with the privileges of all. */
export function mergeGrants(grants: readonly Grant[]): Grant[] {
  const merged = new Map<string, Grant>();
  for (const grant of grants) {
    const earlier = merged.get(targetKey(grant))?.privileges ?? [];
    merged.set(targetKey(grant), { ...grant, privileges: [...new Set([...earlier, ...grant.privileges])] });
  }
  return [...merged.values()].filter(({ privileges }) => privileges.length > 0);
}
