/** Gives each test file a server of its own, and an ordinary account with a password and one database. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import mysql from 'mysql2/promise';
import { afterAll } from 'vitest';
import { hashPassword } from '../../sql/accounts/password.ts';

export interface Target {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password: string;
  readonly database: string;
}

interface TargetOptions {
  readonly whenDone?: (close: () => Promise<void>) => void;
  /** False makes the first login send the password itself, over TLS or with RSA, as after a restart. */
  readonly cached?: boolean;
}

async function asRoot(url: string, sql: string): Promise<void> {
  const root = await mysql.createConnection({ uri: url, multipleStatements: true });
  await root.query(sql);
  await root.end();
}

/** To check a test itself, INTEROP_URL names a database on a real MySQL. It is dropped and made again. */
export async function newTarget({ whenDone = afterAll, cached = true }: TargetOptions = {}): Promise<Target> {
  if (process.env.INTEROP_URL) {
    const { hostname: host, port, username: user, password, pathname } = new URL(process.env.INTEROP_URL);
    const database = pathname.slice(1);
    await asRoot(process.env.INTEROP_URL, `DROP DATABASE ${database}; CREATE DATABASE ${database} CHARSET utf8mb4`);
    return { host, port: Number(port), user, password, database };
  }
  const { start } = await import('../../dist/index.js');
  const server = await start({ database: 'app', logger: { info() {}, warn: console.warn, error: console.error } });
  whenDone(() => server.close());
  const hash = hashPassword('caching_sha2_password', 'open-sesame');
  const identified = cached ? "BY 'open-sesame'" : `WITH caching_sha2_password AS '${hash}'`;
  await asRoot(server.url, `CREATE USER app IDENTIFIED ${identified}; GRANT ALL ON app.* TO app`);
  return {
    host: server.host,
    port: server.port,
    user: 'app',
    password: 'open-sesame',
    database: 'app',
  };
}

export const urlOf = ({ host, port, user, password, database }: Target): string =>
  `mysql://${user}${password && `:${password}`}@${host}:${port}/${database}`;

export const environmentFor = ({ host, port, user, password, database }: Target): NodeJS.ProcessEnv => ({
  ...process.env,
  DB_HOST: host,
  DB_PORT: String(port),
  DB_USER: user,
  DB_PASSWORD: password,
  DB_NAME: database,
});

/** Runs a client that finds the target in its environment, and returns what it printed. */
export async function runClient(target: Target, file: string, args: string[], env = {}): Promise<string> {
  const { stdout } = await promisify(execFile)(file, args, {
    cwd: import.meta.dirname,
    timeout: 100_000,
    env: { ...environmentFor(target), PYTHONDONTWRITEBYTECODE: '1', ...env },
  }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}
