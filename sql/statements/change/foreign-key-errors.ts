import { utcText } from '../../../core/clock.ts';
import type { MysqlError } from '../../../core/errors/mysql-error.ts';
import type { Session } from '../../session/session.ts';

/** What SHOW ENGINE INNODB STATUS tells of the server's last broken foreign key. */
export class ForeignKeyErrors {
  latest = '';
}

/** Returns the error, for the caller to throw. */
export function noteForeignKeyError({ instance, id }: Session, error: MysqlError): MysqlError {
  const time = utcText(instance.clock.now());
  instance.components.get(ForeignKeyErrors).latest = `${time} MySQL thread id ${id}\n${error.message}`;
  return error;
}
