import { randomUUID } from 'node:crypto';
import { type Disk, readWholeFile, replaceFile } from '../../engine/disk.ts';
import { StartupError } from '../startup-error.ts';

export const UUID_FILE = 'auto.cnf';

/** A data directory's identity, made at its first start. */
export function serverUuid(disk: Disk): string {
  if (!disk.exists(UUID_FILE)) replaceFile(disk, UUID_FILE, Buffer.from(`[auto]\nserver-uuid=${randomUUID()}\n`));
  const uuid = /^server-uuid=([0-9a-f-]{36})\s*$/m.exec(readWholeFile(disk, UUID_FILE).toString())?.[1];
  if (uuid === undefined)
    throw new StartupError(`${UUID_FILE} in the data directory is damaged: remove it for a new UUID`);
  return uuid;
}
