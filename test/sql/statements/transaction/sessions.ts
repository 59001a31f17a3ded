/** Several connections to one table, and ways to tell that a statement waits. */
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, openDatabase } from '../../../support/database.ts';

export async function openSessions(variables = {}) {
  const { server, db } = await openDatabase(variables);
  await db.query('CREATE TABLE t (id INT PRIMARY KEY, c INT, u INT, d INT, KEY c (c), UNIQUE KEY u (u))');
  await db.query('INSERT INTO t VALUES (0,0,0,0), (5,5,5,5), (10,10,10,10), (15,15,15,15), (20,10,20,20)');
  const [a, b, c] = await Promise.all([connect(server.url), connect(server.url), connect(server.url)]);

  const stateOf = (session: typeof a): Promise<string | undefined> =>
    db
      .rows(
        `SELECT IF(trx_state = 'LOCK WAIT', trx_state, state) FROM information_schema.PROCESSLIST
         LEFT JOIN information_schema.INNODB_TRX ON trx_mysql_thread_id = id
         WHERE id = ? AND (trx_state = 'LOCK WAIT' OR state LIKE 'Waiting for %lock')`,
        [session.threadId],
      )
      .then((rows) => rows[0]?.[0]);

  /** Sends a statement, and returns once it waits for a lock (`state`) or has ended (no `state`). */
  async function send(session: typeof a, sql: string): Promise<{ state?: string; errno: Promise<number> }> {
    let hasEnded = false;
    const errno = session.errno(sql).finally(() => {
      hasEnded = true;
    });
    for (; !hasEnded; await sleep(1)) {
      const state = await stateOf(session);
      if (state !== undefined) return { state, errno };
    }
    return { errno };
  }

  /** Whether a statement has to wait. It is undone either way. */
  async function blocks(sql: string): Promise<boolean> {
    await c.query('BEGIN');
    const { state, errno } = await send(c, sql);
    if (state !== undefined) await db.query(`KILL QUERY ${c.threadId}`);
    await errno;
    await c.query('ROLLBACK');
    return state !== undefined;
  }

  return { server, db, a, b, c, send, blocks };
}
