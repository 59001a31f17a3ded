import type { BufferPool } from '../buffer/buffer-pool.ts';
import type { Page } from '../buffer/page.ts';
import type { PageStore } from './page-store.ts';
import { SPACE_SIZE, type SpaceIdentity } from './space-header.ts';

/** An open file of pages. */
export class Tablespace {
  readonly id: number;
  readonly flags: number;
  /** False for the temporary tablespace, which needs no redo because no start reads it. */
  readonly logged: boolean;
  readonly store: PageStore;
  readonly pool: BufferPool;
  /** Its pages that are in the pool, by number. */
  readonly frames = new Map<number, Page>();
  path: string;
  /** Whether the log since the checkpoint says which file this is. */
  namedInLog = false;
  /** The end of its last change in the log. */
  newestLsn = 0;
  /** The last page that had to be read, and how many such reads in a row went upwards within one extent. */
  lastMiss = 0;
  sequentialMisses = 0;

  constructor(identity: SpaceIdentity, path: string, logged: boolean, store: PageStore, pool: BufferPool) {
    this.id = identity.id;
    this.flags = identity.flags;
    this.path = path;
    this.logged = logged;
    this.store = store;
    this.pool = pool;
  }

  get sizeInPages(): number {
    return this.page(0).read32(SPACE_SIZE);
  }

  page(pageNumber: number): Page {
    return this.pool.fetch(this, pageNumber);
  }
}
