/** Files on the server's machine. They take the FILE privilege, and must lie in the directory `secure_file_priv`. */

import { closeSync, constants, fstatSync, openSync, readSync, realpathSync, unlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { cannotCreateFile, fileExists, fileNotFound } from '../../../core/errors/files.ts';
import { preventedByOption } from '../../../core/errors/transactions.ts';
import type { Task } from '../../../core/fiber.ts';
import type { ByteString } from '../../../core/value.ts';
import type { IncomingFile, Session } from '../../session/session.ts';

const PIECE_SIZE = 64 * 1024;
const OWNER_AND_GROUP = 0o640;
const { O_RDONLY, O_NOFOLLOW = 0, O_NONBLOCK = 0 } = constants;

const causeOf = (error: unknown): string => String((error as NodeJS.ErrnoException).code);

/** The path with its links followed, as far as it exists. */
function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(followLinks(dirname(path)), basename(path));
  }
}

/** A bare name is in the current database's directory, and any other relative path starts at the data directory. */
function allowedPath(written: string, session: Session): string {
  const { secure_file_priv: directory, datadir } = session.instance.globals;
  session.access.requireGlobal('FILE');
  const isBare = basename(written) === written && session.database !== null;
  const path = followLinks(resolve(datadir, isBare ? basename(session.database ?? '') : '', written));
  if (directory === '') return path;
  const inside = directory.toUpperCase() === 'NULL' ? '..' : relative(followLinks(resolve(directory)), path);
  if (inside.split(sep)[0] === '..' || isAbsolute(inside)) throw preventedByOption('--secure-file-priv');
  return path;
}

export function readServerFile(written: string, session: Session): IncomingFile {
  const path = allowedPath(written, session);
  let descriptor: number;
  try {
    // Opening a pipe would otherwise stop the whole server until someone wrote to it.
    descriptor = openSync(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  } catch (error) {
    throw fileNotFound(path, causeOf(error));
  }
  if (!fstatSync(descriptor).isFile()) {
    closeSync(descriptor);
    throw fileNotFound(path, 'not a regular file');
  }
  const buffer = Buffer.allocUnsafe(PIECE_SIZE);
  return {
    *read(): Task<ByteString | null> {
      if (session.fiber.tick(PIECE_SIZE)) yield session.fiber.pause;
      return buffer.toString('latin1', 0, readSync(descriptor, buffer)) || null;
    },
    close: (): void => closeSync(descriptor),
  };
}

/** A new file. One that exists is never replaced. */
export class OutgoingFile {
  private readonly path: string;
  private readonly descriptor: number;
  private pending: ByteString = '';

  constructor(written: string, session: Session) {
    this.path = allowedPath(written, session);
    try {
      this.descriptor = openSync(this.path, 'wx', OWNER_AND_GROUP);
    } catch (error) {
      throw causeOf(error) === 'EEXIST' ? fileExists(written) : cannotCreateFile(this.path, causeOf(error));
    }
  }

  write(bytes: ByteString): void {
    this.pending += bytes;
    if (this.pending.length >= PIECE_SIZE) this.flush();
  }

  finish(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  /** A statement that fails leaves no part of a file behind. */
  abandon(): void {
    closeSync(this.descriptor);
    unlinkSync(this.path);
  }

  private flush(): void {
    try {
      writeFileSync(this.descriptor, this.pending, 'latin1');
    } catch (error) {
      throw cannotCreateFile(this.path, causeOf(error));
    }
    this.pending = '';
  }
}
