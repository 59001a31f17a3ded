import type { BTree } from '../btree/tree.ts';
import type { BufferPool } from '../buffer/buffer-pool.ts';
import type { Page } from '../buffer/page.ts';
import { PageTable } from '../buffer/page-table.ts';
import type { PageStore } from './page-store.ts';
import { SPACE_SIZE } from './space-header.ts';

/** A file of pages. It is opened at its first use, so that a missing one fails only the statements that need it. */
export class Tablespace {
  readonly id: number;
  /** False for the temporary tablespace, which needs no redo because no start reads it. */
  readonly logged: boolean;
  readonly pool: BufferPool;
  /** Its pages that are in the pool, by number. */
  readonly frames = new PageTable();
  /** By index id, for the change buffer, which must compare keys to merge a page. */
  readonly secondaryTrees = new Map<number, BTree>();
  path: string;
  /** By DISCARD TABLESPACE: whatever file is at its path is not to be opened. */
  discarded = false;
  /** Being dropped, so no table may be made in it. */
  closing = false;
  /** True while it is known that no page needs reading. */
  wholeInPool = false;
  /** Whether the log since the checkpoint says which file this is. */
  namedInLog = false;
  /** The end of its last change in the log. */
  newestLsn = 0;
  /** The last page that had to be read, and how many such reads in a row went upwards within one extent. */
  lastMiss = 0;
  sequentialMisses = 0;

  private readonly connect: (space: Tablespace) => PageStore;
  private connected: PageStore | null = null;

  constructor(id: number, path: string, logged: boolean, pool: BufferPool, connect: (space: Tablespace) => PageStore) {
    this.id = id;
    this.path = path;
    this.logged = logged;
    this.pool = pool;
    this.connect = connect;
  }

  get store(): PageStore {
    this.connected ??= this.connect(this);
    return this.connected;
  }

  get isOpen(): boolean {
    return this.connected !== null;
  }

  get sizeInPages(): number {
    return this.page(0).read32(SPACE_SIZE);
  }

  page(pageNumber: number): Page {
    return this.pool.fetch(this, pageNumber);
  }

  attach(store: PageStore): void {
    this.connected = store;
  }

  closeFile(): void {
    this.connected?.file.close();
    this.connected = null;
  }
}
