/** What SET PERSIST keeps for the next start: a file in the data directory, read as if it held flags. */
import { type Disk, readWholeFile, replaceFile } from '../../../engine/disk.ts';

export const PERSISTED_FILE = 'mysqld-auto.cnf';

/** Values as text, by variable. */
export function persistedFlags(disk: Disk): Map<string, string> {
  if (!disk.exists(PERSISTED_FILE)) return new Map();
  return new Map(Object.entries<string>(JSON.parse(readWholeFile(disk, PERSISTED_FILE).toString())));
}

export function savePersistedFlags(disk: Disk, flags: ReadonlyMap<string, string>): void {
  replaceFile(disk, PERSISTED_FILE, Buffer.from(`${JSON.stringify(Object.fromEntries(flags), null, 2)}\n`));
}
