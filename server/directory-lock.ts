/**
 * Keeps a second server out of a data directory.
 *
 * Node has no `flock`, and a process id means nothing after a reboot or in another container. A listening socket ends
 * with its process however that dies, so each server listens on a socket file of its own and then tries the others'.
 * Of two that start together, at least one finds the other.
 */
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isListening, LONGEST_SOCKET_PATH, stopListening } from './listen.ts';
import { codeOf, StartupError } from './startup-error.ts';

const LOCK_NAME = /^lock\.[0-9a-f]{8}$/;

export function isLockFile(name: string): boolean {
  return LOCK_NAME.test(name);
}

/** Returns the function that gives the lock up. */
export async function lockDirectory(directory: string): Promise<() => Promise<void>> {
  const path = realpathSync(directory);
  const holder = createServer((probe) => probe.destroy()).unref();
  const release = (): Promise<void> => stopListening(holder);
  const alone = process.platform === 'win32' ? await holdPipe(holder, path) : await holdSocketFile(holder, path);
  if (alone) return release;
  await release();
  throw new StartupError(
    `The data directory ${directory} is in use by another server: stop it, or choose another with --datadir`,
  );
}

async function holdSocketFile(holder: Server, directory: string): Promise<boolean> {
  const name = `lock.${randomBytes(4).toString('hex')}`;
  let home = directory;
  if (Buffer.byteLength(join(home, name)) > LONGEST_SOCKET_PATH || !(await tryListening(holder, join(home, name)))) {
    // The path is too long for a socket, or its file system has none.
    home = join(tmpdir(), shortName(directory));
    mkdirSync(home, { recursive: true });
    await once(holder.listen(join(home, name)), 'listening');
  }
  for (const other of readdirSync(home).filter((each) => isLockFile(each) && each !== name)) {
    if (await isListening(join(home, other))) return false;
    rmSync(join(home, other), { force: true });
  }
  return true;
}

function holdPipe(holder: Server, directory: string): Promise<boolean> {
  return tryListening(holder, `\\\\.\\pipe\\${shortName(directory)}`);
}

async function tryListening(holder: Server, path: string): Promise<boolean> {
  try {
    await once(holder.listen(path), 'listening');
    return true;
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    return false;
  }
}

function shortName(directory: string): string {
  return `infimum-${createHash('sha256').update(directory).digest('hex').slice(0, 16)}`;
}
