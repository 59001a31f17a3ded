/** Runs statements for the server itself, with no client. */
import type { Task } from '../core/fiber.ts';
import type { ByteString } from '../core/value.ts';
import { AccountAccess } from '../sql/accounts/account-access.ts';
import { SqlConnection } from '../sql/connection.ts';
import type { Instance } from '../sql/session/instance.ts';
import { DISCARD_ROWS } from '../sql/session/result.ts';
import { NO_LINK } from '../sql/session/session.ts';

/** Stops at the first error. `starting` is told where each statement's text begins. */
export function* runScript(sql: SqlConnection, script: ByteString, starting?: (offset: number) => void): Task<void> {
  for (let offset = 0; offset < script.length; offset = sql.nextOffset) {
    starting?.(offset);
    yield* sql.query(script, offset, true, DISCARD_ROWS);
  }
}

/** Does `work` in a session that may do anything. */
export async function asServer(instance: Instance, work: (sql: SqlConnection) => Task<void>): Promise<void> {
  const sql = new SqlConnection(instance, instance.nextSessionId(), new AccountAccess(instance, null), NO_LINK);
  try {
    await sql.session.fiber.complete(work(sql));
  } finally {
    await sql.session.fiber.complete(sql.close());
  }
}
