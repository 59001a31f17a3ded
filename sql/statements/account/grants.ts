/** GRANT and REVOKE of privileges. Either takes GRANT OPTION, and each privilege that it names, at that level. */

import {
  accessDenied,
  accountDoesNotExist,
  cannotRevokeAll,
  databaseAccessDenied,
  grantToMissingAccount,
  illegalGrant,
  illegalPrivilegeLevel,
  noSuchGrant,
  noSuchTableGrant,
  unknownPrivilege,
} from '../../../core/errors/accounts.ts';
import { notSupported } from '../../../core/errors/mysql-error.ts';
import { noSuchRoutine } from '../../../core/errors/programs.ts';
import { noSuchTable, unknownColumn } from '../../../core/errors/queries.ts';
import { wrongDatabaseName, wrongTableName } from '../../../core/errors/schema.ts';
import { wrongUsage } from '../../../core/errors/syntax.ts';
import type { Task } from '../../../core/fiber.ts';
import {
  type Account,
  GLOBAL_TARGET,
  type Grant,
  type GrantTarget,
  mergeGrants,
  routineTarget,
  targetKey,
} from '../../accounts/account.ts';
import { Accounts } from '../../accounts/accounts.ts';
import {
  allPrivileges,
  DYNAMIC_PRIVILEGES,
  GRANT_OPTION,
  isRoutineLevel,
  type Level,
  privilegesAt,
  STATIC_PRIVILEGES,
} from '../../accounts/privileges.ts';
import type {
  GrantPrivileges,
  PrivilegeLevel,
  PrivilegeSpecification,
  RevokePrivileges,
} from '../../parser/ast/account.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import { findRoutine } from '../../programs/definitions.ts';
import { requireOnRoutine } from '../../programs/rights.ts';
import { findView } from '../../resolver/view.ts';
import type { Outcome } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { INFORMATION_SCHEMA } from '../../system/databases.ts';
import { checkName } from '../ddl/names.ts';
import { describeView } from '../query/run.ts';
import { AccountChange, failOrWarn, nameFor } from './account-change.ts';

export function* grant(statement: GrantPrivileges, session: Session): Task<Outcome> {
  const target = targetOf(statement.level, session);
  const named = grantsFor(statement.privileges, target);
  const change = yield* AccountChange.begin(session);
  requireAuthority(named, target, session);
  const { level, database, table: name } = target;
  if (isRoutineLevel(level) && findRoutine(session.instance.engine.dictionary, level, database, name) === undefined) {
    throw noSuchRoutine(level.toUpperCase(), `${database}.${name}`);
  }
  const granted = target.level === 'table' ? checkedAgainstTable(named, target, session) : named;
  if (statement.withGrantOption) granted.push({ ...target, privileges: [GRANT_OPTION] });
  for (const reference of statement.accounts) {
    const account = change.find(nameFor(reference, session));
    if (account === undefined) throw grantToMissingAccount();
    change.put({ ...account, grants: mergeGrants([...account.grants, ...granted]) });
  }
  return yield* change.commit();
}

export function* revoke(statement: RevokePrivileges, session: Session): Task<Outcome> {
  const target = targetOf(statement.level, session);
  const revoked = grantsFor(statement.privileges, target);
  const change = yield* AccountChange.begin(session);
  requireAuthority(revoked, target, session);
  for (const name of statement.accounts.map((reference) => nameFor(reference, session))) {
    const account = change.find(name);
    const missing = target.level === 'table' ? noSuchTableGrant(name, target.table) : noSuchGrant(name);
    if (account === undefined) {
      failOrWarn(
        statement.ignoreUnknownUser ? accountDoesNotExist(name) : missing,
        statement.ignoreUnknownUser,
        session,
      );
    } else if (revoked.every((each) => each.level === 'global' || account.grants.some((held) => covers(each, held)))) {
      change.put(without(account, revoked));
    } else {
      failOrWarn(missing, statement.ifExists, session);
    }
  }
  return yield* change.commit();
}

export function* revokeAll({ accounts }: StatementOf<'revoke-all'>, session: Session): Task<Outcome> {
  session.access.requireGlobal('CREATE USER');
  const change = yield* AccountChange.begin(session);
  for (const reference of accounts) {
    const account = change.find(nameFor(reference, session));
    if (account === undefined) throw cannotRevokeAll();
    change.put({ ...account, grants: [] });
  }
  return yield* change.commit();
}

