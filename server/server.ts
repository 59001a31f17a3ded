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
import { Fiber } from '../core/fiber.ts';
import type { Disk } from '../engine/disk.ts';
import type { Logger } from '../engine/engine.ts';
import { openEngine } from '../engine/open.ts';
import { PasswordCache } from '../sql/accounts/password-cache.ts';
import { startEventScheduler } from '../sql/programs/event-scheduler.ts';
import { Instance } from '../sql/session/instance.ts';
import { ShutdownSwitch } from '../sql/statements/shutdown.ts';
import { PERSISTED_FILE, persistedFlags } from '../sql/system/variables/persisted.ts';
import { createGlobalVariables, type GlobalVariables } from '../sql/system/variables/variables.ts';
import { type DataDirectory, inMemory, openDataDirectory, snapshotOf } from './data-directory.ts';
import { type Environment, setUpIfNew } from './first-start.ts';
import { serveHttp } from './http/http-server.ts';
import { SyncTimes } from './http/sync-times.ts';
import { runInitFile } from './init-file.ts';
import { Keys } from './keys.ts';
import { Listener } from './listener.ts';
import { attachReplication } from './replication/attach.ts';
import { serverUuid, UUID_FILE } from './replication/server-uuid.ts';
import { messageOf, StartupError } from './startup-error.ts';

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

/** A start reads all of the newest binlog file, so a longer one is finished first. */
const LONGEST_BINLOG_AT_FORK = 256 * 1024;

/** What a fork does not take over from its parent. */
const FORK_OVERRIDES: Partial<GlobalVariables> = {
  datadir: '',
  port: 0,
  socket: '',
  http_port: 0,
  pid_file: '',
  init_file: null,
  skip_networking: false,
  skip_replica_start: true,
  slow_query_log: false,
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
    const { flags, memory } = options;
    const { datadir } = globalsFrom(flags);
    const directory = memory ? inMemory() : await openDataDirectory(datadir);
    return await Server.open(directory, options, () => {
      const warnings: Error[] = [];
      const globals = globalsFrom([...flags, ...persistedAtStart(directory.disk)], (warning) => warnings.push(warning));
      globals.datadir = memory ? '' : resolve(datadir) + sep;
      const logger = options.logger(globals);
      for (const { message } of warnings) logger.warn(message);
      return { globals, logger };
    });
  }

  /** A server in memory with what this one has committed. It starts as this one would after a crash. */
  async fork(): Promise<Server> {
    if (this.closing) throw new Error('The server is closed');
    const { engine, disk, globals, logger } = this.instance;
    if (engine.binlog !== null && engine.binlog.end.position > LONGEST_BINLOG_AT_FORK) {
      await new Fiber(systemClock).complete(engine.rotateBinlog());
    }
    const copy = await engine.checkpoint(() => snapshotOf(disk));
    copy.remove(UUID_FILE);
    const options = { ...this.options, http: false, environment: {} };
    const fork = await Server.open(inMemory(copy), options, () => ({
      globals: { ...globals, ...FORK_OVERRIDES },
      logger,
    }));
    fork.instance.components.get(PasswordCache).copyFrom(this.instance.components.get(PasswordCache));
    return fork;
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
    options: ServerOptions,
    configure: () => { globals: GlobalVariables; logger: Logger },
  ): Promise<Server> {
    const closers: Closer[] = [release];
    try {
      const { globals, logger } = configure();
      let onFatal: (error: unknown) => void = () => {};
      const failed = new Promise<Error>((fail) => {
        onFatal = (error): void => fail(asError(error));
      });
      globals.server_uuid = serverUuid(disk);
      const keys = await Keys.load(globals, disk);
      const syncs = new SyncTimes(systemClock);
      const watched = options.http ? syncs.watch(disk) : disk;
      const engine = await openEngine({ disk: watched, clock: systemClock, settings: globals, logger, onFatal });
      closers.push(() => engine.close());
      const instance = new Instance({ engine, globals, disk, clock: systemClock, logger });
      closers.push(() => instance.components.release());
      await setUpIfNew(instance, options.environment);
      closers.push(attachReplication(instance), startEventScheduler(instance));
      if (globals.init_file !== null)
        await runInitFile(instance, globals.init_file, options.environment.MYSQL_DATABASE);

      const listener = new Listener(instance, keys);
      closers.push(() => listener.close());
      await listener.open();
      if (options.http) closers.push(await serveHttp(instance, syncs));
      return new Server(instance, options, closers, failed);
    } catch (error) {
      await closeAll(closers);
      throw error;
    }
  }
}

function persistedAtStart(disk: Disk): Map<string, string> {
  try {
    return persistedFlags(disk);
  } catch (error) {
    throw new StartupError(
      `${PERSISTED_FILE} in the data directory cannot be read: mend or remove it (${messageOf(error)})`,
    );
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
