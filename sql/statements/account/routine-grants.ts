/** `automatic_sp_privileges`: the grants that come and go with a routine, in the same atomic change as it. */
import type { Task } from '../../../core/fiber.ts';
import { mergeGrants, routineTarget, targetKey } from '../../accounts/account.ts';
import { allPrivileges } from '../../accounts/privileges.ts';
import { allowsOnRoutine } from '../../programs/rights.ts';
import type { RoutineName } from '../../session/access.ts';
import type { Session } from '../../session/session.ts';
import { AccountChange } from './account-change.ts';

export function* grantToCreator(routine: RoutineName, session: Session): Task<AccountChange> {
  const change = yield* AccountChange.begin(session);
  const creator = change.find(session.access.account);
  const privileges = allPrivileges(routine.type).filter((privilege) => !allowsOnRoutine(session, privilege, routine));
  if (session.instance.globals.automatic_sp_privileges && creator !== undefined && privileges.length > 0) {
    change.put({ ...creator, grants: mergeGrants([...creator.grants, { ...routineTarget(routine), privileges }]) });
  }
  return change;
}

export function* revokeFromAll(routine: RoutineName, session: Session): Task<AccountChange> {
  const change = yield* AccountChange.begin(session);
  if (!session.instance.globals.automatic_sp_privileges) return change;
  const dropped = targetKey(routineTarget(routine));
  for (const account of change.all()) {
    const grants = account.grants.filter((grant) => targetKey(grant) !== dropped);
    if (grants.length < account.grants.length) change.put({ ...account, grants });
  }
  return change;
}
