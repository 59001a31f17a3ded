/** Users, roles and privileges. */
import { notSupported } from '../../../core/errors/mysql-error.ts';
import type { ByteString } from '../../../core/value.ts';
import type {
  AccountName,
  AccountOptions,
  AccountReference,
  AccountStatement,
  PrivilegeLevel,
  PrivilegeSpecification,
  RoleSelection,
  UserSpecification,
} from '../ast/account.ts';
import type { Reader } from '../reader.ts';

export function accountName(reader: Reader): AccountName {
  const user = reader.identifierOrString();
  return { user, host: reader.isType('variable') ? reader.takeText().toLowerCase() : '%' };
}

export function accountReference(reader: Reader): AccountReference {
  if (reader.acceptAll('user', '(', ')')) return null;
  if (!reader.accept('current_user')) return accountName(reader);
  reader.acceptAll('(', ')');
  return null;
}

function newPassword(reader: Reader): ByteString {
  if (reader.is('random')) throw notSupported('random passwords');
  return reader.bytes();
}

function replacedPassword(reader: Reader): ByteString | null {
  const password = reader.accept('replace') ? reader.bytes() : null;
  if (reader.is('retain') || reader.is('discard')) throw notSupported('dual passwords');
  return password;
}

function userSpecification(reader: Reader): UserSpecification {
  const account = accountReference(reader);
  let plugin: string | null = null;
  let password: ByteString | null = null;
  let hash: ByteString | null = null;
  if (reader.accept('identified')) {
    if (reader.accept('with')) plugin = reader.identifierOrString().toLowerCase();
    if (plugin !== null && reader.accept('as')) hash = reader.bytes();
    else if (reader.accept('by')) password = newPassword(reader);
    else if (plugin === null) throw reader.error();
  }
  return { account, plugin, password, hash, currentPassword: replacedPassword(reader) };
}

const RESOURCE_LIMITS = new Map([
  ['max_queries_per_hour', 'maxQueriesPerHour'],
  ['max_updates_per_hour', 'maxUpdatesPerHour'],
  ['max_connections_per_hour', 'maxConnectionsPerHour'],
  ['max_user_connections', 'maxUserConnections'],
] as const);

function days(reader: Reader): number {
  const count = reader.integer();
  reader.expect('day');
  return count;
}

/** After PASSWORD. */
function passwordOption(reader: Reader, options: AccountOptions): void {
  const option = reader.expectOneOf('expire', 'history', 'reuse', 'require');
  if (option === 'reuse') reader.expect('interval');
  if (option === 'require') reader.expect('current');
  const byDefault = reader.acceptOneOf('default');
  if (option === 'history') options.passwordHistory = byDefault ?? reader.integer();
  else if (option === 'reuse') options.passwordReuseDays = byDefault ?? days(reader);
  else if (option === 'require') options.passwordRequireCurrent = byDefault ?? !reader.accept('optional');
  else if (byDefault !== null || reader.accept('never')) options.passwordLifetime = byDefault ?? 0;
  else if (reader.accept('interval')) options.passwordLifetime = days(reader);
  else options.passwordExpired = true;
}

function accountOptions(reader: Reader): AccountOptions {
  const options: AccountOptions = {};
  if (reader.accept('require')) {
    if (['cipher', 'issuer', 'subject'].includes(reader.token))
      throw notSupported(`REQUIRE ${reader.token.toUpperCase()}`);
    options.require = reader.expectOneOf('none', 'ssl', 'x509');
  }
  if (reader.accept('with')) {
    do options[reader.choose(RESOURCE_LIMITS)] = reader.integer();
    while (reader.token.startsWith('max_'));
  }
  for (;;) {
    if (reader.accept('password')) passwordOption(reader, options);
    else if (reader.accept('account')) options.locked = reader.expectOneOf('lock', 'unlock') === 'lock';
    else if (reader.accept('failed_login_attempts')) options.failedLoginAttempts = reader.integer();
    else if (reader.accept('password_lock_time'))
      options.passwordLockDays = reader.acceptOneOf('unbounded') ?? reader.integer();
    else if (reader.accept('comment')) options.comment = reader.string();
    else if (reader.accept('attribute')) options.attribute = reader.string();
    else return options;
  }
}

export function parseCreateUser(reader: Reader): AccountStatement {
  const ifNotExists = reader.ifNotExists();
  const users = reader.list(userSpecification);
  const defaultRoles = reader.acceptAll('default', 'role') ? reader.list(accountName) : [];
  return { kind: 'create-user', ifNotExists, users, defaultRoles, options: accountOptions(reader) };
}

