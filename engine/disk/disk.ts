/**
 * All I/O goes through this interface. Paths are relative to the data directory and use `/`; `.` is the directory itself.
 *
 * Reads and writes block, since they only reach the operating system's cache. Syncs, which wait for the device, can
 * run in the background. Nothing survives a power loss until it is synced: a file's bytes and size by `sync`, its name
 * by `syncDirectory`. A failure is an Error with Node's `code`, such as ENOENT or ENOSPC.
 */

export type SyncCallback = (error?: unknown) => void;

export interface DiskFile {
  size(): number;
  /** The bytes that the file occupies, which leaves out its holes. */
  allocatedSize(): number;
  /** Returns the number of bytes read, which is short only at the end of the file. */
  read(target: Uint8Array, offset: number, length: number, position: number): number;
  write(source: Uint8Array, offset: number, length: number, position: number): void;
  /** Cuts the file short, or extends it with a hole. */
  truncate(size: number): void;
  /** Grows the file to `size` with real zeros, so that writing there later needs no new space. */
  allocate(size: number): void;
  sync(): void;
  /** Covers the writes made before this call. Never calls back at once. */
  syncInBackground(done: SyncCallback): void;
  /** May be called while a sync is under way. */
  close(): void;
}

export interface DirectoryEntry {
  readonly name: string;
  readonly isDirectory: boolean;
}

export interface Disk {
  /** False when the contents end with the process, so that guarding against a power loss would be wasted. */
  readonly persistent: boolean;
  /** Opens a file that exists. */
  open(path: string): DiskFile;
  /** Makes an empty file, or empties the one that is there. */
  create(path: string): DiskFile;
  /** Makes a nameless file that vanishes when it is closed. */
  createTemporary(): DiskFile;
  exists(path: string): boolean;
  list(directory: string): DirectoryEntry[];
  /** Replaces `to` if it exists. */
  rename(from: string, to: string): void;
  /** Does nothing if the file is missing. */
  remove(path: string): void;
  /** Makes missing parents too, and does nothing if the directory exists. */
  makeDirectory(path: string): void;
  /** Removes an empty directory, and does nothing if it is missing. */
  removeDirectory(path: string): void;
  syncDirectory(path: string): void;
}

export const diskError = (code: string, path: string): Error => Object.assign(new Error(`${code}: ${path}`), { code });

export function isDiskFull(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | null)?.code;
  return code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG';
}

export function readWholeFile(disk: Disk, path: string): Buffer {
  const file = disk.open(path);
  try {
    const bytes = Buffer.alloc(file.size());
    file.read(bytes, 0, bytes.length, 0);
    return bytes;
  } finally {
    file.close();
  }
}

export function directoryOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '.' : path.slice(0, slash);
}

/** After a power loss the file holds either all of the old contents or all of the new. */
export function replaceFile(disk: Disk, path: string, contents: Uint8Array): void {
  const draft = `${path}.new`;
  const file = disk.create(draft);
  try {
    file.write(contents, 0, contents.length, 0);
    file.sync();
  } finally {
    file.close();
  }
  disk.rename(draft, path);
  disk.syncDirectory(directoryOf(path));
}
