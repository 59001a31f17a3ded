/** SHOW GRANTS and SHOW CREATE USER. */
import { accountOperationFailed, noSuchGrant } from '../../../core/errors/accounts.ts';
import type { Task } from '../../../core/fiber.ts';
import { SYSTEM_COLLATION } from '../../../core/text/collations.ts';
import { varcharType } from '../../../core/types/types.ts';
import { accountText, sameAccount } from '../../accounts/account.ts';
import { Accounts } from '../../accounts/accounts.ts';
import { READ_ACCOUNTS } from '../../accounts/privileges.ts';
import type { StatementOf } from '../../parser/ast/statement.ts';
import type { AccountName } from '../../session/access.ts';
import type { ResultSink } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { sendRows } from '../show/rows.ts';
import { nameFor } from './account-change.ts';
import { createUserText, grantsText } from './account-text.ts';
import { selectRoles } from './roles.ts';

const LINE = varcharType(1024, SYSTEM_COLLATION);

export function* showGrants(statement: StatementOf<'show-grants'>, session: Session, sink: ResultSink): Task<null> {
  const { access, instance } = session;
  const accounts = instance.components.get(Accounts);
  const name = nameFor(statement.account, session);
  if (!sameAccount(name, access.account)) access.require([READ_ACCOUNTS]);
  const account = accounts.find(name);
  if (account === undefined) throw noSuchGrant(name);
  const roles =
    statement.account === null && statement.using.length === 0
      ? access.roles
      : selectRoles({ kind: 'list', roles: statement.using }, account);
  return yield* sendLines(sink, 'Grants', name, grantsText(account, accounts.grantsOf(account, roles)));
}

export function* showCreateUser(
  statement: StatementOf<'show-create-user'>,
  session: Session,
  sink: ResultSink,
): Task<null> {
  const { access, instance } = session;
  const name = nameFor(statement.account, session);
  if (!sameAccount(name, access.account)) access.require([READ_ACCOUNTS]);
  const account = instance.components.get(Accounts).find(name);
  if (account === undefined) throw accountOperationFailed('SHOW CREATE USER', [name]);
  const shown = account.hash === '' || access.allows(READ_ACCOUNTS) ? account : { ...account, hash: '<secret>' };
  return yield* sendLines(sink, 'CREATE USER', name, [createUserText(shown)]);
}

function sendLines(sink: ResultSink, title: string, name: AccountName, lines: readonly string[]): Task<null> {
  return sendRows(
    sink,
    { [`${title} for ${accountText(name)}`]: LINE },
    lines.map((line) => [line]),
  );
}
