/** CREATE, ALTER, RENAME and DROP USER, CREATE and DROP ROLE, and SET PASSWORD. */
import {
  accountAlreadyExists,
  accountDoesNotExist,
  accountOperationFailed,
  badPasswordHash,
  currentPasswordOfAnother,
  nameTooLong,
  noMatchingAccount,
  passwordNotValid,
  pluginNotLoaded,
  unknownAuthorizationId,
} from '../../../core/errors/accounts.ts';
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { Task } from '../../../core/fiber.ts';
import { characterLength } from '../../../core/text/characters.ts';
import { type Account, nameOf, newAccount, quoteAccount, sameAccount } from '../../accounts/account.ts';
import { hashPassword, isPluginName, LONGEST_PASSWORD, PLUGINS } from '../../accounts/password.ts';
import { checkCurrentPassword, nowInSeconds, withPassword } from '../../accounts/password-policy.ts';
import { needOn } from '../../accounts/privileges.ts';
import type { AccountOptions, AlterUser, CreateUser, UserSpecification } from '../../parser/ast/account.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { AccountName } from '../../session/access.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { AccountChange, nameFor } from './account-change.ts';
import { defaultRolesText, identifiedText, optionsText } from './account-text.ts';
import { requireRoleAdmin } from './roles.ts';

const LONGEST_USER = 32;
const LONGEST_HOST = 255;

export function* createUser(statement: CreateUser, session: Session): Task<Outcome> {
  const { users, ifNotExists, defaultRoles, options } = statement;
  session.access.requireGlobal('CREATE USER');
  const change = yield* AccountChange.begin(session);
  const missingRole = defaultRoles.find((role) => change.find(role) === undefined);
  if (missingRole !== undefined) throw unknownAuthorizationId(missingRole);
  requireRoleAdmin(defaultRoles, session);

  const roles = defaultRoles.map((role) => ({ ...nameOf(role), withAdminOption: false }));
  const accounts = yield* forEachUser(users, session, (user): Account => {
    const blank = { ...blankAccount(nameFor(user.account, session), session), roles, defaultRoles };
    return configure(blank, user, options, session);
  });
  addAll(change, accounts, 'CREATE USER', ifNotExists, session);
  // An account that IF NOT EXISTS passed over keeps its own password.
  for (const [at, account] of accounts.entries())
    if (change.find(account) === account) change.put(account, users[at].password);
  const list = accounts.map((account) => `${quoteAccount(account)} ${identifiedText(account)}`).join(', ');
  const clauses = [...defaultRolesText(defaultRoles), ...optionsText(options)];
  return yield* change.commit([`CREATE USER${ifNotExists ? ' IF NOT EXISTS' : ''}`, list, ...clauses].join(' '));
}

/** A role is an account that is locked, with no usable password. */
export function* createRole({ roles, ifNotExists }: StatementOf<'create-role'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('CREATE USER', 'CREATE ROLE');
  const change = yield* AccountChange.begin(session);
  const accounts = roles.map((role) => ({ ...blankAccount(role, session), locked: true, passwordExpired: true }));
  addAll(change, accounts, 'CREATE ROLE', ifNotExists, session);
  return yield* change.commit();
}

export function* alterUser({ users, ifExists, options }: AlterUser, session: Session): Task<Outcome> {
  const { access } = session;
  const isOwnPassword = ({ account, password, plugin }: UserSpecification): boolean =>
    sameAccount(nameFor(account, session), access.account) && password !== null && plugin === null;
  if (Object.keys(options).length > 0 || !users.every(isOwnPassword)) access.requireGlobal('CREATE USER');

  const change = yield* AccountChange.begin(session);
  const missing: AccountName[] = [];
  const logged = yield* forEachUser(users, session, (user) => {
    const name = nameFor(user.account, session);
    const account = change.find(name);
    if (account === undefined) {
      missing.push(name);
      return quoteAccount(name);
    }
    checkReplace(account, user, session);
    const altered = configure(account, user, options, session);
    change.put(altered, user.password);
    return identifies(user) ? `${quoteAccount(name)} ${identifiedText(altered)}` : quoteAccount(name);
  });
  reportMissing(missing, 'ALTER USER', ifExists, session);
  return yield* change.commit(
    [`ALTER USER${ifExists ? ' IF EXISTS' : ''}`, logged.join(', '), ...optionsText(options)].join(' '),
  );
}

export function* setPassword(statement: StatementOf<'set-password'>, session: Session): Task<Outcome> {
  const { access } = session;
  const name = nameFor(statement.account, session);
  if (!sameAccount(name, access.account) && !access.hasGlobal('CREATE USER')) {
    access.require([needOn('UPDATE', 'mysql')]);
  }
  const change = yield* AccountChange.begin(session);
  const account = change.find(name);
  if (account === undefined) throw noMatchingAccount();
  const user = { ...statement, plugin: null, hash: null };
  checkReplace(account, user, session);
  const altered = configure(account, user, {}, session);
  change.put(altered, user.password);
  return yield* change.commit(`ALTER USER ${quoteAccount(name)} ${identifiedText(altered)}`);
}

export function* renameUser({ renames }: StatementOf<'rename-user'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('CREATE USER');
  const change = yield* AccountChange.begin(session);
  const failed: AccountName[] = [];
  for (const { from, to } of renames) {
    const name = nameFor(from, session);
    const account = change.find(name);
    const isGranted = change.all().some(({ roles }) => roles.some((role) => sameAccount(role, name)));
    if (account === undefined || isGranted || change.find(to) !== undefined) {
      failed.push(name);
    } else {
      change.remove(name);
      change.put({ ...account, ...nameOf(blankAccount(to, session)) });
    }
  }
  if (failed.length > 0) throw accountOperationFailed('RENAME USER', failed);
  return yield* change.commit();
}

