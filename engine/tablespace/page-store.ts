import type { DiskFile } from '../disk/disk.ts';
import type { SyncSteps } from '../disk/sync-job.ts';
import { PAGE_SIZE } from '../page/file-page.ts';

/** How a tablespace's pages lie in its file. */
export interface PageStore {
  readonly file: DiskFile;
  /** Whether a power loss can leave a page half old and half new. */
  readonly tearsPages: boolean;
  /** Fills `target` with whole pages from `first` on. One that was never written is all zeros. */
  read(first: number, target: Buffer): void;
  write(pageNumber: number, page: Buffer): void;
  /** Secures disk space for this many pages. */
  allocate(pages: number): void;
  sync(): SyncSteps;
}

/** MySQL's layout: page n lies at n × 16 KB. */
export class PlainStore implements PageStore {
  readonly file: DiskFile;
  readonly tearsPages = true;

  constructor(file: DiskFile) {
    this.file = file;
  }

  read(first: number, target: Buffer): void {
    const count = this.file.read(target, 0, target.length, first * PAGE_SIZE);
    if (count < target.length) target.fill(0, count);
  }

  write(pageNumber: number, page: Buffer): void {
    this.file.write(page, 0, PAGE_SIZE, pageNumber * PAGE_SIZE);
  }

  allocate(pages: number): void {
    this.file.allocate(pages * PAGE_SIZE);
  }

  *sync(): SyncSteps {
    yield this.file;
  }
}
