import { expect } from 'vitest';
import type { StartOptions } from '../../../server/index.ts';
import { type Client, connect, startServer } from '../harness.ts';

export const SMALL = { innodb_log_file_size: '4M', innodb_buffer_pool_size: '8M' };

export async function serve(options: StartOptions) {
  const server = await startServer({ ...SMALL, ...options });
  return { server, db: await connect(server, { dateStrings: true }) };
}

export async function follow(replica: Client, { port }: { port: number }, options = 'SOURCE_AUTO_POSITION = 1') {
  await replica.query(`CHANGE REPLICATION SOURCE TO SOURCE_HOST = '127.0.0.1', SOURCE_PORT = ${port},
    SOURCE_USER = 'root', SOURCE_CONNECT_RETRY = 1, ${options}; START REPLICA`);
}

/** A source, and a replica that follows it. */
export async function pair(options?: string) {
  const [{ server, db: source }, { server: replicaServer, db: replica }] = await Promise.all([
    serve({ server_id: 1 }),
    serve({ server_id: 2 }),
  ]);
  await follow(replica, server, options);
  return { source, replica, server, replicaServer };
}

export async function statusOf(replica: Client): Promise<Record<string, unknown>> {
  const [rows] = await replica.query('SHOW REPLICA STATUS');
  return (rows as Record<string, unknown>[])[0];
}

export const eventually = (replica: Client) => expect.poll(() => statusOf(replica), { timeout: 30_000, interval: 10 });

export async function caughtUp(source: Client, replica: Client) {
  const executed = await source.value('SELECT @@gtid_executed');
  const behind = async () =>
    (await replica.value(`SELECT GTID_SUBTRACT('${executed}', @@gtid_executed)`)) &&
    JSON.stringify(await statusOf(replica));
  await expect.poll(behind, { timeout: 30_000, interval: 10 }).toBe('');
}

export async function expectSame(source: Client, replica: Client, ...queries: string[]) {
  await caughtUp(source, replica);
  for (const query of queries) expect(await replica.rows(query)).toEqual(await source.rows(query));
}

/** The type and description of each event in the current file, from a position on. */
export async function eventsSince(db: Client, [file, position]: unknown[]) {
  return (await db.rows(`SHOW BINLOG EVENTS IN '${file}' FROM ${position}`)).map((row) => `${row[2]} ${row[5]}`);
}
