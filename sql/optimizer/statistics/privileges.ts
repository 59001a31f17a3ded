import { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Session } from '../../session/session.ts';

/** Whether the session's own account may select the columns. Figures about them tell what they hold. */
export function mayRead(session: Session, database: string, table: string, columns: readonly string[]): boolean {
  try {
    session.access.require([{ privilege: 'SELECT', database, table, columns, definer: null }]);
    return true;
  } catch (error) {
    if (error instanceof MysqlError) return false;
    throw error;
  }
}