export function* dropUser({ accounts, ifExists }: StatementOf<'drop-user'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('CREATE USER');
  const change = yield* AccountChange.begin(session);
  const names = accounts.map((account) => nameFor(account, session));
  reportMissing(removeAll(change, names), 'DROP USER', ifExists, session);
  return yield* change.commit();
}

export function* dropRole({ roles, ifExists }: StatementOf<'drop-role'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('CREATE USER', 'DROP ROLE');
  const change = yield* AccountChange.begin(session);
  if (roles.some((role) => change.find(role)?.locked === false)) session.access.requireGlobal('CREATE USER');
  reportMissing(removeAll(change, roles), 'DROP ROLE', ifExists, session);
  return yield* change.commit();
}

/** Hashing a password is slow by design, so other connections get their turn between users. */
function* forEachUser<T>(
  users: readonly UserSpecification[],
  { fiber }: Session,
  work: (user: UserSpecification) => T,
): Task<T[]> {
  const results: T[] = [];
  for (const user of users) {
    if (results.length > 0) yield fiber.pause;
    results.push(work(user));
  }
  return results;
}

function blankAccount(name: AccountName, { instance }: Session): Account {
  if (name.user === '') throw notSupported('anonymous accounts');
  if (characterLength(name.user) > LONGEST_USER) throw nameTooLong(name.user, 'user name', LONGEST_USER);
  if (characterLength(name.host) > LONGEST_HOST) throw nameTooLong(name.host, 'host name', LONGEST_HOST);
  return newAccount(name, instance.globals.default_authentication_plugin, nowInSeconds(instance));
}

function addAll(
  change: AccountChange,
  accounts: readonly Account[],
  operation: string,
  ifNotExists: boolean,
  session: Session,
): void {
  const taken: AccountName[] = [];
  for (const account of accounts) {
    if (change.find(account) === undefined) change.put(account);
    else taken.push(account);
  }
  if (taken.length > 0 && !ifNotExists) throw accountOperationFailed(operation, taken);
  for (const name of taken) session.note(accountAlreadyExists(name));
}

/** Also takes them, as roles, from those who hold them. Returns the names that were not there. */
function removeAll(change: AccountChange, names: readonly AccountName[]): AccountName[] {
  const missing: AccountName[] = [];
  for (const name of names) {
    if (change.find(name) === undefined) missing.push(name);
    else change.remove(name);
  }
  const remains = (role: AccountName): boolean => change.find(role) !== undefined;
  for (const holder of change.all().filter(({ roles }) => !roles.every(remains))) {
    change.put({ ...holder, roles: holder.roles.filter(remains), defaultRoles: holder.defaultRoles.filter(remains) });
  }
  return missing;
}

function reportMissing(names: readonly AccountName[], operation: string, ifExists: boolean, session: Session): void {
  if (names.length > 0 && !ifExists) throw accountOperationFailed(operation, names);
  for (const name of names) session.note(accountDoesNotExist(name));
}

function checkReplace(account: Account, { password, currentPassword }: UserSpecification, session: Session): void {
  const { access, instance } = session;
  if (!sameAccount(account, access.account)) {
    if (currentPassword !== null) throw currentPasswordOfAnother();
  } else if (password !== null) {
    checkCurrentPassword(account, currentPassword, access.hasGlobal('CREATE USER'), instance);
  }
}

function identifies({ plugin, password, hash }: UserSpecification): boolean {
  return plugin !== null || password !== null || hash !== null;
}

/** The options go first, since they may set the policy for the password. */
function configure(account: Account, user: UserSpecification, options: AccountOptions, { instance }: Session): Account {
  let result = withOptions(account, options);
  if (identifies(user)) {
    const { password } = user;
    const plugin = user.plugin ?? account.plugin;
    if (!isPluginName(plugin)) throw pluginNotLoaded(plugin);
    if (password !== null && password.length > LONGEST_PASSWORD) throw passwordNotValid();
    if (user.hash && !PLUGINS[plugin].format.test(user.hash)) throw badPasswordHash();
    result = withPassword(result, plugin, password, user.hash ?? hashPassword(plugin, password ?? ''), instance);
    // As in MySQL, naming a plugin alone clears the password and expires it.
    if (password === null && user.hash === null && account.hash !== '') result = { ...result, passwordExpired: true };
  }
  return options.passwordExpired ? { ...result, passwordExpired: true } : result;
}

function withOptions(account: Account, options: AccountOptions): Account {
  if (options.maxQueriesPerHour || options.maxUpdatesPerHour || options.maxConnectionsPerHour) {
    throw notSupported('hourly limits on accounts');
  }
  if (options.failedLoginAttempts || options.passwordLockDays) throw notSupported('FAILED_LOGIN_ATTEMPTS');
  if (options.attribute !== undefined) throw notSupported('ATTRIBUTE of an account');
  const policy = <T>(given: T | 'default' | undefined, current: T | null): T | null =>
    given === 'default' ? null : (given ?? current);
  return {
    ...account,
    require: options.require ?? account.require,
    maxUserConnections: options.maxUserConnections ?? account.maxUserConnections,
    locked: options.locked ?? account.locked,
    comment: options.comment ?? account.comment,
    passwordLifetime: policy(options.passwordLifetime, account.passwordLifetime),
    passwordHistory: policy(options.passwordHistory, account.passwordHistory),
    passwordReuseDays: policy(options.passwordReuseDays, account.passwordReuseDays),
    passwordRequireCurrent: policy(options.passwordRequireCurrent, account.passwordRequireCurrent),
  };
}
