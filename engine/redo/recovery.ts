/**
 * Brings the pages up to the end of the log. The first pass finds that end and the tablespaces' files. The second takes
 * the log in bounded batches, sorts each by page, and gives every page the records that are newer than its LSN.
 * A crash at any point leaves the checkpoint where it was, so the next start simply does the same again.
 */
import { CorruptPageError } from '../../core/errors/storage.ts';
import type { BufferPool } from '../buffer/buffer-pool.ts';
import type { Doublewrite } from '../buffer/doublewrite.ts';
import type { Page } from '../buffer/page.ts';
import { runBlocking } from '../disk/sync-job.ts';
import { PAGE_SIZE, pageFault } from '../page/file-page.ts';
import type { StorageContext } from '../storage/context.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import type { Tablespaces } from '../tablespace/tablespaces.ts';
import type { RedoLog } from './redo-log.ts';
import { RedoReader, type RedoRun, RedoType, wholeMiniTransactions } from './redo-record.ts';

/** A batch takes about as much memory again to sort. */
const BATCH_SHARE_OF_POOL = 1 / 8;
const LARGEST_BATCH = 16 << 20;

/** One page's records in a batch: where each starts, and where its mini-transaction ends. */
interface PageRedo {
  readonly starts: number[];
  readonly ends: number[];
}

export class Recovery {
  private readonly context: StorageContext;
  private readonly redo: RedoLog;
  private readonly pool: BufferPool;
  private readonly doublewrite: Doublewrite;
  private readonly spaces = new Map<number, Tablespace>();
  /** Pages that could not be read. They are lost, unless later records build them anew. */
  private readonly unreadable = new Map<string, CorruptPageError>();

  constructor(context: StorageContext, redo: RedoLog, pool: BufferPool, doublewrite: Doublewrite) {
    this.context = context;
    this.redo = redo;
    this.pool = pool;
    this.doublewrite = doublewrite;
  }

  /** Returns the LSN at which the log ends. The changed pages are left dirty in the pool. */
  run(tablespaces: Tablespaces): number {
    const { log } = this.context;
    const startLsn = this.redo.checkpointLsn;
    const endLsn = this.survey(tablespaces);
    if (endLsn === startLsn) return endLsn;

    log('info', `Recovering from the checkpoint at LSN ${startLsn}: ${endLsn - startLsn} bytes of redo to apply`);
    // After a killed process, what was just read may be in the operating system's cache and nowhere else.
    for (const file of this.redo.files.files) file.sync();
    for (const space of this.spaces.values()) space.store.file.sync();
    this.restoreTornPages();
    for (const batch of this.batches()) {
      if (batch.bytes.length === 0) continue;
      this.apply(batch);
      const done = batch.lsn + batch.bytes.length - startLsn;
      log('info', `Recovery has applied ${Math.floor((100 * done) / (endLsn - startLsn))}% of the redo`);
    }
    for (const error of this.unreadable.values()) log('error', error.message);
    return endLsn;
  }

  private batches(): Iterable<RedoRun> {
    const size = Math.min(LARGEST_BATCH, this.context.settings.innodb_buffer_pool_size * BATCH_SHARE_OF_POOL);
    return wholeMiniTransactions(this.redo.files.read(this.redo.checkpointLsn), this.redo.checkpointLsn, size);
  }

  private survey(tablespaces: Tablespaces): number {
    /** The names of each tablespace that has not been removed. */
    const names = new Map<number, Set<string>>();
    let endLsn = this.redo.checkpointLsn;
    for (const { lsn, bytes } of this.batches()) {
      for (const reader = new RedoReader(bytes); reader.next(); ) {
        const { type, spaceId } = reader;
        if (type === RedoType.fileRemoved) names.delete(spaceId);
        if (type === RedoType.fileName) names.set(spaceId, (names.get(spaceId) ?? new Set()).add(reader.payloadText));
      }
      endLsn = lsn + bytes.length;
    }
    for (const [id, paths] of names) this.findFile(tablespaces, id, [...paths]);
    return endLsn;
  }

