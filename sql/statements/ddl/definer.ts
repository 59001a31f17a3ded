import { noSuchDefiner } from '../../../core/errors/accounts.ts';
import { sameAccount } from '../../accounts/account.ts';
import { Accounts } from '../../accounts/accounts.ts';
import type { AccountName } from '../../session/access.ts';
import type { Session } from '../../session/session.ts';

/** The account that a view or a program runs as. Naming another than one's own takes a privilege. */
export function definerOf(wanted: AccountName | null, session: Session): AccountName {
  const { account } = session.access;
  if (wanted === null || sameAccount(wanted, account)) return account;
  session.access.requireGlobal('SUPER', 'SET_USER_ID');
  if (session.instance.components.get(Accounts).find(wanted) === undefined) session.note(noSuchDefiner(wanted));
  return wanted;
}
