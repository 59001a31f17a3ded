import type { MysqlError } from '../../core/errors/mysql-error.ts';
import type { Session } from './session.ts';

/** A dump begins by setting sql_mode to NO_AUTO_VALUE_ON_ZERO, with no strict mode. */
export const isLoadingDump = ({ sqlMode }: Session): boolean => sqlMode.noAutoValueOnZero && !sqlMode.strict;

/** For what MariaDB's tools write and MySQL refuses, where the meaning is plain: in a dump, the error is a warning. */
export function tolerateInDump(error: MysqlError, session: Session): void {
  if (!isLoadingDump(session)) throw error;
  session.warnOnly(error);
}
