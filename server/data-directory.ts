import { mkdirSync, readdirSync } from 'node:fs';
import { type Disk, FileDisk, MemoryDisk, replaceFile, SnapshotDisk } from '../engine/disk.ts';
import { isLockFile, lockDirectory } from './directory-lock.ts';
import { messageOf, StartupError } from './startup-error.ts';

/** Written before anything else, since MySQL's own directories hold files with the same names as ours. */
export const MARKER = 'infimum.id';
export const DIRECTORY_MODE = 0o750;
const COPY_PIECE_SIZE = 1 << 20;

export interface DataDirectory {
  readonly disk: Disk;
  release(): Promise<void>;
}

/** What a new volume, a file manager, or a first start that was killed at once may have left. */
function isHarmless(name: string): boolean {
  return name === 'lost+found' || name.startsWith('.') || name.startsWith(MARKER) || isLockFile(name);
}

/** Creates the directory if it is missing, and locks it. One that holds anything but our data is left untouched. */
export async function openDataDirectory(path: string): Promise<DataDirectory> {
  let release = async (): Promise<void> => {};
  try {
    mkdirSync(path, { recursive: true, mode: DIRECTORY_MODE });
    const names = readdirSync(path);
    const isNew = !names.includes(MARKER);
    if (isNew && !names.every(isHarmless)) {
      throw new StartupError(
        `${path} is not empty and is not an Infimum data directory: choose another with --datadir`,
      );
    }
    release = await lockDirectory(path);
    const disk = new SnapshotDisk(new FileDisk(path));
    if (isNew) replaceFile(disk, MARKER, Buffer.from('This is an Infimum data directory.\n'));
    return { disk, release };
  } catch (error) {
    await release();
    throw error instanceof StartupError
      ? error
      : new StartupError(`Cannot use ${path} as the data directory: ${messageOf(error)}`);
  }
}

export function inMemory(disk: Disk = new MemoryDisk()): DataDirectory {
  return { disk, release: async (): Promise<void> => {} };
}

/** What a copy needs, with `.` as the first directory. `isLeftOut` names more files that it can do without. */
export function listContents(
  disk: Disk,
  isLeftOut: (name: string) => boolean = () => false,
): { directories: string[]; files: string[] } {
  // A general tablespace can have any name, even one that looks like the server's own.
  const isNeeded = (name: string): boolean =>
    name.endsWith('.ibd') || !(isHarmless(name) || name.endsWith('.sock') || isLeftOut(name));
  const directories = ['.'];
  const files: string[] = [];
  for (const directory of directories) {
    for (const { name, isDirectory } of disk.list(directory)) {
      if (directory === '.' && !isNeeded(name)) continue;
      (isDirectory ? directories : files).push(directory === '.' ? name : `${directory}/${name}`);
    }
  }
  return { directories, files };
}

/** The disk as it is at this instant. One in memory shares its bytes with the copy; files are read into memory. */
export function snapshotOf(disk: Disk): MemoryDisk {
  if (disk instanceof MemoryDisk) return disk.fork();
  const copy = new MemoryDisk();
  const piece = Buffer.allocUnsafeSlow(COPY_PIECE_SIZE);
  const { directories, files } = listContents(disk);
  for (const directory of directories.slice(1)) copy.makeDirectory(directory);
  for (const path of files) {
    const from = disk.open(path);
    const to = copy.create(path);
    for (let at = 0; at < from.size(); at += piece.length)
      to.write(piece, 0, from.read(piece, 0, piece.length, at), at);
    from.close();
  }
  return copy;
}
