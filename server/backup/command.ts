/** `infimum backup`: asks a running server for a copy of itself, and shows how far it has got. */
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Connection, ConnectionOptions, RowDataPacket } from 'mysql2/promise';
import { requireLibrary } from '../require-library.ts';
import { messageOf, StartupError } from '../startup-error.ts';

const PROGRESS_INTERVAL_MS = 500;
const MEGABYTE = 2 ** 20;

const HELP = `Usage: infimum backup DIRECTORY [flags]

Takes a consistent copy of a running server while writes go on. The server writes it, to a directory on its own
machine that is new or empty. To restore, start a server with --datadir=DIRECTORY.

  --host=127.0.0.1, --port=3306, --socket=PATH    Where the server listens.
  --user=root, --password=TEXT                    An account with BACKUP_ADMIN. MYSQL_PWD can hold the password.`;

const FLAGS = {
  help: { type: 'boolean' },
  host: { type: 'string', short: 'h', default: '127.0.0.1' },
  port: { type: 'string', short: 'P', default: '3306' },
  socket: { type: 'string', short: 'S' },
  user: { type: 'string', short: 'u', default: 'root' },
  password: { type: 'string', short: 'p' },
} as const;

export async function backupCommand(args: readonly string[]): Promise<void> {
  try {
    const { values, positionals } = parseArgs({ args: [...args], options: FLAGS, allowPositionals: true });
    if (values.help) return console.log(HELP);
    if (positionals.length !== 1) throw new Error('Name one directory: infimum backup --help');
    const { host, port, socket, user, password = process.env.MYSQL_PWD } = values;
    await backUpTo(resolve(positionals[0]), { host, port: Number(port), socketPath: socket, user, password });
  } catch (error) {
    throw new StartupError(messageOf(error));
  }
}

async function backUpTo(directory: string, server: ConnectionOptions): Promise<void> {
  const connections: Connection[] = [];
  try {
    for (let opened = 0; opened < 2; opened++)
      connections.push(await requireLibrary('mysql2/promise').createConnection(server));
    const [worker, watcher] = connections;
    const finished = worker.query('CLONE LOCAL DATA DIRECTORY = ?', [directory]).then(() => true);
    while (!(await Promise.race([finished, sleep(PROGRESS_INTERVAL_MS, false)]))) await showProgress(watcher);
    await showProgress(watcher);
    const [[status]] = await watcher.query<RowDataPacket[]>('SELECT * FROM performance_schema.clone_status');
    console.log(`The backup in ${directory} is complete`);
    if (status.BINLOG_FILE === null) return;
    console.log(`  Binlog  ${status.BINLOG_FILE}, position ${status.BINLOG_POSITION}`);
    console.log(`  GTIDs   ${status.GTID_EXECUTED.replaceAll('\n', '')}`);
  } finally {
    for (const connection of connections) connection.destroy();
  }
}

async function showProgress(watcher: Connection): Promise<void> {
  const [[progress]] = await watcher.query<RowDataPacket[]>(
    'SELECT DATA, ESTIMATE FROM performance_schema.clone_progress',
  );
  if (!(progress?.ESTIMATE > 0)) return;
  const [copied, total] = [progress.DATA, progress.ESTIMATE].map((bytes) => Math.round(bytes / MEGABYTE));
  console.log(`Copied ${copied} of ${total} MB (${Math.floor((100 * progress.DATA) / progress.ESTIMATE)}%)`);
}