export function parseAlterUser(reader: Reader): AccountStatement {
  const ifExists = reader.ifExists();
  const users = reader.list(userSpecification);
  if (reader.acceptAll('default', 'role')) {
    return { kind: 'set-default-role', roles: roleSelection(reader), accounts: users.map(({ account }) => account) };
  }
  return { kind: 'alter-user', ifExists, users, options: accountOptions(reader) };
}

export function parseRenameUser(reader: Reader): AccountStatement {
  const renames = reader.list(() => {
    const from = accountReference(reader);
    reader.expect('to');
    return { from, to: accountName(reader) };
  });
  return { kind: 'rename-user', renames };
}

export function roleSelection(reader: Reader): RoleSelection {
  if (reader.accept('default')) return { kind: 'default' };
  if (reader.accept('all')) return { kind: 'all', except: reader.accept('except') ? reader.list(accountName) : [] };
  return { kind: 'list', roles: reader.accept('none') ? [] : reader.list(accountName) };
}

export function parseSetDefaultRole(reader: Reader): AccountStatement {
  const roles = roleSelection(reader);
  reader.expect('to');
  return { kind: 'set-default-role', roles, accounts: reader.list(accountReference) };
}

export function parseSetPassword(reader: Reader): AccountStatement {
  const account = reader.accept('for') ? accountReference(reader) : null;
  if (!reader.accept('to')) reader.expect('=');
  return { kind: 'set-password', account, password: newPassword(reader), currentPassword: replacedPassword(reader) };
}

/** Whether ON comes before `recipients`, which makes the list one of privileges and not of roles. */
function listsPrivileges(reader: Reader, recipients: string): boolean {
  const here = reader.save();
  while (!reader.is('on') && !reader.is(recipients) && !reader.isType('end')) reader.advance();
  const privileges = reader.is('on');
  reader.restore(here);
  return privileges;
}

function privilege(reader: Reader): PrivilegeSpecification {
  const words: string[] = [];
  while (reader.isType('word') && !reader.is('on')) words.push(reader.take());
  if (words.length === 0) throw reader.error();
  const name = words.join(' ').toUpperCase();
  if (name === 'PROXY') throw notSupported('proxy users');
  return { name: name === 'ALL PRIVILEGES' ? 'ALL' : name, columns: reader.is('(') ? reader.identifierList() : null };
}

function privilegeLevel(reader: Reader): PrivilegeLevel {
  reader.expect('on');
  const kind = reader.acceptOneOf('table', 'procedure', 'function') ?? 'table';
  if (reader.accept('*')) return reader.acceptAll('.', '*') ? { kind: 'global' } : { kind: 'database', database: null };
  const first = reader.identifier();
  if (!reader.accept('.')) return { kind, database: null, name: first };
  return reader.accept('*')
    ? { kind: 'database', database: first }
    : { kind, database: first, name: reader.identifier() };
}

function recipientsAfter(reader: Reader, word: string): AccountReference[] {
  reader.expect(word);
  return reader.list(accountReference);
}

export function parseGrant(reader: Reader): AccountStatement {
  if (!listsPrivileges(reader, 'to')) {
    return {
      kind: 'grant-roles',
      roles: reader.list(accountName),
      accounts: recipientsAfter(reader, 'to'),
      withAdminOption: reader.acceptAll('with', 'admin', 'option'),
    };
  }
  return {
    kind: 'grant',
    privileges: reader.list(privilege),
    level: privilegeLevel(reader),
    accounts: recipientsAfter(reader, 'to'),
    withGrantOption: reader.acceptAll('with', 'grant', 'option'),
  };
}

export function parseRevoke(reader: Reader): AccountStatement {
  const ifExists = reader.ifExists();
  const rest = (): { accounts: AccountReference[]; ifExists: boolean; ignoreUnknownUser: boolean } => ({
    accounts: recipientsAfter(reader, 'from'),
    ifExists,
    ignoreUnknownUser: reader.acceptAll('ignore', 'unknown', 'user'),
  });
  if (listsPrivileges(reader, 'from')) {
    return { kind: 'revoke', privileges: reader.list(privilege), level: privilegeLevel(reader), ...rest() };
  }
  if (!reader.accept('all')) return { kind: 'revoke-roles', roles: reader.list(accountName), ...rest() };
  reader.accept('privileges');
  reader.expectAll(',', 'grant', 'option');
  return { kind: 'revoke-all', accounts: recipientsAfter(reader, 'from') };
}
