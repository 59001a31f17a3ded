#!/usr/bin/env node
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Accounts } from '../sql/accounts/accounts.ts';
import type { Instance } from '../sql/session/instance.ts';
/** The `infimum` command. */
import { backupCommand } from './backup/command.ts';
import { addressForClients } from './listen.ts';
import { type CommandLine, helpText, readCommandLine } from './program/command-line.ts';
import { inspect } from './program/inspect.ts';
import { createLogger } from './program/logger.ts';
import { tuneRuntime } from './program/runtime.ts';
import { globalsFrom, Server } from './server.ts';
import { messageOf, StartupError } from './startup-error.ts';

const DEFAULT_PORT = 3306;
/** SIGHUP is a terminal that was closed. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function main(args: readonly string[]): Promise<void> {
  if (args[0] === 'backup') return backupCommand(args.slice(1));
  if (args[0] === 'inspect') return inspect(args.slice(1));
  const commandLine = readCommandLine(args);
  if (commandLine.action === 'help') console.log(helpText());
  else if (commandLine.action === 'version') console.log(`infimum ${globalsFrom([]).version}`);
  else await serve(commandLine);
}

async function serve({ flags, memory, warnings }: CommandLine): Promise<void> {
  if (memory && flags.has('datadir')) throw new StartupError('--memory and --datadir exclude each other');
  if (!flags.has('socket')) flags.set('socket', defaultSocket(globalsFrom(flags).port));
  // The handlers stay, since npm passes on a Ctrl-C that the terminal has already sent here.
  const signalled = new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, resolve);
  });
  tuneRuntime();
  const server = await Server.start({ flags, memory, http: true, environment: process.env, logger: createLogger });
  const { logger, globals } = server.instance;
  try {
    for (const warning of warnings) logger.warn(warning);
    if (globals.pid_file !== '') writePidFile(globals.pid_file);
    console.log(directions(server.instance));
    await Promise.race([signalled, server.stopped]);
  } finally {
    await server.close();
  }
  if (globals.pid_file !== '') rmSync(globals.pid_file, { force: true });
  logger.info('Shut down cleanly');
}

/** MySQL's clients look for mysql.sock. A server on another port gets a socket of its own. */
function defaultSocket(port: number): string {
  if (process.platform === 'win32') return '';
  return join(tmpdir(), port === DEFAULT_PORT ? 'mysql.sock' : `mysql-${port || `pid${process.pid}`}.sock`);
}

function writePidFile(path: string): void {
  try {
    writeFileSync(path, `${process.pid}\n`);
  } catch (error) {
    throw new StartupError(`Cannot write the file of --pid-file: ${messageOf(error)}`);
  }
}

function directions({ globals, components }: Instance): string {
  const host = addressForClients(globals.bind_address);
  const hasPassword = components.get(Accounts).match('root', ['localhost'])?.hash !== '';
  const login = `-uroot${hasPassword ? ' -p' : ''}`;
  const port = globals.port === DEFAULT_PORT ? '' : ` -P${globals.port}`;
  const site = `http://${host.includes(':') ? `[${host}]` : host}:${globals.http_port}`;
  return [
    `Infimum ${globals.version} is ready, with its data in ${globals.datadir || 'memory'}`,
    ...(globals.skip_networking ? [] : [`  Connect   mysql -h${host}${port} ${login}`]),
    ...(globals.socket === '' ? [] : [`  Socket    mysql -S ${globals.socket} ${login}`]),
    ...(globals.workbench ? [`  Workbench ${site}/`] : []),
    `  Metrics   ${site}/metrics`,
  ].join('\n');
}

// A reader that stops early, as `head` does, is no reason to fail.
process.stdout.on('error', () => {});

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof StartupError ? `infimum: ${error.message}` : error);
  process.exit(1);
});
