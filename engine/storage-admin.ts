/** The engine's storage as the server and the catalog views see it: plain data, and a few levers. */
import type { Task } from '../core/fiber.ts';
import type { Value } from '../core/value.ts';
import type { Client, Index, Table } from './handler.ts';
import type { PageAnatomy, PageSummary, RecordHeader } from './page/page-description.ts';
import type { StorageMetric } from './storage/status.ts';
import type { CompressionCounters } from './tablespace/compressed-store.ts';

export type { PageSummary, StorageMetric };

export interface TablespaceDescription {
  readonly id: number;
  /** `database/table` for a table's own. */
  readonly name: string;
  readonly kind: 'Single' | 'General' | 'System' | 'Undo';
  readonly path: string;
  readonly flags: number;
  readonly rowFormat: string;
  /** Of a compressed tablespace, or else 0. */
  readonly blockSize: number;
  /** Null when the file is missing. */
  readonly file: { readonly size: number; readonly allocatedSize: number } | null;
}

export interface TablePlace {
  readonly spaceId: number;
  readonly kind: TablespaceDescription['kind'];
  readonly blockSize: number;
  /** In the order of `Table.indexes`. A discarded table's have no root. */
  readonly indexes: readonly { readonly id: number; readonly root: number | null; readonly fieldCount: number }[];
}

export interface BufferedPage {
  readonly instance: number;
  readonly frame: number;
  /** From 0 for the next to be evicted. */
  readonly lruPosition: number;
  readonly spaceId: number;
  readonly number: number;
  readonly type: string;
  readonly old: boolean;
  readonly hashed: boolean;
  readonly writing: boolean;
  readonly pins: number;
  readonly accessedAt: number;
  readonly newestLsn: number;
  /** 0 for a clean page. */
  readonly oldestLsn: number;
  /** Null unless it is a page of a tree. */
  readonly tree: { readonly indexId: number; readonly records: number; readonly dataBytes: number } | null;
}

export interface PoolInstanceDescription {
  readonly capacity: number;
  readonly pages: number;
  readonly oldPages: number;
  readonly dirtyPages: number;
  readonly counters: Readonly<PoolCounters>;
}

export interface PoolCounters {
  fetches: number;
  misses: number;
  read: number;
  created: number;
  written: number;
  readAhead: number;
  readAheadEvicted: number;
  madeYoung: number;
  notMadeYoung: number;
}

export interface TreeLevel {
  readonly level: number;
  readonly pageCount: number;
  /** The first of them, in key order. */
  readonly pages: readonly PageSummary[];
}

export interface FieldDescription {
  /** A position among the table's columns, or past them for the hidden row id. */
  readonly column: number;
  /** Of a value on overflow pages, only the start. */
  readonly value: Value;
  readonly external: boolean;
}

export interface RecordDescription extends RecordHeader {
  readonly fields: readonly FieldDescription[];
  /** A clustered record's last writer. */
  readonly transactionId: number | null;
  /** A node pointer's page. */
  readonly child: number | null;
}

export interface PageDescription extends Omit<PageAnatomy, 'headers'> {
  readonly lsn: number;
  readonly dirty: boolean;
  readonly entries: readonly RecordDescription[];
}

export interface VersionDescription {
  readonly transactionId: number;
  readonly committed: boolean;
  readonly deleted: boolean;
  readonly fields: readonly FieldDescription[];
}

export interface StorageAdmin {
  /** Takes up changed settings at once, such as the pool's size. */
  reconfigure(): void;
  readonly warmup: {
    readonly dumpStatus: string;
    readonly loadStatus: string;
    dump(): void;
    load(): void;
    abortLoad(): void;
  };
  /** Merges the table's buffered changes. A checkpoint then leaves its file complete. */
  prepareExport(client: Client, table: Table): Task<void>;

  tablespaces(): TablespaceDescription[];
  placeOf(table: Table): TablePlace;
  /** The bytes of a table's tablespace that are in wholly free extents. */
  freeBytes(table: Table): number;
  bufferedPages(): BufferedPage[];
  poolInstances(): PoolInstanceDescription[];
  /** By block size. */
  readonly compression: ReadonlyMap<number, CompressionCounters>;
  metrics(): StorageMetric[];
  /** The lines of storage's sections of SHOW ENGINE INNODB STATUS, by title. */
  statusSections(): ReadonlyMap<string, readonly string[]>;

  /** From the root down. It reads no more than `pagesPerLevel` leaves. */
  describeTree(index: Index, pagesPerLevel: number): TreeLevel[];
  /** Null if the page is not one of the index's. */
  describePage(index: Index, pageNumber: number): PageDescription | null;
  /** The versions of a clustered record that some reader may still need, newest first. */
  versionsOf(table: Table, pageNumber: number, heapNumber: number): VersionDescription[];
}