  /** Going on without a file would discard the only copy of its latest commits, so that is left to the user. */
  private findFile(tablespaces: Tablespaces, id: number, paths: readonly string[]): void {
    for (const path of paths) {
      const space = tablespaces.openIfPresent(id, path);
      if (space === null) continue;
      this.spaces.set(id, space);
      return;
    }
    const path = paths.at(-1);
    if (!paths.some((each) => this.context.disk.exists(each))) {
      throw new Error(
        `'${path}' is missing, and recovery has changes for it. Put it back, or give it up by making an empty file in its place`,
      );
    }
    this.context.log('warn', `'${path}' is not the file that the redo log has changes for, so those are passed over`);
  }

  /** This comes first, since recovery's own writes go through the doublewrite file too. */
  private restoreTornPages(): void {
    const stored = Buffer.alloc(PAGE_SIZE);
    for (const { spaceId, pageNumber, bytes } of this.doublewrite.copiesAfter(this.redo.checkpointLsn)) {
      const space = this.spaces.get(spaceId);
      if (space === undefined) continue;
      space.store.read(pageNumber, stored);
      if (pageFault(stored, spaceId, pageNumber) === null) continue;
      this.context.log('warn', `Restoring page ${pageNumber} of '${space.path}' from the doublewrite file`);
      space.store.write(pageNumber, bytes);
      runBlocking(space.store.sync());
    }
  }

  private apply({ lsn, bytes }: RedoRun): void {
    const reader = new RedoReader(bytes);
    for (const [spaceId, pages] of sortByPage(reader)) {
      const space = this.spaces.get(spaceId);
      if (space === undefined) continue;
      for (const [pageNumber, { starts, ends }] of [...pages].sort(([left], [right]) => left - right)) {
        reader.moveTo(starts[0]);
        const rebuilt = reader.type === RedoType.initializePage;
        if (rebuilt) this.unreadable.delete(`${spaceId}:${pageNumber}`);
        const page = rebuilt ? this.rebuild(space, pageNumber) : this.read(space, pageNumber);
        if (page === null) continue;
        const pageLsn = rebuilt ? 0 : page.newestLsn;
        for (const [index, start] of starts.entries()) {
          if (lsn + ends[index] <= pageLsn) continue;
          reader.moveTo(start);
          reader.applyTo(page);
          page.newestLsn = lsn + ends[index];
          if (!page.dirty) this.pool.markDirty(page, this.redo.checkpointLsn);
        }
      }
    }
  }

  /** The page does not count as used, since changes may wait for it in the change buffer. */
  private rebuild(space: Tablespace, pageNumber: number): Page {
    const page = this.pool.create(space, pageNumber);
    page.touches = 0;
    return page;
  }

  private read(space: Tablespace, pageNumber: number): Page | null {
    if (this.unreadable.has(`${space.id}:${pageNumber}`)) return null;
    try {
      return space.frames.get(pageNumber) ?? this.pool.read(space, pageNumber);
    } catch (error) {
      if (!(error instanceof CorruptPageError)) throw error;
      this.unreadable.set(`${space.id}:${pageNumber}`, error);
      return null;
    }
  }
}

/** By tablespace, then by page. Records before a page's last initialization are left out. */
function sortByPage(reader: RedoReader): Map<number, Map<number, PageRedo>> {
  const spaces = new Map<number, Map<number, PageRedo>>();
  const open: PageRedo[] = [];
  while (reader.next()) {
    if (reader.type === RedoType.end) {
      for (const { starts, ends } of open) while (ends.length < starts.length) ends.push(reader.end);
      open.length = 0;
    } else if (reader.changesPage) {
      const pages = spaces.get(reader.spaceId) ?? new Map<number, PageRedo>();
      spaces.set(reader.spaceId, pages);
      let redo = pages.get(reader.pageNumber);
      if (redo === undefined || reader.type === RedoType.initializePage) {
        redo = { starts: [], ends: [] };
        pages.set(reader.pageNumber, redo);
      }
      redo.starts.push(reader.start);
      open.push(redo);
    }
  }
  return spaces;
}
