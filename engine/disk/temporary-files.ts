import type { Disk, DiskFile } from './disk.ts';

const LARGEST_SPARE = 32 * 2 ** 20;

/**
 * Passes one temporary file from user to user. Writing over it is several times cheaper than filling a new one, whose
 * every block the system must find room for in its cache. A user must not read what it has not written.
 */
export class TemporaryFiles {
  private readonly disk: Disk;
  private spare: DiskFile | null = null;
  private keepsSpare: boolean;

  constructor({ disk }: { readonly disk: Disk }) {
    this.disk = disk;
    this.keepsSpare = disk.persistent;
  }

  take(): DiskFile {
    const file = this.spare ?? this.disk.createTemporary();
    this.spare = null;
    return file;
  }

  giveBack(file: DiskFile): void {
    if (this.keepsSpare && this.spare === null && file.size() <= LARGEST_SPARE) this.spare = file;
    else file.close();
  }

  release(): void {
    this.keepsSpare = false;
    this.spare?.close();
    this.spare = null;
  }
}
