/** Lists the most used pages in a file, and reads them back in the background, so that a restart does not start cold. */
import { utcText } from '../../core/clock.ts';
import { MysqlError } from '../../core/errors/mysql-error.ts';
import { readWholeFile, replaceFile } from '../disk/disk.ts';
import type { StorageContext } from '../storage/context.ts';
import type { Tablespace } from '../tablespace/tablespace.ts';
import type { Tablespaces } from '../tablespace/tablespaces.ts';
import type { BufferPool } from './buffer-pool.ts';

/** A line for each tablespace: its id, its pages with commas between, and its path. */
const DUMP_PATH = 'ib_buffer_pool';
const LINE = /^(\d+) ([\d,]+) (.+)$/gm;
const PAGES_PER_TURN = 64;

export class PoolWarmup {
  dumpStatus = 'Dumping of buffer pool not started';
  loadStatus = 'Loading of buffer pool not started';

  private readonly context: StorageContext;
  private readonly pool: BufferPool;
  private readonly tablespaces: Tablespaces;
  private loading: Iterator<void> | null = null;

  constructor(context: StorageContext, pool: BufferPool, tablespaces: Tablespaces) {
    this.context = context;
    this.pool = pool;
    this.tablespaces = tablespaces;
  }

  dump(): void {
    const { disk, settings, log } = this.context;
    const hot = new Map<Tablespace, number[]>();
    for (const { lru, capacity } of this.pool.instances) {
      let left = (capacity * settings.innodb_buffer_pool_dump_pct) / 100;
      for (let page = lru.newest; page !== null && left > 0; page = page.older, left--) {
        if (!page.space.logged) continue;
        const pages = hot.get(page.space) ?? [];
        hot.set(page.space, pages);
        pages.push(page.number);
      }
    }
    const lines = [...hot].map(
      ([{ id, path }, pages]) => `${id} ${pages.sort((left, right) => left - right)} ${path}\n`,
    );
    try {
      replaceFile(disk, DUMP_PATH, Buffer.from(lines.join('')));
      this.dumpStatus = `Buffer pool(s) dump completed at ${this.time()}`;
    } catch (error) {
      this.dumpStatus = `Cannot write '${DUMP_PATH}': ${(error as Error).message}`;
      log('warn', this.dumpStatus);
    }
  }

  load(): void {
    const { disk, clock } = this.context;
    if (!disk.exists(DUMP_PATH)) return;
    const loading = this.readPages(readWholeFile(disk, DUMP_PATH).toString());
    const step = (): void => {
      if (this.loading !== loading || this.context.failure !== null) return;
      try {
        if (!loading.next().done) clock.soon(step);
      } catch (error) {
        this.loadStatus = `Buffer pool(s) load failed: ${(error as Error).message}`;
      }
    };
    this.loading = loading;
    this.loadStatus = `Loading buffer pool(s) from ${DUMP_PATH}`;
    clock.soon(step);
  }

  abortLoad(): void {
    if (this.loading !== null) this.loadStatus = 'Buffer pool(s) load aborted on request';
    this.loading = null;
  }

  /** The list may be old: a tablespace may be gone, even between two turns, and a page may be blank. */
  private *readPages(dump: string): Generator<void, void, void> {
    const { pool } = this;
    for (const [, id, list, path] of dump.matchAll(LINE)) {
      const pages = list.split(',').map(Number);
      for (let at = 0; at < pages.length && pool.residentCount < pool.capacity; at += PAGES_PER_TURN) {
        const space = this.tablespaces.openIfPresent(Number(id), path);
        if (space === null) break;
        for (const pageNumber of pages.slice(at, at + PAGES_PER_TURN)) {
          try {
            if (!space.frames.has(pageNumber)) pool.read(space, pageNumber);
          } catch (error) {
            if (!(error instanceof MysqlError)) throw error;
          }
        }
        yield;
      }
    }
    this.loading = null;
    this.loadStatus = `Buffer pool(s) load completed at ${this.time()}`;
  }

  private time(): string {
    return utcText(this.context.clock.now());
  }
}
