/** Granting, revoking and activating roles. */
import { roleGrantLoop, roleNotGranted, unknownAuthorizationId } from '../../../core/errors/accounts.ts';
import type { Task } from '../../../core/fiber.ts';
import { type Account, nameOf, sameAccount } from '../../accounts/account.ts';
import { Accounts, reachableRoles } from '../../accounts/accounts.ts';
import type { GrantRoles, RevokeRoles, RoleSelection } from '../../parser/ast/account.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { AccountName } from '../../session/access.ts';
import { NOTHING_CHANGED, type Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { AccountChange, failOrWarn, nameFor } from './account-change.ts';

const includes = (names: readonly AccountName[], name: AccountName): boolean =>
  names.some((each) => sameAccount(each, name));

function existing(account: Account | undefined, name: AccountName): Account {
  if (account === undefined) throw unknownAuthorizationId(name);
  return account;
}

/** Passing a role on takes ROLE_ADMIN, or holding it WITH ADMIN OPTION. */
export function requireRoleAdmin(roles: readonly AccountName[], { access, instance }: Session): void {
  const accounts = instance.components.get(Accounts);
  const own = accounts.find(access.account);
  const held = own === undefined ? [] : accounts.withRoles(own, access.roles).flatMap((holder) => holder.roles);
  const administered = held.filter(({ withAdminOption }) => withAdminOption);
  if (!roles.every((role) => includes(administered, role))) access.requireGlobal('WITH ADMIN', 'ROLE_ADMIN', 'SUPER');
}

export function* grantRoles({ roles, accounts, withAdminOption }: GrantRoles, session: Session): Task<Outcome> {
  const change = yield* AccountChange.begin(session);
  requireRoleAdmin(roles, session);
  for (const name of accounts.map((account) => nameFor(account, session))) {
    for (const role of roles.map((each) => existing(change.find(each), each))) {
      const account = existing(change.find(name), name);
      const heldByRole = reachableRoles([role], (each) => change.find(each));
      if (includes(heldByRole, account)) throw roleGrantLoop(account, role);
      const wasAdmin = account.roles.some((held) => held.withAdminOption && sameAccount(held, role));
      const others = account.roles.filter((held) => !sameAccount(held, role));
      change.put({ ...account, roles: [...others, { ...nameOf(role), withAdminOption: withAdminOption || wasAdmin }] });
    }
  }
  return yield* change.commit();
}

export function* revokeRoles(
  { roles, accounts, ifExists, ignoreUnknownUser }: RevokeRoles,
  session: Session,
): Task<Outcome> {
  const change = yield* AccountChange.begin(session);
  requireRoleAdmin(roles, session);
  for (const role of roles) if (!change.find(role)) failOrWarn(unknownAuthorizationId(role), ifExists, session);
  const kept = (role: AccountName): boolean => !includes(roles, role);
  for (const name of accounts.map((account) => nameFor(account, session))) {
    const account = change.find(name);
    if (account === undefined) failOrWarn(unknownAuthorizationId(name), ignoreUnknownUser, session);
    else change.put({ ...account, roles: account.roles.filter(kept), defaultRoles: account.defaultRoles.filter(kept) });
  }
  return yield* change.commit();
}

export function setRole({ roles }: StatementOf<'set-role'>, { access, instance }: Session): Outcome {
  const account = existing(instance.components.get(Accounts).find(access.account), access.account);
  access.activateRoles(selectRoles(roles, account));
  return NOTHING_CHANGED;
}

export function* setDefaultRole({ roles, accounts }: StatementOf<'set-default-role'>, session: Session): Task<Outcome> {
  const names = accounts.map((account) => nameFor(account, session));
  if (!names.every((name) => sameAccount(name, session.access.account))) session.access.requireGlobal('CREATE USER');
  const change = yield* AccountChange.begin(session);
  for (const name of names) {
    const account = existing(change.find(name), name);
    change.put({ ...account, defaultRoles: selectRoles(roles, account) });
  }
  return yield* change.commit();
}

export function selectRoles(selection: RoleSelection, account: Account): readonly AccountName[] {
  if (selection.kind === 'default') return account.defaultRoles;
  if (selection.kind === 'all') return account.roles.filter((role) => !includes(selection.except, role)).map(nameOf);
  const stranger = selection.roles.find((role) => !includes(account.roles, role));
  if (stranger !== undefined) throw roleNotGranted(stranger, account);
  return account.roles.filter((role) => includes(selection.roles, role)).map(nameOf);
}