function targetOf(level: PrivilegeLevel, session: Session): GrantTarget {
  if (level.kind === 'global') return GLOBAL_TARGET;
  const database = session.databaseOf(level);
  checkName(database, wrongDatabaseName);
  if (level.kind === 'table') checkName(level.name, wrongTableName);
  if (database.toLowerCase() === INFORMATION_SCHEMA) throw databaseAccessDenied(session.access.account, database);
  if (level.kind === 'database') return { ...GLOBAL_TARGET, level: 'database', database };
  if (level.kind !== 'table') return routineTarget({ type: level.kind, database, name: level.name });
  return { ...GLOBAL_TARGET, level: 'table', database, table: level.name };
}

function grantsFor(privileges: readonly PrivilegeSpecification[], target: GrantTarget): Grant[] {
  return privileges.flatMap(({ name, columns }): Grant[] => {
    if (columns === null) return [{ ...target, privileges: expand(name, target.level) }];
    if (target.level !== 'table') throw illegalGrant();
    return columns.map((column) => ({ ...target, level: 'column', column, privileges: expand(name, 'column') }));
  });
}

function expand(name: string, level: Level): string[] {
  if (name === 'USAGE') return [];
  if (name === 'ALL') return allPrivileges(level);
  if (DYNAMIC_PRIVILEGES.includes(name)) {
    if (level !== 'global') throw illegalPrivilegeLevel(name);
  } else if (!STATIC_PRIVILEGES.some((privilege) => privilege.name === name)) {
    throw name === 'PROXY' ? notSupported('proxy users') : unknownPrivilege(name);
  } else if (!privilegesAt(level).some((privilege) => privilege.name === name)) {
    throw level === 'database' ? wrongUsage('DB GRANT', 'GLOBAL PRIVILEGES') : illegalGrant();
  }
  return [name];
}

function requireAuthority(grants: readonly Grant[], target: GrantTarget, session: Session): void {
  const { access, instance } = session;
  for (const { level, database, table, column, privileges } of [{ ...target, privileges: [GRANT_OPTION] }, ...grants]) {
    for (const privilege of privileges) {
      if (level === 'global') {
        const hasPassword = instance.components.get(Accounts).find(access.account)?.hash !== '';
        if (!access.hasGlobal(privilege)) throw accessDenied(access.account, hasPassword);
      } else if (level === 'database') {
        if (!access.canGrantOnDatabases(privilege, database)) throw databaseAccessDenied(access.account, database);
      } else if (isRoutineLevel(level)) {
        requireOnRoutine(session, privilege, { type: level, database, name: table });
      } else {
        access.require([{ privilege, database, table, columns: level === 'column' ? [column] : null, definer: null }]);
      }
    }
  }
}

/** The table must exist unless CREATE is among the privileges. Columns get the table's spelling. */
function checkedAgainstTable(grants: readonly Grant[], { database, table }: GrantTarget, session: Session): Grant[] {
  const { dictionary } = session.instance.engine;
  const columns =
    dictionary.table(database, table)?.definition.columns ??
    session.instance.systemTables.find(database, table)?.columns ??
    (findView(dictionary, database, table) && describeView(database, table, session).columns);
  if (!columns && !grants.some(({ privileges }) => privileges.includes('CREATE'))) throw noSuchTable(database, table);
  return grants.map((each) => {
    if (each.level !== 'column') return each;
    const column = columns?.find(({ name }) => name.toLowerCase() === each.column.toLowerCase());
    if (column === undefined) throw unknownColumn(each.column, table);
    return { ...each, column: column.name };
  });
}

/** Revoking on a table revokes on its columns too. */
function covers(revoked: Grant, held: Grant): boolean {
  const widened: Grant =
    revoked.level === 'table' && held.level === 'column' ? { ...held, level: 'table', column: '' } : held;
  return targetKey(revoked) === targetKey(widened);
}

function without(account: Account, revoked: readonly Grant[]): Account {
  const grants = account.grants.map((held) => {
    const lost = revoked.filter((each) => covers(each, held)).flatMap(({ privileges }) => privileges);
    return { ...held, privileges: held.privileges.filter((privilege) => !lost.includes(privilege)) };
  });
  return { ...account, grants: mergeGrants(grants) };
}
