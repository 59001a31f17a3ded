/** A batch of pages is made durable here before any is written in place, so a torn page always has a whole copy. */
import type { DiskFile } from '../disk/disk.ts';
import { read32, read64 } from '../page/bytes.ts';
import { PAGE_LSN, PAGE_NUMBER, PAGE_SIZE, PAGE_SPACE_ID, pageFault } from '../page/file-page.ts';
import type { StorageContext } from '../storage/context.ts';

const DOUBLEWRITE_PATH = 'ib_doublewrite';

interface PageCopy {
  readonly spaceId: number;
  readonly pageNumber: number;
  readonly bytes: Buffer;
}

export class Doublewrite {
  private readonly context: StorageContext;
  private file: DiskFile | null = null;

  constructor(context: StorageContext) {
    this.context = context;
  }

  get enabled(): boolean {
    return this.context.disk.persistent && this.context.settings.innodb_doublewrite;
  }

  /** Returns the file, for the caller to sync. */
  write(pages: Buffer, count: number): DiskFile {
    const file = this.open();
    file.write(pages, 0, count * PAGE_SIZE, 0);
    this.context.counters.doublewriteBatches++;
    this.context.counters.doublewritePages += count;
    return file;
  }

  /** A copy will do if the log still holds every later change, that is, if it is newer than the checkpoint. */
  *copiesAfter(checkpointLsn: number): Generator<PageCopy, void, void> {
    if (!this.context.disk.exists(DOUBLEWRITE_PATH)) return;
    const file = this.open();
    const bytes = Buffer.alloc(PAGE_SIZE);
    for (let position = 0; file.read(bytes, 0, PAGE_SIZE, position) === PAGE_SIZE; position += PAGE_SIZE) {
      const spaceId = read32(bytes, PAGE_SPACE_ID);
      const pageNumber = read32(bytes, PAGE_NUMBER);
      if (pageFault(bytes, spaceId, pageNumber) !== null || read64(bytes, PAGE_LSN) <= checkpointLsn) continue;
      yield { spaceId, pageNumber, bytes };
    }
  }

  close(): void {
    this.file?.close();
  }

  private open(): DiskFile {
    const { disk } = this.context;
    if (this.file === null) {
      this.file = disk.exists(DOUBLEWRITE_PATH) ? disk.open(DOUBLEWRITE_PATH) : disk.create(DOUBLEWRITE_PATH);
      disk.syncDirectory('.');
    }
    return this.file;
  }
}
