/** What SET PERSIST keeps for the next start: a file in the data directory, read as if it held flags. */
import { type Disk, readWholeFile, replaceFile } from '../../../engine/disk.ts';

const FILE = 'mysqld-auto.cnf';

/** Values as text, by variable. */
export function persistedFlags(disk: Disk): Map<string, string> {
  if (!disk.exists(FILE)) return new Map();
  return new Map(Object.entries<string>(JSON.parse(readWholeFile(disk, FILE).toString())));
}

export function savePersistedFlags(disk: Disk, flags: ReadonlyMap<string, string>): void {
  replaceFile(disk, FILE, Buffer.from(`${JSON.stringify(Object.fromEntries(flags), null, 2)}\n`));
}
