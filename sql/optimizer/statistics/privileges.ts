import type { Session } from '../../session/session.ts';

/** Whether the session's own account may select the columns. Figures about them tell what they hold. */
export function mayRead(session: Session, database: string, table: string, columns: readonly string[]): boolean {
  return session.access.allows({ privilege: 'SELECT', database, table, columns, definer: null });
}
