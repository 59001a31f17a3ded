import type { Dictionary } from '../../engine/dictionary.ts';
import type { AccountName } from '../session/access.ts';
import type { Instance } from '../session/instance.ts';
import { ACCOUNT_KIND, type Account, accountKey, type Grant, sameAccount } from './account.ts';
import { compareSpecificity, matchesHost } from './patterns.ts';

/** A server's accounts, read from the dictionary. Statements change them through an `AccountChange`. */
export class Accounts {
  private readonly dictionary: Dictionary;

  constructor(instance: Instance) {
    this.dictionary = instance.engine.dictionary;
  }

  /** Changes whenever an account may have. */
  get version(): number {
    return this.dictionary.version;
  }

  /** By user, then host. */
  all(): Account[] {
    return this.dictionary.objects(ACCOUNT_KIND).map(({ body }) => body as Account);
  }

  find(name: AccountName): Account | undefined {
    return this.dictionary.object(ACCOUNT_KIND, '', accountKey(name))?.body as Account | undefined;
  }

  /** The account that a client logs in to. `hosts` are the names and addresses that it goes by. */
  match(user: string, hosts: readonly string[]): Account | undefined {
    return this.all()
      .filter((account) => account.user === user && hosts.some((host) => matchesHost(account.host, host)))
      .sort((left, right) => compareSpecificity(left.host, right.host))[0];
  }

  /** An account, those of `roles` that it is still granted, and every role that they hold in turn. */
  withRoles(account: Account, roles: readonly AccountName[]): Account[] {
    const granted = account.roles.filter((role) => roles.some((wanted) => sameAccount(wanted, role)));
    return [account, ...reachableRoles(granted, (name) => this.find(name))];
  }

  grantsOf(account: Account, roles: readonly AccountName[]): Grant[] {
    return this.withRoles(account, roles).flatMap(({ grants }) => grants);
  }
}

export function reachableRoles(
  roles: readonly AccountName[],
  find: (name: AccountName) => Account | undefined,
): Account[] {
  const reached = new Map<string, Account>();
  const pending = [...roles];
  for (const name of pending) {
    const role = reached.has(accountKey(name)) ? undefined : find(name);
    if (role === undefined) continue;
    reached.set(accountKey(name), role);
    pending.push(...role.roles);
  }
  return [...reached.values()];
}
