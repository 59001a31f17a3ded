/** Who may do what with a stored routine. */
import { routineAccessDenied } from '../../core/errors/programs.ts';
import { sameAccount } from '../accounts/account.ts';
import type { AccountName, RoutineName } from '../session/access.ts';
import type { Session } from '../session/session.ts';
import { fullName, type RoutineDefinition } from './definitions.ts';

/** `definer` is the account whose rights count, or null for the session's. */
export function allowsOnRoutine(
  { access }: Session,
  privilege: string,
  routine: RoutineName,
  definer: AccountName | null = null,
): boolean {
  return access.allowsOnRoutine(privilege, routine, definer);
}

export function requireOnRoutine(
  session: Session,
  privilege: string,
  routine: RoutineName,
  definer: AccountName | null = null,
): void {
  if (allowsOnRoutine(session, privilege, routine, definer)) return;
  const { user, host } = definer ?? session.access.account;
  throw routineAccessDenied(privilege.toLowerCase(), user, host, fullName(routine));
}

/** Whether the session may read the routine's body. */
export function seesBody({ access }: Session, { definer }: RoutineDefinition): boolean {
  return sameAccount(definer, access.account) || access.hasGlobal('SELECT', 'SHOW_ROUTINE');
}

export const seesRoutine = (session: Session, routine: RoutineDefinition): boolean =>
  seesBody(session, routine) ||
  ['CREATE ROUTINE', 'ALTER ROUTINE', 'EXECUTE'].some((privilege) => allowsOnRoutine(session, privilege, routine));
