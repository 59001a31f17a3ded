/** The disk and its three forms, for the layers above the engine. */
export type { DirectoryEntry, Disk, DiskFile } from './disk/disk.ts';
export { directoryOf, isDiskFull, readWholeFile, replaceFile } from './disk/disk.ts';
export { FaultyDisk } from './disk/faulty-disk.ts';
export { FileDisk } from './disk/file-disk.ts';
export { MemoryDisk } from './disk/memory-disk.ts';
export { type Snapshot, SnapshotDisk } from './disk/snapshot-disk.ts';
export { TemporaryFiles } from './disk/temporary-files.ts';
