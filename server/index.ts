/** The embedding API: a server inside the calling process. This file's types stand alone, as the package's. */
import { addressForClients } from './listen.ts';
import { Server } from './server.ts';

/** The part of pino, and of `console`, that the server uses. */
export interface Logger {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

export interface StartOptions {
  /** Where the data is kept. Without it, in memory. */
  readonly datadir?: string;
  /** By default, a free one. */
  readonly port?: number;
  /** Serves the workbench and `/metrics`; 0 for a free port. By default there is no HTTP. */
  readonly http_port?: number;
  /** Created at the first start, and named in `url`. By default `test`; null for none. */
  readonly database?: string | null;
  /** Root's password, set at the first start. By default there is none. */
  readonly password?: string;
  /** By default nothing is logged. */
  readonly logger?: Logger;
  /** Any global variable, under MySQL's name: `innodb_lock_wait_timeout: 1`, `innodb_buffer_pool_size: '1G'`. */
  readonly [variable: string]: string | number | bigint | boolean | null | Logger | undefined;
}

export interface Database {
  /** Such as `mysql://root@127.0.0.1:41235/test`. */
  readonly url: string;
  readonly host: string;
  readonly port: number;
  /** Null unless `http_port` was given. */
  readonly httpPort: number | null;
  /** An independent server in memory, with this one's committed data and global variables. */
  fork(): Promise<Database>;
  /** Drops the connections, rolls their transactions back, and frees everything. */
  close(): Promise<void>;
}

const SILENT: Logger = { info(): void {}, warn(): void {}, error(): void {} };

export async function start(options: StartOptions = {}): Promise<Database> {
  const { database = 'test', password = '', logger = SILENT, ...variables } = options;
  const flags = new Map([['port', '0']]);
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined || value === null) continue;
    flags.set(name.replaceAll('-', '_'), typeof value === 'boolean' ? (value ? 'ON' : 'OFF') : String(value));
  }
  const http = flags.has('http_port');
  const server = await Server.start({
    flags,
    http,
    memory: !flags.has('datadir'),
    environment: { MYSQL_DATABASE: database ?? undefined, MYSQL_ROOT_PASSWORD: password },
    logger: () => logger,
  });
  return expose(server, password, database, http);
}

function expose(started: Server, password: string, database: string | null, http: boolean): Database {
  const { bind_address: bindAddress, port, http_port: httpPort } = started.instance.globals;
  const host = addressForClients(bindAddress);
  const user = password === '' ? 'root' : `root:${encodeURIComponent(password)}`;
  // Let go of at the close, so that a Database that is kept does not keep the server's memory.
  let server: Server | null = started;
  let closed: Promise<void> | undefined;
  return {
    url: `mysql://${user}@${host.includes(':') ? `[${host}]` : host}:${port}/${encodeURIComponent(database ?? '')}`,
    host,
    port,
    httpPort: http ? httpPort : null,
    async fork(): Promise<Database> {
      if (server === null) throw new Error('The server is closed');
      return expose(await server.fork(), password, database, false);
    },
    close(): Promise<void> {
      closed ??= server?.close() ?? Promise.resolve();
      server = null;
      return closed;
    },
  };
}
