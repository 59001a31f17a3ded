/**
 * One running server. The program and the embedding API are both thin layers over it.
 *
 *   data directory -> variables -> engine (recovery) -> first accounts -> init file -> MySQL port -> HTTP port
 *
 * It closes in the reverse order, also when a step of the start fails.
 */
import { resolve, sep } from 'node:path';
import { systemClock } from '../core/clock.ts';
import { MysqlError } from '../core/errors/mysql-error.ts';
import type { Logger } from '../engine/engine.ts';
import { openEngine } from '../engine/open.ts';
import { Instance } from '../sql/session/instance.ts';
import { ShutdownSwitch } from '../sql/statements/shutdown.ts';
import { createGlobalVariables, type GlobalVariables } from '../sql/system/variables/variables.ts';
import { type DataDirectory, inMemory, openDataDirectory, snapshotOf } from './data-directory.ts';
import { type Environment, runInitFile, setUpIfNew } from './first-start.ts';
import { Keys } from './keys.ts';
import { Listener } from './listener.ts';
import { StartupError } from './startup-error.ts';

/** Values of global variables as text, by their names with underscores. */
export type Flags = ReadonlyMap<string, string>;

export interface ServerOptions {
  readonly flags: Flags;
  readonly memory: boolean;
  readonly http: boolean;
  readonly environment: Environment;
  readonly logger: (globals: GlobalVariables) => Logger;
}

type Closer = () => Promise<void> | void;

/** What a fork does not take over from its parent. */
const FORK_OVERRIDES: Partial<GlobalVariables> = {
  datadir: '',
  port: 0,
  socket: '',
  http_port: 0,
  pid_file: '',
  init_file: null,
  skip_networking: false,
};

export function globalsFrom(
  flags: Iterable<readonly [string, string]>,
  warn?: (warning: Error) => void,
): GlobalVariables {
  try {
    return createGlobalVariables(flags, warn);
  } catch (error) {
    throw error instanceof MysqlError ? new StartupError(error.message) : error;
  }
}

export class Server {
  readonly instance: Instance;
  /** Settles once it has closed, for whatever reason. It gives the fault that stopped it, if one did. */
  readonly stopped: Promise<Error | null>;
  private readonly options: ServerOptions;
  private beginClosing: () => void = () => {};
  private closing = false;

  private constructor(instance: Instance, options: ServerOptions, closers: Closer[], failed: Promise<Error>) {
    this.instance = instance;
    this.options = options;
    const asked = new Promise<null>((begin) => {
      this.beginClosing = (): void => begin(null);
    });
    this.stopped = Promise.race([asked, failed]).then(async (fault) => {
      this.closing = true;
      const closingFault = await closeAll(closers);
      return fault ?? closingFault;
    });
    instance.components.get(ShutdownSwitch).stop = this.beginClosing;
  }

  static async start(options: ServerOptions): Promise<Server> {
    const warnings: Error[] = [];
    const globals = globalsFrom(options.flags, (warning) => warnings.push(warning));
    const logger = options.logger(globals);
    for (const { message } of warnings) logger.warn(message);
    const directory = options.memory ? inMemory() : await openDataDirectory(globals.datadir);
    globals.datadir = options.memory ? '' : resolve(globals.datadir) + sep;
    return await Server.open(directory, globals, logger, options);
  }

  /** A server in memory with what this one has committed. It starts as this one would after a crash. */
  async fork(): Promise<Server> {
    const { engine, disk, globals, logger } = this.instance;
    if (!this.closing) await engine.checkpoint();
    if (this.closing) throw new Error('The server is closed');
    const options = { ...this.options, http: false };
    return await Server.open(inMemory(snapshotOf(disk)), { ...globals, ...FORK_OVERRIDES }, logger, options);
  }

  /** Open transactions roll back. Rejects with the fault, if one stopped the server or its closing. */
  async close(): Promise<void> {
    this.closing = true;
    this.beginClosing();
    const fault = await this.stopped;
    if (fault !== null) throw fault;
  }

  private static async open(
    { disk, release }: DataDirectory,
    globals: GlobalVariables,
    logger: Logger,
    options: ServerOptions,
  ): Promise<Server> {
    const closers: Closer[] = [release];
    try {
      let onFatal: (error: unknown) => void = () => {};
      const failed = new Promise<Error>((fail) => {
        onFatal = (error): void => fail(asError(error));
      });
      const keys = await Keys.load(globals, disk);
      const engine = await openEngine({ disk, clock: systemClock, settings: globals, logger, onFatal });
      closers.push(() => engine.close());
      const instance = new Instance({ engine, globals, disk, clock: systemClock, logger });
      closers.push(() => instance.components.release());
      await setUpIfNew(instance, options.environment);
      if (globals.init_file !== null)
        await runInitFile(instance, globals.init_file, options.environment.MYSQL_DATABASE);

      const listener = new Listener(instance, keys);
      closers.push(() => listener.close());
      await listener.open();
      if (options.http) {
        const { serveHttp } = await import('./http/http-server.ts');
        closers.push(await serveHttp(instance));
      }
      return new Server(instance, options, closers, failed);
    } catch (error) {
      await closeAll(closers);
      throw error;
    }
  }
}

/** Runs them all, the last first, and returns the first fault. */
async function closeAll(closers: Closer[]): Promise<Error | null> {
  let fault: Error | null = null;
  for (const close of closers.splice(0).reverse()) {
    try {
      await close();
    } catch (error) {
      fault ??= asError(error);
    }
  }
  return fault;
}

function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
