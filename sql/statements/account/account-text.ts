/** Accounts and grants as SQL, for the SHOW statements and the binlog. */
import { type Account, type Grant, mergeGrants, quoteAccount } from '../../accounts/account.ts';
import {
  allPrivileges,
  DYNAMIC_PRIVILEGES,
  GRANT_OPTION,
  isRoutineLevel,
  privilegesAt,
} from '../../accounts/privileges.ts';
import type { AccountOptions } from '../../parser/ast/account.ts';
import { quoteIdentifier, quoteString } from '../../parser/print/quote.ts';
import type { AccountName } from '../../session/access.ts';
import { hexadecimalText } from '../../system/definitions/column-text.ts';

const PLAIN_HASH = /^[ -&(-[\]-~]*$/;

export function identifiedText({ plugin, hash }: Account): string {
  const literal = PLAIN_HASH.test(hash) ? `'${hash}'` : hexadecimalText(hash);
  return `IDENTIFIED WITH '${plugin}'${hash === '' ? '' : ` AS ${literal}`}`;
}

export function defaultRolesText(roles: readonly AccountName[]): string[] {
  return roles.length === 0 ? [] : [`DEFAULT ROLE ${roles.map(quoteAccount).join(',')}`];
}

export function optionsText(options: AccountOptions): string[] {
  const clause = <T>(value: T | undefined, text: (value: T) => string): string[] =>
    value === undefined ? [] : [text(value)];
  const orDefault = <T>(value: T | 'default', text: string): string => (value === 'default' ? 'DEFAULT' : text);
  return [
    ...clause(options.require, (rule) => `REQUIRE ${rule.toUpperCase()}`),
    ...clause(options.maxUserConnections, (count) => `WITH MAX_USER_CONNECTIONS ${count}`),
    ...clause(
      options.passwordLifetime,
      (days) => `PASSWORD EXPIRE ${orDefault(days, days === 0 ? 'NEVER' : `INTERVAL ${days} DAY`)}`,
    ),
    ...clause(options.passwordExpired, () => 'PASSWORD EXPIRE'),
    ...clause(options.locked, (locked) => `ACCOUNT ${locked ? 'LOCK' : 'UNLOCK'}`),
    ...clause(options.passwordHistory, (count) => `PASSWORD HISTORY ${orDefault(count, String(count))}`),
    ...clause(options.passwordReuseDays, (days) => `PASSWORD REUSE INTERVAL ${orDefault(days, `${days} DAY`)}`),
    ...clause(options.passwordRequireCurrent, (on) =>
      `PASSWORD REQUIRE CURRENT ${orDefault(on, on ? '' : 'OPTIONAL')}`.trimEnd(),
    ),
    ...clause(options.comment, (comment) => `COMMENT ${quoteString(comment)}`),
  ];
}

export function createUserText(account: Account): string {
  const options: AccountOptions = {
    require: account.require,
    maxUserConnections: account.maxUserConnections || undefined,
    passwordLifetime: account.passwordExpired ? undefined : (account.passwordLifetime ?? 'default'),
    passwordExpired: account.passwordExpired || undefined,
    locked: account.locked,
    passwordHistory: account.passwordHistory ?? 'default',
    passwordReuseDays: account.passwordReuseDays ?? 'default',
    passwordRequireCurrent: account.passwordRequireCurrent ?? 'default',
    comment: account.comment ?? undefined,
  };
  const clauses = [identifiedText(account), ...defaultRolesText(account.defaultRoles), ...optionsText(options)];
  return `CREATE USER ${quoteAccount(account)} ${clauses.join(' ')}`;
}

function objectText({ level, database, table }: Grant): string {
  const name = `${quoteIdentifier(database)}.${table === '' ? '*' : quoteIdentifier(table)}`;
  return isRoutineLevel(level) ? `${level.toUpperCase()} ${name}` : name;
}

/** The statements that would give `account` these grants, and its roles. */
export function grantsText(account: Account, grants: readonly Grant[]): string[] {
  const to = `TO ${quoteAccount(account)}`;
  const line = (list: string, object: string, held: readonly string[]): string =>
    `GRANT ${list || 'USAGE'} ON ${object} ${to}${held.includes(GRANT_OPTION) ? ' WITH GRANT OPTION' : ''}`;
  const merged = mergeGrants(grants);

  const global = merged.find(({ level }) => level === 'global')?.privileges ?? [];
  const dynamic = DYNAMIC_PRIVILEGES.filter((name) => global.includes(name));
  const lines = [line(privilegeList('global', global, []), '*.*', global)];
  if (dynamic.length > 0) lines.push(line(dynamic.join(','), '*.*', global));

  for (const level of ['database', 'table', 'procedure', 'function'] as const) {
    // The grants on a table's columns share its line.
    const inLevel = merged.filter((grant) => grant.level === level || (level === 'table' && grant.level === 'column'));
    for (const object of [...new Set(inLevel.map(objectText))].sort()) {
      const onObject = inLevel.filter((grant) => objectText(grant) === object);
      const whole = onObject.find((grant) => grant.level === level)?.privileges ?? [];
      const onColumns = onObject.filter((grant) => grant.level === 'column');
      lines.push(line(privilegeList(level, whole, onColumns), object, whole));
    }
  }

  for (const withAdminOption of [false, true]) {
    const roles = account.roles.filter((role) => role.withAdminOption === withAdminOption).map(quoteAccount);
    if (roles.length > 0)
      lines.push(`GRANT ${roles.sort().join(',')} ${to}${withAdminOption ? ' WITH ADMIN OPTION' : ''}`);
  }
  return lines;
}

function privilegeList(level: Grant['level'], whole: readonly string[], onColumns: readonly Grant[]): string {
  if ((level === 'database' || level === 'table') && allPrivileges(level).every((name) => whole.includes(name)))
    return 'ALL PRIVILEGES';
  const items = privilegesAt(level).flatMap(({ name }) => {
    const columns = onColumns
      .filter(({ privileges }) => privileges.includes(name))
      .map(({ column }) => quoteIdentifier(column));
    return [
      ...(whole.includes(name) && name !== GRANT_OPTION ? [name] : []),
      ...(columns.length > 0 ? [`${name} (${columns.sort().join(', ')})`] : []),
    ];
  });
  return items.join(', ');
}
